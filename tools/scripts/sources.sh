#!/bin/sh
# Lists the project's C and C++ files, relative to its root.
cd "$(dirname "$0")/../.." || exit
find . \( -path './build*' -o -path './.*' \) -prune -o \( -name '*.cpp' -o -name '*.[ch]' \) -print |
  cut -c3- | LC_ALL=C sort
