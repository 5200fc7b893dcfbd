// A value that hot code reads as data starts to run when read.
b := block(42)
holder := Object clone
holder v := b
read := method(n, last := nil; for(i, 1, n, last = holder v; if(i == 30, b setIsActivatable(true))); getSlot("last") type)
10 repeat(read(10))
read(40) println
o := Object clone do(activate := method(7))
pass := method(x, y := x; getSlot("y") type)
40 repeat(pass(o))
o setIsActivatable(true)
pass(getSlot("o")) println
each := method(items, n := 0; items foreach(x, x; n = n + 1); n)
runs := 0
40 repeat(each(list(1, 2)))
each(list(1, method(Lobby runs = runs + 1))) println
runs println
same := method(a, b, list(a == b, a != b))
40 repeat(same(Object, nil); same("a", "b"))
Eq := Object clone do(compare := method(x, 0))
list(same(Eq, 1), same("a", "a" asMutable), same(0 / 0, 0 / 0), same(0, -0), same(list(1), list(1)), same("1", 1), same(nil, false)) println
