"""Write a filter as the text of an exercise, so that a worksheet can be made of it."""

import numpy as np

from ...constants import Array
from ...errors import LimitError
from ...filter import Filter

# The most poles or zeros, and the most taps of an FIR filter, that are worked as if by hand.
MAX_ORDER = 24
MAX_TAPS = 120
# A coefficient is short if it needs no more figures than these, and so was probably typed.
SHORT_FIGURES = 6
# Other coefficients keep all the figures that a float has.
ALL_FIGURES = 15
# A relative change that is smaller than this is a float's own error.
FLOAT_ERROR = 1e-13
# A small coefficient carries the error of the large ones, so it counts as at least this share of the largest.
LEAST_SCALE = 1e-2
# A root this near to the unit circle counts as on it, as it does for the verdict.
ON_CIRCLE = 1e-9


def _real(value: float, figures: int) -> str:
    return np.format_float_positional(value, figures, unique=False, fractional=False, trim="-")


def _number(value: complex, figures: int) -> str:
    if not value.imag:
        return _real(value.real, figures)
    return f"({_real(value.real, figures)} + {_real(value.imag, figures)}j)".replace("+ -", "- ")


def _polynomial(coefficients: Array, figures: int) -> str:
    """Return the polynomial in z^-1, such as "1 - z^-1 + 0.5z^-2"."""
    terms = []
    for lag, value in enumerate(coefficients):
        if abs(value) > FLOAT_ERROR * np.abs(coefficients).max():
            number = _number(complex(value), figures)
            if lag == 0:
                terms.append(number)
            elif number in ("1", "-1"):
                terms.append(f"{number.removesuffix('1')}z^-{lag}")
            else:
                terms.append(f"{number}z^-{lag}")
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _is_short(coefficients: Array) -> bool:
    """Return whether rounding to SHORT_FIGURES leaves every coefficient as it is."""
    parts = np.concatenate([np.real(coefficients), np.imag(coefficients)])
    rounded = np.array([float(f"{part:.{SHORT_FIGURES}g}") for part in parts])
    scales = np.maximum(np.abs(parts), np.abs(parts).max() * LEAST_SCALE)
    return bool(np.all(np.abs(parts - rounded) <= FLOAT_ERROR * scales))


def _factors(roots: Array, *, is_real: bool) -> str:
    """Return a factor for each root, or for each pair of a real filter."""
    factors: list[list[complex]] = []
    for root in map(complex, roots):
        size = 1.0 if abs(abs(root) - 1) <= ON_CIRCLE else abs(root)
        root *= size / abs(root)
        if is_real and root.imag > 0:
            factors.append([1, -2 * root.real, size**2])
        elif not (is_real and root.imag):
            factors.append([1, -root])
    return "".join(f"({_polynomial(np.array(factor), ALL_FIGURES)})" for factor in factors)


def _numerator(f: Filter, b: Array) -> str:
    if not _is_short(b) and len(f.zeros) <= MAX_ORDER:
        delay = f"z^-{f.delay}" if f.delay else ""
        return f"{_number(complex(f.gain), ALL_FIGURES)}{delay}{_factors(f.zeros, is_real=f.is_real)}"
    text = _polynomial(b, SHORT_FIGURES if _is_short(b) else ALL_FIGURES)
    needs_brackets = len(f.poles) and " " in text
    return f"({text})" if needs_brackets else text


def _denominator(f: Filter, a: Array) -> str:
    """Return the denominator, with no brackets around the whole of it."""
    text = _polynomial(a, SHORT_FIGURES) if _is_short(a) else _factors(f.poles, is_real=f.is_real)
    is_one_factor = text.startswith("(1 ") and text.count("(1 ") == 1
    return text[1:-1] if is_one_factor else text


def filter_text(f: Filter) -> str:
    """Return "H(z) = …; causal". It is multiplied out if that loses nothing, and else in factors."""
    f = f.reduced
    if len(f.poles) > MAX_ORDER or len(f.zeros) > (MAX_ORDER if len(f.poles) else MAX_TAPS):
        raise LimitError(
            f"This filter is past the limit for working by hand: {MAX_ORDER} poles and zeros, or "
            f"{MAX_TAPS} taps."
        )
    b, a = f.to_ba()
    if not len(f.poles):
        return f"H(z) = {_numerator(f, b)}"
    return f"H(z) = {_numerator(f, b)}/({_denominator(f, a)}); causal"
