"""The s-plane lab: its layout, and the controls that choose the mapping and change H(s).

H(s) is the filter's analog twin, which twin.py finds. Most actions here keep H(s) or replace it, and then
map it to a new filter.
"""

import math
from contextlib import suppress
from html import escape
from typing import Annotated

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from dsp import FilterError
from dsp.design.classic import prototype
from dsp.notation.quantities import read_quantity
from dsp.reading.laplace import read_analog
from dsp.signals.mappings import Analog, Method

from ... import ui
from ...model.snapshot import Snapshot
from ...registry import Payload, action, view
from . import circuit, formula
from .twin import mapping_changes, require_twin, twin_of, twin_or_reason
from .twin_plots import s_plane, twin_impulse, twin_magnitude, twin_phase

# Each mapping's name, and what the card says of it.
METHODS: dict[Method, tuple[str, str]] = {
    "matched": (
        "Matched z",
        "Every root moves to e<sup>s/fs</sup>, and the gain agrees at DC. The axis wraps round and round.",
    ),
    "bilinear": (
        "Bilinear",
        "The whole axis fits once round the circle. Nothing aliases, but frequencies are squeezed.",
    ),
    "impulse": (
        "Impulse invariance",
        "h[n] is h(t) sampled. What the analog filter passes above Nyquist folds back.",
    ),
    "zoh": (
        "Zero-order hold",
        "The step response is sampled. The hold adds a droop, and half a sample of delay.",
    ),
}
# At Nyquist itself, prewarping would squeeze the whole axis into one point.
MOST_WARP = 0.95
# An H(s) of higher order is not typeset, and shows only in its box.
MOST_TYPESET = 4


def _prewarp_control() -> Component:
    label = "Prewarp at"
    slides = ui.data(slide=set_warp, view=warp_place, painter="slider")
    slider = ui.Native(
        "input", type="range", min=0, max=MOST_WARP, step=0.005, **ui.aria(label=label), **slides
    )
    enters = ui.data(view=warp_text, painter="entry", enter=type_warp)
    entry = ui.text_input(title=label, **ui.aria(label=label), **enters)
    return ui.box("field slider prewarp", html.Span(label), slider, entry, when="mapping=bilinear")


def layout() -> ui.Tab:
    methods = [
        ui.action_button(name, map_by, {"method": key}, **ui.data(pressed=f"mapping={key}"))
        for key, (name, _) in METHODS.items()
    ]
    typed = ui.text_input(
        id="analog-text",
        className="wide",
        placeholder="Type one, such as 2/(s + 2); T = 0.5",
        title="With s in radians a second. Add T or fs to change the sample rate",
        maxLength=2000,
        **ui.data(view=analog_text, painter="entry", enter=type_analog),
    )
    rates = [ui.action_button(name, resample, {"factor": by}) for name, by in (("÷ 2", 0.5), ("× 2", 2))]
    card = ui.box(
        "card twin",
        ui.box("families", *methods),
        ui.part("warp", _prewarp_control()),
        ui.markup(twin_words, "prose"),
        *circuit.layout(),
        ui.markup(analog_formula, "scrolls centred", tabIndex=0),
        ui.labelled("H(s)", typed),
        ui.box(
            "bar wrap",
            ui.action_button("Design’s prototype", load_prototype, className="outlined"),
            circuit.button(),
        ),
        ui.box("bar", html.Span("Sample rate, with H(s) kept", className="aside"), *rates),
        ui.plot(twin_phase, "Phase"),
    )
    scale = ui.choice(
        "twin_axis", "Frequency scale", {"log": "log f", "linear": "linear f"}, className="rare"
    )
    plots = [
        ui.plot(s_plane, "The s-plane", html.H3("s-plane")),
        ui.plot(twin_magnitude, "Magnitude", html.H3("Magnitude"), scale),
        ui.plot(twin_impulse, "Impulse response"),
    ]
    return ui.Tab(ui.box("plots", *plots), [card])


@action
def map_by(snapshot: Snapshot, method: Method) -> Payload:
    """Choose another mapping. If there is a twin, it is kept and the filter changes."""
    if analog := twin_of(snapshot):
        return {"changes": mapping_changes(analog, snapshot.document, mapping=method)}
    return {"changes": {"mapping": method}}


@view
def warp_place(snapshot: Snapshot) -> float:
    return snapshot.document.warp


@action
def set_warp(snapshot: Snapshot, value: float) -> Payload:
    return {"changes": mapping_changes(require_twin(snapshot), snapshot.document, warp=value)}


@view
def warp_text(snapshot: Snapshot) -> str:
    return snapshot.frequency_text(snapshot.document.warp * math.pi)


@action
def type_warp(snapshot: Snapshot, text: Annotated[str, Field(max_length=200)]) -> Payload:
    warp = read_quantity(text, "Prewarp at", "frequency", fs=snapshot.document.fs, nyquist=snapshot.nyquist)
    if not 0 <= warp <= MOST_WARP:
        raise FilterError(
            f"Prewarp at: give a frequency from 0 to {snapshot.frequency_text(MOST_WARP * math.pi)}."
        )
    return set_warp(snapshot, warp)


def _in_seconds(snapshot: Snapshot) -> Analog | None:
    """Return the twin with s in radians a second, unless there is none or it is past the limit of a float."""
    analog = twin_of(snapshot)
    if not analog:
        return None
    with suppress(OverflowError):
        scaled = analog.scale_frequency(snapshot.document.fs)
        if 0 < abs(scaled.gain) < math.inf:
            return scaled
    return None


@view
def analog_text(snapshot: Snapshot) -> str:
    analog = snapshot.once(_in_seconds)
    return formula.as_text(analog) if analog else ""


@view
def analog_formula(snapshot: Snapshot) -> str:
    """Return H(s) as MathML, or nothing if it is long or there is none."""
    analog = snapshot.once(_in_seconds)
    if not analog or max(len(analog.poles), len(analog.zeros)) > MOST_TYPESET:
        return ""
    return formula.as_mathml(analog)


@action
def resample(snapshot: Snapshot, factor: Annotated[float, Field(ge=0.1, le=10)]) -> Payload:
    """Multiply the sample rate by `factor`. H(s) and the prewarping frequency stay the same in hertz."""
    document = snapshot.document
    settings = {"fs": document.fs * factor, "warp": min(document.warp / factor, MOST_WARP)}
    return {
        "changes": mapping_changes(require_twin(snapshot).scale_frequency(1 / factor), document, **settings)
    }


@action
def type_analog(snapshot: Snapshot, text: Annotated[str, Field(max_length=2000)]) -> Payload:
    """Make the filter the image of a typed H(s), at the sample rate that the text gives, if any."""
    analog, fs, notes = read_analog(text, snapshot.document.fs)
    return {"changes": mapping_changes(analog, snapshot.document, fs=fs), "message": " ".join(notes)}


@action
def load_prototype(snapshot: Snapshot) -> Payload:
    """Make the filter the image of the analog prototype that the Design panel's settings describe."""
    document = snapshot.document
    settings = document.model_dump(include={"band", "order", "corner", "upper", "ripple", "attenuation"})
    return {"changes": mapping_changes(prototype(document.family, **settings), document)}


@view
def twin_words(snapshot: Snapshot) -> str:
    """Return what the mapping does, with a warning if there is no twin or if one of its poles is aliased."""
    document = snapshot.document
    analog, warning = snapshot.once(twin_or_reason)
    _, words = METHODS[document.mapping]
    if document.mapping == "bilinear" and document.warp:
        words += f" The two agree at {snapshot.frequency_text(document.warp * math.pi)}."
    if analog and document.mapping != "bilinear" and np.abs(analog.poles.imag).max(initial=0) > np.pi:
        warning = "A pole lies above Nyquist, so it lands where a slower one would: it is aliased."
    if warning:
        return f'<p>{words}</p><p class="warning">{escape(warning)}</p>'
    return f"<p>{words}</p>"
