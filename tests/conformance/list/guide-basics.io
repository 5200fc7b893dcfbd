# The basic list examples of the guide
a := List clone
a println
a := list(33, "a")
a append("b") println
a size println
a at(1) println
a at(7) println
a atPut(2, "foo") println
try(a atPut(6, "Fred")) error asMutable strip println
a append("b") remove("foo") println
a atInsert(2, "foo") println
