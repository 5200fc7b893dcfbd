// Serves the files below one folder, with a coroutine for each client.
// Usage: io web_server.io ROOT [PORT]

Visit := Object clone do(
    root ::= nil
    client ::= nil
    longestHeader := 16384
    types := Map with(
        "html", "text/html; charset=utf-8", "txt", "text/plain; charset=utf-8", "css", "text/css",
        "js", "text/javascript", "json", "application/json", "png", "image/png",
        "jpg", "image/jpeg", "svg", "image/svg+xml"
    )

    // The words of the request's first line, or nil if no complete header arrives.
    readRequest := method(
        buffer := client readBuffer
        while(buffer containsSeq("\r\n\r\n") not,
            if(buffer size > longestHeader or client read != client, return nil)
        )
        buffer beforeSeq("\r\n") split(" ")
    )

    // Walks down one name at a time. Without "..", hidden names and links, no step leaves the root.
    fileAt := method(target,
        path := root
        names := target beforeSeq("?") percentDecoded split("/") select(size > 0)
        loop(
            name := names removeFirst ifNilEval("index.html")
            if(name beginsWithSeq(".") or name contains(0), return nil)
            file := File with(path = path .. "/" .. name)
            if(file exists not or file isLink, return nil)
            if(file isDirectory not, return if(names isEmpty and file isRegularFile, file, nil))
        )
    )

    writeHeader := method(status, type, size,
        client write("HTTP/1.1 #{status}\r\nContent-Type: #{type}\r\n" interpolate,
                     "Content-Length: #{size}\r\nConnection: close\r\n\r\n" interpolate)
    )
    refuse := method(status,
        writeHeader(status, "text/plain", status size + 1)
        client write(status, "\n")
    )

    respond := method(
        words := readRequest
        if(words isNil or words size != 3, return refuse("400 Bad Request"))
        if(list("GET", "HEAD") contains(words first) not, return refuse("501 Not Implemented"))
        file := fileAt(words second)
        if(file isNil or try(file openForReading), return refuse("404 Not Found"))
        writeHeader("200 OK", types at(file name pathExtension, "application/octet-stream"), file size)
        while(words first == "GET" and (chunk := file readBufferOfLength(65536)),
            if(client write(chunk) isError, break)
        )
        file close
    )

    serve := method(
        try(respond) ?showStack
        client close
    )
)

root := System args at(1)
if(root isNil or Directory with(root) exists not,
    File standardError write("usage: io web_server.io ROOT [PORT]\n")
    System exit(2)
)

server := Server clone setPort(System args at(2) ifNilEval("8000") asNumber)
server socket setReadTimeout(10)
server handleSocket := method(client, Visit clone setRoot(root) setClient(client) @@serve)

// This runs once the server waits for its first client.
coroDoLater(writeln("Serving ", root, " at http://", server socket address, "/"))
server start ifError(error,
    File standardError write("cannot listen: ", error message, "\n")
    System exit(1)
)
