// Actors and futures. Any object is an actor: `@` sends it a message and answers at once with a
// future, which turns into the result when that is ready. Each actor does one thing at a time.

Oven := Object clone do(
    name ::= nil
    minutesUsed := 0

    bake := method(loaf, minutes,
        writeln(name, " starts the ", loaf)
        minutes repeat(yield)  // the other actors work meanwhile
        minutesUsed = minutesUsed + minutes
        writeln(name, " has baked the ", loaf)
        "a warm " .. loaf
    )
)

ovens := list("The big oven", "The small oven") map(name, Oven clone setName(name))
orders := Map with("rye", 9, "baguette", 3, "brioche", 5, "bagel", 2)

basket := orders keys map(i, loaf, ovens at(i % ovens size) @bake(loaf, orders at(loaf)))
writeln("All ", basket size, " orders are placed, and nothing is baked yet.")

// Using a future waits for it.
contents := basket join(", ")
writeln("In the basket: ", contents, ".")
ovens foreach(oven, writeln(oven name, " ran for ", oven minutesUsed, " minutes."))
