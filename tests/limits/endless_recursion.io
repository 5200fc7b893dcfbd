routes := list(
  "f := method(f; 1); f",
  "f := block(f call; 1); f call",
  "Object clone do(forward := method(self missing; 1)) missing",
  "code := \"doString(code); 1\"; doString(code)",
  "code := message(doMessage(code); 1); doMessage(code)",
  "f := method(perform(\"f\"); 1); f",
  "f := method(list(1) map(x, f)); f",
  "f := method(list(1, 2) sortBy(block(a, b, f))); f",
  "f := method(\"#{f}\" interpolate); f",
  "Object clone do(init := method(self clone; 1)) clone",
  "Object clone do(asString := method(\"a\" .. self)) asString",
  "x := Object clone do(activate := method(x; 1)) setIsActivatable(true); x",
  "f := method(call sender doMessage(call message); 1); f"
)
raised := routes select(route,
  error := (try(Lobby doString(route)) ?error) asString
  error beginsWithSeq("Stack overflow") or error == "out of memory" or writeln(route, ": ", error)
)
writeln(raised size, " of ", routes size, " raised")
