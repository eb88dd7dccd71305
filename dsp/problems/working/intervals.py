"""Open intervals of the real line: find those in which a condition holds, and write them as inequalities.

An "edge" is a value at which the condition may change. Between two edges, one trial value settles it.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy as sp

from ..algebra.numbers import DIGITS, Number, key, mp, numeric
from ..algebra.writing import Writer

# The low end and the high end. Either may be infinite.
Interval = tuple[Number, Number]
# How far across an interval its trial value lies. The exact middle might be a special value.
TRIAL_POSITION = mp.mpf("0.4871")


def _interval_text(write: Writer, interval: Interval, letter: str) -> str:
    low, high = interval
    if low.is_infinite and high.is_infinite:
        return f"-∞ < {letter} < {write.number(high)}"
    if low.is_infinite:
        return f"{letter} < {write.number(high)}"
    if high.is_infinite:
        return f"{letter} > {write.number(low)}"
    return f"{write.number(low)} < {letter} < {write.number(high)}"


def range_text(write: Writer, intervals: list[Interval], letter: str) -> str:
    """Return the intervals as inequalities in the letter, such as "K < -1 or 0 < K < 2"."""
    return " or ".join(_interval_text(write, each, letter) for each in intervals) or f'"no {letter}"'


def _point_inside(interval: Interval) -> Any:
    """Return an mpmath number that is well inside the interval."""
    low, high = (mp.mpf(float(end)) if end.is_infinite else numeric(end).real for end in interval)
    if mp.isinf(low) and mp.isinf(high):
        return TRIAL_POSITION
    if mp.isinf(low):
        return high - abs(high) - 1
    if mp.isinf(high):
        return low + abs(low) + 1
    return low + (high - low) * TRIAL_POSITION


def short_number_inside(interval: Interval) -> Number:
    """Return a number in the interval that is easy to try by hand: 0, or else a short decimal."""
    middle = _point_inside(interval)
    low, high = map(float, interval)
    if low < 0 < high:
        return sp.S.Zero
    roundings = (sp.Rational(int(mp.nint(middle * 10**places)), 10**places) for places in range(DIGITS))
    return next(each for each in roundings if low < each < high)


def intervals_between(edges: list[Number]) -> list[Interval]:
    """Return the intervals into which the edges cut the real line, from left to right."""
    by_value = {key(edge).real: edge for edge in edges}
    in_order = [by_value[value] for value in sorted(by_value)]
    return list(pairwise([-sp.oo, *in_order, sp.oo]))


def intervals_where(edges: list[Number], holds: Callable[[Any], bool]) -> list[Interval]:
    """Return the intervals between those edges in which a condition holds.

    Two neighbours are joined if it also holds at the edge between them.
    """
    found: list[Interval] = []
    for low, high in intervals_between(edges):
        if not holds(_point_inside((low, high))):
            continue
        if found and found[-1][1] == low and holds(numeric(low).real):
            found[-1] = (found[-1][0], high)
        else:
            found.append((low, high))
    return found
