# An installed tree works after it is moved, and both examples build and run against it.
project=$(realpath "$(dirname "$0")/../..")
source "$project/tests/cli/checks.sh"
build=$(realpath "$(dirname "$io")/..")
unset DESTDIR

cmake --install "$build" --prefix "$scratch/first" >/dev/null || exit
mv first moved
tree=$scratch/moved
export PKG_CONFIG_PATH=$tree/lib/pkgconfig
hot='n := 0; for(i, 1, 300000, n = n + i); n println'
every_addon='AddonLoader addons foreach(load); (Addons slotNames size == AddonLoader addons size) println'

check "io uses its own library" 0 "*$tree/*libio.so*" ldd "$tree/bin/io"
check "no C++ library at start-up" 1 "" grep libstdc++ <(ldd "$tree/bin/io" "$tree/bin/io_static")
check "none is sought in the working folder" 1 "" \
  grep -E 'PATH.*(\[:|::|:\])' <(readelf -d "$io" "$build"/lib/libio.so "$build"/lib/io/*.so)
check "no path leads to the build" 1 "" \
  grep -F "$build" <(readelf -d "$tree"/bin/* "$tree"/lib/libio.so $(find "$tree/lib/io" -type f))
for program in io io_static; do
  check "$program: prefix" 0 "$tree" "$tree/bin/$program" -e 'System installPrefix print'
  check "$program: JIT" 0 45000150000 \
    compiling "$tree/bin/$program" --jit-stress --jit-stats -e "$hot"
  check "$program: addons" 0 true "$tree/bin/$program" -e "$every_addon"
done
ln -s "$tree/bin/io" linked
check "through a link" 0 true ./linked -e "$every_addon"
cp "$tree/bin/io_static" alone
check "io_static alone" 0 45000150000 ./alone -e "$hot"
check "io_static alone under --jit" 0 $'io: the JIT is not installed; interpreting\n45000150000' \
  ./alone --jit -e "$hot"
check "io_static finds its installation" 0 true env PATH="$tree/bin" ./alone -e "$every_addon"
mkdir -p other/bin other/lib/io && cp "$tree/bin/io" other/bin/io_static
check "and not another build" 0 "$tree" env PATH="$scratch/other/bin:$tree/bin" ./alone -e 'System installPrefix print'

for flag in $("$io" --help | grep -oE -- '--[a-z][a-z-]+' | sort -u); do
  check "the man page has $flag" 0 "" grep -qF -- "${flag//-/\\-}" "$tree/share/man/man1/io.1"
done

check "the reference" 0 "# Regex*" cat "$tree/share/doc/io-lang/reference/Regex.md"

from_host=$'a List of 3: list(2, 4, 6)\nclamped: 10\nlast sample: 4.5\nerror: clamp takes two Numbers'
examples=$tree/share/doc/io-lang/examples
cc -std=c99 -pedantic -Wall -Werror "$examples/embedding/host.c" $(pkg-config --cflags --libs io) -o host
check "a host built with pkg-config" 0 "$from_host" ./host
cmake -S "$examples/embedding" -B hosted -G Ninja -DCMAKE_PREFIX_PATH="$tree" >/dev/null &&
  cmake --build hosted >/dev/null
check "a host built with CMake" 0 "$from_host" hosted/host

cp -r "$examples/addons/Checksum" "$(pkg-config --variable=addondir io)"
(cd "$tree/lib/io/addons/Checksum" &&
  cc -std=c99 -Wall -Werror -shared -fPIC checksum.c $(pkg-config --cflags io) -o libIoChecksum.so)
for program in io io_static; do
  check "$program: a third-party addon" 0 $'300286872\nadd takes a Sequence' "$tree/bin/$program" \
    -e 'Checksum of("Wikipedia") println; try(Checksum start add(1)) error println'
done

# A host that loads libio privately can still load addons.
check "from Python" 0 $'true\n300286872' python3 - "$tree/lib/libio.so" "$every_addon" <<'END'
import ctypes, sys
io = ctypes.CDLL(sys.argv[1])
io.IoState_new.restype = ctypes.c_void_p
state = ctypes.c_void_p(io.IoState_new())
io.IoState_doCString_(state, sys.argv[2].encode() + b'; Checksum of("Wikipedia") println')
io.IoState_free(state)
END

"$project/tools/scripts/link-install.sh" "$build" "$scratch/links" >/dev/null
check "linkInstall" 0 true links/bin/io -e "$every_addon"
cc "$examples/embedding/host.c" $(PKG_CONFIG_PATH=links/lib/pkgconfig pkg-config --cflags --libs io) -o host
check "a host built against links" 0 "$from_host" ./host
