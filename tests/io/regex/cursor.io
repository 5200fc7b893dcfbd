# RegexMatches.
show := method(call evalArgs map(asString) join(" | ") println)

words := "één two three" matchesOfRegex("\\S+")
show(words next string, words position, words anchored, words next string, words next string, words next)
show(words reset position, words setPosition(4) anchored string, words setPosition(99) position)
show(words count, words asStrings join(","), words at(1) string, words at(3), words at(-1) string, words last string, words asStringAt(0))
show(words setEndPosition(6) asStrings join(","), words endPosition, words position, words setEndPosition(nil) endPosition)
show(words setString("a b") count, words string, words setRegex("b") next start, words regex pattern)
show(words setRegex("z") last, words count, words asStringAt(0), RegexMatches clone setRegex("a") setString("aa") count)

stars := "axxb" matchesOfRegex("x*")
show(stars allowsEmptyMatches, stars map(m, m start .. "-" .. m end) join(" "), stars replaceAllWith("<$0>"))
show(stars disallowEmptyMatches count, stars allowsEmptyMatches, stars allowEmptyMatches count)

numbers := "\\d+" asRegex matchesIn("1 and 22 and 333!")
show(numbers replace(m, m string asNumber * 2), numbers map(string) join(","), numbers splitString join("/"))
show(numbers replace(i, m, if(i == 0, continue); if(i == 2, break); "x"))
leave := method(numbers replace(m, return "left"))
show(leave)
numbers foreach(m, if(m string == "333", break); write(m string, ":", numbers count, " ")); writeln
numbers foreachInterval(v, write("[", v string, "]"), write("(", v, ")")); writeln
show("k=v, a=b" matchesOfRegex("(?<key>\\w)=(\\w)") replaceAllWith("$2=${key}"))
