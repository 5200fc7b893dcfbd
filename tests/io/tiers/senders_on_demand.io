// Locals that only a block needed still find their sender, while they run and once source asks.
peek := "nil"
probe := method(doString(peek))
middle := method(n, keep := block(n); probe; keep)
outer := method(n, secret := n * 2; middle(n))
for(i, 1, 300, outer(i))

// From a text, and while the frames are live.
peek = "Lobby seen := call sender " .. "call " .. "sender secret"
outer(21)
seen println

// Now that source has asked, finished activations keep theirs.
peek = "nil"
for(i, 1, 300, kept := outer(i))
doString("kept scope call sender secret") println
doString("kept scope call target == Lobby") println
