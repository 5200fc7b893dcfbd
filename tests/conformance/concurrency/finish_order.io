// When a coroutine ends, the next one in the queue runs.
coroDoLater(writeln("a"))
coroDoLater(writeln("b"))
coroDoLater(writeln("c"))
writeln("main 1")
yield
writeln("main 2")
coroDo(writeln("d"); yield; writeln("f"))
writeln("e")
yield
writeln("main 3")
