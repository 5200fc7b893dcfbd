# Bad patterns, bad arguments and runaway matches raise.
refuse := method(try(call evalArgAt(0)) error println)

refuse("é(b" asRegex)
refuse("a" findRegex("*"))
refuse("\\C" asRegex)
refuse("a" findRegex(1))
refuse("a" findRegex("a") at(list()))
refuse("a" findRegex("a") expandTo("$1"))
refuse("a" matchesOfRegex("a") replaceAllWith("${name}"))
refuse("a" findRegex("a") expandTo("$99999999999999999999999"))
refuse("a" matchesOfRegex("a") foreach)
refuse("a" matchesOfRegex("a") replace(m, oops))
refuse(Object clone appendProto(Regex) pattern)
refuse(("a" repeated(60) .. "!") matchesRegex("(a+)+\\b\\d"))
refuse(("a" repeated(60) .. "!b") hasMatchOfRegex("(*NO_JIT)(*LIMIT_MATCH=100000)^(a|aa)+b"))

"-- a long match is no runaway" println
"ab" repeated(500000) matchesRegex("(a|b)*") println

"-- the protos are empty examples" println
list(Regex pattern, RegexMatch string, RegexMatch clone size, RegexMatches clone count) println
