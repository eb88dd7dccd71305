"""Cut an exercise into its parts. Each shares the givens before it, and adds or replaces its own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from ...errors import FilterError, LimitError
from ...notation.definitions import defined_letters
from ...notation.statements import Piece as TextPiece
from ...notation.statements import UnreadStatement, pieces, spelled_out
from ...notation.tree import INDICES, Statement, letters, samples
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
from .naming import Naming
from .outline import MAX_PARTS, Section, outline
from .rows import Ask, Row, read_rows

MAX_PROBLEM = 4000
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
    """`text` is the exercise respelled, in which the rows' spans count."""

    text: str
    parts: tuple[Part, ...]

    @property
    def gives_something(self) -> bool:
        kinds = GivenSequence | Transform | Equation | Roots | Characteristic
        return any(isinstance(fact, kinds) for part in self.parts for fact in part.givens.facts)


def _slot(fact: Fact) -> object:
    """Return what a fact settles. Two facts that settle the same thing cannot both hold."""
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


def _is_replaced(old: Fact, new: Fact, *, is_from_the_stem: bool) -> bool:
    """Whether a part's own fact does away with one that it would have shared."""
    if _slot(old) == _slot(new):
        return True
    if type(old) is type(new):
        return isinstance(new, Region | GivenSample | Mapping)
    if isinstance(old, Roots | Scaling):
        return _slot(new) == "h"
    if isinstance(new, Roots):
        return _slot(old) == "h"
    if isinstance(old, Region) and isinstance(new, Transform | Equation):
        return old.of == _slot(new) or not (old.of or is_from_the_stem)
    if isinstance(old, GivenSample):
        return new == Flag("at rest") or (isinstance(new, Equation) and not is_from_the_stem)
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
    used = letters(*(side for statement in statements for side in statement.sides if samples(side)))
    return "k" if used & INDICES == {"k"} else "n"


def _still_shared(shared: list[Row], rows: list[Row], opening: list[Row]) -> list[Row]:
    """Return the earlier rows that these new ones leave standing."""
    facts = [fact for row in rows for fact in row.facts]
    return [
        row
        for row in shared
        if not any(
            _is_replaced(old, new, is_from_the_stem=row in opening) for old in row.facts for new in facts
        )
    ]


def _without_redefined(shared: list[Row], unread: list[UnreadStatement]) -> list[Row]:
    """Return the rows but for a definition that an unread piece, such as "X(z) = …", is meant to replace."""
    names = {sequence_name(found[1]) for piece in unread if (found := DEFINES.match(piece.text))}
    return [row for row in shared if not any(_slot(fact) in names for fact in row.facts)]


def _parts(text: str, found: list[TextPiece]) -> list[Part]:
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
        naming = Naming(shared, reading)
        # An opening only describes, unless it makes a request. A part may be just the name of what it wants.
        asked[section] = tuple(reading.requests or (() if section.children else reading.mentions))
        if not asked[section] and (naming.rows or section.children):
            asked[section] = asked[section.parent]
            handed_down.add(section.parent)
        for number, rows in enumerate(_cases(naming.rows), 1):
            shared = _still_shared(shared, rows, opening) + rows
            givens = Givens(tuple(dict.fromkeys(fact for row in shared for fact in row.facts)), index)
            notes = tuple(dict.fromkeys(note for row in shared for note in row.notes))
            unread = (*reading.unread, *naming.unread) if number == 1 else ()
            label = section.label if number == 1 else f"{section.label}.{number}".removeprefix(".")
            parts.append((section, Part(label, tuple(rows), unread, asked[section], givens, notes)))
        if section.children:
            opening = list(shared)
    # What an opening asks of each of its parts, it does not ask of itself.
    return [replace(part, asks=()) if section in handed_down else part for section, part in parts]


@lru_cache(maxsize=256)
def _read(typed: str) -> Exercise:
    text = spelled_out(typed)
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
    return _read(typed.encode(errors="replace").decode())
