"""Read one part of an exercise into rows of givens, what it asks, and what is left unread.

A statement is one formula or relation of the text. Its meaning may depend on a phrase before it, such as
"poles at", or on the statement before it, as that of "n ≥ 0" does.
"""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...errors import FilterError
from ...notation.conventions import in_z, with_index_n
from ...notation.definitions import DIMENSIONS, in_base_unit
from ...notation.ranges import RADIUS, Bound, Range, range_of
from ...notation.statements import Piece as TextPiece
from ...notation.statements import Span, UnreadStatement
from ...notation.tree import (
    INDICES,
    ZERO,
    Measured,
    Name,
    Node,
    Number,
    NumberList,
    Power,
    Product,
    Sample,
    Star,
    Statement,
    both_signs,
    letters,
    samples,
)
from ...notation.units import UNITS
from .asks import Ask, ask_of_name
from .facts import VARIABLES, facts_of, is_only_names, name_of, whole_list
from .givens import (
    Constant,
    Definition,
    Equation,
    Fact,
    Flag,
    GivenSequence,
    Limits,
    Piece,
    Prewarp,
    Region,
    Roots,
    Transform,
    signals_in,
    transform_name,
)
from .phrases import Found
from .prose import SENTENCE_END, Prose

# The name of a formula that has none, until naming.py has seen what else is given.
UNNAMED = "?"
# These asks count wherever they stand, even outside a request, as in "By long division, find x[n]".
ALWAYS_REQUESTED = ("value", "samples", "all_inverses")
# What may stand between two values of one list, and between a transform and a word for its region.
WITHIN_A_LIST = re.compile(r"[ $,]*(?:and)?[ $]*")
BEFORE_A_REGION = re.compile(r"[ $,;(]*(?:is )?")


@dataclass(frozen=True)
class Row:
    """Facts that are shown together, their place in the text, and notes on how they were read."""

    facts: tuple[Fact, ...]
    span: Span
    notes: tuple[str, ...] = ()


class SheetReading(NamedTuple):
    rows: list[Row]
    # The asks that the text plainly requests.
    requests: list[Ask]
    # All the asks, with those that it only mentions.
    mentions: list[Ask]
    unread: list[UnreadStatement]
    # Whether the words speak of a convolution.
    convolves: bool


def read_rows(text: str, pieces: list[TextPiece], valued: frozenset[str]) -> SheetReading:
    """Read the pieces of one part of `text`. `valued` are the letters that are given a value somewhere."""
    return _Reader(text, pieces, valued).read()


class _Reader:
    """Takes the statements in order, since a range of n or a region belongs to the formula before it.

    Each `take_` method turns what it is given into a new row, a longer last row, or an ask.
    """

    def __init__(self, text: str, pieces: list[TextPiece], valued: frozenset[str]) -> None:
        self.text = text
        self.valued = valued
        self.statements = [piece for piece in pieces if isinstance(piece, Statement)]
        self.unread = [piece for piece in pieces if isinstance(piece, UnreadStatement)]
        self.rows: list[Row] = []
        self.asks: list[Ask] = []
        self.prose = Prose(text, pieces)
        self.phrase_names = {each.phrase.names for each in self.prose.phrases}
        # Where the previous statement ends.
        self.end = pieces[0].span[0] if pieces else 0

    def read(self) -> SheetReading:
        for statement, following in zip(self.statements, [*self.statements[1:], None], strict=False):
            try:
                self.take_statement(statement, following)
            except FilterError as error:
                self.unread.append(
                    UnreadStatement(statement.text, statement.line, statement.span, str(error))
                )
            self.end = statement.span[1]
        for found in self.prose.phrases:
            self.take_phrase(found)
        rows = sorted(self.rows, key=lambda row: row.span)
        self.asks.sort(key=lambda ask: ask.place)
        return SheetReading(rows, self.requests(), self.asks, self.unread, "convolution" in self.phrase_names)

    def add(self, facts: list[Fact], statement: Statement, start: int | None = None) -> None:
        """Add a row. It starts at its statement, or at `start` if a phrase leads up to that."""
        if start is None:
            start = statement.span[0]
        self.rows.append(Row(tuple(facts), (start, statement.span[1]), statement.notes))

    def extend(self, fact: Fact, statement: Statement) -> None:
        """Stretch the last row over this statement, with `fact` in the place of its own."""
        row = self.rows[-1]
        self.rows[-1] = Row((fact,), (row.span[0], statement.span[1]), row.notes + statement.notes)

    # What stands before a statement.

    def text_before(self, statement: Statement) -> str:
        return self.text[self.end : statement.span[0]]

    def phrase_before(self, statement: Statement) -> Found | None:
        """Return the last phrase since the previous statement that names something, as "poles at" does."""
        for found in reversed(self.prose.phrases):
            if found.phrase.names not in ("", "a count") and self.end <= found.span[0] < statement.span[0]:
                return found
        return None

    def fact_before(self, statement: Statement, most_words: int = 3) -> Fact | None:
        """Return the previous statement's last fact, if it is a few words away in the same sentence."""
        if not self.rows or self.rows[-1].span[1] != self.end:
            return None
        between = self.text_before(statement)
        is_near = len(re.findall(r"[A-Za-z]{2,}", between)) <= most_words and not SENTENCE_END.search(between)
        return self.rows[-1].facts[-1] if is_near else None

    def list_before(self, statement: Statement) -> Fact | None:
        """Return the fact whose list this value continues, as 0.2 continues "poles at 0.5 and 0.2"."""
        is_bare = len(statement.sides) == 1 or statement.sides[0] == Name("z")
        if (
            is_bare
            and _is_constant(statement.sides[-1])
            and WITHIN_A_LIST.fullmatch(self.text_before(statement))
        ):
            return self.fact_before(statement, most_words=1)
        return None

    def piecewise_before(self, statement: Statement) -> GivenSequence | None:
        """Return the sequence just before, if its last piece has a range of n, so that another may follow."""
        last = self.fact_before(statement)
        return last if isinstance(last, GivenSequence) and last.pieces[-1].bounds else None

    # Statements.

    def take_statement(self, statement: Statement, following: Statement | None) -> None:
        statement = with_index_n(_without_pair_sign(statement))
        if statement.relations:
            statement = in_z(statement, self.valued)
        found = self.phrase_before(statement)
        if found and self.take_named(found, statement):
            return
        listed = self.list_before(statement)
        if isinstance(listed, Roots):
            self.extend(replace(listed, places=listed.places + _places_in(statement)), statement)
        elif isinstance(listed, Constant) and not statement.relations and letters(*statement.sides) <= {"π"}:
            # Another value for the same letter, as the π of "ω = 0, π".
            value = in_base_unit(listed.name, statement.sides[0], DIMENSIONS.get(listed.name))
            self.add([replace(listed, value=value)], statement)
        elif condition := range_of(statement):
            self.take_range(condition, statement)
        elif statement.is_equality:
            self.take_equality(statement)
        elif not statement.relations:
            self.take_expression(statement, following)
        elif "≠" not in statement.relations:
            raise FilterError("This is no equation, and no range such as |z| > 1/2 or n ≥ 0.")

    def take_named(self, found: Found, statement: Statement) -> bool:
        """Take a statement as what the phrase before it says that it is. Return whether it was taken."""
        name, value = found.phrase.names, statement.sides[-1]
        facts: list[Fact]
        if name == "for all" and statement.sides in ((Name("n"),), (Name("k"),)):
            facts = [Flag("for all n")]
        elif samples(*statement.sides) or not _is_constant(value):
            return False
        elif name in ("poles", "zeros"):
            # Prose such as "a double pole at 0.5" is not followed, so then only a list after a colon counts.
            if "a count" in self.phrase_names and ":" not in self.text[found.span[1] : statement.span[0]]:
                return False
            facts = [_roots(name, statement)]
        elif name == "prewarp":
            facts = [Prewarp(_in_radians_a_second(value))]
        elif name in ("T", "f_s") and value != Name(name):
            facts = _sampling_facts(name, statement)
        else:
            return False
        self.add(facts, statement, found.span[0])
        return True

    def take_range(self, condition: Range, statement: Statement) -> None:
        """Take a range: of |z| as a region, of n as part of the sequence before it, or of another letter."""
        subject, bounds = condition
        last = self.fact_before(statement)
        if subject == RADIUS:
            self.take_region(bounds or (Bound(">", ZERO),), statement)
        elif subject not in INDICES:
            self.add([Limits(subject, bounds)], statement)
        elif isinstance(last, GivenSequence):
            found = self.phrase_before(statement)
            if found and found.phrase.names == "start":
                # "Starting at n = 2" means n ≥ 2.
                bounds = tuple(Bound("≥", value) for _, value in bounds)
            piece = Piece(last.pieces[-1].formula, last.pieces[-1].bounds + bounds)
            self.extend(replace(last, pieces=(*last.pieces[:-1], piece)), statement)
        elif isinstance(last, Equation) and any(relation not in "≥>" for relation, _ in bounds):
            raise FilterError("An equation that holds only for some n is not followed.")

    def take_region(self, bounds: tuple[Bound, ...], statement: Statement) -> None:
        """Take bounds on |z|. They belong to the latest formula, if that is a transform."""
        last = self.fact_before(statement, most_words=1)
        if (
            isinstance(last, Region)
            and len(last.bounds) == len(bounds) == 1
            and "and" in self.text_before(statement)
        ):
            # "|z| > 1 and |z| < 2" is one region.
            self.extend(replace(last, bounds=last.bounds + bounds), statement)
            return
        facts = [fact for row in self.rows for fact in row.facts]
        formulas = [fact for fact in facts if isinstance(fact, Transform | Equation | GivenSequence)]
        owner = formulas[-1].name if formulas and isinstance(formulas[-1], Transform) else ""
        self.add([Region(bounds, of=owner)], statement)

    def take_equality(self, statement: Statement) -> None:
        first = statement.sides[0]
        if isinstance(first, Name) and re.fullmatch("(?i)poles?|zero(?:e?s)?", first.text):
            self.add([_roots(first.text.lower(), statement)], statement)
        elif is_only_names(statement):
            if ask := ask_of_name(first, statement.span[0]):
                self.asks.append(ask)
        else:
            facts = facts_of(statement)
            earlier = self.piecewise_before(statement)
            if earlier and isinstance(facts[0], GivenSequence) and facts[0].name == earlier.name:
                self.extend(replace(earlier, pieces=earlier.pieces + facts[0].pieces), statement)
            else:
                self.add(facts, statement)

    def take_expression(self, statement: Statement, following: Statement | None) -> None:
        """Take a formula with no relation in it: the next piece of a sequence, an ask, or a given."""
        node, place = statement.sides[0], statement.span[0]
        earlier = self.piecewise_before(statement)
        if earlier and self.is_followed_by_range(following):
            self.extend(replace(earlier, pieces=(*earlier.pieces, Piece(node))), statement)
        elif ask := ask_of_name(node, place):
            self.asks.append(ask)
        elif signals_in(node) and not letters(node) & (VARIABLES | INDICES):
            self.asks.append(Ask("value", place, expression=node))
        elif not self.is_part_of_the_prose(node):
            self.take_unnamed(node, statement)

    def is_followed_by_range(self, following: Statement | None) -> bool:
        """Return whether this statement has a range of n or an "otherwise", as the 0 of "0 otherwise" has."""
        condition = range_of(following) if following and following.relations else None
        if condition and condition.subject in INDICES:
            return True
        limit = following.span[0] if following else len(self.text)
        return any(
            each.phrase.names == "otherwise" and self.end <= each.span[0] < limit
            for each in self.prose.phrases
        )

    def is_part_of_the_prose(self, node: Node) -> bool:
        """Return whether a formula is a lone letter, or a power of z among words, as in "powers of z^-1"."""
        has_words = bool(self.prose.text.strip(" §$"))
        if isinstance(node, Power) and letters(node) == {"z"} and has_words:
            node = node.base
        return isinstance(node, Name)

    def take_unnamed(self, node: Node, statement: Statement) -> None:
        """Take a formula in z, s or n that has no name, unless a phrase such as "input" gives it one."""
        found = self.phrase_before(statement)
        name = found.phrase.names if found and found.phrase.names in ("h", "x") else UNNAMED
        used = letters(node)
        if used & VARIABLES:
            self.add([Transform(name, node, min(used & VARIABLES))], statement)
        elif used & INDICES or isinstance(node, NumberList | Star):
            self.add([GivenSequence(name, (Piece(whole_list(node)),))], statement)

    # Phrases.

    def take_phrase(self, found: Found) -> None:
        """Take the fact that a phrase gives, unless a row has it already, and what it asks."""
        phrase, span = found
        fact = phrase.gives
        if isinstance(fact, Region):
            fact = replace(fact, of=self.transform_just_before(span[0]))
        elif phrase.names in ("DC", "Nyquist"):
            fact = Constant("ω", ZERO if phrase.names == "DC" else Name("π"))
        elif phrase.names == "positive gain":
            fact = Limits("K", (Bound(">", ZERO),))
        if fact and not any(fact in row.facts for row in self.rows):
            self.rows.append(Row((fact,), span))
        if phrase.asks:
            self.asks.append(Ask(phrase.asks, span[0]))

    def transform_just_before(self, place: int) -> str:
        """Return the name of a transform that ends just before a place, as in "X(z) = … is stable", or ""."""
        for row in reversed(self.rows):
            fact, end = row.facts[-1], row.span[1]
            if end <= place and isinstance(fact, Transform):
                return fact.name if BEFORE_A_REGION.fullmatch(self.text[end:place]) else ""
        return ""

    def requests(self) -> list[Ask]:
        """Return the asks that follow a word such as "Find", or that stand in a question."""
        spans = self.prose.requests()

        def is_requested(place: int) -> bool:
            return any(first <= place <= last for first, last in spans)

        asks = [ask for ask in self.asks if ask.tag in ALWAYS_REQUESTED or is_requested(ask.place)]
        if asks:
            return asks
        # With no ask, a request is for what it defines from other signals: "Evaluate y[n] = x[n] ∗ h[n]".
        for row in self.rows:
            for fact in row.facts:
                if isinstance(fact, Definition) and signals_in(*fact.nodes) and is_requested(row.span[0]):
                    tag = "transform" if isinstance(fact, Transform) else "sequence"
                    asks.append(Ask(tag, row.span[0], fact.name))
        return asks


def _is_constant(node: Node) -> bool:
    return not samples(node) and not letters(node) & (VARIABLES | INDICES)


def _places_in(statement: Statement) -> tuple[Node, ...]:
    """Return the roots that a statement lists. One with a ± counts as two."""
    value = statement.sides[-1]
    entries = value.entries if isinstance(value, NumberList) else (value,)
    return tuple(place for entry in entries for place in both_signs(entry))


def _roots(word: str, statement: Statement) -> Roots:
    return Roots("poles" if word.startswith("pole") else "zeros", _places_in(statement))


def _sampling_facts(name: str, statement: Statement) -> list[Fact]:
    """Return what a statement gives after "sampling interval" (the name is T) or "sampling rate" (f_s).

    "The sampling interval h = 0.5" gives both T = h and h = 0.5.
    """
    first, value = statement.sides[0], statement.sides[-1]
    own = facts_of(statement) if statement.is_equality and isinstance(first, Name) else []
    if own and name == "T" and first != Name("T") and not isinstance(value, Measured):
        value = first
    constant = Constant(name, in_base_unit(name, value, "time" if name == "T" else "rate"))
    return [constant, *own] if isinstance(value, Name) else [constant]


def _without_pair_sign(statement: Statement) -> Statement:
    """Return the side of "x[n] ↔ X(z) = …" that has the formula. "x[n] ↔ 1/z" becomes "X(z) = 1/z"."""
    if "↔" not in statement.relations:
        return statement
    cut = statement.relations.index("↔")
    name = name_of(statement.sides[0])
    if cut > 0 or not name:
        return replace(statement, sides=statement.sides[: cut + 1], relations=statement.relations[:cut])
    sides = statement.sides[1:]
    if not name_of(sides[0]):
        sides = (Sample(transform_name(name), Name("z")), *sides)
    return replace(statement, sides=sides, relations=("=",) * (len(sides) - 1))


def _in_radians_a_second(value: Node) -> Node:
    if isinstance(value, Measured) and UNITS[value.unit].dimension == "rate":
        return Product((Number("2"), Name("π"), in_base_unit("prewarp", value, "rate")))
    return in_base_unit("The frequency to prewarp at", value, "angular rate")
