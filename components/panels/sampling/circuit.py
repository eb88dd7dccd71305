"""The RC low-pass circuit, shown when the filter is its digital twin: one real pole at exp(−T/RC)."""

import math
from typing import Annotated

from dash.development.base_component import Component
from pydantic import Field

from dsp import FilterError
from dsp.signals import analog

from ... import ui
from ...drawing import svg
from ...model.document import fresh_filter_changes
from ...model.snapshot import Snapshot
from ...registry import Payload, action, view

# The slider runs over log₁₀ of RC in samples.
SHORTEST, LONGEST = -0.5, 2.5
# The resistor is fixed, and the capacitor follows from RC.
OHMS = 1000
# The SI prefix for each power of 1000.
PREFIXES = {-5: "f", -4: "p", -3: "n", -2: "µ", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}
# The slider's value for a pole at 0.9.
USUAL = math.log10(-1 / math.log(0.9))


def button() -> Component:
    return ui.action_button("Load one pole at 0.9", load_twin, {"value": USUAL}, className="outlined")


def layout() -> list[Component]:
    wiring = ui.data(slide=load_twin, view=twin_slider, painter="slider")
    slider = ui.Native("input", type="range", min=SHORTEST, max=LONGEST, step=0.01, **wiring)
    return [
        ui.markup(circuit, "circuit", when="mapping=matched"),
        ui.labelled("RC", slider, name="field slider", when="mapping=matched"),
    ]


@action
def load_twin(_snapshot: Snapshot, value: Annotated[float, Field(ge=SHORTEST, le=LONGEST)]) -> Payload:
    """Put on the plane the twin of the circuit whose RC is 10**value samples."""
    f = analog.digital_twin(10**value)
    # Rounding makes the usual pole exactly 0.9.
    changes = fresh_filter_changes(f.replace(poles=f.poles.round(12)))
    return {"changes": changes | {"hold": "dc", "mapping": "matched"}}


def _tau(snapshot: Snapshot) -> float:
    """Return RC in samples. Raise FilterError if the filter is not the twin of such a circuit."""
    snapshot.require_causal("The analog twin")
    return analog.time_constant(snapshot.filter)


def _with_prefix(value: float, unit: str) -> str:
    """Return a value with an SI prefix: 0.0047 and "F" give "4.7 mF"."""
    power = math.floor(math.log10(value) / 3)
    power = min(max(power, min(PREFIXES)), max(PREFIXES))
    return f"{value / 1000**power:.4g} {PREFIXES[power]}{unit}"


@view
def twin_slider(snapshot: Snapshot) -> float:
    return math.log10(_tau(snapshot))


@view
def circuit(snapshot: Snapshot) -> str:
    """Return the drawing of the circuit with its values, or nothing if the filter is not its twin."""
    try:
        seconds = _tau(snapshot) / snapshot.document.fs
    except FilterError:
        return ""
    corner = _with_prefix(1 / (2 * math.pi * seconds), "Hz")
    resistor = [(66 + 6 * step, 34 + 7 * (-1) ** step) for step in range(1, 7)]
    capacitor = [svg.line((180, wire), (180, y), (168, y), (192, y)) for wire, y in ((34, 58), (90, 66))]
    terminals = [svg.circle(x, y, 3, "part") for x in (22, 250) for y in (34, 90)]
    return svg.drawing(
        280, 124, "A resistor in series, and a capacitor across the output",
        svg.line((22, 34), (68, 34), *resistor, (106, 34), (250, 34)),
        svg.line((22, 90), (250, 90)),
        *capacitor,
        *terminals,
        svg.text(22, 62, "x(t)"), svg.text(250, 62, "y(t)"),
        svg.text(87, 12, f"R = {_with_prefix(OHMS, 'Ω')}"),
        svg.text(162, 62, f"C = {_with_prefix(seconds / OHMS, 'F')}", "end"),
        svg.text(140, 112, f"RC = {_with_prefix(seconds, 's')}, corner {corner}", "value"),
    )  # fmt: skip
