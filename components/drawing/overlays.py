"""What one panel adds to the plane and to the Response tab's plots."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from dsp import FilterError

from ..model.document import Document
from ..model.snapshot import Snapshot
from .curves import Companion
from .figures import Figure, Handle, Trace, Zone
from .marks import PlaneMark


def _nothing(_snapshot: Snapshot, _plot: str = "") -> list:
    return []


class Overlay(NamedTuple):
    """`companions` go on both frequency plots, `magnitude` and `handles` on that one, and `time` on the
    third.

    Nothing else is asked of an overlay unless it `is_on`.
    A figure from `in_time` takes the third plot's place. `at_origin` are more zeros at the plane's origin.
    `zones` and `ranges` are asked for each plot, by its name. A range fixes its upright axis.
    """

    is_on: Callable[[Document], object]
    marks: Callable[[Snapshot], list[PlaneMark]] = _nothing
    companions: Callable[[Snapshot], list[Companion]] = _nothing
    magnitude: Callable[[Snapshot], list[Trace]] = _nothing
    handles: Callable[[Snapshot], list[Handle]] = _nothing
    time: Callable[[Snapshot], list[Trace]] = _nothing
    in_time: Callable[[Snapshot], list[Figure]] = _nothing
    at_origin: Callable[[Snapshot], list[int]] = _nothing
    zones: Callable[[Snapshot, str], list[Zone]] = _nothing
    ranges: Callable[[Snapshot, str], list[list[float]]] = _nothing


_drawn: list[Overlay] = []


def draw_in_order(overlays: Iterable[Overlay]) -> None:
    """Each lies over those before it."""
    _drawn[:] = overlays


def _shown(snapshot: Snapshot) -> list[Overlay]:
    return [overlay for overlay in _drawn if overlay.is_on(snapshot.document)]


def gathered(snapshot: Snapshot, part: str, *arguments: str) -> list[Any]:
    """Return that part of every overlay that is on.

    One that refuses adds nothing: its own panel gives the reason.
    """
    added = []
    for overlay in snapshot.once(_shown):
        try:
            added += getattr(overlay, part)(snapshot, *arguments)
        except FilterError:
            continue
    return added
