# Every byte survives each encoding, and every item type the edits.
all := Sequence clone
256 repeat(byte, all append(byte))
(all clone escape unescape == all) println
list(0, 1, 2, 3, 255, 256) map(n, part := all exSlice(0, n); part asBase64(7) fromBase64 == part) println
(all percentEncoded percentDecoded == all) println
(all asUppercase asList select(i, c, c at(0) != i) join) println
(all asLowercase asList select(i, c, c at(0) != i) join) println
"100%, %zz, %4" urlDecoded println
"\\x41\\x4\\7\\q\\" asMutable unescape asHex println

Sequence pack("*Ls2c", 2 ** 63, "xyz", "a", 98) unpack("*L1s2c") println
"ab\0cd" unpack("ssB") println
Sequence pack("3H", 1) unpack("3H") println
Sequence clone appendSeq("id", Sequence pack("*H", 258)) asHex println

Sequence validItemTypes map(type,
    items := Sequence clone setItemType(type) setEncoding("number") append(1, 2, 3, 4)
    items duplicateIndexes removeSlice(0, 2) reverseInPlace removeEvenIndexes
    list(items asList, items findSeq(vector(3)), items findSeq(vector(3.5)), items contains(4))
) unique println
