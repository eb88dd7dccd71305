"""Numerical checks of the algebra. Work that fails one gives no answer."""

from collections.abc import Callable, Iterable
from typing import Any

from ...errors import FilterError
from ..algebra.numbers import mp, numeric
from ..algebra.ratios import Ratio
from ..algebra.sequences import ExactRing
from .desk import Samples

# The two routes each carry 80 digits. Close poles may cost many of them.
AGREEMENT = mp.mpf("1e-25")
# Angles and a radius with no pattern to them, so that no pole or zero lies there by design.
PROBE_ANGLES, PROBE_RADIUS = (0.4137, 1.7729, -2.6181), 1.0319
PROBES = tuple(PROBE_RADIUS * mp.expj(angle) for angle in PROBE_ANGLES)
FAR = 10**9


def confirm(holds: bool) -> None:
    if not holds:
        raise FilterError("The working did not pass its own numerical check, so no answer is given.")


def confirm_zero(terms: Iterable[Any]) -> None:
    terms = list(terms)
    confirm(abs(mp.fsum(terms)) <= AGREEMENT * max([AGREEMENT, *map(abs, terms)]))


def confirm_function(ratio: Ratio, function: Callable[[Any], Any]) -> None:
    for z in PROBES:
        confirm_zero([ratio.at(z), -function(z)])


def times_around(breaks: Iterable[int], reach: int) -> list[int]:
    """Return each n within reach of a break, those nearest to 0 first."""
    return sorted({n + step for n in breaks for step in range(-reach, reach + 1)}, key=lambda n: (abs(n), -n))


def confirm_recursion(samples: Samples, ratio: Ratio, breaks: Iterable[int]) -> None:
    """Check that the samples obey the transform's difference equation."""
    top, bottom = ([numeric(each) for each in side] for side in (ratio.top, ratio.bottom))
    known: dict[int, Any] = {}
    for n in times_around([*breaks, ratio.shift, ratio.shift + len(top)], len(bottom) + 2):
        known |= {n - k: samples(n - k) for k in range(len(bottom)) if n - k not in known}
        fed = top[n - ratio.shift] if 0 <= n - ratio.shift < len(top) else 0
        confirm_zero([-fed, *(each * known[n - k] for k, each in enumerate(bottom))])


def confirm_pair(samples: Samples, ratio: Ratio, ring: ExactRing, breaks: Iterable[int]) -> None:
    """Of all the sequences that obey a transform's difference equation, one alone converges in a ring."""
    confirm_recursion(samples, ratio, breaks)
    for n in (FAR, FAR + 1, -FAR, -FAR - 1):
        confirm(abs(samples(n)) * ring.middle**-n < AGREEMENT)
