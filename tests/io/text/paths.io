# The parts of a path: folder, last name, name without extension, extension.
list("", "/", "a", "/a", "/a/b/", "x/a.tar.gz", "a.d/file", ".rc", "π/é.io") foreach(path,
    list(path pathComponent, path lastPathComponent, path fileName, path pathExtension) println
)
list("" cloneAppendPath("a"), "" cloneAppendPath("/a"), "/" cloneAppendPath("a"),
    "a//" cloneAppendPath("//b"), "a" cloneAppendPath("")) println
Core tildeExpandsTo := "/home/me"
"~/notes" stringByExpandingTilde println
