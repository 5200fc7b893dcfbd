listener := Socket clone setPort(0) serverOpen
connect := method(
  Lobby near := Socket clone setPort(listener port) connect
  Lobby far := listener serverWaitForConnection
)
raised := method(try(call evalArgAt(0)) error println)

"-- timeouts leave the socket usable" println
listener setAcceptTimeout(0.01) serverWaitForConnection message println
listener setAcceptTimeout(30)
connect
near write(Sequence clone append(5))
list(far setReadTimeout(0.01) readMessage message, far errorDescription, far isOpen) println
near write(Sequence clone setSize(3), "whole")
far setReadTimeout(30) readMessage println

"-- a peer that never reads" println
connect
near setWriteTimeout(0.05) appendToWriteBuffer("x" repeated(32000000))
list(near writeFromBuffer message, near writeBuffer size between(1, 31999999)) println

"-- a peer that resets" println
far close
list(near read message, near errorNumber, near isOpen, near read) println

"-- closing ends a wait" println
connect
coroDo(writeln("read: ", far read))
far close
Scheduler waitForCorosToComplete

"-- resuming a waiter early does not end its wait" println
connect
waiter := coroDo(far readBytes(2) println)
waiter resumeLater
yield
near write("ok")
Scheduler waitForCorosToComplete

"-- an exception in a callback does not keep others from writing" println
raised(near write("a", block(Exception raise("from the callback"))))
coroDo(near setWriteTimeout(1) write("b"))
far readBytes(2) println

"-- ports" println
silent := Socket clone setPort(0) asyncBind
refused := Socket clone setPort(silent port)
list(refused connect message, refused isOpen) println
Socket clone setPort(listener port) serverOpen message println
Server clone setPort(listener port) start message println

"-- forgotten sockets give their descriptors back" println
highest := 0
5000 repeat(highest = highest max(Socket clone streamOpen descriptorId))
(highest < 2000) println

"-- bad arguments" println
raised(Socket clone setPort(65536))
raised(Socket clone setPort(0 / 0))
raised(near write(1))
raised(near write)
raised(near readBytes(-1))
raised(near setReadBuffer("symbol"))
raised(near setReadTimeout("soon") read)
Socket clone setHost("") message println
Socket clone setPath("x" repeated(200)) message println
Socket clone fromFd(-1) message println
Socket clone serverWaitForConnection message println
