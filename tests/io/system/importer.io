// A name with a capital loads Name.io from the search path.
save := method(path, code, File with(path) setContents(code))
report := method(try(call evalArgAt(0)) error println)
save("Dog.io", "\"loading Dog\" println; Dog := Animal clone")
save("Animal.io", "Animal := Object clone do(legs := 4); return")
method(Dog legs) call println
Dog type println

Directory with("lib") create
save("lib/Cat.io", "Cat := Animal clone")
report(Cat)
Importer addSearchPath("lib")
Importer addSearchPath("lib")
Importer paths select(== "lib") size println
Importer paths contains(System launchPath) println
3 Cat legs println
Importer removeSearchPath("lib") contains("lib") println

save("lower.io", "lower := 1")
report(lower)
save("Empty.io", "1")
report(Empty)
save("Selfish.io", "Selfish clone")
report(Selfish)
save("Ping.io", "Ping := Pong")
save("Pong.io", "Pong := Ping")
report(Ping)
save("Broken.io", "Exception raise(\"broken\")")
report(Broken)
save("Broken.io", "Broken := \"mended\"")
Broken println

Importer importers append(Object clone do(
  import := method(name, name beginsWithSeq("Made") and Lobby setSlot(name, name size))
))
MadeUp println

save("Late.io", "Late := 5")
Importer turnOff
report(Late)
Importer turnOn
Late println
