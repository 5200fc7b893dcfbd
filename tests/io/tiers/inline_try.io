// A hot try catches what is raised in inlined methods, keeps the backtrace, and ends other stops.
deep := method(n, if(n % 3 == 0, Exception raise("at " .. n)); n)
middle := method(n, deep(n) + 1)
guarded := method(n,
    value := 0
    e := try(value = middle(n); if(n % 5 == 0, return "lost"); value = -value)
    if(e, e, value)
)
for(i, 1, 300, guarded(i))
list(guarded(1), guarded(5), guarded(3) error) println
guarded(6) coroutine callStack map(message name) println

// The body breaks the chunk that it runs in, and then raises.
edits := method(n, e := try(if(n == 300, Locals if := method(0); deep(3) + missing)); e)
for(i, 1, 299, edits(i))
edits(300) error println
