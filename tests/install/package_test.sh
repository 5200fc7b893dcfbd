# The .deb names what it needs, and its files run outside the checkout.
queens=$(realpath "$(dirname "$0")/../examples/queens.out")
source "$(dirname "$0")/../cli/checks.sh"
build=$(realpath "$(dirname "$io")/..")

cpack --config "$build/CPackConfig.cmake" -B "$scratch/package" >log 2>&1 || { cat log; exit 1; }
deb=$(echo package/io-lang_*.deb)
dpkg-deb --extract "$deb" root
depends=" $(dpkg-deb --field "$deb" Depends | tr , ' ') "

# Each library that a file names is in the package, or in one that it depends on.
for file in root/usr/bin/* root/usr/lib/libio.so $(find root/usr/lib/io -type f); do
  for library in $(readelf -d "$file" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
    [ -n "$(find root -name "$library")" ] || echo "$library"
  done
done | sort -u >needed
check "it needs the collector" 0 "libgc.so*" grep libgc.so needed
for library in $(cat needed); do
  owner=$(dpkg-query --search "*/$(cc -print-multiarch)/$library" | head -1 | cut -d: -f1)
  check "the package of $library" 0 "* $owner *" echo "$depends"
done

check "the README example" 0 "$(<"$queens")" \
  compiling root/usr/bin/io --jit-stress --jit-stats root/usr/share/doc/io-lang/examples/queens.io
check "the reference" 0 "# List*" cat root/usr/share/doc/io-lang/reference/List.md
check "the addons" 0 "" root/usr/bin/io -e 'AddonLoader addons foreach(load)'
