# Too few descriptors or threads are an error, and unreachable sockets give theirs back.
. "$(dirname "$0")/../cli/checks.sh"
limited() { (ulimit $1 && exec "$io" -e "$2"); }
echo text >file

check "100,000 forgotten sockets" 0 "" limited "-n 32" '100000 repeat(Socket clone streamOpen raiseIfError); nil'
check "they make way for files and commands" 0 "" limited "-n 32" '100 repeat(
  7 repeat(Socket clone streamOpen raiseIfError)
  File with("file") openForReading close
  File with("true") popen close); nil'
check "forgotten files make way for the loop" 0 true limited "-n 32" '
  Socket; 26 repeat(File with("file") openForReading); Socket clone streamOpen isOpen println'
check "the peer of a forgotten socket sees it close" 0 true "$io" -e '
  listener := Socket clone setPort(0) serverOpen raiseIfError
  peers := 1 to(20) map(n,
    peer := Socket clone setPort(listener port) setReadTimeout(0.01) connect raiseIfError
    listener serverWaitForConnection setReadTimeout(0.001) read
    peer)
  Collector collect
  (peers select(read isNil) size > 10) println'

for free in 0 1; do
  check "$free descriptors for the loop" 0 $'true\ntrue' limited "-n 40" '
    Socket; kept := list(); try(loop(kept append(File with("file") openForReading)))
    '$free' repeat(kept pop close)
    reason := nil
    failure := try(reason = Socket clone streamOpen message)
    reason ifNilEval(failure error) containsSeq("oo many open files") println
    kept foreach(close)
    Socket clone streamOpen isOpen println'
done

for free in 0 1 2 3 4 5 6; do
  check "$free descriptors for the resolver" 0 $'true\n127.0.0.1' limited "-n 40" '
    Socket; kept := list(); try(loop(kept append(File with("file") openForReading)))
    '$free' repeat(kept pop close)
    try(DNSResolver ipForHostName("localhost")) error containsSeq("oo many open files") println
    kept foreach(close)
    DNSResolver ipForHostName("localhost") println'
done

# A thread's stack is as large as `ulimit -s`.
if limited "-v 3000000 -s 1000000" nil >/dev/null 2>&1; then
  check "no room for threads" 0 "*no thread can be started" limited "-v 3000000 -s 1000000" \
    'DNSResolver ipForHostName("localhost") message println'
else
  echo "threads are not tested: this build does not start under ulimit -v"
fi
