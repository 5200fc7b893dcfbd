// Awkward values read back, and each hook can be overridden.
values := list(-1.5, 1 / 0, -1 / 0, 1e-300, 1.23456789e25, "π\"\\\n", "", false, vector(1, -0.1),
    Map with("a\"", list(-1), "b", Map with("c", nil)), Date clone fromNumber(86461))
values select(value, doString(value serialized) != value) println
(doString(values serialized) == values) println
doString((0 / 0) serialized) isNan println

Shape := Object clone do(area := method(side squared))
doString(Shape serialized) do(side := 3) area println
square := Shape clone
square setSlot("two words", 2)
square serialized print
doString(square serialized) getSlot("two words") println

Secret := Object clone do(justSerialized := method(stream, stream write("Secret", " clone")))
list(1, Secret clone, 2) serialized println
Account := Object clone do(serializedSlots := method(stream, serializedSlotsWithNames(list("name"), stream)))
Account clone do(name := "a"; password := "b") serialized print

Shouting := SerializationStream clone do(write := method(text, output appendSeq(text asUppercase)))
list(nil, "a") serialized(Shouting clone) println
