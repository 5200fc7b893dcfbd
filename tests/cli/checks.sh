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

# compiling COMMAND...
# If COMMAND has --jit-stats, hides the reports and fails unless they name a compilation. Without
# this, a check of the JIT would also pass on a program that stayed in the interpreter.
compiling() {
  local reports=$scratch/jit-reports status
  "$@" 2>"$reports"
  status=$?
  grep -av '^\[jit] ' "$reports" >&2
  if [[ " $* " == *" --jit-stats "* ]] && ! grep -aq '^\[jit] compiled ' "$reports"; then
    echo "nothing was compiled" >&2
    return 99
  fi
  return $status
}
