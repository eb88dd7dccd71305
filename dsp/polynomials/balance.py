"""The order in which to run the sections of a long cascade.

A rounding error is as large as the signal where it is made, and the later sections then amplify it. If the
first sections of a Butterworth filter of order 379 are its sharp ones, they and the rest each have a peak
that the other must undo, and the error is as large as the output. So the order is chosen to keep the
response of the first k sections, in dB, close to k/N of the whole response.
"""

import numpy as np

from ..constants import COINCIDENT, Array

# The sections are compared at "probes": this many evenly spaced frequencies,
EVEN_PROBES = 48
# and up to this many more between the angles of the roots.
ROOT_PROBES = 256


def _probes(roots: Array, *, real: bool) -> Array:
    """Return points of the unit circle that are dense where the roots are, and lie between their angles."""
    angles = np.angle(roots[roots != 0])
    lowest = 0.0 if real else -np.pi
    even = np.linspace(lowest, np.pi, EVEN_PROBES + 1)
    edges = np.unique((np.abs(angles) if real else angles).round(9))
    stride = len(edges) // ROOT_PROBES + 1
    between = np.concatenate([_midpoints(even), _midpoints(edges)[::stride]])
    return np.exp(1j * between)


def _midpoints(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def _levels(roots: Array, probes: Array) -> Array:
    """Return the logarithm of each section's magnitude at each probe. A section is a row of two roots."""
    distances = np.abs(probes - roots[:, :1]) * np.abs(probes - roots[:, 1:])
    # The small term keeps the logarithm finite where a probe is on a root.
    return np.log(distances + COINCIDENT**2)


def balanced_order(zeros: Array, poles: Array, *, real: bool) -> list[int]:
    """Return the order of the sections. Row k of each array holds section k's two roots, padded with 0."""
    probes = _probes(np.append(zeros, poles), real=real)
    levels = _levels(zeros, probes) - _levels(poles, probes)
    # A constant gain does no harm in floating point, and nor does a section's fair share of the whole.
    levels -= levels.mean(axis=1, keepdims=True)
    levels -= levels.mean(axis=0)
    products = levels @ levels.T
    # Take next the section that keeps the sum of the levels so far smallest. `growth` is how much each
    # would add to the squared length of that sum.
    growth = products.diagonal().copy()
    order = []
    for _ in range(len(zeros)):
        chosen = int(growth.argmin())
        order.append(chosen)
        growth += 2 * products[chosen]
        growth[chosen] = np.inf
    return order
