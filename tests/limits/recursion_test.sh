# Deep recursion works, and endless recursion raises by every route, also when address space is short.
source "$(dirname "$0")/../cli/checks.sh"
routes=$(dirname "$0")/endless_recursion.io

deep='depth := method(n, if(n == 0, 0, 1 + depth(n - 1)))
  write(depth(1000000), " ", Object clone @depth(1000000))'

for tier in --tree "" "--jit-stress --jit-stats"; do
  check "a million calls $tier" 0 "1000000 1000000" \
    compiling within_megabytes 4096 "$io" $tier -e "$deep"
  # Little address space makes each route end sooner.
  megabytes=250
  [[ $tier == --jit* ]] && megabytes=550  # LLVM takes its share
  check "endless recursion $tier" 0 "13 of 13 raised" \
    compiling within_megabytes "$megabytes" "$io" $tier "$routes"
done
check "millions of compiled frames are left without memory" 0 "Stack overflow: *" \
  compiling within_megabytes 4096 "$io" --jit-stats -e 'f := method(list(1) map(x, f)); try(f) error println'
check "uncaught" 1 $'\n  Exception: Stack overflow: the recursion is too deep*... * more frames ...*' \
  within_megabytes 4096 "$io" -e 'f := method(f; 1); f'
