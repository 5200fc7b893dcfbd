// Whatever walks a structure gives a result or raises, be it very deep or a part of itself.
wrappers := Map with(
  "List", block(inner, list(inner)),
  "Map", block(inner, Map with("a", inner)),
  "Object", block(inner, outer := Object clone; outer a := inner; outer),
  "all three", block(inner, outer := Object clone; outer a := inner; list(Map with("a", outer))))

deep := method(wrap, x := 1; 30000 repeat(x = wrap call(x)); x)
cyclic := method(wrap, hole := Object clone; x := wrap call(hole); hole become(x); x)

walks := list("asString size > 0", "asSimpleString size > 0", "==(twin)", "compare(twin) == 0",
              "asJson size", "serialized size", "clone type",
              "do(nil); list(x, twin, x) unique size", "do(nil); list(x, twin) sort size",
              "do(nil); list(x) flatten size")

wrappers foreach(name, wrap,
  list("deep", "cyclic") foreach(kind,
    x := perform(kind, wrap)
    twin := perform(kind, wrap)
    Collector collect
    answers := walks map(walk, answer := "raises"; try(answer = doString("x " .. walk)); answer)
    writeln(kind, " ", name, ": ", answers join(" ")))
)

// A wide part that is met again and again is hashed once, and still equals its copy.
wide := list
4000 repeat(wide append(wide))
wide unique size println
row := 1 to(100) asList
list(list(row), list(row clone), list(row reverse), list(row)) unique size println
