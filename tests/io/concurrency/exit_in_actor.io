// System exit ends the program from any coroutine, whatever would catch an exception.
quitter := Object clone do(
    quit := method(try(coroDo(try(writeln("leaving"); System exit(3)))); writeln("never"))
)
coroDoLater(yield; writeln("never"))
try((quitter @quit) + 1)
writeln("never")
