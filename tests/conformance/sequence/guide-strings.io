# The string examples of the guide
"abc" size println
"apples" containsSeq("ppl") println
"Kavi" at(1) println
"Kirikuro" exSlice(0, 2) println
"Kirikuro" exSlice(-2) println
"Kirikuro" exSlice(0, -2) println
("[" .. "  abc  " asMutable strip .. "]") println
("[" .. "  abc  " asMutable lstrip .. "]") println
("[" .. "  abc  " asMutable rstrip .. "]") println
"Kavi" asUppercase println
"Kavi" asLowercase println
"the quick brown fox" split println
"a few good men" split("e") println
"13" asNumber println
name := "Fred"
"My name is #{name}" interpolate println
