# Strings are quoted once, at any depth (model-written output)
list("a", list("b", 1)) println
list(list(list("deep"))) println
list(list("q\"q", "n\n")) println
Map with("k", 2) asList println
list(1, "a") asSimpleString println
