# Bad arguments raise and leave the receiver as it was.
s := "abc" asMutable
inf := 1 / 0
check := method(try(call evalArgAt(0)) error println)
check(s at(-1))
check(s atPut(-1, 0))
check(s setSize(-1))
check(s append)
check(s append(100, "e"))
check(s appendSeq)
check(s cloneAppendSeq(nil))
check(s insertSeqEvery("-", 0))
check(s insertSeqEvery("-", 4))
check(s leaveThenRemove(0, 0))
check(s replaceMap(Map with("a", "x", "b", 1)))
check(s split("a", 1))
check(s fromBase(10))
check(s fromBase(37))
check(s asBinaryNumber)
check(s asStruct(list("int32", "a")))
check(s unpack("q"))
list(block(s setSize(inf)), block(s atPut(1e18, 0)), block(s repeated(inf)), block(s alignLeft(inf)),
    block(s preallocateToSize(inf)), block(s pack("99999999999999999999s", "a"))
) map(action, try(action call) != nil) println
s println

list(s at(inf), s at(0 / 0), s findSeq("a", -1), s findSeq("", 4), s findNthSeq("", inf)) println
list(s exSlice(-inf, inf), s inSlice(1, inf), s removeAt(-4), "" repeated(inf)) println
s clone leaveThenRemove(inf, inf) println
s slicesBetween("", "") size println
