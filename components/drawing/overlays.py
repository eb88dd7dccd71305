"""Overlays: what one panel adds to the plane and to the Response tab's plots."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from dsp import FilterError

from ..model.document import Document
from ..model.snapshot import Snapshot
from .curves import Companion
from .figures import Figure, Handle, Trace, Zone
from .marks import PlaneMark

Item = TypeVar("Item")


def _nothing(_snapshot: Snapshot, _plot: str = "") -> list:
    return []


class Overlay(NamedTuple):
    """The functions that give a panel's additions. They are called only while `is_on` returns true."""

    is_on: Callable[[Document], object]
    # Marks on the plane.
    marks: Callable[[Snapshot], list[PlaneMark]] = _nothing
    # Other responses, drawn on both the magnitude plot and the phase plot.
    companions: Callable[[Snapshot], list[Companion]] = _nothing
    # Curves and handles on the magnitude plot.
    magnitude: Callable[[Snapshot], list[Trace]] = _nothing
    handles: Callable[[Snapshot], list[Handle]] = _nothing
    # Curves on the time plot.
    time: Callable[[Snapshot], list[Trace]] = _nothing
    # A figure that replaces the time plot.
    in_time: Callable[[Snapshot], list[Figure]] = _nothing
    # A count of extra zeros to show at the plane's origin.
    at_origin: Callable[[Snapshot], list[int]] = _nothing
    # Shaded boxes, and a fixed range of y, for the plot that is named: "magnitude", "phase" or "impulse".
    zones: Callable[[Snapshot, str], list[Zone]] = _nothing
    ranges: Callable[[Snapshot, str], list[list[float]]] = _nothing


_drawn: list[Overlay] = []


def draw_in_order(overlays: Iterable[Overlay]) -> None:
    """Set the page's overlays. Each is drawn over those before it."""
    _drawn[:] = overlays


def _shown(snapshot: Snapshot) -> list[Overlay]:
    return [overlay for overlay in _drawn if overlay.is_on(snapshot.document)]


def gather(snapshot: Snapshot, items_of: Callable[[Overlay], list[Item]]) -> list[Item]:
    """Return what `items_of` gives for every overlay that is on, as one list.

    An overlay that raises FilterError adds nothing, since its own panel shows the reason.
    """
    items: list[Item] = []
    for overlay in snapshot.once(_shown):
        try:
            items += items_of(overlay)
        except FilterError:
            continue
    return items
