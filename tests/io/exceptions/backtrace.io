// A report lists the user's frames, and outlives later exceptions.
Dog := Object clone
Dog fetch := method(zork)
play := method(Dog fetch)
first := try(play)
try(Exception raise("later"))
first coroutine backTraceString print

relay := method(try(play) pass)
try(relay) showStack

add := method(1 + nil)
try(add) coroutine backtraceString split("\n") at(4) println

strict := method(helper(call))
helper := method(origin, Exception raiseFrom(origin, "blame the caller", first))
try(strict) showStack

Exception clone setError(list(1, 2)) showStack
Broken := Object clone do(asString := method(missing))
try(Exception raise(Broken)) coroutine backTraceString split("\n") at(1) println
