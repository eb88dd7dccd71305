"""Cut a text into statements and the words between them.

No list says which words are harmless. A run of letters is mathematics if a formula needs it or touches it,
or if it could not be a word. A stretch of mathematics that does not parse is unread, and keeps its reason.
"""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from ..errors import FilterError, LimitError
from .parsing import TwoReadings, parse_statement
from .part_marks import part_marks
from .spelling import EQUATION_NUMBER, respell
from .symbols import declared_names
from .tokens import DEPTH_CHANGE, OPERATORS, Token, check_size, looks_like_a_word, partners, scan
from .tree import Statement
from .units import UNIT

JOINERS = OPERATORS | {"RELATION"}
# Without one of these, a stretch that does not parse is prose, as "a 2000" is in "a 2000 hertz tone".
SIGN_OF_MATHEMATICS = re.compile(
    r"""[=<>≤≥^/+*∗·↑]
      | \w[\[(](?!s\))       # x[n], but not pole(s)
      | \\frac
      | \S[ ]?-[ ]?\S        # a minus between two things
      | ^[-─_]{3,}[ ]?\S     # a fraction's bar""",
    re.X,
)
# A line of only brackets in z or s, such as (z - 1)(z - 2)^2, goes on from a product on the line before.
MORE_FACTORS = re.compile(r"(?:\([^()=]*[zs][^()=]*\)(?:\^\d+)? ?)+")
# Such as z-transform, 10-point, and/or, Jury's and 2nd.
COMPOUND = re.compile(
    r"""(?<![\w^.]) (?<![-+*/=][ ])   # not inside a word, or after an operator
        (?:\w{0,30}[-/'’]){1,4}       # the earlier parts, each with what joins it to the next
        [^\W\d_]{1,30} (?![\w(\[^])   # the last part, which is letters with no argument or power
      | \b\d{1,3}(?:st|nd|rd|th)\b""",
    re.X,
)
# The most characters of the next line that are looked at, to see whether a formula goes on.
LOOK_AHEAD = 2000
# Where a piece starts and ends in the text that `spell_out` gives.
Span = tuple[int, int]


@dataclass(frozen=True)
class Words:
    """Prose and punctuation."""

    text: str
    line: int
    span: Span


@dataclass(frozen=True)
class PartMark:
    """What starts a part of an exercise. `label` is the b of (b) or the 2 of 2., and empty for an \\item."""

    label: str
    line: int
    span: Span


@dataclass(frozen=True)
class UnreadStatement:
    """Mathematics that could not be read, and why. If it has several meanings, `readings` holds them."""

    text: str
    line: int
    span: Span
    reason: str
    readings: dict[str, Statement] = field(default_factory=dict, compare=False)


Piece = Statement | Words | PartMark | UnreadStatement
# What each token belongs to: a formula, the words between formulas, or the mark of a part.
MATHEMATICS, PROSE, MARK = "mathematics", "prose", "mark"


def _is_compound_word(text: str) -> bool:
    """Return whether a match of COMPOUND is prose, as z-transform is and z-a is not."""
    *earlier, last = re.split("[-/'’]", text)
    if re.search("['’]", text):
        return looks_like_a_word(earlier[0]) and last.isalpha()
    long_words = [part for part in (*earlier, last) if len(part) > 2 and looks_like_a_word(part)]
    return not earlier or last in long_words or (bool(long_words) and looks_like_a_word(last))


class _Splitter:
    """Gives each token a role. All start as mathematics, and a `place` is an index into the tokens."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = scan(text)
        self.closing = partners(self.tokens)
        self.roles = [MATHEMATICS] * len(self.tokens)
        self.compounds = [found.span() for found in COMPOUND.finditer(text) if _is_compound_word(found[0])]

    def neighbour(self, place: int, step: int) -> Token:
        """Return the next token that way, past any line ends. For prose or the text's end, return a stop."""
        place += step
        while 0 <= place < len(self.tokens) and self.tokens[place].kind == "BREAK":
            place += step
        if 0 <= place < len(self.tokens) and self.roles[place] == MATHEMATICS:
            return self.tokens[place]
        return Token("STOP", ".", len(self.text), True)

    def mark_compounds(self) -> None:
        """Make prose of each token inside a compound word."""
        spans = iter(self.compounds)
        start, end = next(spans, (-1, -1))
        for place, token in enumerate(self.tokens):
            while 0 <= end <= token.start:
                start, end = next(spans, (-1, -1))
            if start <= token.start < end:
                self.roles[place] = PROSE

    def is_word(self, place: int) -> bool:
        token = self.tokens[place]
        return token.kind == "LETTERS" and looks_like_a_word(token.text)

    def is_needed(self, place: int) -> bool:
        """Return whether a formula needs these letters, or touches them, though they could be a word."""
        token = self.tokens[place]
        before = self.tokens[place - 1] if place and self.roles[place - 1] == MATHEMATICS else None
        if before and (before.kind in JOINERS or (before.kind == "NUMBER" and not token.spaced)):
            return True
        following = self.tokens[place + 1 : place + 3]
        if not following or self.roles[place + 1] != MATHEMATICS:
            return False
        after = following[0]
        if after.text == "=" or (after.kind in JOINERS | {"OPEN"} and not after.spaced):
            return True
        # The minus in "of -2" is a sign, and joins nothing.
        return len(token.text) == 2 and after.kind in OPERATORS and following[-1].spaced

    def is_aside(self, place: int) -> bool:
        """Return whether this bracket holds words or a whole statement, as in (see below) or (n ≥ 0)."""
        inside = range(place + 1, self.closing[place])
        if self.tokens[place].text == "{" or not self.tokens[place].spaced or not inside:
            return False
        if self.neighbour(place, -1).kind in JOINERS:
            return False
        has_words = any(self.roles[each] != MATHEMATICS or self.is_word(each) for each in inside[:3])
        return has_words or any(self.tokens[each].kind in ("RELATION", "STOP") for each in inside)

    def unit_end(self, place: int) -> int | None:
        """Return the place of the last token of a unit that starts here and follows a value."""
        before = self.neighbour(place, -1)
        found = UNIT.match(self.text, self.tokens[place].start)
        if not (found and (before.kind in ("NUMBER", "CLOSE") or before.text.endswith("π"))):
            return None
        while place + 1 < len(self.tokens) and self.tokens[place + 1].start < found.end():
            place += 1
        return place

    def continues(self, place: int) -> bool:
        """Return whether a formula goes on past a line end or a dollar sign."""
        before, after = self.neighbour(place, -1), self.neighbour(place, 1)
        if "STOP" in (before.kind, after.kind) or "COMMA" in (before.kind, after.kind):
            return False
        following = re.match(r"[^\n$;,]*", self.text[after.start : after.start + LOOK_AHEAD])
        rest = following[0] if following else ""
        if before.kind in JOINERS:
            return not (after.kind == "LETTERS" and looks_like_a_word(after.text))
        if after.text == "-":
            # Before a word or a statement of its own, the dash is a bullet or a sign, and joins nothing.
            return not re.search(r"[=<>≤≥]|^- ?[A-Za-z]{3,}(?![\w(])", rest)
        if before.text == ")" and after.text == "(":
            return bool(MORE_FACTORS.fullmatch(rest)) and "$" not in self.text[before.end : after.start]
        if after.kind in JOINERS:
            return True
        # A number's unit may follow it, as in "$8$ kHz".
        return before.kind == "NUMBER" and bool(UNIT.match(rest)) and rest[0] != "s"

    def is_punctuation(self, place: int) -> bool:
        """Return whether the token is a dash between words, or a row of dashes with no formula after it."""
        token, last = self.tokens[place], len(self.tokens) - 1
        if token.kind == "RULE":
            return (
                place == last
                or self.tokens[place + 1].kind in ("BREAK", "STOP", "COMMA")
                or self.is_word(place + 1)
            )
        if token.text != "-" or not token.spaced or place == last:
            return False
        is_after_prose = not place or self.roles[place - 1] == PROSE
        return is_after_prose and self.is_word(place + 1) and self.tokens[place + 1].spaced

    def step(self, place: int) -> int:
        """Give the token at that place its role, and return the place of the next one to look at."""
        token = self.tokens[place]
        if token.kind == "LETTERS" and (end := self.unit_end(place)) is not None:
            self.roles[place : end + 1] = [MATHEMATICS] * (end + 1 - place)
            return end + 1
        if self.roles[place] != MATHEMATICS:
            return place + 1
        if place in self.closing:
            end = self.closing[place]
            if not self.is_aside(place):
                self.roles[place:end] = [MATHEMATICS] * (end - place)
                return end + 1
            self.roles[place] = self.roles[end] = PROSE
        elif token.kind == "BREAK":
            return self.pass_line_ends(place)
        elif (
            token.kind in ("STOP", "COMMA")
            or self.is_punctuation(place)
            or (self.is_word(place) and not self.is_needed(place))
        ):
            self.roles[place] = PROSE
        return place + 1

    def pass_line_ends(self, place: int) -> int:
        """Make prose of a run of line ends unless a formula goes on past it. Return the place after it."""
        end = place
        while end < len(self.tokens) and self.tokens[end].kind == "BREAK":
            end += 1
        if not self.continues(place):
            self.roles[place:end] = [PROSE] * (end - place)
        return end

    def stretches(self) -> list[tuple[str, list[Token]]]:
        """Return each run of tokens that have the same role, with that role."""
        self.mark_compounds()
        for first, last in part_marks(self.text, self.tokens):
            self.roles[first : last + 1] = [MARK] * (last + 1 - first)
        place = 0
        while place < len(self.tokens):
            place = self.step(place)
        grouped = groupby(zip(self.roles, self.tokens, strict=True), key=lambda pair: pair[0])
        return [(role, [token for _, token in pairs]) for role, pairs in grouped]


def _split_off_condition(tokens: list[Token]) -> list[list[Token]]:
    """Separate an equation from a condition that only a blank sets off, as in "X(z) = z |z| > 1"."""
    signs = [place for place, token in enumerate(tokens) if token.kind == "RELATION"]
    inequality = next((place for place in signs if tokens[place].text in "<>≤≥"), None)
    if inequality is None or tokens[signs[0]].text != "=":
        return [tokens]
    # Walk back from the inequality to the first blank that is outside all brackets and bars.
    depth = bars = 0
    for place in range(inequality - 1, signs[0] + 1, -1):
        token, before = tokens[place], tokens[place - 1]
        depth -= DEPTH_CHANGE.get(token.kind, 0)
        if token.kind == "BAR":
            bars += 1
        stands_apart = token.spaced and before.kind not in JOINERS and token.kind not in JOINERS - {"SIGN"}
        if stands_apart and not depth and bars % 2 == 0:
            return [tokens[:place], tokens[place:]]
    return [tokens]


def _read(text: str, line: int, span: Span, declared: frozenset[str]) -> Piece:
    """Return a stretch of mathematics as a statement or, if it does not parse, as unread or as words."""
    try:
        return replace(parse_statement(text, declared), line=line, span=span)
    except TwoReadings as doubt:
        readings = {name: replace(each, line=line) for name, each in doubt.readings.items()}
        return UnreadStatement(text, line, span, str(doubt), readings)
    except LimitError as error:
        raise error.at(f"Line {line}") from None
    except FilterError as error:
        if SIGN_OF_MATHEMATICS.search(text):
            return UnreadStatement(text, line, span, str(error))
        return Words(text, line, span)


def _without_bullets(text: str) -> str:
    """Remove the dashes that are bullets: those before several equations, or before a name such as H(z)."""
    bullets = re.compile(r"(?m)^ ?- (?=[A-Za-z$].*=)")
    if len(bullets.findall(text)) > 1:
        return bullets.sub("", text)
    return re.sub(r"(?m)^ ?- (?=\$|[A-Z]\w{0,8}\([zs]\) ?=)", "", text)


def spell_out(typed: str) -> str:
    """Return the respelled text, without its bullets. The pieces' spans are places in this text."""
    check_size(typed)
    return _without_bullets(respell(typed))


def pieces(typed: str) -> list[Piece]:
    """Return the statements of a text in order, with the words, marks and unread pieces between them."""
    text = spell_out(typed)
    declared = declared_names(text)
    found: list[Piece] = []
    line = 1
    counted_to = 0
    for role, stretch in _Splitter(text).stretches():
        parts = _split_off_condition(stretch) if role == MATHEMATICS else [stretch]
        for tokens in parts:
            start, end = tokens[0].start, tokens[-1].end
            line += text.count("\n", counted_to, start)
            counted_to = start
            span, source = (start, end), text[start:end]
            if role == MARK:
                found.append(PartMark(re.sub(r"\\item|\W", "", source), line, span))
            elif role == PROSE or (found and re.fullmatch(EQUATION_NUMBER, source)):
                found.append(Words(source, line, span))
            else:
                found.append(_read(" ".join(source.replace("$", " ").split()), line, span, declared))
    return found
