// A WeakLink lets go of an object that nothing else holds.
o := Object clone
link := WeakLink clone setLink(o)
Collector collect
(link link == o) println
o = nil
Collector collect
link link println

links := list()
100 repeat(links append(WeakLink clone setLink(list(1, 2))))
constants := list(3, "a" .. "b", nil) map(value, WeakLink clone setLink(value))
Collector collect
(links select(each, each link == nil) size > 90) println
constants map(each, each link) println

hidden := Map clone atPut("k", list(Object clone))
id := hidden at("k") first uniqueId
Collector objectWithUniqueId(id) isIdenticalTo(hidden at("k") first) println
Collector objectWithUniqueId("0x1") println
method(mine := Object clone; Collector allObjects contains(mine)) call println
(Collector maxAllocatedBytes > 0) println
Collector setAllocatedStep(2) allocatedStep println
