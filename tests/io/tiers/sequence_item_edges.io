// Inline at and atPut, given what the primitive treats specially.
put := method(s, i, v, s atPut(i, v); list(s at(i), s size, s itemType, s encoding))
list(65, 200, 255, 256, 955, 70000, -1, 1.5, 2 ** 40, 0 / 0) foreach(v,
  list("abc", "aλc") foreach(text,
    f := doString("block(s, i, v, s atPut(i, v); s at(i))")
    20 repeat(f call(text asMutable, 1, 66))
    s := text asMutable
    try(writeln(f call(s, 1, v), " ", s size, " ", s itemType, " ", s encoding, " ", s asList size)) catch("raised" println)
  )
)
list("int8", "uint16", "int32", "uint32", "float32") foreach(type,
  f := doString("block(s, v, s atPut(0, v); s at(0))")
  s := Sequence clone setItemType(type) setEncoding("number") setSize(2)
  list(300, -1, -0, 2 ** 31, 2 ** 32 + 5, 2 ** 53 - 1, -(2 ** 40), 16777217) map(v, 8 repeat(f call(s, 1)); f call(s, v)) println
)
