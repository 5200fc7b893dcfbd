// Huge, endless, stuck and home-made ranges.
big := 1 toBy(1e15, 3)
list(big last, big at(1e12), big indexOf(3e12 + 1), big contains(3e12), big contains(-2)) println
big previous value println
1 to(1 / 0) foreach(v, if(v == 4, break(v))) println
list(1e17 to(1e18) at(0), 1e17 to(1e17) asList size, 1 to(0 / 0) asList) println
list(try(1 to(1 / 0) asList), try(1 to(1 / 0) last), try(1 to(5) at(-1))) map(isNil) println
try(1 toBy(5, 0)) error println
try(1 to("a")) error println
list(1 toBy(5, -2) asList, Range clone setRange(1, 5, -1) asList, 1 to(3) slice(1, 2)) println
list(Range clone asList, Range clone value, Range clone next, Range clone last) println

tenths := 0 toBy(1, 0.1)
(tenths last == tenths asList last) println
(tenths previous value == tenths asList at(-2)) println

moving := 1 to(3)
moving foreach(v, moving setRange(7, 9); v print); "" println

letters := "x" to("ab")
list(letters last, letters previous value, letters indexOf("z"), letters contains("b")) println
try("b" to("a")) error println
try("a" toBy("e", 2)) error println

Day := Object clone do(
    number := 0
    nextInSequence := method(step, Day clone setNumber(number + step))
    setNumber := method(n, self number := n; self)
    compare := method(other, number compare(other number))
)
Range clone setRange(Day, Day clone setNumber(5), 2) map(number) println
Range clone setRange(Day clone setNumber(2), Day) map(number) println
Number nextInSequence := method(self * 2)
1 to(20) asList println
