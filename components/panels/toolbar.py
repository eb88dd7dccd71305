"""The bar along the top, with the settings and the help sheet."""

from dash import html
from dash.development.base_component import Component

from .. import ui
from .response.plots import SCALES, UNITS

GESTURES = {
    "Move a root": "Drag it. Or Tab to it and use the arrow keys; with Shift the steps are fine.",
    "Add a root": "Press Pole or Zero, then a place on the plane. Or press P or Z.",
    "Delete a root": "Select it, then press Delete or the bin.",
    "Exact position": "Select a root and type r and θ, or x and y, under the plane.",
    "Radius or angle only": "Hold R or A while dragging, or choose under ⋯ below the plane.",
    "No snapping": "Turn Snap off, or hold Alt while dragging.",
    "Pair ↔ real roots": "Drop a pair on the real axis and it is two real roots. Pull along the axis to part "
    "them, or upwards to pair them again. A single real root stays on the axis.",
    "Zoom and pan": "Scroll or pinch; drag the background. Or + and −, 0 to fit, Alt and an arrow to pan.",
    "Zoom a plot": "Drag across it; double-click to return.",
    "Undo, redo": "The arrows in the top bar, or Ctrl+Z and Ctrl+Shift+Z (⌘ on a Mac). Esc abandons a drag.",
    "Open a filter": "Paste it anywhere, or drop a file. In the Open box, Ctrl+Enter accepts it.",
    "Lecture": "F for projector mode, H to hide or reveal the plots, Page Down and Page Up to step.",
    "This sheet": "?",
}


def _settings() -> Component:
    signs = {"scipy": "subtracted (scipy)", "oppenheim": "added (Oppenheim)"}
    return ui.menu(
        ui.icon("settings"),
        ui.named_choice("sign", "Feedback terms are", signs),
        ui.labelled("Sample rate in Hz", ui.number("fs", "Sample rate in Hz")),
        # A narrow plot has no room for these.
        ui.box(
            "narrow-only",
            ui.named_choice("unit", "Frequency unit", UNITS),
            ui.named_choice("axis", "Frequency scale", SCALES),
        ),
        ui.named_choice("theme", "Theme", {"system": "as the system", "light": "light", "dark": "dark"}),
        name="end",
        title="Settings",
    )


def _help() -> Component:
    rows: list[Component] = []
    for task, how in GESTURES.items():
        rows += [html.Dt(task), html.Dd(how)]
    return ui.dialog("help", "Gestures and keys", html.Dl(rows, className="gestures", tabIndex=0))


def embed_bar() -> Component:
    """Return the small bar that replaces the toolbar when the page is embedded in another."""
    full = html.A("Open in Zetaplane ↗", id="full-page", target="_blank")
    return ui.box("bar embed-bar", ui.button("Reset", command="reset"), full)


def layout(sources: list[Component], listen: Component, modes: list[Component]) -> Component:
    """Return the toolbar. `sources` are the ways to get a filter, and `modes` open lessons and the class."""
    history = [ui.icon_button(name, name.title(), command=name, id=name) for name in ("undo", "redo")]
    return html.Header(
        [
            html.H1([ui.icon("zero"), ui.icon("pole"), html.Span("Zetaplane")]),
            ui.box("bar sources", *sources),
            ui.box("bar history", *history),
            listen,
            ui.box("bar modes", *modes),
            ui.box("bar extras", _settings(), ui.icon_button("help", "Help", command="open:help")),
            ui.icon_button("menu", "Menu", command="menu", id="more", **ui.aria(expanded="false")),
            _help(),
        ],
        className="toolbar",
    )
