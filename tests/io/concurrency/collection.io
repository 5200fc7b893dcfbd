// What only a suspended stack holds survives a collection, and an abandoned coroutine does not.
churn := method(3 repeat(20000 repeat(list(1, 2, 3)); Collector collect))
holding := method(n, if(n == 0, yield; 0, list(n, list(n)) append(holding(n - 1)) flatten sum))
totals := list()
list(1, 50, 30000) foreach(n, method(n, coroDo(totals append(holding(n)))) call(n))
churn
Scheduler waitForCorosToComplete
writeln(totals)

// The main coroutine's stack is suspended too.
writeln(list("kept " asMutable appendSeq("by main"), coroDo(churn)) first)

links := list()
abandon := method(links append(WeakLink clone setLink(coroDo(pause))); nil)
200 repeat(abandon)
churn
// The collector is conservative, so a few may linger.
writeln(links select(link isNil) size > 150)
