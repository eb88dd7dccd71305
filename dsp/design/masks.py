"""Find the filter of least order that meets a mask.

A "mask" is a specification: the bands that must pass and those that must stop, and how well. The gaps between
the bands are "transitions". Frequencies are fractions of Nyquist.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal

from ..analysis.grid import frequency_grid
from ..analysis.response import FrequencyResponse
from ..constants import MAX_ROOTS, Array
from ..errors import FilterError, quoted
from ..filter import Filter, from_computed
from ..polynomials.arguments import as_numbers
from .classic import STABILITY_MARGIN, Band

MaskFamily = Literal["butter", "cheby1", "cheby2", "ellip", "kaiser", "equiripple"]
# The IIR families, each with scipy's formula for its least order. An FIR filter's order is searched for.
ORDERS = {
    "butter": signal.buttord,
    "cheby1": signal.cheb1ord,
    "cheby2": signal.cheb2ord,
    "ellip": signal.ellipord,
}
# A design that touches its mask may cross it by this much, in dB, through rounding.
TOUCHING = 1e-6
# A frequency this near to a band is in it: an edge comes back from radians with a rounding error.
EDGE_ROUNDING = 1e-15
# An FIR design is checked on a grid of at least this many points for each tap.
POINTS_PER_TAP = 128
# It must clear the mask by this share of its ripple, in case a peak falls between two points.
MARGIN = 1e-3
# An FIR filter's ripple does not fall steadily with its order, so this many lower orders must fail as well.
LOOK_BELOW = 8
# The deepest stop band that may be asked for. It is 1e-12 of the pass band, and near a float's own noise.
MAX_STOP_DB = 240.0
# The wider transition of an equiripple design is tried at these multiples of the narrower one.
WIDTH_RATIOS = (2.0, 1.5, 1.0)


@dataclass(frozen=True)
class Mask:
    """The limits on a magnitude: pass bands lie from 0 down to −ripple_db, and stop bands under −stop_db.

    `edges` are the two ends of each transition, in rising order.
    """

    band: Band
    edges: tuple[float, ...]
    ripple_db: float
    stop_db: float

    def __post_init__(self) -> None:
        if not all(0 < edge < 1 for edge in self.edges):
            raise FilterError("Each edge must lie between 0 and Nyquist.")
        if not all(low < high for low, high in pairwise(self.edges)):
            raise FilterError(
                "The edges of the bands must not meet or cross: no filter has a wall for a side."
            )
        if not 0 < self.ripple_db < self.stop_db <= MAX_STOP_DB:
            raise FilterError(
                f"The ripple must be above 0 dB, and the attenuation above that, up to {MAX_STOP_DB:g} dB."
            )

    @property
    def bands(self) -> list[tuple[float, float, bool]]:
        """Each band from DC up, as its low end, its high end, and whether it passes."""
        ends = (0.0, *self.edges, 1.0)
        passes = self.band in ("lowpass", "bandstop")
        bands = []
        for k in range(0, len(ends), 2):
            bands.append((ends[k], ends[k + 1], passes))
            passes = not passes
        return bands

    def edges_of(self, *, passing: bool) -> Array:
        """Return the edges of the pass bands, or of the stop bands, as scipy takes them: one or a pair."""
        edges = []
        for low, high, passes in self.bands:
            if passes == passing:
                edges += [end for end in (low, high) if 0 < end < 1]
        return np.squeeze(edges)

    def excess(self, response: FrequencyResponse) -> Array:
        """Return how far, in dB, the magnitude is outside the mask at each frequency, or 0 if inside."""
        at, level = np.abs(response.omega) / np.pi, response.magnitude_db
        over = np.zeros(len(at))
        for low, high, passes in self.bands:
            beyond = np.maximum(level, -self.ripple_db - level) if passes else level + self.stop_db
            in_band = (at >= low - EDGE_ROUNDING) & (at <= high + EDGE_ROUNDING)
            over = np.where(in_band & (beyond > TOUCHING), beyond, over)
        return over

    def response_of(self, f: Filter, omega: Array | None = None) -> FrequencyResponse:
        """Return the filter's response on `omega`, or on its own grid, with the mask's edges added."""
        grid = frequency_grid(f, two_sided=not f.is_real) if omega is None else omega
        return FrequencyResponse(f, np.sort(np.append(grid, np.pi * np.array(self.edges))))


def _too_high(order: float) -> FilterError:
    return FilterError(
        f"This needs an order of about {order:.0f}, past what can be designed here. "
        "Widen the transition, or ask for less."
    )


def _band_stop_order(family: MaskFamily, mask: Mask) -> tuple[int, Array]:
    """Return the prototype's least order, and the band-stop's natural frequencies.

    The best centre is the geometric mean of the stop edges, once they are prewarped. scipy searches for it
    with a fixed tolerance, which is too coarse for a notch at 50 Hz in 48 kHz.
    """
    pass_low, stop_low, stop_high, pass_high = np.tan(np.pi / 2 * np.array(mask.edges))
    centre_squared = stop_low * stop_high
    # The widest band around that centre that keeps out of both pass bands.
    width = min(centre_squared / pass_low - pass_low, pass_high - centre_squared / pass_high)
    prototype_stop_edge = width / (stop_high - stop_low)
    order, natural = ORDERS[family](1.0, prototype_stop_edge, mask.ripple_db, mask.stop_db, analog=True)
    half_width = width / natural / 2
    edges = np.sqrt(half_width**2 + centre_squared) + np.array([-half_width, half_width])
    return order, 2 / np.pi * np.arctan(edges)


def _design_iir(family: MaskFamily, mask: Mask) -> Filter:
    """Return the family's filter of least order, once it is checked against the mask."""
    if mask.band == "bandstop":
        prototype_order, natural = _band_stop_order(family, mask)
    else:
        edges = mask.edges_of(passing=True), mask.edges_of(passing=False)
        prototype_order, natural = ORDERS[family](*edges, mask.ripple_db, mask.stop_db)
    # With two transitions, the filter has twice the order of its prototype.
    order = prototype_order * len(mask.edges) // 2
    if order > MAX_ROOTS:
        raise _too_high(order)
    try:
        zpk = signal.iirfilter(
            prototype_order, natural, mask.ripple_db, mask.stop_db, mask.band, ftype=family, output="zpk"
        )
        f = Filter(*zpk).tidied()
    except (OverflowError, ValueError):
        raise _too_high(order) from None
    if np.abs(f.poles).max() >= 1 - STABILITY_MARGIN or mask.excess(mask.response_of(f)).any():
        raise _too_high(order)
    return f


def _scale_to_mask(taps: Array, mask: Mask) -> Array | None:
    """Return the taps scaled to put the pass band's peak at 0 dB, or None if they then miss the mask."""
    # The magnitude is taken at the points of an FFT, whose length is a power of two, and at the edges.
    count = 1 << (POINTS_PER_TAP * len(taps)).bit_length()
    at = np.append(np.linspace(0, 1, count // 2 + 1), mask.edges)
    at_edges = np.exp(-1j * np.pi * np.outer(mask.edges, np.arange(len(taps)))) @ taps
    size = np.abs(np.append(np.fft.rfft(taps, count), at_edges))
    by_band = [(size[(at >= low) & (at <= high)], passes) for low, high, passes in mask.bands]
    passed = np.concatenate([sizes for sizes, passes in by_band if passes])
    stopped = np.concatenate([sizes for sizes, passes in by_band if not passes])
    spare = MARGIN * np.ptp(passed)
    peak = passed.max() + spare
    ripple_fits = passed.min() - spare >= peak * 10 ** (-mask.ripple_db / 20) > 0
    # Nor may the magnitude bulge in a transition.
    transitions_fit = size.max() <= peak * 10 ** (mask.ripple_db / 20)
    stop_band_fits = stopped.max() * (1 + MARGIN) <= peak * 10 ** (-mask.stop_db / 20)
    return taps / peak if ripple_fits and transitions_fit and stop_band_fits else None


def _bracket_order(works: Callable[[int], bool], estimate: float, highest: int) -> tuple[int, int]:
    """Return an even order that fails, or 0, and a higher one that works.

    The search goes up or down from the estimate, in strides that double.
    """
    # An estimate is seldom a fifth too high, so such a search would be a long wait for nothing.
    if estimate > 1.2 * highest:
        raise _too_high(estimate)
    # Far above the estimate, it is the method that is failing and not the order.
    hopeless = 2 * estimate + 40
    nearest_even = 2 * round(estimate / 2)
    low = high = min(max(nearest_even, 2), highest)
    stride = 2
    while not works(high):
        if high == highest:
            raise _too_high(max(estimate, high))
        if high >= hopeless:
            raise FilterError("No design converges on this mask.")
        low, high = high, min(high + stride, highest)
        stride *= 2
    while low > 0 and works(low):
        low, high = max(low - stride, 0), low
        stride *= 2
    return low, high


def _shortest(design: Callable[[int], Array | None], estimate: float, step: int, highest: int) -> Array:
    """Return the taps of the lowest order found at which `design` gives any.

    `step` is 2 if the order must be even, and otherwise 1.
    """
    taps_of = lru_cache(maxsize=None)(design)

    def works(order: int) -> bool:
        return taps_of(order) is not None

    low, high = _bracket_order(works, estimate, highest)
    # Bisect, among the even orders.
    while high - low > 2:
        middle = 2 * ((low + high) // 4)
        if works(middle):
            high = middle
        else:
            low = middle
    # Go on down for as long as one of the next few orders works too.
    while True:
        below = range(high - step, max(high - LOOK_BELOW - 1, 0), -step)
        working = [order for order in below if works(order)]
        if not working:
            return taps_of(high)  # type: ignore[return-value]
        high = min(working)


def _transitions(gaps: Array) -> list[tuple[float, ...]]:
    """Return the edges to try for an equiripple design, the mask's own first.

    Each row of `gaps` is the two ends of a transition. A transition much wider than the other lets the design
    bulge there. Narrowing it from either end is the cure, and narrowing it no more than needed saves taps.
    """
    widths = np.ptp(gaps, axis=1)
    choices = [tuple(gaps.ravel())]
    for ratio in WIDTH_RATIOS:
        excess = np.maximum(widths - ratio * widths.min(), 0.0)
        for share_at_start in (0.0, 1.0, 0.5):
            moved = np.column_stack([share_at_start * excess, (share_at_start - 1) * excess])
            choices.append(tuple((gaps + moved).ravel()))
    return list(dict.fromkeys(choices))


@lru_cache(maxsize=64)
def _fir_taps(family: MaskFamily, mask: Mask, highest: int) -> Array:
    """Return the shortest "kaiser" or "equiripple" taps found that meet the mask."""
    # A textbook's δp and δs: the pass band is within 1 ± δp, and the stop band is under δs.
    pass_error = math.tanh(mask.ripple_db * math.log(10) / 40)
    stop_error = 10 ** (-mask.stop_db / 20) * (1 + pass_error)
    # A window has the same error in both bands, so it must meet the smaller.
    window_db = -20 * math.log10(min(pass_error, stop_error))
    gaps = np.reshape(mask.edges, (-1, 2))
    narrowest = float(np.ptp(gaps, axis=1).min())
    band_passes = [passes for _, _, passes in mask.bands]

    def kaiser(order: int) -> Array | None:
        window = ("kaiser", signal.kaiser_beta(window_db))
        taps = signal.firwin(order + 1, gaps.mean(axis=1), window=window, pass_zero=mask.band)
        return _scale_to_mask(taps, mask)

    def equiripple(order: int) -> Array | None:
        weights = [1 / (pass_error if passes else stop_error) for passes in band_passes]
        for edges in _transitions(gaps):
            try:
                taps = signal.remez(
                    order + 1, [0, *edges, 1], band_passes, weight=weights, fs=2, maxiter=60, grid_density=32
                )
            except ValueError:
                continue
            if np.isfinite(taps).all() and (scaled := _scale_to_mask(taps, mask)) is not None:
                return scaled
        return None

    # An odd order forces a zero at Nyquist, so it will not do if the last band passes.
    step = 2 if band_passes[-1] else 1
    # Both estimates of the order are Kaiser's empirical formulas, with the width as a fraction of Nyquist.
    if family == "kaiser":
        estimate = (max(window_db, 21) - 7.95) / (2.285 * math.pi * narrowest)
        return _shortest(kaiser, estimate, step, highest)
    estimate = (-10 * math.log10(pass_error * stop_error) - 13) / (7.3 * narrowest)
    return _shortest(equiripple, estimate, step, highest)


def least_order(family: MaskFamily, mask: Mask, highest: int = MAX_ROOTS) -> int:
    """Return the least order found that meets the mask. An FIR filter's roots are not looked for."""
    return (
        least_order_filter(family, mask).order
        if family in ORDERS
        else len(_fir_taps(family, mask, highest)) - 1
    )


@lru_cache(maxsize=64)
def least_order_filter(family: MaskFamily, mask: Mask, highest: int = MAX_ROOTS) -> Filter:
    """Return the family's filter of least order that meets the mask.

    `highest` is the highest order that is tried for an FIR filter, and must be even.
    """
    with np.errstate(all="ignore"):
        return (
            _design_iir(family, mask) if family in ORDERS else from_computed(_fir_taps(family, mask, highest))
        )


def _band_and_edges(passes: list[float], stops: list[float]) -> tuple[Band, tuple[float, ...]]:
    """Return the kind of band that these pass and stop edges describe, and all the edges from DC up."""
    passes_dc = passes[0] < stops[0]
    if len(passes) == 1:
        return ("lowpass", (*passes, *stops)) if passes_dc else ("highpass", (*stops, *passes))
    if passes_dc:
        return "bandstop", (passes[0], *stops, passes[1])
    return "bandpass", (stops[0], *passes, stops[1])


def design_to_mask(
    family: MaskFamily, pass_edge: ArrayLike, stop_edge: ArrayLike, ripple_db: float, stop_db: float
) -> Filter:
    """Return a filter that passes between −ripple_db and 0 dB, and stops under −stop_db.

    An IIR filter has the least order of its family. An FIR filter is the shortest that a search finds, so
    the least order is at most its own.

    Parameters
    ----------
    family : str
        "butter", "cheby1", "cheby2", "ellip", "kaiser" or "equiripple".
    pass_edge, stop_edge : float or pair of float
        Fractions of Nyquist, as in `scipy.signal.iirdesign`. Their order gives the kind of band.
    ripple_db, stop_db : float
        The ripple is peak to peak.

    Raises
    ------
    FilterError
        If no such filter can be designed, with the reason.

    Examples
    --------
    >>> design_to_mask("ellip", pass_edge=0.2, stop_edge=0.3, ripple_db=1, stop_db=60).order
    6
    """
    if family not in get_args(MaskFamily):
        raise FilterError(f"{quoted(family)} is none of {', '.join(get_args(MaskFamily))}.")
    passes, stops = as_numbers(pass_edge, "pass_edge"), as_numbers(stop_edge, "stop_edge")
    levels = as_numbers([ripple_db, stop_db], "ripple_db and stop_db")
    is_complex = any(map(np.iscomplexobj, (passes, stops, levels)))
    if is_complex or len(passes) != len(stops) or len(passes) not in (1, 2):
        raise FilterError("Give one real pass edge and one stop edge, or a pair of each.")
    band, edges = _band_and_edges(passes.tolist(), stops.tolist())
    return least_order_filter(family, Mask(band, edges, *levels.tolist()))
