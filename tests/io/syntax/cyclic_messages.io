// Messages linked into a cycle raise instead of hanging, and very deep ones print.
ring := "a b c" asMessage
ring last setNext(ring next)
nest := "f(x)" asMessage
nest argAt(0) appendArg(nest)
list(ring, nest) foreach(m,
    writeln(try(m code) error)
    writeln(try(block(1) setMessage(m) asString) error)
    writeln(try(m opShuffle) error)
    writeln(m asSimpleString)
    writeln(m setLabel("cycle") label)
)
writeln(try(ring last) error)
writeln(try(ring lastBeforeEndOfLine) error)

deep := "x" asMessage
50000 repeat(deep = Message clone setName("f") appendArg(deep))
writeln(deep code size)
