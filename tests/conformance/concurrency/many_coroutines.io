// Hundreds of coroutines each keep their own locals.
results := list()
spawn := method(id, coroDo(total := 0; for(i, 1, 3, total = total + id; yield); results append(total)))
for(k, 1, 200, spawn(k))
while(results size < 200, yield)
writeln(results size)
writeln(results sum)
writeln(results min, " ", results max)
writeln(results unique size)
Scheduler waitForCorosToComplete
writeln(Scheduler yieldingCoros size)
