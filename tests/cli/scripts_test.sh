# Running scripts: arguments, the launch slots and exit statuses.
source "$(dirname "$0")/checks.sh"

mkdir lib
echo 'writeln(System args join("|"), " ", System launchScript, " ", System launchPath)' >lib/args.io
check "arguments" 0 "lib/args.io|a|--tree|b c lib/args.io $scratch/lib" \
  "$io" --tree lib/args.io a --tree "b c"
cp lib/args.io ./-dash.io
check "-- ends the flags" 0 "-dash.io -dash.io $scratch" "$io" -- -dash.io
check "standard input" 0 "-|x - $scratch" "$io" - x <lib/args.io
check "-e joins its words" 0 "3" "$io" -e '(1' + '2) println; 7'
check "-e arguments" 0 "-e nil" "$io" -e 'writeln(System args first, " ", System launchScript)'

printf '#!/usr/bin/env io\nSystem args last println\n' >tool
chmod +x tool
check "#! line" 0 "héllo" env PATH="$(dirname "$io"):$PATH" ./tool héllo

echo 'isLaunchScript println' >lib/part.io
echo 'isLaunchScript println; doRelativeFile("part.io")' >lib/whole.io
check "isLaunchScript" 0 $'true\nfalse' "$io" lib/whole.io
echo 'writeln(isLaunchScript, System args rest, " ", Directory currentWorkingDirectory)' >lib/run.io
check "launchFile" 0 "truelist(1) $scratch/lib" "$io" -e 'launchFile("lib/run.io", list(1))'

printf '\xef\xbb\xbf"marked" println\r\n' >bom.io
check "byte-order mark on standard input" 0 "marked" "$io" - <bom.io
check "empty script" 0 "" "$io" /dev/null

check "exit status" 7 "bye" "$io" -e 'write("bye"); try(System exit(7)); write("no")'
check "exit in the Lobby" 0 "" "$io" -e 'exit; write("no")'
check "exit in a coroutine" 3 "" "$io" -e 'coroDo(System exit(3)); write("no")'
check "return ends a script" 0 "a" "$io" -e 'write("a"); return 5; write("b")'
check "missing script" 1 "*unable to read file 'nope.io'*" "$io" nope.io
check "a folder as the script" 1 "*unable to read file 'lib'*" "$io" lib

printf 'write("before")\nf := method(zork)\nf\n' >raises.io
check "uncaught exception" 1 \
  $'before\n  Exception: Object does not respond to \'zork\'\n  ---------\n*zork*raises.io 2\n*f *raises.io 3' \
  "$io" raises.io
check "the report is on standard output" 1 "" sh -c '"$0" raises.io >/dev/null' "$io"
check "a broken showStack" 1 "*Exception: mine*" \
  "$io" -e 'Exception showStack := method(zork); Exception raise("mine")'
printf 'write("never")\n\nlist(1,\n' >broken.io
check "syntax error" 1 $'\n  Exception: compile error: *broken.io*3*' "$io" broken.io
printf '\n\n\n\n:= 1\n' >shuffle.io
check "shuffling error" 1 '*requires a symbol to its left*shuffle.io*5*' "$io" shuffle.io

echo 'fromRc := 42' >.iorc
check ".iorc" 0 "42" "$io" -e 'fromRc println'
echo 'oops' >.iorc
check "a broken .iorc is reported" 0 "*oops*.iorc 1*ran" "$io" -e 'write("ran")'
