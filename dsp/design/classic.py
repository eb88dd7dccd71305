"""Design the classic filters. Frequencies are fractions of Nyquist, as scipy takes them."""

from typing import Literal

import numpy as np
from scipy import signal

from ..constants import EPSILON, MAX_ROOTS
from ..errors import FilterError, LimitError
from ..filter import Filter, from_computed
from ..signals.mappings import Analog
from .gain import normalised

Band = Literal["lowpass", "highpass", "bandpass", "bandstop"]
Family = Literal[
    "butterworth", "chebyshev1", "chebyshev2", "elliptic", "bessel",
    "window", "equiripple", "boxcar", "notch", "resonator", "comb",
]  # fmt: skip
Window = Literal["hamming", "hann", "blackman", "boxcar"]

# The name that scipy has for each.
IIR_FAMILIES = {
    "butterworth": "butter",
    "chebyshev1": "cheby1",
    "chebyshev2": "cheby2",
    "elliptic": "ellip",
    "bessel": "bessel_mag",
}
# Past this order scipy's prototypes put poles on top of the circle, or fail to converge.
MAX_IIR_ORDER = 32
# An equiripple design whose error passes this has not converged; scipy does not always say so.
MAX_EQUIRIPPLE_GAIN = 2.0
# A design is refused unless its poles are this far inside the circle: ten times the gap that counts as on it.
STABILITY_MARGIN = 1e-8


def pair(radius: float, angle: float) -> list[complex]:
    """Return the two roots radius·e^(±j·angle)."""
    root = complex(radius * np.exp(1j * angle))
    return [root, root.conjugate()]


def _ring(count: int, radius: float = 1.0) -> np.ndarray:
    """Return `count` points evenly spaced around a circle, the first on the positive real axis."""
    return radius * np.exp(2j * np.pi * np.arange(count) / count)


def boxcar(order: int) -> Filter:
    """Return the moving average of order + 1 samples."""
    return Filter(_ring(order + 1)[1:], gain=1 / (order + 1)).tidied()


def gaussian(order: int, width: float) -> Filter:
    """Return order + 1 taps of a Gaussian that add up to 1. `width` is its standard deviation in samples."""
    taps = signal.windows.gaussian(order + 1, width)
    return from_computed(taps / taps.sum())


def comb(order: int, feedback: float) -> Filter:
    """Return the filter y[n] = x[n] + feedback·y[n − order], scaled to put its peaks at 0 dB."""
    return Filter(poles=_ring(order, feedback ** (1 / order)), gain=1 - feedback).tidied()


def _edges(band: Band, corner: float, upper: float) -> list[float]:
    """Return the one corner, or for a band-pass or a band-stop the two, once they are checked."""
    edges = {"Corner": corner, "Upper corner": upper} if band.startswith("band") else {"Corner": corner}
    for name, edge in edges.items():
        if not 0 < edge < 1:
            raise FilterError(f"{name}: it must lie between 0 and Nyquist, not at {edge:g} × Nyquist.")
    if len(edges) == 2 and upper <= corner:
        raise FilterError("Upper corner: it must lie above the corner.")
    return list(edges.values())


def _design_iir(
    family: Family, band: Band, order: int, edges: list[float], ripple: float, attenuation: float
) -> Filter:
    """Return a filter of one of the IIR families. `ripple` and `attenuation` are in dB."""
    if order > MAX_IIR_ORDER:
        raise LimitError(f"Order: the limit for this family is {MAX_IIR_ORDER}.")
    if family in ("chebyshev1", "elliptic") and not ripple > 0:
        raise FilterError("Ripple: it must be more than 0 dB.")
    least = ripple if family == "elliptic" else 0.0
    if family in ("chebyshev2", "elliptic") and not attenuation > least:
        raise FilterError(f"Attenuation: it must be more than {least:g} dB.")
    kind = IIR_FAMILIES[family]
    z, p, gain = signal.iirfilter(
        order, np.squeeze(edges), ripple, attenuation, band, ftype=kind, output="zpk"
    )
    zeros, poles = np.asarray(z, complex), np.asarray(p, complex)
    # The bilinear transform misses an axis, or the origin, by a rounding error of the radius 1.
    for part in (zeros.real, zeros.imag, poles.real, poles.imag):
        part[np.abs(part) < 4 * EPSILON] = 0.0
    f = Filter(zeros, poles, gain)
    if not np.abs(f.poles).max(initial=0) < 1 - STABILITY_MARGIN:
        raise FilterError(
            "Order: so high an order puts poles on the circle. Lower it, or ask for more attenuation."
        )
    return f


def _equiripple_taps(order: int, band: Band, edges: list[float], transition: float) -> np.ndarray:
    """Return taps by the Parks–McClellan method, with a gap of width `transition` around each edge."""
    bounds = np.array([0, *(edge + side * transition / 2 for edge in edges for side in (-1, 1)), 1])
    if not np.all(np.diff(bounds) > 0):
        raise FilterError("Transition: it must be above 0, and leave room for every band.")
    levels = {"lowpass": [1, 0], "highpass": [0, 1], "bandpass": [0, 1, 0], "bandstop": [1, 0, 1]}[band]
    try:
        taps = signal.remez(order + 1, bounds, levels, fs=2, maxiter=60)
    except ValueError:
        taps = np.array([np.nan])
    if not np.abs(np.fft.rfft(taps, 4096)).max() < MAX_EQUIRIPPLE_GAIN:
        raise FilterError("Transition: too wide for this order to converge. Narrow it, or lower the order.")
    return taps


def _design_fir(
    family: Family, band: Band, order: int, edges: list[float], window: Window, transition: float
) -> Filter:
    """Return an "equiripple" or a "window" design."""
    if order % 2 and band in ("highpass", "bandstop"):
        raise FilterError(
            "Order: it must be even. An odd one forces a zero at Nyquist, inside this pass band."
        )
    if family == "equiripple":
        return from_computed(_equiripple_taps(order, band, edges, transition))
    if order < 2 and window in ("hann", "blackman"):
        raise FilterError("Order: this window is zero at both ends, so it needs at least 2.")
    return from_computed(signal.firwin(order + 1, edges, window=window, pass_zero=band))


def design(
    family: Family,
    *,
    band: Band = "lowpass",
    order: int = 4,
    corner: float = 0.2,
    upper: float = 0.4,
    ripple: float = 1.0,
    attenuation: float = 40.0,
    window: Window = "hamming",
    transition: float = 0.1,
    quality: float = 5.0,
    feedback: float = 0.8,
) -> Filter:
    """Return a filter of that family. Each family uses only some of the arguments.

    `corner`, `upper` and `transition` are fractions of Nyquist, and `ripple` and `attenuation` are in dB. A
    notch or a resonator is centred on `corner`, with a Q of `quality`. The message of a refusal starts with
    the name of the field at fault.
    """
    if family in ("notch", "resonator"):
        (centre,) = _edges("lowpass", corner, upper)
        if not quality > centre:
            raise FilterError(f"Q: it must be above {centre:g}, or the band is wider than the whole axis.")
        designer = signal.iirnotch if family == "notch" else signal.iirpeak
        return from_computed(*designer(centre, quality))
    if not 1 <= order <= MAX_ROOTS:
        raise LimitError(f"Order: it must be from 1 to the limit of {MAX_ROOTS}.")
    if family == "boxcar":
        return boxcar(order)
    if family == "comb":
        if not 0 < feedback < 1:
            raise FilterError("Feedback: it must lie between 0 and 1.")
        return comb(order, feedback)
    edges = _edges(band, corner, upper)
    if family in ("window", "equiripple"):
        return _design_fir(family, band, order, edges, window, transition)
    return _design_iir(family, band, order, edges, ripple, attenuation).tidied()


def prototype(
    family: Family, *, band: Band, order: int, corner: float, upper: float, ripple: float, attenuation: float
) -> Analog:
    """Return the analog filter with those corners, not prewarped. Its s is in radians a sample."""
    if family not in IIR_FAMILIES:
        raise FilterError(
            "The family that is chosen in Design has no analog prototype. Choose an IIR one there."
        )
    if family == "elliptic" and not attenuation > ripple:
        raise FilterError(f"Attenuation: it must be more than {ripple:g} dB.")
    edges = np.pi * np.squeeze(_edges(band, corner, upper))
    zeros, poles, gain = signal.iirfilter(
        order, edges, ripple, attenuation, band, analog=True, ftype=IIR_FAMILIES[family], output="zpk"
    )
    return Analog(np.asarray(zeros, complex), np.atleast_1d(poles).astype(complex), float(gain))


def vowel(formants: list[tuple[float, float]], rate: float) -> Filter:
    """Return a filter with a pair of poles for each (frequency, bandwidth) in Hz, and 0 dB at DC."""
    poles = []
    for frequency, bandwidth in formants:
        poles += pair(np.exp(-np.pi * bandwidth / rate), 2 * np.pi * frequency / rate)
    return normalised(Filter(poles=poles), "dc")
