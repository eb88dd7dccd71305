"""Jury's test: whether every root of a polynomial lies inside the unit circle, with no root found."""

from typing import NamedTuple

import sympy as sp

from ..algebra.numbers import key
from ..algebra.polynomials import Polynomial, minus, plus, times
from ..algebra.writing import Writer, bracketed, power
from .desk import WrittenStep

# A row of the table, from its constant on. Each entry is a polynomial in a letter, or just a constant.
Row = list[Polynomial]


class JuryCondition(NamedTuple):
    """A condition that holds where the product of its `factors` is positive. `text` is its textbook form."""

    sentence: str
    text: str
    factors: tuple[Polynomial, ...]
    # If it compares the sizes of two entries: the one that must be the larger, and the other.
    sides: tuple[Polynomial, Polynomial] | None = None


def rows_of(first: Row) -> list[Row]:
    """Return the rows of the table without the reversed ones, down to the one with three entries."""
    rows = [first]
    while len(rows[-1]) > 3:
        row = rows[-1]
        rows.append([minus(times(row[0], row[k]), times(row[-1], row[-1 - k])) for k in range(len(row) - 1)])
    return rows


def value_at(first: Row, point: int) -> Polynomial:
    """Return P(z) at z = `point`, as a polynomial in the letter."""
    total: Polynomial = ()
    for place, entry in enumerate(first):
        total = plus(total, times(entry, (point**place,)))
    return total


def conditions(write: Writer, first: Row, letter: str = "") -> list[JuryCondition]:
    """Return the conditions for a polynomial with those coefficients, in rising powers of z."""

    def text(entry: Polynomial) -> str:
        return write.falling(entry, letter)

    order, leading = len(first) - 1, first[-1]
    # The first two conditions assume a positive leading coefficient. Any other is multiplied into them.
    is_positive = len(leading) == 1 and key(leading[0]).real > 0

    def positive(sentence: str, name: str, value: Polynomial) -> JuryCondition:
        if is_positive:
            return JuryCondition(sentence, f"{name} = {text(value)} > 0", (value,))
        return JuryCondition(sentence, f"({text(leading)})·({text(value)}) > 0", (value, leading))

    found = [
        positive("Jury’s first condition is that P(1) is positive.", "P(1)", value_at(first, 1)),
        positive(
            f"The second is that P(−1) times (−1) to the order, {order}, is positive.",
            "-P(-1)" if order % 2 else "P(-1)",
            times(value_at(first, -1), ((-1) ** order,)),
        ),
    ]
    if order > 1:
        sentence = "The constant must be smaller in size than the leading coefficient."
        found.append(
            JuryCondition(
                sentence,
                f"|{text(first[0])}| < |{text(leading)}|",
                (minus(leading, first[0]), plus(leading, first[0])),
                (leading, first[0]),
            )
        )
    for number, row in enumerate(rows_of(first)[1:], 1):
        sentence = f"In row {2 * number + 1}, the first entry must be larger in size than the last."
        found.append(
            JuryCondition(
                sentence,
                f"|{text(row[0])}| > |{text(row[-1])}|",
                (minus(row[0], row[-1]), plus(row[0], row[-1])),
                (row[0], row[-1]),
            )
        )
    return found


def table_steps(write: Writer, first: Row, letter: str = "") -> list[WrittenStep]:
    """Return the table. Below the third order, the first row is all that the test needs."""
    if len(first) <= 3:
        return []
    rows: list[Row] = []
    for row in rows_of(first):
        rows += [row, row[::-1]]
    # No row is made from the last one, so it needs no reversed copy.
    rows.pop()
    table = [('"row"', *(f"z^{place}" for place in range(len(first))))]
    for number, row in enumerate(rows, 1):
        cells = [write.falling(entry, letter) for entry in row]
        blanks = [""] * (len(first) - len(row))
        table.append((str(number), *cells, *blanks))
    sentence = (
        "Make Jury’s table. Under each row goes the same row reversed. A new entry is the row’s first entry "
        "times the entry in that column, minus the row’s last entry times the reversed row’s entry "
        "in that column."
    )
    ends = [bracketed(write.falling(entry, letter)) for entry in (first[0], first[-1])]
    example = f"{ends[0]}^2 - {ends[1]}^2 = {write.falling(rows[2][0], letter)}"
    return [
        WrittenStep(sentence, table=tuple(table)),
        WrittenStep("For example, this is the first entry of row 3.", example),
    ]


def polynomial_text(write: Writer, first: Row, letter: str = "") -> str:
    """Return P(z) in falling powers of z, with brackets around a coefficient that is a sum."""
    terms = []
    for place, entry in reversed(list(enumerate(first))):
        parts = [
            (each, power(letter, degree)) for degree, each in reversed(list(enumerate(entry))) if each != 0
        ]
        if len(parts) > 1 and place:
            terms.append((sp.S.One, f"({write.total(parts)}){power('z', place)}"))
        else:
            terms += [(each, f"{rest} {power('z', place)}".strip()) for each, rest in parts]
    return write.total(terms)
