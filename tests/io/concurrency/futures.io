// Futures that fail, chain, or are made by hand.
Worker := Object clone do(
    handleActorException := method(e, writeln("handled ", e error))
    echo := method(x, x)
    fail := method(Exception raise("bad"))
    relay := method(other, x, other @echo(x))
    itself := method(Lobby own)
)
a := Worker clone; b := Worker clone
failed := a @fail
writeln(failed type)
2 repeat(writeln("waiter got " .. try(failed + 1) error))
writeln((a @relay(b, 5)) + 1)
writeln((4 @sqrt) + 1, " ", ("abc" @size) + 1)

own := a @itself
writeln(try(own size) type)

a ask := method(yield; (b @echo(1)) + 1)
b ask := method(yield; (a @echo(1)) + 1)
first := a @ask; second := b @ask
writeln(list(first, second) map(f, try(f + 0) isNil))

future := Future clone
proxy := FutureProxy with(future)
for(i, 1, 2, coroDo(writeln("got " .. proxy)))
writeln(future waitingCoros size)
future setResult(8)
yield
writeln(future waitOnResult, " ", try(Future clone futureProxy size) error)

a @@echo(1)
writeln(a actorQueue first runMessage name, " ", a actorCoroutine isYielding)
writeln(a clone hasLocalSlot("actorQueue"), " ", try(a futureSend) error)
