// A call stack lists the activations whose Locals were made without their senders.
wait := method(n, kept := block(n); if(n == 300, yield); kept)
work := method(n, also := block(n); wait(n))
other := coroDo(for(i, 1, 300, work(i)))
other callStack map(message name) select(in(list("wait", "work"))) println
