// Random fills follow the seed and have the right distribution.
blank := method(Vector clone setSize(100001))
near := method(actual, wanted, (actual - wanted) abs < 0.02)

Random setSeed(7)
even := blank randomFill
Random setSeed(7)
(blank randomFill == even) println
(blank randomFill == even) println
(blank randomFill(0, 1, Random clone setSeed(7)) == even) println
list(even min >= 0, even max < 1, near(even mean, 0.5), near(even meanSquare, 1 / 3)) println
near(blank randomFill(2) mean, 1) println

normal := blank gaussianFill(3, 2) - 3
list(near(normal mean, 0), near(normal rootMeanSquare, 2), near(normal abs lessThan(2) mean, 0.683)) println

dice := blank convertToItemType("int8") randomFill(-3, 3)
list(dice min, dice max, near(dice equalTo(0) mean, 1 / 6)) println
vector gaussianFill size println
