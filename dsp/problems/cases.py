"""Work one question: in numbers, or in its letters with a check at several of their values.

A letter is a constant that the exercise gives no value, such as the a of a^n u[n]. It has a present value,
which a slider sets. A count is a letter that counts samples, as in u[n − N], and is always worked as a
number. A trial is a set of values of the letters, at which an answer in letters is compared with one in
numbers.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import cycle
from typing import NamedTuple

from ..errors import FilterError
from ..notation.letters import Letter
from ..notation.spelling import respell
from ..reading.families import as_node
from .algebra import lines
from .algebra.symbols import limited_effort, unknown
from .algebra.writing import Writer
from .assumptions import assumptions_note
from .marking.keys import Marker
from .questions.listing import Offered, values_text
from .questions.types import Answer
from .results import Mark
from .sheets.givens import Constant, Limits
from .sheets.showing import show_facts
from .working.checks import confirm
from .working.desk import Desk

Letters = tuple[Letter, ...]
# Decimals get the fewest of these figures for which the printed answer is within MAX_DRIFT of the true one.
DIGITS = (5, 7, 10, 14)
MAX_DRIFT = 2e-3
# With one of these in the problem or in its answer, there is no answer in fractions to insist on.
NOT_A_FRACTION = re.compile(r"√|sqrt|exp|ln|e\^|\be\b|tan|(?:cos|sin)\([^nkw]*\)|\d\.\d")
# The trials of an answer in letters, as shares of a letter's range: steps from its present value, and places
# across the range. They have no pattern, so that none is a special value by design.
BESIDE = (0.0137, -0.0213)
ACROSS = (0.137, 0.411, 0.929)
# Each further letter steps this much more, so that two letters with one value do not stay equal.
STEP_GROWTH = 0.37
# A small and a large value, to try for a letter whose default leaves the question with no answer.
OTHER_STARTS = (0.15, 1.15)
# What is added to a count in turn, to mark a general answer.
OTHER_COUNTS = (0, 1, 3)
# What SymPy and mpmath raise for a formula that means nothing.
FAULTS = (ArithmeticError, ValueError, TypeError, AttributeError, NotImplementedError, LookupError)


class Solved(NamedTuple):
    """An answer, with the desk that it was worked at and the marker for typed answers."""

    desk: Desk
    answer: Answer
    marker: Marker

    def mark(self, text: str) -> Mark:
        try:
            return self.answer.key.mark(self.marker, text)
        except FilterError as error:
            return Mark(False, f"This cannot be read. {error}")
        except ZeroDivisionError:
            return Mark(False, "It divides by zero.")


def desk_for(offered: Offered, numbers: Letters, symbols: Letters, digits: int) -> Desk:
    """Return a desk at which some letters are numbers, and the others stay letters."""
    facts = offered.part.givens
    has_decimals = "." in show_facts(facts.facts, facts.index)[0] or any(each.value % 1 for each in numbers)
    limited = {each.name for each in facts.all(Limits)}

    unknowns = []
    for place, letter in enumerate(symbols):
        is_positive = min(letter.span) >= 0 and (letter.kind in ("radius", "time") or letter.name in limited)
        unknowns.append((letter.name, unknown(letter.name, letter.value, place, is_positive=is_positive)))

    valued = facts.adding(*(Constant(each.name, as_node(each.value)) for each in numbers))
    write = Writer(facts.index, decimals=has_decimals, digits=digits)
    return Desk(valued, write, tuple(unknowns))


def _with_marker(desk: Desk, answer: Answer) -> Solved:
    facts = desk.givens
    rounding_is_fair = bool(NOT_A_FRACTION.search(answer.line + show_facts(facts.facts, facts.index)[0]))
    return Solved(desk, answer, Marker(facts.constants, facts.index, rounding_is_fair))


@lru_cache(maxsize=1024)
def _in_numbers(offered: Offered, numbers: Letters, symbols: Letters = ()) -> Solved:
    """Return the answer at those values. Any `symbols` are what the answer is a range of."""
    for digits in DIGITS:
        desk = desk_for(offered, numbers, symbols, digits)
        answer = offered.type.solve(desk, offered.subject)
        solved = _with_marker(desk, answer)
        printed = lines.plain(answer.line)
        if not desk.write.rounded or answer.key.drift(solved.marker, printed) < MAX_DRIFT:
            break
    # What is printed is what must be right.
    confirm(solved.mark(printed).right)
    return solved


def _solve_at(offered: Offered, values: Letters) -> Solved | None:
    """Return the answer at trial values, for marking only, or None if the question has none there."""
    # The sliders' ranges make no difference to the answer, so they are kept out of the cache's key.
    return _cached_solve_at(
        offered, tuple(replace(each, low=0, high=1, has_own_range=False) for each in values)
    )


@lru_cache(maxsize=1024)
def _cached_solve_at(offered: Offered, values: Letters) -> Solved | None:
    desk = desk_for(offered, values, (), DIGITS[0])
    try:
        answer = offered.type.solve(desk, offered.subject)
    except FAULTS:
        return None
    return _with_marker(desk, answer)


@dataclass(frozen=True)
class Case:
    """A question, worked at the present values of its letters."""

    offered: Offered
    letters: Letters
    # The working that is shown.
    printed: Solved
    # The letters that are numbers in that working. It is general in the others.
    fixed: Letters = ()
    # The trials at which a general answer holds. There are none if the working is all in numbers.
    trials: tuple[Letters, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def line(self) -> str:
        line = self.printed.answer.line
        return f"{line} for {values_text(self.fixed)}" if self.fixed else line

    @property
    def present(self) -> Solved:
        """The working at the present values or, if those have no answer, the general one."""
        if not self.trials:
            return self.printed
        return _solve_at(self.offered, self.letters) or self.printed

    def _without_values(self, text: str) -> tuple[str, set[str]]:
        """Return a typed answer without a closing "for N = 4", and the letters that it so states."""
        stated = set()
        for letter in reversed(self.fixed):
            value = re.escape(values_text((letter,))).replace(r"\ ", " *")
            text, count = re.subn(rf"(?:[,;]| for| with| at| if)+ *{value} *$", "", text)
            if count:
                stated.add(letter.name)
        return text, stated

    def _uses_a_fixed_letter(self, text: str) -> bool:
        return any(re.search(rf"(?<![^\W\d]){each.name}\b", respell(text)) for each in self.fixed)

    def _markings(self, text: str, stated: set[str]) -> Iterator[tuple[Letters, Solved]]:
        """Yield the values at which to mark a typed answer, each with the true answer there.

        A count takes several values, unless the typed answer has stated that it is for the present one.
        """
        counts = {each.name for each in self.fixed if each.kind == "count"} - stated
        if self.trials:
            trials = self.trials
        elif not stated and self._uses_a_fixed_letter(text):
            # Where no general answer was found, a student may still have one.
            trials = (self.letters, *_trial_values(self.letters)[: len(BESIDE)])
        elif counts:
            trials = (self.letters,) * len(OTHER_COUNTS)
        else:
            return
        for values, added in zip(trials, cycle(OTHER_COUNTS)):
            values = tuple(each.at(each.value + added) if each.name in counts else each for each in values)
            if solved := _solve_at(self.offered, values):
                yield values, solved

    def mark(self, text: str) -> Mark:
        """Mark a typed answer. One in letters must be right at every trial."""
        text, stated = self._without_values(text)
        marks = []
        for values, solved in self._markings(text, stated):
            mark = solved.mark(text)
            if mark.right:
                marks.append(mark)
            elif mark.reason.startswith(("This cannot", "The answer is")):
                # The fault is in its form, whatever the values are.
                return mark
            else:
                return Mark(False, f"Try {values_text(values)}. {mark.reason}")
        return marks[0] if marks else self.printed.mark(text)

    def meaning(self, text: str) -> str:
        """Return a text that is the same for typed answers that are equal."""
        text, stated = self._without_values(text)
        solved = next((each for _, each in self._markings(text, stated)), self.printed)
        return solved.answer.key.meaning(solved.marker, text)


def _trial_value(letter: Letter, place: int, turn: int) -> Letter:
    """Return a letter as it is in trial number `turn`. `place` is its own number among the letters."""
    if letter.kind == "count":
        return letter
    width = letter.high - letter.low
    if turn < len(BESIDE):
        outwards = width if letter.value >= 0 else -width
        value = letter.value + outwards * BESIDE[turn] * (1 + STEP_GROWTH * place)
        return letter.at(float(f"{value:.4g}"))
    # This keeps apart two letters that come to the same share of the same range.
    offset = width * place / 97
    value = letter.low + width * ACROSS[(turn + place) % len(ACROSS)] + offset
    return letter.at(float(f"{value:.3g}"))


def _trial_values(letters: Letters) -> list[Letters]:
    """Return the trials: first those beside the present values, and then those across the ranges."""
    trials = []
    for turn in range(len(BESIDE) + len(ACROSS)):
        trials.append(tuple(_trial_value(letter, place, turn) for place, letter in enumerate(letters)))
    return trials


def _in_letters(offered: Offered, letters: Letters, counts: Letters) -> Case:
    """Return the general answer. It must be right at two trials, one of them beside the present values."""
    desk = desk_for(offered, counts, tuple(each for each in letters if each not in counts), DIGITS[1])
    with limited_effort():
        answer = offered.type.solve(desk, offered.subject)
    trials = _trial_values(letters)
    printed = lines.plain(answer.line)
    holding, failing = [], []
    for values in trials:
        solved = _solve_at(offered, values)
        if solved and solved.mark(printed).right:
            holding.append(values)
        else:
            failing.append(values)
    confirm(len(holding) > 1 and any(values in holding for values in trials[: len(BESIDE)]))
    notes = [assumptions_note(desk, answer, needs_decay=offered.type.needs_decay)]
    if failing and not offered.type.needs_decay:
        notes.append(
            f"It is the answer near {values_text(letters)}. At {values_text(failing[0])} it is "
            "another, or there is none."
        )
    return Case(offered, letters, _with_marker(desk, answer), counts, tuple(holding), tuple(notes))


def _other_starts(letters: Letters) -> Iterator[Letters]:
    """Yield the letters as they are, and then with one at a time small or large, as a region may need."""
    yield letters
    for letter in letters:
        if letter.kind in ("plain", "radius") and not letter.has_own_range:
            for value in OTHER_STARTS:
                yield tuple(each.at(value) if each is letter else each for each in letters)


@lru_cache(maxsize=256)
def case_of(offered: Offered, settings: str) -> Case:
    """Work a question.

    `settings` are the letters' present values, as a link has them. With none, values that work are chosen.
    """
    letters = offered.letters(settings)
    if offered.type.letters == "each":
        ranging = tuple(each for each in letters if each.name == offered.letter)
        others = tuple(each for each in letters if each not in ranging)
        return Case(offered, letters, _in_numbers(offered, others, ranging))
    if not letters or offered.type.letters == "values":
        return Case(offered, letters, _in_numbers(offered, letters))
    if not settings:
        letters = next((each for each in _other_starts(letters) if _solve_at(offered, each)), letters)
    return _most_general(offered, letters)


def _most_general(offered: Offered, letters: Letters) -> Case:
    """Return the answer in letters if one can be found, and else the one at their present values."""
    counts = tuple(each for each in letters if each.kind == "count")
    notes = [
        f"{each.name} counts samples, so this is worked for {values_text((each,))}. Your answer may "
        f"be for any {each.name}."
        for each in counts
    ]
    if counts != letters:
        with suppress(*FAULTS):
            case = _in_letters(offered, letters, counts)
            return replace(case, notes=(*notes, *case.notes))
        notes = [
            f"No closed form in the letters was found, so this is the answer for {values_text(letters)}."
        ]
    return Case(offered, letters, _in_numbers(offered, letters), letters, notes=tuple(notes))
