"""Cut MATLAB text into statements of tokens.

What a blank or an apostrophe means depends on where it stands.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lark import Token

from ...errors import LimitError

MAX_TOKENS = 100_000
HEADS = {"if", "elseif", "while", "for", "parfor", "switch", "case", "until", "function", "catch"}
ENDS = {"end", "endif", "endwhile", "endfor", "endparfor", "endswitch", "endfunction", "end_try_catch"}
ALONE = ENDS | {"else", "otherwise", "try", "do", "break", "continue", "return"}
TOKEN = re.compile(
    r"(?P<gap>(?:[ \t]|\.\.\.[^\n]*\n?)*)(?:(?P<NEWLINE>(?:[%#][^\n]*)?(?:\n|\Z))"
    r"|(?P<NUMBER>(?:\d+(?:\.(?![*/^'\\]|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?[ijIJ]?(?!\w))"
    r"|(?P<NAME>[A-Za-z_]\w*)|(?P<STEP>(?:\+\+|--)(?=[ \t]*[;\n]))|(?P<UPDATE>[-+*/^]=(?!=))"
    r"|(?P<LOGIC>[=~!<>]=|[<>]|\|\|?|&&?)|(?P<CARET>\.?(?:\^|\*\*))|(?P<TIMES>\.?[*/\\])|(?P<TRANSPOSE>\.?')"
    r"|(?P<MARK>.))",
    re.A,
)
MARKS = {
    "+": "SIGN", "-": "SIGN", "~": "NOT", "!": "NOT", "=": "_ASSIGN",
    ":": "COLON", "@": "_AT", ".": "_DOT", ",": "_COMMA", ";": "_SEMICOLON", "(": "_OPEN", ")": "_CLOSE",
    "[": "_OPEN_ROW", "]": "_CLOSE_ROW", "{": "_OPEN_CELL", "}": "_CLOSE_CELL",
}  # fmt: skip
VALUE_ENDS = {"NUMBER", "NAME", "STRING", "TRANSPOSE", "_CLOSE", "_CLOSE_ROW", "_CLOSE_CELL"}
VALUE_STARTS = {"NUMBER", "NAME", "STRING", "NOT", "_AT", "_OPEN", "_OPEN_ROW", "_OPEN_CELL"}
# Word processors curl the quotes of scripts in lab manuals.
STRING = re.compile(r"'((?:[^'\n]|'')*)'|\"((?:[^\"\n]|\"\")*)\"|[‘’]([^‘’'\n]*)[‘’']")
# As in `hold on` and `close all`.
COMMAND = re.compile(r"[ \t]+((?:[A-Za-z']|-[a-z])[^\n;,%#=]*)(?![^\n;,%#]*=)")
BLOCK_COMMENT = re.compile(r"^[ \t]*[%#]([{}])[ \t]*$", re.M)
PLACEHOLDER = re.compile(r"[ \t]*[,\])]")


class MatlabStatement(NamedTuple):
    """`keyword` is that of a block, or "command" for words with no brackets round them."""

    line: int
    keyword: str
    tokens: list[Token]
    text: str


def _without_block_comments(text: str) -> str:
    lines, depth = [], 0
    for line in text.split("\n"):
        mark = BLOCK_COMMENT.match(line)
        depth += bool(mark and mark[1] == "{")
        lines.append("" if depth else line)
        depth -= bool(depth and mark and mark[1] == "}")
    return "\n".join(lines) + "\n"


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text, self.place, self.count = text, 0, 0

    def _next(self, after_value: bool, in_row: bool) -> tuple[str, str, bool]:
        """The kind of the next token, its text, and whether it starts a value after a blank."""
        found = TOKEN.match(self.text, self.place)
        assert found and found.lastgroup
        self.count += 1
        if self.count > MAX_TOKENS:
            raise LimitError(f"The script is past the limit of {MAX_TOKENS:,} symbols.")
        kind, word, gap = found.lastgroup, found[found.lastgroup], bool(found["gap"])
        self.place = found.end()
        opens_string = word in ('"', "‘", "’") or (word == "'" and (not after_value or (gap and in_row)))
        if opens_string and (string := STRING.match(self.text, self.place - 1)):
            kind, word, self.place = "STRING", string[string.lastindex or 1], string.end()
        elif word == "~" and PLACEHOLDER.match(self.text, self.place):
            kind = "NAME"
        elif kind == "MARK":
            kind = MARKS.get(word, "STRAY")
        # [1 -2] is two numbers, and [1 - 2] is one.
        signed = kind == "SIGN" and in_row and self.text[self.place] not in " \t"
        signed = signed and not self.text.startswith("...", self.place)
        return kind, word, gap and after_value and (signed or kind in VALUE_STARTS)

    def statement(self) -> tuple[str, list[Token]]:
        keyword = ""
        brackets: list[str] = []
        tokens: list[Token] = []
        while self.place < len(self.text):
            last, start = tokens[-1].type if tokens else "", self.place
            in_row = bool(brackets) and brackets[-1] != "_OPEN"
            kind, word, apart = self._next(last in VALUE_ENDS, in_row)
            if not brackets:
                if kind in ("NEWLINE", "_COMMA", "_SEMICOLON"):
                    break
                if kind == "NAME" and not (tokens or keyword):
                    if word in ALONE:
                        return word, []
                    if word in HEADS:
                        keyword = word
                        continue
                    if command := COMMAND.match(self.text, self.place):
                        self.place = command.end()
                        return "command", [Token("NAME", each) for each in (word, *command[1].split())]
                follows = kind in ("NAME", "_OPEN_ROW") and last in VALUE_ENDS
                if follows and (keyword or word in ALONE):
                    self.place = start
                    break
            if kind == "NEWLINE":
                if not in_row:
                    continue
                kind = "_SEMICOLON"
            if in_row and apart:
                tokens.append(Token("_COMMA", ","))
            if in_row and last == "_COMMA" and kind in ("_SEMICOLON", "_CLOSE_ROW", "_CLOSE_CELL"):
                tokens.pop()
            if kind.startswith("_OPEN"):
                brackets.append(kind)
            elif kind.startswith("_CLOSE") and brackets:
                brackets.pop()
            tokens.append(Token(kind, word))
        return keyword, tokens


def statements(text: str) -> Iterator[MatlabStatement]:
    scanner, line = _Scanner(_without_block_comments(text)), 1
    while (start := scanner.place) < len(scanner.text):
        keyword, tokens = scanner.statement()
        source = scanner.text[start : scanner.place]
        if keyword or tokens:
            yield MatlabStatement(line, keyword, tokens, source.strip())
        line += source.count("\n")
