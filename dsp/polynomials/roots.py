"""Find the roots of a polynomial whose coefficients are in rising powers of 1/ζ.

There are three ways, from the quickest to the most careful: `rough_roots` for a search, `float_roots` for
coefficients that were computed, and `exact_roots` for those that were typed. "Guesses" are the roots as
numpy's eigenvalue solver gives them, before they are polished or repeated ones are merged.
"""

import cmath
import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

import numpy as np

from ..constants import COINCIDENT, EPSILON, MAX_RADIUS, Array
from ..errors import FilterError
from .conjugates import mirror_indices, symmetrised
from .dust import without_stray_parts
from .exact import ComplexRational
from .polish import polish
from .repeated import with_repeated_roots

# An end tap is noise if it is lost in the rounding of the largest tap and this far below its neighbour.
# The second test spares tails that are small by design: a Gaussian's, or a high-order binomial's.
CLIFF = 1e-6
# Mirror images found one by one agree only this well where they are ill-conditioned.
MIRROR_TOLERANCE = 1e-6
# With more coefficients than this, those of a repeated root near ±1 are not exact in a float.
MAX_HIDING = 16
# Roots that rounding the coefficients moves by less than this share need no exact arithmetic.
INSENSITIVE = 1e-13
# Computed coefficients this close to whole numbers, or to their mirror images, are meant to be so.
MEANT = 16 * EPSILON
# Past this a float is always close to a whole number.
MAX_WHOLE = 1e11
# Factoring over the rationals is quick up to this degree.
MAX_FACTORED = 64
# A pair this far from the real axis, in radians, is not a double root that rounding has split.
WELL_APART = 0.01
# The quadratic formula is used only if the product of the roots is in this range, far from overflow.
MIN_PRODUCT, MAX_PRODUCT = 1e-12, 1e12
TOO_UNEVEN = "The coefficients differ too much in size for their roots to be found."


def _leading_noise(sizes: Array) -> int:
    """Return how many taps at the start are only rounding noise, given the sizes of all."""
    first = int((sizes > 8 * EPSILON * sizes.max()).argmax())
    return int((sizes > CLIFF * sizes[first]).argmax()) if first else 0


def trim_taps(taps: Array) -> tuple[int, Array]:
    """Split taps into a delay and the run from the first tap that counts to the last.

    A windowed design ends in taps like 1e-19 that stand for zero. Kept, each is a root near 1e15.
    """
    present = np.flatnonzero(taps)
    run = taps[present[0] : present[-1] + 1]
    start, end = _leading_noise(np.abs(run)), _leading_noise(np.abs(run[::-1]))
    return int(present[0]) + start, run[start : len(run) - end]


def _with_hidden_unit_root(coefficients: Array, _guesses: Array) -> Array | None:
    """Return the roots if one is exactly 1 or −1 and hides in the ring of a repeated root, or else None."""
    if np.iscomplexobj(coefficients) or not 3 < len(coefficients) <= MAX_HIDING:
        return None
    for root in (1, -1):
        # Dividing by 1 − 1/ζ is a running sum. Alternating the signs moves a root at −1 to 1.
        signs = root ** np.arange(len(coefficients))
        *quotient, remainder = accumulate(map(Fraction, (coefficients * signs).tolist()))
        if not remainder and max(map(abs, quotient)) < sys.float_info.max:
            rest = np.array(quotient, dtype=float) * signs[:-1]
            if (others := with_repeated_roots(rest, np.roots(rest).astype(complex))) is not None:
                return np.append(others, root)
    return None


def _guesses(coefficients: Array) -> Array:
    with np.errstate(all="ignore"):
        spread = np.abs(coefficients / coefficients[0]).max()
    if not spread < MAX_RADIUS**2:
        raise FilterError(TOO_UNEVEN)
    return np.roots(coefficients).astype(complex)


def _tidy(roots: Array, guesses: Array, *, real: bool) -> Array:
    """Return the roots in order of angle, and for a real polynomial in exact conjugate pairs.

    If they cannot be paired, the guesses take their place.
    """
    if real:
        roots = symmetrised(symmetrised(roots), MIRROR_TOLERANCE)
        if None in mirror_indices(roots):
            roots = guesses
    # Iteration leaves dust such as 1e-33 where a part is exactly zero.
    roots = without_stray_parts(roots, EPSILON / 4)
    return roots[np.lexsort((-roots.imag, np.abs(np.angle(roots))))]


def _two_term_roots(coefficients: Array) -> Array | None:
    """Return the roots of a polynomial of two terms, which are evenly spaced around a circle.

    Return None for any other polynomial, and for a degree below 3.
    """
    count = len(coefficients) - 1
    if count < 3 or coefficients[1:-1].any():
        return None
    with np.errstate(all="ignore"):
        power = complex(-coefficients[-1] / coefficients[0])
    if not 0 < abs(power) < np.inf:
        return None
    # In half turns, from −1 to 1, so that mirror images are exact.
    turns = (np.angle(power) / np.pi + 2 * (np.arange(count) - count // 2)) / count
    roots = without_stray_parts(abs(power) ** (1 / count) * np.exp(1j * np.pi * turns), 4 * EPSILON)
    return _tidy(roots, roots, real=np.isrealobj(coefficients))


def rough_roots(coefficients: Sequence[complex]) -> list[complex]:
    """Return the roots of a polynomial in falling powers, for a search that needs many. None is polished."""
    values = [complex(each) for each in coefficients]
    if len(values) == 2:
        return [-values[1] / values[0]]
    if len(values) == 3:
        middle = -values[1] / (2 * values[0])
        spread = cmath.sqrt(middle**2 - values[2] / values[0])
        return [middle + spread, middle - spread]
    array = np.array(values)
    if not np.isfinite(array / array[0]).all():
        raise FilterError(TOO_UNEVEN)
    return np.roots(array if array.imag.any() else array.real).astype(complex).tolist()


def float_roots(coefficients: Array) -> Array:
    """Return the roots of a computed polynomial, quickly enough for a drag.

    Its end coefficients must not be zero. Repeated roots come out exactly equal.
    """
    if (ring := _two_term_roots(coefficients)) is not None:
        return ring
    guesses = _guesses(coefficients)
    if len(guesses) < 2:
        return guesses
    for method in (with_repeated_roots, _with_hidden_unit_root, polish):
        if (roots := method(coefficients, guesses)) is not None:
            return _tidy(roots, guesses, real=np.isrealobj(coefficients))
    return _tidy(guesses, guesses, real=False)


def _floats(values: list[ComplexRational]) -> Array:
    array = np.array(values, complex)
    return array if array.imag.any() else array.real


def _restore_pattern(values: list[ComplexRational]) -> list[ComplexRational]:
    """Return computed coefficients with the pattern restored that rounding has blurred, if there is one.

    The patterns are whole multiples of the first coefficient, and symmetry or antisymmetry.
    """
    floats = _floats(values)
    with np.errstate(all="ignore"):
        ratios = floats / floats[0]
        wholes = ratios.round()
        # A scaled cascade of boxcars, or a Butterworth numerator.
        if np.abs(ratios).max() < MAX_WHOLE and np.all(np.abs(ratios - wholes) <= MEANT * np.abs(ratios)):
            return [ComplexRational(Fraction(whole.real), Fraction(whole.imag)) for whole in wholes.tolist()]
    for sign in (1, -1):
        if np.all(np.abs(floats - sign * floats[::-1]) <= MEANT * np.abs(floats)):
            half = len(values) // 2
            return [*values[: len(values) - half], *(value * sign for value in values[:half][::-1])]
    return values


@np.errstate(all="ignore")
def _is_insensitive(coefficients: Array, roots: Array) -> bool:
    """Return whether rounding the coefficients to floats hardly moves any root."""
    # Outside the circle, work in 1/ζ so that no power overflows.
    inside = np.abs(roots) <= 1
    for falling, points in ((coefficients, roots[inside]), (coefficients[::-1], 1 / roots[~inside])):
        # A root moves by the error in the polynomial's value, over its slope.
        error = EPSILON * np.polyval(np.abs(falling), np.abs(points))
        slope = np.polyval(np.polyder(falling), points)
        if not np.all(error <= INSENSITIVE * np.abs(points * slope)):
            return False
    return True


def _are_exact_after_all(values: list[ComplexRational], merged: Array) -> bool:
    """Return whether coefficients that look rounded are exact, so that the `merged` roots are wrong.

    They are if they have a root at exactly 1 or −1 that merging has lost, or factors with short coefficients.
    """
    for root in (1, -1):
        real_part = sum(value.re * root**k for k, value in enumerate(values))
        imaginary_part = sum(value.im * root**k for k, value in enumerate(values))
        if real_part == imaginary_part == 0 and np.abs(merged - root).min() > COINCIDENT:
            return True
    from .rational import Polynomial

    return len(values) <= MAX_FACTORED and Polynomial.of(values).has_short_factors()


def _roots_by_factors(values: list[ComplexRational], guesses: Array) -> Array | None:
    """Return the roots by exact arithmetic, repeated ones split off first. None means that it failed."""
    from .rational import Polynomial

    parts = []
    for factor, power in Polynomial.of(values).square_free():
        start = guesses if factor.degree == len(guesses) else _guesses(_floats(factor.coefficients()))
        if (roots := factor.refined(start)) is None:
            return None
        parts.append(np.repeat(roots if factor.im else symmetrised(roots), power))
    return np.concatenate(parts)


def _any_rounded(values: list[ComplexRational]) -> bool:
    return any(value.rounded for value in values)


def _computed_pair(values: list[ComplexRational]) -> Array | None:
    """Return the roots of a quadratic such as 1 − 2r cos θ/ζ + r²/ζ², if they are a pair and well apart."""
    if len(values) != 3 or any(value.im for value in values) or not _any_rounded(values):
        return None
    first, second, third = (value.re for value in values)
    middle, product = -second / (2 * first), third / first
    if not (MIN_PRODUCT < product < MAX_PRODUCT and middle**2 < Fraction(1 - WELL_APART**2) * product):
        return None
    root = complex(middle, math.sqrt(product - middle**2))
    return np.array([root, root.conjugate()])


def _refine(values: list[ComplexRational], floats: Array, guesses: Array, *, expanded: bool) -> Array:
    """Return the guesses refined: in floats where that is enough, and otherwise against the exact values."""
    roots = polish(floats, guesses)
    if roots is not None and (_is_insensitive(floats, roots) or all(value.is_float for value in values)):
        return roots
    best_so_far = guesses if roots is None else roots
    refined = _roots_by_factors(values, best_so_far)
    if refined is not None:
        return refined
    if expanded:
        raise FilterError("The roots of this sum cannot be found accurately. Give it as a product.")
    return best_so_far


def exact_roots(values: list[ComplexRational], *, expanded: bool = False, merge: bool = True) -> Array:
    """Return the roots of the polynomial with exactly these coefficients, whose ends are not zero.

    With `merge`, close roots of rounded coefficients are taken for one repeated root. `expanded` says that
    the coefficients were multiplied out from factors. Then nothing is merged, and if exact arithmetic fails
    that is an error, since the nearest floats may be another filter.
    """
    if len(values) < 3:
        return np.array([-value / values[0] for value in values[1:]], complex)
    merge = merge and not expanded
    if merge and _any_rounded(values):
        values = _restore_pattern(values)
    floats = _floats(values)
    if (ring := _two_term_roots(floats)) is not None:
        return ring
    if (pair := _computed_pair(values)) is not None:
        return pair
    guesses = _guesses(floats)
    real = np.isrealobj(floats)
    # Repeated roots are split off exactly only from a real, exact polynomial. Others must be merged.
    if merge and (not real or _any_rounded(values)):
        merged = with_repeated_roots(floats, guesses)
        if merged is not None and not _are_exact_after_all(values, merged):
            return _tidy(merged, guesses, real=real)
    return _tidy(_refine(values, floats, guesses, expanded=expanded), guesses, real=real)
