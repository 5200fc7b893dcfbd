// Usage: churn.io SECONDS
// Makes and drops methods, symbols, shapes, coroutines and Vectors, and prints the resident
// megabytes after each tenth of the time.
residentMegabytes := method(
    line := File with("/proc/self/status") readLines detect(beginsWithSeq("VmRSS"))
    (line splitNoEmpties at(1) asNumber / 1024) round
)
samples := Vector clone setSize(5000) rangeFill

churn := method(round,
    worker := Object clone
    worker doString("work := method(n, total := 0; for(i, 1, n, total = total + i * #{round}); total)" interpolate)
    worker work(200000)
    200 repeat(i,
        shaped := Object clone
        shaped setSlot("slot#{round}_#{i}" interpolate asSymbol, i)
        shaped other := shaped clone
        (samples * i + samples) sqrt
    )
    20 repeat(coroDo(yield); coroDo(pause); worker clone @work(10) + 1)
    yield
)

tenth := System args at(1) asNumber / 10
start := Date now asNumber
round := 0
for(part, 1, 10,
    while(Date now asNumber - start < part * tenth, churn(round = round + 1))
    write(residentMegabytes, " | ")
)
writeln(round)
