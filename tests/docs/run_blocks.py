"""Runs the Io blocks of Markdown pages in every tier, and checks the results that they state.

Usage: run_blocks.py IO PAGE...        docs/extending.md describes how a block is written.
"""

import contextlib
import http.server
import pathlib
import re
import socket
import subprocess
import sys
import tempfile
import threading
import time

from blocks import Block, blocks_of

TIERS: dict[str, list[str]] = {"tree": ["--tree"], "interpreter": [], "jit": ["--jit-stress"]}
PATIENCE = 60  # seconds

# After each statement with a result, the program prints \1, its value and \2. The probe is one
# line and has no name in the Lobby, so that examples see their own line numbers and slots.
PROBE = (
    'System stateResult := method(v, File standardOutput write(1 asCharacter, '
    'getSlot("v") asString, 2 asCharacter)); '
)


class Web(http.server.BaseHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass

    def do_GET(self) -> None:
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        body = b"<p>Hello</p>"
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET


def probed(block: Block) -> str:
    code = block.code
    for result in reversed(block.results()):
        statement = code[result.start : result.end]
        if result.text.startswith("Exception: "):
            statement = f'"Exception: " .. try({statement}) ?error'
        code = f"{code[:result.start]}System stateResult({statement}){code[result.end:]}"
    return PROBE + code


def trimmed(text: str) -> str:
    return "\n".join(line.rstrip() for line in text.strip().split("\n"))


def mismatches(block: Block, output: str) -> list[str]:
    results = block.results()
    seen = re.findall("(.*?)\1(.*?)\2", output, re.S)
    if len(seen) != len(results):
        return [f"{block.line}: states {len(results)} results but gave {len(seen)}"]
    return [
        f"{result.line}: states\n{result.text}\n--- but gave\n{trimmed(printed or value)}"
        for result, (printed, value) in zip(results, seen)
        if trimmed(printed or value) != trimmed(result.text)
    ]


class PageRun(contextlib.ExitStack):
    """One page in one tier. Its blocks share a folder and servers, and nothing else."""

    def __init__(self, command: list[str]) -> None:
        super().__init__()
        self.command = command
        self.folder = pathlib.Path(self.enter_context(tempfile.TemporaryDirectory()))
        self.environment = {"HOME": str(self.folder), "PATH": "/usr/bin:/bin"}
        self.ports: dict[str, int] = {}  # from the page's to those in use

    def start(self, code: str) -> "subprocess.Popen[str]":
        for written, real in self.ports.items():
            code = re.sub(rf"\b{written}\b", str(real), code)
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=self.folder, prefix=".",
                                         delete=False) as script:
            script.write(code)
        process = self.enter_context(
            subprocess.Popen([*self.command, script.name], cwd=self.folder, env=self.environment,
                             stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, encoding="utf-8", errors="replace"))
        self.callback(process.kill)
        return process

    def run(self, code: str) -> str:
        process = self.start(code)
        output = process.communicate(timeout=PATIENCE)[0]
        if process.returncode != 0:
            raise ValueError(f"ended with status {process.returncode}\n{output}")
        return output

    def start_server(self, code: str, written_port: str) -> None:
        # Bound but not listening: the example can take this port, and nothing else is given it.
        reservation = self.enter_context(socket.socket())
        reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        reservation.bind(("127.0.0.1", 0))
        self.ports[written_port] = reservation.getsockname()[1]
        process = self.start(code)
        deadline = time.monotonic() + PATIENCE
        while process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as client:
                if client.connect_ex(reservation.getsockname()) == 0:
                    return
            time.sleep(0.01)
        process.kill()
        raise ValueError(f"did not listen\n{process.communicate()[0]}")

    def start_web(self, written_port: str) -> None:
        server = self.enter_context(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Web))
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        self.callback(server.shutdown)
        self.ports[written_port] = server.server_port

    def check(self, block: Block) -> list[str]:
        if name := block.file_name():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(block.code, encoding="utf-8")
        match block.mark.split("="):
            case ["fragment"] | ["listens", _] if block.results():
                raise ValueError("states a result that cannot be checked")
            case ["fragment"]:
                (self.folder / "fragment").write_text(block.code, encoding="utf-8")
                self.run('Compiler messageForString(File with("fragment") contents)')
                return []
            case ["listens", port]:
                self.start_server(block.code, port)
                return []
            case ["http", port]:
                self.start_web(port)
            case [""]:
                pass
            case _:
                raise ValueError(f"has the unknown mark {block.mark}")
        return mismatches(block, self.run(probed(block)))


def main(io: str, pages: list[str]) -> int:
    faults = blocks_run = 0
    for page in pages:
        blocks = blocks_of(pathlib.Path(page).read_text(encoding="utf-8"))
        blocks_run += len(blocks)
        for tier, flags in TIERS.items():
            with PageRun([str(pathlib.Path(io).absolute()), *flags]) as run:
                for block in blocks:
                    try:
                        reports = run.check(block)
                    except (ValueError, subprocess.TimeoutExpired) as error:
                        reports = [f"{block.line}: {error}"]
                    for report in reports:
                        print(f"FAIL in {tier}: {page}:{report}")
                    faults += len(reports)
    print(f"{blocks_run} blocks, {faults} faults")
    return int(faults > 0 or blocks_run == 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
