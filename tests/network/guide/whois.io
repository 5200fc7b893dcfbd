whois := method(host,
    socket := Socket clone \
        setHostName("localhost") setPort(System args at(1) asNumber)
    socket connect streamWrite(host, "\n")
    while(socket streamReadNextChunk, nil)
    return socket readBuffer
)

whois("example.test") print
