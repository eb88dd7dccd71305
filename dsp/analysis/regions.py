"""Regions of convergence: the rings between the poles."""

import math
from typing import NamedTuple

import numpy as np

from ..constants import COINCIDENT
from ..errors import FilterError
from ..filter import Filter


class Ring(NamedTuple):
    """The region inner < |ζ| < outer. The causal ring has no outer edge."""

    inner: float
    outer: float

    @property
    def causal(self) -> bool:
        return self.outer == math.inf

    @property
    def holds_circle(self) -> bool:
        return self.inner < 1 - COINCIDENT and self.outer > 1 + COINCIDENT

    @property
    def radius(self) -> float:
        """A radius well inside the ring."""
        if self.causal:
            return 2 * self.inner + 1
        # The geometric mean of the edges, except for a disc, where that is 0.
        return math.sqrt(self.inner * self.outer) or self.outer / 2


def pole_radii(f: Filter) -> list[float]:
    """Return the ascending radii of the poles that bound a ring: those not cancelled or at the origin."""
    return sorted([radius for radius in np.abs(f.reduced.poles).tolist() if radius > COINCIDENT])


def has_pole_at_origin(f: Filter) -> bool:
    """Return whether H is infinite at ζ = 0, so that no region holds that point."""
    zeros, poles = (
        np.count_nonzero(np.abs(roots) > COINCIDENT) for roots in (f.reduced.zeros, f.reduced.poles)
    )
    return bool(f.gain and poles - zeros - f.delay < 0)


def rings(f: Filter) -> dict[int, Ring]:
    """Return every ring, keyed by how many poles lie outside it. That key survives a drag; 0 is causal."""
    edges = [0.0, *pole_radii(f), math.inf][::-1]
    return {
        outside: Ring(edges[outside + 1], edges[outside])
        for outside in range(len(edges) - 1)
        if edges[outside] - edges[outside + 1] > COINCIDENT
    }


def ring_at(f: Filter, roc: float | None) -> Ring:
    """Return the ring that holds the radius `roc`, or the causal one for None."""
    radii = pole_radii(f)
    if roc is None:
        return Ring(max(radii, default=0.0), math.inf)
    if not roc >= 0:
        raise FilterError(f"roc must be a radius, zero or more, not {roc}.")
    if any(abs(radius - roc) <= COINCIDENT / 4 for radius in radii):
        raise FilterError(f"roc = {roc:g} passes through a pole; choose a radius between the poles.")
    inner = max((radius for radius in radii if radius < roc), default=0.0)
    return Ring(inner, min((radius for radius in radii if radius > roc), default=math.inf))


def ring_key(f: Filter, roc: float | None) -> int:
    """Return the key, in `rings`, of the ring that holds the radius `roc`."""
    return 0 if roc is None else sum(radius > roc for radius in pole_radii(f))
