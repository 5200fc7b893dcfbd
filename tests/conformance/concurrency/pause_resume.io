// pause leaves the run queue; resume switches directly to a coroutine.
c := coroDo(writeln("a"); pause; writeln("d"))
writeln("b")
yield
writeln("c")
c resumeLater
yield
writeln("e")
main := currentCoro
value := nil
squares := coroFor(for(n, 1, 100, value = n * n; main resume))
4 repeat(squares resume; writeln(value))
writeln(Scheduler yieldingCoros size)
