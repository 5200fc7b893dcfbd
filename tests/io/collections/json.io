// What parseJson accepts and refuses, and objects with their own asJson.
(0xFEFF asCharacter .. "{\r\n// note\r\n\"a\": /* x */ [1E2, -0.5],\r\n\"a/\": {}}\r\n") parseJson asJson println
"""["\ud83d\ude00", "\ud83d!", "\u0000", "π\/\b"]""" parseJson map(size) println
"""["\ud83d\ude00", "\ude00"]""" parseJson map(at(0) toBase(16)) println
"[1e999, -1e999, 1e-999, 0.0001e400]" parseJson println
"""{"k": 1, "k": 2}""" parseJson asJson println

bad := list(" ", "[1,]", "[,1]", "[1 2]", "[1}", "{\"a\"}", "{\"a\":}", "{a:1}", "{\"a\":1,}", "01", "1.",
    ".5", "+1", "-", "1e", "nul", "truex", "1 1", "\"a", "\"\\x\"", "\"\\u12\"", "\"\\u-123\"", "\"\\",
    "\"a\nb\"", "/* 1", "NaN")
bad select(text, try(text parseJson) ?error != "Can't parse JSON.") println

list(0 / 0, 1 / 0, 0.1 + 0.2, 1e21, 2 ** 53) asJson println
Point := Object clone do(asJson := method(list(1, 2) asJson))
Map with("é\n", Point) asJson println
try(list(Object clone) asJson) error println
list(Number, Number clone) asJson println

// UTF-16 with its mark, in both byte orders.
list(list(255, 254, 34, 0, 0x3d, 0xd8, 0, 0xde, 34, 0), list(254, 255, 0, 34, 3, 0xc0, 0, 34)) map(codes,
    codes map(asCharacter) join parseJson
) println
