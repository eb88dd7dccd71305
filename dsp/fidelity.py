"""Whether expanded coefficients, or the digits shown of them, still describe a filter."""

import numpy as np

from .constants import COINCIDENT, Array
from .filter import Filter
from .response import FrequencyResponse

# A response off by this share of its peak is visibly another curve.
VISIBLE = 0.01
SPOT_CHECKS = 16


def misdescribes(f: Filter, response: FrequencyResponse, versions: list[tuple[Array, Array]]) -> list[bool]:
    """For each (b, a), whether its magnitude departs visibly from `response`, which is that of `f`.

    Errors are largest at the angles of the poles, so those are checked, with a few frequencies between.
    """
    omega, last = response.omega, len(response.omega) - 1
    angles = np.angle(f.poles) if omega[0] < 0 else np.abs(np.angle(f.poles))
    spots = np.concatenate([omega[:-1].searchsorted(angles), np.arange(0, last, last // SPOT_CHECKS)])
    inverse = np.exp(-1j * omega[spots])
    # Beside a pole on the circle any rounding at all is visible, and says nothing about the rest.
    on_circle = f.poles[np.abs(np.abs(f.poles) - 1) <= COINCIDENT]
    clear = np.abs(1 - inverse[:, None] * on_circle).min(axis=1, initial=1.0) > VISIBLE
    truth = response.magnitude[spots[clear]]
    powers = np.vander(inverse[clear], max(len(f.zeros), len(f.poles)) + 1, increasing=True)
    scale = truth.max(initial=0.0) if len(on_circle) else response.magnitude.max()
    verdicts = []
    with np.errstate(all="ignore"):
        for b, a in versions:
            taps = b[f.delay :]
            rebuilt = np.abs(powers[:, : len(taps)] @ taps / (powers[:, : len(a)] @ a))
            verdicts.append(not (np.abs(rebuilt - truth) <= VISIBLE * scale).all())
    return verdicts
