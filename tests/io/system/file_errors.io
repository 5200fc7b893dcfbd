// Bad input raises and loses nothing, and a failed write is reported.
report := method(try(call evalArgAt(0)) error println)
f := File with("kept") setContents("precious")
report(f setContents(3))
report(f appendToContents("more", nil))
f copyToPath("./kept") contents println
report(File with("absent") copyToPath("kept"))
report(File with(".") copyToPath("kept"))
report(File with("no/where") reopen(File standardOutput))
report(File with("kept") reopen(File standardOutput, "z"))
report(File with("kept\0x") remove)
File with("kept\0x") exists println
f contents println

report(File with(".") contents)
report(File with(".") readLines)
System errorNumber println
f openForReading
report(f readBufferOfLength(-1))
report(f setPosition(-1))
report(f readToBufferLength("symbol", 1))
report(f atPut(0, 1))
report(f truncateToSize(-1))
f rewind readBufferOfLength(1e18) println
report(File standardInput write("x"))

report(File with("/dev/full") setContents("x"))
report(File with("/dev/full") open write("x") flush)
report(File with("/dev/full") open write("x") close)
report(f copyToPath("/dev/full"))
