"""A goal, drawn on the plots: what is forbidden, what is wanted, and an axis on which both can be seen."""

import math
from functools import lru_cache

import numpy as np

from dsp import frequency_response

from ..drawing import curves
from ..drawing.figures import Trace, Zone, line, zone
from ..drawing.overlays import Overlay
from ..model.document import Document
from ..model.snapshot import Snapshot, snapshot_of_link
from .conditions import read_sketch
from .goals import Condition
from .library import current_step, has_step
from .steps import LessonStep

EVERYWHERE = (-math.inf, math.inf)
# Measures whose value is a frequency, and so a strip of the magnitude plot.
FREQUENCIES = ("pitch", "peak_at", "notch_at", "corner")
# The axis spans at most this many times the gap between a band's two bounds, so that they stay apart.
GAPS_ON_AXIS = 12
# The share of the axis that is left beyond the outermost bound.
MARGIN = 0.1
# A level in dB is capped at this before it becomes a ratio, which could otherwise overflow.
MAX_DB = 600


def _conditions(snapshot: Snapshot) -> list[Condition]:
    """Return the conditions to draw. One with `say` has a secret target until the answers are revealed."""
    document = snapshot.document
    if document.panel == "write":
        return list(read_sketch(document.sketch, document.fs))
    goal = current_step(document).goal if has_step(document) else ()
    return [each for each in goal if document.revealed or not each.say]


def _limit_zones(across: tuple[float, float], bounds: tuple[float, float], label: str = "") -> list[Zone]:
    """Return the zones for a curve that must stay within `bounds` over the span `across`.

    They forbid what is below and above. But at a single place with two bounds, there is one small target.
    """
    low, high = bounds
    if across[0] == across[1] and math.isfinite(high - low):
        return [zone("wanted", across, bounds, label)]
    under = [zone("forbidden", across, (-math.inf, low), label)] if math.isfinite(low) else []
    over = [zone("forbidden", across, (high, math.inf), label)] if math.isfinite(high) else []
    return under + over


def _band(snapshot: Snapshot, ends: tuple[float, float]) -> tuple[float, float]:
    """Return two fractions of Nyquist in the page's unit."""
    return ends[0] * snapshot.nyquist, ends[1] * snapshot.nyquist


def _heights(snapshot: Snapshot, levels: tuple[float, float]) -> tuple[float, float]:
    """Return two levels in dB as heights on the magnitude plot. An infinite one stays so."""
    if snapshot.document.magnitude == "db":
        return levels
    low, high = (10 ** (min(level, MAX_DB) / 20) if math.isfinite(level) else level for level in levels)
    return low, high


def _on_magnitude(snapshot: Snapshot, condition: Condition) -> list[Zone]:
    """Return the zones that a condition puts on the magnitude plot."""
    if condition.measure in FREQUENCIES:
        name = condition.measure.removesuffix("_at")
        return [zone("wanted", _band(snapshot, condition.bounds), EVERYWHERE, f"{name} here")]
    heights = _heights(snapshot, condition.bounds)
    if condition.measure == "magnitude" and snapshot.document.magnitude == "linear":
        return _limit_zones(_band(snapshot, condition.band), condition.bounds)
    if condition.measure == "peak_db":
        return [zone("wanted", EVERYWHERE, heights, "peak here")]
    # A goal under a mask is that mask, which shades itself.
    if condition.measure != "magnitude_db" or snapshot.document.mask:
        return []
    is_point = condition.band[0] == condition.band[1]
    # A wall at one frequency has a label if its foot may lie off the axis.
    label = condition.limits(snapshot) if is_point and condition.bounds[0] == -math.inf else ""
    return _limit_zones(_band(snapshot, condition.band), heights, label)


def _on_phase(snapshot: Snapshot, condition: Condition) -> list[Zone]:
    """Return the zones that a condition puts on the plot of phase or group delay."""
    measured = {"wrapped": "phase", "unwrapped": "phase", "delay": "group_delay"}.get(snapshot.document.phase)
    if condition.measure != measured:
        return []
    low, high = condition.bounds
    if snapshot.document.phase == "unwrapped":
        # The goal is on the wrapped phase, so it is drawn on the turn that the curve is nearest to.
        now = np.degrees(
            np.interp(np.pi * condition.band[0], snapshot.response.omega, snapshot.response.phase)
        )
        turns = 360 * round(float(now) / 360)
        low, high = low + turns, high + turns
    return _limit_zones(_band(snapshot, condition.band), (low, high))


def _on_time(snapshot: Snapshot, condition: Condition) -> list[Zone]:
    """Return the zones that a condition puts on the plot of the impulse or step response."""
    if snapshot.document.time == "step":
        final = float(frequency_response(snapshot.filter, [0.0]).h[0].real)
        limit = final * (1 + condition.bounds[1] / 100)
        if condition.measure != "overshoot" or not math.isfinite(limit):
            return []
        return _limit_zones(EVERYWHERE, (-math.inf, limit) if final > 0 else (limit, math.inf))
    if condition.measure == "h":
        return _limit_zones(condition.band, condition.bounds)
    if condition.measure in ("fade", "decay"):
        return [zone("wanted", condition.bounds, EVERYWHERE, "down to 1 % here")]
    return []


ZONES = {"magnitude": _on_magnitude, "phase": _on_phase, "impulse": _on_time}


def _zones(snapshot: Snapshot, plot: str) -> list[Zone]:
    return [each for condition in _conditions(snapshot) for each in ZONES[plot](snapshot, condition)]


def _finite_bounds(conditions: list[Condition]) -> list[float]:
    return [level for each in conditions for level in each.bounds if math.isfinite(level)]


def _fit_range(conditions: list[Condition], start: list[float]) -> list[float] | None:
    """Return a range for the upright axis on which each band's two bounds can be told apart.

    It holds the bounds of every band, and as much else as it can: the range `start`, and the bounds at single
    frequencies. Return None if no band has two bounds.
    """
    bands = [each for each in conditions if each.band[0] < each.band[1]]
    gap = min((each.bounds[1] - each.bounds[0] for each in bands), default=math.inf)
    if not 0 < gap < math.inf:
        return None
    band_levels = _finite_bounds(bands)
    margin = max(MARGIN * (max(band_levels) - min(band_levels)), gap)
    low, high = min(band_levels) - margin, max(band_levels) + margin
    # How much further the axis would have to reach to hold everything, and the share of that it can afford.
    all_levels = _finite_bounds(conditions)
    under = max(low - min(start[0], min(all_levels) - margin), 0.0)
    over = max(max(start[1], max(all_levels) + margin) - high, 0.0)
    spare = max(GAPS_ON_AXIS * gap - (high - low), 0.0)
    share = min(spare / (under + over or 1), 1.0)
    return [round(low - share * under, 6), round(high + share * over, 6)]


@lru_cache(maxsize=256)
def _starting_range(step: LessonStep, plot: str, mode: str) -> list[float]:
    """Return the range that the plot's upright axis would have, in that mode, when the step opens."""
    snapshot = Snapshot(Document.model_validate(step.setup | {plot: mode}))
    if plot == "phase":
        axis = curves.phase_axis(snapshot, [curves.phase_line(snapshot, snapshot.response, "main")])
    else:
        axis = curves.magnitude_axis(snapshot, [curves.magnitude_line(snapshot, snapshot.response, "main")])
    return axis["range"]


def _ranges(snapshot: Snapshot, plot: str) -> list[list[float]]:
    """Return the range, if any, at which the axis holds still on the stage, wherever the curve goes."""
    document = snapshot.document
    # The setting for a plot's mode has the plot's name.
    mode = getattr(document, plot, "")
    measure = {("magnitude", "db"): "magnitude_db", ("phase", "delay"): "group_delay"}.get((plot, mode))
    if not (measure and document.is_staged):
        return []
    conditions = [each for each in _conditions(snapshot) if each.measure == measure]
    if not conditions:
        return []
    fitted = _fit_range(conditions, _starting_range(current_step(document), plot, mode))
    return [fitted] if fitted else []


def _targets(snapshot: Snapshot, measure: str) -> list[Snapshot]:
    """Return the filters that conditions on that measure ask the learner to match."""
    return [snapshot_of_link(each.like) for each in _conditions(snapshot) if each.measure == measure]


def _target_curves(snapshot: Snapshot) -> list[curves.Companion]:
    return [
        curves.companion(snapshot, target.filter, "target", "target")._replace(phase=False)
        for target in _targets(snapshot, "magnitude_error")
    ]


def _target_samples(snapshot: Snapshot) -> list[Trace]:
    return [
        line(curves.times(snapshot), curves.time_response(snapshot, target.filter).real, "target", "target")
        for target in _targets(snapshot, "impulse_error")
    ]


OVERLAY = Overlay(
    lambda document: has_step(document) or document.sketch,
    companions=_target_curves,
    time=_target_samples,
    zones=_zones,
    ranges=_ranges,
)
