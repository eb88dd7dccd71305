"""Small pieces of working that several families of questions share."""

from collections.abc import Iterable
from typing import Any

from ..algebra.numbers import Number, is_on_circle, key, radius
from ..algebra.writing import Writer
from ..working.checks import confirm_zero


def confirm_close(first: Any, second: Any) -> None:
    """Refuse to answer unless two numbers agree, measured against the larger of them and 1."""
    # The tolerance follows the largest term, so 1 and −1 put a floor under it and add nothing to the sum.
    confirm_zero([first, -second, 1, -1])


def is_on_or_outside_circle(root: Number) -> bool:
    return abs(key(root)) > 1 or is_on_circle(root)


def equality_chain(*sides: str) -> str:
    """Return "a = b = c", with no side twice."""
    return " = ".join(dict.fromkeys(sides))


def radii_text(write: Writer, roots: Iterable[tuple[Number, int]]) -> str:
    """Return the different radii of some roots, as in "|z| = 1/2, |z| = 2"."""
    sizes = dict.fromkeys(write.number(radius(root)) for root, _ in roots)
    return ", ".join(f"|z| = {size}" for size in sizes)
