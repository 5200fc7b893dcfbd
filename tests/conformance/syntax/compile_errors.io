// Malformed source raises a catchable compile error.
check := method(src,
    e := try(Compiler messageForString(src))
    writeln(src, " => ", if(e, e error beforeSeq(" on line"), "ok"))
)
check("a(1")
check("[1")
check("a(1,)")
check("a)")
check("a \"abc")
check("a :=")
check("a :=(1, 2)")
check("a(1) := 2")
check("a(1)")
