// A List with methods of its own, saved to a file and read back.
Matrix := List clone do(
  dim := method(x, y, y repeat(append(List clone setSize(x))); self)
  set := method(x, y, value, at(y) atPut(x, value); self)
  transposed := method(
    result := Matrix clone dim(size, first size)
    self foreach(y, row, row foreach(x, value, result set(y, x, value)))
    result
  )
)
matrix := Matrix clone dim(3, 2) set(0, 0, 1) set(2, 1, "x")
writeln(matrix type, " ", matrix transposed)
File with("matrix.txt") open write(matrix serialized) close
(doFile("matrix.txt") == matrix) println

Number divide := Number getSlot("/")
Number / = method(divisor, if(divisor == 0, 0, self divide(divisor)))
list(4 / 0, 4 / 2) println
