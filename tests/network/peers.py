"""Serves HTTP, HTTPS and whois on 127.0.0.1, and prints the three ports. Usage: peers.py PEM"""

import gzip
import http.server
import socketserver
import ssl
import sys
import threading
import urllib.parse

PAGE = b"<html><body><a href=/one>1</a><br><p><a href='two.html'>2</a></body></html>"
MEETING = threading.Barrier(8)


class Web(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    hits = 0

    def log_message(self, *_):
        pass

    def begin(self, status, *headers):
        self.send_response(status)
        for name, value in headers:
            self.send_header(name, value)
        self.end_headers()

    def reply(self, body, *headers, status=200):
        self.begin(status, ("Content-Length", len(body)), *headers)
        self.wfile.write(body)

    def do_GET(self):
        path, _, query = self.path.partition("?")
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if path == "/hello":
            self.reply(b"hello", ("set-cookie", "a=1; Path=/"), ("Set-Cookie", "b=2"))
        elif path == "/page":
            self.reply(PAGE)
        elif path == "/code":
            self.reply(b"answer := 6 * 7")
        elif path == "/echo":
            values = [str(self.headers.get_all(name)) for name in query.split(",") if name]
            self.reply(" ".join([self.command, *values, ""]).encode() + body)
        elif path.startswith("/path"):
            self.reply(self.path.encode())
        elif path == "/redirect":
            self.reply(b"moved", ("Location", urllib.parse.unquote(query)), status=302)
        elif path == "/other":
            self.reply(b"see there", ("Location", "/echo"), status=303)
        elif path == "/gzip":
            self.reply(gzip.compress(b"z" * 3000000), ("Content-Encoding", "gzip"))
        elif path == "/chunks":
            self.begin(200, ("Transfer-Encoding", "chunked"))
            for _ in range(int(query)):
                self.wfile.write(b"10000\r\n" + b"c" * 0x10000 + b"\r\n")
            self.wfile.write(b"0\r\n\r\n")
        elif path == "/cut":
            self.begin(200, ("Content-Length", 100))
            self.wfile.write(b"partial")
            self.close_connection = True
        elif path == "/silent":
            self.rfile.read()
        elif path == "/meet":
            MEETING.wait(20)
            self.reply(b"met")
        elif path == "/count":
            Web.hits += 1
            self.reply(b"%d" % Web.hits)
        else:
            self.reply(b"no such page", status=404)

    do_POST = do_PUT = do_DELETE = do_GET


class Whois(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"Domain Name: " + self.rfile.readline().upper())


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64


servers = [Server(("127.0.0.1", 0), handler) for handler in (Web, Web, Whois)]
context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain(sys.argv[1])
servers[1].socket = context.wrap_socket(servers[1].socket, server_side=True)
for server in servers:
    threading.Thread(target=server.serve_forever).start()
print(*(server.server_address[1] for server in servers), flush=True)
