// Identity, printed forms and memory.
text := "x" .. 1234
id := text uniqueId asMutable
Collector collect
writeln(id == ("x12" .. 34) uniqueId, " ", id == text asMutable uniqueId, " ", id beginsWithSeq("0x"))
writeln(1.5 uniqueId == 1.5 uniqueId, " ", 1 uniqueId == 2 uniqueId)

Thing := Object clone do(größe := 1; Width := 2; bare := Object clone removeAllProtos)
writeln(Thing asSimpleString == ("Thing_" .. Thing uniqueHexId))
Thing slotSummary("wid") afterSeq("\n") print
Thing slotSummary("ß") afterSeq("\n") print
Thing slotDescriptionMap at("bare") beforeSeq("0x") println
writeln(Core slotSummary containsSeq("  Locals           = "))
apropos("knownbug")

numbers := List clone preallocateToSize(1000) append(1, 2)
before := numbers memorySize
writeln(numbers compact checkMemory, " ", numbers memorySize < before, " ", numbers append(3))
buffer := Sequence clone preallocateToSize(1000) appendSeq("ab")
before := buffer memorySize
writeln(buffer compact checkMemory, " ", buffer memorySize < before, " ", buffer appendSeq("c"))
writeln(compactState memorySizeOfState > 0)

// A description is text already, so it is not asked for its own.
Sequence removeSlot("asString")
Object clone do(a := 1) asString containsSeq("= 1") println
