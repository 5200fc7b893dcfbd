# Negative maxima, fractional fills and bad operands (model-written output)
vector(-3, -1, -2) max println
(vector(0, -1) max == 0) println
Vector clone setSize(17) setItemsToDouble(1.5) sum println
(Vector clone setSize(65) rangeFill negate - 1) max println
Sequence clone setEncoding("number") append(200, 200) meanSquare println
(try(vector(1) + nil) != nil) println
(try(vector(1) * list(2)) != nil) println
ints := Sequence clone setItemType("int32") setEncoding("number") append(6)
(try(ints / (ints * 0)) != nil) println
ints distanceTo(ints * 2) println
((ints - 13) / (ints - 4)) println
(vector(0.5) + (ints - 7)) asList println
