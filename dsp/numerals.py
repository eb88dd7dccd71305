"""Numbers as people type them, and as the page shows them."""

import cmath
import re

from .constants import MAX_DELAY, MAX_ROOTS
from .errors import FilterError, quoted

MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒﹣－", "-"))


def number_text(value: complex, digits: int | None = None) -> str:
    """A number as Python and the coefficient boxes read it: to `digits` figures, or exactly."""
    if value.imag:
        imaginary = number_text(value.imag, digits)
        return f"{number_text(value.real, digits)}{'' if value.imag < 0 else '+'}{imaginary}j"
    real = float(value.real) + 0.0
    return repr(real).removesuffix(".0") if digits is None else f"{real:.{digits}g}"


def read_number(text: str, place: str) -> complex:
    """One finite number. `place` names it in a refusal."""
    top, slash, bottom = text.translate(MINUS_SIGNS).replace(" ", "").partition("/")
    try:
        value = complex(re.sub("i$", "j", top)) / (float(bottom) if slash else 1.0)
    except (ValueError, ZeroDivisionError):
        raise FilterError(f"{place}: {quoted(text)} is not a number.") from None
    if not cmath.isfinite(value):
        raise FilterError(f"{place}: {quoted(text)} is not a finite number.")
    return value


def split_numbers(text: str, name: str) -> list[str]:
    """The entries of a typed list."""
    inside = text.strip().strip("[]").strip().removesuffix(",")
    entries = [entry.strip() for entry in inside.split(",")] if "," in inside else inside.split()
    if len(entries) > MAX_ROOTS + MAX_DELAY + 1:
        raise FilterError(f"{name} has {len(entries)} entries; the limit is {MAX_ROOTS} poles and zeros.")
    return entries


def read_numbers(text: str, name: str) -> list[complex]:
    entries = split_numbers(text, name)
    return [read_number(entry, f"{name}, entry {number}") for number, entry in enumerate(entries, 1)]
