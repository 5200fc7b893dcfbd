// Sorting survives any block, and agrees with itself on every path.
Random setSeed(3)
numbers := 1 to(300) asList
mixed := numbers shuffle
(mixed sort == numbers) println
(mixed sortBy(block(a, b, a <= b)) == numbers) println
(mixed sortByKey(negate) == numbers reverse) println
(mixed map(asString(5, 0)) sort map(asNumber) == numbers) println
list(block(true), block(nil), block(Random flip)) map(order, mixed sortBy(order) sort == numbers) println

changing := mixed clone
(changing sortInPlaceBy(block(a, b, changing empty; a < b)) == numbers) println
(changing sortByKey(x, changing append(0); x) == numbers) println

kept := list(3, 1, 2)
try(kept sortInPlaceBy(block(Exception raise("no order")))) error println
kept println
try(kept sortBy(1)) error println

list(2, 0 / 0, 1, -1 / 0) sort println
list(0, 0 negate, 0, -1) sort map(x, 1 / x) println
list("b", nil, 2, list, "a", 1, Object) sort size println
list("é", "z", "😀", "a" asMutable) sort join println
long := mixed map(- 150) prepend(0 / 0, 1 / 0) sort
list(long first, long slice(-3)) println
numbers map(n, if(n isOdd, 0, 0 negate)) sort slice(0, 4) map(x, 1 / x) println
