# Hot arithmetic goes on to LLVM, in a method and in a running loop, and other code never loads it.
source "$(dirname "$0")/stats.sh"
[ "$(uname -m)" = x86_64 ] || exit 0

cat >loop.io <<'END'
sum := 0
for(i, 1, System args at(1) asNumber, sum = (sum + i * 3 + 1) % 1000)
sum println
END
cat >method.io <<'END'
down := method(n, if(n == 0, 0, (down(n - 1) + n * 3 + 1) % 1000))
sum := 0
(System args at(1) asNumber / 2000) repeat(sum = (sum + down(2000)) % 1000)
sum println
END
for program in loop method; do
  # Every 2,000 steps add a multiple of 1,000, and a step that was lost or repeated would not.
  run_until 'upgrades > 0' $program.io 20000000
  check "$program after the upgrade" 0 0 cat out
done

cat >calls.io <<'END'
names := Map clone
System args at(1) asNumber repeat(names atPut("a", names size); names hasKey("b"); names removeAt("a"))
File with("/proc/self/maps") readLines select(containsSeq("jit_llvm")) size println
END
run_until 'compilations > 0' calls.io 5000000
check "no LLVM for calls" 0 0 cat out
