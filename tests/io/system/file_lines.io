// Lines read the same however the file was saved, while contents stays byte-exact.
bytes := method(codes, s := Sequence clone; codes foreach(code, s append(code)); s)
show := method(data,
  f := File with("lines") setContents(data)
  writeln(f readLines join("|"), " from ", f contents size, " bytes")
  f close
)
show("a\nb")
show("a\r\nb\r\n")
show(bytes(list(0xEF, 0xBB, 0xBF)) appendSeq("a\r\nb\r\n"))
show(bytes(list(0xFF, 0xFE, 97, 0, 13, 0, 10, 0, 98, 0)))
show(bytes(list(0xFE, 0xFF, 0, 97, 0, 10, 0, 98, 0, 10)))
show(bytes(list(0xEF, 0xBB, 0xBF)))

// In UTF-16 a newline byte can be half of another character: U+010A, U+0A05, then U+1F600.
f := File with("wide") setContents(bytes(list(0xFF, 0xFE, 10, 1, 5, 10, 0x3D, 0xD8, 0, 0xDE, 10, 0)))
f readLines map(size) println
f rewind readLine println
try(File with("odd") setContents(bytes(list(0xFF, 0xFE, 97))) readLines) error println

// A lone carriage return and a zero byte are data, and so is a mark after the start.
File with("data") setContents("a\rb\0c\nd\r") readLines map(size) println
File with("late") setContents(bytes(list(10, 0xEF, 0xBB, 0xBF))) readLines map(size) println
File with("long") setContents("x" repeated(100000) .. "\ny") readLines map(size) println

f := File with("loop") setContents("1\n2\n3\n") openForReading
firstOver := method(limit, f rewind foreachLine(line, if(line asNumber > limit, return line)); nil)
firstOver(1) println
try(f rewind foreachLine(line, f close)) error println
