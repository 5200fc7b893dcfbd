// A block prints as source again: infix, with its line breaks and the parentheses it needs.
show := method(writeln(call evalArgAt(0) asString afterSeq("\n")))
show(method(n,
    Total := 1 * (2 + n)


    if(n < 2,
        x ::= n - (1 - n)
    ,
        y = list(1,
            2) size; z := -1
    )
    n foo \
        bar
    return n
))
show(block(setSlot("not a name", 1); a + (b := 2); ()))
writeln(doString("\nmethod(1)", "file.io") asString)
doString("method(1)", "Command Line") print
