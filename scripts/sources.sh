#!/bin/sh
# Lists the project's C++ files, relative to its root.
cd "$(dirname "$0")/.." || exit
find . \( -path './build*' -o -path './.*' \) -prune -o \( -name '*.cpp' -o -name '*.h' \) -print |
  cut -c3- | LC_ALL=C sort
