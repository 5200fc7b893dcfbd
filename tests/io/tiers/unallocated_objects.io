// Objects, blocks and Locals that compiled code never made must come back whole when it leaves.
Node := Object clone do(init := method(self next := nil; self value := 0))
ring := method(x, a := Node clone; b := Node clone; a next = b; b next = a; a value = 1; b value = x + 1; a next next value = 7; list(a value, b value, a next next == a))
40 repeat(ring(1))
Odd := Object clone do(+ := method(n, "odd"))
ring(Odd) println
counter := method(x, n := 0; up := block(n = n + 1); up call; x + 1; up call; n)
40 repeat(counter(1))
counter(Odd) println
grown := method(x, o := Object clone; o a := 1; o b := 2; o c := 3; o d := 4; o e := 5; o f := 6; o g := 7; o h := 8; o i := 9; x + 1; o a + o e + o i)
40 repeat(grown(1))
grown(Odd) println
inLoop := method(items, o := Node clone; items foreach(x, o value = o value + 1; o next = x + 1); list(o value, o next))
40 repeat(inLoop(list(1, 2, 3)))
inLoop(list(1, 2, Odd)) println
Spy := Object clone do(+ := method(n, call sender o value = 50; call sender k = 9; 0))
spied := method(x, k := 1; o := Node clone; o value = 2; x + 1; o value + k)
40 repeat(spied(1))
spied(Spy) println
kept := method(n, all := list; for(i, 1, n, o := Node clone; o value = list(i); if(i % 10 == 0, Collector collect); all append(o)); all map(value first) sum)
3 repeat(kept(20) println)
