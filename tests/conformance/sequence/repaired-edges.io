# Edge cases of search, translate and indexing (model-written output)
"a.b.c.d" findNthSeq(".", 2) println
"a.b.c.d" findNthSeq(".", 3) println
"a.b" findNthSeq(".", 2) println
"abc" endsWithSeq("") println
"hello" asMutable translate("el", "ip") println
"hello" asMutable translate("el", "ip") size println
"abc" asMutable preallocateToSize(100) size println
(try("abc" asMutable atPut(-9, 65)) != nil) println
Sequence clone append(0, 2, 0) logicalOr(Sequence clone append(0, 0, 3)) asHex println
"abcdef" asMutable removeSlice(4, 1) println
"" asMutable capitalize size println
Sequence clone append(255) asBinarySignedInteger println
Sequence pack("h", -2) asBinarySignedInteger println
