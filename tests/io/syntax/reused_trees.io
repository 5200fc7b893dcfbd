// doString and interpolate compile a text once, and no program can tell.
first := doString("message(a)")
second := doString("message(a)")
first setName("b")
writeln(first, " ", second, " ", doString("message(a)"))

bump := method(
    argument := call argAt(0)
    argument setCachedResult(argument cachedResult + 1) cachedResult
)
3 repeat(write(doString("bump(1)"), "#{bump(5)} " interpolate))
writeln

Number mid := method(other, (self + if(other, other, 0)) / 2)
both := method(writeln(doString("2 mid 4"), " #{2 mid 4}" interpolate))
both
OperatorTable addOperator("mid", 3)
both
OperatorTable operators removeAt("mid")
both
OperatorTable operators = OperatorTable operators clone atPut("mid", 3)
both

where := method(call message label)
writeln(doString("where", "one"), " ", doString("where", "two"))

shuffles := 0
Message opShuffle := method(Lobby shuffles = shuffles + 1; self opShuffleC)
writeln(doString("1 + 2 * 3"), " ", doString("1 + 2 * 3"), " ", shuffles)
