// An Error is a value, but can also be raised and caught by its kind.
Refusal := Error clone
e := try(Refusal raise("no"))
writeln(e type, " ", e error, " ", e isError, " ", e isKindOf(Exception))
writeln(e catch(Exception, writeln("never")) catch(Error, writeln("caught")))
writeln(try(e pass) error)
writeln(try(Error with("text") raiseIfError) error, " ", try(e raiseIfError) error)
writeln(Error with("x") location endsWithSeq("errors.io:8"))
writeln(Error withShow("shown") message)
writeln(method(Error with("x") ifError(return "left"); "stayed") call)
writeln(try(Error with("x") ifError) error)
