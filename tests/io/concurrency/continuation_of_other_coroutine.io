// Invoking another coroutine's continuation switches to that coroutine.
writeln(callcc(block(k, coroDo(k invoke("escaped"); writeln("never")); "not reached")))
writeln(Scheduler yieldingCoros size)

saved := nil
worker := coroDo(writeln("worker got " .. callcc(block(k, saved = k; 1))))
300 repeat(coroDo(yield))
Scheduler waitForCorosToComplete
Collector collect
saved copy invoke(2)
saved invoke(3)
writeln("main goes on")
