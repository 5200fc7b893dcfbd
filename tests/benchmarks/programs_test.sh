# Every benchmark prints its expected result at the small size, by default and when compiled.
# Under plain --jit, most would end before their code was ready.
bench=$(realpath "$(dirname "$0")")
source "$(dirname "$0")/../cli/checks.sh"

count=0
for folder in programs unless; do
  while IFS=$'\t' read -r name size result _; do
    check "$name" 0 "$result" "$io" "$bench/$folder/$name.io" "$size"
    check "$name compiled" 0 "$result" \
      compiling "$io" --jit-stress --jit-stats "$bench/$folder/$name.io" "$size"
    if [ $folder = programs ]; then
      check "$name in bench.json" 0 "" grep -qF \
        "\"$name\": {\"arguments\": [\"$size\"], \"output\": \"$result\"}" "$bench/programs/bench.json"
    fi
    count=$((count + 1))
  done < <(tail -n +2 "$bench/$folder/sizes.tsv")
done
scripts=("$bench"/programs/*.io "$bench"/unless/*.io)
check "every script has sizes" 0 "" test $count = ${#scripts[@]}

# The tables' shape, with no peer installed.
BUILD=$(dirname "$io")/..
export BUILD
mkdir tools
ln -s "$(command -v realpath)" "$(command -v dirname)" tools
check "tables" 0 '*`luajit` is not installed*| program | `io --jit` | `io` |*| fib | *s | *s |
| geometric mean |*`io --jit` ÷ `io`*| fib | * MB | * MB |*`io --jit -e 1`*Short scripts*`unless`*' \
  env PATH="$PWD/tools" "$bench/run" programs startup short unless --small --runs=1 --only=fib \
  --chart="$PWD/chart.svg"
check "chart" 0 '<svg *>fib<*>geometric mean<*</svg>' cat chart.svg
check "unknown part" 1 "*no part 'nothing'*" "$bench/run" nothing
check "unknown program" 1 "*--only takes names*" "$bench/run" short --only=fob
