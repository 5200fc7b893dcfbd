// One hot send sees receivers whose protos hold different values.
A := Object clone do(v := 1)
B := A clone do(v := method(10))
C := B clone do(v := 100)
objects := list(A clone, A clone)
run := method(t := 0; 1000 repeat(objects foreach(o, t = t + o v)); writeln(t))
run; run
objects append(B clone); run
objects append(C clone); run
objects first v := 1000; run
B removeSlot("v"); run
objects append(7); Number v := method(self); run
A v = 0; run
