// Stops and changes inside the loops of List.
a := list(1, 2, 3, 4)
a clone mapInPlace(x, if(x == 2, continue); if(x == 4, break); x * 10) println
sums := a clone
sums mapInPlace(i, x, if(i == 0, x, x + sums at(i - 1))) println
a groupBy(x, if(x == 2, continue); x isOdd) asList println
list(hasSlot("x"), hasSlot("i")) println
method(a groupBy(x, return "left"); "stayed") call println
method(a selectInPlace(x, return "left"); "stayed") call println
a println

shrinking := a clone
shrinking reverseForeach(x, x print; shrinking setSize(1)); "" println
a reverseForeach(x, if(x == 3, break(x * 2))) println
try(a reverseForeach(print)) error asMutable strip println
emptied := a clone
emptied mapInPlace(x, emptied empty; x) println

// Items answer for themselves.
Money := Object clone do(
    with := method(n, result := self clone; result cents := n; result)
    setSlot("+", method(other, with(cents + other cents)))
    setSlot(">", method(other, cents > other cents))
    compare := method(other, cents - other cents)
    asString := method(cents .. "c")
)
purse := list(5, 20, 1) map(n, Money with(n))
list(purse sum, purse max) join(" ") println
purse sort join(" ") println
Number asString := "n"
list(1, "a") join println
