// A vector result that something else holds must be changed in place, not fused into a copy.
a := vector(1, 2, 3)
b := vector(10, 20, 30)
Box := Object clone do(init := method(self v := nil))
inSlot := method(box := Box clone; (box v = a + b) += b; box v sum)
inNewSlot := method(box := Object clone; (box v := a + b) *= 2; box v sum)
inVariable := method((t := a + b) += b; t sum)
inCaptured := method(t := nil; reader := block(t); (t = a + b) += b; reader call sum)
share := method(box, v, box v = list(v); v)
inList := method(box := Box clone; share(box, a + b) += b; box v first sum)
twice := method(v, (v += b) + v)
asArgument := method(twice(a + b) sum)
changedBetween := method(c := a clone; ((c + b) + (c += b)) sum)
putBetween := method(c := a clone; ((c + b) * (c atPut(0, 7))) sum)
list("inSlot", "inNewSlot", "inVariable", "inCaptured", "inList", "asArgument", "changedBetween", "putBetween") foreach(name,
  seen := list
  60 repeat(seen appendIfAbsent(perform(name)))
  writeln(name, " ", seen)
)
