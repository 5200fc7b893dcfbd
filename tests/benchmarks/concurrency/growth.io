// Usage: growth.io KIND SIZE
// Prints the milliseconds that it takes to add SIZE things to one collection or queue.
Kinds := Object clone do(
    listAppend := method(size, items := list(); size repeat(i, items append(i)); items size)
    mapAtPut := method(size, map := Map clone; size repeat(i, map atPut(i asString, i)); map size)
    sequenceAppend := method(size,
        text := Sequence clone
        size repeat(text appendSeq("x"))
        text size
    )
    queueCoroutines := method(size,
        done := Object clone do(count := 0)
        size repeat(done coroWith(count = count + 1) setRunLocals(done) resumeLater)
        Scheduler waitForCorosToComplete
        done count
    )
)
size := System args at(2) asNumber
start := Date now asNumber
if(Kinds perform(System args at(1), size) != size, Exception raise("something was lost"))
writeln(((Date now asNumber - start) * 1000) asString(0, 1))
