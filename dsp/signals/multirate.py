"""Decimation: what keeping every Nth sample does to an impulse response. N is called `factor`."""

import numpy as np

from ..analysis.response import FrequencyResponse
from ..analysis.sequences import impulse_response
from ..constants import Array
from ..errors import FilterError
from ..filter import Filter, from_computed
from ..polynomials.expansion import expand

# The zeros must be found from a polynomial, which past this order is too slow for a drag.
MAX_ORDER = 64
# A coefficient this small beside the terms that made it is what rounding left of zero.
RESIDUE = 1e-11
# The roots must give back the kept samples to this share of the peak.
FAITHFUL = 1e-6


def keep_every_nth(x: Array, factor: int) -> Array:
    """Return x with all but every Nth sample set to zero."""
    return np.where(np.arange(len(x)) % factor, 0, x)


def alias_copies(f: Filter, factor: int, omega: Array) -> Array:
    """Return a row X(ω − 2πk/N)/N for each k. The rows add up to the spectrum after `keep_every_nth`."""
    shifted = omega - 2 * np.pi * np.arange(factor)[:, None] / factor
    return FrequencyResponse(f, shifted.ravel()).h.reshape(shifted.shape) / factor


def decimate_filter(f: Filter, factor: int) -> Filter:
    """Return the filter whose impulse response is h[N·n]. Its poles are the Nth powers of those of `f`."""
    f = f.reduced
    poles = f.poles**factor
    # The number of coefficients in the new numerator.
    count = (len(f.zeros) + f.delay + len(f.poles) * (factor - 1)) // factor + 1
    if max(count - f.delay // factor, len(poles)) > MAX_ORDER:
        raise FilterError(f"The roots are found up to order {MAX_ORDER}.")
    # The numerator is the kept samples convolved with the denominator. More are kept, to check it against.
    kept = impulse_response(f, factor * (2 * count + 16))[::factor]
    a = expand(poles, real=f.is_real)
    b = np.convolve(kept, a)[:count]
    if np.isfinite(kept).all() and np.isfinite(b).all():
        b[np.abs(b) < RESIDUE * np.convolve(np.abs(kept), np.abs(a))[:count]] = 0
        result = from_computed(b).replace(poles=poles)
        if np.abs(impulse_response(result, len(kept)) - kept).max() <= FAITHFUL * np.abs(kept).max():
            return result
    raise FilterError("The zeros of this sequence cannot be found accurately.")


def nth_roots(roots: Array, factor: int) -> Array:
    """Return the roots of Y(ζᴺ), given those of Y(ζ). Each becomes a ring of N."""
    return np.outer(roots ** (1 / factor), np.exp(2j * np.pi * np.arange(factor) / factor)).ravel()
