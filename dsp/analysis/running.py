"""Run a signal through a filter: forwards in time or, in a region that is not causal, both ways.

In such a region, the poles inside the ring give the part of h[n] that goes on into the future, and the poles
outside it give the part that comes from the past.
"""

import math

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.signal import convolve, sosfilt

from ..constants import COINCIDENT, EPSILON, Array
from ..filter import Filter
from .fractions import partial_fractions
from .regions import Ring, ring_at

# The default length lets the slowest mode fall to this share of its start, or grow by its inverse.
SETTLED = 1e-3
# Samples × poles that a two-sided response may spend on its tails.
TAIL_BUDGET = 4_000_000
# In a narrow ring, a pole whose mode lasts longer than this many samples is not run but summed.
LONGEST_KERNEL = 16384


def decay_time(radius: float, level: float = SETTLED) -> float:
    """Return the samples in which radiusⁿ falls to `level` or, outside the circle, grows to 1/level."""
    if radius <= 0:
        return 0.0
    return math.inf if abs(radius - 1) <= COINCIDENT else abs(math.log(level) / math.log(radius))


def apply_filter(f: Filter, signal: Array) -> Array:
    """Return the causal filter's output for an input that starts at n = 0, from rest."""
    f = f.reduced
    if len(signal) <= f.delay:
        return np.zeros(len(signal), dtype=np.result_type(signal, float if f.is_real else complex))
    if not f.delay:
        return sosfilt(f.to_sos(), signal)
    return np.append(np.zeros(f.delay), sosfilt(f.replace(delay=0).to_sos(), signal[: -f.delay]))


def _split_off(f: Filter, chosen: Array) -> tuple[Filter, Filter]:
    """Return two filters: the poles that the mask `chosen` picks, with their nearest zeros, and the rest.

    Run apart from its zero, a pole would multiply the rounding errors that the zero has left.
    """
    zeros = f.zeros[np.abs(f.zeros) > COINCIDENT**2]
    zero_indices, pole_indices = linear_sum_assignment(np.log(np.abs(zeros[:, None] - f.poles) + EPSILON))
    taken = zero_indices[chosen[pole_indices]]
    picked = Filter(zeros[taken], f.poles[chosen])
    rest = f.replace(zeros=np.delete(zeros, taken), poles=f.poles[~chosen])
    return picked, rest


def _unit_impulse(n: Array) -> Array:
    return (n == 0).astype(float)


def _scaled(f: Filter, scale: float) -> Filter:
    """Return the filter whose response is h[n]/scaleⁿ, for an `f` with no delay."""
    return Filter(f.zeros / scale, f.poles / scale, f.gain)


def _tail_length(f: Filter, ring: Ring) -> int:
    """Return how many samples to run past the end, for the forward and backward parts to stop overlapping."""
    return math.ceil(min(decay_time(ring.inner / ring.outer, EPSILON**1.5), TAIL_BUDGET)) + 2 * f.order


def _both_ways(f: Filter, ring: Ring, n: Array) -> Array:
    """Return h at the times n, by running the inner poles forwards in time and the outer ones backwards."""
    # Work with a scaled filter, such that neither tail of h[n]/scaleⁿ grows.
    scale = min(max(ring.inner, 1.0), ring.outer)
    outer_part, inner_part = _split_off(_scaled(f, scale), np.abs(f.poles) > ring.radius)
    # 1 − r/ζ = −(r/ζ)·(1 − ζ/r): a shift by one sample, and the root 1/r in reversed time.
    advance = len(outer_part.poles) - len(outer_part.zeros)
    times = np.arange(min(n[0], 0), max(n[-1], 0) + _tail_length(f, ring) + advance + 1)
    forwards = apply_filter(inner_part, _unit_impulse(times))
    both = apply_filter(Filter(1 / outer_part.zeros, 1 / outer_part.poles), forwards[::-1])[::-1]
    gain = np.exp(np.log(-outer_part.zeros).sum() - np.log(-outer_part.poles).sum())
    values = both[n + advance - times[0]] * gain
    # Undo the scaling. A zero stays zero, even where scaleⁿ overflows.
    return np.where(values == 0, 0, values * scale ** n.astype(float))


def _in_narrow_ring(f: Filter, ring: Ring, n: Array) -> Array:
    """Return h at the times n, where the poles beside the ring go on for too long to be run.

    The modes of those slow poles are summed in closed form, and convolved with the response of the quick
    ones. The quick ones are not split into fractions, whose terms could be huge and cancel.
    """
    # Scale the filter so that the ring holds the unit circle.
    scaled = _scaled(f, ring.radius)
    durations = np.array([decay_time(abs(pole), EPSILON) for pole in scaled.poles])
    too_long = durations > min(TAIL_BUDGET / (8 * len(durations)), LONGEST_KERNEL)
    slow, quick = _split_off(scaled, too_long)

    reach = 2 * math.ceil(durations[~too_long].max(initial=0)) + quick.order
    kernel_times = np.arange(-reach, reach + 1)
    quick_ring = ring_at(quick, 1.0)
    if quick_ring.causal:
        kernel = apply_filter(quick, _unit_impulse(kernel_times))
    else:
        kernel = _both_ways(quick, quick_ring, kernel_times)

    times = np.arange(n[0] - reach, n[-1] + reach + 1)
    parts = partial_fractions(slow)
    modes = sum(term.sequence(times, causal=abs(term.pole) < 1) for term in parts.terms)
    slow_response = modes + _unit_impulse(times) * parts.direct.sum()
    return convolve(slow_response, kernel, "valid") * ring.radius ** n.astype(float)


def two_sided(f: Filter, ring: Ring, n: Array) -> Array:
    """Return h at the consecutive times n, in a ring that is not causal. Rounding may leave it complex."""
    method = _in_narrow_ring if _tail_length(f, ring) * len(f.poles) > TAIL_BUDGET else _both_ways
    return method(f.replace(delay=0), ring, n - f.delay)
