"""The Sampling tab: three small labs, of which one shows at a time."""

from ... import ui
from . import converter, rates, twin_lab

LABS = {
    "twin": ("s-plane", twin_lab.layout),
    "rates": ("Down and up", rates.layout),
    "converter": ("Before the converter", converter.layout),
}


def layout() -> ui.Tab:
    plots = []
    cards = [ui.segments("lab", {key: title for key, (title, _) in LABS.items()})]
    for key, (_, lab_layout) in LABS.items():
        lab = lab_layout()
        plots.append(ui.box("labs", lab.plots, when=f"lab={key}"))
        cards.append(ui.box("stack", *lab.cards, when=f"lab={key}"))
    return ui.Tab(ui.box("labs", *plots), cards)
