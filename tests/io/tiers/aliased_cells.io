// Two names for one object, list or sequence, first met once the code is hot.
P := Object clone do(x := 0)
make := method(p := P clone; p x := 1; p)
slots := method(a, b, sum := 0; for(i, 1, 5, a x = a x + 1; b x = b x * 2; sum = sum + a x); sum)
40 repeat(slots(make, make))
p := make; slots(p, p) println
inherited := method(a, b, sum := 0; for(i, 1, 5, sum = sum + a x; b x = i * 10); sum)
40 repeat(inherited(P clone, make))
inherited(P clone, P) println
p := P clone; inherited(p, p) println
lists := method(a, b, sum := 0; for(i, 1, 20, b append(i); b atPut(0, i); sum = sum + a size + a first + a last); sum)
40 repeat(lists(list(1), list(2)))
l := list(1); lists(l, l) println
shrunk := method(a, b, a at(b pop; 1))
40 repeat(shrunk(list(1, 2), list(1, 2)))
l := list(1, 2); shrunk(l, l) println
walked := method(a, b, n := 0; a foreach(x, n = n + x; b pop); n)
40 repeat(walked(list(1, 2, 3), list(1)))
l := list(1, 2, 3, 4); walked(l, l) println
chain := method(last := make; for(i, 1, 5, next := make; next x = last x + 1; last x = 0; last = next); last x)
40 repeat(chain)
chain println
swapped := method(c, a := make; b := make; either := if(c, a, b); either x = 5; a x * 10 + b x)
for(i, 1, 40, swapped(i isOdd))
list(swapped(true), swapped(false)) println
