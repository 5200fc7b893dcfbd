# What a program opens and drops is closed in time, however few descriptors it may have.
source "$(dirname "$0")/../cli/checks.sh"

mkdir folder
echo 1 >folder/one.io
with_descriptors() { (ulimit -n "$1" && "$io" -e "${@:2}; write(\"done\")"); }

check "files" 0 done with_descriptors 256 '100000 repeat(File with("folder/one.io") openForReading)'
check "listings" 0 done with_descriptors 24 '2000 repeat(Directory with("folder") items)'
check "temporary files" 0 done with_descriptors 24 '500 repeat(File temporaryFile write("x"))'
check "pipes" 0 done with_descriptors 24 '100 repeat(File clone popen("echo; echo") readLine)'
check "sockets" 0 done with_descriptors 32 '500 repeat(Socket clone streamOpen raiseIfError)'
check "failed copies" 0 done with_descriptors 24 '
  200 repeat(try(File with("folder/one.io") copyToPath("no/where")) error containsSeq("no/where") or zork)'
check "dropped files are written" 0 done with_descriptors 24 '
  500 repeat(File with("log") openForAppending write("x"))'
check "all of them" 0 500 stat -c %s log

# Whatever needs a descriptor next finds that dropped files hold the last one.
use_up='kept := list; try(loop(kept append(File with("log") openForReading))); kept foreach(i, f, kept atPut(i, nil))'
for next in 'doFile("folder/one.io")' '"a" asRegex' 'System system("true")' 'Directory items' \
  'System runCommand("true")' 'Directory with("gone") createIfAbsent remove' 'Socket clone streamOpen'; do
  check "$next" 0 done with_descriptors 64 "$use_up; $next raiseIfError"
done
check "files in use" 1 "*Too many open files*" with_descriptors 24 "$use_up; loop(kept append(File temporaryFile))"

# These commands end only when their pipe is closed. The last of them may still be referred to.
check "dropped commands leave no zombies" 0 done with_descriptors 256 '
  children := method(System runCommand("grep -sl \"^PPid:.$PPID$\" /proc/[0-9]*/status") stdout split size)
  20 repeat(File clone popen("exec yes") readLine)
  for(attempt, 1, 500, Collector collect; if(children < 10, break); wait(0.01))
  children < 10 or zork'
