"""Refine computed roots until they are those of the given coefficients, to the last digit.

An eigenvalue solver returns the roots of a nearby polynomial. For a narrow-band filter "nearby" can
be on the other side of the unit circle.
"""

import numpy as np

from ..constants import EPSILON, Array

# Multiplying by this splits the 53 bits of a float into two halves (Veltkamp's method).
SPLITTER = 2.0**27 + 1
# Passes over one coefficient that polishing may spend: it bounds the time at every order.
BUDGET = 2400
MAX_STEPS = 80
# A root has settled when a step moves it by less than this share of its size.
CONVERGED = 64 * EPSILON
# Scaling up by more than this power of two would overflow.
MIN_EXPONENT = -1000
# The guesses are first turned by about this many radians, each by a different angle. That lets two real
# guesses become a pair, and separates equal ones.
NUDGE = 1e-10


def _split_bits(x: Array) -> tuple[Array, Array]:
    """Return the high and the low bits of x, as two floats so short that their products are exact."""
    scaled = SPLITTER * x
    high = scaled - (scaled - x)
    return high, x - high


def _sum_with_error(x: Array, y: Array) -> tuple[Array, Array]:
    """Return x + y as a float, and exactly what rounding took from it."""
    total = x + y
    part = total - x
    return total, (x - (total - part)) + (y - part)


def _evaluate(columns: Array, points: Array) -> Array:
    """Return the polynomial's value at each point, with twice the precision of a float.

    This is Horner's rule with its rounding errors carried along. Each point has its own column of
    coefficients, highest power first.
    """
    # value·point = value.real·point + value.imag·(j·point): two exact real-by-complex products.
    multipliers = np.array([points, 1j * points])
    point_high, point_low = _split_bits(multipliers)
    value, error = columns[0], np.zeros_like(points)
    for coefficient in columns[1:]:
        parts = np.array([value.real, value.imag])
        high, low = _split_bits(parts)
        products = parts * multipliers
        lost = ((high * point_high - products) + high * point_low + low * point_high) + low * point_low
        product, lost_adding = _sum_with_error(products[0], products[1])
        value, lost_last = _sum_with_error(product, coefficient)
        error = error * points + (lost[0] + lost[1] + lost_adding + lost_last)
    return value + error


def _weierstrass_step(coefficients: Array, roots: Array) -> Array:
    """Return each root's correction: p(root) / (leading coefficient · Π(root − other roots))."""
    # Outside the circle, work in 1/ζ so that no power overflows.
    outside = np.abs(roots) > 1
    scale = np.where(outside, roots, 1.0)
    columns = np.where(outside, coefficients[::-1, None], coefficients[:, None])
    values = _evaluate(columns, np.where(outside, 1 / scale, roots))
    gaps = (roots[:, None] - roots) / scale[:, None]
    np.fill_diagonal(gaps, 1.0)
    # The product is taken as a size and a direction, since it could overflow on the way.
    sizes = np.abs(gaps)
    size = np.exp(np.log(sizes).sum(axis=1) + np.log(abs(coefficients[0])))
    direction = (gaps / sizes).prod(axis=1) * coefficients[0] / abs(coefficients[0])
    return scale * values / (size * direction)


def polish(coefficients: Array, roots: Array) -> Array | None:
    """Return the roots refined by the Durand–Kerner iteration, or None if it does not settle."""
    # Scaling by a power of two is exact.
    exponent = max(int(np.frexp(np.abs(coefficients).max())[1]), MIN_EXPONENT)
    scaled = coefficients.astype(complex) * 2.0**-exponent
    current = roots * np.exp(1j * NUDGE * np.linspace(1, 2, len(roots)))
    with np.errstate(all="ignore"):
        for _ in range(min(MAX_STEPS, BUDGET // len(roots))):
            step = _weierstrass_step(scaled, current)
            current = current - step
            if np.all(np.abs(step) <= CONVERGED * np.abs(current)):
                return current
    return None
