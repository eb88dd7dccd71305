"""Cut respelled text into tokens, and match its brackets."""

import re
from typing import NamedTuple

from ..errors import LimitError
from .spelling import FUNCTIONS

# Enough for every coefficient of the largest filter, written out as a formula.
MAX_TOKENS = 28_000
# Characters, with blanks and braces, which are not counted as tokens.
MAX_LENGTH = 20 * MAX_TOKENS
# Brackets inside brackets.
MAX_NESTING = 32
OPERATORS = frozenset({"SIGN", "TIMES", "STAR", "OVER", "CARET"})
# What a token does to the depth of brackets, reading from left to right.
DEPTH_CHANGE = {"OPEN": 1, "CLOSE": -1}
TOKEN = re.compile(
    r"""[ ]?(?:
      (?P<NUMBER>
        (?: \d+ (?: \.\d+
                  | \.(?=[ ]?[-+)\]},]|[eEij]\b|[eE][-+]?\d)  # the point of "2." if it is no full stop
                )?
          | \.\d+
        )
        (?: [eE][-+]?\d+ | (?<=\d)[dD][-+]\d\d )?             # an exponent, which Fortran writes D-03
      )
    | (?P<FRAC>\\frac) | (?P<ITEM>\\item(?:\[[^]\n]{0,9}\])?) | (?P<SERIES>Σ(?=\())
    | (?P<LETTERS>
        [^\W\d_]+
        (?: _\d+ | _[^\W\d_]+                                 # a subscript
          | (?<![zjieπ]) (?<![^\W\d_]{3}) (?<!\bs)            # or, unless after z, j, s or a word,
            \d{1,2} (?![\d.]\d)                               # the digits of a name such as b0
        )?
      )
    | (?P<RULE>[-─_]{3,}) | (?P<SIGN>[-+±]) | (?P<TIMES>[·•]) | (?P<STAR>[*∗]) | (?P<OVER>/) | (?P<CARET>\^)
    | (?P<RELATION>[=<>≤≥≠≈↔⇒]) | (?P<OPEN>[(\[{]) | (?P<CLOSE>[)\]}]) | (?P<BAR>\|) | (?P<COMMA>,)
    | (?P<STOP>
        [;:?"“”]
        | [.!] (?![^\s$]) (?<![nk)\d]!)                       # the end of a sentence, but not the ! of n!
        | \.(?=[A-Z])
      )
    | (?P<BREAK>[\n$]) | (?P<ROOT>√) | (?P<DEGREE>°) | (?P<ARROW>↑) | (?P<SYMBOL>[∞…])
    | (?P<JUNK>\\[A-Za-z]+|\S)
    )""",
    re.X,
)
NAME_OR_FUNCTION = re.compile(rf"{FUNCTIONS}|[^\W\d_](?:_[^\W_]+|\d+)?")
# What can stand before a list, whose commas are never decimal ones.
BEFORE_A_LIST = frozenset({"RELATION", "STAR", "STOP", "COMMA", "BREAK"})


class Token(NamedTuple):
    """One token, whose `kind` is a group of TOKEN. It is `spaced` if it is first, or a blank precedes it."""

    kind: str
    text: str
    start: int
    spaced: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def check_size(text: str) -> None:
    """Refuse a formula that would take too long. Braces and blanks do not count."""
    if len(text) > MAX_LENGTH or len(re.findall(r"[\d.]{1,40}|[^\s{}]", text)) > MAX_TOKENS:
        raise LimitError(f"The formula is past the limit of {MAX_TOKENS} symbols.")
    depth = 0
    for bracket in re.findall(r"[][(){}]", text):
        depth = depth + 1 if bracket in "([{" else max(depth - 1, 0)
        if depth > MAX_NESTING:
            raise LimitError(f"Brackets are nested past the limit of {MAX_NESTING}.")


def _opens_a_list(tokens: list[Token], place: int) -> bool:
    """Return whether this bracket starts a list of numbers, as in "x = {1,2}" or "taps [1,2]"."""
    if tokens[place].text == "(":
        return False
    before = tokens[place - 1] if place else None
    after_a_word = before is not None and before.kind == "LETTERS" and len(before.text) > 1
    return before is None or before.kind in BEFORE_A_LIST or (after_a_word and tokens[place].spaced)


def _is_decimal_comma(tokens: list[Token], place: int) -> bool:
    """Return whether this comma is a decimal one: in 0,5, but not in 1,2,3 or 0.5,0.25 or z^-1,1/2."""
    if not 0 < place < len(tokens) - 1:
        return False
    whole, comma, part = tokens[place - 1 : place + 2]
    if (
        not (whole.text.isdecimal() and part.kind == "NUMBER")
        or "." in part.text
        or comma.spaced
        or part.spaced
    ):
        return False
    before = "".join(token.text for token in tokens[max(place - 3, 0) : place - 1])
    after = tokens[place + 2 : place + 4]
    is_chained = re.search(r"\d,$", before) and not whole.spaced
    continues = [token.kind for token in after] == ["COMMA", "NUMBER"] and not after[1].spaced
    return not (is_chained or continues or before.endswith(("^", "^-")))


def _join_decimal_commas(tokens: list[Token]) -> list[Token]:
    """Return the tokens with each number such as 0,5 joined into one, except inside a list."""
    joined: list[Token] = []
    # Whether each open bracket is a list, after an entry for the text outside them all.
    in_list = [False]
    last_joined = -1
    for place, token in enumerate(tokens):
        if token.kind == "OPEN":
            in_list.append(_opens_a_list(tokens, place))
        elif token.kind == "CLOSE" and len(in_list) > 1:
            in_list.pop()
        if token.kind == "COMMA" and not in_list[-1] and _is_decimal_comma(tokens, place):
            last_joined = place + 1
            joined[-1] = joined[-1]._replace(text=f"{joined[-1].text},{tokens[last_joined].text}")
        elif place != last_joined:
            joined.append(token)
    return joined


def scan(text: str) -> list[Token]:
    """Return the tokens of respelled text. A run of letters is one token, be it a word or a product."""
    tokens = []
    for found in TOKEN.finditer(text):
        kind = str(found.lastgroup)
        start = found.start(kind)
        tokens.append(Token(kind, found[kind], start, not start or text[start - 1] in " \n$"))
    return _join_decimal_commas(tokens) if "," in text else tokens


def partners(tokens: list[Token]) -> dict[int, int]:
    """Return the place of each opening bracket's closing one. A bracket with no partner is left out."""
    pairs, waiting = {}, []
    for place, token in enumerate(tokens):
        if token.kind == "OPEN":
            waiting.append(place)
        elif token.kind == "CLOSE" and waiting:
            pairs[waiting.pop()] = place
    return pairs


def looks_like_a_word(run: str) -> bool:
    """Tell "is" and "ROC" from "Kz" and "nT": a word has a vowel or is in capitals, and has no Greek."""
    if len(run) < 2 or re.fullmatch(FUNCTIONS, run) or re.search(r"[Α-ω_\d]", run):
        return False
    if len(run) > 4 or run.isupper():
        return True
    has_inner_capital = run[1:] != run[1:].lower() and not run[:2].isupper()
    has_no_vowel = re.fullmatch("[b-df-hj-np-tv-xz]+", run.lower())
    return not (has_inner_capital or run[1:] == "z" or has_no_vowel)


def parts_between(text: str, separators: str) -> list[str]:
    """Split respelled text at those marks, outside all brackets and double quotes: "a, (b, c)" gives two."""
    parts = []
    start = depth = 0
    in_quotes = False
    for token in scan(text):
        if token.text == '"':
            in_quotes = not in_quotes
        depth += DEPTH_CHANGE.get(token.kind, 0)
        if token.text in separators and depth <= 0 and not in_quotes:
            parts.append(text[start : token.start])
            start = token.end
    return [part.strip() for part in (*parts, text[start:])]
