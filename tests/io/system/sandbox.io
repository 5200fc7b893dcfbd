// A Sandbox keeps its own state, hands over its output and stops at its limits.
s := Sandbox clone
s doSandboxString("Object foo := \"é∞\"; writeln(\"printed\"); foo") println
list(?foo, s doSandboxString("list(1)"), s clone doSandboxString("?foo")) println
s doSandboxString("System exit(3); 1") println
s doSandboxString("r := 1; coroDo(System exit(3)); r = 2") println
s doSandboxString("r") println
s doSandboxString("o := Object clone do(twice := method(n, yield; n * 2)); o @twice(21)") println

heard := Sequence clone
s printCallback := method(text, yield; heard appendSeq(text))
s doSandboxString("write(1, \"b\"); 7") println
heard println
s doSandboxString("zork") println
heard containsSeq("Object does not respond to 'zork'") println
s doSandboxString("a(") println
heard containsSeq("compile error") println

report := method(code, try(s doSandboxString(code)) error println)
s setMessageCount(1000) messageCount println
report("loop(1)")
report("loop(try(loop(nil)))")
report("f := method(f); f")
report("coroDo(loop(1))")
report("Coroutine setMessageDebugging(true) setMessageDebugging(false); loop(1)")
report("Sandbox clone doSandboxString(\"loop(1)\"); 2 + 2")
s doSandboxString("n := 0; 10 repeat(n = n + 1)") println
s setMessageCount(0) setTimeLimit(0.05)
report("loop(1)")
report("System sleep(1000)")
report("wait(1000)")
s setTimeLimit(0) doSandboxString("10000 repeat(i, i)") println

coroDo(s doSandboxString("coroDo(yield); yield; \"from a coroutine\"") println)
200 repeat(i, last := Sandbox clone doSandboxString("#{i} + 1" interpolate))
last println

// The handler for Ctrl-C exits, so it is tried where that does no harm.
heard empty
s doSandboxString("coroDoLater(1); System userInterruptHandler; \"not reached\"") println
list(heard beginsWithSeq("\nInterrupted.\n"), heard containsSeq("Exception")) println
