// The slots of the Call object.
A := Object clone
A probe := method(x, call)
b := A clone
c := b probe(1 + 2, foo bar)
writeln(c type)
writeln(c target == b)
writeln(c slotContext == A)
writeln(c sender == Lobby)
writeln(c message name)
writeln(c argCount, " ", c hasArgs)
writeln(c argAt(0) code, " | ", c argAt(1) code, " | ", c argAt(2))
writeln(c evalArgAt(0), " ", c evalArgAt(5))
writeln(c activated argumentNames join(","))
writeln(c coroutine == Coroutine currentCoroutine)
writeln(b probe(1, 2 * 2) evalArgs join(" "))
outer := method(mark := "mine"; b probe sender mark)
writeln(outer)
