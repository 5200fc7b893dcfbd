# Each example prints its NAME.out, by default and under the JIT. tests/network runs those that
# need a network.
here=$(realpath "$(dirname "$0")")
examples=$here/../../examples
source "$here/../cli/checks.sh"

for example in "$examples"/*.io; do
  name=$(basename "$example" .io)
  case $name in fetch_all | web_server | vector_benchmark) continue ;; esac
  for tier in "" --jit-stress; do
    check "$name $tier" 0 "" sh -c '"$@" >actual' - "$io" $tier "$example"
    check "the output of $name $tier" 0 "" diff "$here/$name.out" actual
  done
done

# Its figures vary, but neither may be infinite or missing.
rate='+([0-9]).[0-9][0-9] GFLOPS'
check vector_benchmark 0 "$rate from a cold start"$'\n'"$rate in a long run" \
  "$io" --jit "$examples/vector_benchmark.io"
check "vector_benchmark with a bad size" 1 "*the size must be a positive number*" \
  "$io" "$examples/vector_benchmark.io" none
