// The queue is a real List, and no edit of it breaks the scheduler.
queue := Scheduler yieldingCoros
queue append(coroFor(writeln("appended")), 3, "junk", nil)
yield
writeln(queue size)

coroDoLater(writeln("a")); coroDoLater(writeln("b"))
queue reverseInPlace
yield

dropped := coroDoLater(writeln("dropped and queued again"))
queue removeAll
yield
dropped resumeLater
yield

twice := coroFor(writeln("once"))
queue append(twice, twice, currentCoro)
Scheduler waitForCorosToComplete

moved := coroFor(nil)
queue append(moved)
moved resumeLater
writeln(queue size, " ", moved pause isYielding)
