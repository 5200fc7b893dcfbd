// resend, super and ?, inlined, and then given what they had not seen.
Base := Object clone do(f := method(a, b, list(a, b, call sender getSlot("mark"), call message name)); g := method(1))
Mid := Base clone do(f := method(a, b, mark := "mid"; a = 0; resend))
Top := Mid clone do(f := method(a, b, mark := "top"; list(super(f(b, a)), super(f), resend)))
run := method(o, x, mark := "run"; o f(getSlot("x"), 2) asString .. o f(x, 3) asString)
40 repeat(run(Top clone, 1))
run(Top clone, 5) println
run(Top, method(77)) println
Mid setProto(Object clone do(f := method(a, "other" .. a)))
run(Top clone, 5) println
ask := method(o, n := 0; list(o ?g(n = n + 1), o ?h, o ?g + 1, n))
asked := method(o, try(ask(o) println) catch("raised" println))
40 repeat(ask(Base clone))
asked(Base clone)
Base h := nil
asked(Base clone)
Base h := method("h")
asked(Base clone)
Base removeSlot("h")
Base forward := method("forwarded")
40 repeat(ask(Base clone))
asked(Base clone)
Base g := 41
asked(Base clone)
late := method(o, now, if(now, o h := 3); o ?h)
40 repeat(late(Object clone, false))
late(Object clone, true) println
