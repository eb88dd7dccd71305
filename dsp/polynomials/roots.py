"""From coefficients, in ascending powers of 1/ζ, to roots."""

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
from .polish import polished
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
# A pair this far from the axis, in radians, is no blurred double root. Its squared size must be ordinary too.
WELL_APART, PLAIN_SIZES = 0.01, (1e-12, 1e12)


def _leading_noise(sizes: Array) -> int:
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


def _beside_integrator(coefficients: Array, _guesses: Array) -> Array | None:
    """The roots, if one is exactly 1 or −1 and hides in the ring of a repeated root near it."""
    if np.iscomplexobj(coefficients) or not 3 < len(coefficients) <= MAX_HIDING:
        return None
    for root in (1, -1):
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
        raise FilterError("The coefficients differ too much in size for their roots to be found.")
    return np.roots(coefficients).astype(complex)


def _tidied(roots: Array, guesses: Array, *, real: bool) -> Array:
    if real:
        roots = symmetrised(symmetrised(roots), MIRROR_TOLERANCE)
        if None in mirror_indices(roots):
            roots = guesses
    # Iteration leaves dust such as 1e-33 where a part is exactly zero.
    roots = without_stray_parts(roots, EPSILON / 4)
    return roots[np.lexsort((-roots.imag, np.abs(np.angle(roots))))]


def _ring(coefficients: Array) -> Array | None:
    """The roots of a polynomial of two terms, which are evenly spaced round a circle."""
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
    return _tidied(roots, roots, real=np.isrealobj(coefficients))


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
        raise FilterError("The coefficients differ too much in size for their roots to be found.")
    return np.roots(array if array.imag.any() else array.real).astype(complex).tolist()


def float_roots(coefficients: Array) -> Array:
    """Roots of a computed polynomial whose end coefficients are not zero, quickly enough for a drag.

    Repeated roots come out exactly equal.
    """
    if (ring := _ring(coefficients)) is not None:
        return ring
    guesses = _guesses(coefficients)
    if len(guesses) < 2:
        return guesses
    for method in (with_repeated_roots, _beside_integrator, polished):
        if (roots := method(coefficients, guesses)) is not None:
            return _tidied(roots, guesses, real=np.isrealobj(coefficients))
    return _tidied(guesses, guesses, real=False)


def _floats(values: list[ComplexRational]) -> Array:
    array = np.array(values, complex)
    return array if array.imag.any() else array.real


def _as_meant(values: list[ComplexRational]) -> list[ComplexRational]:
    """Computed coefficients, with the pattern restored that rounding has blurred."""
    floats = _floats(values)
    with np.errstate(all="ignore"):
        ratios = floats / floats[0]
        # A scaled cascade of boxcars, or a Butterworth numerator.
        if np.abs(ratios).max() < MAX_WHOLE and np.all(
            np.abs(ratios - ratios.round()) <= MEANT * np.abs(ratios)
        ):
            return [
                ComplexRational(Fraction(whole.real), Fraction(whole.imag))
                for whole in ratios.round().tolist()
            ]
    for sign in (1, -1):
        if np.all(np.abs(floats - sign * floats[::-1]) <= MEANT * np.abs(floats)):
            half = len(values) // 2
            return [*values[: len(values) - half], *(value * sign for value in values[:half][::-1])]
    return values


def _is_insensitive(coefficients: Array, roots: Array) -> bool:
    # Outside the circle, work in 1/ζ so that no power overflows.
    inside = np.abs(roots) <= 1
    with np.errstate(all="ignore"):
        return all(
            np.all(
                EPSILON * np.polyval(np.abs(falling), np.abs(points))
                <= INSENSITIVE * np.abs(points * np.polyval(np.polyder(falling), points))
            )
            for falling, points in ((coefficients, roots[inside]), (coefficients[::-1], 1 / roots[~inside]))
        )


def _is_chosen(values: list[ComplexRational], merged: Array) -> bool:
    """Whether long coefficients are exact after all, so that `merged` must not be believed."""
    for root in (1, -1):
        vanishes = not any(
            sum(getattr(value, part) * root**k for k, value in enumerate(values)) for part in ("re", "im")
        )
        if vanishes and np.abs(merged - root).min() > COINCIDENT:
            return True
    from .rational import Polynomial

    return len(values) <= MAX_FACTORED and Polynomial.of(values).has_short_factors()


def _split_roots(values: list[ComplexRational], guesses: Array) -> Array | None:
    from .rational import Polynomial

    parts = []
    for factor, power in Polynomial.of(values).square_free():
        start = guesses if factor.degree == len(guesses) else _guesses(_floats(factor.coefficients()))
        if (roots := factor.refined(start)) is None:
            return None
        parts.append(np.repeat(roots if factor.im else symmetrised(roots), power))
    return np.concatenate(parts)


def _computed_pair(values: list[ComplexRational]) -> Array | None:
    """Return the roots of a quadratic such as 1 − 2r cos θ/ζ + r²/ζ², if they are a pair and well apart."""
    if len(values) != 3 or any(value.im for value in values) or not any(value.rounded for value in values):
        return None
    first, second, third = (value.re for value in values)
    middle, product = -second / (2 * first), third / first
    if not (PLAIN_SIZES[0] < product < PLAIN_SIZES[1] and middle**2 < Fraction(1 - WELL_APART**2) * product):
        return None
    root = complex(middle, math.sqrt(product - middle**2))
    return np.array([root, root.conjugate()])


def exact_roots(values: list[ComplexRational], *, expanded: bool = False, merge: bool = True) -> Array:
    """Roots of the polynomial with exactly these coefficients, whose ends are not zero.

    With `merge`, rounded coefficients may stand for a repeated root. If they were `expanded` from factors
    they do not, and the floats nearest to them, which may be another filter, are never used in their place.
    """
    if len(values) < 3:
        return np.array([-value / values[0] for value in values[1:]], complex)
    merge = merge and not expanded
    if merge and any(value.rounded for value in values):
        values = _as_meant(values)
    floats = _floats(values)
    if (ring := _ring(floats)) is not None:
        return ring
    if (pair := _computed_pair(values)) is not None:
        return pair
    guesses, real = _guesses(floats), np.isrealobj(floats)
    # FLINT splits off repeated roots of real polynomials only.
    blurred = not real or any(value.rounded for value in values)
    merged = with_repeated_roots(floats, guesses) if blurred and merge else None
    if merged is not None and not _is_chosen(values, merged):
        return _tidied(merged, guesses, real=real)
    roots = polished(floats, guesses)
    if roots is None or not (_is_insensitive(floats, roots) or all(value.is_float for value in values)):
        split = _split_roots(values, guesses if roots is None else roots)
        if split is None and expanded:
            raise FilterError("The roots of this sum cannot be found accurately. Give it as a product.")
        roots = next(found for found in (split, roots, guesses) if found is not None)
    return _tidied(roots, guesses, real=real)
