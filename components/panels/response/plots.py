"""The Response tab: magnitude, phase and impulse response."""

from collections.abc import Callable, Sequence

import numpy as np
from dash import html
from dash.development.base_component import Component

from ... import ui
from ...drawing import curves
from ...drawing.curves import frequency_axis
from ...drawing.figures import HUGE, MOST_TEETH, Figure, Trace, axis, enveloped, figure, span, time_axis
from ...drawing.overlays import gathered
from ...model.snapshot import Snapshot
from ...registry import view

SCALES = {"linear": "linear f", "log": "log f"}
UNITS = {"pi": "π rad/sample", "cycles": "cycles/sample", "hz": "Hz"}
NO_STEADY_STATE = "Not stable: no steady-state response"
# The axis of a growing response shows this many times its early size; later samples run off the top.
GROWTH_SHOWN = 40
OWN_RESPONSE = "!drawn, !picture"


def layout(cards: list[ui.Card], own_cards: Sequence[Component]) -> ui.Tab:
    """`own_cards` are a caller's, and always show."""
    magnitude_plot = ui.plot(
        magnitude,
        "Magnitude",
        html.H3("Magnitude"),
        ui.choice("magnitude", "Magnitude scale", {"db": "dB", "linear": "linear"}),
        ui.choice("axis", "Frequency scale", SCALES, className="rare"),
        ui.choice("unit", "Frequency unit", UNITS, className="rare"),
        ui.labelled("fs", ui.number("fs", "Sample rate in Hz"), when="unit=hz", name="field rare"),
        when=ui.OF_A_SYSTEM,
    )
    phases = {
        "wrapped": "Phase",
        "unwrapped": "Phase, unwrapped",
        "delay": "Group delay in samples",
        "phase_delay": "Phase delay in samples",
    }
    phase_plot = ui.plot(
        phase, "Phase", ui.choice("phase", "Phase view", phases, className="title"), when=ui.OF_A_SYSTEM
    )
    time_plot = ui.plot(
        impulse,
        "Response in time",
        html.H3("The problem’s signals", **ui.data(when="drawn picture")),
        ui.choice(
            "time",
            "Time view",
            {"impulse": "Impulse response", "step": "Step response"},
            OWN_RESPONSE,
            className="title",
        ),
        ui.labelled(
            "samples",
            ui.number("length", "Samples", placeholder="auto"),
            when=OWN_RESPONSE,
            name="field rare",
        ),
    )
    any_open = "" if own_cards else ",".join(card.key for card in cards)
    column = [*(ui.box("card", card) for card in own_cards), *(card.layout() for card in cards)]
    return ui.Tab(ui.box("plots", magnitude_plot, phase_plot, time_plot), column, any_open)


def explain_menu(cards: list[ui.Card], *switches: Component) -> Component:
    boxes = [ui.checkbox(card.key, ui.glossed(card.title, card.gist), when="tab=response") for card in cards]
    return ui.menu("Explain", *boxes, *switches, name="end explain")


def _lines(snapshot: Snapshot, draw: Callable[..., Trace], companions: list[curves.Companion]) -> list[Trace]:
    others = [draw(snapshot, other.response, other.style, other.name) for other in companions]
    own = draw(snapshot, snapshot.response, "main" if snapshot.stable else "dashed")
    return [*others, *(enveloped(own) if snapshot.filter.order > MOST_TEETH else [own])]


def _companions(snapshot: Snapshot) -> list[curves.Companion]:
    return gathered(lambda overlay: overlay.companions(snapshot))


def _with_zones(snapshot: Snapshot, plot: str, drawn: Figure) -> Figure:
    """Return the figure with what is shaded on it, and an axis that holds the edges of that."""
    zones = gathered(lambda overlay: overlay.zones(snapshot, plot))
    if fixed := gathered(lambda overlay: overlay.ranges(snapshot, plot)):
        drawn["y"].update({"range": fixed[0], "exact": True})
    elif zones and not drawn["y"].get("exact"):
        edges = [edge for each in zones for edge in each["y"] if edge is not None]
        drawn["y"]["range"] = span(np.array([*drawn["y"]["range"], *edges]))
    return {**drawn, "zones": zones}


@view
def magnitude(snapshot: Snapshot) -> Figure:
    note = "" if snapshot.stable else NO_STEADY_STATE
    if snapshot.filter.gain == 0:
        note = "The gain is 0, so nothing passes"
    elif not note and not snapshot.filter.is_real and snapshot.document.axis == "log":
        note = "A logarithmic axis shows positive frequencies only"
    lines, marks = (
        _lines(snapshot, curves.magnitude_line, snapshot.once(_companions)),
        gathered(lambda overlay: overlay.magnitude(snapshot)),
    )
    y_axis = curves.magnitude_axis(snapshot, lines)
    drawn = _with_zones(
        snapshot, "magnitude", figure([*marks, *lines], frequency_axis(snapshot), y_axis, note)
    )
    return {**drawn, "handles": gathered(lambda overlay: overlay.handles(snapshot))}


@view
def phase(snapshot: Snapshot) -> Figure:
    lines = _lines(
        snapshot, curves.phase_line, [other for other in snapshot.once(_companions) if other.phase]
    )
    y_axis, note = curves.phase_axis(snapshot, lines), ""
    if snapshot.document.phase == "delay":
        note = curves.spike_note(snapshot, lines[-1], y_axis["range"])
    return _with_zones(snapshot, "phase", figure(lines, frequency_axis(snapshot), y_axis, note))


@view
def impulse(snapshot: Snapshot) -> Figure:
    if instead := gathered(lambda overlay: overlay.in_time(snapshot)):
        return instead[0]
    n = curves.times(snapshot)
    h = curves.time_response(snapshot, snapshot.filter, snapshot.roc)
    # Past overflow the samples are NaN; they are drawn as off the axis, like those just before.
    h = h if snapshot.stable else np.where(np.isnan(h), HUGE, h)
    traces = curves.complex_stems(n, h, snapshot.is_complex)
    ends, note = span(*(trace["y"] for trace in traces), zero=True), ""
    if snapshot.stability.verdict == "unstable":
        f = snapshot.filter
        early = h[np.abs(n - f.delay) <= len(f.zeros) + 2 * len(f.poles)]
        limit = GROWTH_SHOWN * float(np.abs(early).max(initial=0.0)) or HUGE
        ends = span(np.clip(ends, -limit, limit)) if snapshot.held_span else ends
        note = "Grows without bound" if snapshot.ring.causal else "Does not die away"
    elif (
        snapshot.stable and sum(snapshot.natural_span) > 1.5 * (n[-1] + 1) and not snapshot.document.is_staged
    ):
        note = "Rings on past the right edge"
    others = gathered(lambda overlay: overlay.time(snapshot))
    if snapshot.stable and others:
        ends = span(
            np.array(ends),
            *(trace["y"] for trace in others if trace["style"] in ("quiet", "target", "series0", "series1")),
        )
    return _with_zones(snapshot, "impulse", figure([*others, *traces], time_axis(n), axis(ends), note))
