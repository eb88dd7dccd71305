"""Find the values of one letter, such as a gain K, for which a system is stable.

Stability can change only where a pole meets the unit circle. The characteristic polynomial P(z) is held as a
`jury.Row`: its coefficients in rising powers of z, each of them a polynomial in the letter.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ...errors import FilterError
from ...notation.ranges import Bound
from ..algebra.lines import Table, in_decimals
from ..algebra.numbers import Number, is_zero, key, mp, numeric, tidy
from ..algebra.polynomials import (
    MAX_POLES,
    Polynomial,
    X,
    coefficients_of,
    exact_value,
    plus,
    roots_of,
    times,
    trim,
    value_at,
)
from ..algebra.symbols import has_letters, unknown
from ..algebra.values import Z
from ..algebra.writing import Writer, over
from ..sheets import givens
from ..sheets.subjects import Subject
from . import jury
from .checks import AGREEMENT, confirm
from .deriving import derive_transform
from .desk import Desk, WrittenStep
from .equations import sides
from .intervals import Interval, intervals_between, intervals_where, range_text, short_number_inside

MAX_ORDER = MAX_POLES // 2 - 1
# Each row of Jury's table doubles the degree in the letter.
# Past this order it is quicker to find where the poles cross the circle.
MOST_BY_TABLE = 4
# The numerical check tries values this near to each end of the answer, relative to the size of that end.
NEAR_AN_END = 1e-4
# It also tries this grid, stretched to reach past every end. The limits are odd, to miss round numbers.
CHECK_GRID = np.linspace(-3.13, 3.37, 41)
# numpy's roots cannot tell on which side of the circle a pole lies if it is nearer than this.
ROOT_ERROR = 1e-6


class StableRange(NamedTuple):
    """The intervals of the letter in which `system`, a formula with that letter in it, is stable."""

    letter: str
    intervals: list[Interval]
    system: str
    steps: tuple[WrittenStep, ...]


def _formula(desk: Desk, subject: Subject) -> Any:
    """Return the subject's transform with the letter in it, without finding roots where that can be done."""
    exact = desk.exact()
    if subject.source == "equation":
        left, right, _ = sides(desk.givens, exact)
        return (right or 1) / left
    if subject.source == "transform" and isinstance(subject.definition, givens.Transform):
        exact.signals = {each.capital: sp.Lambda(Z, _formula(desk, each)) for each in subject.parents}
        return exact.of(subject.definition.formula)
    return derive_transform(desk, subject).ratio.formula()


def _numerator_and_denominator(desk: Desk, subject: Subject, symbol: Any) -> tuple[Any, Any]:
    """Return the numerator and the denominator of the system, or of the open loop, as polynomials in z."""
    if subject.source == "characteristic" and subject.expression:
        return sp.S.One, sp.fraction(sp.together(desk.exact().of(subject.expression)))[0]
    if subject.source == "loop":
        added_gain = 1 if desk.letters else symbol
        return sp.fraction(sp.together(_formula(desk, subject.parents[0]) * added_gain))
    whole = sp.together(_formula(desk, subject))
    return sp.fraction(whole if whole.has(sp.Float, sp.exp) else sp.cancel(whole))


def _inner_function(formula: Any, symbol: Any) -> Any:
    """Return what to solve for first: the exponential or cosine that holds the letter, or else the letter.

    For z - exp(-T), that is exp(-T).
    """
    functions = [each for each in sp.expand(formula).atoms(sp.exp, sp.cos) if each.has(symbol)]
    inner = min(functions, key=lambda each: abs(key(each.args[0])), default=symbol)
    slope = sp.diff(inner.args[0], symbol) if functions else 1
    if has_letters(slope) or (inner.func == sp.cos and inner.args[0] != symbol):
        raise FilterError(f"{symbol.name} stands inside a function that Jury’s test cannot be solved for.")
    return inner


def _solve_for_letter(intervals: list[Interval], inner: Any, symbol: Any) -> list[Interval]:
    """Return the values of the letter at which the inner function lies in those intervals."""
    if inner.func == sp.cos:
        if any(low < -1 and high > 1 for low, high in intervals):
            return [(-sp.oo, sp.oo)]
        clipped = [(max(low, -1), min(high, 1)) for low, high in intervals if low < 1 and high > -1]
        return [(tidy(sp.acos(high)), tidy(sp.acos(low))) for low, high in reversed(clipped)]

    def letter_at(end: Number) -> Number:
        """Solve exp(offset + slope·letter) = end."""
        logarithm = -sp.oo if end <= 0 else sp.log(end)
        value = (logarithm - inner.args[0].subs(symbol, 0)) / sp.diff(inner.args[0], symbol)
        return value if value.is_infinite else tidy(value)

    spans = [sorted(map(letter_at, interval), key=float) for interval in intervals if interval[1] > 0]
    return sorted(((low, high) for low, high in spans), key=lambda span: float(span[0]))


def _as_row(formula: Any, symbol: Any) -> jury.Row:
    """Return a formula's coefficients in rising powers of z, each as a polynomial in the symbol."""
    formula = sp.expand(formula)
    if not formula.is_polynomial(symbol, Z) or formula.free_symbols - {symbol, Z} or formula == 0:
        raise FilterError(f"The characteristic equation must be a polynomial in z and in {symbol.name}.")
    return [coefficients_of(formula.coeff(Z, place), symbol) for place in range(sp.degree(formula, Z) + 1)]


def _characteristic(
    desk: Desk, subject: Subject, top: Any, bottom: Any, variable: Any
) -> tuple[jury.Row, list[WrittenStep]]:
    """Return the characteristic polynomial and the steps to it.

    It is scaled so that the first non-zero number in its leading coefficient is 1.
    """
    write, letter, steps = desk.write, variable.name, []
    sentence = "The poles are the roots of the denominator of the transfer function, as a polynomial in z."
    if subject.source == "characteristic":
        sentence = "Gather the powers of z."
    elif subject.source == "loop":
        sentence = (
            "The closed loop’s poles are where 1 plus the open loop is 0, so add its numerator to its "
            "denominator."
        )
        scale = next(each for each in _as_row(bottom, variable)[-1] if not is_zero(each))
        above, below = (
            jury.polynomial_text(write, _as_row(each / scale, variable), letter) for each in (top, bottom)
        )
        steps.append(WrittenStep("Multiply out the open loop.", f'"open loop" = {over(above, below)}'))
    row = _as_row(top + bottom if subject.source == "loop" else bottom, variable)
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


def is_met(condition: jury.JuryCondition, value: Any) -> bool:
    """Return whether one of Jury's conditions holds at this value of the letter."""
    values = [mp.chop(value_at(factor, value).real, AGREEMENT) for factor in condition.factors]
    return bool(mp.fprod(values) > 0)


def _roots_text(write: Writer, polynomial: Polynomial, letter: str) -> str:
    return (
        " or ".join(f"{letter} = {write.number(root)}" for root in _real_roots(polynomial))
        or '"no real root"'
    )


def _edge_steps(write: Writer, condition: jury.JuryCondition, letter: str) -> list[WrittenStep]:
    """Return the steps that find where each factor of a condition is 0."""
    steps = []
    entries = [write.falling(side, letter) for side in condition.sides or ()]
    # |a| > |b| has two factors: a − b, which is 0 where a = b, and a + b, which is 0 where a = −b.
    for sign, factor in zip(("", "-"), condition.factors, strict=False):
        if len(factor) <= 1:
            continue
        line = f"{write.falling(factor, letter)} = 0 ⇒ {_roots_text(write, factor, letter)}"
        if entries:
            sentence = f"It can change where the two entries are {'opposite' if sign else 'equal'}."
            steps.append(WrittenStep(sentence, f"{entries[0]} = {sign}({entries[1]}) ⇒ {line}"))
        else:
            steps.append(WrittenStep("It can only change where this is 0.", line))
    return steps


def _condition_steps(write: Writer, condition: jury.JuryCondition, letter: str) -> list[WrittenStep]:
    """Return the steps that solve one condition: at once if it is linear, and else by a table of signs."""
    edges = _real_roots(*condition.factors)
    met = intervals_where(edges, partial(is_met, condition))
    result = '"always true"' if met == [(-sp.oo, sp.oo)] else range_text(write, met, letter)
    if all(len(factor) <= 2 for factor in condition.factors):
        return [WrittenStep(condition.sentence, f"{condition.text} ⇒ {result}")]
    edge_steps = _edge_steps(write, condition, letter)
    table = _trial_table(write, condition, intervals_between(edges), letter)
    return [
        WrittenStep(condition.sentence, condition.text),
        *edge_steps,
        WrittenStep("Try one value in each stretch between those.", table=table),
        WrittenStep("So it holds here.", result),
    ]


def _trial_table(
    write: Writer, condition: jury.JuryCondition, intervals: list[Interval], letter: str
) -> Table:
    """Return a table that tries a condition once in each interval."""
    decimals = Writer(decimals=True, digits=4)
    rows = [('"stretch"', letter, '"test"', '"holds"')]
    for interval in intervals:
        value, stretch = short_number_inside(interval), range_text(write, [interval], letter)
        if condition.sides:
            sizes = [abs(exact_value(side, value)) for side in condition.sides]
        else:
            sizes = [sp.Mul(*(exact_value(factor, value) for factor in condition.factors)), sp.S.Zero]
        test = " > ".join(f"{float(size):.4g}" for size in sizes)
        holds = '"yes"' if is_met(condition, numeric(value).real) else '"no"'
        rows.append((in_decimals(stretch) or stretch, decimals.number(value), test, holds))
    return tuple(rows)


def _solve_by_table(write: Writer, row: jury.Row, letter: str) -> tuple[list[Interval], list[WrittenStep]]:
    """Return the stable intervals and the steps to them, by solving each of Jury's conditions."""
    conditions = jury.conditions(write, row, letter) if len(row) > 1 else []
    steps = jury.table_steps(write, row, letter)
    steps += [step for each in conditions for step in _condition_steps(write, each, letter)]

    def passes(value: Any) -> bool:
        keeps_its_order = bool(mp.chop(value_at(row[-1], value), AGREEMENT))
        return keeps_its_order and all(is_met(each, value) for each in conditions)

    factors = [factor for each in conditions for factor in each.factors]
    stable = intervals_where(_real_roots(row[-1], *factors), passes)
    sentence = "By Jury’s test, every pole is inside the unit circle just where all of these conditions hold."
    return stable, [*steps, WrittenStep(sentence, range_text(write, stable, letter))]


def _on_circle(first: Polynomial, second: Polynomial, *, imaginary: bool) -> Polynomial:
    """Return the real part of first(z)·second(1/z) at z = e^(jω), as a polynomial in cos ω.

    With `imaginary`, return its imaginary part divided by sin ω instead. Both use Chebyshev's polynomials:
    cos(kω) is T_k(cos ω), and sin(kω)/sin ω is U_(k−1)(cos ω).
    """
    total: Polynomial = ()
    for i, x in enumerate(first):
        for j, y in enumerate(second):
            if imaginary:
                wave = sp.sign(i - j) * sp.chebyshevu(abs(i - j) - 1, X)
            else:
                wave = sp.chebyshevt(abs(i - j), X)
            total = plus(total, times(coefficients_of(wave, X), (x * y,)))
    return total


def _is_stable_at(row: jury.Row, value: Any) -> bool:
    """Return whether the polynomial passes Jury's test at one value of the letter."""
    polynomial = [value_at(entry, value).real for entry in row]
    while len(polynomial) > 1:
        if abs(polynomial[0]) >= abs(polynomial[-1]) * (1 - AGREEMENT):
            return False
        ratio = polynomial[0] / polynomial[-1]
        polynomial = [x - ratio * y for x, y in zip(polynomial[1:], polynomial[-2::-1], strict=True)]
    return bool(polynomial[0])


def _letter_coefficient(row: jury.Row, degree: int) -> Polynomial:
    """Return the polynomial in z that multiplies this power of the letter."""
    return trim(entry[degree] if degree < len(entry) else 0 for entry in row)


def _solve_by_crossings(
    write: Writer, row: jury.Row, letter: str
) -> tuple[list[Interval], list[WrittenStep]]:
    """Return the stable intervals and the steps to them, by finding where a pole crosses the unit circle."""
    if any(len(entry) > 2 for entry in row):
        raise FilterError(f"Above order {MOST_BY_TABLE}, {letter} may only appear to the first power.")
    edges, steps = [], []
    for point in (1, -1):
        value = jury.value_at(row, point)
        if len(value) > 1:
            edges += _real_roots(value)
            line = f"P({point}) = {write.falling(value, letter)} = 0 ⇒ {letter} = {write.number(edges[-1])}"
            steps.append(
                WrittenStep(f"A pole crosses the circle at z = {point} when the polynomial is 0 there.", line)
            )
    # P(z) = fixed(z) + letter·scaled(z) is 0 where letter = −fixed(z)·scaled(1/z)/|scaled(z)|².
    fixed, scaled = _letter_coefficient(row, 0), _letter_coefficient(row, 1)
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
    stable = intervals_where(edges, lambda value: _is_stable_at(row, value))
    sentence = (
        "Between those values nothing crosses, so Jury’s test at one value settles each stretch. These pass."
    )
    return stable, [*steps, WrittenStep(sentence, range_text(write, stable, letter))]


def _confirm(row: jury.Row, stable: list[Interval]) -> None:
    """Check by numpy's roots, on either side of each end and far from it."""
    ends = [float(end) for interval in stable for end in interval if not end.is_infinite]
    near = [end + side * NEAR_AN_END * (1 + abs(end)) for end in ends for side in (-1, 1)]
    far = CHECK_GRID * (1 + max(map(abs, ends), default=0))
    for value in [*near, *far]:
        roots = np.roots([float(value_at(entry, mp.mpf(value)).real) for entry in reversed(row)])
        largest = np.abs(roots).max(initial=0)
        is_claimed_stable = any(float(low) < value < float(high) for low, high in stable)
        confirm(abs(largest - 1) < ROOT_ERROR or is_claimed_stable == (largest < 1))


def _solve(
    desk: Desk, subject: Subject, top: Any, bottom: Any, inner: Any, name: str
) -> tuple[list[Interval], list[WrittenStep]]:
    """Return the stable intervals of `inner`, and the steps to them, in which it is called `name`."""
    variable = sp.Dummy(name)
    # Only a loop's poles depend on the numerator.
    numerator = top if subject.source == "loop" else sp.S.One
    above, below = (sp.expand(side).subs(inner, variable) for side in (numerator, bottom))
    row, forming_steps = _characteristic(desk, subject, above, below, variable)
    method = _solve_by_table if len(row) <= MOST_BY_TABLE + 1 else _solve_by_crossings
    stable, solving_steps = method(desk.write, row, name)
    _confirm(row, stable)
    return stable, [*forming_steps, *solving_steps]


def _clip(desk: Desk, intervals: list[Interval], bounds: list[Bound]) -> list[Interval]:
    """Return the parts of the intervals that lie within the bounds."""
    for relation, node in bounds:
        limit = desk.exact().of(node)
        if relation in ">≥":
            intervals = [(sp.Max(low, limit), high) for low, high in intervals]
        else:
            intervals = [(low, sp.Min(high, limit)) for low, high in intervals]
    return [(low, high) for low, high in intervals if float(low) < float(high)]


def stable_range(desk: Desk, subject: Subject) -> StableRange:
    """Return the stable values of the desk's only letter. A loop that has no letter is given a gain K."""
    write = desk.write
    letter, symbol = desk.letters[0] if desk.letters else ("K", unknown("K", 1, 0, is_positive=False))
    top, bottom = _numerator_and_denominator(desk, subject, symbol)
    if subject.source == "loop":
        system, characteristic = subject.parents[0], top + bottom
    else:
        system, characteristic = subject, bottom
    steps: list[WrittenStep] = []
    if system.source in ("analog", "roots", "sequence", "pair"):
        steps += derive_transform(desk, system).steps

    inner = _inner_function(characteristic, symbol)
    if inner == symbol:
        stable, solving_steps = _solve(desk, subject, top, bottom, symbol, letter)
        steps += solving_steps
    else:
        sentence = f"{letter} only stands in one function, so give that a name."
        steps.append(WrittenStep(sentence, f"v = {write.number(inner)}"))
        stable, solving_steps = _solve(desk, subject, top, bottom, inner, "v")
        stable = _solve_for_letter(stable, inner, symbol)
        sentence = f"Solve that for {letter}" + (", from 0 to π." if inner.func == sp.cos else ".")
        steps += [*solving_steps, WrittenStep(sentence, range_text(write, stable, letter))]

    limits = [each for each in desk.givens.all(givens.Limits) if each.name == letter]
    bounds = [bound for each in limits for bound in each.bounds]
    if bounds:
        stable = _clip(desk, stable, bounds)
        steps.append(WrittenStep("Keep the values that are asked about.", range_text(write, stable, letter)))
    return StableRange(letter, stable, _system_text(top, characteristic), tuple(steps))
