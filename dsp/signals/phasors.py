"""A tone as the real part of a turning arrow."""

import math
from typing import NamedTuple

import numpy as np

from ..constants import COINCIDENT, Array


class Measures(NamedTuple):
    peak: float
    rms: float
    peak_to_peak: float
    power: float


def rotate_phasor(phasor: complex, omega: float, n: Array) -> Array:
    """Return phasor·e^(jωn) at the times n."""
    return phasor * np.exp(1j * omega * n)


def measures(phasor: complex, omega: float) -> Measures:
    """Return the sizes of the real tone Re(phasor·e^(jωn)).

    At DC and at Nyquist every sample has the same size, which is that of the phasor's real part.
    """
    if abs(math.sin(omega)) <= COINCIDENT:
        level = abs(phasor.real)
        return Measures(level, level, 0.0 if math.cos(omega) > 0 else 2 * level, level * level)
    size = abs(phasor)
    return Measures(size, size / math.sqrt(2), 2 * size, size * size / 2)
