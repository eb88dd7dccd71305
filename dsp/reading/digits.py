"""Whether numbers were given to so few digits that the verdict on stability is in doubt."""

from collections.abc import Iterable, Sequence
from decimal import Context

import numpy as np

from ..constants import Array
from ..polynomials.exact import exact, figures

FEW_DIGITS = (
    "So few digits were given that the verdict on stability could differ from the original’s. "
    "Give more digits, or give sections or roots."
)
# Numbers with fewer decimals than this were chosen, not rounded.
FEWEST_DECIMALS = 3
# With more figures than this a number was computed, as 1/3 or a cosine is, and has no last place.
MOST_FIGURES = 21


def _uncertainty(values: Sequence[complex]) -> Array:
    """Return half a unit of each value's last place, be it printed to fixed decimals or figures.

    A 0 or a 1 is taken as exact, and so are all the values if they do not look rounded.
    """
    context = Context(prec=2 * MOST_FIGURES)
    parts = [
        context.divide(part.numerator, part.denominator).normalize(context)
        for value in map(exact, values)
        for part in (value.re, value.im)
    ]
    decimals = max(-int(part.as_tuple().exponent) for part in parts)
    most_figures = max(map(figures, parts))
    if decimals < FEWEST_DECIMALS or most_figures > MOST_FIGURES:
        return np.zeros(len(values))
    floats = np.array(values, complex)
    sizes = np.where(floats == 0, 1, np.abs(floats))
    places = np.maximum(10.0**-decimals, 10 ** (np.floor(np.log10(sizes)) + 1 - most_figures))
    return np.where(np.isin(floats, (0, 1)), 0, places / 2)


def denominators_note(denominators: Iterable[Sequence[complex]], poles: Array) -> str:
    """Return a warning if rounding these denominators may have taken a pole across the circle, or "".

    By Rouché's theorem no root can cross the circle while |A| there exceeds the sum of the errors. |A| is
    tried at the poles' angles, at DC and at Nyquist.
    """
    circle = np.exp(-1j * np.append(np.angle(poles), [0, np.pi]))
    for a in denominators:
        # These poles are on the circle however the middle term is rounded.
        oscillates = len(a) == 3 and a[0] == a[2] == 1 and not a[1].imag and abs(a[1]) < 2
        if len(a) < 2 or oscillates:
            continue
        if np.abs(np.polyval(a[::-1], circle)).min() < _uncertainty(a).sum():
            return FEW_DIGITS
    return ""


def poles_note(poles: Sequence[complex]) -> str:
    """Return a warning if a pole is nearer to the circle than its rounding, or ""."""
    return FEW_DIGITS if poles and np.any(np.abs(np.abs(poles) - 1) < _uncertainty(poles)) else ""
