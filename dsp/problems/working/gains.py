"""The values of one letter for which a system is stable.

That can change only where a pole meets the circle.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ...errors import FilterError
from ..algebra.lines import Table, in_decimals
from ..algebra.numbers import DIGITS, Number, is_zero, key, mp, numeric, tidy
from ..algebra.polynomials import (
    MAX_POLES,
    Polynomial,
    X,
    coefficients_of,
    exact_value,
    plus,
    roots_of,
    times,
    trimmed,
    value_at,
)
from ..algebra.symbols import has_letters, unknown
from ..algebra.values import Z
from ..algebra.writing import Writer, over
from ..sheets import givens
from ..sheets.subjects import Subject
from . import jury
from .checks import AGREEMENT, confirm
from .deriving import derived
from .desk import Desk, WrittenStep
from .equations import sides

Interval = tuple[Number, Number]
MAX_ORDER = MAX_POLES // 2 - 1
# Each row of Jury's table doubles the degree in the letter. Past this order it is quicker to find the
# crossings.
MOST_BY_TABLE = 4
# A share of the way across an interval, with no pattern to it.
INSIDE = mp.mpf("0.4871")
# numpy's roots cannot tell on which side of the circle a pole lies if it is nearer than this.
ROOT_ERROR = 1e-6


class StableRange(NamedTuple):
    """`system` is the one that is stable in those intervals, as a formula with the letter in it."""

    letter: str
    intervals: list[Interval]
    system: str
    steps: tuple[WrittenStep, ...]


def range_text(write: Writer, intervals: list[Interval], letter: str) -> str:
    texts = []
    for low, high in intervals:
        if low.is_infinite == high.is_infinite:
            texts.append(
                f"{'-∞' if low.is_infinite else write.number(low)} < {letter} < {write.number(high)}"
            )
        else:
            texts.append(
                f"{letter} < {write.number(high)}" if low.is_infinite else f"{letter} > {write.number(low)}"
            )
    return " or ".join(texts) or f'"no {letter}"'


def _formula(desk: Desk, subject: Subject) -> Any:
    """Return the subject's transform with the letter in it.

    No roots are found unless there is no other way.
    """
    exact = desk.exact()
    if subject.source == "equation":
        left, right, _ = sides(desk.givens, exact)
        return (right or 1) / left
    if subject.source == "transform" and isinstance(subject.definition, givens.Transform):
        exact.signals = {each.capital: sp.Lambda(Z, _formula(desk, each)) for each in subject.parents}
        return exact.of(subject.definition.formula)
    return derived(desk, subject).ratio.formula()


def _sides(desk: Desk, subject: Subject, symbol: Any) -> tuple[Any, Any]:
    """Return the numerator and the denominator of the system, or of the open loop, as polynomials in z."""
    if subject.source == "characteristic" and subject.expression:
        return sp.S.One, sp.fraction(sp.together(desk.exact().of(subject.expression)))[0]
    if subject.source == "loop":
        return sp.fraction(sp.together(_formula(desk, subject.parents[0]) * (1 if desk.letters else symbol)))
    whole = sp.together(_formula(desk, subject))
    return sp.fraction(whole if whole.has(sp.Float, sp.exp) else sp.cancel(whole))


def _inner_function(formula: Any, symbol: Any) -> Any:
    """Return the letter or, if it only stands in one exponential or cosine, that function."""
    functions = [each for each in sp.expand(formula).atoms(sp.exp, sp.cos) if each.has(symbol)]
    inner = min(functions, key=lambda each: abs(key(each.args[0])), default=symbol)
    slope = sp.diff(inner.args[0], symbol) if functions else 1
    if has_letters(slope) or (inner.func == sp.cos and inner.args[0] != symbol):
        raise FilterError(f"{symbol.name} stands inside a function that Jury’s test cannot be solved for.")
    return inner


def _by_letter(intervals: list[Interval], inner: Any, symbol: Any) -> list[Interval]:
    """Return the values of the letter at which the inner function lies in those intervals."""
    if inner.func == sp.cos:
        if any(low < -1 and high > 1 for low, high in intervals):
            return [(-sp.oo, sp.oo)]
        clipped = [(max(low, -1), min(high, 1)) for low, high in intervals if low < 1 and high > -1]
        return [(tidy(sp.acos(high)), tidy(sp.acos(low))) for low, high in reversed(clipped)]

    def solved(end: Number) -> Number:
        logarithm = -sp.oo if end <= 0 else sp.log(end)
        value = (logarithm - inner.args[0].subs(symbol, 0)) / sp.diff(inner.args[0], symbol)
        return value if value.is_infinite else tidy(value)

    spans = [sorted(map(solved, interval), key=float) for interval in intervals if interval[1] > 0]
    return sorted(((low, high) for low, high in spans), key=lambda span: float(span[0]))


def _row(formula: Any, symbol: Any) -> jury.Row:
    formula = sp.expand(formula)
    if not formula.is_polynomial(symbol, Z) or formula.free_symbols - {symbol, Z} or formula == 0:
        raise FilterError(f"The characteristic equation must be a polynomial in z and in {symbol.name}.")
    return [coefficients_of(formula.coeff(Z, place), symbol) for place in range(sp.degree(formula, Z) + 1)]


def _characteristic(
    desk: Desk, subject: Subject, top: Any, bottom: Any, variable: Any
) -> tuple[jury.Row, list[WrittenStep]]:
    """Return the characteristic polynomial, divided by the first number in its leading coefficient."""
    write, letter, steps = desk.write, variable.name, []
    sentence = "The poles are the roots of the denominator of the transfer function, as a polynomial in z."
    if subject.source == "characteristic":
        sentence = "Gather the powers of z."
    elif subject.source == "loop":
        sentence = (
            "The closed loop’s poles are where 1 plus the open loop is 0, so add its numerator to its "
            "denominator."
        )
        scale = next(each for each in _row(bottom, variable)[-1] if not is_zero(each))
        above, below = (
            jury.polynomial_text(write, _row(each / scale, variable), letter) for each in (top, bottom)
        )
        steps.append(WrittenStep("Multiply out the open loop.", f'"open loop" = {over(above, below)}'))
    row = _row(top + bottom if subject.source == "loop" else bottom, variable)
    if len(row) > MAX_ORDER + 1 or any(key(each).imag for entry in row for each in entry):
        raise FilterError(f"The system must be real, with no more poles than the limit of {MAX_ORDER}.")
    scale = next(each for each in row[-1] if not is_zero(each))
    row = [times(entry, (1 / scale,)) for entry in row]
    return row, [*steps, WrittenStep(sentence, f"P(z) = {jury.polynomial_text(write, row, letter)}")]


def _system_text(top: Any, bottom: Any) -> str:
    """Return the system as a formula for the plane, to all the digits that matter."""
    write = Writer(digits=14)
    return "H(z) = " + over(*(write.falling(coefficients_of(side, Z), "z") for side in (top, bottom)))


def _real_roots(*polynomials: Polynomial) -> list[Number]:
    return [root for each in polynomials if len(each) > 1 for root, _ in roots_of(each) if not key(root).imag]


def _inside(interval: Interval) -> Any:
    low, high = (mp.mpf(float(end)) if end.is_infinite else numeric(end).real for end in interval)
    if mp.isinf(low):
        return INSIDE if mp.isinf(high) else high - abs(high) - 1
    return low + abs(low) + 1 if mp.isinf(high) else low + (high - low) * INSIDE


def _between(edges: list[Number]) -> list[Interval]:
    by_place = {key(edge).real: edge for edge in edges}
    return list(pairwise([-sp.oo, *(by_place[place] for place in sorted(by_place)), sp.oo]))


def _where(edges: list[Number], holds: Callable[[Any], bool]) -> list[Interval]:
    """Return the intervals between those edges in which something holds.

    They are joined where it holds at the edge.
    """
    found: list[Interval] = []
    for low, high in _between(edges):
        if holds(_inside((low, high))):
            is_joined = found and found[-1][1] == low and holds(numeric(low).real)
            found.append((found.pop()[0] if is_joined else low, high))
    return found


def is_met(condition: jury.JuryCondition, value: Any) -> bool:
    values = [mp.chop(value_at(factor, value).real, AGREEMENT) for factor in condition.factors]
    return bool(mp.fprod(values) > 0)


def _roots_text(write: Writer, polynomial: Polynomial, letter: str) -> str:
    return (
        " or ".join(f"{letter} = {write.number(root)}" for root in _real_roots(polynomial))
        or '"no real root"'
    )


def _trial_value(interval: Interval) -> Number:
    """Return a number in the interval with as few digits as can be."""
    middle, (low, high) = _inside(interval), map(float, interval)
    trials = (sp.Rational(int(mp.nint(middle * 10**places)), 10**places) for places in range(DIGITS))
    return sp.S.Zero if low < 0 < high else next(each for each in trials if low < each < high)


def _condition_steps(write: Writer, condition: jury.JuryCondition, letter: str) -> list[WrittenStep]:
    """Return the steps that solve one condition: at once if it is linear, and else by a table of signs."""
    edges = _real_roots(*condition.factors)
    met = _where(edges, partial(is_met, condition))
    result = '"always true"' if met == [(-sp.oo, sp.oo)] else range_text(write, met, letter)
    if all(len(factor) <= 2 for factor in condition.factors):
        return [WrittenStep(condition.sentence, f"{condition.text} ⇒ {result}")]
    steps = [WrittenStep(condition.sentence, condition.text)]
    sides = [write.falling(side, letter) for side in condition.sides or ()]
    for sign, factor in zip(("", "-"), condition.factors, strict=False):
        sentence, start = "It can only change where this is 0.", ""
        if sides:
            sentence = f"It can change where the two entries are {'opposite' if sign else 'equal'}."
            start = f"{sides[0]} = {sign}({sides[1]}) ⇒ "
        if len(factor) > 1:
            steps.append(
                WrittenStep(
                    sentence,
                    f"{start}{write.falling(factor, letter)} = 0 ⇒ {_roots_text(write, factor, letter)}",
                )
            )
    table = _trials(write, condition, _between(edges), letter)
    return [
        *steps,
        WrittenStep("Try one value in each stretch between those.", table=table),
        WrittenStep("So it holds here.", result),
    ]


def _trials(write: Writer, condition: jury.JuryCondition, intervals: list[Interval], letter: str) -> Table:
    """Return a table that tries a condition once in each interval."""
    decimals = Writer(decimals=True, digits=4)
    rows = [('"stretch"', letter, '"test"', '"holds"')]
    for interval in intervals:
        value, stretch = _trial_value(interval), range_text(write, [interval], letter)
        sizes = [abs(exact_value(side, value)) for side in condition.sides or ()]
        sizes = sizes or [sp.Mul(*(exact_value(factor, value) for factor in condition.factors)), sp.S.Zero]
        test = " > ".join(f"{float(size):.4g}" for size in sizes)
        holds = '"yes"' if is_met(condition, numeric(value).real) else '"no"'
        rows.append((in_decimals(stretch) or stretch, decimals.number(value), test, holds))
    return tuple(rows)


def _by_table(write: Writer, row: jury.Row, letter: str) -> tuple[list[Interval], list[WrittenStep]]:
    conditions = jury.conditions(write, row, letter) if len(row) > 1 else []
    steps = jury.table_steps(write, row, letter)
    steps += [step for each in conditions for step in _condition_steps(write, each, letter)]

    def passes(value: Any) -> bool:
        keeps_its_order = bool(mp.chop(value_at(row[-1], value), AGREEMENT))
        return keeps_its_order and all(is_met(each, value) for each in conditions)

    stable = _where(_real_roots(row[-1], *(factor for each in conditions for factor in each.factors)), passes)
    sentence = "By Jury’s test, every pole is inside the unit circle just where all of these conditions hold."
    return stable, [*steps, WrittenStep(sentence, range_text(write, stable, letter))]


def _on_circle(first: Polynomial, second: Polynomial, *, imaginary: bool) -> Polynomial:
    """Return a part of first(z)·second(1/z) at z = e^(jω), as a polynomial in cos ω. The imaginary is over
    sin ω.
    """
    total: Polynomial = ()
    for i, x in enumerate(first):
        for j, y in enumerate(second):
            wave = (
                sp.sign(i - j) * sp.chebyshevu(abs(i - j) - 1, X)
                if imaginary
                else sp.chebyshevt(abs(i - j), X)
            )
            total = plus(total, times(coefficients_of(wave, X), (x * y,)))
    return total


def _passes(row: jury.Row, value: Any) -> bool:
    """Whether the polynomial passes Jury's test at one value of the letter."""
    polynomial = [value_at(entry, value).real for entry in row]
    while len(polynomial) > 1:
        if abs(polynomial[0]) >= abs(polynomial[-1]) * (1 - AGREEMENT):
            return False
        ratio = polynomial[0] / polynomial[-1]
        polynomial = [x - ratio * y for x, y in zip(polynomial[1:], polynomial[-2::-1], strict=True)]
    return bool(polynomial[0])


def _linear_parts(row: jury.Row) -> tuple[Polynomial, Polynomial] | None:
    """Return the two polynomials in z of fixed + letter·scaled, or None if the letter has higher powers."""
    if any(len(entry) > 2 for entry in row):
        return None
    fixed, scaled = (
        trimmed(entry[degree] if degree < len(entry) else 0 for entry in row) for degree in (0, 1)
    )
    return fixed, scaled


def _by_crossings(write: Writer, row: jury.Row, letter: str) -> tuple[list[Interval], list[WrittenStep]]:
    if not (parts := _linear_parts(row)):
        raise FilterError(f"Above order {MOST_BY_TABLE}, {letter} may only appear to the first power.")
    (fixed, scaled), edges, steps = parts, [], []
    for point in (1, -1):
        value = jury.value_at(row, point)
        if len(value) > 1:
            edges += _real_roots(value)
            line = f"P({point}) = {write.falling(value, letter)} = 0 ⇒ {letter} = {write.number(edges[-1])}"
            steps.append(
                WrittenStep(f"A pole crosses the circle at z = {point} when the polynomial is 0 there.", line)
            )
    condition = _on_circle(fixed, scaled, imaginary=True)
    real, square = (_on_circle(each, scaled, imaginary=False) for each in (fixed, scaled))
    sentence = (
        f"Put z = e^(jω) and solve P(z) = 0 for {letter}. With c = cos ω, the solution is real only where "
        "this holds."
    )
    steps.append(WrittenStep(sentence, f"{write.falling(condition, 'c')} = 0"))
    for cosine in _real_roots(condition):
        if abs(key(cosine)) < 1 and not is_zero(size := exact_value(square, cosine)):
            edges.append(tidy(-exact_value(real, cosine) / size))
            steps.append(
                WrittenStep(
                    "A pair of poles crosses here.",
                    f"c = {write.number(cosine)} ⇒ {letter} = {write.number(edges[-1])}",
                )
            )
    stable = _where(edges, lambda value: _passes(row, value))
    sentence = (
        "Between those values nothing crosses, so Jury’s test at one value settles each stretch. These pass."
    )
    return stable, [*steps, WrittenStep(sentence, range_text(write, stable, letter))]


def _confirm(row: jury.Row, stable: list[Interval]) -> None:
    """Check by numpy's roots, on either side of each end and far from it."""
    ends = [float(end) for interval in stable for end in interval if not end.is_infinite]
    near = [end + side * 1e-4 * (1 + abs(end)) for end in ends for side in (-1, 1)]
    for value in [*near, *np.linspace(-3.13, 3.37, 41) * (1 + max(map(abs, ends), default=0))]:
        roots = np.roots([float(value_at(entry, mp.mpf(value)).real) for entry in reversed(row)])
        largest = np.abs(roots).max(initial=0)
        said = any(float(low) < value < float(high) for low, high in stable)
        confirm(abs(largest - 1) < ROOT_ERROR or said == (largest < 1))


def stable_range(desk: Desk, subject: Subject) -> StableRange:
    """The letter is the desk's only one. A loop with none gets a gain K."""
    write, (letter, symbol) = (
        desk.write,
        desk.letters[0] if desk.letters else ("K", unknown("K", 1, 0, is_positive=False)),
    )
    top, bottom = _sides(desk, subject, symbol)
    system = subject.parents[0] if subject.source == "loop" else subject
    steps = (
        list(derived(desk, system).steps) if system.source in ("analog", "roots", "sequence", "pair") else []
    )
    closed = top + bottom if subject.source == "loop" else bottom
    inner = _inner_function(closed, symbol)
    variable = sp.Dummy(letter if inner == symbol else "v")
    if inner != symbol:
        steps.append(
            WrittenStep(
                f"{letter} only stands in one function, so give that a name.", f"v = {write.number(inner)}"
            )
        )
    above, below = (
        sp.expand(side).subs(inner, variable)
        for side in (top if subject.source == "loop" else sp.S.One, bottom)
    )
    row, forming = _characteristic(desk, subject, above, below, variable)
    method = _by_table if len(row) <= MOST_BY_TABLE + 1 else _by_crossings
    stable, solving = method(write, row, variable.name)
    _confirm(row, stable)
    steps += [*forming, *solving]
    if inner != symbol:
        stable = _by_letter(stable, inner, symbol)
        sentence = f"Solve that for {letter}" + (", from 0 to π." if inner.func == sp.cos else ".")
        steps.append(WrittenStep(sentence, range_text(write, stable, letter)))
    if bounds := [
        bound for each in desk.givens.all(givens.Limits) if each.name == letter for bound in each.bounds
    ]:
        for relation, node in bounds:
            limit = desk.exact().of(node)
            stable = [
                (sp.Max(low, limit), high) if relation in ">≥" else (low, sp.Min(high, limit))
                for low, high in stable
            ]
        stable = [(low, high) for low, high in stable if float(low) < float(high)]
        steps.append(
            WrittenStep("Keep the values that are asked about.", range_text(desk.write, stable, letter))
        )
    return StableRange(letter, stable, _system_text(top, closed), tuple(steps))
