"""A pinned filter, kept as a reference. The document holds it as a link."""

from dash import html
from dash.development.base_component import Component

from ... import ui
from ...drawing import curves, marks
from ...drawing.figures import Trace, line
from ...drawing.marks import PlaneMark
from ...drawing.overlays import Overlay
from ...model.snapshot import Snapshot, snapshot_of_link


def switch() -> Component:
    return ui.button(
        ui.menu_label("Pin this filter to compare", "Keeps its roots and curves in grey"),
        command="pin",
    )


def chip() -> Component:
    """Return the label on the plane that says a filter is pinned, with a button to unpin it."""
    unpin = ui.button("Unpin", command=ui.setter(pin=""))
    return ui.box("bar chip", html.Span("Pinned in grey"), unpin, when="pin")


def _style(pinned: Snapshot) -> str:
    """Return the style of the pinned filter's curves: grey, and dashed if it is not stable."""
    return "quiet" if pinned.stable else "guide"


def _curves(snapshot: Snapshot) -> list[curves.Companion]:
    pinned = snapshot_of_link(snapshot.document.pin)
    return [curves.companion(snapshot, pinned.filter, _style(pinned), "pinned")]


def _time(snapshot: Snapshot) -> list[Trace]:
    pinned = snapshot_of_link(snapshot.document.pin)
    response = curves.time_response(snapshot, pinned.filter, pinned.roc)
    return [line(curves.times(snapshot), response.real, _style(pinned), "pinned")]


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    return marks.roots(snapshot_of_link(snapshot.document.pin).filter, "muted")


OVERLAY = Overlay(lambda document: document.pin, marks=_marks, companions=_curves, time=_time)
