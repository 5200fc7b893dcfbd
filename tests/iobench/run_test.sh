# io-bench run and ab: what they start and record. No check depends on how long anything takes.
source "$(dirname "$0")/../cli/checks.sh"
PATH=$(dirname "$io"):$PATH
brief=(--runs 3 --warmup 1 --quiet)

mkdir good empty
echo '"one" println' >"good/plain name.io"
printf 'one\r\n' >"good/plain name.out"
echo 'System args at(1) println' >good/echo.io
check "no manifest" 0 "warm-up 1/1
round 1/2
round 2/2
benchmark *
echo *s *
plain name *" io-bench run good --runs 2

echo 'Exception raise("a library")' >good/library.io
echo '{"echo": {"arguments": ["a b"], "output": "a b"}, "library": {"skip": "shared"}}' >good/bench.json
check "manifest" 0 "*" io-bench run good "${brief[@]}" --out good.json --label first
check "the file" 0 '{
  "formatVersion": 1,
  "label": "first",
  "date": "20*Z",
  "version": "Io Programming Language*",
  "command": ?"*/io", "--jit"?,*"simd": "[A-Za-z]*"},*
      "arguments": ?"a b"?,
      "seconds": ?*, *, *?,
      "waitSeconds": *"cpuSeconds": *"peakKilobytes": ?[1-9]*' cat good.json
check "it can be read" 0 "*No regression*" io-bench compare good.json good.json

# Stands in for io: logs its arguments, and runs the script as shell code.
cat >fake <<'END'
#!/bin/bash
[ "${*: -1}" = --version ] && exit
echo "$*" >>calls
source "${*: -1}"
END
chmod +x fake
mkdir jit bad
echo 'printf "[jit] other\n[jit] total: 3 compilations, 41.2 ms, 2 deoptimisations\n" >&2' >jit/a.io
check "JIT figures" 0 "*a * 41 * 2" io-bench run jit --command './fake --jit' "${brief[@]}" --out jit.json
check "are asked for" 0 "--jit --jit-stats jit/a.io" sort -u calls
check "and stored" 0 '*"compilations": ?3, 3, 3?*?41.2, 41.2, 41.2?*?2, 2, 2?*' cat jit.json

echo 'ulimit -c 0; kill -SEGV $$' >bad/crash.io
echo 'echo sorry >&2; exit 3' >bad/exit.io
echo '[ ! -e twice ] && { [ -e once ] && touch twice; touch once; }' >bad/late.io
printf 'printf "4\\xff"' >bad/wrong.io
echo 5 >bad/wrong.out
check "failures" 1 "*crash failed: crashed*exit failed: exited with status 3: sorry*not '5'*late failed*" \
  io-bench run bad --command ./fake "${brief[@]}" --out bad.json
check "have no times" 1 "" grep '"seconds"' bad.json
check "and can be read" 1 "*4 broken*" io-bench compare good.json bad.json
check "an exception" 1 "*library failed: *a library*" \
  io-bench run good --manifest <(echo '{}') --only library "${brief[@]}"

mkdir endless
echo 'yes' >endless/flood.io
echo 'sleep 100 & wait' >endless/hang.io
check "time-outs" 1 "flood failed: timed out after 0.1 s*hang failed: timed out*" \
  io-bench run endless --command ./fake --timeout 0.1 --quiet

mkdir stop
echo 'kill $PPID; sleep 100' >stop/a.io
cp good.json kept.json
check "interrupted" 143 "*" io-bench run stop --command ./fake --quiet --out kept.json
check "keeps the old file" 0 "" cmp good.json kept.json
check "and leaves no other" 0 "" find . -name '*.tmp'

rm calls
io-bench ab './fake A' './fake B' jit "${brief[@]}" --out-old a.json --out-new b.json >ab.txt
check "ab takes turns" 0 "BAABBAAB" awk '{ printf $1 }' calls
check "its files give the same table" 0 "" cmp ab.txt <(io-bench compare a.json b.json)
rm calls
io-bench ab './fake A' './fake B' jit --warmup 0 --threshold 10000 --quiet >/dev/null
check "ab stops when it is sure" 0 "30 calls" wc -l calls
check "ab of whole commands" 1 "*command * broken*status 4*" \
  io-bench ab "io -e 1" "io -e 'System exit(4)'" "${brief[@]}"
io-bench ab "echo 1" "echo 2" "${brief[@]}" >/dev/null 2>warnings
check "ab of different results" 0 "*print different output" cat warnings

check "no folder" 2 "io-bench: cannot read the folder none: *" io-bench run none
check "no scripts" 2 "io-bench: empty has no *.io files" io-bench run empty
check "no program" 2 "io-bench: cannot run ./none: No such*" io-bench run good --command ./none
check "no place to write" 2 "io-bench: cannot write none/a.json: *" io-bench run good --out none/a.json
check "a shell command" 2 "io-bench: cannot split*" io-bench ab 'io | cat' io
check "no runs" 2 "io-bench: --runs takes a number from 1 *" io-bench run good --runs 0
check "unknown flag" 2 "io-bench: unknown flag '--fast'*" io-bench run good --fast
check "a misspelt name" 2 "*names ecko, but there is no good/ecko.io" \
  io-bench run good --manifest <(echo '{"ecko": {}}')
check "a misspelt key" 2 '*echo has "args", which is none of*' \
  io-bench run good --manifest <(echo '{"echo": {"args": []}}')
