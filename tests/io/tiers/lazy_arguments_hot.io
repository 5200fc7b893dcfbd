// User-defined control structures, inlined, with stops and assignments passing through them.
unless := method(if(call evalArgAt(0), nil, call evalArgAt(1)))
relayed := method(call relayStopStatus(call evalArgAt(0)))
times := method(n, for(i, 1, n, call sender setSlot(call argAt(1) name, i); call evalArgAt(2)))
handOn := method(call delegateToMethod(self, "unless"))
f := method(n,
  sum := 0
  for(i, 1, 6,
    unless(i < n, sum = sum + 100; continue)
    relayed(if(i == n + 2, break))
    times(2, k, sum = sum + k * i)
    handOn(i != n, fresh := 5; sum = sum + fresh)
    relayed(if(n == 3 and i == 4, return -sum))
  )
  list(sum, getSlot("k"), getSlot("fresh"))
)
30 repeat(f(9))
list(9, 5, 3, 1, 0) foreach(n, f(n) println)
Base := Object clone do(g := method(x, x + 1); forward := method(call message name .. call evalArgAt(0)))
Derived := Base clone do(g := method(x, x = x * 2; resend + super(g(x))))
h := method(o, n := 0; list(o g(n = n + 1), o missing(n), n))
30 repeat(h(Derived))
h(Derived) println
Base g := method(x, x + 1000)
Base missing := "found"
h(Derived) println
