# --profile, --profile-folded and --jit-names. Each program works for a fixed CPU time, so that
# it gets samples on any machine; the checks are of names and structure.
source "$(dirname "$0")/checks.sh"

cat >work.io <<'IO'
spin := method(n,
  sum := 0
  for(i, 1, n, sum = (sum + i * i) % 1009)
  sum)
outer := method(spin(20) + 1)
drive := method(for(i, 1, 20000, outer))
while(Date clock < 0.6, drive)
"done" println
IO
cat >leaf.io <<'IO'
items := List clone
for(i, 1, 20000, items append(i * 7919 % 10007))
leaf := method(
  copy := items clone
  copy sortInPlace
  copy size)
start := Date clock
while(Date clock < start + 0.2, leaf)
IO

check "tables" 0 $'done\nProfile: * ms of CPU time\n*method\n*% interpreter  spin (work.io:2)\n*line\n*% interpreter  work.io:3 in spin*' \
  sh -c '"$0" --profile work.io 2>&1 | sed "s/%  /% /g"' "$io"
check "a method that has no safe point" 0 '*interpreter  leaf.io:5 in leaf*' "$io" --profile leaf.io

echo stale >stacks
cat >runtime.io <<'END'
text := "ab" repeated(2000)
work := method(n, text occurrencesOfSeq(n asString); 30 repeat(Lobby kept := list(n)))
200000 repeat(n, work(n))
END
for tier in "" --jit; do
  "$io" $tier --profile runtime.io 2>tables
  check "primitives $tier" 0 "*primitive*%  Sequence occurrencesOfSeq*" cat tables
  check "the collector $tier" 0 "*primitive*%  (collector)*" cat tables
done

check "folded stacks print no tables" 0 done "$io" --jit-stress=4 --profile-folded=stacks work.io
check "they replace the file" 0 '' grep -q ';spin (work.io:2)' stacks
check "every folded line has a count" 1 '' grep -Ev '^\(top level\)(;[^;]+)* [0-9]+$' stacks
check "compiled code" 0 done "$io" --jit --profile-folded=stacks work.io
check "inlined frames" 0 '' grep -Eq '_\[j\].*;spin \(work.io:2\)_\[i\] [0-9]+$' stacks

cat >inlined.io <<'IO'
root := method(x,
  y := x + 1
  (((y sqrt + 2) sqrt + 3) sqrt + 4) sqrt)
step := method(x, root(x) + 1)
drive := method(x := 0.5; for(i, 1, 200000, x = step(x)); x)
while(Date clock < 0.6, drive)
IO
check "the line of an inlined method with no loop or call" 0 '*inlined*inlined.io:3 in root*' \
  "$io" --jit --profile --profile-folded=stacks inlined.io
check "its callers" 0 '' grep -Eq ';drive [^;]*;step [^;]*_\[i\];root [^;]*_\[i\] [0-9]+$' stacks

check "deep stacks and coroutines" 0 '' "$io" --profile-folded=stacks -e '
  down := method(n, if(n == 0, for(i, 1, 100000, i sqrt); yield, down(n - 1)))
  coroDo(loop(down(3)))
  while(Date clock < 0.2, down(1000))'
check "a deep stack is cut" 0 '' grep -q '^(deeper frames);down ' stacks
check "System exit" 3 'Profile: *' "$io" --profile -e 'System exit(3)'
check "an exception" 1 '*Exception*Profile: *' "$io" --profile -e 'zork'

check "no file" 2 'io: --profile-folded needs a file*' "$io" --profile-folded
check "the tree evaluator" 2 'io: --tree cannot be combined*' "$io" --tree --profile
check "a bad path" 1 "io: unable to write the profile to 'no/file': No such*" \
  "$io" --profile-folded=no/file work.io
check "a full disk" 1 "io: unable to write the profile to '/dev/full': *" \
  "$io" --profile-folded=/dev/full leaf.io

JITDUMPDIR=$scratch "$io" --jit-names work.io >/dev/null &
map=/tmp/perf-$!.map
wait
check "perf's map" 0 '' grep -Eq '^[0-9a-f]+ [0-9a-f]+ io: .*work.io' "$map"
rm -f "$map"
check "gdb's symbols" 0 '*__jit_debug_descriptor*__jit_debug_register_code*' \
  nm "$(dirname "$io")/../lib/io/libio_jit_llvm.so"
