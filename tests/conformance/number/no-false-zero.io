# A tiny number never prints as 0, and stored numbers read back exactly (model-written output)
1e-17 println
(0 - 2.5e-300) println
list(1e-17, 0.1 + 0.2, 1 / 3, 1.23456789e25) foreach(x,
    (doString(x serialized) == x) println
    (x asJson asNumber == x) println
)
"a13" asNumber isNan println
