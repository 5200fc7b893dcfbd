# What was written arrives on every way out, and a write that fails never passes for success.
source "$(dirname "$0")/../cli/dialogue.sh"

writes='File with("kept.txt") openForUpdating write("data"); write("printed")'
ends_well() {
  rm -f kept.txt
  check "$2" "$1" "printed*" "$io" -e "$writes; $2"
  check "the open file after $2" 0 "data" cat kept.txt
}
ends_well 0 'nil'
ends_well 0 'Collector collect'
ends_well 4 'System exit(4)'
ends_well 5 'coroDo(System exit(5))'
ends_well 1 'Exception raise("x")'
ends_well 1 'pause'
ends_well 1 'a := Object clone do(ask := method(self @ask + 1)); a @ask + 1'
check "a Sandbox's open file" 0 "printed" "$io" -e "Sandbox clone doSandboxString(\"\"\"$writes\"\"\")"
check "is flushed too" 0 "data" cat kept.txt

rm kept.txt
on_pipe "Ctrl-C" "$io" -e "$writes; File with(\"screen\") appendToContents(\"ready\"); loop(1)"
see ready
kill -INT "$talker"
see printed
ends_with_status 130
check "the open file after Ctrl-C" 0 "data" cat kept.txt

to_full_disk() { "$io" "$@" >/dev/full; }
to_closed_output() { "$io" "$@" >&-; }
to_closed_pipe() {
  "$io" "$@" | head -c 1 >/dev/null
  return "${PIPESTATUS[0]}"
}
unwritten="unable to write to standard output"
check "found at the end" 1 "io: $unwritten: No space left on device" to_full_disk -e '1 println'
check "found at System exit" 1 "io: $unwritten*" to_full_disk -e '1 println; System exit(0)'
check "another status stays" 3 "io: $unwritten*" to_full_disk -e '1 println; System exit(3)'
check "found before a wait" 1 "io: $unwritten*" to_full_disk -e '1 println; wait(0.001)'
check "the usage" 1 "io: $unwritten*" to_full_disk --help
check "caught" 1 "$unwritten: No space left on device*" to_full_disk -e \
  'File standardError write(try(1 print; File standardOutput flush) error)'
check "another exception is not lost" 1 "*Exception: mine*" to_full_disk -e 'Exception raise("mine")'
for tier in --tree "" "--jit-stress --jit-stats"; do
  check "full disk $tier" 1 "*Exception: $unwritten: No space*" \
    compiling to_full_disk $tier -e 'loop(1 println)'
  check "closed pipe $tier" 1 "*Exception: $unwritten: Broken pipe*" \
    compiling to_closed_pipe $tier -e "$writes; loop(writeln(1))"
done
check "the prompt ends with its output" 1 "*$unwritten*" to_closed_pipe < <(yes 1 2>/dev/null)
rm kept.txt
check "closed output" 1 "io: $unwritten*" to_closed_output -e "$writes"
check "does not go to a file" 0 "data" cat kept.txt
check "full standard error" 1 "*Exception: error writing to file '<standard error>'*" \
  sh -c '"$0" -e "File standardError write(\"x\")" 2>/dev/full' "$io"
check "a command gets the usual SIGPIPE" 0 "y" "$io" -e 'System system("yes | head -n 1")'

full='File with("/dev/full") openForAppending write("x")'
lost="io: error writing to file '/dev/full': No space left on device"
check "a file left open" 1 "$lost" "$io" -e "kept := $full"
check "files that were dropped" 1 "$lost*" "$io" -e "9 repeat($full); Collector collect; exit(0)"
check "a Sandbox's file" 1 "io: *No space left on device" \
  "$io" -e "Sandbox clone doSandboxString(\"\"\"$full\"\"\")"
for next in close flush rewind size readLine openForReading 'write("x" repeated(99999))'; do
  check "a failed write is found by $next" 0 "error writing to file '/dev/full': No space*" \
    "$io" -e "f := $full; try(f $next) error println"
done
check "a size limit" 1 "*Exception: error writing to file 'large': File too large*" \
  bash -c 'ulimit -f 1; "$0" -e "File with(\"large\") setContents(\"x\" repeated(5000))"' "$io"
