# Compiled frames under exceptions, coroutines, continuations and deep recursion.
source "$(dirname "$0")/stats.sh"

# like_tree NAME STATS_PATTERN      reads the program from standard input
like_tree() {
  cat >"$1.io"
  "$io" --tree "$1.io" >expected || fail "$1 under --tree"
  for seed in 1 2; do
    run --jit-stress=$seed "$1.io"
    check "$1, seed $seed" 0 "" diff expected out
    check "$1 is compiled, seed $seed" 0 "" grep -qE "$2" stats
  done
}

like_tree backtrace 'compiled outer .*: [1-9][0-9]* inlined' <<'IO'
inner := method(x, if(x < 0, Exception raise("negative")); x + 1)
middle := method(x,
  list(x) map(each, inner(each)) first
)
outer := method(x,
  middle(x) * 2
)
for(i, 1, 40, outer(i))
list(-1, nil, Object) foreach(bad, 3 repeat(try(outer(bad)) showStack))
IO
check "the backtrace names every frame" 0 '*negative*inner*middle*outer*' cat out

like_tree suspended 'compiled .*worker' <<'IO'
step := method(x, yield; x + 1)
worker := method(name,
  held := list(name, 0.5)
  sum := 0
  for(i, 1, 60, sum = sum + step(i) + held last)
  writeln(held first, " ", sum)
  Lobby running = running - 1
)
running := 2
coroDo(worker("a"))
coroDo(worker("b"))
turns := 0
while(running > 0,
  turns = turns + 1
  if(turns % 20 == 0, Collector collect)
  if(turns == 40, step = method(x, yield; x + 1000))
  yield
)
IO

like_tree reentered 'compiled .*sumTo' <<'IO'
saved := nil
mark := method(i, callcc(block(k, if(i == 50, Lobby saved = k); i)))
sumTo := method(n, sum := 0; for(i, 1, n, sum = sum + mark(i)); sum)
10 repeat(sumTo(20))
entries := 0
sumTo(60) println
entries = entries + 1
if(entries == 2, mark = method(i, 0); Collector collect)
if(entries < 4, saved copy invoke(entries * 1000))
IO
check "each entry prints" 0 4 grep -c . out

cat >deep.io <<'IO'
depth := method(n, if(n == 0, bottom, depth(n - 1) + 1))
bottom := 0
20 repeat(depth(5))
depth(1000000) println
bottom = method(Lobby depth = method(n, nil); 0.5)
depth(1000000) asString(0, 1) println
IO
run --jit-stress deep.io
check "a million frames, returned from and then invalidated" 0 $'1000000\n1000000.5' cat out
check "deep recursion is compiled" 0 "" grep -q 'compiled depth' stats

# Each compiled frame needs its caller's Locals to be rebuilt, all the way up.
cat >inflation.io <<'IO'
depth := 0
down := method(
  depth = depth + 1
  if(depth == 900000, return Coroutine currentCoroutine callStack size)
  list(1) map(x, down) first
)
down println
IO
run --jit-stress=2 inflation.io
check "the bottom of a deep recursion sees every frame" 0 900000 cat out
check "those frames are compiled" 0 "" grep -q 'compiled down' stats
