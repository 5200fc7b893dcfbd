# io-differential notices a tier that is wrong or idle, and shrinks the program that shows it.
source "$(dirname "$0")/../cli/checks.sh"
differential=$(dirname "$io")/io-differential

mkdir grammar
cat >grammar/one.grammar <<'END'
prelude:
  unused := list(1, 2, 3)
program:
  twice := method(n, n * 2)
    writeln(twice(5), " ", 6 squared)
END

# An io whose default tier gets `squared` wrong.
cat >faulty <<END
#!/bin/sh
if [ \$# -eq 1 ]; then
  sed s/squared/cubed/ "\$1" >"$scratch/\$1" && cd "$scratch"
fi
exec "$io" "\$@"
END
chmod +x faulty

check "tiers that agree" 0 "2 programs, 0 failures*" "$differential" --grammar grammar --count 2 "$io"
check "a wrong tier" 1 "differences/7.io: interp: output line 1*expected: 10 36*actual:   10 216*" \
  "$differential" --grammar grammar --seed 7 --count 1 --shrink-first 1 faulty
check "the program is saved" 0 "unused*squared)" cat differences/7.io
check "and shrunk" 0 "writeln(*6 squared)" cat differences/7.shrunk.io
check "programs that stay cold" 1 "*too few programs were compiled*" \
  "$differential" --grammar grammar --count 2 --least-hot 50 "$io"
