// Each way to fill the heap raises, and what it took can be used again afterwards.
fills := list(
  "kept := list; loop(kept append(1))",
  "kept := list; loop(kept append(Object clone))",
  "kept := nil; loop(node := Object clone; node next := kept; kept = node)",
  "kept := nil; loop(kept = list(kept))",
  "kept := Map clone; for(i, 1, 1e12, kept atPut(i asString, i))",
  "kept := Sequence clone; loop(kept appendSeq(\"0123456789abcdef\"))",
  "kept := \"ab\"; loop(kept = kept .. kept)",
  "kept := list; v := Vector clone setSize(1000); loop(kept append(v * 2))",
  "wrap := method(inner, block(inner)); kept := nil; loop(kept = wrap(getSlot(\"kept\")))",
  "kept := list; loop(kept append(Message fromString(\"a(b, c) d\")))",
  // The heap may fill up inside this try, which must not swallow that.
  "kept := list; loop(e := try(zork); if(e error == \"out of memory\", e pass); kept append(e))"
)
// The collector is conservative. A coroutine that has ended leaves no stale word on a stack.
fill := method(source,
  worker := coroDo(try(Lobby doString("method(" .. source .. ") call")) error)
  worker result
)
raised := fills select(source,
  error := fill(source)
  error == "out of memory" or writeln(source, ": ", error)
)
writeln(raised size, " of ", fills size, " raised")
writeln(1 to(100000) map(n, list(n)) size)
