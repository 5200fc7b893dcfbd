// Only what runs between start and stop gets a time.
sleeper := method(list(1) map(n, System sleep(0.01)))
caller := method(3 repeat(n, block(n + 1) call); sleeper)
idle := method(1 + 1)
timeOf := method(name, Lobby getSlot(name) profilerTime)

idle
Profiler start; caller; Profiler stop
idle
list(timeOf("sleeper") >= 0.01, timeOf("caller") > 0, timeOf("idle")) println
// The three closures count as one.
Profiler timedObjects size println

Profiler reset
list(timeOf("sleeper"), Profiler timedObjects) println

// An exception stops the Profiler too.
try(Profiler profile(Exception raise("early"))) error println
idle
Profiler timedObjects println

printed := Sequence clone
box := Sandbox clone
box printCallback := method(text, printed appendSeq(text))
box doSandboxString("twice := method(n, n * 2); Profiler profile(twice(21))") println
printed splitNoEmpties(" ", "\n") select(asNumber isNil) println
