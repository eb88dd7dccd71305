"""The plane, with its tools, the verdict and the selected root. assets/plane/ draws and drags."""

from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from dsp import Filter
from dsp.polynomials.conjugates import with_conjugates

from .. import ui
from ..drawing.marks import PlaneMark
from ..drawing.overlays import gather
from ..model.document import filter_changes
from ..model.snapshot import Snapshot
from ..registry import Payload, action, view


class PlaneFacts(TypedDict):
    """What the page draws on the plane, besides the roots.

    `ring` is the region of convergence, with no outer radius if it is causal. `origin` counts the zeros at
    the origin or, if negative, the poles. `labels` go around the circle.
    """

    ring: tuple[float, float | None]
    origin: int
    labels: tuple[str, ...]
    marks: list[PlaneMark]


def _coordinate(name: str, label: str, title: str) -> Component:
    entry = ui.text_input(title=title, **ui.data(coordinate=name))
    return ui.labelled(label, entry)


def layout(layers: list[Component], root_actions: list[Component], *footer: Component) -> Component:
    """Return the plane's panel. `layers` lie under the drawing, and `root_actions` go in a root's menu."""
    adders = [
        ui.button(
            [ui.icon(kind), kind.title()],
            command=f"add-{kind}",
            title=f"Add a {kind} ({kind[0].upper()})",
            **ui.aria(label=f"Add {kind}", pressed="false"),
        )
        for kind in ("pole", "zero")
    ]
    tools = ui.box(
        "bar tools",
        *adders,
        ui.button("Mirror", command="mirror", title="Move conjugates together", **ui.data(pressed="mirror")),
        ui.toggle("snap", "Snap", title="Snap to the circle, the axes and other roots (hold Alt to suspend)"),
    )
    zoom = ui.box(
        "zoom",
        ui.icon_button("plus", "Zoom in", command="zoom-in"),
        ui.icon_button("minus", "Zoom out", command="zoom-out"),
        ui.icon_button("fit", "Fit every root", command="zoom-fit"),
    )
    drawing = ui.Native(
        "svg",
        id="plane",
        role="application",
        **ui.aria(label="Pole-zero plane"),
        **ui.data(view=plane, painter="plane"),
    )
    editor = ui.box(
        "bar root-editor",
        html.Strong(id="root-name"),
        _coordinate("r", "r", "Radius"),
        _coordinate("angle", "θ", "Angle"),
        _coordinate("re", "x", "Real part"),
        _coordinate("im", "y", "Imaginary part"),
        ui.menu(
            ui.icon("more"),
            ui.named_choice(
                "move", "Drag", {"free": "freely", "radius": "radius only", "angle": "angle only"}
            ),
            *root_actions,
            name="up end",
            title="More for this root",
        ),
        ui.icon_button("delete", "Delete this root", command="delete"),
        when="selected",
    )
    status = ui.box(
        "verdict", id="stability", when=ui.OF_A_SYSTEM, **ui.data(view=verdict, painter="verdict")
    )
    board = ui.box("board", *layers, drawing, zoom, ui.box("hint", "Drag a cross or a ring", id="hint"))
    return html.Section(
        ui.box(
            "plane-parts",
            ui.box("bar plane-head", tools, status),
            board,
            *footer,
            ui.box("under-plane", editor),
        ),
        className="plane-panel",
        **ui.aria(label="Poles and zeros"),
    )


def _circle_labels(snapshot: Snapshot) -> tuple[str, ...]:
    """Return the frequency at each eighth of a turn, anticlockwise from DC."""
    eighths = snapshot.eighths
    letter = "ω" if snapshot.document.unit == "pi" else "f"
    upper = [eighths[k] for k in (1, 2, 3)]
    lower = [eighths[k] for k in (-3, -2, -1)]
    return (f"{letter} = 0", *upper, f"±{eighths[4]}", *lower)


@view
def plane(snapshot: Snapshot) -> PlaneFacts:
    outer = None if snapshot.ring.causal else snapshot.ring.outer
    return {
        "ring": (snapshot.ring.inner, outer),
        "origin": snapshot.filter.origin + sum(gather(snapshot, lambda overlay: overlay.at_origin(snapshot))),
        "labels": _circle_labels(snapshot),
        "marks": gather(snapshot, lambda overlay: overlay.marks(snapshot)),
    }


@view
def verdict(snapshot: Snapshot) -> Payload:
    result = snapshot.stability
    notes = " ".join(filter(None, [result.warning, *snapshot.notes]))
    return {
        "verdict": result.verdict,
        "word": result.verdict.title(),
        "reason": result.reason,
        "notes": notes,
    }


@action
def mirror_on(snapshot: Snapshot) -> Payload:
    """Turn Mirror on. A complex filter is first made real, with its missing conjugates and a real gain."""
    f = snapshot.filter
    if f.is_real:
        return {"changes": {"mirror": True}}
    gain = abs(f.gain) if f.gain.imag else f.gain
    real = Filter(with_conjugates(f.zeros), with_conjugates(f.poles), gain, f.delay)
    added = len(real.zeros) + len(real.poles) - len(f.zeros) - len(f.poles)
    message = "The gain is now real."
    if added:
        message = f"Mirror added {added} missing {ui.plural('conjugate', added)}."
    return {"changes": filter_changes(real) | {"mirror": True}, "message": message}
