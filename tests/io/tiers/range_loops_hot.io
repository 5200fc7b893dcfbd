// Range foreach as a counted loop, given ranges that are not plain ones.
walk := method(range, seen := list; range foreach(i, v, seen append(i, if(v == 0, 1 / v, v)); if(seen size > 9, break)); seen)
40 repeat(walk(1 to(3)); walk(3 toBy(-3, -1)))
list(0 to(0), 5 to(1), (-0) to(2), (-2) toBy(2, 2), 2 toBy(-2, -2), 0 toBy(1, 0.5), 0.5 to(3), 1 to(2.5), (2 ** 31 - 2) to(2 ** 31 + 1), 1 toBy(10, 4), "a" to("c")) foreach(range,
  try(walk(range) println) catch("raised" println)
)
moved := method(range, now, sum := 0; range foreach(v, sum = sum + v; if(now and v == 2, range setRange(10, 12, 1))); list(sum, range value))
40 repeat(moved(1 to(4), false))
moved(1 to(4), true) println
redefining := method(now, sum := 0; 1 to(9) foreach(v, sum = sum + v; if(now and v == 2, Number nextInSequence := method(skip, self + 3))); sum)
40 repeat(redefining(false))
redefining(true) println
redefining(false) println
