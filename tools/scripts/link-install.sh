#!/bin/sh
# Usage: link-install.sh BUILD PREFIX
# Installs links to a build. libio follows its link, and so finds the JIT and the addons there.
set -eu
source=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")
prefix=$2

link_into() {
  folder=$prefix/$1
  shift
  mkdir -p "$folder"
  ln -sfv "$@" "$folder"
}

link_into bin "$build/bin/io" "$build/bin/io_static" "$build/bin/io-bench"
link_into lib "$build"/lib/libio.so*
link_into include/io "$source/runtime/include/IoState.h"
link_into share/man/man1 "$source/docs/io.1"
# A copy, because its paths are relative to where it really is.
install -D -m 644 "$build/io.pc" "$prefix/lib/pkgconfig/io.pc"
