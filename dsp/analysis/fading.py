"""Measure how many samples a stable, causal impulse response takes to fade.

It is measured on a "run", which is the first so many samples of h[n]. Where even the longest run is too
short, the modes of the slowest poles are summed at later times.
"""

import math
from typing import NamedTuple

import numpy as np

from ..constants import Array
from ..errors import FilterError
from ..filter import Filter
from .fractions import partial_fractions
from .regions import ring_at
from .running import decay_time
from .sequences import LONGEST, impulse_response, natural_span

# A response has faded at this share of its peak.
FADED = 0.01
# A run is long enough if its last fifth stays under this share of the faded level.
QUIET = 0.5
# A mode is slow if, half way through the run, it is still above this share of its start.
NEGLIGIBLE = 1e-12
# The slow modes are followed until they fall to this share of their start,
FOLLOWED_TO = 1e-7
# at this many times,
TIMES = 3000
# unless there are more of them than this.
MAX_MODES = 32
# Their sum starts this many samples before the run ends, so that the two can be compared.
OVERLAP = 8


class Fade(NamedTuple):
    """From this sample on, |h[n]| stays under FADED of its peak. A `rough` count has two figures."""

    samples: int
    rough: bool = False


def _fade_in_run(h: Array) -> Fade | None:
    """Return where the run fades, or None if it is too short to tell."""
    sizes = np.abs(h)
    level = FADED * sizes.max()
    last_fifth = sizes[-max(len(sizes) // 5, 2) :]
    if not last_fifth.max() < QUIET * level < np.inf:
        return None
    return Fade(int((sizes >= level).nonzero()[0][-1]) + 1)


def _fade_from_modes(f: Filter, h: Array) -> Fade | None:
    """Return where the response fades, given a run `h` that ends too soon, or None if that is not sure."""
    try:
        terms = partial_fractions(f).terms
    except FilterError:
        return None
    slow = [term for term in terms if decay_time(abs(term.pole), NEGLIGIBLE) > len(h) / 2]
    if not 0 < len(slow) <= MAX_MODES:
        return None
    # A repeated pole takes longer.
    end = max(decay_time(abs(term.pole), FOLLOWED_TO) * (1 + term.order / 4) for term in slow)
    # The times are unevenly spaced, so that no period can hide between them.
    n = np.unique(np.rint(np.geomspace(len(h) - OVERLAP, max(end, 2 * len(h)), TIMES)))
    values = sum((term.sequence(n) for term in slow), np.zeros(len(n)))
    late, early = np.abs(values), np.abs(h)
    level = FADED * max(early.max(), late.max())
    # Close poles have huge residues that cancel, and then the sum is not to be trusted.
    agrees_with_run = abs(values[0] - h[-OVERLAP]) < level / 100
    ends_faded = late[-TIMES // 100 :].max() < level
    if not (agrees_with_run and ends_faded):
        return None
    if late.max() < level:
        return Fade(int((early >= level).nonzero()[0][-1]) + 1)
    last = float(n[late >= level][-1])
    return Fade(int(round(last, 1 - math.floor(math.log10(last)))), rough=True)


def fade(f: Filter, run: Array | None = None) -> Fade | None:
    """Return when h[n] has faded, or None if that cannot be measured.

    `run` is as much of h[n] as the caller has already.
    """
    f = f.reduced
    length = natural_span(f)[1]
    if decay_time(ring_at(f, None).inner) < LONGEST:
        for samples in (length, 4 * length):
            h = run if run is not None and len(run) >= samples else impulse_response(f, samples)
            if found := _fade_in_run(h):
                return found
    undelayed = f.replace(delay=0)
    found = _fade_from_modes(undelayed, impulse_response(undelayed, LONGEST))
    # A rough count keeps its two figures.
    if found is None or found.rough:
        return found
    return Fade(found.samples + f.delay)
