"""Find the marks that start the parts of an exercise: (a), b), 2., (ii) and \\item.

The (a) of "(a) u[n]" could be a factor, so a mark must be one of a row, or precede words or an equation.
"""

import re
from typing import NamedTuple

from .tokens import OPERATORS, Token, partners

CANDIDATE = re.compile(
    r"""(?<![^\s$])                              # at the start of a word
        (\(?)
        ([a-hA-H]|[1-9]\d?|i{1,3}|i?v|vi{1,3})   # the label: a letter, a number or a Roman numeral
        ([.)])
        (?=[\s$]|(?<=\))[A-Za-z]{3})             # before a blank, or right before a word, as in (a)Find""",
    re.X,
)
ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"]
# A formula in dollars, a word, or an equation.
WHAT_A_PART_STARTS_WITH = re.compile(r"\s{0,9}(?:\$|[A-Za-z]{2,}(?![\w(\[^])|[^\n;]{0,200}=)")


class _Candidate(NamedTuple):
    """Something that looks like a mark, from the token at `first` to the one at `last`.

    `style` is how the first mark of its row would be written, and `number` is its place: "(a)" and 3 for (c).
    """

    first: int
    last: int
    style: str
    number: int
    opens_a_sentence: bool


def _style_and_count(found: re.Match[str]) -> tuple[str, int]:
    opening, label, closing = found.groups()
    if label.isdigit():
        return f"{opening}1{closing}", int(label)
    if label in ROMAN:
        return f"{opening}i{closing}", ROMAN.index(label) + 1
    return f"{opening}{'A' if label.isupper() else 'a'}{closing}", ord(label.lower()) - ord("a") + 1


def _candidates(text: str, tokens: list[Token]) -> list[_Candidate]:
    """Return what looks like a mark, unless it closes a bracket or follows an operator."""
    starts = {token.start: place for place, token in enumerate(tokens)}
    closers = set(partners(tokens).values())
    found = []
    for match in CANDIDATE.finditer(text):
        first, last = starts.get(match.start()), starts.get(match.end() - 1)
        if first is None or last is None or (match[1] and match[3] == "."):
            continue
        before = tokens[first - 1] if first else None
        ends_a_bracket = not match[1] and last in closers
        if ends_a_bracket or (before and before.kind in OPERATORS | {"RELATION", "OPEN"}):
            continue
        is_first = before is None or before.kind in ("STOP", "BREAK")
        opens = is_first and bool(WHAT_A_PART_STARTS_WITH.match(text, match.end()))
        found.append(_Candidate(first, last, *_style_and_count(match), opens))
    return found


def part_marks(text: str, tokens: list[Token]) -> list[tuple[int, int]]:
    """Return the places of each mark's first and last token."""
    marks = {(place, place) for place, token in enumerate(tokens) if token.kind == "ITEM"}
    latest: dict[tuple[str, int], _Candidate] = {}
    for each in _candidates(text, tokens):
        earlier = latest.get((each.style, each.number - 1))
        latest[each.style, each.number] = each
        if earlier:
            marks.add((earlier.first, earlier.last))
        if earlier or each.opens_a_sentence:
            marks.add((each.first, each.last))
    return sorted(marks)
