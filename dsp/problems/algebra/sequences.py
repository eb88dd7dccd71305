"""Sequences that have a rational transform, and how a formula in n is turned into one.

Such a sequence is a sum of pulses and "modes". A mode is a polynomial in n times a power, which runs from
some n to the right or to the left. A "ring" is a region of convergence. A "gate" is a step, a pulse or an
absolute value: a part of a formula that changes its form at some n.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from ...errors import FilterError, quoted
from ...notation.ranges import SAME_RADIUS
from .numbers import RESIDUE, Number, is_zero, key, mp, numeric, radius, snap_to_polar, tidy
from .polynomials import (
    MAX_POLES,
    MAX_TERMS,
    ONE,
    SORTING_PLACES,
    Polynomial,
    expand_around,
    plus,
    times,
    value_at,
)
from .symbols import ValuedSymbol
from .values import PULSE, STEP, N

# A sum of terms polynomial(n)·base^n. Each base and its polynomial are stored under the base's key.
Exponentials = dict[complex, tuple[Number, Polynomial]]
# A stretch of up to this many samples is simpler as pulses than as a difference of two steps.
MOST_AS_PULSES = 4


class Mode(NamedTuple):
    """polynomial(m) · pole^m, where m = n − shift, for m ≥ 0 or, if it is not `right`, for m < 0."""

    pole: Number
    polynomial: Polynomial
    shift: int = 0
    right: bool = True

    def counted_from(self, shift: int) -> Polynomial:
        """Return the polynomial that gives the same formula when m is counted from this other shift."""
        step = shift - self.shift
        return times(expand_around(self.polynomial, step, 1, len(self.polynomial)), (self.pole**step,))


class ExactRing(NamedTuple):
    """The region inner < |z| < outer. `edges` has the two radii as floats."""

    inner: Number
    outer: Number

    @property
    def edges(self) -> tuple[float, float]:
        return key(self.inner).real, math.inf if self.outer == sp.oo else key(self.outer).real

    @property
    def is_rational(self) -> bool:
        """Whether both edges can be written as fractions."""
        return all(edge == sp.oo or sp.sympify(edge).is_Rational for edge in self)

    @property
    def holds_circle(self) -> bool:
        inner, outer = self.edges
        return inner < 1 - SAME_RADIUS and outer > 1 + SAME_RADIUS

    @property
    def middle(self) -> Any:
        """A radius that is well inside the ring."""
        inner, outer = self.edges
        if inner and outer < math.inf:
            return mp.mpf(math.sqrt(inner * outer))
        return mp.mpf(min(2 * inner + 1, outer / 2))


@dataclass(frozen=True)
class Sequence:
    """A sum of modes and of pulses, each pulse as its n and its height. Build it with `of`."""

    modes: tuple[Mode, ...] = ()
    pulses: tuple[tuple[int, Number], ...] = ()

    @classmethod
    def of(cls, modes: Iterable[Mode] = (), pulses: Iterable[tuple[int, Number]] = ()) -> "Sequence":
        """Return the sum of those modes and pulses, with like terms added up and zeros left out."""
        like: dict[object, Mode] = {}
        for mode in modes:
            place = (key(mode.pole), mode.shift, mode.right)
            before = like.get(place, mode._replace(polynomial=()))
            like[place] = before._replace(polynomial=plus(before.polynomial, mode.polynomial))
        heights: dict[int, Number] = {}
        for n, height in pulses:
            heights[n] = tidy(heights.get(n, 0) + height)
        kept = sorted(
            (mode for mode in like.values() if mode.polynomial),
            key=lambda m: (not m.right, m.shift, -round(abs(key(m.pole)), SORTING_PLACES)),
        )
        return cls(tuple(kept), tuple((n, heights[n]) for n in sorted(heights) if not is_zero(heights[n])))

    def __add__(self, other: "Sequence") -> "Sequence":
        return Sequence.of(self.modes + other.modes, self.pulses + other.pulses)

    @property
    def breaks(self) -> list[int]:
        """The n at which its formula changes, or just 0 if there are none."""
        return sorted({mode.shift for mode in self.modes} | {n for n, _ in self.pulses}) or [0]

    @property
    def order(self) -> int:
        return sum(len(mode.polynomial) for mode in self.modes)

    def running(self, n: int) -> list[Mode]:
        """Return the modes that are switched on at this n."""
        return [mode for mode in self.modes if (n >= mode.shift) == mode.right]

    def at(self, n: int) -> Any:
        """Return the sample at n as an mpmath number. What rounding leaves of terms that cancel is made 0."""
        terms = [
            value_at(m.polynomial, mp.mpf(n - m.shift)) * numeric(m.pole) ** (n - m.shift)
            for m in self.running(n)
        ]
        total = mp.fsum([*terms, *(numeric(height) for place, height in self.pulses if place == n)])
        tolerance = max(map(abs, terms), default=0) * RESIDUE
        return mp.chop(mp.mpc(total), tolerance or None)

    def exactly(self, n: int) -> Number:
        """Return the exact sample at n."""
        terms = [
            coefficient * (n - mode.shift) ** power * mode.pole ** (n - mode.shift)
            for mode in self.running(n)
            for power, coefficient in enumerate(mode.polynomial)
        ]
        return tidy(sp.Add(*terms, dict(self.pulses).get(n, 0)))

    def formula(self, n: Any = N) -> Any:
        """Return it as a SymPy expression."""
        terms = [height * PULSE(n - time) for time, height in self.pulses]
        for pole, polynomial, shift, right in self.modes:
            m = n - shift
            gate = STEP(m) if right else STEP(-m - 1)
            terms += [each * m**power * pole**m * gate for power, each in enumerate(polynomial)]
        return sp.Add(*terms)

    def scaled(self, factor: Number) -> "Sequence":
        modes = [mode._replace(polynomial=times(mode.polynomial, (factor,))) for mode in self.modes]
        return Sequence.of(modes, [(n, height * factor) for n, height in self.pulses])

    @property
    def support(self) -> range | None:
        """The n from its first sample to its last, or None if it goes on for ever."""
        if self.tail(right=True) or self.tail(right=False):
            return None
        times = [n for n in range(self.breaks[0], self.breaks[-1] + 1) if self.at(n)]
        return range(times[0], times[-1] + 1) if times else range(0)

    def tail(self, *, right: bool) -> list[Number]:
        """Return the poles of the modes that go on for ever that way. In u[n] − u[n − 5] they cancel."""
        lasting = Sequence.of(
            Mode(mode.pole, mode.counted_from(0)) for mode in self.modes if mode.right == right
        )
        return [mode.pole for mode in lasting.modes]

    def ring(self) -> ExactRing:
        """Return its region of convergence. If there is none, the inner radius is not the smaller."""

        def size(number: Number) -> float:
            return key(number).real

        inner = max(map(radius, self.tail(right=True)), key=size, default=sp.S.Zero)
        outer = min(map(radius, self.tail(right=False)), key=size, default=sp.oo)
        return ExactRing(inner, outer)


def _slope_and_offset(expression: Any) -> tuple[Number, Number] | None:
    """Return the slope and the offset of an expression that is linear in n, and None for any other."""
    offset, rest = sp.expand(expression).as_independent(N, as_Add=True)
    slope = sp.expand(rest / N)
    return None if slope.has(N) else (slope, offset)


def _sum(terms: Iterable[tuple[Number, Polynomial]]) -> Exponentials:
    total: Exponentials = {}
    for base, polynomial in terms:
        first, before = total.get(key(base), (base, ()))
        total[key(base)] = first, plus(before, polynomial)
    if sum(len(polynomial) for _, polynomial in total.values()) > MAX_POLES:
        raise FilterError(f"There are more poles than the limit of {MAX_POLES} for a worked solution.")
    return total


def _product(factors: Iterable[Exponentials]) -> Exponentials:
    product: Exponentials = {1: (sp.S.One, ONE)}
    for factor in factors:
        product = _sum(
            (snap_to_polar(tidy(p * q)), times(first, second))
            for p, first in product.values()
            for q, second in factor.values()
        )
    return product


def _exponentials(formula: Any) -> Exponentials:
    """Return a formula with no gates as a sum of polynomials times powers, and refuse one that is not."""
    if not formula.has(N):
        return _sum([(sp.S.One, (formula,))])
    if formula == N:
        return _sum([(sp.S.One, (0, 1))])
    if formula.is_Add:
        return _sum(term for part in formula.args for term in _exponentials(part).values())
    if formula.is_Mul:
        return _product(map(_exponentials, formula.args))
    if isinstance(formula, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return _exponentials(formula.rewrite(sp.exp))
    base, exponent = formula.as_base_exp()
    if not base.has(N) and (line := _slope_and_offset(exponent)) and not is_zero(base):
        slope, offset = line
        return _sum([(snap_to_polar(tidy(base**slope)), (base**offset,))])
    if exponent.is_Integer and 1 < exponent <= MAX_POLES:
        return _product([_exponentials(base)] * int(exponent))
    raise FilterError(
        f"{quoted(str(formula).replace('**', '^'))} has no ratio of polynomials for its transform. "
        "A sequence may be made of powers, sines, polynomials in n, steps and pulses."
    )


def _gates(term: Any) -> set[Any]:
    """Return its steps and pulses, and each absolute value that has n in it."""
    return term.atoms(STEP, PULSE) | {each for each in term.atoms(sp.Abs) if each.has(N)}


def _edges(term: Any) -> set[int]:
    """Return each n at which one of the term's gates differs from how it was at n − 1."""
    edges = set()
    for gate in _gates(term):
        line = _slope_and_offset(gate.args[0])
        if not (line and line[0].is_Integer and line[1].is_Integer) or abs(line[1]) > MAX_TERMS:
            raise FilterError(
                f"The index of {quoted(gate)} must be n plus a whole number, up to {MAX_TERMS}."
            )
        slope, offset = line
        if not slope:
            continue
        zero = -offset / slope
        rising, falling = int(sp.ceiling(zero)), int(sp.floor(zero)) + 1
        if gate.func == PULSE:
            edges |= {rising, falling}
        else:
            edges.add(rising if slope > 0 else falling)
    return edges


def _formula_at(term: Any, n: int) -> Any:
    """Return the formula that holds at this n, with each gate replaced by what it is there."""
    values = {}
    for gate in _gates(term):
        index = gate.args[0].subs(N, n)
        if gate.func == sp.Abs:
            values[gate] = gate.args[0] if index >= 0 else -gate.args[0]
        else:
            is_on = index >= 0 if gate.func == STEP else index == 0
            values[gate] = sp.S.One if is_on else sp.S.Zero
    return term.xreplace(values)


def _modes_of(formula: Any) -> list[Mode]:
    return [Mode(*term) for term in _exponentials(formula).values()]


def _switch(modes: list[Mode], n: int, *, sign: int = 1, right: bool = True) -> list[Mode]:
    """Return the modes times `sign`, switched on from this n on or, if not `right`, before it."""
    return [Mode(mode.pole, times(mode.counted_from(n), (sign,)), n, right) for mode in modes]


def _stretch(formula: Any, start: int | None, stop: int | None) -> Sequence:
    """Return the sequence that is the formula for start ≤ n < stop, and else 0. None is an open end."""
    if start is None:
        return Sequence.of(_switch(_modes_of(formula), stop or 0, right=False))
    if stop is None:
        return Sequence.of(_switch(_modes_of(formula), start))
    try:
        modes = _modes_of(formula)
    except FilterError:
        # Over a finite stretch, any formula can be given sample by sample.
        modes = []
    if not modes or stop - start <= MOST_AS_PULSES:
        return Sequence.of(pulses=[(n, formula.subs(N, n)) for n in range(start, stop)])
    return Sequence.of(_switch(modes, start) + _switch(modes, stop, sign=-1))


def _terms(expression: Any) -> list[Any]:
    """Return an expression's terms, multiplied out just far enough that no sum holds a step or a pulse."""
    if expression.is_Add:
        return [term for part in expression.args for term in _terms(part)]
    if expression.is_Mul:
        for factor in expression.args:
            if factor.is_Add and factor.has(STEP, PULSE):
                return [term for part in factor.args for term in _terms(expression / factor * part)]
    return [expression]


def sequence_of(expression: Any) -> Sequence:
    """Return a SymPy formula in n as a Sequence. Each term is cut into stretches where its gates change."""
    if others := {each.func for each in expression.atoms(sp.core.function.AppliedUndef)} - {STEP, PULSE}:
        raise FilterError(f"{min(map(str, others))}[n] is not given.")
    if others := expression.free_symbols - {N, *expression.atoms(ValuedSymbol)}:
        raise FilterError(f"{min(map(str, others))} has no place in a sequence.")
    total = Sequence()
    for term in _terms(expression):
        for start, stop in pairwise([None, *sorted(_edges(term) or {0}), None]):
            n_inside = (stop or 0) - 1 if start is None else start
            formula = _formula_at(term, n_inside)
            if formula != 0:
                total += _stretch(formula, start, stop)
    return total
