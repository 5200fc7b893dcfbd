// A new object's slots move in a call that is not inlined, and inline code then adds more.
fill := method(o, depth, if(depth > 0, fill(o, depth - 1), o a := 1; o b := 1; o c := 1; o d := 1; o e := 1))
make := method(
  o := Object clone
  fill(o, 4)
  o f := 1; o g := 2; o h := 3; o i := 4; o j := 5; o k := 6; o l := 7; o m := 8; o n := 9; o p := 10; o q := 11; o r := 12; o s := 13; o t := 14
  o
)
all := list
200 repeat(all append(make))
all map(o, o slotNames map(name, o getSlot(name)) sum) unique println
