#!/bin/bash
# Usage: tidy.sh BUILD JOBS [FILE.cpp...]
# Runs clang-tidy on the files, by default on all. A clean result is remembered under a hash of
# everything it depends on, so an unchanged file is not checked again, even in another clone.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$1
jobs=$2
shift 2
cache=${XDG_CACHE_HOME:-$HOME/.cache}/io-tidy
mkdir -p "$cache"
find "$cache" -type f -mtime +30 -delete
tools=$({ clang-tidy-19 --version && c++ --version && cat .clang-tidy; } | sha256sum)

# The compiler flags, the file, and the project's headers that it includes.
inputs_of() {
  local dependencies path
  dependencies=$(c++ -std=c++20 -I. -MM -MG "$1" 2>/dev/null) || dependencies="$1 $(scripts/sources.sh)"
  echo "$tools"
  grep -F -- "-c $PWD/$1\"" "$build/compile_commands.json" | sed "s|$PWD||g"
  for path in $dependencies; do
    if [ -f "$path" ]; then sha256sum "$path"; fi
  done
}

check() {
  local stamp report
  stamp=$cache/$(inputs_of "$1" | sha256sum | cut -c1-64)
  if [ ! -f "$stamp" ] && ! report=$(clang-tidy-19 -p "$build" --quiet "$1" 2>&1); then
    printf '%s\nclang-tidy rejects %s\n' "$report" "$1"
    return 1
  fi
  touch "$stamp"
}

export build cache tools
export -f inputs_of check
if [ $# -eq 0 ]; then
  mapfile -t files < <(scripts/sources.sh | grep '\.cpp$')
  set -- "${files[@]}"
fi
printf '%s\n' "$@" | xargs -P "$jobs" -I{} bash -c 'check "$1"' check {}
echo "clang-tidy accepts all $# files"
