// Arithmetic answers a plain Sequence; a clone is still a Vector.
v := vector(1, 2)
list(v type, v clone type, (v + 1) type, (v * v) type, (v ** 2) itemType, (v - v) encoding) println
