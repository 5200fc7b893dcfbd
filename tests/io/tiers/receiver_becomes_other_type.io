// An argument makes the receiver of a pending primitive into something else.
trial := method(source, make, other,
  f := doString("block(o, now, other, " .. source .. ")")
  40 repeat(f call(make call, false, other))
  try(f call(make call, true, other) println) catch("raised" println)
)
list(Object clone, "text" asMutable, list(7, 8, 9), Map clone, block(1)) foreach(other,
  trial("o at(if(now, o become(other)); 1)", block(list(1, 2)), other)
  trial("o append(if(now, o become(other)); 1) size", block(list(1, 2)), other)
  trial("o at(if(now, o become(other)); 1)", block("ab" asMutable), other)
  trial("o call(if(now, o become(other)); 1)", block(block(x, x + 1)), other)
  trial("n := 0; o foreach(x, if(now, o become(other)); n = n + 1); n", block(list(1, 2)), other)
)
