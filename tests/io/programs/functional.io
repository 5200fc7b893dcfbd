// Closures as a library of functional programming uses them.
Block curry := method(f := self; first := call evalArgs
  block(f callWithArgList(first clone appendSeq(call evalArgs)))
)
Block * := method(g, f := self; block(x, f call(g call(x))))
add := block(a, b, a + b)
(add curry(1) * block(x, x * 2)) call(5) println

fix := block(f, block(x, x call(x)) call(block(y, f call(block(n, y call(y) call(n))))))
fix call(block(again, block(n, if(n < 2, 1, n * again call(n - 1))))) call(6) println

manOrBoy := method(k, x1, x2, x3, x4, x5,
  b := block(k = k - 1; manOrBoy(k, b, x1, x2, x3, x4))
  if(k <= 0, x4 call + x5 call, b call)
)
manOrBoy(10, block(1), block(-1), block(-1), block(1), block(0)) println

def := method(
  signature := call argAt(0)
  code := method() clone setArgumentNames(signature arguments map(name)) setMessage(call argAt(1))
  call target setSlot(signature name, getSlot("code"))
)
def(difference(a, b), a - b)
difference(5, 3) println

memo := Map clone
fib := method(n, memo atIfAbsentPut(n asString, if(n < 2, n, fib(n - 1) + fib(n - 2))))
fib(70) println
