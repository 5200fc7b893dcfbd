# A vector turned into text reads as it prints (model-written output)
("v = " .. vector(1, 2)) println
v := vector(0.5)
"<#{v}>" interpolate println
list(vector(1), vector(2)) join("; ") println
ints := Sequence clone setItemType("int32") setEncoding("number") append(1, -2, 65)
ints asList println
("i = " .. ints) println
