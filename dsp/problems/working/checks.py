"""Numerical checks of the algebra. Work that fails one gives no answer."""

from collections.abc import Callable, Iterable
from typing import Any

from ...errors import FilterError
from ..algebra.numbers import mp, numeric
from ..algebra.ratios import Ratio
from ..algebra.sequences import ExactRing
from .desk import Samples

# The relative error that a check allows. The algebra and the check carry 80 digits; close poles cost many.
AGREEMENT = mp.mpf("1e-25")
# Angles and a radius with no pattern to them, so that no pole or zero lies there by design.
PROBE_ANGLES = (0.4137, 1.7729, -2.6181)
PROBE_RADIUS = 1.0319
PROBES = tuple(PROBE_RADIUS * mp.expj(angle) for angle in PROBE_ANGLES)
# An index so large that any term which dies away has done so.
FAR = 10**9


def confirm(holds: bool) -> None:
    if not holds:
        raise FilterError("The working did not pass its own numerical check, so no answer is given.")


def confirm_zero(terms: Iterable[Any]) -> None:
    """Check that the terms add up to 0, within a tolerance that is relative to the largest of them."""
    terms = list(terms)
    confirm(abs(mp.fsum(terms)) <= AGREEMENT * max([AGREEMENT, *map(abs, terms)]))


def confirm_function(ratio: Ratio, function: Callable[[Any], Any]) -> None:
    """Check that the ratio has the same values as a function of z."""
    for z in PROBES:
        confirm_zero([ratio.at(z), -function(z)])


def times_around(breaks: Iterable[int], reach: int) -> list[int]:
    """Return each n within `reach` of a break, nearest to 0 first. A break is where a formula changes."""
    return sorted({n + step for n in breaks for step in range(-reach, reach + 1)}, key=lambda n: (abs(n), -n))


def confirm_recursion(samples: Samples, ratio: Ratio, breaks: Iterable[int]) -> None:
    """Check that the samples obey the transform's difference equation."""
    top, bottom = ([numeric(each) for each in side] for side in (ratio.top, ratio.bottom))
    known: dict[int, Any] = {}
    for n in times_around([*breaks, ratio.shift, ratio.shift + len(top)], len(bottom) + 2):
        known |= {n - k: samples(n - k) for k in range(len(bottom)) if n - k not in known}
        input_term = top[n - ratio.shift] if 0 <= n - ratio.shift < len(top) else 0
        confirm_zero([-input_term, *(each * known[n - k] for k, each in enumerate(bottom))])


def confirm_pair(samples: Samples, ratio: Ratio, ring: ExactRing, breaks: Iterable[int]) -> None:
    """Check that the samples are the inverse transform of the ratio in this ring.

    Of all the sequences that obey a transform's difference equation, only one converges in a given ring.
    """
    confirm_recursion(samples, ratio, breaks)
    for n in (FAR, FAR + 1, -FAR, -FAR - 1):
        confirm(abs(samples(n)) * ring.middle**-n < AGREEMENT)
