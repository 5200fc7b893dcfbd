// Who runs when a coroutine ends, and what it leaves behind.
writeln(try(pause) error)
writeln(try(coroDoLater(writeln("last one")); pause) error)

c := coroFor(writeln("body"); yield; return 7; writeln("never"))
c run
writeln("after run: ", c result)
c resume; c resumeLater; yield
writeln("a finished coroutine stays so: ", c isYielding)

coroFor(coroFor(writeln("inner ends")) resume; writeln("its resumer goes on")) resume

failed := coroDo(Exception raise("quiet"))
writeln(failed exception error, " ", failed exception coroutine == failed, " ", failed result)

parent := coroDo(pause; writeln("the parent has control"))
coroFor(missing) setParentCoroutine(parent) resumeLater
yield

built := Coroutine clone setRunTarget(list(1, 2)) setRunMessage(message(size))
writeln(built run result, " ", Coroutine clone run result, " ", coroDo result)
