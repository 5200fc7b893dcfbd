url := URL with(System args at(1))
data := url fetch
url streamTo(File with("out.txt"))

list(data, File with("out.txt") contents) println
