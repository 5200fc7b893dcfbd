// Enumerating slots while they change, and traits that clash.
o := Object clone do(a := 1; b := 2; c := 3)
o foreachSlot(n, v, write(n, v, " "); o removeSlot("b"); o d := 4)
writeln
o foreach(v, if(v == 3, continue); write(v))
writeln(" ", o foreachSlot(n, v, if(v > 1, break(n))))
writeln(method(o foreachSlot(v, return v); 0) call)
o slotNames join println
o slotValues join println
writeln(try(o foreachSlot) isNil, " ", try(o addTrait) error)

target := Object clone do(c := 0)
try(target addTrait(o)) error println
target slotNames println
target addTrait(o, Map with("c", "otherC")) slotNames sort println

lazySlot("quo\"ted", 6 * 7)
writeln(perform("quo\"ted"), " ", getSlot("quo\"ted"))
method(x, y := 2; shallowCopy slotNames sort println) call(1)

writeln(o hasDirtySlot, " ", o markClean hasDirtySlot, " ", o do(a = 9) hasDirtySlot)
writeln(o ownsSlots, " ", o clone ownsSlots, " ", o clone hasDirtySlot)
