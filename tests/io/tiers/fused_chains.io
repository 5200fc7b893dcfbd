// A fused chain gives the bits of its steps, at every length and with any items and numbers.
Random setSeed(7)
nan := 0 / 0
odd := list(nan, nan negate, 1 / 0, -1 / 0, 1e-42, 1e-310, 0, 0 negate, 3e38)
operand := method(type, size, isOdd,
  v := list asVector(type) setSize(size) randomFill(-4, 4)
  if(isOdd and size > 0, 5 repeat(v atPut(Random value(size) floor, odd anyOne)))
  v
)
bits := method(result, if(result isKindOf(Number), list(result) asVector("float64"), result) asNpy)

list(
  "a * b + c * n",
  "((a * 3 + n) * a - 1) / b",
  "(a * a + b * b) sqrt",
  "(a - b) negate + c clone abs",
  "(a / n - b) square sum",
  "(a * b - c) abs max",
  "(a * n + b) dotProduct(a + 1)",
  "(a + b) floor * c",
  "a clone convertToItemType(\"float64\")",
  "a clone convertToItemType(\"int16\") + 1",
  "a clone abs convertToItemType(\"uint8\")",
  "a += a * b + n",
  "b *= (a - b) square"
) foreach(source,
  // Only the method gets compiled: doMessage walks a new tree each time.
  steps := Compiler messageForString(source)
  wrong := 0
  list("float32", "float64") foreach(type,
    fused := doString("method(a, b, c, n, #{source})" interpolate)
    list(64, 64, 64, 64, 64, 64, 0, 1, 31, 32, 33, 511, 512, 545, 1024, 2500) foreach(size,
      list(2, 0.1, 2, 0.5) foreach(index, n,
        scope := Object clone do(n := n)
        list("a", "b", "c") foreach(name, scope setSlot(name, operand(type, size, index > 1)))
        if(size == 0 and source endsWithSeq("max"), continue)
        actual := fused(scope a clone, scope b clone, scope c clone, n)
        if(bits(actual) != bits(scope doMessage(steps clone)), wrong = wrong + 1)
      )
    )
  )
  writeln(source, ": ", wrong, " wrong")
)
