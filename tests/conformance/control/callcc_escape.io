// callcc answers the block's value or the value given to invoke (model-written output, from the guide).
pick := method(early,
    callcc(block(cont,
        if(early, cont invoke("early exit"))
        "normal return"
    ))
)
writeln(pick(true))
writeln(pick(false))
writeln(1 + callcc(block(k, 10 + k invoke(2))))
search := method(items, k, items foreach(x, if(x > 2, k invoke(x))); nil)
writeln(callcc(block(k, search(list(1, 2, 3, 4), k); "none")))
writeln(callcc(block(k, search(list(1), k); "none")))
writeln(callcc(block(outer, callcc(block(inner, outer invoke("outer"))); "not reached")))
writeln(callcc(block(outer, callcc(block(inner, inner invoke("inner"))) .. " then outer")))
writeln(callcc(block(k, k type)))
