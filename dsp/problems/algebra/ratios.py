"""Transforms: ratios of polynomials in 1/z whose poles are known, and the way to and from sequences.

A "burst" is a run of the numerator's coefficients between long runs of zeros: 1 − z^-20 has two.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from ...errors import FilterError
from ...notation.ranges import SAME_RADIUS
from .numbers import EQUAL, Number, is_zero, key, mp, numeric, radius, tidy
from .polynomials import (
    ONE,
    SORTING_PLACES,
    Polynomial,
    Roots,
    exact_value,
    expand_around,
    merge_roots,
    numerator_and_poles,
    plus,
    polynomial_part,
    quotient,
    roots_of,
    times,
    trim,
    value_at,
)
from .sequences import ExactRing, Mode, Sequence
from .symbols import ValuedSymbol
from .values import Z

# Coefficients that are further apart than this, with only zeros between them, may be in separate bursts.
GAP = 4


def denominator(poles: Iterable[tuple[Number, int]]) -> Polynomial:
    """Return Π(1 − pole/z)^count, in rising powers of 1/z."""
    return times(*((1, -pole) for pole, count in poles for _ in range(count)))


def missing_poles(own: Roots, wanted: Roots) -> Roots:
    """Return the poles that must join `own` for it to hold all of `wanted`."""
    return merge_roots([*wanted, *((pole, -count) for pole, count in own)])


@dataclass(frozen=True)
class Ratio:
    """z^(−shift) · top(1/z) / Π (1 − pole/z)^count. Build it with `of`."""

    top: Polynomial = ()
    poles: Roots = ()
    shift: int = 0

    @classmethod
    def of(cls, top: Iterable[Number], poles: Iterable[tuple[Number, int]] = (), shift: int = 0) -> "Ratio":
        """Return the ratio in its normal form, with the numerator's leading zeros moved into the shift."""
        top = trim(top)
        if not top:
            return cls()
        leading_zeros = next(power for power, coefficient in enumerate(top) if not is_zero(coefficient))
        return cls(top[leading_zeros:], merge_roots(poles), shift + leading_zeros)

    @cached_property
    def bottom(self) -> Polynomial:
        return denominator(self.poles)

    @property
    def zeros_at_origin(self) -> int:
        """The number of zeros at z = 0. It is negative if there are poles there."""
        return len(self.bottom) - len(self.top) - self.shift

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio.of(times(self.top, other.top), self.poles + other.poles, self.shift + other.shift)

    def __add__(self, other: "Ratio") -> "Ratio":
        if not (self.top and other.top):
            return self if self.top else other
        self_lacks = missing_poles(self.poles, other.poles)
        other_lacks = missing_poles(other.poles, self.poles)
        shift = min(self.shift, other.shift)
        mine = (0,) * (self.shift - shift) + times(self.top, denominator(self_lacks))
        theirs = (0,) * (other.shift - shift) + times(other.top, denominator(other_lacks))
        return Ratio.of(plus(mine, theirs), self.poles + self_lacks, shift)

    def at(self, z: Any) -> Any:
        """Return its value at a point, as an mpmath number."""
        return z**-self.shift * value_at(self.top, 1 / z) / value_at(self.bottom, 1 / z)

    def exactly(self, z: Number) -> Number:
        """Return its exact value at a point, and refuse a pole."""
        ratio = self.reduced
        if is_zero(z) and ratio.zeros_at_origin >= 0:
            return sp.S.Zero if ratio.zeros_at_origin else tidy(ratio.top[-1] / ratio.bottom[-1])
        if is_zero(z) or any(is_zero(pole - z) for pole, _ in ratio.poles):
            raise FilterError("That point is a pole, where the transform has no value.")
        delay = tidy(1 / z)
        return tidy(delay**ratio.shift * exact_value(ratio.top, delay) / exact_value(ratio.bottom, delay))

    def formula(self, z: Any = Z) -> Any:
        """Return it as a SymPy expression."""
        top = sp.Add(*(each * z ** -(self.shift + power) for power, each in enumerate(self.top)))
        return top / sp.Mul(*((1 - pole / z) ** count for pole, count in self.poles))

    @cached_property
    def zeros(self) -> Roots:
        """Its zeros, apart from those at the origin."""
        return roots_of(self.top[::-1]) if len(self.top) > 1 else ()

    def inverted(self) -> "Ratio":
        if not self.top:
            raise FilterError("It divides by zero.")
        return Ratio.of(times(self.bottom, (1 / self.top[0],)), self.zeros, -self.shift)

    @property
    def is_real(self) -> bool:
        return not any(key(each).imag for each in (*self.top, *self.bottom))

    @cached_property
    def reduced(self) -> "Ratio":
        """The same ratio with each pole that a zero meets cancelled."""
        top, kept = self.top, []
        for pole, count in self.poles:
            point = 1 / numeric(pole)
            while count and len(top) > 1 and abs(value_at(top, point)) < EQUAL * _sum_of_sizes(top, point):
                top = trim(quotient(top, (1, -pole), len(top) - 1))
                count -= 1
            kept.append((pole, count))
        return Ratio.of(top, kept, self.shift)

    def rings(self) -> list[ExactRing]:
        """Return every possible region of convergence, from the origin outwards."""
        radii = {round(abs(key(pole)), SORTING_PLACES): pole for pole, _ in self.reduced.poles}
        return [ExactRing(*pair) for pair in pairwise([sp.S.Zero, *map(radius, radii.values()), sp.oo])]

    def ring_around(self, size: Any) -> ExactRing:
        """Return the ring that holds the circle of this radius."""
        return next(ring for ring in self.rings() if size < ring.edges[1])


def _sum_of_sizes(polynomial: Polynomial, point: Any) -> Any:
    """Return the sum of the terms' absolute values at a point, which is the scale of its rounding error."""
    return mp.fsum(abs(numeric(each) * point**power) for power, each in enumerate(polynomial))


def ratio_of(expression: Any) -> Ratio:
    """Return a SymPy expression in z as a Ratio."""
    other_symbols = expression.free_symbols - {Z, *expression.atoms(ValuedSymbol)}
    others = other_symbols or expression.atoms(sp.core.function.AppliedUndef)
    if others:
        raise FilterError(f"{min(map(str, others))} has no place in a function of z.")
    top, roots = numerator_and_poles(expression, Z)
    advance = len(top) - 1 - sum(count for _, count in roots)
    return Ratio.of(top[::-1], [(root, count) for root, count in roots if not is_zero(root)], -advance)


def transform_of(mode: Mode) -> Ratio:
    """Return the z-transform of one mode.

    Its numerator is the start of the product of its samples and its denominator, since the rest cancels.
    """
    order = len(mode.polynomial)
    samples = [
        sum(c * m**power for power, c in enumerate(mode.polynomial)) * mode.pole**m for m in range(order)
    ]
    top = times(samples, denominator([(mode.pole, order)]), (1 if mode.right else -1,))[:order]
    return Ratio.of(top, [(mode.pole, order)], mode.shift)


def transform(sequence: Sequence) -> Ratio:
    pulses = [Ratio.of((height,), (), n) for n, height in sequence.pulses]
    return sum([*pulses, *map(transform_of, sequence.modes)], Ratio())


class PartialFraction(NamedTuple):
    """z^(−shift) · residue / (1 − pole/z)^order. With order 0, it is the transform of a pulse."""

    residue: Number
    pole: Number
    order: int
    shift: int


def bursts(ratio: Ratio) -> list[tuple[int, Polynomial]]:
    """Return the delay and the coefficients of each burst of the numerator."""
    nonzero = [power for power, coefficient in enumerate(ratio.top) if not is_zero(coefficient)]
    starts, lasts = [0], []
    for before, after in pairwise(nonzero):
        if after - before > max(GAP, len(ratio.bottom)):
            lasts.append(before)
            starts.append(after)
    lasts.append(len(ratio.top) - 1)
    found = []
    for start, last in zip(starts, lasts, strict=True):
        delay, top = ratio.shift + start, ratio.top[start : last + 1]
        if 0 <= delay < len(ratio.bottom) - len(top):
            # The ratio is proper even with this delay in its numerator, so the answer needs no shifted step.
            found.append((0, (sp.S.Zero,) * delay + top))
        else:
            found.append((delay, top))
    return found


def for_fractions(ratio: Ratio) -> Ratio:
    """Return the form to split into partial fractions, which is usually the reduced one.

    A long numerator in several bursts is kept: reduced, (1 − z^-20)/(1 − z^-1) would be twenty pulses.
    """
    if len(bursts(ratio)) > 1 and len(ratio.top) > 2 * GAP:
        return ratio
    return ratio.reduced


def _residues(top: Polynomial, poles: Roots, pole: Number, count: int) -> list[Number]:
    """Return the residues of top/denominator(poles) at one of those poles, from the highest order down.

    They begin the power series, in v = 1 − pole/z, of the ratio without that pole's factors.
    """
    reciprocal = tidy(1 / pole)
    other_factors = []
    for other, multiplicity in poles:
        if other is not pole:
            other_factors += [(1 - other * reciprocal, other * reciprocal)] * multiplicity
    return quotient(expand_around(top, reciprocal, -reciprocal, count), times(*other_factors)[:count], count)


def partial_fractions(ratio: Ratio) -> list[PartialFraction]:
    """Return the fractions that add up to the ratio: for each burst its pulses, then each pole's terms."""
    if not ratio.top:
        return []
    fractions = []
    for shift, top in bursts(ratio):
        direct = polynomial_part(top, ratio.bottom)
        fractions += [PartialFraction(height, sp.S.Zero, 0, shift + k) for k, height in enumerate(direct)]
        for pole, count in ratio.poles:
            residues = reversed(_residues(top, ratio.poles, pole, count))
            fractions += [PartialFraction(each, pole, order, shift) for order, each in enumerate(residues, 1)]
    return [fraction for fraction in fractions if not is_zero(fraction.residue)]


def inverse_of(fraction: PartialFraction, ring: ExactRing) -> Sequence:
    """Return the sequence of one fraction. It runs to the right if the ring lies outside its pole."""
    residue, pole, order, shift = fraction
    if not order:
        return Sequence.of(pulses=[(shift, residue)])
    right = abs(key(pole)) < ring.edges[1] * (1 - SAME_RADIUS)
    scale = residue * (1 if right else -1) / math.factorial(order - 1)
    # This is scale·(m + 1)(m + 2)…(m + order − 1).
    polynomial = times((scale,), *((k, 1) for k in range(1, order)))
    return Sequence.of([Mode(pole, polynomial, shift, right)])


def inverse(ratio: Ratio, ring: ExactRing) -> Sequence:
    """Return the inverse z-transform in that region of convergence."""
    return sum((inverse_of(each, ring) for each in partial_fractions(for_fractions(ratio))), Sequence())


UNITY = Ratio(ONE)
