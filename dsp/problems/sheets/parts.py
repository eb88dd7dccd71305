"""Cut an exercise into its parts. Each shares the givens before it, and adds or replaces its own.

An opening is the text that leads up to a list of parts. A part that gives two values for one thing, as
"a = 1, 2" does, is cut further, into cases.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from ...errors import FilterError, LimitError
from ...notation.definitions import defined_letters
from ...notation.statements import Piece as TextPiece
from ...notation.statements import UnreadStatement, pieces, spell_out
from ...notation.tree import INDICES, Statement, letters, samples
from .asks import Ask
from .givens import (
    Characteristic,
    Constant,
    Equation,
    Fact,
    Flag,
    Givens,
    GivenSample,
    GivenSequence,
    Mapping,
    Region,
    Roots,
    Scaling,
    Transform,
    sequence_name,
)
from .naming import settle_rows
from .outline import MAX_PARTS, Section, outline
from .rows import Row, SheetReading, read_rows

MAX_PROBLEM = 4000
# The start of a definition, such as "X(z) =".
DEFINES = re.compile(r"(\w+)[\[(][nkzs][\])] ?=")


@dataclass(frozen=True)
class Part:
    """`label` is the b of (b), and empty for what stands before the first mark.

    `rows` and `unread` are its own. `givens` hold in it, and `notes` say how they were read.
    """

    label: str
    rows: tuple[Row, ...]
    unread: tuple[UnreadStatement, ...]
    asks: tuple[Ask, ...]
    givens: Givens
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Exercise:
    """The parts of an exercise. `text` is the exercise respelled, and the rows' spans are places in it."""

    text: str
    parts: tuple[Part, ...]

    @property
    def gives_something(self) -> bool:
        kinds = GivenSequence | Transform | Equation | Roots | Characteristic
        return any(isinstance(fact, kinds) for part in self.parts for fact in part.givens.facts)


def _slot(fact: Fact) -> object:
    """Return a key for what a fact settles. Two facts with the same key cannot both hold."""
    match fact:
        case GivenSequence(name) | Transform(name):
            return name
        case Equation():
            return "h" if fact.lead in ("y", "h") else ("equation", fact.lead)
        case GivenSample(name, index):
            return name, index
        case Constant(name):
            return "letter", name
        case Region(bounds, word, owner):
            return ("region", owner) if bounds else word
        case Roots(kind):
            return kind
        case Scaling() | Characteristic():
            return type(fact)
    return fact


def _is_replaced(old: Fact, new: Fact, *, is_from_the_opening: bool) -> bool:
    """Return whether a part's own fact does away with an older one that it would have shared."""
    if _slot(old) == _slot(new):
        return True
    if type(old) is type(new):
        return isinstance(new, Region | GivenSample | Mapping)
    # Roots and a formula are two ways to give the system, so each replaces the other.
    if isinstance(old, Roots | Scaling):
        return _slot(new) == "h"
    if isinstance(new, Roots):
        return _slot(old) == "h"
    # A new system drops the region and the conditions of an earlier part, and keeps those of the opening.
    if isinstance(old, Region) and isinstance(new, Transform | Equation):
        return old.of == _slot(new) or not (old.of or is_from_the_opening)
    if isinstance(old, GivenSample):
        return new == Flag("at rest") or (isinstance(new, Equation) and not is_from_the_opening)
    return old == Flag("at rest") and isinstance(new, GivenSample)


def _cases(rows: list[Row]) -> Iterator[list[Row]]:
    """Yield the rows in groups. A second value for something starts another case."""
    case: list[Row] = []
    for row in rows:
        earlier = {_slot(fact): fact for each in case for fact in each.facts}
        if any(earlier.get(_slot(fact), fact) != fact for fact in row.facts):
            yield case
            case = []
        case.append(row)
    yield case


def _index(statements: list[Statement]) -> str:
    """Return the letter that the exercise counts samples with: n or k."""
    used = letters(*(side for statement in statements for side in statement.sides if samples(side)))
    return "k" if used & INDICES == {"k"} else "n"


def _still_shared(shared: list[Row], rows: list[Row], opening: list[Row]) -> list[Row]:
    """Return the earlier rows that these new ones leave standing."""
    facts = [fact for row in rows for fact in row.facts]
    return [
        row
        for row in shared
        if not any(
            _is_replaced(old, new, is_from_the_opening=row in opening) for old in row.facts for new in facts
        )
    ]


def _without_redefined(shared: list[Row], unread: list[UnreadStatement]) -> list[Row]:
    """Return the rows without any definition that an unread "X(z) = …" was meant to replace."""
    matches = [DEFINES.match(piece.text) for piece in unread]
    names = {sequence_name(match[1]) for match in matches if match}
    return [row for row in shared if not any(_slot(fact) in names for fact in row.facts)]


def _own_asks(section: Section, reading: SheetReading) -> tuple[Ask, ...]:
    """Return what a section requests or, failing that, mentions. An opening's mentions only describe."""
    if reading.requests or section.children:
        return tuple(reading.requests)
    return tuple(reading.mentions)


def _part(label: str, rows: list[Row], holding: list[Row], index: str, asks: tuple[Ask, ...]) -> Part:
    """Return a part with its own `rows`. `holding` are those together with the rows that it shares."""
    facts = dict.fromkeys(fact for row in holding for fact in row.facts)
    notes = dict.fromkeys(note for row in holding for note in row.notes)
    return Part(label, tuple(rows), (), asks, Givens(tuple(facts), index), tuple(notes))


def _parts(text: str, found: list[TextPiece]) -> list[Part]:
    """Return a part for each case of each section, in the order of the text."""
    statements = [piece for piece in found if isinstance(piece, Statement)]
    valued = frozenset(name for statement in statements for name in defined_letters(statement))
    index = _index(statements)
    shared: list[Row] = []
    opening: list[Row] = []
    asked: dict[Section | None, tuple[Ask, ...]] = {None: ()}
    parts: list[tuple[Section, Part]] = []
    handed_down = set()
    for section in outline(found):
        reading = read_rows(text, section.pieces, valued)
        shared = _without_redefined(shared, reading.unread)
        own_rows, unclear = settle_rows(shared, reading)
        asked[section] = _own_asks(section, reading)
        if not asked[section] and (own_rows or section.children):
            # A part that only gives something is asked what its opening asks.
            asked[section] = asked[section.parent]
            handed_down.add(section.parent)
        for number, rows in enumerate(_cases(own_rows), 1):
            shared = _still_shared(shared, rows, opening) + rows
            part = _part(section.label, rows, shared, index, asked[section])
            if number == 1:
                part = replace(part, unread=(*reading.unread, *unclear))
            else:
                part = replace(part, label=f"{section.label}.{number}".removeprefix("."))
            parts.append((section, part))
        if section.children:
            opening = list(shared)
    # What an opening asks of each of its parts, it does not ask of itself.
    return [replace(part, asks=()) if section in handed_down else part for section, part in parts]


@lru_cache(maxsize=256)
def _read(typed: str) -> Exercise:
    text = spell_out(typed)
    parts = tuple(_parts(text, pieces(typed)))
    if len(parts) > MAX_PARTS:
        raise LimitError(f"There are more cases than the limit of {MAX_PARTS}.")
    return Exercise(text, parts)


def read_exercise(typed: str) -> Exercise:
    """Return the parts of an exercise. Only a text past a limit is refused."""
    if not isinstance(typed, str):
        raise FilterError(f"Give text, not {type(typed).__name__}.")
    if len(typed) > MAX_PROBLEM:
        raise LimitError(f"This is past the limit of {MAX_PROBLEM:,} characters.")
    # The round trip replaces any lone surrogate, which is no valid character.
    return _read(typed.encode(errors="replace").decode())
