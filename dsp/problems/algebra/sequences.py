"""Sequences that have a rational transform: pulses, and polynomials times powers that run right or left."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from ...errors import FilterError, quoted
from ...notation.ranges import SAME_RADIUS
from .numbers import RESIDUE, Number, is_zero, key, mp, numeric, polished, radius, tidy
from .polynomials import MAX_POLES, MAX_TERMS, ONE, Polynomial, about, plus, times, value_at
from .symbols import ValuedSymbol
from .values import PULSE, STEP, N

# The polynomial in n that multiplies each base to the n.
Exponentials = dict[complex, tuple[Number, Polynomial]]


class Mode(NamedTuple):
    """polynomial(m) · pole^m, where m = n − shift, for m ≥ 0 or, if it is not `right`, for m < 0."""

    pole: Number
    polynomial: Polynomial
    shift: int = 0
    right: bool = True

    def from_(self, shift: int) -> Polynomial:
        """The polynomial of the same formula, with m counted from there."""
        step = shift - self.shift
        return times(about(self.polynomial, step, 1, len(self.polynomial)), (self.pole**step,))


class ExactRing(NamedTuple):
    inner: Number
    outer: Number

    @property
    def edges(self) -> tuple[float, float]:
        return key(self.inner).real, math.inf if self.outer == sp.oo else key(self.outer).real

    @property
    def holds_circle(self) -> bool:
        inner, outer = self.edges
        return inner < 1 - SAME_RADIUS and outer > 1 + SAME_RADIUS

    @property
    def middle(self) -> Any:
        inner, outer = self.edges
        return mp.mpf(
            math.sqrt(inner * outer) if inner and outer < math.inf else min(2 * inner + 1, outer / 2)
        )


@dataclass(frozen=True)
class Sequence:
    modes: tuple[Mode, ...] = ()
    pulses: tuple[tuple[int, Number], ...] = ()

    @classmethod
    def of(cls, modes: Iterable[Mode] = (), pulses: Iterable[tuple[int, Number]] = ()) -> "Sequence":
        """With like terms gathered."""
        like: dict[object, Mode] = {}
        for mode in modes:
            before = like.get(place := (key(mode.pole), mode.shift, mode.right), mode._replace(polynomial=()))
            like[place] = before._replace(polynomial=plus(before.polynomial, mode.polynomial))
        heights: dict[int, Number] = {}
        for n, height in pulses:
            heights[n] = tidy(heights.get(n, 0) + height)
        kept = sorted(
            (mode for mode in like.values() if mode.polynomial),
            key=lambda m: (not m.right, m.shift, -round(abs(key(m.pole)), 12)),
        )
        return cls(tuple(kept), tuple((n, heights[n]) for n in sorted(heights) if not is_zero(heights[n])))

    def __add__(self, other: "Sequence") -> "Sequence":
        return Sequence.of(self.modes + other.modes, self.pulses + other.pulses)

    @property
    def breaks(self) -> list[int]:
        """Where its formula changes."""
        return sorted({mode.shift for mode in self.modes} | {n for n, _ in self.pulses}) or [0]

    @property
    def order(self) -> int:
        return sum(len(mode.polynomial) for mode in self.modes)

    def running(self, n: int) -> list[Mode]:
        return [mode for mode in self.modes if (n >= mode.shift) == mode.right]

    def at(self, n: int) -> Any:
        """In mpmath."""
        terms = [
            value_at(m.polynomial, mp.mpf(n - m.shift)) * numeric(m.pole) ** (n - m.shift)
            for m in self.running(n)
        ]
        total = mp.fsum([*terms, *(numeric(height) for place, height in self.pulses if place == n)])
        return mp.chop(mp.mpc(total), max(map(abs, terms), default=0) * RESIDUE or None)

    def exactly(self, n: int) -> Number:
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
        """The poles of what goes on for ever that way. Those of u[n] − u[n − 5] do not."""
        lasting = Sequence.of(Mode(mode.pole, mode.from_(0)) for mode in self.modes if mode.right == right)
        return [mode.pole for mode in lasting.modes]

    def ring(self) -> ExactRing:
        """It is empty if the inner radius is not the smaller."""
        inner, outer = ([radius(pole) for pole in self.tail(right=way)] for way in (True, False))
        size = lambda number: key(number).real  # noqa: E731
        return ExactRing(max(inner, key=size, default=sp.S.Zero), min(outer, key=size, default=sp.oo))


def _line(expression: Any) -> tuple[Number, Number] | None:
    """Slope and offset, if it is a straight line in n."""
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
            (polished(tidy(p * q)), times(first, second))
            for p, first in product.values()
            for q, second in factor.values()
        )
    return product


def _exponentials(formula: Any) -> Exponentials:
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
    if not base.has(N) and (line := _line(exponent)) and not is_zero(base):
        return _sum([(polished(tidy(base ** line[0])), (base ** line[1],))])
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
    """Each n at which a step, a pulse or an absolute value differs from how it was at n − 1."""
    edges = set()
    for gate in _gates(term):
        line = _line(gate.args[0])
        if not (line and line[0].is_Integer and line[1].is_Integer) or abs(line[1]) > MAX_TERMS:
            raise FilterError(
                f"The index of {quoted(gate)} must be n plus a whole number, up to {MAX_TERMS}."
            )
        if line[0]:
            zero = -line[1] / line[0]
            rising, falling = int(sp.ceiling(zero)), int(sp.floor(zero)) + 1
            edges |= {rising, falling} if gate.func == PULSE else {rising if line[0] > 0 else falling}
    return edges


def _near(term: Any, n: int) -> Any:
    """The formula that holds at this n."""
    values = {}
    for gate in _gates(term):
        index = gate.args[0].subs(N, n)
        if gate.func == sp.Abs:
            values[gate] = gate.args[0] if index >= 0 else -gate.args[0]
        else:
            values[gate] = sp.Integer(bool(index >= 0) if gate.func == STEP else index == 0)
    return term.xreplace(values)


def _stretch(formula: Any, start: int | None, stop: int | None) -> Sequence:
    """The formula from `start` up to but not including `stop`."""
    finite = start is not None and stop is not None
    try:
        modes = [Mode(*term) for term in _exponentials(formula).values()]
    except FilterError:
        if not finite:
            raise
        modes = []
    if start is not None and stop is not None and (not modes or stop - start <= 4):
        return Sequence.of(pulses=[(n, formula.subs(N, n)) for n in range(start, stop)])
    ends = [(stop, 1, False)] if start is None else [(start, 1, True), *[(stop, -1, True)] * finite]
    return Sequence.of(
        Mode(mode.pole, times(mode.from_(end or 0), (sign,)), end or 0, right)
        for end, sign, right in ends
        for mode in modes
    )


def _terms(expression: Any) -> list[Any]:
    """Multiplied out just far enough that no sum holds a step or a pulse."""
    if expression.is_Add:
        return [term for part in expression.args for term in _terms(part)]
    for factor in expression.args if expression.is_Mul else ():
        if factor.is_Add and factor.has(STEP, PULSE):
            return [term for part in factor.args for term in _terms(expression / factor * part)]
    return [expression]


def sequence_of(expression: Any) -> Sequence:
    if others := {each.func for each in expression.atoms(sp.core.function.AppliedUndef)} - {STEP, PULSE}:
        raise FilterError(f"{min(map(str, others))}[n] is not given.")
    if others := expression.free_symbols - {N, *expression.atoms(ValuedSymbol)}:
        raise FilterError(f"{min(map(str, others))} has no place in a sequence.")
    total = Sequence()
    for term in _terms(expression):
        for start, stop in pairwise([None, *sorted(_edges(term) or {0}), None]):
            formula = _near(term, start if start is not None else (stop or 0) - 1)
            if formula != 0:
                total += _stretch(formula, start, stop)
    return total
