# Older names still work, and print no warning (model-written output)
Directory with("a/b") createIfAbsent
a := Directory with("a")
a folders map(name) join println
a folderNamed("b") exists println
a folderNamedCreateIfAbsent("c") exists println
a createFileNamed("f") exists println
a folderNamed("b") parents map(path) join(" ") println
a folderNamed("b") accessibleParents size println
a fileNamed("f") containingDirectory path println
