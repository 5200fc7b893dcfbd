// Usage: actors.io COUNT idle|busy
// Makes COUNT actors and prints the peak resident megabytes. An idle actor has handled its message;
// a busy one is suspended in the middle of it.
count := System args at(1) asNumber
isBusy := System args at(2) == "busy"

Counter := Object clone do(
    total := 0
    add := method(n, if(isBusy, yield); self total := total + n)
)
actors := list()
count repeat(actors append(Counter clone))
actors foreach(actor, actor @@add(1))
Scheduler waitForCorosToComplete
if(actors map(total) sum != count, Exception raise("a message was lost"))

peak := File with("/proc/self/status") readLines detect(beginsWithSeq("VmHWM:"))
writeln((peak afterSeq(":") asMutable strip asNumber / 1024) round)
