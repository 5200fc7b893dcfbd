# Sorting keeps equal items in their original order (model-written output)
a := list("b1", "a1", "b2", "a2", "b3", "a3")
a sortBy(block(x, y, x at(0) < y at(0))) join(" ") println
a sortBy(block(x, y, x at(0) > y at(0))) join(" ") println
a sortByKey(at(0)) join(" ") println
a sortByKey(at(1)) join(" ") println
a clone sortInPlace(at(0)) join(" ") println
a sortByKey(size) join(" ") println
