"""MATLAB's general functions, by numpy. FUNCTIONS, at the end, gives the function for each MATLAB name."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...constants import EPSILON, MAX_ROOTS, Array
from . import sampling, systems
from .matlab_arrays import Unordered, column, concatenate, elementwise, matrix, numbers, shaped_like
from .systems import System
from .values import MAX_PRODUCTS, Unfollowed, check_size, flat, function_table, scalar, whole_number

CONSTANTS = {"pi": math.pi, "eps": EPSILON, "Inf": math.inf, "inf": math.inf, "true": True, "false": False}
CONSTANTS |= dict.fromkeys("ij", 1j)  # type: ignore[arg-type]
OCTAVE_CONSTANTS = {"e": math.e, "I": 1j, "J": 1j}


def _shape(*sizes: Any) -> tuple[int, ...]:
    """Return the shape that the arguments of zeros or ones ask for. One size alone is a square."""
    # Only the product is limited, so a single size may be as large as an integer allows.
    shape = [max(whole_number(size, limit=2**62), 0) for each in sizes for size in flat(each)] or [1]
    if len(shape) == 1:
        shape *= 2
    check_size(*shape)
    return tuple(shape)


def _along(function: Callable[..., Any], **options: Any) -> Callable[..., Array]:
    """Return a numpy function with MATLAB's axes: counted from 1, by default down columns or along a row."""

    def apply(values: Any, axis: Any = None) -> Array:
        array = numbers(values)
        default_axis = 1 if len(array) == 1 else 0
        return matrix(
            function(array, axis=default_axis if axis is None else whole_number(axis) - 1, **options)
        )

    return apply


def _extreme(of_one: Callable[..., Any], of_two: Callable[..., Any], *values: Any) -> Array:
    """Return max or min: `of_one` works along one array, and `of_two` between two."""
    if any(np.iscomplexobj(value) for value in values):
        raise Unfollowed("the largest or least of complex numbers is not followed")
    return (
        _along(of_one, keepdims=True)(*values)
        if len(values) == 1
        else elementwise(lambda x, y: of_two(x, y), *values)
    )


def _round(values: Array, digits: Any = 0) -> Array:
    """Round as MATLAB does, with a half going away from zero."""
    scaled = values * 10.0**digits
    return np.trunc(scaled + np.copysign(0.5, scaled)) / 10.0**digits


def _size(values: Any, axis: Any = None) -> Array:
    return matrix(matrix(values).shape if axis is None else matrix(values).shape[whole_number(axis) - 1])


def _conv(first: Any, second: Any) -> Array:
    check_size(len(flat(first)), len(flat(second)), limit=MAX_PRODUCTS)
    longer = first if np.size(first) > np.size(second) else second
    return shaped_like(np.convolve(flat(first), flat(second)), matrix(longer))


def _poly(roots: Any) -> Array:
    check_size(np.size(roots), limit=MAX_ROOTS)
    return matrix(np.poly(flat(roots)))


def roots(coefficients: Any) -> Array:
    check_size(np.size(coefficients), limit=MAX_ROOTS + 1)
    return column(np.roots(flat(coefficients))).view(Unordered)


def _polyval(coefficients: Any, points: Any) -> Array:
    check_size(np.size(coefficients), np.size(points), limit=MAX_PRODUCTS)
    return matrix(np.polyval(flat(coefficients), numbers(points)))


def _linspace(start: Any, stop: Any, count: Any = 100) -> Array:
    # A single point is the end, where numpy gives the start.
    return matrix(
        np.linspace(scalar(start if whole_number(count) > 1 else stop), scalar(stop), whole_number(count))
    )


def _repmat(values: Any, *sizes: Any) -> Array:
    check_size(np.size(values), *_shape(*sizes))
    return matrix(np.tile(matrix(values), _shape(*sizes)))


def apply_filter(*given: Any) -> Array:
    """Return filter(b, a, x)."""
    from scipy.signal import lfilter

    if len(given) != 3:
        raise Unfollowed("what filter gives is known only for filter(b, a, x)")
    b, a, x = given
    check_size(np.size(b) + np.size(a), np.size(x), limit=MAX_PRODUCTS)
    return shaped_like(lfilter(flat(b), flat(a), flat(x)), matrix(x))


def _options(given: tuple[Any, ...]) -> tuple[list[Any], dict[str, Any]]:
    """Return the plain arguments of tf, with any 'Ts' added to them, and its pairs of name and value."""
    # A text in the very first place is the variable, as in tf('z'), and starts no pair.
    first = next((k for k in range(1, len(given)) if isinstance(given[k], str)), len(given))
    options = {key.lower(): value for key, value in zip(given[first::2], given[first + 1 :: 2], strict=True)}
    values = list(given[:first])
    if "ts" in options:
        values.append(options["ts"])
    return values, options


def _tf(*given: Any) -> System:
    values, options = _options(given)
    if isinstance(values[0], str):
        return systems.variable(*values)
    if isinstance(values[0], System) and len(values) == 1:
        return values[0]
    if options.get("variable", "z") in ("z^-1", "q^-1"):
        return systems.from_rising(*values)
    return systems.from_falling(*values)


def _zpk(*given: Any) -> System:
    return _tf(*given) if isinstance(given[0], str | System) else systems.from_roots(*given)


def _sections(rows: Any, scales: Any = 1) -> System:
    check_size(len(rows), limit=MAX_ROOTS)
    system = systems.from_rising(np.prod(flat(scales)))
    for row in np.asarray(rows):
        system = systems.combine("*", system, systems.from_rising(row[:3], row[3:]))
    return system


def _i0(order: Array, values: Array) -> Array:
    if order.any():
        raise Unfollowed("only the Bessel function of order 0 is known")
    return np.i0(values)


_OF_ONE: dict[str, Callable[..., Any]] = {
    **function_table(np, "sin cos tan exp sinc sinh cosh tanh abs real imag conj angle"),
    **function_table(np, "floor ceil sign deg2rad rad2deg"),
    **function_table(np.emath, "sqrt log log10 log2"),
    **{f"a{name}": getattr(np, f"arc{name}") for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh"]},
    "fix": np.trunc,
    "double": np.positive,
    "sind": lambda angle: np.sin(np.radians(angle)),
    "cosd": lambda angle: np.cos(np.radians(angle)),
    "db2mag": lambda level: 10 ** (level / 20),
    "mag2db": lambda gain: 20 * np.log10(gain),
}
_OF_TWO: dict[str, Callable[..., Any]] = {
    "atan2": np.arctan2,
    "mod": lambda x, y: np.where(y == 0, x, np.mod(x, y)),
    "rem": np.fmod,
    "complex": lambda re, im: re + 1j * im,
    "besseli": _i0,
}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: lambda x, each=each: elementwise(each, x) for name, each in _OF_ONE.items()},
    **{name: lambda x, y, each=each: elementwise(each, x, y) for name, each in _OF_TWO.items()},
    **{name: _along(getattr(np, name), keepdims=True) for name in ("sum", "prod", "mean", "any", "all")},
    "round": partial(elementwise, _round),
    "cumsum": _along(np.cumsum),
    "diff": lambda values: _along(np.diff)(values),
    "flip": _along(np.flip),
    "max": lambda *values: _extreme(np.max, np.maximum, *values),
    "min": lambda *values: _extreme(np.min, np.minimum, *values),
    "ones": lambda *sizes: matrix(np.ones(_shape(*sizes))),
    "zeros": lambda *sizes: matrix(np.zeros(_shape(*sizes))),
    "size": _size,
    "length": lambda values: matrix(max(matrix(values).shape) if np.size(values) else 0),
    "numel": lambda values: matrix(matrix(values).size),
    "isempty": lambda values: matrix(not np.size(values)),
    "fliplr": lambda values: np.fliplr(matrix(values)),
    "flipud": lambda values: np.flipud(matrix(values)),
    "transpose": lambda values: matrix(values).T,
    "horzcat": partial(concatenate, 1),
    "vertcat": partial(concatenate, 0),
    "reshape": lambda values, *sizes: matrix(values).reshape(_shape(*sizes), order="F"),
    "norm": lambda values: matrix(np.linalg.norm(flat(values))),
    "strcmp": lambda first, second: matrix(str(first) == str(second)),
    "linspace": _linspace,
    "repmat": _repmat,
    "conv": _conv,
    "poly": _poly,
    "roots": roots,
    "polyval": _polyval,
    "filter": apply_filter,
    "tf": _tf,
    "zpk": _zpk,
    "filt": systems.from_rising,
    "c2d": sampling.discretize,
    "feedback": systems.feedback,
    "series": partial(systems.combine, "*"),
    "parallel": partial(systems.combine, "+"),
    **{f"dfilt.{name}": systems.from_rising for name in ("df1", "df2", "df1t", "df2t", "dffir", "dffirt")},
    **{f"dfilt.{name}sos": _sections for name in ("df1", "df2", "df1t", "df2t")},
}
