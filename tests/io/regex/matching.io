# Sequence's slots, Regex and RegexMatch.
show := method(call evalArgs map(asString) join(" | ") println)

show("abc" matchesRegex("a|abc"), "abc\n" matchesRegex("abc"), "abc" hasMatchOfRegex("b"), "" matchesRegex(""))
show("a1b22" findRegex("\\d+") string, "a1b22" findRegex("\\d+", 2) string, "a1" findRegex("\\d", 99), "a1" findRegex("a", -5) start)
show("a1b22" allMatchesOfRegex("\\d+"))
show("a, b,,c," splitAtRegex(", *") join("/"), "abc" splitAtRegex("") join("/"), "" splitAtRegex(",") size)
special := "1+1 (a|b) [c-d] {2} ^$.*?\\ #é\n"
show(special matchesRegex(special escapeRegexChars), special matchesRegex(special escapeRegexChars asRegex extended))

date := "(?<year>\\d{4})-(\\d\\d)(?:-(?<day>\\d\\d))?" asRegex
show(date type, date captureCount, date names join(","), date nameTable join(","), date namedCaptures at("day"))
show(date asRegex isIdenticalTo(date), Regex with("x") pattern, Regex version containsSeq("."))
m := "on 2024-05 or so" findRegex(date)
show(m type, m string, m prefix, m postfix, m subject, m regex isIdenticalTo(date))
show(m start, m end, m sizeInChars, m size, m range first, m range last)
show(m at(0), m at("year"), m at(2), m at("day"), m at(9), m at("none"), m at(-2))
show(m startOf("year"), m endOf(2), m startOf(3), m rangeOf(3), m ranges map(r, if(r, r first, nil)) join(","))
show(m indexOf("day"), m indexOf("none"), m nameOf(1), m nameOf(2), m names join(","))
show(m captures join(","), m slice(1) join(","), m slice(1, 2) join(","), m select(!= nil) size, m map(i, c, i) join)
m foreach(i, c, write(i, "=", c, " ")); writeln
show(m expandTo("${year}/$2/$3/${2}0 $$1 $ ${"))
show("b" findRegex("(?J)(?<x>a)|(?<x>b)") at("x"))

flags := "^a.b$" asRegex
show("A\nb" matchesRegex(flags), "A\nb" matchesRegex(flags caseless dotAll), flags isCaseless, flags caseless isCaseless)
show("x\na-b" hasMatchOfRegex(flags multiline), "x\na-b" hasMatchOfRegex(flags multiline notMultiline))
show("ab" matchesRegex("a b # note" asRegex extended), flags extended notExtended isExtended)

"-- positions count characters" println
text := "añ€😀b😀c"
m := text findRegex("b(.)")
show(m start, m end, m startOf(1), m at(1), text exSlice(m start, m end), m prefix)
show(text findRegex("😀", 4) start, text allMatchesOfRegex(".") map(start) reverse join, "É" matchesRegex("é" asRegex caseless))
show("né" findRegex("\\w+") string, "né" findRegex("(*UCP)\\w+") string)
bytes := Sequence clone append(97, 255, 254, 98)
m := bytes findRegex("\\xff(.)")
show(m start, m end, m at(1) at(0), m postfix, bytes matchesOfRegex("a") replaceAllWith("") size)

"-- a match keeps the text as it was" println
buffer := "one two" asMutable
m := buffer findRegex("two")
buffer empty
show(m string, buffer findRegex("two"))

"-- more patterns than are kept compiled" println
kept := "k(\\d)" asRegex
show(1 to(1500) select(i, "n#{i}" interpolate matchesRegex("n" .. i)) size, "k7" findRegex(kept) at(1))
