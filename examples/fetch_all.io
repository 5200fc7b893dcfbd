// Fetches many URLs at once, and reports on them in the order given.
// Usage: io fetch_all.io URL...

addresses := System args rest
if(addresses isEmpty,
    File standardError write("usage: io fetch_all.io URL...\n")
    System exit(2)
)

failures := 0

// An actor handles one message at a time, so the number of Fetchers bounds the connections.
Fetcher := Object clone do(
    describe := method(address,
        url := URL with(address) setMaxRedirects(10) setTimeout(20)
        body := url fetch
        if(body isError or url statusCode >= 400, Lobby failures = failures + 1)
        if(body isError, body message, "#{url statusCode}, #{body size} bytes" interpolate)
    )
)
fetchers := 1 to(16) map(n, Fetcher clone)

futures := addresses map(i, address, fetchers at(i % fetchers size) @describe(address))
addresses foreach(i, address, writeln(address, ": ", futures at(i)))
System exit(failures min(1))
