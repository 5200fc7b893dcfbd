# One huge allocation and a full heap raise an exception that the program can catch.
source "$(dirname "$0")/../cli/checks.sh"
fills=$(dirname "$0")/full_heap.io

for tier in --tree "" "--jit-stress --jit-stats"; do
  check "a full heap $tier" 0 $'11 of 11 raised\n100000' \
    compiling "$io" --max-heap=48M $tier "$fills"
done
for megabytes in 200 230; do
  check "$megabytes MB of address space" 0 $'11 of 11 raised\n100000' \
    within_megabytes $megabytes "$io" "$fills"
done

for huge in 'Sequence clone setSize(1e10)' 'Vector clone setSize(1e15)' 'List clone setSize(2e9)' \
  '"abc" repeated(1e10)' '"a" alignLeft(1e10)' 'List clone preallocateToSize(2e9)' \
  'Sequence clone atPut(1e10, 1)' '1 asString(1e10, 2)'; do
  check "$huge" 0 "true 2" within_megabytes 4096 "$io" -e \
    "write(try($huge) isKindOf(Exception), \" \", 1 + 1)"
done

grow='kept := list; loop(kept append(Object clone))'
check "uncaught" 1 $'\n  Exception: out of memory*' "$io" --max-heap=32M -e "$grow"
check "slot names" 0 "out of memory" "$io" --max-heap=32M -e \
  'try(for(i, 1, 1e12, Lobby setSlot("slot" .. i, i))) error print'
check "below the limit" 0 "500000" "$io" --max-heap=128M -e \
  'kept := list; 500000 repeat(kept append(Object clone)); kept size print'
check "garbage does not count" 0 "done" "$io" --max-heap=32M -e \
  '500 repeat(Vector clone setSize(500000)); "done" print'
check "a program that frees nothing ends" 1 "io: out of memory, and the program frees none" \
  "$io" --max-heap=32M -e 'kept := nil; loop(try(loop(kept = list(kept))))'
