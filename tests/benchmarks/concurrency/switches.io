// Usage: switches.io COROUTINES
// Prints the nanoseconds of one yield, the loop around it included, among that many coroutines.
count := System args at(1) asNumber
turns := (10000000 / count) floor
spin := method(n, for(i, 1, n, yield))
count repeat(coroDoLater(spin(turns)))
start := Date now asNumber
Scheduler waitForCorosToComplete
writeln(((Date now asNumber - start) * 1e9 / (turns * count)) asString(0, 1))
