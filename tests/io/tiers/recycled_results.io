// A loop may overwrite a Vector that it made earlier only when nothing can reach that any more.
a := vector(1, 2, 3)
Holder := Object clone do(v := nil; w := nil)
holder := Holder clone
list(
  "x = a * i",
  "z = y; y = x; x = a * i",
  "x = x + a",
  "y = x; x = x + a; z = y - x",
  "x = a * i; if(i % 7 == 0, y = x)",
  "x = a * i; if(i % 7 == 0, kept append(x))",
  "x = a * i; if(i % 7 == 0, kept append(list(x)))",
  "x = a * i; if(i % 7 == 0, h := Holder clone; h v = x; kept append(h))",
  "h := Holder clone; h v = x; x = a * i; z = h v + x",
  "holder v = a * i; if(i % 7 == 0, holder w = holder v)",
  "holder v = a * i; if(i % 7 == 0, kept append(holder getSlot(\"v\" asMutable)))",
  "y = holder v; holder v = a * i",
  "Lobby g = a * i; if(i % 7 == 0, kept append(doString(\"g\")))",
  "x = a * i; if(i % 7 == 0, kept append(x clone))",
  "x = a * i; if(i % 7 == 0, kept append(x clone proto))",
  "y = x; x = a * i; x atPut(0, y at(1))",
  "y = x; x = a * i; y += x",
  "y = x; for(j, 1, 3, x = a * (i + j))",
  "x = if(i % 2 == 0, a, vector(1, 2)) * i; if(i % 5 == 0, y = x)",
  "x = a clone square; x += i; if(i % 7 == 0, y = x)",
  "x = if(i % 2 == 0, y, a) clone negate; z = x proto",
  "x = a * i; if(i == 40, x tag := 1; y = x)"
) foreach(body,
  loop := "x := a + 0; y := a + 1; z := a + 2; for(i, 1, 60, #{body}); list(x, y, z)" interpolate
  results := list("method(#{loop}) call" interpolate, loop) map(source,
    Lobby do(kept := list(); g := a; holder v = a; holder w = a)
    seen := Lobby doString(source) flatten appendSeq(list(g, holder v, holder w), kept flatten)
    seen map(each, if(each isKindOf(Holder), each v, each) sum) join(" ")
  )
  writeln(body, ": ", results unique join(" but "))
)

// A fused clone is a clone all the same.
root := method(v, v clone sqrt)
squares := vector(4, 9)
40 repeat(root(squares))
writeln(root(squares) proto isIdenticalTo(squares), " ", root(squares) type, " ", squares asList)
Vector init := method(self *= 4)
root(squares) asList println
squares unit := "m"
root(squares) unit println

// So are the averages, with any partner.
spread := method(u, v, list((u - v) abs mean, (u * v) meanSquare, (u + 1) rootMeanSquare, (u * 2) distanceTo(v)))
40 repeat(spread(a, a * 3))
list(vector(2, 0.5, -1), vector(1), vector) foreach(other, spread(a, other) println; spread(other, other) println)
