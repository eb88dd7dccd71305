"""The Signal Processing Toolbox, by scipy, with MATLAB's conventions, or Octave's where they differ.

DESIGNS, at the end, gives the function for each MATLAB name. One that serves several names takes the name
first. Then come a `CallContext` and the script's arguments. Digital frequencies are 1 at Nyquist.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import signal

from ...constants import MAX_ROOTS, Array
from .matlab_arrays import Unordered, column, matrix
from .matlab_functions import apply_filter, roots
from .systems import System
from .values import (
    MAX_ORDER,
    DesignResult,
    Form,
    Unfollowed,
    check_edges,
    check_size,
    flat,
    scalar,
    whole_number,
)

BANDS = {"low": "lowpass", "high": "highpass", "bandpass": "bandpass", "pass": "bandpass", "stop": "bandstop"}
WINDOWS = {
    name: name for name in ["hamming", "hann", "blackman", "bartlett", "triang", "boxcar", "blackmanharris"]
}
WINDOWS |= {
    "hanning": "hann",
    "rectwin": "boxcar",
    "kaiser": "kaiser",
    "chebwin": "chebwin",
    "tukeywin": "tukey",
}
DEFAULT_SHAPES: dict[str, list[float]] = {"kaiser": [0.5], "chebwin": [100]}
# Octave's fir1 samples the ideal response this many times, with a ramp of one sample each side of an edge.
OCTAVE_GRID = 512
NARROWEST_OCTAVE_BAND = 2 / OCTAVE_GRID


class CallContext(NamedTuple):
    """How many outputs the script asks for, and whether it is Octave."""

    outputs: int
    octave: bool

    def differs(self, name: str) -> str:
        """Return the note that a function differs between MATLAB and Octave."""
        ours, other = ("Octave", "MATLAB") if self.octave else ("MATLAB", "Octave")
        return f"{name} was read as {ours} has it. {other}’s differs."


def _numbers_and_words(given: tuple[Any, ...]) -> tuple[list[Any], list[str]]:
    numbers = [each for each in given if not isinstance(each, str)]
    words = [each.lower() for each in given if isinstance(each, str)]
    return numbers, words


def _band(words: list[str], edges: Array) -> str:
    """Return scipy's name for the band. By default one edge is a low-pass, and more are a band-pass."""
    band = next((BANDS[word] for word in words if word in BANDS), "lowpass")
    return "bandpass" if len(edges) > 1 and band == "lowpass" else band


def _roots_result(z: Array, p: Array, k: Any, form: Form | None = "zpk") -> DesignResult:
    return DesignResult((column(z).view(Unordered), column(p).view(Unordered), matrix(k)), form)


def _lists_result(b: Any, a: Any, form: Form | None = "ba", **more: Any) -> DesignResult:
    """Return b and a as a design's outputs. b gets leading zeros to the length of a."""
    b, a = flat(b), flat(a)
    return DesignResult((matrix(np.pad(b, (max(len(a) - len(b), 0), 0))), matrix(a)), form, **more)


def _scipy_note(name: str, method: str) -> str:
    return f"{name} was worked out by scipy’s {method}, so the last digits may differ."


def _iir(name: str, call: CallContext, order: Any, *given: Any) -> DesignResult:
    """Design with butter, cheby1, cheby2 or ellip. Three outputs are z, p and k, and fewer are b and a."""
    (*ripples, edges), words = _numbers_and_words(given)
    band, analog = _band(words, flat(edges)), "s" in words
    if not analog:
        check_edges(name, edges)
    z, p, k = getattr(signal, name)(
        whole_number(order, MAX_ORDER), *map(scalar, ripples), flat(edges).squeeze(), band, analog, "zpk"
    )
    if call.outputs == 3:
        result = _roots_result(z, p, k, "analog" if analog else "zpk")
    else:
        b, a = signal.zpk2tf(z, p, k)
        result = _lists_result(b, a, "analog" if analog else "ba")
    return result._replace(note=_scipy_note(name, name)) if name == "ellip" else result


def _stop_band_exact(order: int, corners: Array, stop: Array, attenuation: float, low: bool) -> Array:
    """Return Butterworth corners at which the nearer stop edge has exactly the attenuation.

    All frequencies are analog. `low` is true for a low-pass or a band-pass.
    """
    wanted = (10 ** (attenuation / 10) - 1) ** (1 / (2 * order))
    if len(corners) == 1:
        return stop / wanted if low else stop * wanted
    square = corners.prod()
    spans = np.abs(stop**2 - square) / stop
    width = spans.min() / wanted if low else spans.max() * wanted
    return np.sqrt(width**2 / 4 + square) + np.array([-width, width]) / 2


def _least_order(name: str, call: CallContext, *given: Any) -> DesignResult:
    """Return the order and the corners that buttord, cheb1ord, cheb2ord or ellipord gives."""
    (pass_edges, stop_edges, ripple, attenuation), words = _numbers_and_words(given)
    pass_edges, stop_edges, analog = flat(pass_edges), flat(stop_edges), "s" in words
    if not analog:
        check_edges(name, np.append(pass_edges, stop_edges))
    if call.octave and len(pass_edges) == 2 and pass_edges[0] < stop_edges[0]:
        raise Unfollowed(
            f"Octave’s {name} is not followed for a band-stop, whose edges it moves in its own way"
        )
    order, corners = getattr(signal, name)(
        pass_edges, stop_edges, abs(scalar(ripple)), abs(scalar(attenuation)), analog
    )
    if name in ("cheb1ord", "ellipord"):
        return DesignResult((matrix(order), matrix(pass_edges)))
    if call.octave:
        return DesignResult((matrix(order), matrix(corners)), note=call.differs(name))
    if name == "cheb2ord":
        corners = stop_edges
    else:
        # scipy meets the pass edge exactly, and MATLAB the stop edge.
        low = pass_edges[0] < stop_edges[0] if len(pass_edges) == 1 else pass_edges[0] > stop_edges[0]
        corners, stop_edges = [
            flat(each) if analog else np.tan(np.pi * flat(each) / 2) for each in (corners, stop_edges)
        ]
        corners = _stop_band_exact(order, corners, stop_edges, abs(scalar(attenuation)), low)
        corners = corners if analog else 2 * np.arctan(corners) / np.pi
    return DesignResult((matrix(order), matrix(corners)), note=call.differs(name) if call.outputs > 1 else "")


def _kaiserord(call: CallContext, edges: Any, levels: Any, deviations: Any, fs: Any = 2) -> DesignResult:
    """Return the order, the cutoffs, Kaiser's beta and the band's name, for two bands or three."""
    edges, levels = flat(edges) / scalar(fs), flat(levels)
    relative = flat(deviations) / np.where(levels == 0, 1, levels)
    attenuations = -20 * np.log10(np.minimum(relative[:-1], relative[1:]))
    # Kaiser's estimate of the order, for each transition band.
    orders = (attenuations - 7.95) / (2.285 * 2 * np.pi * (edges[1::2] - edges[::2]))
    if call.octave or len(levels) > 3:
        raise Unfollowed("this form of kaiserord is not known")
    order = np.ceil(orders.max())
    # An odd order has a zero at Nyquist, so it cannot pass the last band.
    if levels[-1]:
        order += order % 2
    if_first_passes, if_first_stops = ("low", "high") if len(levels) == 2 else ("stop", "bandpass")
    band = if_first_passes if levels[0] else if_first_stops
    beta = signal.kaiser_beta(attenuations[orders.argmax()])
    values = matrix(order), matrix(edges[1::2] + edges[::2]), matrix(beta), band
    return DesignResult(values, note=call.differs("kaiserord"))


def _window(name: str, call: CallContext, length: Any, *given: Any) -> DesignResult:
    """Return a window as a column. Any number after the length is its shape, such as Kaiser's beta."""
    shape, words = _numbers_and_words(given)
    count = whole_number(length, 8 * MAX_ROOTS)
    if name == "hanning" and not call.octave and "periodic" not in words:
        # MATLAB's leaves out the zeros at the ends.
        return DesignResult((column(signal.windows.hann(count + 2)[1:-1]),), note=call.differs(name))
    parameters = [scalar(each) for each in shape] or DEFAULT_SHAPES.get(name, [])
    values = getattr(signal.windows, WINDOWS[name])(count, *parameters, sym="periodic" not in words)
    return DesignResult((column(values),), note=call.differs(name) if name == "hanning" else "")


def _sampled_ideal(order: int, edges: Array, passes_dc: bool) -> Array:
    """Return the taps that Octave's fir1 puts its window on."""
    grid = np.linspace(0, 1, OCTAVE_GRID + 1)
    ideal = np.full(len(grid), float(passes_dc))
    # The response steps down and up by turns.
    direction = -1 if passes_dc else 1
    for edge in edges:
        ideal += direction * np.clip((grid - edge) * OCTAVE_GRID + 1, 0, 1)
        direction = -direction
    ideal[[0, -1]] /= 2
    return np.cos(np.pi * np.outer(np.arange(order + 1) - order / 2, grid)) @ ideal / OCTAVE_GRID


def _gain_in_first_band(taps: Array, edges: Array, passes_dc: bool) -> float:
    """Return the gain that fir1 scales to 1: at DC, at Nyquist, or in the middle of the first pass band."""
    if passes_dc:
        centre = 0
    elif len(edges) == 1:
        centre = 1
    else:
        centre = edges[:2].mean()
    return abs(taps @ np.exp(-1j * np.pi * centre * np.arange(len(taps))))


def _fir1(call: CallContext, length: Any, corners: Any, *given: Any) -> DesignResult:
    """Design an FIR filter by the window method. The window is Hamming's unless one is given."""
    windows, words = _numbers_and_words(given)
    order, edges = whole_number(length, MAX_ROOTS), flat(corners)
    check_edges("fir1", edges)
    if call.octave and np.diff([0, *edges, 1]).min() < NARROWEST_OCTAVE_BAND:
        raise Unfollowed("Octave’s fir1 is not followed for a band as narrow as its own grid")
    band = _band(words, edges)
    passes_dc = "dc-1" in words or (band in ("lowpass", "bandstop") and "dc-0" not in words)
    passes_nyquist = not passes_dc if len(edges) % 2 else passes_dc
    note = ""
    if passes_nyquist and order % 2:
        order += 1
        note = f"fir1 raises the order to {order}, since an odd one has a zero at the Nyquist frequency."
    window = flat(windows[0]) if windows and np.size(windows[0]) else signal.windows.hamming(order + 1)
    if len(window) != order + 1 or len(windows) > 1:
        raise Unfollowed(f"fir1 needs a window of {order + 1} numbers, not {len(window)}")
    ideal = signal.firwin(order + 1, edges, window="boxcar", pass_zero=passes_dc, scale=False)
    taps = window * (_sampled_ideal(order, edges, passes_dc) if call.octave else ideal)
    if "noscale" not in words:
        taps /= _gain_in_first_band(taps, edges, passes_dc)
    return DesignResult((matrix(taps), matrix(1)), "b", note)


def _optimal_fir(
    name: str, call: CallContext, length: Any, edges: Any, levels: Any, weights: Any = None
) -> DesignResult:
    """Design an FIR filter by least squares (firls) or with equal ripples (firpm, remez)."""
    order, edges, levels = whole_number(length, MAX_ROOTS), flat(edges), flat(levels)
    weights = None if weights is None else flat(weights)
    if order % 2 and levels[-1] and edges[-1] == 1:
        if call.octave:
            raise Unfollowed(f"Octave’s {name} is not followed for an odd order that passes Nyquist")
        order += 1
    shape_output = column if call.octave else matrix
    if name == "firls":
        if order % 2:
            raise Unfollowed("firls of an odd order is not known")
        return DesignResult((shape_output(signal.firls(order + 1, edges, levels, weight=weights)),), "b")
    if (levels[::2] != levels[1::2]).any():
        raise Unfollowed(f"{name} with a sloping band is not known")
    taps = signal.remez(order + 1, edges, levels[::2], weight=weights, fs=2)
    return DesignResult((shape_output(taps),), "b", _scipy_note(name, "remez"))


def _notch(name: str, call: CallContext, centre: Any, width: Any) -> DesignResult:
    return _lists_result(*getattr(signal, name)(scalar(centre), scalar(centre) / scalar(width)))


def _prototype(name: str, call: CallContext, order: Any, *ripples: Any) -> DesignResult:
    """Return the roots and the gain of an analog low-pass prototype, as buttap does."""
    z, p, k = getattr(signal, name)(whole_number(order, MAX_ORDER), *map(scalar, ripples))
    return _roots_result(z, p, k, None)


def _short_lists(*lists: Any) -> list[Array]:
    """Return the lists as flat arrays, if none is longer than a design's may be."""
    check_size(max(map(np.size, lists)), limit=2 * MAX_ORDER + 1)
    return [flat(each) for each in lists]


def _analog_lists(b: Any, a: Any) -> list[Array]:
    """Return an analog numerator and denominator without their leading zeros."""
    return [np.trim_zeros(each, "f") for each in _short_lists(b, a)]


def _transform_band(name: str, call: CallContext, b: Any, a: Any, *frequencies: Any) -> DesignResult:
    """Transform an analog low-pass prototype, as lp2lp, lp2hp, lp2bp and lp2bs do."""
    b, a = getattr(signal, name)(*_analog_lists(b, a), *map(scalar, frequencies))
    return _lists_result(b, a, "analog")


def _bilinear(call: CallContext, *given: Any) -> DesignResult:
    """Map an analog filter by the bilinear transform.

    The arguments are b and a, or z, p and k; then the rate, or in Octave the sample time; and then perhaps a
    frequency to match.
    """
    count = 3 if call.outputs == 3 or (call.octave and len(given) == 4) else 2
    fs, *matched = map(scalar, given[count:])
    if call.octave:
        fs = 1 / fs
    rate = np.pi * matched[0] / np.tan(np.pi * matched[0] / fs) if matched else fs
    if count == 3:
        z, p, k = *_short_lists(*given[:2]), scalar(given[2])
    else:
        b, a = _analog_lists(*given[:2])
        z, p, k = np.roots(b), np.roots(a), b[0] / a[0]
    z, p, k = signal.bilinear_zpk(z, p, k, rate)
    result = _roots_result(z, p, k) if call.outputs == 3 else _lists_result(*signal.zpk2tf(z, p, k))
    last = "the sample time, as Octave has it" if call.octave else "the sample rate, as MATLAB has it"
    return result._replace(note=f"bilinear was given {last}." if fs != 1 else "", fs=fs)


def _impinvar(call: CallContext, b: Any, a: Any, fs: Any = 1) -> DesignResult:
    b, a = _analog_lists(b, a)
    if len(b) >= len(a):
        raise Unfollowed("impulse invariance needs more poles than zeros")
    numerator, denominator, _ = signal.cont2discrete((b, a), 1 / scalar(fs), "impulse")
    return DesignResult((matrix(numerator[0, :-1]), matrix(denominator)), "ba", fs=scalar(fs))


def _zp2tf(call: CallContext, z: Any, p: Any, k: Any) -> DesignResult:
    check_size(max(np.size(z), np.size(p)), limit=MAX_ROOTS)
    result = _lists_result(scalar(k) * np.poly(flat(z)), np.poly(flat(p)))
    if call.octave and np.size(z) < np.size(p):
        b = matrix(scalar(k) * np.poly(flat(z)))
        return result._replace(values=(b, result.values[1]), note=call.differs("zp2tf"))
    return result


def _tf2zp(call: CallContext, b: Any, a: Any) -> DesignResult:
    b, a = (np.trim_zeros(flat(each), "f") for each in (b, a))
    return DesignResult((roots(b), roots(a), matrix(b[0] / a[0])))


def _tf2zpk(call: CallContext, b: Any, a: Any = 1) -> DesignResult:
    length = max(np.size(b), np.size(a))
    return _tf2zp(call, *(np.pad(flat(each), (0, length - np.size(each))) for each in (b, a)))


def _zp2sos(call: CallContext, z: Any, p: Any, k: Any) -> DesignResult:
    z, p = _short_lists(z, p)
    if len(z) != len(p):
        raise Unfollowed("sections of unequal counts of zeros and poles are not followed")
    rows = signal.zpk2sos(z, p, 1 if call.outputs > 1 else scalar(k))
    return DesignResult((matrix(rows).view(Unordered), matrix(k)), "sos")


def _tf2sos(call: CallContext, b: Any, a: Any) -> DesignResult:
    if call.octave and np.size(b) < np.size(a):
        raise Unfollowed("Octave’s tf2sos is not followed for a b that is shorter than a, which it delays")
    return _zp2sos(call, *_tf2zpk(call, b, a).values)._replace(form=None)


def _without_end_zeros(call: CallContext, coefficients: Array) -> Array:
    """Trim a result of sos2tf. Octave drops every zero at the end. MATLAB drops one, past one section."""
    if call.octave:
        return np.trim_zeros(coefficients, "b")
    return coefficients[:-1] if len(coefficients) > 3 and not coefficients[-1] else coefficients


def _sos2tf(call: CallContext, rows: Any, scale: Any = 1) -> DesignResult:
    check_size(len(rows), limit=MAX_ROOTS)
    b, a = np.ones(1), np.ones(1)
    for row in np.asarray(rows):
        b, a = np.convolve(b, row[:3]), np.convolve(a, row[3:])
    b, a = _without_end_zeros(call, b), _without_end_zeros(call, a)
    return DesignResult((matrix(np.prod(flat(scale)) * b), matrix(a)), "ba")


def _tfdata(call: CallContext, system: System, _shape: str) -> DesignResult:
    """Return a system's b and a. Only MATLAB pads b to a's length, so Octave's lists lose the delay."""
    b, a = system.coefficients()
    if call.octave and not b[0]:
        return DesignResult((matrix(np.trim_zeros(b, "f")), matrix(a)), note=call.differs("tfdata"))
    return DesignResult((matrix(b), matrix(a)))


def _impz(call: CallContext, *given: Any) -> DesignResult:
    if len(given) < 3 or np.size(given[2]) != 1:
        raise Unfollowed("what impz gives is known only for impz(b, a, n)")
    b, a, count = given[:3]
    return DesignResult((column(apply_filter(b, a, np.eye(1, whole_number(count)))),))


def _by_name(wrapper: Callable[..., DesignResult], names: str) -> dict[str, Callable[..., DesignResult]]:
    return {name: partial(wrapper, name) for name in names.split()}


DESIGNS: dict[str, Callable[..., DesignResult]] = {
    **_by_name(_iir, "butter cheby1 cheby2 ellip"),
    **_by_name(_least_order, "buttord cheb1ord cheb2ord ellipord"),
    **_by_name(_window, " ".join(WINDOWS)),
    **_by_name(_optimal_fir, "firpm remez firls"),
    **_by_name(_notch, "iirnotch iirpeak"),
    **_by_name(_prototype, "buttap cheb1ap cheb2ap ellipap"),
    **_by_name(_transform_band, "lp2lp lp2hp lp2bp lp2bs"),
    "kaiserord": _kaiserord,
    "fir1": _fir1,
    "tfdata": _tfdata,
    "impz": _impz,
    "bilinear": _bilinear,
    "impinvar": _impinvar,
    "zp2tf": _zp2tf,
    "tf2zp": _tf2zp,
    "tf2zpk": _tf2zpk,
    "zp2sos": _zp2sos,
    "tf2sos": _tf2sos,
    "sos2tf": _sos2tf,
}
