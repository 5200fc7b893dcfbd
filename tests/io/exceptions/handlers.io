// A handler belongs to its coroutine and ends with its withHandler.
outer := block(e, resume, "outer got " .. e error)
inner := block(e, resume, Exception signal(e error .. " again"))
writeln(withHandler(Exception, outer, withHandler(Exception, inner, Exception signal("it"))))
try(withHandler(Exception, outer, Exception raise))
writeln(try(Exception signal("no handler is left")) error)
withHandler(Exception, outer, writeln(coroDo(Exception signal("not inherited")) exception error))
writeln(try(withHandler(Exception, block(e, resume, e pass), Exception signal("passed"))) error)
writeln(try(withHandler(Exception, 1, 2)) error)
