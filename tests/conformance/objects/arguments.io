// Missing arguments are nil; surplus arguments are never evaluated.
f := method(a, b, list(a, b) map(asString) join(","))
writeln(f(1, 2))
writeln(f(1))
writeln(f)
writeln(f(1, 2, "surplus" println))
trace := method(v, write("<", v, ">"); v)
writeln(f(trace(1), trace(2)))
v := 3
writeln(v("ignored" println))
twice := method(a, a, a)
writeln(twice(1, 2))
a := "outer"
writeln(f("inner", a))
count := method(a, call argCount)
writeln(count(1, 2, 3))
withDefault := method(n, n ifNil(n = 10); n)
writeln(withDefault, " ", withDefault(1))
