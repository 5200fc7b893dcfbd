# Ranges count down, take any bounds, select, and need no loading (model-written output)
1000 to(1003) asList println
0.5 to(3) asList println
5 to(1) asList println
10 toBy(1, 3) asList println
1 to(10, 3) asList println
1 to(6) select(isOdd) println
1 to(6) select(v, v > 4) println
"a" to("e") asList join println
"y" toBy("ab", 1) asList join(" ") println
