# Counts for the programs of tests/benchmarks/programs that do not depend on the machine.
programs=$(realpath "$(dirname "$0")/../benchmarks/programs")
source "$(dirname "$0")/stats.sh"

while IFS=$'\t' read -r name small _; do
  run_until 'compilations > 0' "$programs/$name.io" $((small * 2))
  places=$(grep -c '^\[jit] deoptimised' stats)
  echo "$name $size: $compilations compilations, $deoptimisations deoptimisations at $places places"
  # How often stale code leaves depends on how soon its replacement is ready; where does not.
  holds "$name settles" 'compilations <= 40 && places <= 40'
  check "$name prints what the interpreter does" 0 "$(<out)" "$io" "$programs/$name.io" "$size"
done < <(tail -n +2 "$programs/sizes.tsv")

# With the collector off, the bytes in use are all that were ever allocated.
bytes_in_use() { awk '/^bytes in use/ { print $4 }' out; }
export GC_DONT_GC=1
for sample in fib:200 mandelbrot:1000 nbody:100000; do
  name=${sample%:*}
  cat "$programs/$name.io" - >"$name.io" <<<'Collector showStats'
  run_until 'compilations > 0' "$name.io" "${sample#*:}"
  before=$(bytes_in_use)
  run "$name.io" $((size * 3))
  # The smallest object, once for each step of nbody, would be over 3 MB.
  holds "$name allocates nothing" "$before > 0 && $(bytes_in_use) > 0 && $(bytes_in_use) - $before < 1000000"
done
