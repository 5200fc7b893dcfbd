# log is the natural logarithm at full double precision (model-written output)
show := method(n, n asString(0, 12) println)
show(Number constants e log)
show(10 log)
show(2 log)
show(0.5 log)
show(5 exp log)
show(1.21 log(1.1))
show(8 log(2))
1 log println
0 log println
