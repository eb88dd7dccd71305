"""Limits and tolerances. docs/conventions.md gives the reasons at length."""

import sys
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

MAX_ROOTS = 1024
MAX_DELAY = 4096
MAX_TEXT = 1_000_000
MAX_LENGTH = 1_000_000
# Squares and pairwise products of radii must stay inside float64.
MAX_RADIUS = 1e100

EPSILON = sys.float_info.epsilon
# Two roots this close coincide, and a root this close to the circle is on it.
COINCIDENT = 1e-9
# A result this small beside the terms that made it is what rounding left of zero.
DUST = 2e-13
# A change of a response by this share of its peak does not show.
UNSEEN = 1e-6
# Stands for ±∞ dB at a root on the circle: 10^±300 is about all that float64 holds.
DB_LIMIT = 6000.0
