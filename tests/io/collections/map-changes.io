// A Map keeps the order of insertion, and may change while it is enumerated.
fresh := method(Map with("c", 1, "a", 2, "b", 3))
fresh atPut("c", 9) removeAt("a") atPut("a", 0) asJson println

m := fresh
m map(k, v, m removeAt("a"); m atPut("b", 30); v) println
m = fresh
m map(k, v, 100 repeat(i, m atPut(k .. i, i) removeAt(k .. (i - 1))); m removeAt(k); k) println
m keys println
m = fresh
m map(k, v, m empty; k) println
m = fresh
m mergeInPlace(m) size println

key := "k" asMutable
m atIfAbsentPut(key, key appendSeq("x"); 1)
m keys last println
method(m atIfAbsentPut("new", return "left"); "stayed") call println
m hasKey("new") println

fresh map(k, v, if(v == 1, continue); if(v == 3, break); k) println
list(fresh select(true) size, fresh detect(true), fresh foreach(v, v * 2)) println
Map with("lone") asList println
try(fresh foreach(1)) error asMutable strip println
try(Map with("a", 1, 2, 3)) error println
