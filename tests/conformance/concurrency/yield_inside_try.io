// Each coroutine keeps its own try across yields.
coroDo(
    e := try(writeln("a1"); yield; writeln("a2"); Exception raise("from a"))
    writeln("a caught ", e error)
)
mine := try(writeln("m1"); yield; writeln("m2"))
writeln("main caught ", mine)
yield
coroDo(writeln("b1"); yield; writeln("b2"))
mine = try(yield; Exception raise("from main"))
writeln("main caught ", mine error)
