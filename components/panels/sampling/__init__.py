"""The Sampling tab: three small labs."""

from dash.development.base_component import Component

from ... import ui
from . import converter, rates, twin

LABS = {
    "twin": ("Analog twin", twin.layout),
    "rates": ("Down and up", rates.layout),
    "converter": ("Before the converter", converter.layout),
}


def layout() -> Component:
    switch = ui.segments("lab", {key: title for key, (title, _) in LABS.items()})
    return ui.box(
        "plots", switch, *(ui.box("plots", lab(), when=f"lab={key}") for key, (_, lab) in LABS.items())
    )
