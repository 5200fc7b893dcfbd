// A structure that contains itself raises; one that is merely deep or shared works.
ring := list(1)
ring append(list(list(ring)))
list("asString", "flatten", "asJson", "serialized") foreach(slot, try(ring perform(slot)) error println)
ring asSimpleString println
list(ring, ring) unique size println

table := Map clone
table atPut("self", table)
try(table asJson) error println
node := Object clone
node next := list(node)
try(node serialized) error println

shared := list(1)
list(shared, list(shared, list(shared)), shared) asJson println

deep := list
20000 repeat(deep = list(deep))
list(deep asString size, deep flatten size, deep asJson size, deep serialized size) println
(deep asJson parseJson == deep) println
try("[" repeated(20000) parseJson) error println
