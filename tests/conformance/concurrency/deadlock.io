// Waiting on a future that can never be computed raises an exception (model-written output, from the guide).
o := Object clone
o inner := method(1)
o outer := method(
    f := self @inner
    e := try(f + 1)
    if(e, "deadlock detected", "no exception")
)
writeln(o @outer)
writeln((o @inner) + 1)
writeln("end")
