# Objects serialize their slots, one to a line
point := Object clone do(x := 1.5)
point serialized print
stream := SerializationStream clone
point serializedSlots(stream)
stream output print
point y := list(2); point label := "p"
stream := SerializationStream clone
point serializedSlotsWithNames(list("y", "label"), stream)
stream output print
copy := doString(point serialized)
copy x println
copy y println
copy label println
copy isIdenticalTo(point) println
