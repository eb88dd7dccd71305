"""Put the panels together into the page, and set the order in which their overlays are drawn."""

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
from .panels.sampling import twin_plots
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
        twin_plots,
        compare,
        modes,
        probe,
        stages,
        word_length,
    )
)


def _card_columns(tabs: dict[str, ui.Tab]) -> list[Component]:
    """Return each tab's column of cards, which shows while the tab is open and its own condition holds."""
    columns = []
    for name, tab in tabs.items():
        if not tab.cards:
            continue
        # Commas separate the alternatives of a condition, so each alternative must name the tab.
        when = ", ".join(f"tab={name.lower()} {alternative}".strip() for alternative in tab.when.split(","))
        label = ui.aria(label=f"{name}: cards")
        columns.append(ui.box("cards", *tab.cards, when=when, tabIndex=0, role="region", **label))
    return columns


def _tabs(tabs: dict[str, ui.Tab], *controls: Component) -> Component:
    """Return the strip of tabs with `controls` beside it, over the sound bar and each tab's plots."""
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


def _main(own_cards: Sequence[Component]) -> Component:
    """Return the workbench: the plane, the tabs of plots, and the desk of side panels, cards and formulas."""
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
    plane_panel = plane.layout(
        [*membrane.heat_layers(), compare.chip()],
        [*design.root_actions(), design.lock_button(when="selected=zero*")],
        description.layout(),
    )
    heat_label = ui.menu_label("Heat map on the plane", "The size of H at every point, as a colour")
    explain = plots.explain_menu(cards, ui.checkbox("heat", heat_label), compare.switch())
    foot = ui.box("foot", letters.layout(), coefficients.layout())
    desk = ui.box("desk", *sides, *_card_columns(tabs), foot)
    return html.Main([plane_panel, _tabs(tabs, explain), lessons.exhibits(), desk])


def _header() -> Component:
    sources = [
        examples.layout(),
        ui.panel_button("design", "Design"),
        ui.panel_button("solve", "Solve"),
        open_box.button(),
        share.button(),
    ]
    return toolbar.layout(sources, listen.button(), [lessons.button(), *classroom.buttons()])


def layout(options: Options, own_cards: Sequence[Component] = ()) -> Component:
    """Return the whole page. `own_cards` are the caller's components, shown beside the Response plots."""
    configuration = {
        "first": options.first.model_dump(),
        "address": options.address,
        "styles": figures.STYLES,
        "layout": figures.LAYOUT,
    }
    class_bars = html.Section(classroom.class_bars(), **ui.aria(label="Class"))
    messages = ui.box(
        "messages",
        ui.box("offline", OFFLINE, id="offline", role="alert", hidden=True),
        ui.box("", id="error", role="alert"),
        ui.box("", id="notice", role="status"),
        ui.box("unseen", id="spoken", role="status"),
    )
    return ui.box(
        "app",
        ui.box("regions", _header(), class_bars, _main(own_cards), toolbar.embed_bar()),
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
