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
    """It holds where the product of its `factors` is positive. `text` is how a textbook puts it."""

    sentence: str
    text: str
    factors: tuple[Polynomial, ...]
    # If it compares the sizes of two entries: the one that must be the larger, and the other.
    sides: tuple[Polynomial, Polynomial] | None = None


def rows_of(first: Row) -> list[Row]:
    """Return the rows down to the one with three entries."""
    rows = [first]
    while len(row := rows[-1]) > 3:
        rows.append(
            [
                minus(times(row[0], mine), times(row[-1], mirrored))
                for mine, mirrored in zip(row[:-1], row[:0:-1], strict=True)
            ]
        )
    return rows


def value_at(first: Row, point: int) -> Polynomial:
    total: Polynomial = ()
    for place, entry in enumerate(first):
        total = plus(total, times(entry, (point**place,)))
    return total


def conditions(write: Writer, first: Row, letter: str = "") -> list[JuryCondition]:
    """Return the conditions for a polynomial with those coefficients, in rising powers of z."""

    def text(entry: Polynomial) -> str:
        return write.falling(entry, letter)

    order, leading = len(first) - 1, first[-1]
    # The first two conditions assume that the leading coefficient is positive.
    is_positive = len(leading) == 1 and key(leading[0]).real > 0
    signs, prefix = ((), "") if is_positive else ((leading,), f"({text(leading)})·")
    at_one, at_minus_one = value_at(first, 1), times(value_at(first, -1), ((-1) ** order,))
    minus_one = "-P(-1)" if order % 2 else "P(-1)"
    found = [
        JuryCondition(
            "Jury’s first condition is that P(1) is positive.",
            f"P(1) = {text(at_one)} > 0" if is_positive else f"{prefix}({text(at_one)}) > 0",
            (at_one, *signs),
        ),
        JuryCondition(
            f"The second is that P(−1) times (−1) to the order, {order}, is positive.",
            f"{minus_one} = {text(at_minus_one)} > 0"
            if is_positive
            else f"{prefix}({text(at_minus_one)}) > 0",
            (at_minus_one, *signs),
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
    rows = [each for row in rows_of(first) for each in (row, row[::-1])][:-1]
    table = [('"row"', *(f"z^{place}" for place in range(len(first))))]
    for number, row in enumerate(rows, 1):
        table.append(
            (str(number), *(write.falling(entry, letter) for entry in row), *[""] * (len(first) - len(row)))
        )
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
