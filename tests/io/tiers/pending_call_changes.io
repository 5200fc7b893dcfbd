// An argument changes the world between a message's lookup and its call.
A := Object clone do(f := method(x, "A" .. x); v := 1)
B := Object clone do(f := method(x, "B" .. x); v := 2)
trial := method(source, change,
  f := doString("block(o, now, change, " .. source .. ")")
  40 repeat(f call(A clone, false, change))
  try(f call(A clone, true, change) println) catch("raised" println)
)
list(block(o, o setProto(B)), block(o, o f := method(x, "own"); o v := 8), block(o, o become(B clone)), block(o, o a := 1; o b := 2; o c := 3; o d := 4; o e := 5), block(o, o v := method(77))) foreach(change,
  trial("o f(if(now, change call(o)); 1) .. o f(2)", change)
  trial("o v = (if(now, change call(o)); 5); list(o v, o slotNames sort, A v, B v)", change)
  trial("o w := (if(now, change call(o)); 5); list(o w, o v, o slotNames sort)", change)
  trial("o v + (if(now, change call(o)); o v)", change)
)
reassigned := method(x, x + (x = x * 10; x) + x)
40 repeat(reassigned(1))
reassigned(2) println
removed := method(now, x := 1; x = (if(now, removeSlot("x")); 2); x)
x := 100
40 repeat(removed(false))
try(list(removed(true), x) println) catch("raised" println)
