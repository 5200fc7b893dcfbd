// Code that has only seen small whole numbers, then given the numbers at which integers and doubles part.
edges := list(0, -0, -1, 1, -7, 31, 32, 53, 63, 64, 65, -64, 0.5, 2 ** 31, -(2 ** 31), 2 ** 32, 2 ** 53 - 1, 2 ** 53, -(2 ** 53), 2 ** 63, 1 / 0, 0 / 0)
show := method(x, if(x == 0, (1 / x) asString, x asString(0, 1)))
list("a * b % 5", "(a + b) & 255", "(a - b) % 3", "a % b", "a << b", "a >> b", "a | b", "a ^ b", "(a * b) | 0", "a min(b) % 9", "a max(b) * 0 % 4",
  "a abs % 7", "a squared % 11", "if(a isEven, 1, 2) + if(b isOdd, 4, 8)", "(a & 7) * (b | 0)", "((a & 3) - 2) * (b & 1)", "(a | 0) + (b | 0) + 1", "(a & 1023) << (b & 63)", "(a | 0) >> (b & 127)", "(a | 0) abs") foreach(source,
  sum := 0
  list(list(3, 2), list(-3, -2), list(2 ** 40, 3)) foreach(warm,
    f := doString("block(a, b, " .. source .. ")")
    for(i, 1, 12, f call(warm first + i, warm last))
    edges foreach(a, edges foreach(b, show(f call(a, b)) foreach(c, sum = (sum * 31 + c) % 1000003)))
  )
  writeln(source, " ", sum)
)
