# Long symbols made by `..` share storage, which must never show.
base := "" .. "x" repeated(100) .. "-"
left := base .. "left"
right := base .. "right"
longer := left .. "most"
other := left .. "over"
list(base, left, right, longer, other) map(exSlice(100)) println
(longer .. longer) occurrencesOfSeq("-leftmost") println
(longer .. "π") exSlice(-3) println
longer asMutable appendSeq("!") exSlice(-3) println
(longer .. "?") exSlice(-3) println

text := ""
kept := List clone
for(i, 1, 3000, text = text .. i .. ","; if(i % 1000 == 0, kept append(text)))
kept map(split(",") last) println

buffer := "y" repeated(100) preallocateToSize(500)
joined := buffer .. "1"
buffer appendSeq("2")
joined exSlice(-2) println
