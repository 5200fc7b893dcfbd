// Comparisons give masks, and masks pick items.
v := vector(4, -1, 9, 0/0, 2)
list("lessThan", "lessThanOrEqualTo", "greaterThan", "greaterThanOrEqualTo", "equalTo", "notEqualTo") foreach(name,
    writeln(name, " ", v perform(name, 2) asList, " ", v perform(name, vector(4, 0, 0)) asList)
)
v selectByMask(v greaterThan(0)) asList println
v selectByMask(list(0, 256) asVector("int32")) asList println
v selectByMask(vector) size println
vector(1, 2) selectByMask(vector(1, 1, 1)) asList println
v clone replaceByMask(v notEqualTo(v), 0) asList println
vector(1, 2, 3) replaceByMask(vector(1, 0, 1), vector(7, 8)) asList println
w := vector(0, 5)
w replaceByMask(w, w * 2) asList println
v greaterThan(0) logicalAnd(v lessThan(5)) asList println
v lessThan(0) logicalOr(v greaterThan(5)) asList println
"a b c" selectByMask("a b c" notEqualTo(32)) println
vector(0.1) equalTo(0.1) asList println
