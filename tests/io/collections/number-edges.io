// The integer shortcut of % agrees with fmod, and odd operands never trap.
list(-4 % 2, 4 % -2, 0 negate % 5) map(x, 1 / x) println
list(5 % 0, (1 / 0) % 2, 5 % (1 / 0), (2 ** 63) negate % -1, (2 ** 70) % 7, 5.5 % 2) println
list(1 << 64, 1 << 63, 1 << -1, (-1) >> 70, (0 / 0) | 1, (1 / 0) & 1, (2 ** 64 + 4096) | 0) println
list((0 / 0) min(1), 1 min(0 / 0), (0 / 0) clip(0, 1), 0.49999999999999994 round) println
list(171 factorial, (1 / 0) factorial, (0 / 0) factorial, 4.9 factorial) println
list(52 combinations(5), 200 combinations(199), 2 combinations(3), 1e300 combinations(1e200)) println
list(200 permutations(2), 2 permutations(3), 1e300 permutations(1e200)) println
try((-1) factorial) error println
(-1) asHex println
try(1 toBase(0 / 0)) error println
list((0 / 0) asString(5, 2), (1 / 0) asString(5), 1e300 asString(0, 0) size) println
try(1 asString(1e18)) error println
list(255, 256, 65536) map(asCharacter itemSize) println
list(1e10 asCharacter, (0 / 0) asCharacter, 200 isLetter, (0 / 0) isPrint) println
list(1 asBuffer asHex, 1 asBuffer(2) size, 1 asBuffer(99) size, 258 asUint32Buffer asHex) println
