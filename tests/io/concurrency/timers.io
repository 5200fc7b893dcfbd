// Sleepers wake in the order of their times, and stay in the queue meanwhile.
list(3, 1, 2) foreach(n, method(n, coroDo(wait(n * 0.2); writeln("woke ", n))) call(n))
writeln(Scheduler yieldingCoros size, " asleep")
yield
writeln("a yield does not wait for them")
Scheduler waitForCorosToComplete
writeln(Scheduler yieldingCoros size, " asleep")

start := Date now asNumber
early := coroDo(wait(0.05); writeln("waited long enough: ", Date now asNumber - start >= 0.049))
early resumeLater
Scheduler waitForCorosToComplete

coroDoLater(writeln("wait(0) yields"))
writeln(list(wait(0), wait(-1), wait(0 / 0)))
writeln(try(wait("1")) error)

for(i, 1, 2, coroDo(Scheduler waitForCorosToComplete; writeln("drained")))
Scheduler waitForCorosToComplete
writeln(Scheduler yieldingCoros size)
