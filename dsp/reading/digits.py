"""Whether numbers were given to so few digits that the verdict on stability is in doubt."""

from collections.abc import Iterable
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from ..constants import Array

FEW_DIGITS = (
    "So few digits were given that the verdict on stability could differ from the original’s. "
    "Give more digits, or give sections or roots."
)
# Numbers with fewer decimals than this were chosen, not rounded.
FEWEST_DECIMALS = 3


def _uncertainty(values: Array) -> Array:
    """Half a unit of the last place, whether they were printed to fixed decimals or to fixed figures."""
    parts = [Decimal(repr(part)).normalize() for part in np.append(values.real, values.imag).tolist()]
    decimals = max(-int(part.as_tuple().exponent) for part in parts)
    figures = max(len(part.as_tuple().digits) for part in parts)
    if decimals < FEWEST_DECIMALS:
        return np.zeros(len(values))
    sizes = np.abs(values) + (values == 0)
    places = np.maximum(10.0**-decimals, 10 ** (np.floor(np.log10(sizes)) + 1 - figures))
    return np.where(np.isin(values, (0, 1)), 0, places / 2)


def denominators_note(denominators: Iterable[ArrayLike], poles: Array) -> str:
    """By Rouché's theorem no root can cross the circle while |A| there exceeds the sum of the errors."""
    circle = np.exp(-1j * np.append(np.angle(poles), [0, np.pi]))
    for given in denominators:
        a = np.asarray(given, complex)
        if len(a) > 1 and np.abs(np.polyval(a[::-1], circle)).min() < _uncertainty(a).sum():
            return FEW_DIGITS
    return ""


def poles_note(poles: Array) -> str:
    return FEW_DIGITS if len(poles) and np.any(np.abs(np.abs(poles) - 1) < _uncertainty(poles)) else ""
