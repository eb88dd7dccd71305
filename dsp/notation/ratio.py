"""Rational functions in exact arithmetic. They keep their factors, so that typed roots stay as typed.

The variable, ζ, stands for z or s. Each factor is a polynomial in 1/ζ. `Polynomial` needs FLINT, which is
slow to load, so it is imported only inside the functions that make one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import mul
from typing import TYPE_CHECKING

import numpy as np

from ..constants import MAX_DELAY, MAX_ROOTS
from ..errors import FilterError, LimitError
from ..filter import Filter
from ..lazy import cached_property
from ..polynomials.arguments import check_count
from ..polynomials.exact import ONE, ComplexRational, exact, exact_list
from ..polynomials.roots import exact_roots, trim_taps

if TYPE_CHECKING:
    from ..polynomials.rational import Polynomial

# Each factor has a constant term, and at least one more.
Factors = tuple["Polynomial", ...]


def degree(factors: Iterable[Polynomial]) -> int:
    return sum(factor.degree for factor in factors)


def constant(value: complex, delay: int = 0) -> FactoredRatio:
    """Return a constant or, with a delay, the single term value·ζ^(−delay)."""
    return FactoredRatio(exact(value), delay)


def polynomial(coefficients: list[complex]) -> FactoredRatio:
    """Return the polynomial that has these coefficients, in rising powers of 1/ζ."""
    from ..polynomials.rational import Polynomial

    used = np.flatnonzero(coefficients)
    if not len(used):
        return constant(0)
    delay = int(used[0])
    kept = exact_list(coefficients[delay : used[-1] + 1])
    if len(kept) == 1:
        return FactoredRatio(kept[0], delay)
    return FactoredRatio(exact(1), delay, (Polynomial.of(kept),))


def _lacking(own: Factors, wanted: Factors) -> Factors:
    """Return the factors that must join `own` for it to hold all of `wanted`."""
    return tuple((Counter(wanted) - Counter(own)).elements()) if wanted else ()


def _multiply_out(gain: ComplexRational, factors: Factors) -> Polynomial:
    from ..polynomials.rational import Polynomial

    # A number is `rounded` if it came from a float, such as cos(1). The product must then be marked so too.
    is_exactly_one = gain.re == 1 and not gain.im and not gain.rounded
    if factors and is_exactly_one:
        return reduce(mul, factors)
    return reduce(mul, factors, Polynomial.of([gain]))


# Under a slider, most factors are the same from frame to frame.
@lru_cache(maxsize=64)
def _as_filter(factor: Polynomial, *, trim: bool) -> Filter:
    """Return the factor as an FIR filter. With `trim`, end taps that are only rounding error are dropped."""
    try:
        # Each coefficient is an exact fraction that also holds the nearest float, and that may overflow.
        taps = factor.coefficients()
    except OverflowError:
        raise LimitError("A number in it is not finite: it is past the limit of a float.") from None
    delay = 0
    if trim and factor.rounded and any(taps):
        delay, kept = trim_taps(np.array(taps))
        taps = taps[delay : delay + len(kept)]
    if not (taps[0] and taps[-1]):
        raise FilterError("The coefficients differ too much in size for their roots to be found.")
    # `expanded` says that the factor was multiplied out, so rounding may have split a repeated root.
    return Filter(exact_roots(taps, expanded=factor.expanded), gain=taps[0], delay=delay)


@dataclass(frozen=True)
class FactoredRatio:
    """gain · ζ^(−delay) · Π tops / Π bottoms. The delay may be negative."""

    gain: ComplexRational
    delay: int = 0
    tops: Factors = ()
    bottoms: Factors = ()

    def __post_init__(self) -> None:
        check_count(degree(self.tops), "zeros")
        check_count(degree(self.bottoms), "poles")
        # Powers of ζ may still cancel, by up to one for each root. `Filter` checks the final delay.
        if abs(self.delay) > MAX_DELAY + MAX_ROOTS:
            raise LimitError(
                f"A power of {abs(self.delay)} is past the limit of {MAX_DELAY} samples of delay."
            )

    @cached_property
    def is_constant(self) -> bool:
        return not self.gain or not (self.delay or self.tops or self.bottoms)

    def __mul__(self, other: FactoredRatio) -> FactoredRatio:
        return FactoredRatio(
            self.gain * other.gain,
            self.delay + other.delay,
            self.tops + other.tops,
            self.bottoms + other.bottoms,
        )

    def __pow__(self, power: int) -> FactoredRatio:
        if power < 0 and not self.gain:
            raise FilterError("It divides by zero.")
        tops, bottoms = (self.tops, self.bottoms) if power >= 0 else (self.bottoms, self.tops)
        if not (tops or bottoms):
            return FactoredRatio(self.gain.power(power), self.delay * power)
        check_count(degree(tops) * abs(power), "zeros")
        check_count(degree(bottoms) * abs(power), "poles")
        return FactoredRatio(
            self.gain.power(power), self.delay * power, tops * abs(power), bottoms * abs(power)
        )

    def __add__(self, other: FactoredRatio) -> FactoredRatio:
        """Return the sum over a common denominator. Its numerator is multiplied out, into one factor."""
        if not (self.gain and other.gain):
            return self if self.gain else other
        if self.is_constant and other.is_constant:
            return FactoredRatio(self.gain + other.gain)
        bottoms = self.bottoms + _lacking(self.bottoms, other.bottoms)
        check_count(degree(bottoms), "poles")
        delay = min(self.delay, other.delay)
        first, second = (
            _multiply_out(term.gain, term.tops + _lacking(term.bottoms, bottoms)).shifted(term.delay - delay)
            for term in (self, other)
        )
        total = first + second
        if total.degree < 0:
            return constant(0)
        # Move the sum's leading zeros into the delay.
        factor = total.shifted(-total.delay)
        delay += total.delay
        if not factor.degree:
            return FactoredRatio(factor.coefficients()[0], delay, (), bottoms)
        return FactoredRatio(ONE, delay, (factor,), bottoms)

    def filter(self) -> Filter:
        """Return it as a Filter, with the roots of each factor found separately. It must be causal."""
        if not self.gain:
            return Filter(gain=0)
        if self.delay < 0:
            early = "1 sample" if self.delay == -1 else f"{-self.delay} samples"
            raise FilterError(f"The output would come {early} before the input, so the filter is not causal.")
        # Equal factors go side by side, so that `_as_filter` finds the repeats in its cache. Only numerators
        # are trimmed: a lost first tap is a delay there, but would be an advance in a denominator.
        tops = [_as_filter(factor, trim=True) for factor in Counter(self.tops).elements()]
        bottoms = [_as_filter(factor, trim=False) for factor in Counter(self.bottoms).elements()]
        gains = [*(each.gain for each in tops), *(1 / each.gain for each in bottoms)]
        return Filter(
            [root for each in tops for root in each.zeros],
            [root for each in bottoms for root in each.zeros],
            reduce(mul, gains, complex(self.gain)),
            self.delay + sum(each.delay for each in tops),
        )
