# `..` and appendSeq honour an asString that the program defines.
Point := Object clone do(asString := "point")
("a " .. Point .. 1 .. "b") println
Loud := Sequence clone do(asString := method(asUppercase))
("a" .. Loud clone appendSeq("b")) println
Number asString := "n"
("a" .. 1) println
"a" asMutable appendSeq(1, "b") println
