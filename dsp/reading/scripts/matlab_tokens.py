"""Cut MATLAB text into statements of tokens.

What a blank or an apostrophe means depends on where it stands.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lark import Token

from ...errors import LimitError

MAX_TOKENS = 100_000
# The keywords that an expression follows, those that end a block, and all that are a statement by themselves.
HEADS = {"if", "elseif", "while", "for", "parfor", "switch", "case", "until", "function", "catch"}
ENDS = {"end", "endif", "endwhile", "endfor", "endparfor", "endswitch", "endfunction", "end_try_catch"}
ALONE = ENDS | {"else", "otherwise", "try", "do", "break", "continue", "return"}
# Any blanks, and then one token. The name of its group is its kind.
TOKEN = re.compile(
    r"""(?P<gap> (?: [ \t] | \.\.\.[^\n]*\n? )* )                 # ... continues the line
    (?: (?P<NEWLINE> (?:[%#][^\n]*)? (?:\n|\Z) )                  # with any comment before it
      | (?P<NUMBER> (?: \d+ (?: \.(?![*/^'\\]|\.\.) \d* )? | \.\d+ )  # the dot of 2.^n is the operator's
                    (?:[eEdD][-+]?\d+)? [ijIJ]? (?!\w) )
      | (?P<NAME> [A-Za-z_]\w* )
      | (?P<STEP> (?:\+\+|--) (?=[ \t]*[;\n]) )                   # Octave's n++
      | (?P<UPDATE> [-+*/^]=(?!=) )                               # Octave's n += 1
      | (?P<LOGIC> [=~!<>]= | [<>] | \|\|? | &&? )
      | (?P<CARET> \.?(?:\^|\*\*) )
      | (?P<TIMES> \.?[*/\\] )
      | (?P<TRANSPOSE> \.?' )
      | (?P<MARK> . ) )                                           # MARKS gives its kind
    """,
    re.A | re.X,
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
# What follows the ~ of an unwanted output, as in [~, a] = ….
PLACEHOLDER = re.compile(r"[ \t]*[,\])]")


class MatlabStatement(NamedTuple):
    """One statement. Its `keyword` is "if" or the like, "command" for one such as `hold on`, or ""."""

    line: int
    keyword: str
    tokens: list[Token]
    text: str


def _without_block_comments(text: str) -> str:
    """Return the text with the lines from %{ to %} left blank. Such comments may nest."""
    lines, depth = [], 0
    for line in text.split("\n"):
        mark = BLOCK_COMMENT.match(line)
        if mark and mark[1] == "{":
            depth += 1
        lines.append("" if depth else line)
        if depth and mark and mark[1] == "}":
            depth -= 1
    return "\n".join(lines) + "\n"


def _add_token(tokens: list[Token], brackets: list[str], token: Token, *, in_row: bool, apart: bool) -> None:
    """Append a token, and keep the stack of open brackets up to date.

    In a row, a value that stands `apart` gets a comma before it, and a comma at the end is dropped.
    """
    after_comma = bool(tokens) and tokens[-1].type == "_COMMA"
    if in_row and apart:
        tokens.append(Token("_COMMA", ","))
    if in_row and after_comma and token.type in ("_SEMICOLON", "_CLOSE_ROW", "_CLOSE_CELL"):
        tokens.pop()
    if token.type.startswith("_OPEN"):
        brackets.append(token.type)
    elif token.type.startswith("_CLOSE") and brackets:
        brackets.pop()
    tokens.append(token)


def _starts_next_statement(keyword: str, kind: str, word: str) -> bool:
    """Return whether a token that follows a value starts a statement, as y and end do in `if x y = 1 end`."""
    return kind in ("NAME", "_OPEN_ROW") and (bool(keyword) or word in ALONE)


class _Scanner:
    """Reads through a text. A "row" is the inside of [ ] or { }, where a blank may separate two values."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.place = 0
        self.count = 0

    def _next(self, after_value: bool, in_row: bool) -> tuple[str, str, bool]:
        """Return the kind of the next token, its text, and whether a blank sets it apart as a new value."""
        found = TOKEN.match(self.text, self.place)
        assert found and found.lastgroup
        self.count += 1
        if self.count > MAX_TOKENS:
            raise LimitError(f"The script is past the limit of {MAX_TOKENS:,} symbols.")
        self.place = found.end()
        has_gap = bool(found["gap"])
        may_transpose = after_value and not (has_gap and in_row)
        kind, word = self._classify(found.lastgroup, found[found.lastgroup], may_transpose)
        starts_value = kind in VALUE_STARTS or (kind == "SIGN" and in_row and self._touches_next())
        return kind, word, has_gap and after_value and starts_value

    def _classify(self, kind: str, word: str, may_transpose: bool) -> tuple[str, str]:
        """Return the final kind and text of what TOKEN matched. After an opening quote, read the string."""
        opens_string = word in ('"', "‘", "’") or (word == "'" and not may_transpose)
        if opens_string and (string := STRING.match(self.text, self.place - 1)):
            self.place = string.end()
            return "STRING", string[string.lastindex or 1]
        if word == "~" and PLACEHOLDER.match(self.text, self.place):
            return "NAME", word
        if kind == "MARK":
            return MARKS.get(word, "STRAY"), word
        return kind, word

    def _touches_next(self) -> bool:
        """Return whether no blank follows the last token: [1 -2] is two numbers, and [1 - 2] is one."""
        return not self.text.startswith((" ", "\t", "..."), self.place)

    def _opening(self) -> tuple[str, list[Token]]:
        """Read the keyword or the whole command that opens a statement. With neither, read nothing."""
        start = TOKEN.match(self.text, self.place)
        word = start["NAME"] if start else None
        if not (start and word):
            return "", []
        if word in ALONE or word in HEADS:
            self._next(after_value=False, in_row=False)
            return word, []
        if command := COMMAND.match(self.text, start.end()):
            self._next(after_value=False, in_row=False)
            self.place = command.end()
            return "command", [Token("NAME", each) for each in (word, *command[1].split())]
        return "", []

    def statement(self) -> tuple[str, list[Token]]:
        """Read the next statement, and return its keyword and its other tokens."""
        keyword, tokens = self._opening()
        if keyword == "command" or keyword in ALONE:
            return keyword, tokens
        brackets: list[str] = []
        while self.place < len(self.text):
            start = self.place
            after_value = bool(tokens) and tokens[-1].type in VALUE_ENDS
            in_row = bool(brackets) and brackets[-1] != "_OPEN"
            kind, word, apart = self._next(after_value, in_row)
            if not brackets:
                if kind in ("NEWLINE", "_COMMA", "_SEMICOLON"):
                    break
                if after_value and _starts_next_statement(keyword, kind, word):
                    self.place = start
                    break
            if kind == "NEWLINE":
                if not in_row:
                    continue
                kind = "_SEMICOLON"
            _add_token(tokens, brackets, Token(kind, word), in_row=in_row, apart=apart)
        return keyword, tokens


def statements(text: str) -> Iterator[MatlabStatement]:
    scanner, line = _Scanner(_without_block_comments(text)), 1
    while (start := scanner.place) < len(scanner.text):
        keyword, tokens = scanner.statement()
        source = scanner.text[start : scanner.place]
        if keyword or tokens:
            yield MatlabStatement(line, keyword, tokens, source.strip())
        line += source.count("\n")
