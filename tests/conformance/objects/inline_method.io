// inlineMethod runs directly in the receiver, without locals (model-written output, from the guide).
m := inlineMethod(x := x * 2)
x := 1
writeln(m)
writeln(m)
writeln(m)
writeln(x)
o := Object clone do(n := 0; step := inlineMethod(n = n + 1; made := n))
o step
writeln(o n)
writeln(o made)
writeln(o hasLocalSlot("made"))
writeln(o getSlot("step") type)
