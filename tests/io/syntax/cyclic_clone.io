// A message that contains itself cannot be cloned, whichever way the cycle goes.
m := message(f(x)) clone; m setArguments(list(m))
try(m clone) error println
m := message(f(g h)) clone; m argAt(0) next setNext(m)
try(m clone) error println
m := message(a b c) clone; m last setNext(m next)
try(m clone) error println

// Sharing is no cycle.
shared := message(s)
message(f) clone setArguments(list(shared, shared)) setNext(shared) clone code println
