// Echoes what each client sends. Prints its port.
echo := method(client,
    buffer := client readBuffer
    while(client read, client write(buffer); buffer empty)
)

server := Server clone setPort(0)
server handleSocket := method(client, Object clone @@echo(client))
coroDoLater(server port println)
server start raiseIfError
