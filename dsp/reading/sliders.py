"""What the sliders of a family do: the paths of its roots, where it is stable, and how a root is dragged.

A "letter" is one slider, and `found` are all the letters at their present values. A "count" is a letter
that takes whole numbers.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from itertools import groupby

import numpy as np

from ..analysis.locus import Locus, RootKind, RootsAt, Search, along_locus, locus
from ..analysis.stability import stability
from ..errors import FilterError
from ..notation.letters import Letter, values_by_name
from .families import Family

Letters = tuple[Letter, ...]
# The stable stretches are found at this many even steps, and their ends by halving.
STABILITY_POINTS = 41
HALVINGS = 9
# A dragged letter is rounded to this share of its range, which keeps links short.
FINEST = 1e-4
# A drag must bring the root this much nearer, or rounding could send one that is held still back and forth.
LEAST_GAIN = 1e-9


def _roots_at(family: Family, kind: RootKind, fixed: Mapping[str, float], names: list[str]) -> RootsAt:
    """Return a function from the values of the named letters to the roots, with the others fixed."""
    return lambda values: family.roots(kind, {**fixed, **dict(zip(names, values.tolist(), strict=True))})


def _others(found: Letters, name: str) -> tuple[tuple[str, float], ...]:
    """Return the other letters' values, on which alone one letter's locus depends."""
    return tuple((each.name, each.value) for each in found if each.name != name)


@lru_cache(maxsize=128)
def _locus(family: Family, kind: RootKind, others: tuple, name: str, span: tuple[float, float]) -> Locus:
    return locus(_roots_at(family, kind, dict(others), [name]), *span)


def locus_of(family: Family, kind: RootKind, found: Letters, letter: Letter) -> Locus:
    """Return the roots over one letter's range. A count has no path, since its roots come and go."""
    if letter.kind == "count":
        return Locus([], [])
    return _locus(family, kind, _others(found, letter.name), letter.name, (letter.low, letter.high))


@lru_cache(maxsize=128)
def _stable_spans(
    family: Family, others: tuple, name: str, trials: tuple[float, ...], is_count: bool
) -> list[tuple[float, float]]:
    """Return the stable stretches of one letter, which is tried at each of `trials`."""

    def is_stable(value: float) -> bool:
        try:
            return stability(family.filter({**dict(others), name: value})).verdict == "stable"
        except FilterError:
            return False

    def end(inside: int, outside: int) -> float:
        """Return where stability ends, between a stable trial and the unstable one next to it."""
        if outside not in range(len(trials)):
            return trials[inside]
        good, bad = trials[inside], trials[outside]
        for _ in range(0 if is_count else HALVINGS):
            middle = (good + bad) / 2
            good, bad = (middle, bad) if is_stable(middle) else (good, middle)
        return (good + bad) / 2

    spans = []
    for stable, run in groupby(range(len(trials)), lambda place: is_stable(trials[place])):
        if stable:
            places = list(run)
            spans.append((end(places[0], places[0] - 1), end(places[-1], places[-1] + 1)))
    return spans


def stable_spans(family: Family, found: Letters, letter: Letter) -> list[tuple[float, float]]:
    """Return the stretches of a letter's range in which the causal filter is stable."""
    trials = np.linspace(letter.low, letter.high, STABILITY_POINTS)
    if letter.kind == "count":
        trials = np.unique(trials.round())
    return _stable_spans(
        family, _others(found, letter.name), letter.name, tuple(trials.tolist()), letter.kind == "count"
    )


def _reach(letter: Letter) -> tuple[float, float]:
    """Return the least and the greatest value that a drag may give a letter.

    That is one width past each end of a default range, but a range with no negative values keeps its low end.
    An angle, and a letter whose range was chosen, go no further than their span.
    """
    low, high = letter.span
    if letter.has_own_range or letter.kind == "angle":
        return low, high
    width = letter.high - letter.low
    if letter.low < 0:
        low = min(low, letter.low - width)
    return low, max(high, letter.high + width)


def _search(family: Family, kind: RootKind, found: Letters, movable: list[Letter], target: complex) -> Search:
    """Return a search for the values of the movable letters that put a root on the target."""
    lows, highs = np.array([_reach(each) for each in movable]).T
    scales = np.array([each.high - each.low for each in movable])
    decimals = [-math.floor(math.log10(FINEST * scale)) for scale in scales]
    roots_at = _roots_at(family, kind, values_by_name(found), [each.name for each in movable])
    return Search(roots_at, lows, highs, scales, decimals, target)


def pulled(
    family: Family, found: Letters, kind: RootKind, root: complex, target: complex
) -> tuple[Letters, complex]:
    """Return the letters that take one root nearest to the target, and the place that it then has."""
    movable = [each for each in found if each.kind != "count" and each.name in values_by_name(family.letters)]
    if not movable:
        return found, root
    search = _search(family, kind, found, movable, target)
    values = np.array([each.value for each in movable], float)
    start = root
    if len(movable) == 1:
        # The nearest place may lie around a corner of the locus, where no slope would lead.
        value, there = along_locus(locus_of(family, kind, found, movable[0]), values[0], root, target)
        if there != root:
            values = search.allowed(np.array([value]))
            start = search.root_at(values, there) or there
    values, final = search.nearest(values, start)
    if abs(final - target) >= abs(root - target) - LEAST_GAIN:
        return found, root
    moved = {each.name: each.at(value) for each, value in zip(movable, values.tolist(), strict=True)}
    return tuple(moved.get(each.name, each) for each in found), final
