// The sign of zero reads back, though it does not print.
zero := 0 * -1
list(zero, zero serialized, 1 / doString(zero serialized), 0 serialized) println
