// A hot switch follows what its receiver is, and what equality has become.
kind := method(x, x switch(0, "zero", 1, "one", "a", "letter", "a long key", "long", "other"))
for(i, 1, 300, kind(i % 3); kind("a"); kind("a long kez"))
list(0, -0, Number clone, 1, "a" asMutable, "a" asUCS4, "a long key" asUTF8, "b", nil) map(x, kind(x)) join(" ") println
Sequence == := method(other, true)
kind(5) println
Number switch := method("mine")
kind(1) println
