"""Impulse and step responses."""

import math
import numbers

import numpy as np

from ..constants import COINCIDENT, MAX_LENGTH, Array
from ..errors import FilterError, LimitError, quoted
from ..filter import Filter
from .regions import Ring, ring_at
from .running import apply_filter, decay_time, two_sided

# The default length on each side of n = 0 lies between these, so that a plot is neither bare nor slow.
SHORTEST = 16
LONGEST = 16384
# A pole on the circle never settles. Show at least this many samples, and at least this many of its periods.
UNDAMPED_SAMPLES = 64
UNDAMPED_PERIODS = 3


def _samples_needed(poles: list[complex], edge: float) -> float:
    """Return the samples needed on one side of n = 0, where the slowest pole has the radius `edge`."""
    time = decay_time(edge)
    dominant = [pole for pole in poles if abs(abs(pole) - edge) <= COINCIDENT]
    if time == math.inf:
        angles = np.abs(np.angle(dominant))
        return max(
            UNDAMPED_SAMPLES, UNDAMPED_PERIODS * 2 * np.pi / angles[angles > COINCIDENT].min(initial=np.pi)
        )
    if not dominant:
        return time
    # A pole repeated m times rises like n^(m − 1) before it falls. So, in part, do poles that lie
    # closer to each other than to the circle. The factor is a fit to the time that this adds.
    repeats = sum(max(1 - abs(pole - dominant[0]) / (2 * abs(1 - edge)), 0) for pole in poles)
    return time * (1 + 0.5 * (repeats - 1) ** 0.75)


def natural_span(f: Filter, *, roc: float | None = None) -> tuple[int, int]:
    """Return the first time, and the number of samples, that show the whole impulse response."""
    f = f.reduced
    ring, poles = ring_at(f, roc), f.poles.tolist()
    after = max(SHORTEST, min(LONGEST, _samples_needed(poles, ring.inner)) + len(f.zeros) + f.delay + 2)
    before = 0 if ring.causal else math.ceil(min(LONGEST, max(SHORTEST, _samples_needed(poles, ring.outer))))
    return -before, before + math.ceil(after)


def _length(f: Filter, length: int | None, roc: float | None, start: int) -> int:
    """Return the `length` once it is checked or, for None, the samples from `start` to the natural end."""
    if length is None:
        first, count = natural_span(f, roc=roc)
        return max(first + count - start, 1)
    if not isinstance(length, numbers.Integral) or not 0 <= length <= MAX_LENGTH:
        raise LimitError(
            f"length must be a whole number from 0 to the limit of {MAX_LENGTH}, not {quoted(length)}."
        )
    return length


def impulse_response(
    f: Filter, length: int | None = None, *, roc: float | None = None, start: int = 0
) -> Array:
    """Return the samples h[start], h[start + 1], … of H(ζ) = Σ h[n]·ζ^(−n).

    Parameters
    ----------
    f : Filter
    length : int, optional
        In samples. The default follows the slowest pole.
    roc : float, optional
        A radius inside the region of convergence. The default region is the causal one.
    start : int
        The first n.

    Returns
    -------
    ndarray
        Real for a real filter.

    Examples
    --------
    >>> impulse_response(Filter(poles=[0.5]), 3)
    array([1.  , 0.5 , 0.25])
    >>> impulse_response(Filter(poles=[2]), 2, roc=1, start=-2)
    array([-0.25, -0.5 ])
    """
    if abs(start) > MAX_LENGTH:
        raise LimitError(f"start = {start} is past the limit of ±{MAX_LENGTH}.")
    count = _length(f, length, roc, start)
    ring = ring_at(f, roc)
    if ring.causal or not count:
        impulse = np.eye(1, max(start + count, 0))[0]
        h = apply_filter(f, impulse)
        return h[start:] if start >= 0 else np.append(np.zeros(-start), h)[:count]
    with np.errstate(all="ignore"):
        h = two_sided(f.reduced, ring, np.arange(start, start + count))
    return h.real if f.is_real else h


def step_response(f: Filter, length: int | None = None, *, roc: float | None = None, start: int = 0) -> Array:
    """Return the samples of s[n] = Σ h[k], summed over k from −∞ to n.

    Parameters
    ----------
    f : Filter
    length : int, optional
        In samples. The default follows the slowest pole.
    roc : float, optional
        A radius inside the region of convergence. The default region is the causal one.
    start : int
        The first n.

    Returns
    -------
    ndarray
        Real for a real filter.

    Examples
    --------
    >>> step_response(Filter(poles=[0.5]), 3)
    array([1.  , 1.5 , 1.75])
    """
    count = _length(f, length, roc, start)
    ring = ring_at(f, roc)
    if ring.causal:
        skipped = max(start, 0)
        with np.errstate(all="ignore"):
            return np.cumsum(impulse_response(f, count + skipped, start=start - skipped))[skipped:]
    if ring.outer <= 1 + COINCIDENT:
        raise FilterError("No step response: in this region h[n] does not die away into the past.")
    # A running sum is one more pole, at 1, and converges outside it.
    summed = f.reduced * Filter(poles=[1])
    return impulse_response(summed, count, roc=Ring(max(ring.inner, 1.0), ring.outer).radius, start=start)
