// The slot gives the same number in every process and release, though tables hash with a secret.
list("", "abc", "a longer text, of more than sixteen bytes", "é€") foreach(hash asString(0, 0) println)
vector(1.5, 2) hash asString(0, 0) println

// Nor does the order of the symbol table show.
names := System symbols select(itemSize == 1)
(names == names sort) println

// Vectors of fractions do not all collide.
keys := Map clone
for(i, 1, 100000, keys atPut(vector(1 / i), i))
keys size println
