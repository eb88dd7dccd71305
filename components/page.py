"""Put the panels together."""

import json
from collections.abc import Sequence

from dash import Dash, html
from dash.development.base_component import Component

from . import ui
from .classroom import answers as crowd
from .classroom import editor
from .classroom import panel as classroom
from .drawing import figures
from .drawing.overlays import draw_in_order
from .lessons import answers, targets
from .lessons import panel as lessons
from .panels import (
    coefficients,
    description,
    design,
    examples,
    letters,
    listen,
    mask,
    membrane,
    open_box,
    plane,
    sampling,
    share,
    signals,
    solve,
    structure,
    toolbar,
)
from .panels.response import compare, modes, plots, probe, stages, word_length
from .server import callbacks
from .server.options import Options

OFFLINE = "The server is not answering, so the plots are stale. Your filter is safe. Reconnecting…"
INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="assets/icon.svg">{%css%}</head>
<body><p id="too-old" role="alert" style="padding: 1em" hidden>This browser is too old for Zetaplane, and may
show it wrongly. It needs Safari 16, Chrome 109 or Firefox 115, or a later one.</p>
<script>
// Without container queries the page is broken, and without MathML its formulas are wrong.
var fit = window.CSS && CSS.supports("container-type", "size") && window.MathMLElement;
document.getElementById("too-old").hidden = !!fit;
</script>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


draw_in_order(
    panel.OVERLAY
    for panel in (
        targets,
        crowd,
        solve.picture,
        letters,
        mask,
        sampling.twin,
        compare,
        modes,
        probe,
        stages,
        word_length,
    )
)


def _cards(tabs: dict[str, ui.Tab]) -> list[Component]:
    return [
        ui.box(
            "cards",
            *tab.cards,
            when=", ".join(f"tab={name.lower()} {each}".strip() for each in tab.when.split(",")),
            tabIndex=0,
            role="region",
            **ui.aria(label=f"{name}: cards"),
        )
        for name, tab in tabs.items()
        if tab.cards
    ]


def _tabs(tabs: dict[str, ui.Tab], *controls: Component) -> Component:
    buttons = [
        ui.button(name, role="tab", id=f"tab-{name.lower()}", **ui.data(tab=name.lower())) for name in tabs
    ]
    panels = [
        ui.box(
            "tab-panel",
            tab.plots,
            when=f"tab={name.lower()}",
            role="tabpanel",
            **ui.aria(labelledby=f"tab-{name.lower()}"),
        )
        for name, tab in tabs.items()
    ]
    strip = ui.box("tabs", *buttons, role="tablist", **ui.aria(label="Views"))
    return html.Section(
        [
            html.H2("Views", className="unseen"),
            ui.box("bar tab-head", strip, *controls, when=ui.OF_A_SYSTEM),
            listen.layout(),
            *panels,
        ],
        className="views",
        **ui.aria(label="Views"),
    )


def layout(options: Options, own_cards: Sequence[Component] = ()) -> Component:
    configuration = {
        "first": options.first.model_dump(),
        "address": options.address,
        "styles": figures.STYLES,
        "layout": figures.LAYOUT,
    }
    cards = [probe.card(), stages.card(), modes.card(), word_length.card()]
    tabs = {
        "Response": plots.layout(cards, own_cards),
        "Signals": signals.layout(),
        "Structure": structure.layout(),
        "Surface": ui.Tab(membrane.layout()),
        "Sampling": sampling.layout(),
    }
    sides = [
        design.layout(),
        solve.layout(),
        lessons.layout(editor.entrance(), classroom.results(), classroom.send_button()),
        editor.layout(),
        classroom.layout(),
    ]
    main = html.Main(
        [
            plane.layout(
                [*membrane.heat_layers(), compare.chip()],
                [*design.root_actions(), design.lock_button(when="selected=zero*")],
                description.layout(),
            ),
            _tabs(
                tabs,
                plots.explain_menu(
                    cards,
                    ui.checkbox(
                        "heat",
                        ui.glossed("Heat map on the plane", "The size of H at every point, as a colour"),
                    ),
                    compare.switch(),
                ),
            ),
            lessons.exhibits(),
            ui.box("desk", *sides, *_cards(tabs), ui.box("foot", letters.layout(), coefficients.layout())),
        ]
    )
    messages = ui.box(
        "messages",
        ui.box("offline", OFFLINE, id="offline", role="alert", hidden=True),
        ui.box("", id="error", role="alert"),
        ui.box("", id="notice", role="status"),
        ui.box("unseen", id="spoken", role="status"),
    )
    header = toolbar.layout(
        [
            examples.layout(),
            ui.panel_button("design", "Design"),
            ui.panel_button("solve", "Solve"),
            open_box.button(),
            share.button(),
        ],
        listen.button(),
        [lessons.button(), *classroom.buttons()],
    )
    return ui.box(
        "app",
        ui.box(
            "regions",
            header,
            html.Section(classroom.class_bars(), **ui.aria(label="Class")),
            main,
            toolbar.embed_bar(),
        ),
        open_box.layout(),
        share.layout(),
        classroom.join_box(),
        classroom.invitation(),
        messages,
        *callbacks.stores(),
        id="app",
        **ui.data(configuration=json.dumps(configuration)),
    )


def register_callbacks(app: Dash) -> None:
    for module in (callbacks, open_box, share, solve, answers, editor):
        module.register(app)
