// The hashed set operations use the same equality as contains.
thing := Object clone
items := list(0, 0 negate, "π", "π" asUTF8, "π" asMutable, thing, thing, Object clone, nil, nil)
items uniqueCount map(last) println
list(list(1, list("a")), list(1, list("a")), list(1, list("b"))) unique println
list(Map with("a", 1, "b", 2), Map with("b", 2, "a", 1), Map with("a", 2)) unique size println
list(Date clone fromNumber(5), Date clone fromNumber(5)) unique size println
list(0 / 0, 1, 0 / 0, 1) uniqueCount println
many := 1 to(5000) map(% 1000)
list(many unique size, many difference(1 to(998) asList) size, many containsAll(many)) println
stand := Object clone
stand become(7)
list(7, stand) unique size println
