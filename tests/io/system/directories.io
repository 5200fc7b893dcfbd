// Symbolic links, odd names and refusals.
Directory with("tree/déjà vu/$(touch x)") createIfAbsent fileNamed("π; y.txt") setContents("z")
Directory with("outside") create fileNamed("safe.txt") create
System system("ln -s ../outside tree/link; ln -s . tree/self; ln -s nowhere tree/broken")
tree := Directory with("tree")
tree directories map(name) sort println
tree fileNames println
tree recursiveFilesOfTypes(list(".txt", ".io")) map(path) sort foreach(println)
find := method(wanted, tree walk(item, if(item name == wanted, return item path)); nil)
find("safe.txt") println

Directory with("tree/link/") remove
list(File exists("tree/link"), File exists("outside/safe.txt")) println
System system("ln -s ../outside tree/link")
tree remove
Directory localItems map(name) println
File exists("outside/safe.txt") println
tree remove path println

report := method(try(call evalArgAt(0)) error println)
report(Directory with("outside/.") remove)
report(Directory with("outside/safe.txt") remove)
report(Directory with("outside/safe.txt/below") createIfAbsent)
report(tree moveTo("other"))
report(tree walk(name))
report(File with("outside") remove)

Directory with("/usr/lib/") ancestorDirectories map(path) println
list("a", "/a", "a/b") map(asFile parentDirectory path) println
list(Path with(), Path with("a", ""), Path with("", "/a"), Path with("a/", "/", "..")) println
list(nil, "", 3) map(p, Path isPathAbsolute(p)) println
System setEnvironmentVariable("HOME", "/home/me")
Path absolute("~/x") println
