# Ranges include both ends and may have a step
Range
1 to(5) asList println
3 to(3) asList println
(-2) to(2) asList println
1 toBy(10, 3) asList println
1 toBy(9, 3) asList println
1 toBy(2, 5) asList println
0 toBy(1, 0.25) asList println
Range clone setRange(2, 8, 2) asList println
Range clone setRange(5, 1, -2) asList println
Range clone setRange(3, 1) asList println
1 to(100) asList sum println
