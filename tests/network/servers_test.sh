# Io servers, with curl and Python as their clients.
. "$(dirname "$0")/servers.sh"
get() { curl --silent --show-error --max-time 30 --globoff --path-as-is "$@"; }
status() { get --output /dev/null --write-out '%{http_code}' "$@"; }

mkdir -p site/folder
echo "front page" >site/index.html
echo "spaced" >"site/folder/a b.txt"
echo "hidden" >site/.hidden
echo "outside" >outside.txt
ln -s ../outside.txt site/link.txt
ln -s .. site/up
head -c 20000000 /dev/urandom >site/large

serve "$io" "$here/guide/web_server.io"
check "guide: a file" 0 "front page" get --http0.9 "127.0.0.1:$announced$scratch/site/index.html"
check "guide: no file" 0 "not found" get --http0.9 "127.0.0.1:$announced$scratch/missing"

serve "$io" "$here/../../examples/web_server.io" site 0
site=${announced##* }
port=${site//*:/}
check "the index" 0 "front page" get "$site"
check "an escaped name" 0 "spaced" get "${site}folder/a%20b.txt?query"
check "HEAD" 0 "HTTP/1.1 200 OK*text/html*Content-Length: 11*" get --head "$site"
check "POST" 0 501 status --data x "$site"
for path in missing folder index.html/x .hidden ../outside.txt folder/%2e%2e/..%2foutside.txt \
  link.txt up/outside.txt "$scratch/outside.txt" index.html%00; do
  check "no $path" 0 404 status "$site$path"
done

check "bad clients harm no other" 0 "b'front page?n'" python3 - "${port%/}" <<'PYTHON'
import socket, struct, sys, urllib.request
def connect(request):
    client = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
    client.sendall(request)
    return client
silent = connect(b"GET")
never_reads = connect(b"GET /large HTTP/1.1\r\n\r\n")
resets = connect(b"GET /large HTTP/1.1\r\n\r\n")
resets.recv(1)
resets.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
resets.close()
print(urllib.request.urlopen("http://127.0.0.1:" + sys.argv[1], timeout=30).read())
PYTHON
large() { get "${site}large" | cmp - site/large; }
check "a large file" 0 "" large

serve "$io" "$here/../benchmarks/echo/server.io"
cc -o load "$here/../benchmarks/echo/load.c"
check "900 connections lose no reply" 0 "[0-9]*" ./load "$announced" 900 5

serve bash -c 'ulimit -n 40; exec "$@"' - "$io" "$here/../benchmarks/echo/server.io"
check "clients beyond the descriptors wait their turn" 0 100 python3 - "$announced" <<'PYTHON'
import socket, sys
clients = [socket.create_connection(("127.0.0.1", int(sys.argv[1])), 30) for _ in range(100)]
replies = b""
for client in clients:
    client.sendall(b"x")
    replies += client.recv(1)
    client.close()
print(len(replies))
PYTHON

greeter='handleSocket := method(client,
  client readUntilSeq("\r\n\r\n")
  client write("HTTP/1.0 200 OK\r\n\r\nfrom ", client host ifNilEval("a path")) close))
  coroDoLater(server port println)
  server start raiseIfError'
serve "$io" -e "server := Server clone setPath(\"web.socket\") do($greeter"
check "a Unix socket" 0 "from a path" get --unix-socket web.socket http://localhost/
if grep -qs '^0*1 ' /proc/net/if_inet6; then
  serve "$io" -e "server := Server clone setHost(\"::1\") setPort(0) do($greeter"
  check "IPv6" 0 "from ::1" get "http://[::1]:$announced/"
  check "IPv6 from URL" 0 "from ::1" "$io" -e "URL with(\"http://[::1]:$announced/\") fetch println"
else
  echo "IPv6 is not tested: this machine has no ::1"
fi
