# Addon and AddonLoader, on addons made here.
source "$(dirname "$0")/../cli/checks.sh"
export IOADDONS=$scratch/missing:$scratch/found

# addon NAME PROTOS DEPENDS CODE
addon() {
  mkdir -p "found/$1/io"
  printf "$2" >"found/$1/protos"
  printf "$3" >"found/$1/depends"
  echo "$4" >"found/$1/io/A.io"
}
addon Shapes '\xef\xbb\xbfCircle Square\r\n' 'Units\nRange' 'Circle := Object clone do(unit := Units name)'
echo 'Square := Circle clone; "loaded " print' >found/Shapes/io/B.io
echo 'not Io (' >found/Shapes/io/notes.txt
addon Units Units Shapes 'Units := Object clone do(name := "cm")'
addon Needy Needy Absent 'Needy := 1'
addon Broken Broken '' 'Broken := 1; Exception raise("no good")'
addon Liar Promised '' '1'
addon Corrupt Corrupt '' '1'
echo text >found/Corrupt/libIoCorrupt.so
mkdir found/Stray

check "none is loaded at first" 0 "list()" "$io" -e 'Addons slotNames print'
check "first use, once, with a cycle of dependencies" 0 'loaded cm cm list("Shapes", "Units")' \
  "$io" -e 'write(Square unit, " ", Circle unit, " ", Addons slotNames sort); Addons Shapes Circle'
check "its facts" 0 'Shapes list("Circle", "Square") list("Units", "Range") list("A.io", "B.io") true' \
  "$io" -e 'a := AddonLoader addonFor("Square")
    write(a name, " ", a addonProtos, " ", a dependencies, " ", a ioFiles map(name), " ", a exists)'
check "what is no addon" 0 "falsenilnil" "$io" -e 'AddonLoader do(
    write(hasAddonNamed("Stray"), addonFor("../found/Units"), loadAddonNamed("Absent")))'
check "all addons" 0 "true" "$io" -e 'AddonLoader addons map(name) containsAll(list("Units", "Liar")) print'
check "a search path" 0 "loaded cm" env -u IOADDONS "$io" -e \
  'AddonLoader appendSearchPath("found"); Circle unit print'
check "loading by hand" 0 "loaded Circle" "$io" -e \
  'Addon clone setRootPath("found") setName("Shapes") load Circle type print'
check "a missing folder" 1 "*there is no addon at 'found/Absent'*" "$io" -e \
  'Addon clone setRootPath("found") setName("Absent") load'
check "no name" 1 "*of an Addon must be a Sequence*" "$io" -e 'Addon clone load'
check "a missing dependency" 1 "*Needy needs the addon Absent*" "$io" -e Needy
check "a failure leaves nothing" 0 "no goodno goodlist()" "$io" -e \
  'write(try(Broken) error, try(Broken) error, Addons slotNames)'
check "a name that it lacks" 1 "*Importer slot 'Promised' missing after addon load*" "$io" -e Promised
check "a bad library" 1 "*unable to load the addon Corrupt: *" "$io" -e Corrupt
echo 'Circle := "mine"' >Circle.io
check "a file comes first" 0 mine "$io" -e 'Circle print'
