"""From roots to coefficients, in ascending powers of 1/ζ."""

import numpy as np

from ..constants import EPSILON, Array
from .dust import without_stray_parts

# Below this many roots, the order in which they are multiplied makes no visible difference.
FEW_ROOTS = 8


def leja_order(points: Array) -> list[int]:
    """Return the indices of the points, ordered so that each is as far as it can be from those before it.

    Partial products then stay about as large as the whole. In order of angle, a hundred zeros of a
    boxcar pass through coefficients of 1e24, and rounding leaves nothing of the answer.
    """
    # With no floor, the twin of a doubled root would wait until last, and all the twins come together.
    floor = np.median(np.abs(points)) / len(points) + EPSILON
    gaps = np.log(np.abs(points[:, None] - points) + floor)
    np.fill_diagonal(gaps, -np.inf)
    order = [int(np.abs(points).argmax())]
    distance = gaps[order[0]].copy()
    for _ in range(len(points) - 1):
        order.append(int(distance.argmax()))
        distance += gaps[order[-1]]
    return order


def multiply_out(roots: Array) -> Array:
    """Return the coefficients of Π(1 − root/ζ), as complex numbers and with no tidying."""
    if len(roots) <= FEW_ROOTS:
        # Plain Python beats numpy's cost per call here, and this is on the path of every frame.
        terms: list[complex] = [1.0]
        for root in roots.tolist():
            terms = [high - root * low for high, low in zip([*terms, 0.0], [0.0, *terms], strict=True)]
        return np.array(terms, dtype=complex)
    coefficients = np.zeros(len(roots) + 1, dtype=complex)
    coefficients[0] = 1.0
    with np.errstate(over="ignore", invalid="ignore"):
        for root in roots[leja_order(roots)]:
            coefficients[1:] -= root * coefficients[:-1]
    return coefficients


def rounding_error(roots: Array, coefficients: Array) -> Array:
    """Return how far rounding alone may move each coefficient of Π(1 − root/ζ)."""
    without_cancellation = multiply_out(-np.abs(roots)).real
    return 4 * len(coefficients) * EPSILON * np.fmin(without_cancellation, np.abs(coefficients).max())


def expand(roots: Array, *, real: bool) -> Array:
    """Return the coefficients of Π(1 − root/ζ), with those that are only rounding error set to zero."""
    coefficients = multiply_out(roots)
    sizes = np.abs(coefficients)
    # A cheap test first: is any coefficient small enough to be rounding error?
    if sizes.min() < 4 * len(sizes) * EPSILON * sizes.max() < np.inf:
        # The two end coefficients are plain products, and so are never the residue of a cancellation.
        noise = sizes < rounding_error(roots, coefficients)
        coefficients[1:-1][noise[1:-1]] = 0.0
    return coefficients.real.copy() if real else without_stray_parts(coefficients)
