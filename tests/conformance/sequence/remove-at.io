# removeAt answers the item that it removed
s := "abcde" asMutable
s removeAt(0) println
s println
s removeAt(-1) println
s println
s removeAt(9) println
s println
v := vector(1.5, 2.5, 3.5)
v removeAt(1) println
v asList println
