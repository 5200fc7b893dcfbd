#!/bin/bash
# Usage: tidy.sh BUILD JOBS [FILE.cpp...]
# Runs clang-tidy on the files, by default on all. A clean result is remembered under a hash of
# everything it depends on, so an unchanged file is not checked again, even in another clone.
set -euo pipefail
cd "$(dirname "$0")/../.."
build=$1
jobs=$2
shift 2
cache=${XDG_CACHE_HOME:-$HOME/.cache}/io-tidy
mkdir -p "$cache"
find "$cache" -type f -mtime +30 -delete
tools=$({
  clang-tidy-19 --version && c++ --version
  cat .clang-tidy tools/scripts/tidy.sh tools/scripts/tidy_scope.cpp tools/cmake/standard_headers.h
} | sha256sum)

# Most of the time would go to the standard headers. So they are parsed once, and a plugin keeps the
# checks out of them. A precompiled header serves only files that have the same flags.
aids=$(realpath "$build")/tidy
flags="-std=gnu++20 -O2 -fPIC -isystem$(llvm-config-19 --includedir)"
mkdir -p "$aids"
if [ "$(cat "$aids/tools" 2>/dev/null)" != "$tools" ]; then
  c++ $flags -O0 -shared tools/scripts/tidy_scope.cpp -o "$aids/scope.so"
  echo "$tools" >"$aids/tools"
fi
clang++-19 $flags -fno-math-errno -fpch-instantiate-templates -x c++-header \
  tools/cmake/standard_headers.h -o "$aids/standard.pch"

run_tidy() {
  clang-tidy-19 -p "$build" --quiet --load "$aids/scope.so" $(printf -- '--extra-arg=%s ' $flags) \
    --extra-arg=-include-pch --extra-arg="$aids/standard.pch" "$1"
}

# The compiler flags, the file, and the project's headers that it includes.
inputs_of() {
  local dependencies path
  dependencies=$(c++ -std=c++20 -I. -MM -MG "$1" 2>/dev/null) || dependencies="$1 $(tools/scripts/sources.sh)"
  echo "$tools"
  grep -F -- "-c $PWD/$1\"" "$build/compile_commands.json" | sed "s|$PWD||g"
  for path in $dependencies; do
    if [ -f "$path" ]; then sha256sum "$path"; fi
  done
}

check() {
  local stamp report
  stamp=$cache/$(inputs_of "$1" | sha256sum | cut -c1-64)
  if [ ! -f "$stamp" ] && ! report=$(run_tidy "$1" 2>&1); then
    printf '%s\nclang-tidy rejects %s\n' "$report" "$1"
    return 1
  fi
  touch "$stamp"
}

export build cache tools aids flags
export -f run_tidy inputs_of check
if [ $# -eq 0 ]; then
  mapfile -t files < <(tools/scripts/sources.sh | grep '\.cpp$')
  set -- "${files[@]}"
fi
printf '%s\n' "$@" | xargs -P "$jobs" -I{} bash -c 'check "$1"' check {}
echo "clang-tidy accepts all $# files"
