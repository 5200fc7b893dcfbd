# Shuffling keeps the items
Random setSeed(1)
a := list(1, 2, 3, 4, 5, 6, 7, 8)
(a shuffle sort == a) println
a println
a shuffle size println
a contains(a anyOne) println
list(7) anyOne println
list anyOne println
a shuffleInPlace isIdenticalTo(a) println
a sort println
a sum println
