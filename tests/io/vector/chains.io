// A hot chain gives what its steps give one by one, whatever happens to its operands.
ramp := method(size, Vector clone setSize(size) rangeFill / 7 + 1)
chain := method(a, b, c, a * b + c * 0.1)
spread := method(a, b, (a - b) square sum)

// perform keeps each step a send of its own.
agrees := method(a, b, c,
    stepwise := a perform("*", b) perform("+", c perform("*", 0.1))
    chain(a, b, c) == stepwise and spread(a, c) == a perform("-", c) perform("square") perform("sum")
)

a := ramp(1301)
b := ramp(1301) sqrt
c := ramp(1301) log
same := true
2000 repeat(same = same and agrees(a, b, c))
same println
agrees(a, a, a) println
agrees(a, ramp(5), c) println
agrees(ramp(5), b, c) println
agrees(a, b, ramp(700)) println
agrees(vector, b, c) println
agrees(a, 3, c) println
agrees(a, b clone convertToItemType("float64"), c) println
agrees(a clone convertToItemType("int16"), b, c) println
(try(chain(a, b, nil)) isNil) println
(a == ramp(1301)) println

// An operand that changes an earlier one half-way.
meddle := method(a, b, a * b + a zero)
2000 repeat(meddled := meddle(vector(1, 2), vector(3, 4)))
meddled asList println

Sequence setSlot("+", method(other, "redefined"))
chain(a, b, c) println
