mark := method(i, callcc(block(k, i)))
f := method(n, s := 0; for(i, 1, n, s = s + mark(i)); s)
3000 repeat(f(100))
