// A million calls fit in any coroutine, which can yield at the bottom. Endless recursion raises.
depth := method(n, if(n == 0, yield; return 0); 1 + depth(n - 1))
deep := coroDo(depth(1000000))
Scheduler waitForCorosToComplete
writeln(deep result)

endless := method(endless; 1)
e := try(endless)
writeln(e error)
lines := e coroutine backTraceString split("\n")
writeln(lines size < 60, " ", lines select(endsWithSeq("more frames ...")) size)
writeln(depth(1000))
