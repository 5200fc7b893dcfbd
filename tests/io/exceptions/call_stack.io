// callStack lists a coroutine's Calls, whether it is running, suspended or ended by an exception.
names := method(coroutine, coroutine callStack map(c, c message name) join(" "))
outer := method(action, inner(action))
inner := method(action, action call)
writeln(outer(block(names(currentCoro))))
paused := coroDo(outer(block(pause)))
writeln(names(paused))
writeln(names(try(outer(block(Exception raise))) coroutine))
paused backTraceString split("\n") at(2) println
