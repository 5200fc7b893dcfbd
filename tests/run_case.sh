#!/bin/sh
# Usage: run_case.sh CASE.io IO [FLAG...]     with absolute paths
# Runs the case in an empty folder. It must print exactly CASE.out, and end with the status in
# CASE.status, or with 0 if there is no such file. With the flag --jit-stats, some of the case's own
# code must also be compiled.
set -u
program=$1
shift
scratch=$(mktemp -d) || exit
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/work" && cd "$scratch/work" || exit

# The user's own .iorc and settings must not reach the case.
unset IO_JIT IOIMPORT
HOME=$scratch TZ=UTC timeout -k 5 "${IO_TEST_SECONDS:-120}" "$@" "$program" </dev/null \
  >"$scratch/actual" 2>"$scratch/errors"
status=$?
grep -av '^\[jit] ' "$scratch/errors" >&2

expected_status=0
if [ -f "${program%.io}.status" ]; then expected_status=$(cat "${program%.io}.status"); fi
diff -au --label expected --label actual "${program%.io}.out" "$scratch/actual"
same_output=$?
if [ "$status" -ne "$expected_status" ]; then
  [ "$status" -eq 124 ] && echo "timed out"
  echo "exit status $status, expected $expected_status"
  exit 1
fi
case " $* " in *" --jit-stats "*)
  if ! grep -a '^\[jit] compiled ' "$scratch/errors" | grep -qF "${program##*/}:"; then
    echo "none of the case's code was compiled"
    exit 1
  fi
esac
exit "$same_output"
