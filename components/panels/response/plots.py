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
from ...registry import curves_of, view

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
    return gathered(snapshot, "companions")


def _with_zones(snapshot: Snapshot, plot: str, drawn: Figure) -> Figure:
    """Return the figure with what is shaded on it, and an axis that holds the edges of that."""
    zones = gathered(snapshot, "zones", plot)
    if fixed := gathered(snapshot, "ranges", plot):
        drawn["y"].update({"range": fixed[0], "exact": True})
    elif zones and not drawn["y"].get("exact"):
        edges = [edge for each in zones for edge in each["y"] if edge is not None]
        drawn["y"]["range"] = span(np.array([*drawn["y"]["range"], *edges]))
    return {**drawn, "zones": zones}


@curves_of("magnitude")
def _magnitudes(snapshot: Snapshot) -> list[Trace]:
    return [
        *gathered(snapshot, "magnitude"),
        *_lines(snapshot, curves.magnitude_line, snapshot.once(_companions)),
    ]


@view
def magnitude(snapshot: Snapshot) -> Figure:
    note = "" if snapshot.stable else NO_STEADY_STATE
    if snapshot.filter.gain == 0:
        note = "The gain is 0, so nothing passes"
    elif not note and not snapshot.filter.is_real and snapshot.document.axis == "log":
        note = "A logarithmic axis shows positive frequencies only"
    traces = _magnitudes(snapshot)
    y_axis = curves.magnitude_axis(snapshot, [trace for trace in traces if trace["style"] != "broken"])
    drawn = _with_zones(snapshot, "magnitude", figure(traces, frequency_axis(snapshot), y_axis, note))
    return {**drawn, "handles": gathered(snapshot, "handles")}


@curves_of("phase")
def _phases(snapshot: Snapshot) -> list[Trace]:
    return _lines(snapshot, curves.phase_line, [other for other in snapshot.once(_companions) if other.phase])


@view
def phase(snapshot: Snapshot) -> Figure:
    lines = _phases(snapshot)
    y_axis, note = curves.phase_axis(snapshot, lines), ""
    if snapshot.document.phase == "delay":
        note = curves.spike_note(snapshot, lines[-1], y_axis["range"])
    return _with_zones(snapshot, "phase", figure(lines, frequency_axis(snapshot), y_axis, note))


def _own_samples(snapshot: Snapshot) -> list[Trace]:
    h = curves.time_response(snapshot, snapshot.filter, snapshot.roc)
    # Past overflow the samples are NaN; they are drawn as off the axis, like those just before.
    h = h if snapshot.stable else np.where(np.isnan(h), HUGE, h)
    return curves.complex_stems(curves.times(snapshot), h, snapshot.is_complex)


@curves_of("impulse")
def _samples(snapshot: Snapshot) -> list[Trace]:
    if instead := gathered(snapshot, "in_time"):
        return instead[0]["traces"]
    return [*gathered(snapshot, "time"), *snapshot.once(_own_samples)]


def _time_range(snapshot: Snapshot, traces: list[Trace]) -> list[float]:
    own, f = snapshot.once(_own_samples), snapshot.filter
    if snapshot.stable:
        fitted = [trace for trace in traces if trace["style"] in ("quiet", "target", "series0", "series1")]
        return span(*(trace["y"] for trace in (*own, *fitted)), zero=True)
    ends = span(*(trace["y"] for trace in own), zero=True)
    if snapshot.stability.verdict == "marginal" or not snapshot.held_span:
        return ends
    is_early = np.abs(curves.times(snapshot) - f.delay) <= len(f.zeros) + 2 * len(f.poles)
    limit = GROWTH_SHOWN * max(float(np.abs(trace["y"][is_early]).max(initial=0.0)) for trace in own) or HUGE
    return span(np.clip(ends, -limit, limit))


def _time_note(snapshot: Snapshot) -> str:
    if snapshot.stability.verdict == "unstable":
        return "Grows without bound" if snapshot.ring.causal else "Does not die away"
    is_cut_off = snapshot.stable and sum(snapshot.natural_span) > 1.5 * sum(snapshot.time_span)
    # On a stage, the author has chosen the length.
    return "Rings on past the right edge" if is_cut_off and not snapshot.document.is_staged else ""


@view
def impulse(snapshot: Snapshot) -> Figure:
    if instead := gathered(snapshot, "in_time"):
        return instead[0]
    traces, x_axis = _samples(snapshot), time_axis(curves.times(snapshot))
    drawn = figure(traces, x_axis, axis(_time_range(snapshot, traces)), _time_note(snapshot))
    return _with_zones(snapshot, "impulse", drawn)
