// Distinct cyclic Lists and Maps compare at once.
ring := method(size, last,
  nodes := 1 to(size) map(i, list(nil, nil, if(i == size, last, i)))
  nodes foreach(i, node, node atPut(0, nodes at((i + 1) % size)) atPut(1, nodes at(i - 1)))
  nodes first
)
(ring(1, 0) == ring(1, 0)) println
(ring(500, 0) == ring(500, 0)) println
list(ring(500, 0) == ring(500, 1), ring(500, 0) compare(ring(500, 1)), ring(500, 1) compare(ring(500, 0))) println

family := method(name, m := Map clone; m atPut("all", list(m, m)) atPut("self", m) atPut("name", name))
list(family("a") == family("a"), family("a") == family("b"), list(family("a")) contains(family("a"))) println

// Shared parts are compared once, not once for each path to them.
doubled := method(x := list(1); 200 repeat(x = list(x, x)); x)
(doubled == doubled) println
