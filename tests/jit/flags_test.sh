# What the JIT's flags print, and when LLVM is loaded.
source "$(dirname "$0")/stats.sh"

cat >hot.io <<'IO'
twice := method(x, x * 2)
20 repeat(twice(3))
twice(21) println
IO

run --jit-stress=2 hot.io
check "reports stay off standard output" 0 42 cat out
check "a compilation" 0 '*\[jit] compiled twice (hot.io:1): 0 inlined, *.? ms*' cat stats
check "the totals" 0 '\[jit] total: * compilations, * ms, * deoptimisations' grep total: stats
check "the totals add up" 0 "$compilations" grep -c '^\[jit] compiled' stats
check "silent without --jit-stats" 0 42 "$io" --jit-stress hot.io

cat hot.io - >surprised.io <<'IO'
twice(vector(1))
IO
run --jit-stress=2 surprised.io
check "a deoptimisation" 0 \
  "*deoptimised twice (surprised.io:1): unexpected type, at '\*' (surprised.io:1)*" cat stats

declare -A marks=([bytecode]='^bytecode of twice' [ir]='^IR of twice'
  [llvm]='^define .*io: twice' [asm]='\.size.*io: twice')
for asked in bytecode ir llvm asm ir,asm; do
  check "--jit-dump=$asked output" 0 42 sh -c '"$@" 2>dump' - "$io" --jit-stress --jit-dump=$asked hot.io
  for stage in "${!marks[@]}"; do
    [[ ,$asked, == *,$stage,* ]] && status=0 || status=1
    check "$stage under --jit-dump=$asked" $status "" grep -q "${marks[$stage]}" dump
  done
done

is_loaded='File with("/proc/self/maps") openForReading readLines detect(containsSeq("libio_jit_llvm")) isNil not print'
check "a cold script loads no LLVM" 0 false "$io" --jit -e "100 repeat(1 + 1); $is_loaded"
check "a hot one does" 0 true "$io" --jit-stress -e "100 repeat(1 + 1); $is_loaded"

cp "$(dirname "$io")/io_static" alone
check "a lone io_static interprets" 0 'io: the JIT is not installed; interpreting?42' \
  env PATH=/nonexistent ./alone --jit-stress hot.io
