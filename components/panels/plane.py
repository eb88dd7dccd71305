"""The plane, with its tools, the verdict and the selected root. assets/plane/ draws and drags."""

from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from dsp import Filter
from dsp.polynomials.conjugates import with_conjugates

from .. import ui
from ..drawing.marks import PlaneMark
from ..drawing.overlays import gathered
from ..model.document import filter_changes
from ..model.snapshot import Snapshot
from ..registry import Payload, action, view


class PlaneFacts(TypedDict):
    """`ring` is the region of convergence. `origin` counts the zeros there or, if negative, the poles."""

    ring: tuple[float, float | None]
    origin: int
    labels: tuple[str, ...]
    marks: list[PlaneMark]


def _coordinate(name: str, label: str, title: str) -> Component:
    entry = ui.text_input(title=title, **ui.data(coordinate=name))
    return ui.labelled(label, entry)


def layout(layers: list[Component], root_actions: list[Component], *footer: Component) -> Component:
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
    labels = [snapshot.eighths[eighth] for eighth in (0, 1, 2, 3, 4, -3, -2, -1)]
    return (
        f"{'ω' if snapshot.document.unit == 'pi' else 'f'} = 0",
        *labels[1:4],
        "±" + labels[4],
        *labels[5:],
    )


@view
def plane(snapshot: Snapshot) -> PlaneFacts:
    outer = None if snapshot.ring.causal else snapshot.ring.outer
    return {
        "ring": (snapshot.ring.inner, outer),
        "origin": snapshot.filter.origin + sum(gathered(snapshot, "at_origin")),
        "labels": _circle_labels(snapshot),
        "marks": gathered(snapshot, "marks"),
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
    f = snapshot.filter
    if f.is_real:
        return {"changes": {"mirror": True}}
    real = Filter(
        with_conjugates(f.zeros), with_conjugates(f.poles), abs(f.gain) if f.gain.imag else f.gain, f.delay
    )
    added = len(real.zeros) + len(real.poles) - len(f.zeros) - len(f.poles)
    message = (
        f"Mirror added {added} missing conjugate{'s' * (added != 1)}." if added else "The gain is now real."
    )
    return {"changes": filter_changes(real) | {"mirror": True}, "message": message}
