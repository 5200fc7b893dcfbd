#!/bin/sh
# Usage: install-packages.sh LIST...
# Installs the Debian packages in the lists that are missing. Does nothing if none is.
set -eu
wanted=$(sed 's/#.*//' "$@")

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
  echo "This is not a Debian system. If the build fails, install the equivalents of:" $wanted >&2
  exit 0
fi

missing=
for package in $wanted; do
  if ! dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>/dev/null |
    grep -qx installed; then
    missing="$missing $package"
  fi
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" -eq 0 ]; then
  echo "Installing missing packages:$missing"
elif command -v sudo >/dev/null; then
  echo "Installing missing packages through sudo, which may ask for your password:$missing"
  as_root=sudo
else
  echo "Packages are missing and there is no sudo. As root, run: apt-get install$missing" >&2
  exit 1
fi
# One unreachable source should not stop an install that the others can serve.
$as_root apt-get update || echo "Going on with the package lists at hand." >&2
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $missing
