"""Read one part of an exercise into rows of givens, the questions that it asks, and what is left unread."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...errors import FilterError
from ...notation.conventions import FREQUENCIES, in_z, with_index_n
from ...notation.definitions import DIMENSIONS, in_base_unit
from ...notation.ranges import RADIUS, Bound, Range, range_of
from ...notation.statements import Piece as TextPiece
from ...notation.statements import Span, UnreadStatement, Words
from ...notation.tree import (
    INDICES,
    INFINITY,
    ZERO,
    Call,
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
    is_transform,
    letters,
    samples,
)
from ...notation.units import UNITS
from .facts import VARIABLES, facts_of, is_only_names, name_of, whole_list
from .givens import (
    Constant,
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
    sequence_name,
    signals_in,
    transform_name,
)
from .phrases import REQUEST, Found, phrases_in

SENTENCE_END = re.compile(r"[.?!](?:\s|$)")
# The name of a formula that has none, until parts.py has seen what else is given.
UNNAMED = "?"
# Words for these ask for them wherever they stand, as in "By long division, find x[n]".
NEVER_GIVEN = ("value", "samples", "all_inverses")


@dataclass(frozen=True)
class Row:
    """Facts as they are shown. `span` is where they stand in the text, and `notes` say how they were read."""

    facts: tuple[Fact, ...]
    span: Span
    notes: tuple[str, ...] = ()


class Ask(NamedTuple):
    """A question by its tag. `about` names a signal, and `expression` is one whose value is asked for."""

    tag: str
    place: int
    about: str = ""
    expression: Node | None = None


class SheetReading(NamedTuple):
    """`mentions` are all that the text names and could want.

    `requests` are those that it plainly asks for.
    """

    rows: list[Row]
    requests: list[Ask]
    mentions: list[Ask]
    unread: list[UnreadStatement]
    convolves: bool


class _Reader:
    """It goes through the statements in order, since a range of n or a region belongs to the formula before
    it.
    """

    def __init__(self, text: str, pieces: list[TextPiece], valued: frozenset[str]) -> None:
        self.text, self.valued = text, valued
        self.statements = [piece for piece in pieces if isinstance(piece, Statement)]
        self.unread = [piece for piece in pieces if isinstance(piece, UnreadStatement)]
        self.rows: list[Row] = []
        self.asks: list[Ask] = []
        self.prose, self.places = _prose(text, pieces)
        self.found = [
            Found(phrase, (self.places[start], self.places[end - 1] + 1))
            for phrase, (start, end) in phrases_in(self.prose)
        ]
        self.named = {each.phrase.names for each in self.found}
        # Where the statement before the one in hand ends.
        self.end = pieces[0].span[0] if pieces else 0

    # What stands around a statement.

    def before(self, statement: Statement) -> Found | None:
        """Return the last phrase that names something between the statement and the one before it."""
        naming = [each for each in self.found if each.phrase.names and each.phrase.names != "a count"]
        return next((each for each in reversed(naming) if self.end <= each.span[0] < statement.span[0]), None)

    def follows(self, start: int, most_words: int = 3) -> Row | None:
        """Return the last row, if no more than a few words of the same sentence lie between it and that
        place.
        """
        if not self.rows or self.rows[-1].span[1] != self.end:
            return None
        between = self.text[self.end : start]
        is_near = len(re.findall(r"[A-Za-z]{2,}", between)) <= most_words and not SENTENCE_END.search(between)
        return self.rows[-1] if is_near else None

    def extend(self, fact: Fact, statement: Statement) -> None:
        """Put a longer fact in the place of the last row's."""
        row = self.rows[-1]
        self.rows[-1] = Row((fact,), (row.span[0], statement.span[1]), row.notes + statement.notes)

    def add(self, facts: list[Fact], statement: Statement, start: int | None = None) -> None:
        span = statement.span[0] if start is None else start, statement.span[1]
        self.rows.append(Row(tuple(facts), span, statement.notes))

    # Statements by kind.

    def take_range(self, condition: Range, statement: Statement) -> None:
        subject, bounds = condition
        row = self.follows(statement.span[0])
        last = row.facts[-1] if row else None
        if subject == RADIUS:
            self.take_region(bounds or (Bound(">", ZERO),), statement)
        elif subject not in INDICES:
            self.add([Limits(subject, bounds)], statement)
        elif isinstance(last, GivenSequence):
            named = self.before(statement)
            if named and named.phrase.names == "start":
                bounds = tuple(Bound("≥", value) for _, value in bounds)
            piece = Piece(last.pieces[-1].formula, last.pieces[-1].bounds + bounds)
            self.extend(replace(last, pieces=(*last.pieces[:-1], piece)), statement)
        elif isinstance(last, Equation) and any(relation not in "≥>" for relation, _ in bounds):
            raise FilterError("An equation that holds only for some n is not followed.")

    def take_region(self, bounds: tuple[Bound, ...], statement: Statement) -> None:
        row = self.follows(statement.span[0], most_words=1)
        last = row.facts[-1] if row else None
        if (
            isinstance(last, Region)
            and len(last.bounds) == len(bounds) == 1
            and "and" in self.text[self.end : statement.span[0]]
        ):
            self.extend(replace(last, bounds=last.bounds + bounds), statement)
            return
        facts = [
            fact
            for each in self.rows
            for fact in each.facts
            if isinstance(fact, Transform | Equation | GivenSequence)
        ]
        owner = facts[-1].name if facts and isinstance(facts[-1], Transform) else ""
        self.add([Region(bounds, of=owner)], statement)

    def take_roots(self, kind: str, statement: Statement, start: int) -> None:
        value = statement.sides[-1]
        entries = value.entries if isinstance(value, NumberList) else (value,)
        places = tuple(place for entry in entries for place in both_signs(entry))
        last = self.rows[-1].facts[-1] if self.rows else None
        if kind:
            self.add([Roots("poles" if kind.startswith("pole") else "zeros", places)], statement, start)
        elif isinstance(last, Roots):
            self.extend(replace(last, places=last.places + places), statement)

    def take_named(self, found: Found, statement: Statement) -> bool:
        """Take a statement that a phrase before it names. Return whether it was taken."""
        name, value = found.phrase.names, statement.sides[-1]
        is_value = not samples(*statement.sides) and not letters(value) & (VARIABLES | INDICES)
        if name == "for all" and statement.sides in ((Name("n"),), (Name("k"),)):
            self.add([Flag("for all n")], statement, found.span[0])
        elif (
            name in ("poles", "zeros")
            and is_value
            and (":" in self.text[found.span[1] : statement.span[0]] or "a count" not in self.named)
        ):
            self.take_roots(name, statement, found.span[0])
        elif name == "prewarp" and is_value:
            self.add([Prewarp(_in_radians_a_second(value))], statement, found.span[0])
        elif name in ("T", "f_s") and is_value and value != Name(name):
            # In "the sampling interval h = 0.5", that letter has the value too.
            own = (
                facts_of(statement) if statement.is_equality and isinstance(statement.sides[0], Name) else []
            )
            value = (
                statement.sides[0]
                if own
                and statement.sides[0] != Name(name)
                and name == "T"
                and not isinstance(value, Measured)
                else value
            )
            self.add(
                [
                    Constant(name, in_base_unit(name, value, "time" if name == "T" else "rate")),
                    *(own if isinstance(value, Name) else []),
                ],
                statement,
                found.span[0],
            )
        else:
            return False
        return True

    def list_before(self, statement: Statement) -> Fact | None:
        """Return the fact whose list of values this one goes on with: poles, zeros or a constant."""
        row, value = self.follows(statement.span[0], most_words=1), statement.sides[-1]
        is_value = not samples(value) and not letters(value) & (VARIABLES | INDICES)
        is_bare = len(statement.sides) == 1 or statement.sides[0] == Name("z")
        is_in_the_list = re.fullmatch(r"[ $,]*(?:and)?[ $]*", self.text[self.end : statement.span[0]])
        return row.facts[-1] if row and is_value and is_bare and is_in_the_list else None

    def is_a_case(self, statement: Statement, following: Statement | None) -> bool:
        """Whether a formula with no name is the next piece of a sequence, as the 0 of "1, n < 3; 0
        otherwise".
        """
        row = self.follows(statement.span[0])
        last = row.facts[-1] if row else None
        if not (isinstance(last, GivenSequence) and last.pieces[-1].bounds):
            return False
        condition = range_of(following) if following and following.relations else None
        limit = following.span[0] if following else len(self.text)
        is_the_rest = any(
            each.phrase.names == "otherwise" and self.end <= each.span[0] < limit for each in self.found
        )
        return is_the_rest or bool(condition and condition.subject in INDICES)

    def take_expression(self, statement: Statement, following: Statement | None) -> None:
        node, place = statement.sides[0], statement.span[0]
        used, named = letters(node), self.before(statement)
        name = named.phrase.names if named and named.phrase.names in ("h", "x") else UNNAMED
        if self.is_a_case(statement, following):
            last = self.rows[-1].facts[-1]
            assert isinstance(last, GivenSequence)
            self.extend(replace(last, pieces=(*last.pieces, Piece(node))), statement)
        elif ask := _mention(node, place):
            self.asks.append(ask)
        elif signals_in(node) and not used & (VARIABLES | INDICES):
            self.asks.append(Ask("value", place, expression=node))
        elif isinstance(
            node.base
            if isinstance(node, Power) and letters(node) == {"z"} and self.prose.strip(" §$")
            else node,
            Name,
        ):
            return
        elif used & VARIABLES:
            self.add([Transform(name, node, min(used & VARIABLES))], statement)
        elif used & INDICES or isinstance(node, NumberList | Star):
            self.add([GivenSequence(name, (Piece(whole_list(node)),))], statement)

    def take_equality(self, statement: Statement) -> None:
        first = statement.sides[0]
        if isinstance(first, Name) and re.fullmatch("(?i)poles?|zero(?:e?s)?", first.text):
            self.take_roots(first.text.lower(), statement, statement.span[0])
        elif is_only_names(statement):
            self.asks += filter(None, [_mention(first, statement.span[0])])
        else:
            facts = facts_of(statement)
            row = self.follows(statement.span[0])
            last, fact = row.facts[-1] if row else None, facts[0]
            if (
                isinstance(last, GivenSequence)
                and isinstance(fact, GivenSequence)
                and last.name == fact.name
                and last.pieces[-1].bounds
            ):
                self.extend(replace(last, pieces=last.pieces + fact.pieces), statement)
            else:
                self.add(facts, statement)

    def take(self, statement: Statement, following: Statement | None) -> None:
        statement = with_index_n(_without_pair_sign(statement))
        statement = in_z(statement, self.valued) if statement.relations else statement
        named = self.before(statement)
        if named and self.take_named(named, statement):
            return
        listed = self.list_before(statement)
        if isinstance(listed, Roots):
            self.take_roots("", statement, statement.span[0])
        elif isinstance(listed, Constant) and not statement.relations and letters(*statement.sides) <= {"π"}:
            self.add(
                [
                    replace(
                        listed,
                        value=in_base_unit(listed.name, statement.sides[0], DIMENSIONS.get(listed.name)),
                    )
                ],
                statement,
            )
        elif condition := range_of(statement):
            self.take_range(condition, statement)
        elif statement.is_equality:
            self.take_equality(statement)
        elif not statement.relations:
            self.take_expression(statement, following)
        elif "≠" not in statement.relations:
            raise FilterError("This is no equation, and no range such as |z| > 1/2 or n ≥ 0.")

    # Phrases.

    def take_phrase(self, found: Found) -> None:
        phrase, span = found
        fact = phrase.gives
        if isinstance(fact, Region):
            earlier = [
                row for row in self.rows if row.span[1] <= span[0] and isinstance(row.facts[-1], Transform)
            ]
            is_beside = earlier and re.fullmatch(
                r"[ $,;(]*(?:is )?", self.text[earlier[-1].span[1] : span[0]]
            )
            fact = replace(fact, of=earlier[-1].facts[-1].name) if is_beside else fact  # type: ignore[union-attr]
        elif phrase.names in ("DC", "Nyquist"):
            fact = Constant("ω", ZERO if phrase.names == "DC" else Name("π"))
        elif phrase.names == "positive gain":
            fact = Limits("K", (Bound(">", ZERO),))
        if fact and not any(fact in row.facts for row in self.rows):
            self.rows.append(Row((fact,), span))
        if phrase.asks:
            self.asks.append(Ask(phrase.asks, span[0]))

    def requests(self) -> list[Ask]:
        """Return the asks that follow a request such as "Find", or stand in a question."""
        stretches = []
        start = 0
        for end in [*(stop.end() for stop in SENTENCE_END.finditer(self.prose)), len(self.prose)]:
            sentence = self.prose[start:end]
            request = REQUEST.search(sentence)
            if end > start and (request or "?" in sentence):
                stretches.append(
                    (self.places[start + request.start() if request else start], self.places[end - 1])
                )
            start = end

        def is_requested(place: int) -> bool:
            return any(low <= place <= high for low, high in stretches)

        if wanted := [ask for ask in self.asks if ask.tag in NEVER_GIVEN or is_requested(ask.place)]:
            return wanted
        # As in "Evaluate y[n] = x[n] ∗ h[n]".
        return [
            Ask("transform" if isinstance(fact, Transform) else "sequence", row.span[0], fact.name)
            for row in self.rows
            for fact in row.facts
            if isinstance(fact, GivenSequence | Transform)
            and signals_in(*fact.nodes)
            and is_requested(row.span[0])
        ]

    def read(self) -> SheetReading:
        for statement, following in zip(self.statements, [*self.statements[1:], None], strict=False):
            try:
                self.take(statement, following)
            except FilterError as error:
                self.unread.append(
                    UnreadStatement(statement.text, statement.line, statement.span, str(error))
                )
            self.end = statement.span[1]
        for found in self.found:
            self.take_phrase(found)
        rows = sorted(self.rows, key=lambda row: row.span)
        self.asks.sort(key=lambda ask: ask.place)
        return SheetReading(rows, self.requests(), self.asks, self.unread, "convolution" in self.named)


def _prose(text: str, pieces: list[TextPiece]) -> tuple[str, list[int]]:
    """Return the words in lower case with a § for each formula, and each character's place in the text."""
    characters: list[tuple[str, int]] = []
    end = pieces[0].span[0] if pieces else 0
    for piece in pieces:
        start, stop = piece.span
        if start > end:
            characters.append((" ", end))
        # The a of "a stable filter" stands alone, and so is no formula.
        if isinstance(piece, Words) or (isinstance(piece, Statement) and piece.text in ("a", "A", "I", "z")):
            characters += [
                (text[place].lower()[0], place) for place in range(start, stop) if text[place] != "$"
            ]
        else:
            characters.append(("§", start))
        end = stop
    kept = [
        pair
        for pair, before in zip(characters, [(" ", 0), *characters], strict=False)
        if pair[0] + before[0] != "  "
    ]
    return "".join(character for character, _ in kept), [place for _, place in kept]


def _mention(node: Node, place: int) -> Ask | None:
    """Return the question that a name alone asks: h[n], H(z), H(e^jω) or |H(ω)|."""
    name = name_of(node)
    if name and name != "u":
        return Ask("transform" if is_transform(name) else "sequence", place, sequence_name(name))
    if isinstance(node, Sample) and node.argument == INFINITY and not is_transform(node.name):
        return Ask("final_value", place, node.name)
    inner = node.argument if isinstance(node, Call) and node.function == "abs" else node
    if isinstance(inner, Sample) and is_transform(inner.name) and letters(inner) & FREQUENCIES:
        return Ask("frequency_response" if inner is node else "magnitude", place, sequence_name(inner.name))
    return None


def _without_pair_sign(statement: Statement) -> Statement:
    """Return the side of "x[n] ↔ X(z) = …" that has the formula."""
    if "↔" not in statement.relations:
        return statement
    cut = statement.relations.index("↔")
    if cut or not name_of(statement.sides[0]):
        return replace(statement, sides=statement.sides[: cut + 1], relations=statement.relations[:cut])
    sides = statement.sides[1:]
    if not name_of(sides[0]):
        sides = (Sample(transform_name(name_of(statement.sides[0])), Name("z")), *sides)
    return replace(statement, sides=sides, relations=("=",) * (len(sides) - 1))


def _in_radians_a_second(value: Node) -> Node:
    if isinstance(value, Measured) and UNITS[value.unit].dimension == "rate":
        return Product((Number("2"), Name("π"), in_base_unit("prewarp", value, "rate")))
    return in_base_unit("The frequency to prewarp at", value, "angular rate")


def read_rows(text: str, pieces: list[TextPiece], valued: frozenset[str]) -> SheetReading:
    """Read the pieces of one part of `text`. `valued` are the letters that are given a value somewhere."""
    return _Reader(text, pieces, valued).read()
