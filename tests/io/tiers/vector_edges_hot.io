// Fused vector expressions round, alias and fail as the separate operations do.
a := vector(0.1, 0.2, 0.3, 1e30, -0)
b := vector(3, 7, 11, 1e30, 5)
list("a * b + a", "(a + b) * 0.1 - b", "(a - b) abs sqrt", "a += (a * b); a", "a += a; a", "(a *= 2) + (a *= 3)", "(a + 1) square", "t := a + b; t *= t; t + a") foreach(source,
  f := doString("block(a, b, " .. source .. ")")
  30 repeat(f call(a clone, b clone))
  same := a clone
  own := a clone; own tag := 1
  list(list(a clone, b clone), list(same, same), list(a clone, vector(1, 2)), list(vector, vector), list(a clone, 2), list(own, b clone), list(a clone, b clone convertToItemType("float64"))) foreach(pair,
    try(f call(pair first, pair last) println) catch("raised" println)
  )
)
