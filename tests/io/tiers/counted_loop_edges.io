// Counted loops warmed on small whole bounds, then given others.
walk := method(from, to, step, seen := list; for(i, from, to, step, seen append(if(i == 0, 1 / i, i * 1 % 1000)); if(seen size > 4, break)); seen)
30 repeat(walk(0, 3, 1); walk(3, 0, -1))
list(list(-0, 2, 1), list(-2, 2, 1), list(2, -2, -1), list(0, 1, 0.5), list(0, 2.5, 1), list(2 ** 31 - 2, 2 ** 31 + 1, 1), list(2 ** 53 - 2, 2 ** 53 + 2, 1),
  list(2 ** 53 - 3, 2 ** 53 - 1, 2), list(0, 1 / 0, 1), list(0, 0 / 0, 1), list(5, 1, 1), list(1, 1, 0)) foreach(bounds,
  try(performWithArgList("walk", bounds) println) catch("raised" println)
)
count := method(n, passes := 0; n repeat(i, passes = passes + i + 1); passes)
30 repeat(count(3))
list(0, -0, -0.5, 0.5, 2.5, -3, 0 / 0) map(n, count(n)) println
assigned := method(sum := 0; for(i, 1, 9, sum = sum + i; i = i * 2.5; sum = sum + i); sum)
30 repeat(assigned)
assigned println
