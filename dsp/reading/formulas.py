"""Read transfer functions and difference equations, with any letters' values and a region beside them.

A "letter" is a parameter, such as the r of H(z) = 1/(1 − r/z), and `values` are those that the text defines.
A "region" is a region of convergence.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..analysis.regions import ring_at, rings
from ..errors import FilterError, LimitError, quoted
from ..notation.conventions import in_z, with_index_n
from ..notation.definitions import defined_letters, values_of
from ..notation.filters import CONSTANTS, FormulaEvaluator
from ..notation.letters import Letter, settings_text, values_by_name
from ..notation.numerals import number_text
from ..notation.ranges import RADIUS, Bound, ends_of, range_of, stated_radius
from ..notation.statements import Piece, UnreadStatement, Words
from ..notation.tree import (
    INDICES,
    Name,
    Node,
    Quotient,
    Sample,
    Statement,
    letters,
    samples,
    substitute_letters,
)
from .digits import denominators_note
from .equations import is_name, ratio_reader
from .families import Family, as_node, family_from, free_letters
from .result import Reading, amended, one_of

POLYNOMIAL_PAIRS = [("B", "A"), ("N", "D")]
# Words that choose a region: NOT_CAUSAL anywhere, and AFTER_THE_FORMULA if they follow it on its line.
NOT_CAUSAL = re.compile(r"(?:anti|non)-?causal|not causal|(?:left|two)[- ]sided", re.I)
AFTER_THE_FORMULA = re.compile(r"\bstable|inside|between", re.I)
# A statement, or its readings by name if it has several.
Formula = Statement | UnreadStatement


def _reading(statement: Statement, values: dict[str, Node]) -> Reading:
    """Return the filter of one statement, with these values put in for its letters."""
    statement = with_index_n(in_z(statement, frozenset(values)))
    indices = INDICES & letters(*(each.argument for each in samples(*statement.sides)))
    evaluator = FormulaEvaluator({name: value for name, value in values.items() if name not in indices})
    try:
        ratio = ratio_reader(statement)(evaluator)
        f = ratio.filter()
        put_in = sorted(letters(*statement.sides) & evaluator.values.keys())
        numbers = [f"{name} = {number_text(evaluator.number(Name(name)), 6)}" for name in put_in]
    except FilterError as error:
        raise error.at(f"Line {statement.line}") from None
    notes = list(statement.notes)
    if numbers:
        notes.append(f"Put in: {', '.join(numbers)}.")
    if not all(map(is_name, statement.sides[1:-1])):
        notes.append("Of the expressions joined by =, the last was read.")
    typed = [factor.coefficients() for factor in set(ratio.bottoms) if not factor.expanded]
    return Reading(f).noting(*notes, denominators_note(typed, f.poles))


def _read(formula: Formula, values: dict[str, Node]) -> Reading:
    if isinstance(formula, Statement):
        return _reading(formula, values)
    return one_of((name, partial(_reading, each, values)) for name, each in formula.readings.items())


def _join_polynomials(formulas: list[Formula]) -> list[Formula]:
    """Return B(z) = … and A(z) = … as their one quotient. Anything else stays as it is."""
    named = {
        each.text[0].upper(): each for each in formulas if isinstance(each, Statement) and each.relations
    }
    for top, bottom in POLYNOMIAL_PAIRS:
        if len(formulas) == 2 and named.keys() == {top, bottom}:
            quotient = Quotient(named[top].sides[-1], named[bottom].sides[-1])
            notes = named[top].notes + named[bottom].notes
            return [Statement((quotient,), notes=notes, line=formulas[0].line)]
    return formulas


def _in_region(bounds: list[Bound], values: dict[str, Node], reading: Reading) -> Reading:
    """Return the reading with the ring that holds the stated region."""
    evaluator, f = FormulaEvaluator(values), reading.filter
    radius = stated_radius(bounds, lambda node: evaluator.number(node).real, f.reduced.poles.tolist())
    ring = next((ring for ring in reversed(rings(f).values()) if radius < ring.outer), ring_at(f, None))
    if ring.causal:
        return reading
    note = f"The region is {ring.inner:.4g} < |z| < {ring.outer:.4g}, so the filter is not causal."
    return replace(reading, roc=ring.radius).noting(note)


def _is_mention(statement: Statement) -> bool:
    """Return whether a statement is only a name or a number among words, as in "Lab 3: find H(z)"."""
    side, *others = statement.sides
    used = letters(*statement.sides)
    is_frequency_response = "e" in used and not used.isdisjoint("ωΩw")
    is_formula = "z" in used or "s" in used or is_frequency_response
    return not others and (is_name(side) or isinstance(side, Sample) or not is_formula)


def _has_upper_end(bounds: tuple[Bound, ...]) -> bool:
    return any(bound.relation not in "≥>" for bound in bounds)


class _SortedText:
    """A text's pieces, sorted into formulas, definitions of letters, regions, ranges and words."""

    def __init__(self, pieces: list[Piece]) -> None:
        self.formulas: list[Formula] = []
        self.definitions: list[Statement] = []
        self.regions: list[tuple[Bound, ...]] = []
        # The ranges of letters, and the texts of those with an upper end, which only a slider can use.
        self.limits: dict[str, tuple[Bound, ...]] = {}
        self.upper_limits: list[str] = []
        self.words: list[str] = []
        self.region_words: list[str] = []
        # The line of the last statement that was taken. What trails a statement may change its meaning.
        self.line = 0
        for place, piece in enumerate(pieces):
            if isinstance(piece, Words):
                self.take_words(piece, joins=place + 1 < len(pieces))
            elif isinstance(piece, UnreadStatement):
                if not piece.readings:
                    raise FilterError(f"Line {piece.line}: {piece.reason}")
                self.formulas.append(piece)
            elif isinstance(piece, Statement):
                self.take(piece)

    def take_words(self, piece: Words, *, joins: bool) -> None:
        """Keep some words for a note. `joins` is true if another piece follows them."""
        first_line = piece.text.partition("\n")[0]
        self.region_words += NOT_CAUSAL.findall(piece.text)
        if piece.line == self.line:
            self.region_words += AFTER_THE_FORMULA.findall(first_line)
        words = re.findall(r"[^\W\d_][\w'’-]+", piece.text)
        # One word between two statements, such as "where", only joins them.
        if len(words) > 1 or (words and not joins):
            self.words += words

    def take(self, statement: Statement) -> None:
        """File a statement under its kind. A mere mention is dropped."""
        condition = range_of(statement)
        if condition and condition.subject == RADIUS:
            self.regions.append(condition.bounds)
        elif defined_letters(statement):
            self.definitions.append(statement)
        elif condition and (condition.subject not in INDICES or not _has_upper_end(condition.bounds)):
            self.limits[condition.subject] = self.limits.get(condition.subject, ()) + condition.bounds
            if _has_upper_end(condition.bounds):
                self.upper_limits.append(statement.text)
            return
        elif not _is_mention(statement):
            self.formulas.append(statement)
        elif statement.line == self.line and not letters(*statement.sides):
            raise FilterError(
                f"Line {statement.line}: it is not clear what {quoted(statement.text)} belongs to."
            )
        else:
            return
        self.line = statement.line

    def values(self) -> tuple[dict[str, Node], list[str]]:
        """Return the values of the letters that are used, and the definitions that are left out."""
        statements = [
            statement
            for formula in self.formulas
            for statement in ([formula] if isinstance(formula, Statement) else formula.readings.values())
        ]
        sides = [side for statement in statements for side in statement.sides]
        sides += [bound.value for bounds in self.regions for bound in bounds]
        used = letters(*sides, *(each.sides[-1] for each in self.definitions)) | {"z"}
        needed = [each for each in self.definitions if used.intersection(defined_letters(each))]
        return values_of(needed), [each.text for each in self.definitions if each not in needed]


def _without_derived_letters(statement: Statement, values: dict[str, Node]) -> Statement:
    """Return the statement with each letter that is defined by others, as in c = 2r, written out in those."""
    derived = {name: value for name, value in values.items() if letters(value) - CONSTANTS.keys()}
    # One definition may use another, so it takes up to one round for each.
    for _ in derived:
        statement = replace(
            statement, sides=tuple(substitute_letters(side, derived) for side in statement.sides)
        )
    return statement


def _starting_letters(
    statement: Statement, text: _SortedText, values: dict[str, Node]
) -> tuple[Family, list[Letter]] | None:
    """Return a formula's family, and its letters with the values and ranges that the text gives.

    Return None if it can have no sliders, as when it has no letters or one of them is complex.
    """
    statement = _without_derived_letters(with_index_n(in_z(statement, frozenset(values))), values)
    free = free_letters(statement)
    evaluator = FormulaEvaluator(values)
    try:
        given = {name: evaluator.number(values[name]) for name in free if name in values}
        family = family_from(statement)
    except FilterError:
        # With a value for every letter, it is still a filter.
        if set(free) <= values.keys():
            return None
        raise
    if not free or any(value.imag for value in given.values()):
        return None
    found = []
    for letter in family.letters:
        if bounds := text.limits.get(letter.name):
            letter = letter.within(*ends_of(bounds, lambda node: evaluator.number(node).real))
        found.append(letter.at(given[letter.name].real) if letter.name in given else letter)
    return family, found


def _with_sliders(text: _SortedText, values: dict[str, Node]) -> Reading | None:
    """Return the reading of one formula at its letters' starting values, or None if it has no letters."""
    formula, *others = _join_polynomials(text.formulas)
    if others or not isinstance(formula, Statement):
        return None
    started = _starting_letters(formula, text, values)
    if not started:
        return None
    family, found = started
    numbers = {each.name: as_node(each.value) for each in found}
    try:
        family.ratio(values_by_name(found))
    except LimitError:
        # It is too large for sliders. With a value for every letter, it is still a filter.
        if numbers.keys() <= values.keys():
            return None
        raise
    reading = _reading(family.statement, values | numbers)
    notes = [note.replace("Put in:", "The sliders start at") for note in reading.notes]
    reading = replace(reading, notes=tuple(notes), formula=family.text, letters=settings_text(found))
    return _in_region(list(text.regions[0]), values | numbers, reading) if text.regions else reading


def read_formula(pieces: list[Piece], *, with_sliders: bool = False) -> Reading:
    """Return the filter of a text. Only `with_sliders` may a letter have no value, and it then gets one."""
    text = _SortedText(pieces)
    if not text.formulas:
        raise FilterError("There is no formula here.")
    if len(text.regions) > 1:
        raise FilterError("There is more than one region of convergence. Give one.")
    if text.region_words and not text.regions:
        raise FilterError(f"For {quoted(text.region_words[0])}, give the region by its radii, as in |z| < 2.")
    values, unused = text.values()
    notes = [f"Left out: {quoted(', '.join(unused), 80)}."] if unused else []
    if text.words:
        notes.append(f"Only the formulas were read, and not {quoted(' '.join(text.words), 80)}.")

    if with_sliders and (reading := _with_sliders(text, values)):
        return reading.noting(*notes)
    if text.upper_limits:
        raise FilterError(f"{quoted(text.upper_limits[0])} is not understood. A region reads 0.5 < |z| < 2.")

    def finish(reading: Reading) -> Reading:
        in_region = _in_region(list(text.regions[0]), values, reading) if text.regions else reading
        return in_region.noting(*notes)

    return amended(_only_filter(_join_polynomials(text.formulas), values), finish)


def _only_filter(formulas: list[Formula], values: dict[str, Node]) -> Callable[[], Reading]:
    """Return a function that reads the formulas, all of which must give one and the same filter."""
    if len(formulas) == 1:
        return partial(_read, formulas[0], values)
    ways = [
        (f"{quoted(each.text, 20)} on line {each.line}", partial(_read, each, values)) for each in formulas
    ]
    # A line that is no filter may be the one that matters, so it is not passed over.
    return partial(one_of, ways, all_must_read=True)
