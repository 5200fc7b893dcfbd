# Code that keeps being wrong settles, and code that is thrown away is freed.
source "$(dirname "$0")/stats.sh"

# Each kind of receiver is new to the code that was compiled for those before it.
cat >fickle.io <<'IO'
passes := System args at(1) asNumber
valueOf := method(o, o value)
total := method(o, sum := 0; passes repeat(sum = sum + valueOf(o)); sum)
wrong := 0
for(kind, 1, 40,
  o := Object clone
  o setSlot("slot" .. kind, kind)
  o value := if(kind isOdd, kind, kind + 0.5)
  if(total(o) != o value * passes, wrong = wrong + 1)
)
wrong println
IO
run_until 'compilations > 0 && deoptimisations < size' fickle.io 100000
check "a fickle site's sums" 0 0 cat out
holds "a fickle site settles" 'compilations <= 20'

# Prints by how many kilobytes the process grows after the first quarter of the rounds. The pages of
# files are left out, since LLVM may be loaded at any time.
cat >growth.io <<'IO'
resident := method(
  3 repeat(Collector collect)
  File with("/proc/self/status") openForReading readLines detect(beginsWithSeq("RssAnon")) splitNoEmpties at(1) asNumber
)
growthOver := method(rounds, round,
  for(i, 1, rounds,
    if(round call(i) != i, Exception raise("wrong answer in round " .. i))
    if(i % 100 == 0, Collector collect)
    if(i == rounds / 4, before := resident)
  )
  (resident - before) println
)
IO

cat growth.io - >redefined.io <<'IO'
caller := method(last := nil; 3000 repeat(last = hot(0)); last)
growthOver(10000, block(i, Lobby doString("hot := method(x, x + #{i})" interpolate); caller))
IO
run redefined.io
holds "redefining a hot method" "compilations > 0 && $(<out) < 16000"

cat growth.io - >dropped.io <<'IO'
growthOver(800, block(i,
  f := doString("block(x, x + #{i})" interpolate)
  5 repeat(f performWithArgList("call", list(0)))
  f performWithArgList("call", list(0))
))
IO
run --jit-stress=2 dropped.io
holds "dropping hot blocks" "compilations >= 800 && $(<out) < 2000"
