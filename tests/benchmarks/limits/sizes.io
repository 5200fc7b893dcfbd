// Usage: sizes.io KIND SIZE
// Prints the milliseconds that something large takes, and the peak resident megabytes.
script := method(size,
    lines := 1 to(size) map(n, "v#{n % 100} := list(#{n}, \"text\") size + #{n} * 2" interpolate)
    source := lines join("\n")
    block(doString(source))
)
linkedList := method(size, block(
    head := nil
    size repeat(node := Object clone; node next := head; head = node)
    Collector collect
    while(head, head = head next)
))
depth := method(n, if(n == 0, 0, 1 + depth(n - 1)))
recursion := method(size, block(depth(size)))
json := method(size, block(("[" repeated(size) .. "]" repeated(size)) parseJson))

work := perform(System args at(1), System args at(2) asNumber)
start := Date now asNumber
work call
write(((Date now asNumber - start) * 1000) asString(0, 1), " ")
peak := File with("/proc/self/status") readLines detect(beginsWithSeq("VmHWM"))
writeln((peak splitNoEmpties at(1) asNumber / 1024) round)
