# No site of a benchmark keeps leaving compiled code. One that did would leave many thousands of
# times at these sizes; code that is due to be replaced leaves at most 500 times by each exit.
benchmarks=$(realpath "$(dirname "$0")/../benchmarks")
source "$(dirname "$0")/stats.sh"

for folder in programs applications; do
  while IFS=$'\t' read -r name small _; do
    # Their work does not grow in proportion to their size.
    case $name in fannkuch | binary_trees | mandelbrot | spectral_norm) factor=1 ;; *) factor=4 ;; esac
    run_until 'compilations > 0' "$benchmarks/$folder/$name.io" $((small * factor))
    worst=$(awk '$2 == "left" { print $3; exit }' stats)
    holds "$name has no storm" "${worst:-0} < 4000 && (deoptimisations == 0 || ${worst:-0} > 0)"
  done < <(tail -n +2 "$benchmarks/$folder/sizes.tsv")
done

cat >left_alone.io <<'END'
again := method(n, callcc(block(resume, n)))
System args at(1) asNumber repeat(i, again(i))
END
run_until 'deoptimisations > 12' left_alone.io 200000
check "says why a unit is interpreted" 0 "*interpreted *: a callee takes its frames*" cat stats
