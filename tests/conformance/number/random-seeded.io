# A seeded generator is the 32-bit Mersenne Twister
Random setSeed(42)
Random value asString(0, 9) println
Random value asString(0, 9) println
Random value(10) asString(0, 6) println
Random flip println
Random bytes(3) asHex println
Random gaussian asString(0, 6) println
Random gaussian(100, 15) asString(0, 4) println
Random value(5, 6) asString(0, 6) println
(Random setSeed(5489) value * 2 ** 32) asString(0, 0) println
a := Random clone setSeed(7)
b := Random clone setSeed(7)
(a value == b value) println
Random value(3, 3) println
Random value(0) println
