"""Exact numbers in one tidy form. What has no short form goes on as a decimal of many digits.

A `Number` is a SymPy expression, which may have letters in it (see symbols.py). SymPy cannot always tell
whether two numbers are equal, so every such decision is made on their values to 80 digits, in mpmath.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath
import sympy as sp

from ...errors import FilterError
from ...notation.ranges import SAME_RADIUS
from .symbols import NoClosedForm, RealRoot, at_present_values, factored_forms, has_letters, shortest

Number = Any
DIGITS = 80
mp = mpmath.mp.clone()
mp.dps = DIGITS
# Two numbers that agree this far are equal.
EQUAL = mp.mpf("1e-55")
# A fraction with a smaller denominator than this cannot agree that far with a number by chance.
MAX_DENOMINATOR = 10**18
# What rounding leaves of terms that cancel, as a share of their size.
RESIDUE = mp.mpf("1e-50")
# The most operations in a number that is still worth printing.
SHORT = 14
# The most operations in a number that is still worth simplifying.
WORKABLE = 80
# The square root of a larger number says less than its decimal.
MAX_RADICAND = 2000
# The largest denominator of an angle that is written as a fraction of π.
MAX_PI_DENOMINATOR = 360
# The largest denominator of an angle that is written as a fraction in radians: four decimal places.
MAX_RADIAN_DENOMINATOR = 10_000
# The most operations in the x of an angle that is written as atan(x).
SHORT_SLOPE = 4


@lru_cache(maxsize=20_000, typed=True)
def numeric(number: Number) -> Any:
    """Return the number's value as an mpmath complex. A part that is only rounding error is made 0."""
    parts = at_present_values(sp.S.One * number).evalf(DIGITS, chop=False).as_real_imag()
    if not all(part.is_Number and part.is_finite for part in parts):
        raise FilterError("It divides by zero, or a number in it is not finite.")
    re, im = (mp.mpf(sp.Float(part, DIGITS)._mpf_) for part in parts)
    if getattr(number, "is_Rational", True):
        return mp.mpc(re)
    floor = EQUAL * max(abs(re), abs(im), 1)
    return mp.mpc(*(part if abs(part) > floor else 0 for part in (re, im)))


def decimal(value: Any) -> Number:
    """Return a real mpmath number as a SymPy float."""
    return sp.Float(mp.mpf(value)._mpf_, DIGITS)


def as_fraction(value: Any, limit: int = MAX_DENOMINATOR) -> Number | None:
    """Return the fraction that equals a real mpmath number, or None if its denominator is past `limit`."""
    near = Fraction(mp.nstr(value, DIGITS)).limit_denominator(limit)
    close = abs(mp.mpf(near.numerator) / near.denominator - value) <= EQUAL * min(abs(value), 1)
    return sp.Rational(near.numerator, near.denominator) if close else None


def _fraction_or_decimal(value: Any) -> Number:
    fraction = as_fraction(value)
    return decimal(value) if fraction is None else fraction


def from_mpmath(value: Any) -> Number:
    """Return an mpmath number in SymPy, with each of its two parts a fraction if it is one."""
    return _fraction_or_decimal(value.real) + sp.I * _fraction_or_decimal(value.imag)


def _is_surd(number: Number) -> bool:
    """Return whether the number is made of fractions and their square roots alone."""
    plain = all(
        power.exp.is_Integer or (power.base.is_Rational and (2 * power.exp).is_Integer)
        for power in number.atoms(sp.Pow)
    )
    return plain and not number.atoms(sp.Function, sp.NumberSymbol)


def _tidy_letters(number: Number, guess: Number) -> Number:
    """Return the tidy form of a number with letters. `guess` is its value, as `from_mpmath` gives it.

    The letters' values have no pattern, so a part that is a fraction there is that fraction everywhere.
    """
    if not guess.has(sp.Float):
        return guess
    parts = []
    for part, guessed in zip(number.as_real_imag(), guess.as_real_imag(), strict=True):
        if guessed.is_Rational:
            parts.append(guessed)
        elif has_letters(part):
            parts.append(shortest(part))
        else:
            parts.append(tidy(part))
    return parts[0] + sp.I * parts[1]


@lru_cache(maxsize=20_000, typed=True)
def tidy(number: Number) -> Number:
    """Return the number as a + bj, where each of a and b is a fraction, a short expression or a decimal."""
    number = sp.S.One * number
    if number.is_Rational:
        return number
    value = numeric(number)
    guess = from_mpmath(value)
    if has_letters(number):
        return _tidy_letters(number, guess)
    if number.has(sp.Float) or not guess.has(sp.Float) or sp.count_ops(number) > WORKABLE:
        return guess
    exact = sp.expand(sp.radsimp(sp.expand(number)) if _is_surd(number) else number)
    parts = []
    for part, guessed in zip(exact.as_real_imag(), guess.as_real_imag(), strict=True):
        part = guessed if guessed.is_Rational else min(sp.expand(part), sp.together(part), key=sp.count_ops)
        parts.append(part if sp.count_ops(part) <= SHORT else guessed)
    return parts[0] + sp.I * parts[1]


def is_zero(number: Number) -> bool:
    return not numeric(number)


def is_on_circle(number: Number) -> bool:
    return abs(abs(key(number)) - 1) < SAME_RADIUS


def key(number: Number) -> complex:
    """Return the number as a Python complex, to compare or look up: equal numbers have equal keys."""
    return complex(numeric(number))


def _root_of_letters(number: Number) -> Number:
    """Return the square root of a real number with letters, with its square factors taken outside the root.

    Of the two roots, it is the one that is positive at the letters' present values, or j times that one.
    """
    value = numeric(number)
    if value.imag:
        raise NoClosedForm
    roots = []
    for form in factored_forms(number if value.real > 0 else -number):
        powers = [
            each.as_base_exp() if has_letters(each) and each.is_Pow else (each, 1)
            for each in sp.Mul.make_args(form)
        ]
        outside = sp.Mul(*(base ** (exponent // 2) for base, exponent in powers))
        scale, inside = sp.Mul(*(base ** (exponent % 2) for base, exponent in powers)).as_content_primitive()
        radical = RealRoot(sp.expand(inside)) if has_letters(inside) else sp.sqrt(inside)
        roots.append(outside * sp.sqrt(scale) * radical)
    root = min(roots, key=sp.count_ops)
    positive = root if numeric(root).real > 0 else -root
    return positive if value.real > 0 else positive * sp.I


def square_root(number: Number) -> Number:
    number = tidy(number)
    if has_letters(number):
        return _root_of_letters(number)
    root = sp.sqrt(number)
    if any(power.base.is_Rational and power.base > MAX_RADICAND for power in root.atoms(sp.Pow)):
        return from_mpmath(mp.sqrt(numeric(number)))
    return tidy(sp.sqrtdenest(root) if not number.is_Rational and _is_surd(number) else root)


def radius(number: Number) -> Number:
    """Return the number's exact absolute value."""
    re, im = number.as_real_imag()
    if has_letters(number):
        size = square_root(re**2 + im**2) if numeric(number).imag else re
        return sp.Abs(size)
    if not numeric(number).imag:
        return re if numeric(re).real >= 0 else -re
    return square_root(sp.trigsimp(re**2 + im**2) if number.has(sp.exp) else re**2 + im**2)


def _angle_in_letters(number: Number, value: Any) -> Number | None:
    """Return the angle `value` as ±θ plus quarter turns, for a cos θ or sin θ in the number, or else None."""
    for wave in number.atoms(sp.cos, sp.sin):
        if not has_letters(wave):
            continue
        for theta in (wave.args[0], -wave.args[0]):
            quarters = 2 * (value - numeric(theta).real) / mp.pi
            if abs(quarters - mp.nint(quarters)) < RESIDUE:
                return theta + int(mp.nint(quarters)) * sp.pi / 2
    return None


def angle(number: Number) -> Number:
    """Return the number's angle, from −π to π, in the simplest form that it has."""
    value = mp.arg(numeric(number))
    if (share_of_pi := as_fraction(value / mp.pi, MAX_PI_DENOMINATOR)) is not None:
        return share_of_pi * sp.pi
    if (radians := as_fraction(value, MAX_RADIAN_DENOMINATOR)) is not None:
        return radians
    if (in_letters := _angle_in_letters(number, value)) is not None:
        return in_letters
    re, im = number.as_real_imag()
    slope = tidy(im / re)
    if not has_letters(slope) and (slope.has(sp.Float) or sp.count_ops(slope) > SHORT_SLOPE):
        return decimal(value)
    half_turns = int(mp.nint((value - mp.atan(numeric(slope).real)) / mp.pi))
    return sp.atan(slope) + sp.pi * half_turns


def snap_to_polar(root: Number) -> Number:
    """Return a root rebuilt exactly from its radius and angle, if r² and θ/π are fractions, else as it is."""
    value = numeric(root)
    square = as_fraction(abs(value) ** 2)
    share_of_pi = as_fraction(mp.arg(value) / mp.pi, MAX_PI_DENOMINATOR)
    if square is None or share_of_pi is None or root.is_Rational:
        return root
    theta = share_of_pi * sp.pi
    return tidy(square_root(square) * (sp.cos(theta) + sp.I * sp.sin(theta)))
