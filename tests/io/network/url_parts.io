// Nothing here makes a request.
show := method(u, list(u protocol, u host, u port, u path, u query, u request, u domain) println)
show(URL clone)
show(URL with("http://www.example.test:8080/a/b.html?x=1&y=2#top"))
show("https://example.test" asURL)
show(URL with("localhost:81/a b"))
show(URL with("http://[::1]:82/"))
show(URL with("mailto:someone@example.test"))
show(URL with("http://"))

base := URL with("http://example.test/a/b.html?q")
list("c.html", "../d", "/e?f", "?g", "#h", "", "//other.test/i", "https://other.test/", "mailto:x") \
  foreach(link, base childUrl(link) url println)
URL with("c", "http://example.test/a/") url println
base clone setPort(81) setPath("/z") setQuery(nil) unparse url println

u := URL with("http://me:p%40ss@example.test/")
list(u username, u password, u setURL("http://other.test/") username) println

form := Map with("b", "x y&z", "a", 1)
list(form asQueryString, form asFormEncodedBody) println
list(URL escapeString("a b/é"), URL unescapeString("a%20b")) println
URL clone requestHeaders atPut("A", "b")
URL clone requestHeaders size println
URL with("/relative") fetch message println
