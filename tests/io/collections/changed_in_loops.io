// Every loop survives every change to its collection, and sees only items that were put there.
// Each case is repeated until the faster tiers have compiled it, and must see the same each time.
Case := Object clone do(
  see := method(item,
    if(item type != "Number" and item != nil, Exception raise("saw a ", item type))
    seen append(item)
    if(seen size == 2, change)
    item)
  once := method(
    self c := fresh
    self seen := list
    pass
    seen)
)

// Prints how many items each loop saw under each change.
table := method(fresh, changes, loops,
  loops foreach(source,
    counts := changes map(change,
      case := Case clone
      case doString(
        "fresh := method(#{fresh}); change := method(#{change}); pass := method(c #{source})" interpolate)
      first := case once
      3 repeat(if(case once != first, Exception raise(source, " varies under ", change)))
      first size)
    writeln(source alignLeft(50), counts join(" ")))
)

table("list(4, 3, 5, 1, 2)",
  list("nil", "c empty", "c removeFirst", "c pop", "c prepend(7)", "c setSize(1) setSize(3)",
       "40 repeat(i, c append(i))", "c copy(list(9)); Collector collect", "c sortInPlace"),
  list("foreach(x, see(x))", "foreach(i, x, see(x))", "reverseForeach(x, see(x))", "map(x, see(x))",
       "select(x, see(x))", "detect(x, see(x); false)", "reduce(a, x, see(x))",
       "reverseReduce(a, x, see(x))", "mapInPlace(x, see(x))", "selectInPlace(x, see(x))",
       "groupBy(x, see(x))", "sortByKey(x, see(x))", "sortKey(x, see(x)) sort",
       "sortBy(block(a, b, see(a) < b))", "sortInPlaceBy(block(a, b, see(a) < b))"))

table("Map with(\"a\", 1, \"b\", 2, \"c\", 3, \"d\", 4)",
  list("nil", "c empty", "c removeAt(\"a\") removeAt(\"c\")", "c empty atPut(\"d\", 9)",
       "40 repeat(i, c atPut(i asString, i))", "40 repeat(i, c atPut(\"e\", i) removeAt(\"e\"))"),
  list("foreach(k, x, see(x))", "map(k, x, see(x))", "select(k, x, see(x))",
       "detect(k, x, see(x); false)"))

list("\"abcde\" asMutable", "list(1, 2, 3, 4, 5) asVector") foreach(fresh,
  table(fresh,
    list("nil", "c empty", "c setSize(3)", "c setSize(40)", "c convertToItemType(\"uint32\")",
         "c setItemType(\"uint8\")", "c copy(\"é€😀\"); Collector collect"),
    list("foreach(x, see(x))", "foreach(i, x, see(x))")))

table("1 to(5)", list("nil", "c setRange(1, 2)", "c setRange(9, 1, -1)", "c next", "c rewind"),
  list("foreach(x, see(x))", "map(x, see(x))", "select(x, see(x))"))

table("Object clone do(a := 1; b := 2; c := 3; d := 4)",
  list("nil", "c removeAllSlots", "c removeSlot(\"c\")", "40 repeat(i, c setSlot(\"e\" .. i, i))"),
  list("foreachSlot(k, x, see(x))"))

// Another coroutine empties the list while the operator waits for its receiver.
numbers := list(nil, 2, 3)
numbers atPut(0, Object clone do(one := method(wait(0.001); numbers empty; 1)) @one)
numbers reduce(+) println
