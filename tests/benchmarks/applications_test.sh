# Every application prints its expected result at the small size: by default, when compiled, and in
# its JavaScript twin if node is installed.
bench=$(realpath "$(dirname "$0")")
folder=$bench/applications
source "$bench/../cli/checks.sh"

# The seed 2 leaves out LLVM's optimiser, which would take a minute over all this code.
count=0
while IFS=$'\t' read -r name size result _; do
  check "$name" 0 "$result" "$io" "$folder/$name.io" "$size"
  check "$name compiled" 0 "$result" \
    compiling "$io" --jit-stress=2 --jit-stats "$folder/$name.io" "$size"
  if command -v node >/dev/null; then check "$name.js" 0 "$result" node "$folder/$name.js" "$size"; fi
  count=$((count + 1))
done < <(tail -n +2 "$folder/sizes.tsv")
for extension in io js; do
  scripts=("$folder"/*."$extension")
  check "every .$extension has sizes" 0 "" test $count = ${#scripts[@]}
done

check "tables" 0 '*| program | `io --jit` | `io` |*| lisp | *s | *s |*`io --jit` ÷ `io`*| lisp | * MB | * MB |*' \
  env BUILD="$(dirname "$io")/.." "$bench/run" applications --small --runs=1 --only=lisp --without=node
