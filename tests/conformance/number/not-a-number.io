# NaN prints as nan whatever its sign bit, and big odd numbers are odd (model-written output)
(0 / 0) println
(-1) sqrt println
Number constants nan println
list(0 / 0) println
("x" .. (0 / 0)) println
(0 / 0) isNan println
(1 / 0) isNan println
((0 / 0) == (0 / 0)) println
(2 ** 32 + 1) isOdd println
(2 ** 32 + 1) isEven println
