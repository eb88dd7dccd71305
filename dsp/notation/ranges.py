"""Conditions on one subject: a region such as 1/2 < |z| < 2, a range of n, or a range of a gain."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..errors import FilterError, quoted
from .tree import INDICES, INFINITY, Call, Name, Negative, Node, Number, Statement, letters

MIRRORED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤", "=": "="}
RADIUS = "|z|"
# Radii that differ by less than this share are one.
SAME_RADIUS = 1e-12
# A decimal with fewer figures than this was chosen, not rounded.
FEWEST_FIGURES = 3


class Bound(NamedTuple):
    """One condition, with the subject understood on its left: the "≥ 0" of n ≥ 0."""

    relation: str
    value: Node


class Range(NamedTuple):
    """The bounds on one subject, which is RADIUS or a letter. An end at ±∞ is left out."""

    subject: str
    bounds: tuple[Bound, ...]


def _rank_as_subject(side: Node) -> int:
    """Return how likely a side is to be the subject: 2 for |z| or an index, 1 for another letter, else 0."""
    letter = side.argument if isinstance(side, Call) and side.function == "abs" else side
    if not isinstance(letter, Name) or letter.text in ("∞", "π", "e") or side == Name("z"):
        return 0
    return 2 if letter.text in ("z", *INDICES) else 1


def _subject_place(sides: tuple[Node, ...]) -> int | None:
    """Return where the subject stands: the middle of three sides, or the likelier of two."""
    if len(sides) not in (2, 3):
        return None
    ranks = [_rank_as_subject(side) for side in sides]
    place = 1 if len(sides) == 3 else ranks.index(max(ranks))
    return place if ranks[place] else None


def _fixes_the_index(sides: tuple[Node, ...], place: int) -> bool:
    """Return whether an equation gives the index one value, as n = 3 does."""
    subject = sides[place]
    is_index = isinstance(subject, Name) and subject.text in INDICES
    return is_index and len(sides) == 2 and not letters(sides[1 - place]) & {"z", *INDICES}


def _bounds_around(statement: Statement, place: int) -> tuple[Bound, ...]:
    """Return the finite bounds that stand to the left and to the right of the subject."""
    sides, relations = statement.sides, statement.relations
    bounds = []
    if place > 0:
        bounds.append(Bound(MIRRORED[relations[place - 1]], sides[place - 1]))
    if place + 1 < len(sides):
        bounds.append(Bound(relations[place], sides[place + 1]))
    return tuple(bound for bound in bounds if bound.value not in (INFINITY, Negative(INFINITY)))


def range_of(statement: Statement) -> Range | None:
    """Return the range that a statement gives, or None if it is no inequality and no "n = 3"."""
    sides, relations = statement.sides, statement.relations
    place = _subject_place(sides)
    if place is None or not set(relations) <= MIRRORED.keys():
        return None
    if "=" in relations and not _fixes_the_index(sides, place):
        return None
    subject = sides[place]
    bounds = _bounds_around(statement, place)
    if isinstance(subject, Name):
        return Range(subject.text, bounds)
    assert isinstance(subject, Call) and isinstance(subject.argument, Name)
    if subject.argument.text == "z":
        return Range(RADIUS, bounds)
    if len(bounds) != 1 or bounds[0].relation not in "<≤":
        raise FilterError(f"{quoted(statement.text)} is two ranges. Give each by itself.")
    # |a| < 1 means −1 < a < 1.
    relation, value = bounds[0]
    return Range(subject.argument.text, (Bound(MIRRORED[relation], Negative(value)), bounds[0]))


def ends_of(bounds: Iterable[Bound], value_of: Callable[[Node], float]) -> tuple[float, float]:
    """Return the lowest and the highest value within the bounds. An open end is infinite."""
    ends = [(relation, value_of(node)) for relation, node in bounds]
    low = max((value for relation, value in ends if relation in ">≥"), default=-math.inf)
    high = min((value for relation, value in ends if relation in "<≤"), default=math.inf)
    if low >= high:
        raise FilterError("The range of a letter is empty.")
    return low, high


def rounding_of(node: Node) -> float:
    """Return half a unit in the last place of a rounded decimal, such as 0.707, and 0 for anything else."""
    if not isinstance(node, Number) or "." not in node.text or "e" in node.text:
        return 0.0
    figures = len(node.text.replace(".", "").lstrip("0"))
    places = len(node.text.partition(".")[2])
    return 0.5 * 10.0**-places if figures >= FEWEST_FIGURES else 0.0


def stated_radius(
    bounds: Iterable[Bound], value_of: Callable[[Node], float], poles: Iterable[complex]
) -> float:
    """Return a radius in the stated region, at its inner edge. A region that holds a pole is refused.

    An edge may be a pole's radius, rounded: |z| > 0.707 lies outside a pole at √½.
    """
    low, high = 0.0, math.inf
    for relation, node in bounds:
        size = value_of(node)
        margin = rounding_of(node) or abs(size) * SAME_RADIUS
        # A strict bound moves into the region, past a pole on its edge. Any other moves out, to take it in.
        if relation in "≤≥":
            margin = -margin
        if relation in ">≥":
            low = max(low, size + margin)
        else:
            high = min(high, size - margin)
    if low >= high:
        raise FilterError("The region is empty: its inner radius is not less than its outer one.")
    for pole in poles:
        if low < abs(pole) < high:
            raise FilterError(
                f"The region has a pole in it, at the radius {abs(pole):.4g}. No region holds one."
            )
    return low
