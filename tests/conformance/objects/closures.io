// In a block, = updates the enclosing variable and := makes a new local.
counter := method(n := 0; block(n = n + 1))
c1 := counter; c2 := counter
writeln(c1 call, c1 call, c2 call, c1 call)
f := method(
    x := 1
    block(x := 50) call
    writeln(x)
    block(x = 2) call
    writeln(x)
    block(block(x = x + 1) call) call
    writeln(x)
    block(y := 1) call
    writeln(?y)
    late := block(z)
    z := "defined later"
    writeln(late call)
    block(x, x = 99) call(0)
    writeln(x)
)
f
pair := method(v := 0; list(block(v), block(n, v = n)))
p := pair
p last call(7)
writeln(p first call)
