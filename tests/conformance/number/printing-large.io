# Whole numbers below 2 to the 63rd print every digit
(2 ** 31) println
(2 ** 32 + 1) println
(2 ** 53) println
1e15 println
1e18 println
3000000000.5 println
(0 - 1e19) println
15 factorial println
20 factorial println
(1 << 40) println
(2 ** 32) toBase(16) println
Number unsignedIntMax println
