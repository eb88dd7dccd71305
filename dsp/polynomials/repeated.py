"""Recognise repeated roots, which rounding scatters into a ring of radius about ε^(1/m) for m roots.

To "close" a ring, or to "merge" its roots, is to put them all back at its centre. Coefficients are in rising
powers of 1/ζ, and `monic` ones start with 1.
"""

import numpy as np
from scipy.cluster.hierarchy import linkage, to_tree
from scipy.special import comb

from ..constants import EPSILON, UNSEEN, Array
from .expansion import multiply_out, rounding_error

# A ring counts only if the next root is this many times further off than its members are apart.
# Evenly spaced poles of a narrow filter pass every other test, yet are not repeated.
ISOLATION = 1.5
# Each step doubles the digits that are right, and the mean of a ring is a close start.
NEWTON_STEPS = 4


def _ring_centre(coefficients: Array, ring: Array) -> complex | None:
    """Return the repeated root that the ring stands for, or None if it stands for none.

    At a root repeated m times, the polynomial and its first m − 1 derivatives vanish to rounding error.
    """
    centre = complex(ring.mean())
    # Outside the circle, work in 1/ζ so that no power overflows.
    outside = abs(centre) > 1
    ascending = coefficients if outside else coefficients[::-1]
    point = 1 / centre if outside else centre
    powers = np.arange(len(ascending))
    terms = ascending * point**powers
    if abs(terms.sum()) > np.sqrt(EPSILON) * np.abs(terms).sum():
        return None
    count = len(ring)
    orders = np.arange(count + 1)[:, None]
    # Row k of these gives the kth derivative over k!, as Σ weights·point^exponents.
    weights = comb(powers, orders) * ascending
    exponents = np.maximum(powers - orders, 0)
    # An m-fold root is a simple root of the (m − 1)th derivative.
    for _ in range(NEWTON_STEPS):
        value, slope = (weights[-2:] * point ** exponents[-2:]).sum(axis=1)
        point -= value / (count * slope)
    taylor = weights[:-1] * (point**powers)[exponents[:-1]]
    if np.all(np.abs(taylor.sum(axis=1)) <= 4 * len(powers) * EPSILON * np.abs(taylor).sum(axis=1)):
        return complex(1 / point if outside else point)
    return None


def _find_rings(coefficients: Array, roots: Array) -> tuple[Array, Array]:
    """Return the distinct roots, and how many times each is repeated.

    The roots are clustered into a tree. From the top down, a cluster that is isolated and has a centre
    counts as one repeated root. Any other is split in two.
    """
    gaps = np.abs(roots[:, None] - roots)[np.triu_indices(len(roots), 1)]
    places, counts = [], []
    # Each cluster comes with its clearance: the distance to the nearest root outside it.
    pending = [(to_tree(linkage(gaps, "single")), np.inf)]
    while pending:
        node, clearance = pending.pop()
        centre = roots[node.id] if node.is_leaf() else None
        if centre is None and clearance > ISOLATION * node.dist:
            centre = _ring_centre(coefficients, roots[node.pre_order()])
        if centre is None:
            pending += [(node.left, node.dist), (node.right, node.dist)]
        else:
            places.append(centre)
            counts.append(node.count)
    return np.array(places), np.array(counts)


def _repeated_pair(monic: Array) -> Array:
    """Return the roots, supposing that the polynomial is a power of one quadratic.

    A band-stop's numerator is. Its two rings overlap when the band is low, so clustering cannot find them.
    """
    count = (len(monic) - 1) // 2
    linear = monic[1] / count
    return np.repeat(np.roots([1, linear, (monic[2] - comb(count, 2) * linear**2) / count]), count)


def _fits(monic: Array, roots: Array) -> bool:
    """Return whether the roots multiply out to these coefficients, to within rounding error."""
    return bool(np.all(np.abs(multiply_out(roots) - monic) <= 4 * rounding_error(roots, monic)))


def _refit(monic: Array, places: Array, counts: Array) -> Array:
    """Return the places after one Gauss–Newton step towards giving back the coefficients.

    Simple roots beside a ring share its error, and must move once it closes.
    """
    size = len(monic)
    # The fit is made at points of the circle, turned a little to miss ±1 and ±j, where roots often are.
    turn = np.exp(1j / size)
    inverse = np.exp(-2j * np.pi * np.arange(size) / size) / turn
    factors = 1 - inverse[:, None] * places
    values = np.exp(np.log(factors) @ counts)
    residual = np.fft.fft((monic - multiply_out(np.repeat(places, counts))) / turn ** np.arange(size))
    jacobian = -counts * (values * inverse)[:, None] / factors
    if not (np.isfinite(jacobian).all() and np.isfinite(residual).all()):
        return places
    return places + np.linalg.lstsq(jacobian, residual, rcond=None)[0]


def with_repeated_roots(coefficients: Array, roots: Array) -> Array | None:
    """Return the roots with their rings closed.

    Return None if there is no ring, or if closing the rings would change the polynomial.
    """
    with np.errstate(all="ignore"):
        monic = coefficients / coefficients[0]
        places, counts = _find_rings(monic, roots)
        if counts.max() > 1:
            for _ in range(NEWTON_STEPS):
                closed = np.repeat(places, counts)
                if _fits(monic, closed):
                    return closed
                places = _refit(monic, places, counts)
        if len(roots) >= 4 and len(roots) % 2 == 0 and np.abs(monic[:3]).max() < 1 / EPSILON:
            closed = _repeated_pair(monic)
            if _fits(monic, closed):
                return closed
    return None


@np.errstate(all="ignore")
def merging_changes_response(taps: Array, zeros: Array, poles: Array) -> bool:
    """Return whether the merged `zeros` give a visibly different response from the `taps` they came from.

    Close zeros differ from a repeated one by little more than rounding, but poles beside them magnify that.
    """
    error = np.abs(taps[0] * multiply_out(zeros) - taps).sum()
    # The error is magnified most at the angles of the poles. A few even frequencies help to find the peak.
    inverse = np.exp(-1j * np.append(np.angle(poles), np.linspace(0, np.pi, 9)))[:, None]
    numerator, denominator = (np.abs(1 - inverse * roots).prod(axis=1) for roots in (zeros, poles))
    peak = abs(taps[0]) * (numerator / denominator).max()
    return bool(error > 2 * EPSILON * np.abs(taps).sum() and error > UNSEEN * peak * denominator.min())
