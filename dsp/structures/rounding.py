"""Coefficients as a structure stores them in few bits, and the filter that they then make."""

from functools import reduce
from operator import mul

import numpy as np

from ..constants import EPSILON, MAX_RADIUS, Array
from ..errors import FilterError
from ..filter import Filter, from_computed
from .forms import Form
from .stages import stages

# Each root adds at most this share of the largest coefficient to the error of those rebuilt from the roots.
ERROR_PER_ROOT = 8 * EPSILON
# With very many bits that error is no longer small beside a step. No more of a step than this is a tie.
WIDEST_TIE = 2.0**-10


def to_steps(values: Array, bits: int, error: float = 0.0) -> Array:
    """Return each value as a whole number of steps of 2^−bits, rounded half away from zero.

    A value within `error` of a half is that half: 1/8 may come back from its roots as 0.12499999999999997.
    """
    if np.iscomplexobj(values):
        return to_steps(values.real, bits, error) + 1j * to_steps(values.imag, bits, error)
    if not np.abs(values).max(initial=0.0) < MAX_RADIUS:
        raise FilterError("These numbers are too large for rounding to mean anything.")
    fraction, whole = np.modf(np.abs(values) * 2.0**bits)
    tie = min(error * 2.0**bits, WIDEST_TIE)
    return np.sign(values) * (whole + (fraction >= 0.5 - tie))


def _coefficient_steps(coefficients: Array, bits: int) -> Array:
    return to_steps(coefficients, bits, ERROR_PER_ROOT * len(coefficients) * np.abs(coefficients).max())


def stored_steps(f: Filter, form: Form, bits: int) -> list[tuple[Array, Array]]:
    """Return b and a of each block of the structure, in steps of 2^−bits. The gain is in b."""
    blocks = [part.to_ba() for part in (stages(f) if form == "cascade" else [f])]
    return [(_coefficient_steps(b, bits), _coefficient_steps(a, bits)) for b, a in blocks]


def round_coefficients(f: Filter, bits: int, form: Form) -> Filter:
    """Return the filter that the structure runs once its coefficients have that many fraction bits."""
    return reduce(mul, (from_computed(b, a) for b, a in stored_steps(f, form, bits)))
