# foreach results, break, continue, return and growth during the loop
list(1, 2, 3) foreach(x, x * 2) println
list foreach(x, 1) println
list(1, 2, 3, 4, 5) foreach(x, if(x == 2, continue); if(x == 4, break); x println)
list(1, 2, 3) foreach(x, if(x == 2, break(99))) println
firstBig := method(items, items foreach(x, if(x > 5, return x)); "none")
firstBig(list(1, 7, 9)) println
firstBig(list(1)) println
list(5, 6) reverseForeach(x, x println)
list(5, 6) reverseForeach(i, x, writeln(i, ":", x))
queue := list(1)
queue foreach(n, if(n < 8, queue append(n * 2)))
queue println
