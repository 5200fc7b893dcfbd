# Flags that are valid, and the messages for those that are not.
source "$(dirname "$0")/checks.sh"

check "--version" 0 $'Io Programming Language, v. 20??????\nSIMD target: ?*' "$io" --version
for flag in -h --help; do
  check "$flag" 0 'usage: io *--jit *--jit-stats*--jit-dump*--jit-stress*--tree*--version*' "$io" $flag
done

for flags in --tree --jit --jit-stats --jit-stress --jit-stress=99 --jit-dump=bytecode \
  --jit-dump=ir,llvm,asm; do
  check "$flags" 0 "6" sh -c '"$0" $1 -e "(2 * 3) println" 2>/dev/null' "$io" "$flags"
done

# A copy of io_static has no JIT beside it, and says so whenever one is asked for.
cp "$(dirname "$io")/io_static" alone
alone() { PATH=/nonexistent ./alone "$@" -e '(2 * 3) println'; }
check "no JIT by default" 0 "6" alone
IO_JIT=1 check "IO_JIT" 0 "io: the JIT is not installed*6" alone
IO_JIT=1 check "--tree outranks IO_JIT" 0 "6" alone --tree

check "unknown flag" 2 "io: unknown flag '--fast'*--help*" "$io" --fast
check "a value for a plain flag" 2 "io: unknown flag '--jit=1'*" "$io" --jit=1
check "unknown stage" 2 "io: --jit-dump takes * not 'ast'*" "$io" --jit-dump=ir,ast
check "no stage" 2 "io: --jit-dump takes *" "$io" --jit-dump
for seed in '' x -1 1.5 99999999999999999999; do
  check "seed '$seed'" 2 "io: --jit-stress takes a whole number*" "$io" --jit-stress="$seed"
done
for size in 32M 0.5g 1T 50000000; do
  check "heap size '$size'" 0 "6" "$io" --max-heap=$size -e '(2 * 3) println'
done
for size in '' 31M -1G 1X 1GB nan inf 1e9 99999999999T; do
  check "heap size '$size'" 2 "io: --max-heap takes a size*" "$io" --max-heap="$size"
done
check "two tiers" 2 "io: --tree cannot be combined*" "$io" --tree --jit-stats
check "-e alone" 2 "io: -e needs code*" "$io" -e
