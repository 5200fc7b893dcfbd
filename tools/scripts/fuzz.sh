#!/bin/bash
# Usage: fuzz.sh BUILD SECONDS NAME
# Runs one fuzzer of a build with IO_SANITIZE=fuzzer. Each run goes on from the inputs that earlier
# ones kept in BUILD/corpus. An input that fails is saved in BUILD/findings.
set -euo pipefail
build=$1
seconds=$2
name=$3
inputs=$(dirname "$0")/../../tests/fuzz
log=$build/$name.log
mkdir -p "$build/corpus/$name" "$build/findings"

# The fuzzers recurse on this one stack, where `io` would add segments.
ulimit -S -s 65536
export UBSAN_OPTIONS=print_stacktrace=1
# Leaks are looked for once, at exit, since most inputs leave something in the state.
if "$build/bin/${name}_fuzzer" -max_total_time="$seconds" -max_len=4096 -timeout=20 -detect_leaks=0 \
  -dict="$inputs/dictionaries/$name.dict" -artifact_prefix="$build/findings/$name-" \
  "$build/corpus/$name" "$inputs/seeds/$name" >"$log" 2>&1; then
  echo "$name: $(grep '^Done' "$log"), no finding"
else
  grep -av '^#' "$log" | tail -n 100
  echo "$name: failed; the whole log is $log"
  exit 1
fi
