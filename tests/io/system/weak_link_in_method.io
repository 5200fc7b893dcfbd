// What a running method has dropped is collected, although its temporaries once held it.
check := method(
    link := WeakLink clone
    target := Object clone
    link setLink(target)
    list(target, target size := 1, target) size
    Collector collect
    (link link == target) println
    target = nil
    Collector collect
    link link println
)
check
