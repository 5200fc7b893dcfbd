// Bad operands raise, and leave the receiver as it was.
show := method(try(call evalArgAt(0)) error asMutable strip println)
v := vector(1, 2)
show(v += nil)
show(v * list(1))
show("a" + "b")
show(v set(7, "8"))
show(v clamp(2, 1))
show(v clamp(0/0, 1))
show(v convertToItemType("float16"))
show(list(1, "2") asVector)
show(vector(1, nil))
show(v randomFill(0, 1, Object clone do(value := "seven")))
v asList println

ints := list(6, 8) asVector("uint16")
show(ints /= 0)
show(ints /= vector(2, 0))
show(ints negate)
ints asList println

frozen := v asSymbol
list("sqrt", "sort", "zero", "rangeFill", "cumulativeSum", "randomFill", "bitwiseNot") select(name,
    try(frozen perform(name)) isNil
) println
(try(frozen += 1) isNil) println
(frozen + 1) asList println
