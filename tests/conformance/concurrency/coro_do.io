// coroDo starts at once; yield takes turns in first-in-first-out order.
writeln(Scheduler yieldingCoros size)
yield
c := coroDo(for(i, 1, 3, writeln("coro ", i); yield))
writeln(c type)
writeln(Scheduler yieldingCoros size)
for(j, 1, 3, writeln("main ", j); yield)
writeln(Scheduler yieldingCoros size)
f := method(local := "before"; coroDo(local = "after"); local)
writeln(f)
