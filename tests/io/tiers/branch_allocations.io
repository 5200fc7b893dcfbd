// New objects that gain slots on some paths only, or in a loop.
wide := method(c, o := Object clone; if(c, o a := 1; o b := 2; o c := 3; o d := 4; o e := 5; o f := 6); o g := 7; o h := 8; o i := 9; o)
for(i, 1, 60, wide(i isOdd))
list(true, false) map(c, o := wide(c); o slotNames map(name, o getSlot(name)) sum) println
viaAlias := method(l, o := Object clone; l atPut(0, o); p := l first; p a := 1; p b := 1; p c := 1; p d := 1; p e := 1; o f := 1; o g := 1; o h := 1; o i := 1; o j := 1; o k := 1; o l := 1; o m := 1; o n := 1; o o := 1; o)
all := list
100 repeat(all append(viaAlias(list(0))))
all map(o, o slotNames map(name, o getSlot(name)) sum) unique println
