address := IPAddress clone
address println
address setPort(81) setIp("127.0.0.1") println
list(address clone setIp("::1") asString, address ip, address port, address path) println
address setIp("1.2.3") message println
DNSResolver ipForHostName("localhost") println
DNSResolver ipForHostName("[::1]") println
Host clone setName("localhost") address println

"-- datagrams" println
receiver := Socket clone setPort(0) udpOpen serverOpen
sender := Socket clone udpOpen
from := IPAddress clone
list(receiver isStream, receiver asyncUdpRead(from, Sequence clone, 10)) println
coroDoLater(sender udpWrite(receiver address, "..ping..", 2, 4))
receiver udpReadNextChunk(from) readBuffer println
receiver udpWrite(from, "") udpWrite(from, "pong and more")
sender udpRead(from, 4) udpRead(from, 4) readBuffer println
(from port == receiver port) println
receiver setReadTimeout(0.01) udpReadNextChunk(from) message println

"-- a DNS server of our own, which has another address for localhost" println
bytes := method(numbers, result := Sequence clone; numbers foreach(n, result append(n)); result)
receiver readBuffer empty
coroDo(
  reply := receiver setReadTimeout(30) udpReadNextChunk(from) readBuffer
  // The header and the question, marked as a response with one answer and nothing else.
  reply setSize(27) atPut(2, 129) atPut(3, 128) atPut(7, 1) atPut(11, 0)
  reply appendSeq(bytes(list(192, 12, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, 127, 0, 0, 2)))
  receiver udpWrite(from, reply) close
)
DNSResolver addDNSServerIp("127.0.0.1", receiver port)
DNSResolver ipForHostName("localhost") println
DNSResolver emptyCache ipForHostName("localhost") println
DNSResolver addDNSServerIp("::1") message println

"-- Unix sockets and Server" println
Shouter := Server clone setPath("shout.socket") do(
  handleSocket := method(client, client write(client readUntilSeq("\n") asUppercase) close)
)
2 repeat(
  server := Shouter clone
  coroDo(if(server start == server, "stopped" println))
  Shouter clone start message println
  client := Socket clone setPath("shout.socket") connect write("quiet\n")
  list(client streamReadWhileOpen readBuffer, server isRunning, server stop isRunning) println
  yield
)
File with("data") setContents("kept")
list(Socket clone setPath("data") serverOpen isError, File with("data") contents) println

list(Server host, Server port) println
plain := Server clone setPort(0)
coroDoLater(Socket clone setPort(plain port) connect)
list(try(plain start) error, plain isRunning) println
