# Every public slot has a doc line, and the manual shows it.
source "$(dirname "$0")/checks.sh"
manual=$(dirname "$io")/io_manual

mkdir doc
check "every public slot is documented" 0 "" "$manual" doc
check "the index links each page" 0 '*\[List\](List.md)*' cat doc/index.md
check "a primitive" 0 '| `hasSlot(name)` | Whether*' grep -F '`hasSlot(' doc/Object.md
check "a method written in Io" 0 '| `knownBug(code)` | Fails*' grep knownBug doc/UnitTest.md
check "an alias" 0 '| `isKindOf(proto)` | Another name for `hasProto`*' grep -F '`isKindOf' doc/Object.md
check "a setter" 0 '*Sets `width`*' grep setWidth doc/TestRunner.md
check "internal slots are left out" 1 "" grep runTest doc/TestRunner.md

cat >undeclared.io <<'END'
List stray := method(1)
Map other := List getSlot("append")
Core Fresh := Object clone do(field := 1)
END
check "undeclared slots" 1 \
  $'no doc line: Core Fresh\nno doc line: Fresh field\nno doc line: List stray\nno doc line: Map other' \
  "$manual" doc undeclared.io
check "a missing folder" 1 "io_manual: unable to write nowhere/*" "$manual" nowhere
