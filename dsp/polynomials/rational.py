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
from .exact import ComplexRational, beyond_rounding

# Degree times the bits of a coefficient. It bounds the time of every operation here.
MAX_SIZE = 6_000_000
# Multiplications of short numbers that refining one polynomial's roots may spend: a second or two.
REFINING_BUDGET = 12_000_000
SPARE_BITS, MAX_PRECISION = 128, 4096
MAX_STEPS = 400
# A factor whose coefficients fit in so few bits is no accident of rounding.
SHORT_BITS = 40

# FLINT's precision is one setting for the whole process.
_precision = threading.Lock()


def _fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _bits(part: fmpq_poly) -> int:
    return max(part.numer().height_bits(), part.denom().bit_length())


def _sum(first: fmpq_poly, second: fmpq_poly, *, rounded: bool) -> fmpq_poly:
    total = first + second
    # Only where both have a term can anything cancel.
    for k in range(min(len(first), len(second))) if rounded else ():
        if second[k] and first[k] and not beyond_rounding(_fraction(total[k]), _fraction(first[k])):
            total[k] = 0
    return total


@dataclass(frozen=True)
class Polynomial:
    """re + j·im, in rising powers of 1/ζ.

    `rounded` is as for `ComplexRational`. `expanded` says that factors were multiplied out to get the
    coefficients.
    """

    re: fmpq_poly
    im: fmpq_poly
    rounded: bool = False
    expanded: bool = False

    @classmethod
    def of(cls, values: Sequence[ComplexRational]) -> Polynomial:
        re, im = (
            fmpq_poly([_fmpq(each.re) for each in values]),
            fmpq_poly([_fmpq(each.im) for each in values]),
        )
        return cls(re, im, any(each.rounded for each in values))

    def __hash__(self) -> int:
        return hash((self.degree, self.re[0], self.re[1]))

    @cached_property
    def degree(self) -> int:
        """−1 for zero."""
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
        """Delayed or, by a negative count, advanced."""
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
        """Factors with no repeated root, and their powers. A complex polynomial is left whole."""
        if self.im:
            return [(self, 1)]
        return [
            (Polynomial(factor / factor[0], self.im), power)
            for factor, power in self.re.factor_squarefree()[1]
        ]

    def has_short_factors(self) -> bool:
        """Whether it is a product of factors that somebody could have chosen."""
        factors = [] if self.im else self.re.factor()[1]
        return sum(power for _, power in factors) > 1 and all(
            _bits(factor) <= SHORT_BITS for factor, _ in factors
        )

    def refined(self, guesses: Array) -> Array | None:
        """Its roots in ζ, by Aberth's iteration. None if that does not settle within the budget.

        The roots are floats throughout. Only the polynomial's value, in which the digits cancel, needs more.
        FLINT's own solver has no bound on its time, and holds up every thread while it works.
        """
        count = len(guesses)
        precision = min(SPARE_BITS + count + 2 * self.bits, MAX_PRECISION)
        budget = REFINING_BUDGET / (1 + precision / 512)
        # A slight, uneven turn lets two real guesses become a pair, and parts equal guesses.
        roots, moving = guesses * np.exp(1e-9j * np.linspace(1, 2, count)), np.arange(count)
        with _precision, ctx.workprec(precision), np.errstate(all="ignore"):
            value = acb_poly([acb(self.re[k], self.im[k]) for k in range(count, -1, -1)])
            slope = value.derivative()
            for _ in range(MAX_STEPS):
                if (budget := budget - 2 * count * len(moving)) < 0:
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
