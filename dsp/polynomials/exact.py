"""Exact complex numbers, which keep every digit that they were typed with.

A number is "rounded" if it came through a float, so that its last digits are not to be trusted.
"""

from __future__ import annotations

import cmath
import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..constants import EPSILON

# A decimal with this many figures was printed from a float, and stands for something within its rounding.
PRINTED_FIGURES = 15
# A number that has grown past this goes on as a float.
MAX_BITS = 20_000
ZERO = Fraction(0)


def figures(decimal: Decimal) -> int:
    """Return the number of significant figures, without zeros at either end: 0.0250 has two."""
    return len("".join(map(str, decimal.as_tuple().digits)).strip("0"))


class ComplexRational(complex):
    """A complex rational, which is also the float nearest to it, and so passes wherever a number can.

    `rounded` says that it came through a float: as a cosine, say, or printed to sixteen figures.
    """

    re: Fraction
    im: Fraction
    rounded: bool

    def __new__(cls, re: Fraction, im: Fraction = ZERO, rounded: bool = False) -> ComplexRational:
        number = super().__new__(cls, float(re), float(im))
        if max(re.denominator, im.denominator).bit_length() > MAX_BITS:
            re, im, rounded = Fraction(number.real), Fraction(number.imag), True
        number.re, number.im, number.rounded = re, im, rounded
        return number

    def __reduce__(self) -> tuple[Any, ...]:
        return ComplexRational, (self.re, self.im, self.rounded)

    def __add__(self, other: complex) -> ComplexRational:
        other = exact(other)
        re, im, rounded = self.re + other.re, self.im + other.im, self.rounded or other.rounded
        if rounded:
            re, im = zero_if_cancelled(re, self.re), zero_if_cancelled(im, self.im)
        return ComplexRational(re, im, rounded)

    def __mul__(self, other: complex) -> ComplexRational:
        other = exact(other)
        if not (self.im or other.im):
            return ComplexRational(self.re * other.re, ZERO, self.rounded or other.rounded)
        re, im = self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        return ComplexRational(re, im, self.rounded or other.rounded)

    def __neg__(self) -> ComplexRational:
        return ComplexRational(-self.re, -self.im, self.rounded)

    def __sub__(self, other: complex) -> ComplexRational:
        return self + -exact(other)

    def __truediv__(self, other: complex) -> ComplexRational:
        other = exact(other)
        norm = other.re**2 + other.im**2
        re, im = self.re * other.re + self.im * other.im, self.im * other.re - self.re * other.im
        return ComplexRational(re / norm, im / norm, self.rounded or other.rounded)

    __radd__, __rmul__ = __add__, __mul__

    def conjugate(self) -> ComplexRational:
        return ComplexRational(self.re, -self.im, self.rounded)

    @property
    def is_float(self) -> bool:
        """Whether a float holds this number exactly."""
        return self.re == self.real and self.im == self.imag

    def power(self, exponent: int) -> ComplexRational:
        if not exponent:
            return ONE
        result = base = self if exponent > 0 else ONE / self
        # Square and multiply, for each bit after the leading one.
        for bit in f"{abs(exponent):b}"[1:]:
            result = result * result * base if bit == "1" else result * result
        return result


ONE = ComplexRational(Fraction(1))


def zero_if_cancelled(total: Fraction, term: Fraction) -> Fraction:
    """Return the `total` of a sum, or zero if it is only a rounding error of the `term` in it.

    As a coefficient, such a leftover would make a root near 1e16.
    """
    return ZERO if abs(total) < abs(term) * Fraction(16 * EPSILON) else total


def decimal(text: str) -> ComplexRational:
    """Return the value of a real numeral such as "-1.5e3". Raise OverflowError if no float is that large."""
    nearest = float(text)
    # Stop here if it is out of a float's range: the exact value of 1e-999999999 would fill the memory.
    if not nearest or not cmath.isfinite(nearest):
        return ComplexRational(Fraction(nearest))
    given = Decimal(text)
    return ComplexRational(Fraction(given), ZERO, figures(given) >= PRINTED_FIGURES)


def _from_float(value: complex) -> ComplexRational:
    """Return the value of a float, bit for bit, marked as rounded."""
    return ComplexRational(Fraction(value.real), Fraction(value.imag), True)


def exact(value: Any) -> ComplexRational:
    """Return any number as an exact one. A float with a short decimal, such as 0.9, is that decimal."""
    if isinstance(value, ComplexRational):
        return value
    if isinstance(value, numbers.Rational):
        return ComplexRational(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, Decimal):
        return decimal(str(value))
    value = complex(value)
    re, im = decimal(repr(value.real)), decimal(repr(value.imag))
    return _from_float(value) if re.rounded or im.rounded else ComplexRational(re.re, im.re)


def exact_list(values: Iterable[Any]) -> list[ComplexRational]:
    """Return the numbers as exact ones, judging the floats among them together.

    If one has a long decimal then the list was computed, and a short decimal in it is there by chance. So
    every float is then taken bit for bit.
    """
    pairs = [(value, exact(value)) for value in values]
    was_computed = any(number.rounded for value, number in pairs if not isinstance(value, ComplexRational))
    if not was_computed:
        return [number for _, number in pairs]
    return [_from_float(value) if _is_plain_float(value) else number for value, number in pairs]


def _is_plain_float(value: Any) -> bool:
    return isinstance(value, float | complex) and not isinstance(value, ComplexRational)
