"""The analog side of sampling: an RC low-pass, and a converter that averages over each sample interval.

The sample interval is the unit of time. So a frequency is theta = 2πf/fs, which may be past π, and a time
constant is tau = RC·fs.
"""

import math

import numpy as np

from ..constants import COINCIDENT, Array
from ..errors import FilterError
from ..filter import Filter

# The prefilter is an optional RC low-pass ahead of the converter, with its corner at Nyquist.
PREFILTER_TAU = 1 / math.pi


def rc_response(tau: float, theta: Array) -> Array:
    return 1 / (1 + 1j * theta * tau)


def digital_twin(tau: float) -> Filter:
    """Return the filter that decays as the RC does: y[n] = (1 − p)·x[n] + p·y[n − 1], p = e^(−1/tau)."""
    return Filter(poles=[math.exp(-1 / tau)], gain=-math.expm1(-1 / tau))


def time_constant(f: Filter) -> float:
    """Return the tau of the RC low-pass that decays as this one-pole filter does."""
    f = f.reduced
    if len(f.poles) == 1 and not len(f.zeros) and not f.delay:
        pole = f.poles[0]
        if not pole.imag and COINCIDENT < pole.real < 1 - COINCIDENT:
            return -1 / math.log(pole.real)
    raise FilterError("The RC low-pass is the twin of one real pole between 0 and 1, and nothing else.")


def integrator(theta: Array) -> Array:
    return 1 / (1j * theta)


def differencer(theta: Array) -> Array:
    return 1 - np.exp(-1j * theta)


def averager(theta: Array, *, prefilter: bool = False) -> Array:
    """Return the response of the mean over one sample interval: the integrator times the differencer."""
    mean = np.exp(-0.5j * theta) * np.sinc(theta / (2 * np.pi))
    return mean * rc_response(PREFILTER_TAU, theta) if prefilter else mean


def alias_copies(theta: Array, count: int, *, prefilter: bool = False) -> Array:
    """Return the averager's magnitude at the frequencies that alias to θ.

    There are `count` rows, for θ, θ − 2π, θ + 2π, θ − 4π, and so on.
    """
    k = np.arange(count)
    shifts = 2 * np.pi * ((k + 1) // 2) * (-1) ** k
    return np.abs(averager(theta + shifts[:, None], prefilter=prefilter))


def alias_frequency(theta: float) -> float:
    """Return the frequency from 0 to π whose cosine has the same samples as that of `theta`."""
    return abs(math.remainder(theta, 2 * math.pi))
