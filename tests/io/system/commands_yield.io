// Each command can end only after another coroutine has run.
untilFlag := "until [ -e flag ]; do sleep 0.01; done; rm flag; "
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
