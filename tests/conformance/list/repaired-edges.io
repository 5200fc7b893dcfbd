# A zero step raises, and an empty in-place slice empties the list (model-written output)
(try(list(1, 2, 3) slice(0, 2, 0)) != nil) println
a := list(1, 2, 3)
a sliceInPlace(2, 1)
a println
firstBig := method(items, items map(x, if(x > 5, return x); 0); "none")
firstBig(list(1, 7, 9)) println
firstBig(list(1)) println
Map with("a", 1) detect(k, v, v > 9) println
