// The first extreme, or the first NaN, wherever it lies in a long Vector.
list("float32", "float64", "int16") foreach(kind,
  list(0, 1023, 1024, 2047, 2048, 4096, 8999) select(index,
    v := list asVector(kind) setSize(10000) setItemsToDouble(5)
    v atPut(index, 9) atPut(9500, 9) atPut(index + 1, 1) atPut(9999, 1)
    v indexOfMax == index and v indexOfMin == index + 1 and (kind == "int16" or(
      v atPut(9001, 0 / 0) atPut(9900, 0 / 0) indexOfMax == 9001 and v indexOfMin == 9001))
  ) println
)
