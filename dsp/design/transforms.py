"""Changes to a filter whose effect on its response is known exactly."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..constants import COINCIDENT, Array
from ..errors import FilterError
from ..filter import Filter

RootKind = Literal["zeros", "poles"]
# Zeros that were found from taps are reciprocal only this nearly. assets/plane/roots.mjs has the same.
RECIPROCAL = 1e-6


def _reflections(roots: Array) -> Array:
    """Return the roots reflected in the unit circle: at the same angles, and at radius 1/r."""
    radii = np.abs(roots)
    if np.any(radii <= COINCIDENT):
        raise FilterError("A root at the origin reflects to infinity.")
    if np.any(np.abs(radii - 1) <= COINCIDENT):
        raise FilterError("A root on the circle is its own reflection.")
    return roots / radii**2


def reflect_roots(f: Filter, kind: RootKind, indices: Sequence[int]) -> Filter:
    """Return the filter with those roots moved from radius r to 1/r, and the same magnitude response.

    On the circle, the move divides each root's factor by r. The gain makes up for that.
    """
    roots, chosen = getattr(f, kind).copy(), list(indices)
    scale = np.abs(roots[chosen]).prod()
    roots[chosen] = _reflections(roots[chosen])
    return f.replace(**{kind: roots}, gain=f.gain * scale if kind == "zeros" else f.gain / scale)


def with_reciprocals(f: Filter) -> Filter:
    """Return the filter with zeros added, so that each zero off the circle has its reflection in it."""
    unpaired: list[complex] = []
    for zero in f.zeros.tolist():
        twin = next((each for each in unpaired if abs(each * zero.conjugate() - 1) < RECIPROCAL), None)
        if twin is not None:
            unpaired.remove(twin)
        elif zero and abs(abs(zero) - 1) > RECIPROCAL:
            unpaired.append(zero)
    return f * Filter([1 / zero.conjugate() for zero in unpaired], gain=float(np.prod(np.abs(unpaired))))


def minimum_phase(f: Filter) -> Filter:
    """Return the filter of the same magnitude with no root outside the circle, no delay, and h[0] > 0."""
    for kind in ("zeros", "poles"):
        f = reflect_roots(f, kind, np.flatnonzero(np.abs(getattr(f, kind)) > 1 + COINCIDENT).tolist())
    return f.replace(gain=abs(f.gain), delay=0)


def with_all_pass_partners(f: Filter, indices: Sequence[int]) -> Filter:
    """Return the filter with the zeros added that make those poles an all-pass, of magnitude 1."""
    poles = f.poles[list(indices)]
    return f * Filter(_reflections(poles), gain=np.abs(poles).prod())


def inverse(f: Filter) -> Filter:
    """Return the filter 1/H."""
    if f.delay:
        raise FilterError(f"Cannot invert: undoing a delay of {f.delay} would need the future.")
    if not f.gain:
        raise FilterError("Cannot invert: the gain is 0, so nothing is left to recover.")
    return Filter(f.poles, f.zeros, 1 / f.gain)
