# Shared by the shell tests. Sets $io, moves to an empty folder that is also $HOME, and makes the
# script fail at its end if any check did.
set -u
io=$1
scratch=$(realpath "$(mktemp -d)") || exit
failures=0
trap 'ended=$?; rm -rf "$scratch"; exit $((ended != 0 || failures != 0))' EXIT
cd "$scratch" || exit
export HOME=$scratch
unset IO_JIT IOIMPORT
exec </dev/null

# check NAME STATUS PATTERN COMMAND...
# Standard output and error together, less their last newlines, must match the glob PATTERN.
check() {
  local name=$1 expected_status=$2 pattern=$3 output status
  shift 3
  output=$("$@" 2>&1)
  status=$?
  if [[ $status != "$expected_status" || $output != $pattern ]]; then
    printf 'FAIL %s: status %s, expected %s\n--- expected\n%s\n--- actual\n%s\n' \
      "$name" "$status" "$expected_status" "$pattern" "$output"
    failures=$((failures + 1))
  fi
}

# within_megabytes LIMIT COMMAND...
within_megabytes() { (ulimit -v $(($1 << 10)) && exec "${@:2}"); }
