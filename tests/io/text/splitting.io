# Splitting beyond the common cases.
numbers := List clone
100 repeat(i, numbers append(i))
list(23, 24, 25, 100) map(n, numbers slice(0, n) join(" ") split map(asNumber) == numbers slice(0, n)) println
"a--b-c" split("-", "--") println
"a--b-c" split("--", "-") println
"aaa" split("aa") println
"a:b" orderedSplit("/", ":", "?") println
"abc" orderedSplit println
hit := "xabcab" findSeqs(list("bc", "abc", "ab"), 1)
list(hit index, hit match) println
"abab" findSeqs(list("ab"), 1) index println
list("abcabc" reverseFindSeq("abc", 5), "abc" reverseFindSeq("abcd"), "abc" reverseFindSeq("a", -1)) println
