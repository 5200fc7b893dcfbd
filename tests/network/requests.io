// Usage: io requests.io HTTP_PORT HTTPS_PORT, with peers.py serving there and its peer.pem at hand.
origin := "http://127.0.0.1:" .. System args at(1)
at := method(path, URL with(origin .. path))

url := at("/hello")
list(url fetch, url statusCode, url responseHeaders at("Content-Length"), url responseCookie) println
raw := url fetchRaw
list(raw beforeSeq("\r\n"), raw afterSeq("\r\n\r\n")) println
list(url fetch(origin .. "/missing"), url statusCode) println
at("/path/a b/é?x=%41#fragment") fetch println
list(at("/gzip") fetch == "z" repeated(3000000), at("/chunks?3") fetch size) println
Object clone do(doURL(origin .. "/code")) answer println
try(doURL(origin .. "/missing")) error println

"-- methods and headers" println
at("/echo?Content-Type") post(Map with("k", "a b")) println
at("/echo?Content-Type") put("{}", Map with("content-type", "application/json")) println
list(at("/echo") delete, at("/echo") post, at("/echo") post("p" repeated(2000000)) size) println
url := at("/echo?User-Agent,Referer,Cookie,Authorization,X-Count,X-Empty")
url setUserAgent("agent") setReferer("here") setCookie("c=3") useBasicAuthentication("me", "secret")
url requestHeaders atPut("X-Count", 1) atPut("X-Empty", "")
url fetch println
at("/echo") setCookie("a\r\nX-Smuggled: 1") fetch message println
at("/echo") post("", Map with("a b", "c")) message println

"-- redirects" println
url := at("/redirect?/hello")
list(url fetch, url lastRedirectUrl == (origin .. "/hello")) println
list(url setFollowRedirects(false) fetch, url statusCode, url lastRedirectUrl) println
url := at("/redirect?/redirect?/hello")
list(url fetch message, url setMaxRedirects(2) fetch) println
at("/redirect?/echo") put("kept") println
url := at("/other")
list(url post("x"), url put("x"), url statusCode, url delete, url responseHeaders at("Location")) println
at("/redirect?file://" .. Path absolute("peer.pem")) fetch isError println
at("/hello") setProtocol("ftp") fetch message println
elsewhere := "http://localhost:" .. System args at(1) .. "/echo?Cookie,Authorization"
at("/redirect?" .. elsewhere) setCookie("c=3") useBasicAuthentication("me", "secret") fetch println

"-- certificates" println
secure := URL with("https://localhost:" .. System args at(2) .. "/hello")
secure fetch message containsSeq("certificate") println
secure setCertificateFile("peer.pem") fetch println
secure setHost("127.0.0.1") fetch message containsSeq("certificate") println

try(secure setCertificateFile("x" repeated(9000000)) fetch) error beforeSeq(":") println

"-- failures" println
at("/cut") fetch isError println
at("/silent") setTimeout(0.05) fetch message println
url := at("/silent")
coroDoLater(wait(0.01); url stopFetch)
url fetch message println
try(at("/hello") fetchWithProgress(block(Exception raise("from the block")))) error println
unlistening := Socket clone setPort(0) asyncBind
refused := at("/") setPort(unlistening port)
list(refused fetch isError, refused statusCode) println

"-- files" println
file := File with("saved") setContents("what was there before")
list(refused streamTo(file) isError, at("/cut") fetchOrFailToFilePath("saved") isError) println
list(at("/missing") fetchOrFailToFilePath("saved") message, file contents) println
at("/hello") fetchToFile(file)
list(file contents, file isOpen) println
at("/code") fetchOrFailToFilePath("saved")
list(file contents, Directory fileNames select(endsWithSeq(".part"))) println

"-- a slow destination gets bounded pieces" println
sink := Object clone do(
  total := 0
  largest := 0
  write := method(piece,
    total = total + piece size
    largest = largest max(piece size)
    // Waiting for an event keeps the loop running.
    if(total < 2000000, System system("sleep 0.01"))
  )
)
at("/chunks?400") setStreamDestination(sink) startStreaming
list(sink total, sink largest < 400000) println
sink total = 0
at("/gzip") streamTo(sink) raiseIfError
sink total println

"-- progress and the cache" println
at("/hello") fetchWithProgress(block(body, size, list(body, size) println))
at("/hello") fetchWithDelegate(Object clone do(didFetch := method(url, body, body println)))
list(true, true, false) map(isOn, at("/count") setCacheOn(isOn) fetch) println

"-- the server answers none of these until it has all eight" println
1 to(8) map(n, at("/meet") @fetch) map(asString) join(" ") println
