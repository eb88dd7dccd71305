"""The Signal Processing Toolbox, by scipy, with MATLAB's conventions, or Octave's where they differ."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import signal

from ...constants import MAX_ROOTS, Array
from .matlab_arrays import Unordered, column, matrix
from .matlab_functions import filtered, roots
from .systems import System
from .values import MAX_ORDER, Form, Made, Unfollowed, check_edges, check_size, flat, scalar, whole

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
# Octave's fir1 samples the ideal response this many times, with a ramp of one sample each side of an edge.
OCTAVE_GRID = 512
NARROWEST_OCTAVE_BAND = 2 / OCTAVE_GRID


class CallContext(NamedTuple):
    outputs: int
    octave: bool

    def differs(self, name: str) -> str:
        ours, other = ("Octave", "MATLAB") if self.octave else ("MATLAB", "Octave")
        return f"{name} was read as {ours} has it. {other}’s differs."


def _split(given: tuple[Any, ...]) -> tuple[list[Any], list[str]]:
    return [each for each in given if not isinstance(each, str)], [
        each.lower() for each in given if isinstance(each, str)
    ]


def _band(words: list[str], edges: Array) -> str:
    band = next((BANDS[word] for word in words if word in BANDS), "lowpass")
    return "bandpass" if len(edges) > 1 and band == "lowpass" else band


def _roots_made(z: Array, p: Array, k: Any, form: Form | None = "zpk") -> Made:
    return Made((column(z).view(Unordered), column(p).view(Unordered), matrix(k)), form)


def _lists_made(b: Any, a: Any, form: Form | None = "ba", **more: Any) -> Made:
    """b gets leading zeros to the length of a."""
    b, a = flat(b), flat(a)
    return Made((matrix(np.pad(b, (max(len(a) - len(b), 0), 0))), matrix(a)), form, **more)


def _by_scipy(name: str, method: str) -> str:
    return f"{name} was worked out by scipy’s {method}, so the last digits may differ."


def _recursive(name: str, call: CallContext, order: Any, *given: Any) -> Made:
    (*ripples, edges), words = _split(given)
    band, analog = _band(words, flat(edges)), "s" in words
    if not analog:
        check_edges(name, edges)
    z, p, k = getattr(signal, name)(
        whole(order, MAX_ORDER), *map(scalar, ripples), flat(edges).squeeze(), band, analog, "zpk"
    )
    if call.outputs == 3:
        made = _roots_made(z, p, k, "analog" if analog else "zpk")
    else:
        b, a = signal.zpk2tf(z, p, k)
        made = _lists_made(b, a, "analog" if analog else "ba")
    return made._replace(note=_by_scipy(name, name)) if name == "ellip" else made


def _stop_band_exact(order: int, corners: Array, stop: Array, attenuation: float, low: bool) -> Array:
    """Butterworth corners, moved until the nearer stop edge has just the attenuation. All are analog."""
    wanted = (10 ** (attenuation / 10) - 1) ** (1 / (2 * order))
    if len(corners) == 1:
        return stop / wanted if low else stop * wanted
    square = corners.prod()
    spans = np.abs(stop**2 - square) / stop
    width = spans.min() / wanted if low else spans.max() * wanted
    return np.sqrt(width**2 / 4 + square) + np.array([-width, width]) / 2


def _order(name: str, call: CallContext, *given: Any) -> Made:
    (passed, stopped, ripple, attenuation), words = _split(given)
    passed, stopped, analog = flat(passed), flat(stopped), "s" in words
    if not analog:
        check_edges(name, np.append(passed, stopped))
    if call.octave and len(passed) == 2 and passed[0] < stopped[0]:
        raise Unfollowed(
            f"Octave’s {name} is not followed for a band-stop, whose edges it moves in its own way"
        )
    order, corners = getattr(signal, name)(
        passed, stopped, abs(scalar(ripple)), abs(scalar(attenuation)), analog
    )
    if name in ("cheb1ord", "ellipord"):
        return Made((matrix(order), matrix(passed)))
    if call.octave:
        return Made((matrix(order), matrix(corners)), note=call.differs(name))
    if name == "cheb2ord":
        corners = stopped
    else:
        low = passed[0] < stopped[0] if len(passed) == 1 else passed[0] > stopped[0]
        corners, stopped = [
            flat(each) if analog else np.tan(np.pi * flat(each) / 2) for each in (corners, stopped)
        ]
        corners = _stop_band_exact(order, corners, stopped, abs(scalar(attenuation)), low)
        corners = corners if analog else 2 * np.arctan(corners) / np.pi
    return Made((matrix(order), matrix(corners)), note=call.differs(name) * (call.outputs > 1))


def _kaiserord(call: CallContext, edges: Any, levels: Any, deviations: Any, fs: Any = 2) -> Made:
    edges, levels = flat(edges) / scalar(fs), flat(levels)
    relative = flat(deviations) / np.where(levels == 0, 1, levels)
    attenuations = -20 * np.log10(np.minimum(relative[:-1], relative[1:]))
    orders = (attenuations - 7.95) / (2.285 * 2 * np.pi * (edges[1::2] - edges[::2]))
    if call.octave or len(levels) > 3:
        raise Unfollowed("this form of kaiserord is not known")
    order = np.ceil(orders.max())
    order += order % 2 * bool(levels[-1])
    band = [["high", "low"], ["bandpass", "stop"]][len(levels) - 2][bool(levels[0])]
    beta = signal.kaiser_beta(attenuations[orders.argmax()])
    values = matrix(order), matrix(edges[1::2] + edges[::2]), matrix(beta), band
    return Made(values, note=call.differs("kaiserord"))


def _window(name: str, call: CallContext, length: Any, *given: Any) -> Made:
    shape, words = _split(given)
    count = whole(length, 8 * MAX_ROOTS)
    if name == "hanning" and not call.octave and "periodic" not in words:
        # MATLAB's leaves out the zeros at the ends.
        return Made((column(signal.windows.hann(count + 2)[1:-1]),), note=call.differs(name))
    usual: dict[str, list[float]] = {"kaiser": [0.5], "chebwin": [100]}
    window = getattr(signal.windows, WINDOWS[name])
    values = window(count, *(list(map(scalar, shape)) or usual.get(name, [])), sym="periodic" not in words)
    return Made((column(values),), note=call.differs(name) * (name == "hanning"))


def _sampled_ideal(order: int, edges: Array, passes_dc: bool) -> Array:
    """The taps that Octave's fir1 puts its window on."""
    grid = np.linspace(0, 1, OCTAVE_GRID + 1)
    ideal = np.full(len(grid), float(passes_dc))
    for index, edge in enumerate(edges):
        ideal += (-1) ** (index + passes_dc) * np.clip((grid - edge) * OCTAVE_GRID + 1, 0, 1)
    ideal[[0, -1]] /= 2
    return np.cos(np.pi * np.outer(np.arange(order + 1) - order / 2, grid)) @ ideal / OCTAVE_GRID


def _fir1(call: CallContext, length: Any, corners: Any, *given: Any) -> Made:
    windows, words = _split(given)
    order, edges = whole(length, MAX_ROOTS), flat(corners)
    check_edges("fir1", edges)
    if call.octave and np.diff([0, *edges, 1]).min() < NARROWEST_OCTAVE_BAND:
        raise Unfollowed("Octave’s fir1 is not followed for a band as narrow as its own grid")
    band = _band(words, edges)
    passes_dc = "dc-1" in words or (band in ("lowpass", "bandstop") and "dc-0" not in words)
    passes_nyquist = passes_dc != len(edges) % 2
    raised = passes_nyquist and order % 2
    order += raised
    window = flat(windows[0]) if windows and np.size(windows[0]) else signal.windows.hamming(order + 1)
    if len(window) != order + 1 or len(windows) > 1:
        raise Unfollowed(f"fir1 needs a window of {order + 1} numbers, not {len(window)}")
    ideal = signal.firwin(order + 1, edges, window="boxcar", pass_zero=passes_dc, scale=False)
    taps = window * (_sampled_ideal(order, edges, passes_dc) if call.octave else ideal)
    if "noscale" not in words:
        centre = 0 if passes_dc else 1 if len(edges) == 1 else edges[:2].mean()
        taps /= abs(taps @ np.exp(-1j * np.pi * centre * np.arange(order + 1)))
    note = f"fir1 raises the order to {order}, since an odd one has a zero at the Nyquist frequency."
    return Made((matrix(taps), matrix(1)), "b", note * raised)


def _optimal(name: str, call: CallContext, length: Any, edges: Any, levels: Any, weights: Any = None) -> Made:
    order, edges, levels = whole(length, MAX_ROOTS), flat(edges), flat(levels)
    weights = None if weights is None else flat(weights)
    if order % 2 and levels[-1] and edges[-1] == 1:
        if call.octave:
            raise Unfollowed(f"Octave’s {name} is not followed for an odd order that passes Nyquist")
        order += 1
    shaped = column if call.octave else matrix
    if name == "firls":
        if order % 2:
            raise Unfollowed("firls of an odd order is not known")
        return Made((shaped(signal.firls(order + 1, edges, levels, weight=weights)),), "b")
    if (levels[::2] != levels[1::2]).any():
        raise Unfollowed(f"{name} with a sloping band is not known")
    taps = signal.remez(order + 1, edges, levels[::2], weight=weights, fs=2)
    return Made((shaped(taps),), "b", _by_scipy(name, "remez"))


def _notch(name: str, call: CallContext, centre: Any, width: Any) -> Made:
    return _lists_made(*getattr(signal, name)(scalar(centre), scalar(centre) / scalar(width)))


def _prototype(name: str, call: CallContext, order: Any, *ripples: Any) -> Made:
    z, p, k = getattr(signal, name)(whole(order, MAX_ORDER), *map(scalar, ripples))
    return _roots_made(z, p, k, None)


def _short(*lists: Any) -> list[Array]:
    check_size(max(map(np.size, lists)), limit=2 * MAX_ORDER + 1)
    return [flat(each) for each in lists]


def _analog(b: Any, a: Any) -> list[Array]:
    return [np.trim_zeros(each, "f") for each in _short(b, a)]


def _moved(name: str, call: CallContext, b: Any, a: Any, *frequencies: Any) -> Made:
    b, a = getattr(signal, name)(*_analog(b, a), *map(scalar, frequencies))
    return _lists_made(b, a, "analog")


def _bilinear(call: CallContext, *given: Any) -> Made:
    count = 3 if call.outputs == 3 or (call.octave and len(given) == 4) else 2
    fs, *matched = map(scalar, given[count:])
    if call.octave:
        fs = 1 / fs
    rate = np.pi * matched[0] / np.tan(np.pi * matched[0] / fs) if matched else fs
    if count == 3:
        z, p, k = *_short(*given[:2]), scalar(given[2])
    else:
        b, a = _analog(*given[:2])
        z, p, k = np.roots(b), np.roots(a), b[0] / a[0]
    z, p, k = signal.bilinear_zpk(z, p, k, rate)
    made = _roots_made(z, p, k) if call.outputs == 3 else _lists_made(*signal.zpk2tf(z, p, k))
    last = "the sample time, as Octave has it" if call.octave else "the sample rate, as MATLAB has it"
    return made._replace(note=f"bilinear was given {last}." * (fs != 1), fs=fs)


def _impinvar(call: CallContext, b: Any, a: Any, fs: Any = 1) -> Made:
    b, a = _analog(b, a)
    if len(b) >= len(a):
        raise Unfollowed("impulse invariance needs more poles than zeros")
    top, bottom, _ = signal.cont2discrete((b, a), 1 / scalar(fs), "impulse")
    return Made((matrix(top[0, :-1]), matrix(bottom)), "ba", fs=scalar(fs))


def _zp2tf(call: CallContext, z: Any, p: Any, k: Any) -> Made:
    check_size(max(np.size(z), np.size(p)), limit=MAX_ROOTS)
    made = _lists_made(scalar(k) * np.poly(flat(z)), np.poly(flat(p)))
    if call.octave and np.size(z) < np.size(p):
        b = matrix(scalar(k) * np.poly(flat(z)))
        return made._replace(values=(b, made.values[1]), note=call.differs("zp2tf"))
    return made


def _tf2zp(call: CallContext, b: Any, a: Any) -> Made:
    b, a = (np.trim_zeros(flat(each), "f") for each in (b, a))
    return Made((roots(b), roots(a), matrix(b[0] / a[0])))


def _tf2zpk(call: CallContext, b: Any, a: Any = 1) -> Made:
    length = max(np.size(b), np.size(a))
    return _tf2zp(call, *(np.pad(flat(each), (0, length - np.size(each))) for each in (b, a)))


def _zp2sos(call: CallContext, z: Any, p: Any, k: Any) -> Made:
    z, p = _short(z, p)
    if len(z) != len(p):
        raise Unfollowed("sections of unequal counts of zeros and poles are not followed")
    rows = signal.zpk2sos(z, p, 1 if call.outputs > 1 else scalar(k))
    return Made((matrix(rows).view(Unordered), matrix(k)), "sos")


def _tf2sos(call: CallContext, b: Any, a: Any) -> Made:
    if call.octave and np.size(b) < np.size(a):
        raise Unfollowed("Octave’s tf2sos is not followed for a b that is shorter than a, which it delays")
    return _zp2sos(call, *_tf2zpk(call, b, a).values)._replace(form=None)


def _sos2tf(call: CallContext, rows: Any, scale: Any = 1) -> Made:
    check_size(len(rows), limit=MAX_ROOTS)
    b, a = np.ones(1), np.ones(1)
    for row in np.asarray(rows):
        b, a = np.convolve(b, row[:3]), np.convolve(a, row[3:])
    # Octave drops every zero at the end. MATLAB drops one, and none from a lone section.
    b, a = (
        np.trim_zeros(c, "b") if call.octave else c[: len(c) - (len(c) > 3 and not c[-1])] for c in (b, a)
    )
    return Made((matrix(np.prod(flat(scale)) * b), matrix(a)), "ba")


def _tfdata(call: CallContext, system: System, _shape: str) -> Made:
    """MATLAB pads the numerator to the denominator's length. Octave does not, so filter() loses the delay."""
    b, a = system.coefficients()
    if call.octave and not b[0]:
        return Made((matrix(np.trim_zeros(b, "f")), matrix(a)), note=call.differs("tfdata"))
    return Made((matrix(b), matrix(a)))


def _impz(call: CallContext, *given: Any) -> Made:
    if len(given) < 3 or np.size(given[2]) != 1:
        raise Unfollowed("what impz gives is known only for impz(b, a, n)")
    b, a, count = given[:3]
    return Made((column(filtered(b, a, np.eye(1, whole(count)))),))


def _by_name(wrapper: Callable[..., Made], names: str) -> dict[str, Callable[..., Made]]:
    return {name: partial(wrapper, name) for name in names.split()}


DESIGNS: dict[str, Callable[..., Made]] = {
    **_by_name(_recursive, "butter cheby1 cheby2 ellip"),
    **_by_name(_order, "buttord cheb1ord cheb2ord ellipord"),
    **_by_name(_window, " ".join(WINDOWS)),
    **_by_name(_optimal, "firpm remez firls"),
    **_by_name(_notch, "iirnotch iirpeak"),
    **_by_name(_prototype, "buttap cheb1ap cheb2ap ellipap"),
    **_by_name(_moved, "lp2lp lp2hp lp2bp lp2bs"),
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
