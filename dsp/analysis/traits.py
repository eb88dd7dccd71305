"""Say what kind of filter this is: low-pass, notch, comb, linear-phase and so on.

Each finding is left out where it would be a guess. A `level` is the magnitude in dB from its peak, so it is
never above 0. A "corner" is a frequency at which the level crosses a given depth, usually half power.
"""

from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from ..constants import COINCIDENT, MAX_RADIUS, Array
from ..filter import Filter
from ..polynomials.expansion import multiply_out
from .regions import pole_radii
from .response import FrequencyResponse

HALF_POWER_DB = 10 * np.log10(2)
# A band counts as stopped this far below the peak.
STOPPED_DB = 10.0
# An end of the axis that is further down than this is in a stop band: it is no side of a notch, or of a peak.
RECOVERS_DB = 16.0
# A dip in a pass band is ripple down to here.
MAX_RIPPLE_DB = 6.5
# The edge of a band with deep ripple is taken this far under its deepest trough.
UNDER_THE_TROUGHS_DB = 1e-3
# A zero this near to the circle makes a notch.
BY_THE_CIRCLE = 0.02
# A magnitude that varies by less than this is an all-pass.
FLAT_DB = 1e-6
# The spacing of a comb's teeth may vary by this share,
EVEN_TEETH = 0.02
# and that of its resonances by this share. A plucked string is less even than an echo.
EVEN_RESONANCES = 0.1
# A pole makes a peak of its own if it is this many times nearer to the circle than to any other root.
SHARP = 4.0
# A resonance further down than this is neither seen nor heard.
BURIED_DB = 50.0
# Taps that mirror each other to this share of the largest are symmetric.
SYMMETRIC = 1e-9
# The points of a closer look between two frequencies, as shares of the way.
FINER = np.linspace(0, 1, 65)

Name = Literal["low-pass", "high-pass", "band-pass", "band-stop", "peak", "notch", "comb", "all-pass"]


class Shape(NamedTuple):
    """The kind of a magnitude response, and the figures that describe it.

    `frequencies` are the half-power corners, the peak or the notch, or the spacing of a comb's teeth.
    `ripple_db` is given if it is deeper than half power, and the corners are then where the ripple ends.
    `tilt_db` is given for a notch whose two sides differ by more than half power.
    """

    name: Name
    frequencies: tuple[float, ...] = ()
    ripple_db: float = 0.0
    tilt_db: float = 0.0


def _corners(omega: Array, level: Array, depth: float = HALF_POWER_DB) -> tuple[Array, Array]:
    """Return the indices after which the level crosses −depth, and the frequencies at which it does."""
    passes = level >= -depth
    at = (passes[1:] != passes[:-1]).nonzero()[0]
    # Interpolate in power, not in dB.
    before, after = 10 ** (level[at] / 10), 10 ** (level[at + 1] / 10)
    return at, omega[at] + (omega[at + 1] - omega[at]) * (10 ** (-depth / 10) - before) / (after - before)


def _zoom(f: Filter, low: float, high: float) -> tuple[Array, Array]:
    """Return a fine grid from `low` to `high`, and the magnitude on it in dB.

    A grid that is fine enough to draw is not fine enough to quote four digits from.
    """
    omega = low + (high - low) * FINER
    return omega, FrequencyResponse(f, omega).magnitude_db


def _extreme_frequency(f: Filter, omega: Array, level: Array, sign: int = 1) -> float:
    """Return the frequency at which the level is highest or, with sign −1, lowest."""
    top = min(max(int((sign * level).argmax()), 1), len(level) - 2)
    omega, level = _zoom(f, omega[top - 1], omega[top + 1])
    level = sign * level
    top = int(level[1:-1].argmax()) + 1
    # The top of the parabola through that point and its neighbours.
    x0, x1, x2 = omega[top - 1 : top + 2]
    y0, y1, y2 = level[top - 1 : top + 2]
    rise, fall = (y1 - y0) / (x1 - x0), (y1 - y2) / (x2 - x1)
    bend = rise + fall
    return float((x0 + x1) / 2 + (x2 - x0) / 2 * rise / (bend or 1.0))


def _comb(omega: Array, level: Array) -> Shape | None:
    """Return a comb if three or more pass bands, its teeth, are evenly spaced along the whole axis."""
    corners = _corners(omega, level)[1].tolist()
    if len(corners) <= 3:
        return None
    # A tooth at either end of the axis is half of one centred there, so mirror its edge.
    edges = list(corners)
    if level[0] >= -HALF_POWER_DB:
        edges.insert(0, -corners[0])
    if level[-1] >= -HALF_POWER_DB:
        edges.append(2 * np.pi - corners[-1])
    centres = [(low + high) / 2 for low, high in zip(edges[::2], edges[1::2], strict=True)]
    gaps = [high - low for low, high in pairwise(centres)]
    spacing = sum(gaps) / len(gaps)
    whole_axis = corners[0] < spacing and omega[-1] - corners[-1] < spacing
    even = len(gaps) > 1 and max(gaps) - min(gaps) < EVEN_TEETH * spacing
    return Shape("comb", (spacing,)) if even and whole_axis and level.min() < -HALF_POWER_DB else None


def _resonances(f: Filter, omega: Array, level: Array) -> tuple[Array, Array]:
    """Return the angles, from 0 to π, of the poles that make peaks of their own, and the level at each."""
    poles = f.poles[f.poles.imag >= 0]
    gaps = np.abs(poles[:, None] - np.concatenate([f.poles, f.zeros]))
    nearest = np.where(gaps > COINCIDENT, gaps, 1.0).min(axis=1)
    angles = np.unique(np.angle(poles[SHARP * np.abs(1 - np.abs(poles)) < nearest]).round(9))
    levels = np.interp(angles, omega, level)
    return angles[levels > -BURIED_DB], levels[levels > -BURIED_DB]


def _resonant_comb(angles: Array) -> Shape | None:
    """Return a comb if the resonances at these angles are evenly spaced, starting near DC."""
    # The upper teeth of a damped string are too blunt to be told apart, so only the first few count.
    gaps = np.diff(angles)[:8]
    spacing = float(gaps.mean())
    even = len(gaps) > 1 and angles[0] < 1.5 * spacing and np.ptp(gaps) < EVEN_RESONANCES * spacing
    return Shape("comb", (spacing,)) if even else None


class _Curve(NamedTuple):
    """A real filter's magnitude from DC to Nyquist. `level` is in dB from its peak."""

    f: Filter
    omega: Array
    level: Array
    peak_db: float

    def edges(self, depth: float) -> tuple[float, ...]:
        """Return where the level crosses −depth, to four digits."""
        indices, estimates = _corners(self.omega, self.level, depth)
        edges = []
        for index, estimate in zip(indices, estimates, strict=True):
            omega, decibels = _zoom(self.f, self.omega[index], self.omega[index + 1])
            finer = _corners(omega, decibels - self.peak_db, depth)[1]
            edges.append(float(finer[0] if len(finer) else estimate))
        return tuple(edges)

    def peak_frequency(self) -> float:
        return _extreme_frequency(self.f, self.omega, self.level)

    def notch_frequency(self) -> float:
        return _extreme_frequency(self.f, self.omega, self.level, sign=-1)


def _notch(curve: _Curve) -> Shape | None:
    """Return a notch if there is one pair of zeros, by the circle, and the curve recovers on both sides."""
    zeros, ends = curve.f.zeros, curve.level[[0, -1]]
    if len(zeros) != 2 or not zeros[0].imag or abs(abs(zeros[0]) - 1) > BY_THE_CIRCLE:
        return None
    # Three taps that favour DC are a smoother, and are called a low-pass.
    smooths = is_fir(curve.f) and ends[0] > ends[1] + HALF_POWER_DB
    if smooths or ends.min() < -RECOVERS_DB or ends.max() < -MAX_RIPPLE_DB:
        return None
    if curve.level.min() > ends.min() - STOPPED_DB:
        return None
    tilt = float(np.ptp(ends))
    return Shape("notch", (curve.notch_frequency(),), tilt_db=tilt if tilt > HALF_POWER_DB else 0.0)


def _band_name(curve: _Curve, depth: float) -> Name | None:
    """Return the kind of band, if the level crosses −depth once or twice and the rest is truly stopped."""
    omega, level = curve.omega, curve.level
    corners = _corners(omega, level, depth)[1]
    passes_dc = level[0] >= -depth
    if len(corners) == 1:
        # The far half of the stop band must stay down: a shelf with a dip in it is no low-pass.
        far = level[omega > (corners[0] + np.pi) / 2] if passes_dc else level[omega < corners[0] / 2]
        if not (len(far) and far.min() < -STOPPED_DB and far.max() < -2 * depth):
            return None
        return "low-pass" if passes_dc else "high-pass"
    if len(corners) != 2:
        return None
    if passes_dc:
        return "band-stop" if level.min() < -STOPPED_DB else None
    # A single pair of poles makes a peak, not a band.
    return "band-pass" if len(curve.f.poles) != 2 and max(level[0], level[-1]) < -RECOVERS_DB else None


def _rippled_band(curve: _Curve) -> Shape | None:
    """Return a band whose ripple is deeper than half power, as an elliptic or a Chebyshev filter's may be."""
    # Beyond the two ends the curve mirrors itself.
    padded = np.concatenate([curve.level[1:2], curve.level, curve.level[-2:-1]])
    troughs = curve.level[(curve.level <= padded[:-2]) & (curve.level <= padded[2:])]
    ripple = -float(troughs[troughs > -MAX_RIPPLE_DB].min(initial=0.0))
    if ripple < HALF_POWER_DB:
        return None
    name = _band_name(curve, MAX_RIPPLE_DB)
    if name is None:
        return None
    return Shape(name, curve.edges(ripple + UNDER_THE_TROUGHS_DB), ripple_db=ripple)


def _band_or_peak(curve: _Curve, *, rings_in_stop_band: bool) -> Shape | None:
    """Return a band, or else a single peak. A filter that resonates in its stop band is called no band."""
    if not rings_in_stop_band:
        if rippled := _rippled_band(curve):
            return rippled
        name = _band_name(curve, HALF_POWER_DB)
        if name == "band-stop" and len(curve.f.zeros) == 2:
            return Shape("notch", (curve.notch_frequency(),))
        if name:
            return Shape(name, curve.edges(HALF_POWER_DB))
    is_one_peak = len(_corners(curve.omega, curve.level)[0]) == 2 and curve.level[0] < -HALF_POWER_DB
    return Shape("peak", (curve.peak_frequency(),)) if is_one_peak else None


def shape(f: Filter, response: FrequencyResponse) -> Shape | None:
    """Return the shape of the magnitude, or None if it has none of the usual ones.

    The `response` must be on a grid that follows the roots.
    """
    f = f.reduced
    if not f.gain:
        return None
    peak_db = response.magnitude_db.max()
    if peak_db - response.magnitude_db.min() < FLAT_DB:
        return Shape("all-pass")
    if not f.is_real:
        return None
    positive = response.omega >= 0
    omega = response.omega[positive]
    level = response.magnitude_db[positive] - peak_db
    if comb := _comb(omega, level):
        return comb
    # Peaks that are lower than the first, as a plucked string's are, never reach half power.
    rings_in_stop_band = False
    if len(f.poles) > 2:
        angles, levels = _resonances(f, omega, level)
        rings_in_stop_band = len(angles) > 1 and levels.min() < -2 * HALF_POWER_DB
        if rings_in_stop_band and (comb := _resonant_comb(angles)):
            return comb
    curve = _Curve(f, omega, level, float(peak_db))
    return _notch(curve) or _band_or_peak(curve, rings_in_stop_band=rings_in_stop_band)


def is_fir(f: Filter) -> bool:
    """Return whether h[n] ends: every pole is cancelled or at the origin."""
    return not pole_radii(f)


def has_linear_phase(f: Filter) -> bool:
    """Return whether this is an FIR filter whose taps are symmetric, up to a constant phase.

    The taps are tested, and not the zeros, since they keep their symmetry however closely the zeros crowd.
    """
    if not is_fir(f):
        return False
    zeros = f.reduced.zeros
    zeros = zeros[np.abs(zeros) > 1 / MAX_RADIUS]
    with np.errstate(all="ignore"):
        taps = multiply_out(zeros)
        mirrored = taps[::-1].conj() * taps[-1] / abs(taps[-1])
        return bool(np.abs(taps - mirrored).max() <= SYMMETRIC * np.abs(taps).max() < np.inf)


def has_minimum_phase(f: Filter) -> bool:
    """Return whether the filter and its inverse are both causal and stable."""
    f = f.reduced
    return not f.delay and all(abs(root) < 1 - COINCIDENT for root in f.zeros.tolist() + f.poles.tolist())
