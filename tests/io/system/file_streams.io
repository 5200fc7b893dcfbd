// Modes, clones, streams without a path, and files that nobody closes.
f := File with("a") openForUpdating write("one\ntwo\n")
list(f size, f clone isOpen, f clone path) println
f openForReading readLine println
f openForAppending write("three\n") close readLines size println
f close openForUpdating readLine
f write("TWO") close contents print

t := File temporaryFile write("scratch")
list(t contents, t size, t position, t setContents("new") appendToContents("er") contents) println

File with("floats") setContents(vector(1, 2.5)) size println
v := Vector clone
File with("floats") openForReading readToBufferLength(v, 100) println
v println

write("in ")
File standardOutput write("order") close
writeln(" and still open")

killed := File clone popen("kill -9 $$") close
list(killed exitStatus, killed termSignal) println
File with("echo piped") popen contents print

for(i, 1, 100000, File with("a") openForReading)
"opened 100000" println
kept := list()
600 repeat(kept append(File with("a") openForReading))
kept map(readLine) unique println
