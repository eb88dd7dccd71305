"""Polynomials with rational coefficients, by FLINT. Import it on first use: a plain drag needs none."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import acb, acb_poly, ctx, fmpq, fmpq_poly

from ..constants import EPSILON, Array
from ..errors import LimitError
from ..lazy import cached_property
from .exact import ComplexRational, zero_if_cancelled

# Degree times the bits of a coefficient. It bounds the time of every operation here.
MAX_SIZE = 6_000_000
# Multiplications of short numbers that refining one polynomial's roots may spend: a second or two.
REFINING_BUDGET = 12_000_000
# Roots are refined with this many bits more than the degree and the coefficients call for.
SPARE_BITS = 128
MAX_PRECISION = 4096
# At this many bits, a multiplication counts twice against the budget.
DOUBLE_COST_BITS = 512
MAX_STEPS = 400
# The guesses are first turned by about this many radians, each by a different angle. That lets two real
# guesses become a pair, and separates equal ones.
NUDGE = 1e-9
# A factor whose coefficients fit in so few bits is no accident of rounding.
SHORT_BITS = 40

# FLINT's precision is one setting for the whole process.
_precision_lock = threading.Lock()


def _fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _bits(part: fmpq_poly) -> int:
    """Return the length in bits of the longest whole number that the coefficients are written with."""
    return max(part.numer().height_bits(), part.denom().bit_length())


def _sum(first: fmpq_poly, second: fmpq_poly, *, rounded: bool) -> fmpq_poly:
    """Return the sum. If the terms are `rounded`, a coefficient that all but cancels becomes zero."""
    total = first + second
    if not rounded:
        return total
    # Only where both have a term can anything cancel.
    for k in range(min(len(first), len(second))):
        if second[k] and first[k] and not zero_if_cancelled(_fraction(total[k]), _fraction(first[k])):
            total[k] = 0
    return total


@dataclass(frozen=True)
class Polynomial:
    """The polynomial re + j·im, in rising powers of 1/ζ.

    `rounded` is as for `ComplexRational`. `expanded` says that factors were multiplied out to get the
    coefficients.
    """

    re: fmpq_poly
    im: fmpq_poly
    rounded: bool = False
    expanded: bool = False

    @classmethod
    def of(cls, values: Sequence[ComplexRational]) -> Polynomial:
        re = fmpq_poly([_fmpq(each.re) for each in values])
        im = fmpq_poly([_fmpq(each.im) for each in values])
        return cls(re, im, any(each.rounded for each in values))

    def __hash__(self) -> int:
        return hash((self.degree, self.re[0], self.re[1]))

    @cached_property
    def degree(self) -> int:
        """The highest power, which is −1 for the zero polynomial."""
        return max(self.re.degree(), self.im.degree())

    @property
    def bits(self) -> int:
        return max(_bits(self.re), _bits(self.im))

    def coefficients(self) -> list[ComplexRational]:
        return [
            ComplexRational(_fraction(self.re[k]), _fraction(self.im[k]), self.rounded)
            for k in range(self.degree + 1)
        ]

    def __mul__(self, other: Polynomial) -> Polynomial:
        if (self.degree + other.degree) * (self.bits + other.bits) > MAX_SIZE:
            raise LimitError("Multiplied out, its numbers are past the limit of what is worked exactly.")
        re, im = self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        expanded = self.expanded or other.expanded or min(self.degree, other.degree) > 0
        return Polynomial(re, im, self.rounded or other.rounded, expanded)

    def __add__(self, other: Polynomial) -> Polynomial:
        rounded = self.rounded or other.rounded
        re, im = _sum(self.re, other.re, rounded=rounded), _sum(self.im, other.im, rounded=rounded)
        return Polynomial(re, im, rounded, self.expanded or other.expanded)

    def shifted(self, samples: int) -> Polynomial:
        """Return the polynomial delayed by that many samples. A negative count advances it."""
        re, im = (
            part.left_shift(samples) if samples >= 0 else part.right_shift(-samples)
            for part in (self.re, self.im)
        )
        return Polynomial(re, im, self.rounded, self.expanded)

    @property
    def delay(self) -> int:
        """The power of its first term."""
        return next(k for k in range(self.degree + 1) if self.re[k] or self.im[k])

    def square_free(self) -> list[tuple[Polynomial, int]]:
        """Return factors with no repeated root, and their powers. A complex polynomial is left whole."""
        if self.im:
            return [(self, 1)]
        return [
            (Polynomial(factor / factor[0], self.im), power)
            for factor, power in self.re.factor_squarefree()[1]
        ]

    def has_short_factors(self) -> bool:
        """Return whether it is a product of factors so short that somebody could have typed them."""
        factors = [] if self.im else self.re.factor()[1]
        return sum(power for _, power in factors) > 1 and all(
            _bits(factor) <= SHORT_BITS for factor, _ in factors
        )

    def refined(self, guesses: Array) -> Array | None:
        """Return its roots in ζ by Aberth's iteration, or None if that does not settle within the budget.

        The roots are floats throughout. Only the polynomial's value, in which the digits cancel, needs more.
        FLINT's own solver has no bound on its time, and holds up every thread while it works.
        """
        count = len(guesses)
        precision = min(SPARE_BITS + count + 2 * self.bits, MAX_PRECISION)
        budget = REFINING_BUDGET / (1 + precision / DOUBLE_COST_BITS)
        roots = guesses * np.exp(1j * NUDGE * np.linspace(1, 2, count))
        # The indices of the roots that have not settled yet.
        moving = np.arange(count)
        with _precision_lock, ctx.workprec(precision), np.errstate(all="ignore"):
            value = acb_poly([acb(self.re[k], self.im[k]) for k in range(count, -1, -1)])
            slope = value.derivative()
            for _ in range(MAX_STEPS):
                budget -= 2 * count * len(moving)
                if budget < 0:
                    break
                for index in moving:
                    point = acb(complex(roots[index]))
                    newton = complex(value(point).mid() / slope(point).mid())
                    gaps = roots[index] - np.delete(roots, index)
                    roots[index] -= newton / (1 - newton * (1 / gaps[gaps != 0]).sum())
                    if abs(newton) <= 2 * EPSILON * abs(roots[index]):
                        moving = moving[moving != index]
                if not np.isfinite(roots).all():
                    break
                if not len(moving):
                    return roots
        return None
