"""The functions of Python, math, numpy, scipy and python-control that are known.

A function is found by its last name, which means the same in each of MODULES. Every argument is plain data.
Most are wrapped in a check that the work is within the limits. The tables are at the end.
"""

import cmath
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...constants import MAX_ROOTS
from . import sampling, systems
from .systems import System
from .values import (
    MAX_ORDER,
    MAX_PRODUCTS,
    DesignResult,
    Form,
    Unfollowed,
    check_edges,
    check_size,
    flat,
    function_table,
    scalar,
)

MODULES = {"", "math", "cmath", "numpy", "pylab", "matplotlib.pylab", "control", "control.matlab"}
MODULES |= {"scipy", "scipy.signal", "scipy.signal.windows", "scipy.special", "scipy.constants"}
CONSTANTS: dict[str, Any] = {"pi": math.pi, "e": math.e, "inf": math.inf, "newaxis": None}
TYPES: dict[str, Any] = {"float": float, "int": int, "complex": complex, "double": float}
TYPES |= function_table(np, "float32 float64 complex64 complex128 int16 int32 int64")
MAX_TAPS = 4 * MAX_ROOTS
# For each name that iirdesign has for a family.
ORDER_FUNCTIONS = {
    **dict.fromkeys(("butter", "butterworth"), "buttord"),
    **dict.fromkeys(("cheby1", "chebyshev1", "chebyshevi"), "cheb1ord"),
    **dict.fromkeys(("cheby2", "chebyshev2", "chebyshevii"), "cheb2ord"),
    **dict.fromkeys(("ellip", "elliptic", "cauer"), "ellipord"),
}
Known = Callable[..., Any]


def _scipy(name: str) -> Any:
    from scipy import signal, special

    return getattr(signal, name, None) or getattr(signal.windows, name, None) or getattr(special, name)


def _elementwise(function: Known, *values: Any, **options: Any) -> Any:
    check_size(*np.broadcast_shapes(*map(np.shape, values)))
    return function(*values, **options)


def _with_shape(function: Known, shape: Any, *rest: Any, **options: Any) -> Any:
    """Call a function such as zeros, whose first argument is the shape of its result."""
    check_size(*np.ravel(shape))
    return function(shape, *rest, **options)


def _range(function: Known, *bounds: Any, **options: Any) -> Any:
    """Call range or arange, if the result is not too long."""
    if len(bounds) == 1:
        start, stop, step = 0, bounds[0], 1
    else:
        start, stop, step = (*bounds, 1)[:3]
    check_size((options.get("stop", stop) - start) / options.get("step", step))
    return function(*bounds, **options)


def _linspace(start: Any, stop: Any, num: int = 50, *rest: Any, **options: Any) -> Any:
    check_size(num)
    return np.linspace(scalar(start), scalar(stop), num, *rest[:1], **options)


def _repeat(function: Known, values: Any, count: Any) -> Any:
    check_size(np.size(values), *np.ravel(count))
    return function(values, count)


def _pad(values: Any, widths: Any, mode: str = "constant") -> Any:
    check_size(np.sum(widths))
    return np.pad(flat(values), widths, mode)  # type: ignore[call-overload]


def _product(function: Known, first: Any, second: Any, *rest: Any, **options: Any) -> Any:
    """Call a function of two lists, whose work is the product of their lengths."""
    check_size(len(flat(first)), len(flat(second)), limit=MAX_PRODUCTS)
    mode = rest[:1] if function is np.convolve else ()
    return function(first, second, *mode, **options)


def _on_short_lists(function: Known, values: Any, *rest: Any, **options: Any) -> Any:
    """Call a function whose work grows as the square or the cube of a length, if the lists are short."""
    for each in (values, *rest, *options.values()):
        if isinstance(each, list | np.ndarray):
            check_size(np.size(each), limit=MAX_ROOTS + 1)
    return function(values, *rest, **options)


def _window(name: str, *given: Any, **options: Any) -> Any:
    """Call one of scipy's windows. The length's place varies, so the largest number is taken for it."""
    check_size(
        max(each for each in (*given, *options.values(), 0) if isinstance(each, int | float)), limit=MAX_TAPS
    )
    return _scipy(name)(*given, **options)


def _lfilter(b: Any, a: Any, x: Any, *more: Any, **options: Any) -> Any:
    if more or options:
        raise Unfollowed("what lfilter gives is known only for lfilter(b, a, x)")
    check_size(np.size(b) + np.size(a), np.size(x), limit=MAX_PRODUCTS)
    return _scipy("lfilter")(b, a, flat(x))


def _design_result(result: Any, options: dict[str, Any], *, analog: bool = False) -> DesignResult:
    """Return scipy's result as a design. One array is taps or sections, two are b and a, and three zpk."""
    values = result if isinstance(result, tuple) else (result,)
    forms: dict[int, Form] = {1: "sos" if np.ndim(values[0]) == 2 else "b", 2: "ba", 3: "zpk"}
    return DesignResult(values, "analog" if analog else forms[len(values)], fs=options.get("fs"))


def _design(name: str, /, *given: Any, **options: Any) -> DesignResult:
    """Call one of scipy's designs, once its order and its frequencies have been checked."""
    from inspect import signature

    # Older scipy had these for the rate.
    if "nyq" in options:
        options["fs"] = 2 * options.pop("nyq")
    if "Hz" in options:
        options["fs"] = options.pop("Hz")
    named = signature(_scipy(name)).bind(*given, **options).arguments
    check_size(named.get("N", 0), limit=MAX_ORDER)
    check_size(named.get("numtaps", 0), limit=MAX_ROOTS + 1)
    if not named.get("analog"):
        for key in sorted(named.keys() & {"Wn", "wp", "ws", "cutoff"}):
            check_edges(name, named[key], (named.get("fs") or 2) / 2)
    if name == "iircomb":
        check_size(named.get("fs", 2) / named["w0"], limit=MAX_ROOTS)
    if name == "iirdesign":
        if not (order_of := ORDER_FUNCTIONS.get(named.get("ftype", "ellip"))):
            raise Unfollowed(f"iirdesign is not known for the family {named['ftype'][:20]}")
        limits = {key: value for key, value in named.items() if key not in ("ftype", "output")}
        check_size(_scipy(order_of)(**limits)[0], limit=MAX_ORDER)
    return _design_result(_scipy(name)(**named), named, analog=bool(named.get("analog")))


def _conversion(name: str, /, *given: Any, **options: Any) -> Any:
    """Call one of scipy's conversions. Those that make a filter to use count as designs."""
    result = _on_short_lists(_scipy(name), *given, **options)
    if name.startswith("bilinear"):
        return _design_result(result, options)
    if name.startswith("lp2"):
        return _design_result(result, {}, analog=True)
    return _design_result(result, {}) if name in ("zpk2tf", "zpk2sos") else result


def _dlti(*given: Any, dt: Any = True) -> System:
    """Return the system of (num, den), of (z, p, k) or of (A, B, C, D)."""
    builders: dict[int, Known] = {2: systems.from_falling, 3: systems.from_roots, 4: systems.from_matrices}
    return builders[len(given)](*given, period=dt)


def _tf(*given: Any, dt: Any = None, **_labels: Any) -> System:
    """Return python-control's tf('z', dt) or tf(num, den, dt). The dt may come by position or by name."""
    if isinstance(given[0], str):
        period = given[1] if len(given) > 1 else (dt or True)
        return systems.variable(given[0], period)
    return systems.from_falling(given[0], given[1], given[2] if len(given) > 2 else dt)


def _zpk(zeros: Any, poles: Any, gain: Any, dt: Any = None) -> System:
    return systems.from_roots(zeros, poles, gain, dt)


def _cont2discrete(system: Any, dt: Any, method: str = "zoh") -> DesignResult:
    if len(system) != 2:
        raise Unfollowed("cont2discrete is known only for (num, den)")
    b, a = sampling.discretize(_dlti(*system, dt=None), dt, method).coefficients()
    return DesignResult((b[None], a, dt), "ba", fs=1 / dt)


def _sample_system(system: System, Ts: Any, method: str = "zoh", prewarp_frequency: Any = None) -> System:
    return sampling.discretize(system, Ts, method, prewarp_frequency)


def _signal_convolve(first: Any, second: Any, mode: str = "full") -> Any:
    """Call scipy's convolve. In the mode 'same' it keeps the first list's length, unlike numpy's."""
    check_size(len(flat(first)), len(flat(second)), limit=MAX_PRODUCTS)
    return _scipy("convolve")(first, second, mode, "direct")


def _round(value: Any, digits: Any = None) -> Any:
    """Call Python's round. It works out 10 ** -digits exactly, so that power is bounded."""
    return round(value, max(digits, -300) if digits else digits)


def _from_numpy(wrapper: Known, names: str) -> dict[str, Known]:
    """Return a table of numpy's functions with these names, each called through the wrapper."""
    return {name: partial(wrapper, getattr(np, name)) for name in names.split()}


def _by_name(wrapper: Known, names: str) -> dict[str, Known]:
    """Return a table in which each of these names calls the wrapper, with the name as first argument."""
    return {name: partial(wrapper, name) for name in names.split()}


def _call_scipy(name: str, /, *given: Any, **options: Any) -> Any:
    return _scipy(name)(*given, **options)


FUNCTIONS: dict[str, Known] = {
    **_from_numpy(_elementwise, "sin cos tan sinc sinh cosh tanh arcsin arccos arctan arcsinh arccosh"),
    **_from_numpy(_elementwise, "exp log log10 log2 sqrt abs absolute real imag conj conjugate"),
    **_from_numpy(_elementwise, "floor ceil sign deg2rad rad2deg radians degrees"),
    **_from_numpy(_elementwise, "array asarray copy size shape ravel squeeze zeros_like ones_like"),
    **_from_numpy(_elementwise, "sum prod mean max min amax amin cumsum flip roll sort real_if_close"),
    **_from_numpy(
        _elementwise, "angle round around arctan2 power mod multiply divide add subtract heaviside"
    ),
    **_from_numpy(_elementwise, "where"),
    **function_table(
        np, "concatenate append hstack vstack insert reshape trim_zeros flipud transpose atleast_1d"
    ),
    **function_table(np, "polyadd polysub"),
    **_from_numpy(_with_shape, "ones zeros full"),
    **_from_numpy(_repeat, "tile repeat"),
    **_from_numpy(_product, "convolve polymul dot polyval"),
    **_from_numpy(_on_short_lists, "poly roots"),
    **_by_name(
        _window, "hamming hann blackman bartlett kaiser boxcar triang blackmanharris flattop get_window"
    ),
    **_by_name(_window, "nuttall tukey chebwin gaussian parzen bohman barthann"),
    **_by_name(_design, "butter cheby1 cheby2 ellip bessel iirfilter iirdesign iirnotch iirpeak iircomb"),
    **_by_name(_design, "firwin firwin2 firls remez"),
    **_by_name(_call_scipy, "buttord cheb1ord cheb2ord ellipord kaiserord kaiser_beta kaiser_atten i0"),
    **_by_name(_conversion, "zpk2tf zpk2sos tf2zpk tf2sos sos2tf sos2zpk bilinear bilinear_zpk normalize"),
    **_by_name(_conversion, "lp2lp lp2hp lp2bp lp2bs"),
    **TYPES,
    "unit_impulse": partial(_window, "unit_impulse"),
    "hanning": partial(_window, "hann"),
    "arange": partial(_range, np.arange),
    "range": partial(_range, range),
    "linspace": _linspace,
    "pad": _pad,
    "lfilter": _lfilter,
    "len": len,
    "list": list,
    "tuple": tuple,
    "reversed": lambda values: list(reversed(values)),
    "enumerate": lambda values, start=0: list(enumerate(values, start)),
    "zip": lambda *lists: list(zip(*lists, strict=False)),
    "dlti": _dlti,
    "lti": partial(_dlti, dt=None),
    "tf": _tf,
    "TransferFunction": _tf,
    "zpk": _zpk,
    "ZerosPolesGain": _zpk,
    "feedback": systems.feedback,
    "series": partial(systems.combine, "*"),
    "parallel": partial(systems.combine, "+"),
    "cont2discrete": _cont2discrete,
    "to_discrete": lambda system, dt, method="zoh": sampling.discretize(system, dt, method),
    **dict.fromkeys(("c2d", "sample_system", "sample"), _sample_system),
}

# Where a module's function differs from numpy's of that name. Those with no module are Python's own.
OWN: dict[str, Known] = {
    **function_table(
        math, "sin cos tan exp log sqrt floor ceil asin acos atan atan2 asinh acosh pow", "math."
    ),
    **function_table(cmath, "exp sqrt log rect phase", "cmath."),
    "scipy.signal.convolve": _signal_convolve,
    "max": max,
    "min": min,
    "round": _round,
    "sum": lambda values: sum(np.asarray(values)),
}
METHODS: dict[str, Known] = {
    **{name: FUNCTIONS[name] for name in ("sum", "max", "min", "mean", "prod", "round", "dot")},
    **{name: FUNCTIONS[name] for name in ("conj", "conjugate", "ravel", "squeeze")},
    "copy": lambda values: values.copy(),
    "flatten": lambda values: values.flatten(),
    "tolist": lambda values: values.tolist(),
    "astype": lambda values, dtype: values.astype(dtype),
    "reshape": lambda values, *shape: values.reshape(*shape),
}
