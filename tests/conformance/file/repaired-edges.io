# Text is written as UTF-8, sizes are fresh and a copy replaces its target (model-written output)
f := File with("u") setContents("héπ")
f size println
f contents println
f appendToContents("12") size println
File with("short") setContents("xy") copyToPath("u")
File with("u") contents println
System system("ln -s u link")
File with("link") isLink println
File with("README") baseName println
"a.d/file" pathExtension size println
(try(File with("w") open write(1)) != nil) println
