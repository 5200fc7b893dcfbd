// Lookups through a long chain of clones see every change made along it.
Base := Object clone do(name := "base")
chain := list(Base)
300 repeat(chain append(chain last clone))
// New clones have new shapes, so no inline cache answers for them.
show := method(list(100, 200, 299) map(n, chain at(n) clone clone ?name) println)

show
Base name = "changed"; show
20 repeat(i, Base name = i; chain last clone clone name); show
chain at(150) name := "middle"; show
chain at(150) removeSlot("name"); show
Base removeSlot("name"); show
chain at(50) appendProto(Object clone do(name := "mixin")); show
chain at(250) setProto(Object clone do(name := "cut")); show
chain at(120) become(Object clone do(name := "other")); show
chain at(20) prependProto(chain at(90)); show
