# Io as the client of servers written in Python.
. "$(dirname "$0")/servers.sh"

openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost \
  -addext subjectAltName=DNS:localhost -keyout key.pem -out peer.pem 2>/dev/null
cat key.pem peer.pem >both.pem
serve python3 "$here/peers.py" both.pem
read -r http https whois <<<"$announced"
site=http://127.0.0.1:$http

requests() { "$io" "$here/requests.io" "$http" "$https" | diff -u "$here/requests.out" -; }
check "requests" 0 "" requests

check "guide: whois" 0 "Domain Name: EXAMPLE.TEST" "$io" "$here/guide/whois.io" "$whois"
check "guide: URL" 0 'list("hello", "hello")' "$io" "$here/guide/url.io" "$site/hello"
check "guide: links" 0 'list("/one", "two.html")' "$io" "$here/guide/links.io" "$site/page"

fetcher=$here/../../examples/fetch_all.io
check "fetcher: all at once" 0 "$site/meet?1: 200, 3 bytes*$site/meet?8: 200, 3 bytes" \
  "$io" "$fetcher" "$site"/meet\?{1..8}
check "fetcher: a failure" 1 "*: 404, 12 bytes*: 200, 5 bytes" "$io" "$fetcher" "$site"/{no,hello}

check "a command inherits no connection" 0 $'1\n0' "$io" -e "URL with(\"$site/hello\") fetch
  list(System thisProcessPid, \"self\") foreach(process,
    inodes := \"awk '\$3 ~ /:$(printf %04X "$http")\$/ && \$4 == 1 {print \$10}' /proc/net/tcp\"
    System system(\"ls -l /proc/#{process}/fd | grep -cFw \\\"\$(#{inodes})\\\"\" interpolate)); nil"

cc -shared -fPIC "$here/faults.c" -o faults.so
check "a socket that cannot be watched, and a name that never resolves" 0 $'Out of memory\nTimeout\nhello' \
  env LD_PRELOAD="$scratch/faults.so" timeout 30 "$io" -e "
  URL with(\"$site/silent\") fetch message println
  URL with(\"http://silent.test/\") setTimeout(0.05) fetch message println
  URL with(\"$site/hello\") fetch println"

mkdir bin
printf '#!/bin/sh\necho "opening $1"\n' >bin/xdg-open
chmod +x bin/xdg-open
check "openOnDesktop" 0 "opening $site/it%27s;\$x*" env PATH="$scratch/bin:$PATH" \
  "$io" -e "URL with(\"$site/it's;\$x\") openOnDesktop; nil"

libraries='File with("/proc/self/maps") contents containsSeq("libcurl") println; System exit'
check "sockets do not load libcurl" 0 false "$io" -e "Socket clone streamOpen; $libraries"
check "URL does" 0 true "$io" -e "URL; $libraries"
