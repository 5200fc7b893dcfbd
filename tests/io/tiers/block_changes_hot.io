// A block that hot code calls is changed in place.
Scope := Object clone do(k := 1000)
list(block(b, b setScope(Scope)), block(b, b setScope(nil)), block(b, b setArgumentNames(list("k"))), block(b, b setMessage(message(5))), block(b, b setPassStops(true))) foreach(change,
  f := doString("method(now, change, k := 1; x := 2; b := block(x, if(x > 5, return x); x + k); r := b call(if(now, change call(b)); 3); list(r, b call(9)))")
  40 repeat(f(false, change))
  try(f(true, change) println) catch("raised" println)
)
g := method(o, sum := 0; for(i, 1, 5, sum = sum + o call(i)); sum)
b := block(x, if(x == 3, break(0)); x)
40 repeat(g(block(x, x)); g(b))
b setPassStops(true)
g(b) println
escaped := method(n, k := n; b := block(k = k + 1); if(n > 50, Lobby saved := b); b call; k)
for(i, 1, 51, escaped(i))
list(saved call, saved call) println
shadow := method(o, now, if(now, o x := 2); o x)
P := Object clone do(x := 1)
40 repeat(shadow(P clone, false))
list(shadow(P clone, true), P x) println
asProto := method(now, p := Object clone; p x := 1; c := p clone; p x = 2; if(now, p y := 3); list(c x, c ?y))
40 repeat(asProto(false); asProto(true))
list(asProto(false), asProto(true)) println
