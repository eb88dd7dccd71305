"""Follow the roots as the letters of a formula change, and find the values that bring a root to a place.

A "letter" is a free parameter, such as K in 1/(1 − K/z). A "locus" is the roots for a range of one letter's
values. A root's "successor" is the root that it has become after the letters have changed a little.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from ..constants import Array
from ..errors import FilterError

RootKind = Literal["poles", "zeros"]
# The roots for some values of the letters. It raises a FilterError where they give no filter.
RootsAt = Callable[[Array], list[complex]]
# A locus starts from this many evenly spaced values.
LOCUS_POINTS = 25
# A step in which a root moves further than this is halved,
LONGEST_STEP = 0.04
# up to this many times, while the locus has fewer than this many points.
HALVINGS = 10
MAX_POINTS = 400
# A root that moves further than this in one step has gone through infinity, or is another root.
JUMP = 0.3
# Two roots tie as the successor of one if the further is at most this many times as far from it.
TIE = 1.25
# To get around a corner, a root may go this many times as far from its target. More would look like a jump.
DETOUR = 1.2
# A search measures a slope by changing a letter by this share of its scale.
NUDGE = 1e-5
# It makes at most this many steps, and each aims to move the root at most this far.
ROUNDS = 6
STRIDE = 0.15
# A step that does not help is tried again at a third of the length, up to this many times in all.
RETREATS = 5
# A direction in which the letters move the root less than this share of the most is ignored, as noise.
FLAT_SLOPE = 1e-6
# A root this near to its target is there, as far as a screen can show.
CLOSE_ENOUGH = 2e-5
# A step must bring the root this much nearer to count.
LEAST_PROGRESS = CLOSE_ENOUGH / 10
# One search may leave this share of the way. The page goes on asking until the root stays where it is.
SHARE_LEFT = 0.05


class Locus(NamedTuple):
    """The roots at each of the rising values of one letter. Where there is no filter there are none."""

    values: list[float]
    roots: list[list[complex]]


def _roots(roots_at: RootsAt, value: float, count: int = 0) -> list[complex]:
    """Return at least `count` roots, or none where there is no filter.

    A filter leaves out its roots at the origin, but a path goes through them: a comb's do at a gain of 0.
    """
    try:
        roots = roots_at(np.array([value]))
    except FilterError:
        return []
    return roots + [0j] * (count - len(roots))


def match_roots(before: Sequence[complex], after: Sequence[complex]) -> list[complex]:
    """Return the roots `after`, each in the place of the one `before` that it came from. New ones go last."""
    from scipy.optimize import linear_sum_assignment

    gaps = np.abs(np.array(before, complex)[:, None] - np.array(after, complex)) ** 2
    order = linear_sum_assignment(gaps)[1].tolist()
    new = [index for index in range(len(after)) if index not in order]
    return [after[index] for index in order + new]


def _step_size(before: list[complex], after: list[complex]) -> float:
    """Return the furthest that any root moves, or 0 if their number changes.

    Outside the circle, a move is measured as a share of the root's radius.
    """
    if len(before) != len(after) or not before:
        return 0.0
    gaps = np.abs(np.array(before)[:, None] - np.array(after)) / np.maximum(np.abs(before), 1)[:, None]
    return float(max(gaps.min(axis=0).max(), gaps.min(axis=1).max()))


def locus(roots_at: RootsAt, low: float, high: float) -> Locus:
    """Return the roots from `low` to `high`, in steps that are short where the roots are fast."""
    values = np.linspace(low, high, LOCUS_POINTS).tolist()
    # The full number of roots, judged from three of the values.
    count = max(len(_roots(roots_at, value)) for value in values[1 :: LOCUS_POINTS // 3])
    found = {value: _roots(roots_at, value, count) for value in values}
    waiting = list(pairwise(found))
    for _ in range(HALVINGS):
        long = [
            (start, stop) for start, stop in waiting if _step_size(found[start], found[stop]) > LONGEST_STEP
        ]
        waiting = []
        for start, stop in long[: MAX_POINTS - len(found)]:
            middle = (start + stop) / 2
            found[middle] = _roots(roots_at, middle, count)
            waiting += [(start, middle), (middle, stop)]
    return Locus(sorted(found), [found[value] for value in sorted(found)])


def paths(found: Locus) -> list[list[complex]]:
    """Return the path of each root. A path is cut where it goes through infinity."""
    finished: list[list[complex]] = []
    growing: list[list[complex]] = []
    for roots in filter(None, found.roots):
        ends = [path[-1] for path in growing]
        if len(ends) == len(roots) and _step_size(ends, roots) < JUMP:
            for path, root in zip(growing, match_roots(ends, roots), strict=True):
                path.append(root)
        else:
            finished += growing
            growing = [[root] for root in roots]
    # A root that never moves has no path.
    return [path for path in finished + growing if any(point != path[0] for point in path)]


def _successor(root: complex, roots: list[complex], target: complex) -> complex:
    """Return the one of `roots` that `root` has become, which is the nearest.

    Where two roots separate from one place, return the one that is nearer to the target.
    """
    # A filter leaves out a root at the origin, so that is the answer if there are no roots.
    nearest = min((abs(each - root) for each in roots), default=abs(root))
    candidates = [each for each in roots if abs(each - root) <= TIE * nearest + CLOSE_ENOUGH]
    return min(candidates, key=lambda each: abs(each - target), default=0j)


def along_locus(found: Locus, value: float, root: complex, target: complex) -> tuple[float, complex]:
    """Return the value at which a root comes nearest to the target on its own path, and the root there.

    The path is walked from the letter's present `value`, first upwards and then downwards.
    """
    best_value, best_root = value, root
    start = int(np.searchsorted(found.values, value))
    for indices in (range(start, len(found.values)), range(start - 1, -1, -1)):
        here = root
        for index in indices:
            if not found.roots[index]:
                continue
            there = _successor(here, found.roots[index], target)
            is_a_detour = abs(there - target) > DETOUR * abs(best_root - target) + LONGEST_STEP
            if is_a_detour or abs(there - here) > JUMP * max(abs(here), 1):
                break
            here = there
            if abs(here - target) < abs(best_root - target):
                best_value, best_root = found.values[index], here
    return best_value, best_root


class Search(NamedTuple):
    """A search for values of the letters that bring one root to the `target`.

    For each letter, `lows` and `highs` bound its value, `scales` says what a large change is, and `places` is
    the number of decimals that it keeps.
    """

    roots_at: RootsAt
    lows: Array
    highs: Array
    scales: Array
    places: list[int]
    target: complex

    def allowed(self, values: Array) -> Array:
        """Return the values rounded to their decimals, and kept within their bounds."""
        rounded = [round(value, places) for value, places in zip(values.tolist(), self.places, strict=True)]
        return np.clip(rounded, self.lows, self.highs)

    def root_at(self, values: Array, near: complex) -> complex | None:
        """Return what the root at `near` has become at these values, or None if they give no filter."""
        try:
            return _successor(near, self.roots_at(values), self.target)
        except FilterError:
            return None

    def slopes(self, values: Array, root: complex) -> Array:
        """Return how the root moves for each letter, over its whole scale."""
        slopes = np.zeros(len(values), complex)
        for place, unit in enumerate(np.eye(len(values))):
            nudge = NUDGE if values[place] + NUDGE * self.scales[place] <= self.highs[place] else -NUDGE
            moved = self.root_at(values + nudge * self.scales * unit, root)
            slopes[place] = 0 if moved is None else (moved - root) / nudge
        return slopes

    def step(self, values: Array, root: complex) -> tuple[Array, complex] | None:
        """Return values that bring the root nearer, and the root there, by one Gauss–Newton step.

        Return None if no step helps.
        """
        slopes = self.slopes(values, root)
        distance = abs(root - self.target)
        wanted = self.target - root
        wanted *= min(1, STRIDE * max(abs(root), 1) / abs(wanted))

        def best_change(used: Array) -> Array:
            matrix = np.array([used.real, used.imag])
            return np.linalg.lstsq(matrix, [wanted.real, wanted.imag], rcond=FLAT_SLOPE)[0]

        change = best_change(slopes)
        # A letter at the end of its range leaves the work to the others.
        is_stuck = ((values <= self.lows) & (change < 0)) | ((values >= self.highs) & (change > 0))
        if is_stuck.any():
            change = best_change(np.where(is_stuck, 0, slopes))
        # No letter changes by more than a quarter of its scale.
        change /= max(1, 4 * np.abs(change).max())
        for retreat in range(RETREATS):
            tried = self.allowed(values + change * self.scales / 3**retreat)
            expected = root + complex(slopes @ ((tried - values) / self.scales))
            if abs(abs(expected - self.target) - distance) < LEAST_PROGRESS:
                return None
            # Look for the root where the slopes predict it, unless that is implausibly far.
            moved = self.root_at(tried, expected if abs(expected - root) <= 2 * abs(wanted) else root)
            if moved is not None and abs(moved - self.target) < distance - LEAST_PROGRESS:
                return tried, moved
        return None

    def nearest(self, values: Array, root: complex) -> tuple[Array, complex]:
        """Return values that bring the root as near to the target as a few steps can, and the root there."""
        enough = max(CLOSE_ENOUGH, SHARE_LEFT * abs(root - self.target))
        for _ in range(ROUNDS):
            if abs(root - self.target) < enough:
                break
            better = self.step(values, root)
            if better is None:
                break
            values, root = better
        return values, root
