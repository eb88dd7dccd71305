"""Check the coefficients, roots, gain and delay that a caller gives, and put them in their standard types.

Whatever is refused raises a FilterError that names the argument.
"""

import numbers
from collections.abc import Iterator
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ..constants import MAX_DELAY, MAX_RADIUS, MAX_ROOTS, Array
from ..errors import FilterError, LimitError, quoted
from .exact import ComplexRational, exact_list
from .roots import trim_taps

# numpy's codes for booleans, integers, unsigned integers, floats, complex numbers and objects (Fractions).
NUMBER_KINDS = "biufcO"


def _as_complex(values: ArrayLike, name: str, dimensions: int = 1) -> Array:
    """Return a fresh complex array of finite numbers, with that many dimensions."""
    try:
        given = np.asarray(list(values) if isinstance(values, Iterator) else values)
        if given.dtype.kind not in NUMBER_KINDS:
            raise TypeError
        array = np.array(given, dtype=complex, ndmin=dimensions)
    except (TypeError, ValueError, OverflowError):
        raise FilterError(f"{name} must hold numbers, not {quoted(values)}.") from None
    if array.ndim != dimensions:
        shape = "a flat list" if dimensions == 1 else "a table"
        raise FilterError(f"{name} must be {shape} of numbers, not an array of shape {array.shape}.")
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        raise FilterError(f"{name}{place.tolist()} is not a finite number (it is nan or infinite).")
    return array


def as_numbers(values: ArrayLike, name: str, *, dimensions: int = 1) -> Array:
    """Return a fresh array of finite numbers, which is real unless one of them is complex."""
    array = _as_complex(values, name, dimensions)
    return array if array.imag.any() else array.real.copy()


def as_exact(values: ArrayLike) -> list[ComplexRational]:
    """Return the numbers with every digit that they were given with: a Fraction is not made a float."""
    return exact_list(np.array(values, dtype=object, ndmin=1).tolist())


def check_count(count: int, name: str) -> None:
    """Refuse more zeros, or more poles, than a filter may have."""
    if count > MAX_ROOTS:
        raise LimitError(f"That is {count} {name}; the limit is {MAX_ROOTS}.")


def as_roots(values: ArrayLike, name: str) -> Array:
    """Return the roots as a read-only complex array."""
    # Adding zero turns −0.0 into 0.0, so that a negative root has the angle π and never −π.
    roots = _as_complex(values, name) + 0.0
    check_count(len(roots), name)
    if max(np.abs(roots).tolist(), default=0.0) > MAX_RADIUS:
        raise LimitError(f"One of the {name} lies past the limit of radius {MAX_RADIUS:g}.")
    roots.flags.writeable = False
    return roots


def as_gain(gain: ArrayLike) -> complex:
    """Return the gain as a Python number, which is a float if it is real."""
    values: list[complex] = _as_complex(gain, "gain").tolist()
    if len(values) != 1:
        raise FilterError(f"The gain must be one number, not {len(values)}.")
    return values[0] if values[0].imag else values[0].real


def as_delay(delay: Any) -> int:
    if not isinstance(delay, numbers.Real) or delay % 1 != 0:
        raise FilterError(f"The delay must be a whole number of samples, not {quoted(delay)}.")
    samples = int(cast(int, delay))
    if samples < 0:
        raise FilterError(f"A delay of {samples} needs the future: the filter would not be causal.")
    if samples > MAX_DELAY:
        raise LimitError(f"A delay of {quoted(samples)} is past the limit of {MAX_DELAY} samples.")
    return samples


def trim_coefficients(b: ArrayLike, a: ArrayLike) -> tuple[int, Array, Array]:
    """Return the delay, then b and a with no zeros at their ends. The delay is b's leading zeros."""
    numerator, denominator = as_numbers(b, "b"), as_numbers(a, "a")
    for name, values in (("b", numerator), ("a", denominator)):
        if not len(values):
            raise FilterError(f"{name} is empty: it needs at least one coefficient.")
    if denominator[0] == 0:
        raise FilterError("a[0] is zero, so y[n] cannot be solved for: the filter would not be causal.")
    denominator = denominator[: np.flatnonzero(denominator)[-1] + 1]
    delay, taps = trim_taps(numerator) if numerator.any() else (0, numerator[:1])
    check_count(len(taps) - 1, "zeros")
    check_count(len(denominator) - 1, "poles")
    return delay, taps, denominator


def check_sections(sos: ArrayLike) -> None:
    """Refuse what is not rows of six numbers, or has too many roots, before any root is looked for."""
    rows = as_numbers(sos, "sos", dimensions=2)
    if rows.shape[1] != 6 or not len(rows):
        raise FilterError(f"Sections need rows of six numbers, not an array of shape {rows.shape}.")
    if len(rows) > MAX_ROOTS + MAX_DELAY:
        raise LimitError(f"That is {len(rows)} sections; the limit is {MAX_ROOTS} poles and zeros.")
    for name, nonzero in (("zeros", rows[:, :3] != 0), ("poles", rows[:, 3:] != 0)):
        # A polynomial has as many roots as there are steps from its first term to its last.
        first = nonzero.argmax(axis=1)
        last = 2 - nonzero[:, ::-1].argmax(axis=1)
        check_count(int((last - first)[nonzero.any(axis=1)].sum()), name)
