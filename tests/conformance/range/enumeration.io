# foreach, map and lookups on a range
Range
r := 10 toBy(30, 5)
r foreach(i, v, writeln(i, ":", v))
1 to(2) foreach(println)
r foreach(v, if(v == 15, continue); if(v > 20, break); v println)
r map(* 2) println
r map(v, v / 5) println
r map(i, v, i + v) println
r contains(25) println
r contains(26) println
r contains(35) println
r slice(1, 3) println
r slice(0, 2, 2) println
r at(2) println
r indexOf(30) println
r indexOf(11) println
try(r at(5)) error asMutable strip println
