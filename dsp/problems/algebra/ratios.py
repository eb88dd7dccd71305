"""Transforms: ratios of polynomials in 1/z whose poles are known, and the way to and from sequences."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from ...errors import FilterError
from .numbers import EQUAL, Number, is_zero, key, mp, numeric, radius, tidy
from .polynomials import (
    ONE,
    Polynomial,
    Roots,
    about,
    divided,
    exact_value,
    factored,
    gathered,
    plus,
    quotient,
    roots_of,
    times,
    trimmed,
    value_at,
)
from .sequences import ExactRing, Mode, Sequence
from .symbols import ValuedSymbol
from .values import Z

# Past this many samples of silence, a numerator is taken as two, the second one delayed.
GAP = 4


def denominator(poles: Iterable[tuple[Number, int]]) -> Polynomial:
    return times(*((1, -pole) for pole, count in poles for _ in range(count)))


@dataclass(frozen=True)
class Ratio:
    """z^(−shift) · top(1/z) / Π (1 − pole/z)^count. Build it with `of`."""

    top: Polynomial = ()
    poles: Roots = ()
    shift: int = 0

    @classmethod
    def of(cls, top: Iterable[Number], poles: Iterable[tuple[Number, int]] = (), shift: int = 0) -> "Ratio":
        if not (top := trimmed(top)):
            return cls()
        silent = next(power for power, coefficient in enumerate(top) if not is_zero(coefficient))
        return cls(top[silent:], gathered(poles), shift + silent)

    @cached_property
    def bottom(self) -> Polynomial:
        return denominator(self.poles)

    @property
    def zeros_at_origin(self) -> int:
        """Negative for poles there."""
        return len(self.bottom) - len(self.top) - self.shift

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio.of(times(self.top, other.top), self.poles + other.poles, self.shift + other.shift)

    def __add__(self, other: "Ratio") -> "Ratio":
        if not (self.top and other.top):
            return self if self.top else other
        lacks = [
            gathered([*second.poles, *((pole, -count) for pole, count in first.poles)])
            for first, second in ((self, other), (other, self))
        ]
        shift = min(self.shift, other.shift)
        mine, theirs = (
            (0,) * (part.shift - shift) + times(part.top, denominator(lack))
            for part, lack in zip((self, other), lacks, strict=True)
        )
        return Ratio.of(plus(mine, theirs), self.poles + lacks[0], shift)

    def at(self, z: Any) -> Any:
        """In mpmath."""
        return z**-self.shift * value_at(self.top, 1 / z) / value_at(self.bottom, 1 / z)

    def exactly(self, z: Number) -> Number:
        """Return its value at a point. At a pole there is none."""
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
        """Those away from the origin."""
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
        """Without the poles that a zero cancels."""
        top, kept = self.top, []
        for pole, count in self.poles:
            point = 1 / numeric(pole)
            while count and len(top) > 1 and abs(value_at(top, point)) < EQUAL * _size(top, point):
                top, count = trimmed(quotient(top, (1, -pole), len(top) - 1)), count - 1
            kept.append((pole, count))
        return Ratio.of(top, kept, self.shift)

    def rings(self) -> list[ExactRing]:
        """From the origin outwards."""
        radii = {round(abs(key(pole)), 12): pole for pole, _ in self.reduced.poles}
        return [ExactRing(*pair) for pair in pairwise([sp.S.Zero, *map(radius, radii.values()), sp.oo])]

    def ring_round(self, size: Any) -> ExactRing:
        return next(ring for ring in self.rings() if size < ring.edges[1])


def _size(polynomial: Polynomial, point: Any) -> Any:
    return mp.fsum(abs(numeric(each) * point**power) for power, each in enumerate(polynomial))


def ratio_of(expression: Any) -> Ratio:
    if others := expression.free_symbols - {Z, *expression.atoms(ValuedSymbol)} or expression.atoms(
        sp.core.function.AppliedUndef
    ):
        raise FilterError(f"{min(map(str, others))} has no place in a function of z.")
    top, roots = factored(expression, Z)
    advance = len(top) - 1 - sum(count for _, count in roots)
    return Ratio.of(top[::-1], [(root, count) for root, count in roots if not is_zero(root)], -advance)


def transform_of(mode: Mode) -> Ratio:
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
    """z^(−shift) · residue / (1 − pole/z)^order. Of order 0 it is a pulse."""

    residue: Number
    pole: Number
    order: int
    shift: int


def bursts(ratio: Ratio) -> list[tuple[int, Polynomial]]:
    """The numerator, parted at its long silences. Each part has its delay."""
    sounding = [power for power, coefficient in enumerate(ratio.top) if not is_zero(coefficient)]
    gaps = [
        (before, after)
        for before, after in pairwise(sounding)
        if after - before > max(GAP, len(ratio.bottom))
    ]
    ends = [0, *(end for gap in gaps for end in gap), len(ratio.top) - 1]
    parts = [
        (ratio.shift + start, ratio.top[start : stop + 1])
        for start, stop in zip(ends[::2], ends[1::2], strict=True)
    ]
    # A delay that leaves the ratio proper needs no shifted step.
    return [
        (0, (sp.S.Zero,) * shift + top) if 0 <= shift < len(ratio.bottom) - len(top) else (shift, top)
        for shift, top in parts
    ]


def for_fractions(ratio: Ratio) -> Ratio:
    """Cancelled, unless that would turn a pair of delayed terms into a long list of pulses."""
    return ratio if len(bursts(ratio)) > 1 and len(ratio.top) > 2 * GAP and ratio.top else ratio.reduced


def partial_fractions(ratio: Ratio) -> list[PartialFraction]:
    fractions = []
    for shift, top in bursts(ratio) if ratio.top else ():
        direct = divided(top, ratio.bottom)
        fractions += [PartialFraction(height, sp.S.Zero, 0, shift + k) for k, height in enumerate(direct)]
        for pole, count in ratio.poles:
            # In powers of v = 1 − pole/z.
            inverse = tidy(1 / pole)
            others = [
                (1 - other * inverse, other * inverse)
                for other, m in ratio.poles
                if other is not pole
                for _ in range(m)
            ]
            series = quotient(about(top, inverse, -inverse, count), times(*others)[:count], count)
            fractions += [
                PartialFraction(series[count - order], pole, order, shift) for order in range(1, count + 1)
            ]
    return [fraction for fraction in fractions if not is_zero(fraction.residue)]


def inverse_of(fraction: PartialFraction, ring: ExactRing) -> Sequence:
    residue, pole, order, shift = fraction
    if not order:
        return Sequence.of(pulses=[(shift, residue)])
    right = abs(key(pole)) < ring.edges[1] * (1 - 1e-12)
    scale = residue * (1 if right else -1) / math.factorial(order - 1)
    return Sequence.of([Mode(pole, times((scale,), *((k, 1) for k in range(1, order))), shift, right)])


def inverse(ratio: Ratio, ring: ExactRing) -> Sequence:
    return sum((inverse_of(each, ring) for each in partial_fractions(for_fractions(ratio))), Sequence())


UNITY = Ratio(ONE)
