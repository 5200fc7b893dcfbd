# Joining and printing flat lists
list(1, 2, 3) join println
list(1, 2, 3) join(", ") println
list("a", 1.5, nil, true) join("/") println
list join(",") size println
list("x") join(",") println
list("é", "π") join("-") println
list(1, 2) join isMutable println
list println
list(1, 2.5, nil, true, false) println
list("a", "", "two words") println
list(1, 2) asString size println
