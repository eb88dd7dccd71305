"""Numbers that keep every digit they were typed with."""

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
            re, im = beyond_rounding(re, self.re), beyond_rounding(im, self.im)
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
        return self.re == self.real and self.im == self.imag

    def power(self, exponent: int) -> ComplexRational:
        if not exponent:
            return ONE
        result = base = self if exponent > 0 else ONE / self
        # Square and multiply, for each bit after the leading one.
        for bit in bin(abs(exponent))[3:]:
            result = result * result * base if bit == "1" else result * result
        return result


ONE = ComplexRational(Fraction(1))


def beyond_rounding(total: Fraction, term: Fraction) -> Fraction:
    """What rounding leaves of a cancellation would become a root near 1e16."""
    return ZERO if abs(total) < abs(term) * Fraction(16 * EPSILON) else total


def decimal(text: str) -> ComplexRational:
    """A plain real numeral. Raises OverflowError if no float is that large."""
    nearest = float(text)
    # An exponent may have any number of digits.
    if not nearest or not cmath.isfinite(nearest):
        return ComplexRational(Fraction(nearest))
    given = Decimal(text)
    return ComplexRational(Fraction(given), ZERO, figures(given) >= PRINTED_FIGURES)


def computed(value: complex) -> ComplexRational:
    """The value of a float, bit for bit."""
    return ComplexRational(Fraction(value.real), Fraction(value.imag), True)


def exact(value: Any) -> ComplexRational:
    """A float with a short decimal, such as 0.9, is that decimal."""
    if isinstance(value, ComplexRational):
        return value
    if isinstance(value, numbers.Rational):
        return ComplexRational(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, Decimal):
        return decimal(str(value))
    value = complex(value)
    re, im = decimal(repr(value.real)), decimal(repr(value.imag))
    return computed(value) if re.rounded or im.rounded else ComplexRational(re.re, im.re)


def exact_list(values: Iterable[Any]) -> list[ComplexRational]:
    """Among floats that were computed, one with a short decimal has it by chance."""
    pairs = [(value, exact(value)) for value in values]
    long = any(number.rounded for value, number in pairs if value is not number)
    return [
        computed(number) if long and value is not number and isinstance(value, float | complex) else number
        for value, number in pairs
    ]
