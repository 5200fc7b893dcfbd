# A mutable Sequence may be its own argument.
fresh := method("abc" asMutable)
s := fresh; s appendSeq(s) println
s := fresh; s prependSeq(s, s) println
s := fresh preallocateToSize(99); s atInsertSeq(1, s) println
s := fresh; s replaceSeq("b", s) println
s := fresh; s replaceFirstSeq("a", s) println
s := fresh; s removeSeq(s) size println
s := fresh; s copy(s) println
s := fresh; s strip(s) size println
s := fresh; s insertSeqEvery(s, 2) println
s := fresh; s appendPathSeq(s) println
s := fresh; s alignLeftInPlace(8, s) println
s := fresh; s translate(s, "xyz") println

# An asString may change the receiver while it is being added to.
s := fresh
shrinker := Object clone do(asString := method(s empty; "!"))
s appendSeq(shrinker) println
s := fresh
try(s atInsertSeq(3, shrinker)) error println
