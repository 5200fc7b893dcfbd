// Extreme indexes, and a list given to its own slots.
a := list(1, 2, 3)
list(a at(1e300), a at(-1e300), a at(0 / 0)) println
list(a slice(-1e300, 1e300, 1e300), a slice(1e300, -1e300, -1e300), a slice(-1, nil, -1)) println
list slice(0, 5, -1) println
try(a setSize(-1)) error println
(try(a setSize(1e18)) != nil) println
try(a appendSeq(a)) error println
a copy(a) union(a) println
a clone do(removeSeq(thisContext)) println
try(list average) error println
try(list(1) asMap) error println
list(1, 2) join(0) println
list(200 asCharacter, 1) join at(0) println
list("é", "😀") join("π") size println

// Copies keep the receiver's slots without chaining older copies.
Stack := List clone do(top := method(last))
list(Stack with(2, 1) sort top, Stack with(2, 1) reverse top, Stack with(7) shuffle top) println
(a sort sort proto isIdenticalTo(List)) println
