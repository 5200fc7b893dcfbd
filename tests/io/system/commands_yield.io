// Each command can end only after another coroutine has run, or once io is gone.
untilFlag := "until [ -e flag ]; do [ -e /proc/$PPID/exe ] || exit; sleep 0.01; done; rm flag; "
raiseFlag := method(wait(0.01); File with("flag") create)

coroDoLater(raiseFlag)
System system(untilFlag .. "exit 3") println

coroDoLater(raiseFlag)
result := System runCommand("echo early; " .. untilFlag .. "echo late >&2")
list(result stdout, result stderr, result exitStatus) println

// A coroutine that waits for a command stays in the queue.
coroDo(System runCommand(untilFlag .. "echo done") stdout print)
Scheduler yieldingCoros size println
raiseFlag
while(Scheduler yieldingCoros size > 0, yield)

// The event loop may start in the middle of such a wait.
coroDo(System system(untilFlag .. "exit 4") println)
listener := Socket clone setPort(0) serverOpen setAcceptTimeout(30)
coroDo(listener serverWaitForConnection; raiseFlag)
Socket clone setPort(listener port) connect
Scheduler waitForCorosToComplete

1 to(20) map(n, Object clone do(say := method(n, System runCommand("echo " .. n))) @say(n)) \
  map(stdout asNumber) sum println

// So it is with reads from popen, in the middle of a line too, and with its close.
coroDoLater(raiseFlag)
File clone popen("printf a; " .. untilFlag .. "echo b; printf c") readLines println
coroDoLater(raiseFlag)
File clone popen("printf a; " .. untilFlag .. "head -c 200000 /dev/zero") readToEnd size println
coroDoLater(raiseFlag)
File clone popen(untilFlag .. "exit 5") close exitStatus println

// Two coroutines may wait for one pipe, and a third may close it under them.
shared := File clone popen(untilFlag .. "printf '1\\n2\\n'")
lines := list(1, 2) map(Object clone do(next := method(shared readLine)) @next)
raiseFlag
lines map(asNumber) sort println
shared close

shared := File clone popen(untilFlag .. "exit 6")
coroDo(try(shared readLines) error endsWithSeq("was closed while it was being read") println)
coroDoLater(raiseFlag)
status := shared close exitStatus
Scheduler waitForCorosToComplete
status println
