# A range is also a cursor
Range
r := 1 toBy(8, 3)
list(r index, r value) println
r next value println
r next value println
r next println
list(r index, r value) println
r previous value println
r asList println
r value println
r rewind value println
r previous println
r last println
r index println
r first println
r index println
