"""The verdict on stability, and its reason."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..constants import COINCIDENT
from ..filter import Filter
from ..polynomials.conjugates import stacks
from .digits import radius_text
from .regions import Ring, ring_at

Verdict = Literal["stable", "marginal", "unstable"]
HIDDEN_MODE = "A zero hides a pole at radius {radius}: a real structure would {fate}."


@dataclass(frozen=True)
class Stability:
    """What `stability` returns.

    Attributes
    ----------
    verdict : {"stable", "marginal", "unstable"}
    reason : str
    warning : str
        Empty unless a cancelled pole lies on or outside the circle.

    Examples
    --------
    >>> stability(Filter(poles=[1.1])).reason
    'a pole at radius 1.1'
    """

    verdict: Verdict
    reason: str
    warning: str = ""


def _judge(f: Filter, ring: Ring) -> tuple[Verdict, str]:
    """Return the verdict for the region `ring`, and its reason in words."""
    if ring.holds_circle:
        if not ring.causal:
            return "stable", "the chosen region holds the circle"
        cancels = f.poles[f.cancelled[1]].any()
        if ring.inner == 0:
            return "stable", f"{'the feedback cancels' if cancels else 'no feedback'}, so h[n] ends"
        radius = radius_text(ring.inner, upwards=True)
        return "stable", f"{'uncancelled' if cancels else 'all'} poles within radius {radius}"
    if ring.inner > 1 + COINCIDENT or ring.outer < 1 - COINCIDENT:
        if ring.causal:
            return "unstable", f"a pole at radius {radius_text(ring.inner)}"
        return "unstable", "the chosen region misses the circle"
    poles = f.reduced.poles
    on_circle = poles[np.abs(np.abs(poles) - 1) <= COINCIDENT]
    if any(count > 1 for _, count in stacks(on_circle)):
        return "unstable", "a repeated pole on the circle"
    return "marginal", "a pole on the circle"


def stability(f: Filter, *, roc: float | None = None) -> Stability:
    """Judge whether Σ |h[n]| is finite, once coinciding poles and zeros have cancelled.

    Parameters
    ----------
    f : Filter
    roc : float, optional
        A radius inside the region of convergence. The default region is the causal one.

    Returns
    -------
    Stability
        Stable if the region holds the unit circle, marginal if it ends at simple poles on the circle.

    Examples
    --------
    >>> [stability(Filter(poles=[p])).verdict for p in (0.9, 1, 1.1)]
    ['stable', 'marginal', 'unstable']
    """
    verdict, reason = _judge(f, ring_at(f, roc))
    hidden = max((abs(f.poles[index]) for index in f.cancelled[1]), default=0.0)
    if hidden < 1 - COINCIDENT:
        return Stability(verdict, reason)
    fate = "blow up" if hidden > 1 + COINCIDENT else "drift"
    return Stability(verdict, reason, HIDDEN_MODE.format(radius=radius_text(hidden), fate=fate))
