listener := Socket clone setPort(0) serverOpen
// Sets `near` and `far` to the two ends of a new connection.
connect := method(
  Lobby near := Socket clone setHost("localhost") setPort(listener port) connect
  Lobby far := listener serverWaitForConnection
)

connect
list(near host, far host, near isOpen, near isStream, near descriptorId > 2) println
near streamWrite("one ", "two\r\n", "π and more")
far readUntilSeq("\r\n") println
far readBytes(2) println
far readBuffer println
far readBuffer empty

"-- a wait pauses only its coroutine" println
coroDo(far streamRead(4); writeln("got ", far readBuffer); far readBuffer empty)
"main goes on" println
near write("ab")
wait(0.01)
near write("cd")
Scheduler waitForCorosToComplete

"-- a mark that arrives in two parts" println
coroDoLater(near write("x<"); wait(0.01); near write(">y"))
far readUntilSeq("<>") println
far readBytes(1) println

"-- messages" println
near writeMessage("hello") writeMessage("") writeListMessage(list(1, "a", nil))
list(far readMessage, far readMessage, far readListMessage) println
near writeMessage("abc")
far readBytes(7) asHex println

"-- buffers and callbacks" println
counts := list()
near setBytesPerWrite(4) streamWrite("0123456789", block(n, counts append(n)))
near appendToWriteBuffer("ab") appendToWriteBuffer("c") writeFromBuffer
list(counts, near writeBuffer size, far readBytes(13)) println
near write("12345")
far setBytesPerRead(2) read readBuffer println
far readBuffer appendSeq("π")
far readBytes(7) println

"-- the end of the stream" println
near write("last") close
far readUntilSeq("\n") size println
list(far readBuffer, far isOpen, far read, far descriptorId) println
list(far readBytes(5) message, far write("x") message, far readBytes(4)) println

"-- an end that was reported before the last bytes were read" println
connect
coroDo(list(far setReadTimeout(1000) streamReadWhileOpen readBuffer, far isOpen) println)
near write("bytes") close
Scheduler waitForCorosToComplete

"-- large writes from two coroutines do not mix" println
connect
near setSocketWriteBufferSize(65536)
big := 3000000
coroDo(near write("a" repeated(big)))
coroDo(near write("b" repeated(big)); near close)
(far streamReadWhileOpen readBuffer == ("a" repeated(big) .. "b" repeated(big))) println

"-- events arrive while other coroutines are busy" println
connect
done := false
coroDo(far read; done = true)
coroDo(while(done not, yield))
near write("x")
while(done not, yield)
done println

"-- without waiting" println
connect
buffer := Sequence clone
list(far asyncStreamRead(buffer, 10), listener asyncAccept) println
data := "abcdef" asMutable
near asyncStreamWrite(data, 0, 4)
while(far asyncStreamRead(buffer, 10) isNil, yield)
list(buffer, data) println
other := Socket clone
while(other asyncConnect(listener address) isNil, yield)
peer := IPAddress clone
while(listener asyncAccept(peer) isNil, yield)
list(peer ip, peer port > 0) println

"-- options, duplicates and synchronous waits" println
far setSocketReadLowWaterMark(2) setNoDelay(true) getSocketReadLowWaterMark println
Socket clone fromFd(near descriptorId) write("dup") close
far setIsSynchronous(true) readBytes(3) println
coroDoLater("others run afterwards" println)
far setReadTimeout(0.01) read message println
yield
