"""Finds the Io blocks of a Markdown page, and the results that they state."""

import dataclasses
import re
import textwrap

FENCE = re.compile(r"^ *```io\b([^\n]*)\n(.*?)^ *```", re.M | re.S)
TOKEN = re.compile(r'""".*?"""|"(?:\\.|[^"\\])*"|/\*.*?\*/|(?:#|//)[^\n]*|.', re.S)


@dataclasses.dataclass
class Result:
    line: int  # on the page
    start: int  # the statement's extent in the block's code
    end: int
    text: str


@dataclasses.dataclass
class Block:
    line: int  # of the first line of code, on the page
    mark: str
    code: str

    def file_name(self) -> str | None:
        heading = re.match(r"# ([\w/]+\.io)\n", self.code)
        return heading[1] if heading else None

    def results(self) -> list[Result]:
        found: list[Result] = []
        depth = start = end = 0
        between_statements = True
        for token in TOKEN.finditer(self.code):
            text = token[0]
            if text.startswith("//"):
                line = self.line + self.code.count("\n", 0, token.start())
                if depth > 0 or end == 0:
                    raise ValueError("a // result must follow a whole statement; a remark takes #")
                if found and found[-1].end == end:
                    found[-1].text += "\n" + text[3:]
                else:
                    found.append(Result(line, start, end, text[3:]))
            elif text == "\n":
                between_statements |= depth == 0 and self.code[end - 1] != "\\"
            elif not (text.isspace() or text.startswith(("#", "/*"))):
                if between_statements:
                    start = token.start()
                between_statements = False
                end = token.end()
                depth += (text in "([{") - (text in ")]}")
        return found


def blocks_of(page: str) -> list[Block]:
    return [
        Block(page.count("\n", 0, fence.start(2)) + 1, fence[1].strip(), textwrap.dedent(fence[2]))
        for fence in FENCE.finditer(page)
    ]
