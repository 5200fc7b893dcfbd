// Each generator has its own stream, and List draws from Random's.
Random setSeed(1)
(Random clone bytes(16) == Random clone bytes(16)) println
(Random value == Random clone setSeed(1) value) println

Random setSeed(9)
byHand := 1 to(10) asList
10 repeat(i, byHand swapIndices(i, Random value(i, 10) floor))
Random setSeed(9)
(1 to(10) asList shuffle == byHand) println
list shuffle println
try(Random bytes(-1)) error println
