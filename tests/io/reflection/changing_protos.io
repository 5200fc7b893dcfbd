// Editing protos, also from inside lexicalDo and while unwinding.
A := Object clone
B := Object clone
types := method(object, object protos map(type) join(" ") println)
o := A clone appendProto(B) appendProto(A)
types(o)
types(o removeProto(A))
types(o prependProto(A))
types(o setProto(B))
protos := list(A, B)
o setProtos(protos)
protos empty
o protos empty
removeSlot("protos")
types(o)
o ancestors map(type) slice(0, 3) println
writeln(o ancestors size == o ancestors map(uniqueId) unique size)

method(try(o lexicalDo(zork))) call
types(o)
method(extra, o lexicalDo(appendProto(extra))) call(List)
types(o)
method(o lexicalDo(return 5); 6) call println
types(o)

deep := Object clone
1000 repeat(deep = deep clone)
writeln(deep ancestors size - Object ancestors size, " ", deep isKindOf(Object))
list(nil, Exception, Lobby) map(o, try(o become(1)) error) unique join println
writeln(A become(A) type, " ", 3 ancestorWithSlot("sqrt") isIdenticalTo(Number))
