// signal calls a withHandler block and resumes with its value.
writeln(withHandler(Exception, block(e, resume, 42), Exception signal("a") + 1))
writeln(withHandler(Exception, block(e, resume, resume invoke(e error size)), Exception signal("four") * 2))
writeln(withHandler(Exception, block(e, resume, 0), "no signal"))
Low := Exception clone
High := Exception clone
work := method(Low signal("l") .. High signal("h"))
writeln(withHandler(High, block(e, r, "H"), withHandler(Low, block(e, r, "L"), work)))
writeln(withHandler(Exception, block(e, r, "outer"), withHandler(Low, block(e, r, "inner"), work)))
writeln(try(Low signal("unhandled")) error)
writeln(try(withHandler(Exception, block(e, r, 1), Exception raise("raise is not resumable"))) error)
withHandler(Low, block(e, r, "seen"), try(writeln(Low signal("through try"))))
