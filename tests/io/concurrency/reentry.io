// A continuation re-enters a callcc that has returned. Variables are shared, loop counters copied.
counting := method(
    passes := 0
    saved := nil
    value := 100 + callcc(block(k, saved = k; 0))
    passes = passes + 1
    writeln(value, " in pass ", passes)
    if(passes < 3, saved copy invoke(passes))
    saved
)
spare := counting

log := list()
again := nil
for(i, 1, 3, callcc(block(k, if(i == 2 and again isNil, again = k))); log append(i))
if(again isInvoked not, again invoke)
writeln(log)
writeln(try(again invoke) error)

// Backtracking through methods that have returned.
choices := list()
choose := method(options,
    callcc(block(chosen,
        options foreach(option, callcc(block(next, choices push(next); chosen copy invoke(option))))
        choices pop invoke
    ))
)
triple := method(
    a := choose(list(1, 2, 3, 4)); b := choose(list(2, 3, 4)); c := choose(list(4, 5))
    if(a * a + b * b != c * c, choices pop invoke)
    list(a, b, c)
)
writeln(triple)

// Across stack segments, and with the handlers that were in force.
deep := nil
descend := method(n, if(n == 0, callcc(block(k, deep = k; 0)) + Exception signal, 1 + descend(n - 1)))
writeln(withHandler(Exception, block(e, resume, 0.5), descend(40000)))
Collector collect
if(deep isInvoked not, deep invoke(1000))

writeln(try(callcc(1)) error)
writeln(try(Continuation invoke) error)
