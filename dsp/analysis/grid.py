"""Frequency grids that follow the roots, so that no sharp peak or notch falls between two points.

A grid is evenly spaced points, and more around the angle of each root that is near the circle. A root's
"width" is its distance from the circle, which is about half the width of its peak or notch. A "rough" grid
has fewer points, for a curve in motion.
"""

import cmath
import math
from bisect import bisect_left
from functools import lru_cache

import numpy as np

from ..constants import COINCIDENT, Array
from ..filter import Filter

# The even points from 0 to π, in a full grid and in a rough one.
EVEN_POINTS = 320
ROUGH_POINTS = 96
# An FIR filter's lobes are 2π/order wide; this puts about ten points on each.
POINTS_PER_ROOT = 5
# A logarithmic axis starts here, unless a root is so near to DC that it must start lower.
LOWEST = np.pi / 1000
# Offsets from a root's angle, in units of its distance from the circle. Close in, they step evenly
# through the root's own phase; further out they grow until the even grid takes over.
NEAR = np.tan(np.linspace(0, 1.3, 9))[1:].tolist()
OFFSETS = (*NEAR, *(NEAR[-1] * 2**doubling for doubling in range(1, 30)))
# A root on the circle has no width of its own: show both sides of its step, then the notch's walls.
# These offsets are in units of the even spacing.
ON_CIRCLE = (1e-6, 0.004, 0.03, 0.15, 0.5)
# With more sharp roots than this, zeros get their centre and a point each side, to bound the cost.
CROWD = 48


@lru_cache(maxsize=16)
def _even(low: float, steps: int) -> Array:
    return np.linspace(low, np.pi, steps + 1)


@lru_cache(maxsize=4096)
def frequencies_around(root: complex, spacing: float, sparse: bool, rough: bool) -> list[float]:
    """Return the frequencies that show one root's peak or notch, or none if the even points show it.

    `spacing` is that of the even points. A `sparse` root gets at most its own angle and one point on each
    side. The results are cached, since most roots stay put from one frame to the next.
    """
    angle, width = cmath.phase(root), abs(1 - abs(root))
    if width <= COINCIDENT:
        offsets = [spacing * offset for offset in (ON_CIRCLE[:1] if sparse else ON_CIRCLE)]
    elif width < (3 if rough else 6) * spacing:
        if sparse:
            # This one is one and a half widths from the centre.
            chosen = OFFSETS[5:6]
        elif rough:
            chosen = OFFSETS[1::2]
        else:
            chosen = OFFSETS
        # A few spacings from the centre, the even points are enough.
        reach = (2 if rough else 4) * spacing / width
        offsets = [width * offset for offset in chosen[: bisect_left(chosen, reach)]]
    else:
        return []
    # The angles wrap, since a root near −1 has one flank at each end of the axis.
    return [
        angle,
        *(math.remainder(angle + side * offset, math.tau) for offset in offsets for side in (-1, 1)),
    ]


def lowest_frequency(f: Filter) -> float:
    """Return where a logarithmic axis starts: a whole decade or more below the lowest corner."""
    corners = np.abs(np.append(f.zeros, f.poles) - 1)
    corner = corners[corners > COINCIDENT].min(initial=1.0)
    return float(min(LOWEST, np.pi * 10 ** np.floor(np.log10(corner / np.pi) - 1)))


def grid_spacing(f: Filter, even_points: int = EVEN_POINTS, *, rough: bool = False) -> float:
    """Return the distance between the grid's even points."""
    return math.pi / max(ROUGH_POINTS if rough else even_points, POINTS_PER_ROOT * f.order)


def frequency_grid(
    f: Filter,
    *,
    two_sided: bool = False,
    logarithmic: bool = False,
    even_points: int = EVEN_POINTS,
    rough: bool = False,
) -> Array:
    """Return ascending frequencies in radians a sample, up to π: from 0, from −π, or from `lowest_frequency`.

    A `rough` grid has fewer between the roots, and still has each sharp root's own angle.
    """
    f = f.reduced
    spacing = grid_spacing(f, even_points, rough=rough)
    count = round(np.pi / spacing)
    if logarithmic:
        low = lowest_frequency(f)
        points = [_even(low, count), np.geomspace(low, 1.0, EVEN_POINTS // 2)]
    elif two_sided:
        low = -np.pi
        points = [_even(low, 2 * count)]
    else:
        low = 0.0
        points = [_even(low, count)]
    upper_half_only = f.is_real and low >= 0
    near = []
    for roots, crowd in ((f.zeros, CROWD), (f.poles, 2 * CROWD)):
        shown = [root for root in roots.tolist() if not upper_half_only or root.imag >= -COINCIDENT]
        for root in shown:
            near += frequencies_around(root, spacing, len(shown) > crowd, rough)
    omega = np.concatenate([*points, near])
    # Sort, and drop repeats. A stable sort merges runs that are in order; np.unique takes twice as long.
    omega = np.sort(omega[omega >= low], kind="stable")
    return omega[np.concatenate([[True], omega[1:] > omega[:-1]])]
