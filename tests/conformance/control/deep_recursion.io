// Recursion depth is limited by memory, not by a small fixed stack.
depth := method(n, if(n == 0, 0, 1 + depth(n - 1)))
writeln(depth(10))
writeln(depth(10000))
boom := method(n, if(n == 0, Exception raise("bottom"), boom(n - 1)))
writeln(try(boom(50)) error)
writeln(depth(5000))
