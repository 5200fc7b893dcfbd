# Keys are text, copied on entry; defaults are evaluated only when needed
m := Map clone
key := "k" asMutable
m atPut(key, 1); key appendSeq("x")
m keys first println
m keys first isSymbol println
m at("k" asMutable) println
m hasKey("K") println
m atPut("", 0) at("") println
m atPut("π", 3) at("π") println
m atPut("none", nil) hasKey("none") println
m at("none", 5) println
m at("k", "never" println) println
m atIfAbsentPut("k", "never" println) println
m atIfAbsentPut("new", list) append(1) println
m at("new") println
try(m atPut(1, 2)) error asMutable strip println
try(m at(nil)) error asMutable strip println
