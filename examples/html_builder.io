// A little language for HTML. No tag has a method: a message that the builder does not understand
// goes to `forward`, which reads the tag's name and contents from the message itself.

Html := Object clone do(
    depth := 0

    escape := method(text,
        escaped := text asString asMutable replaceSeq("&", "&amp;")
        escaped replaceSeq("<", "&lt;") replaceSeq(">", "&gt;") replaceSeq("\"", "&quot;")
    )

    line := method(text, writeln("  " repeated(depth), text))

    // `name = value` is parsed as updateSlot("name", value), and here it means an attribute.
    isAttribute := method(argument, argument name == "updateSlot")

    attribute := method(argument,
        name := argument argAt(0) cachedResult
        " " .. name .. "=\"" .. escape(self doMessage(argument argAt(1))) .. "\""
    )

    forward := method(
        tag := call message name
        arguments := call message arguments
        line("<" .. tag .. arguments select(a, isAttribute(a)) map(a, attribute(a)) join .. ">")
        depth = depth + 1
        arguments select(a, isAttribute(a) not) foreach(a,
            content := self doMessage(a)
            if(content isKindOf(Sequence), line(escape(content)))
        )
        depth = depth - 1
        line("</" .. tag .. ">")
    )
)

ancestry := list("Smalltalk", "Self", "Lisp & Lua")

Html body(
    h1(class = "title", "Where Io comes from"),
    ul(ancestry foreach(language, li(language))),
    p("It took ideas from " .. ancestry size .. " places <at least>.")
)
