# Shared by the JIT's tests, which count and never time.
source "$(dirname "${BASH_SOURCE[0]}")/../cli/checks.sh"

# run ARGUMENT...      runs io with --jit-stats into the files out and stats, and reads the totals
run() {
  "$io" --jit-stats "$@" >out 2>stats || fail "io $* ended with status $?"
  read -r compilations deoptimisations < <(awk '$2 == "total:" { print $3, $7 }' stats)
  upgrades=$(grep -c '^\[jit] optimised' stats)
}

fail() {
  printf 'FAIL %s\n' "$1"
  tail -n 20 stats
  failures=$((failures + 1))
}

# holds NAME ARITHMETIC
holds() { (($2)) || fail "$1: not $2"; }

# run_until ARITHMETIC SCRIPT SIZE
# The compiler works in the background, so a busy machine needs a longer run. Leaves $size set.
run_until() {
  for ((size = $3; ; size *= 2)); do
    run "$2" "$size"
    (($1)) && return
    ((size < $3 * 256)) || break
  done
  fail "$2: never $1"
}
