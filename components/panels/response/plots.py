"""The Response tab: magnitude, phase and impulse response.

Each plot is a view. Its traces come from a function under `curves_of`, which alone runs on most frames of
a drag. The other panels add to the plots through their overlays.
"""

from collections.abc import Callable, Sequence

import numpy as np
from dash import html
from dash.development.base_component import Component

from ... import ui
from ...drawing import curves
from ...drawing.curves import frequency_axis
from ...drawing.figures import HUGE, MOST_TEETH, Figure, Trace, axis, figure, span, time_axis, with_envelopes
from ...drawing.overlays import gather
from ...model.snapshot import Snapshot
from ...registry import curves_of, view

SCALES = {"linear": "linear f", "log": "log f"}
UNITS = {"pi": "π rad/sample", "cycles": "cycles/sample", "hz": "Hz"}
NO_STEADY_STATE = "Not stable: no steady-state response"
# The axis of a growing response shows this many times its early size; later samples run off the top.
GROWTH_SHOWN = 40
# The time axis fits the overlays' curves of these styles too. Others may run off it.
FITTED_STYLES = ("quiet", "target", "series0", "series1")
# A condition for `when`: the time plot shows the filter's response, and not the signals of a problem.
OWN_RESPONSE = "!drawn, !picture"


def layout(cards: list[ui.Card], own_cards: Sequence[Component]) -> ui.Tab:
    """Return the tab. `cards` open from the Explain menu. `own_cards` are a caller's, and always show."""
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
    """Return the Explain menu: a checkbox that opens each card, and then the `switches`."""
    boxes = [
        ui.checkbox(card.key, ui.menu_label(card.title, card.gist), when="tab=response") for card in cards
    ]
    return ui.menu("Explain", *boxes, *switches, name="end explain")


def _lines(snapshot: Snapshot, draw: Callable[..., Trace], companions: list[curves.Companion]) -> list[Trace]:
    """Return the lines that `draw` makes of the companions' responses and, on top, of the filter's own."""
    others = [draw(snapshot, other.response, other.style, other.name) for other in companions]
    own = draw(snapshot, snapshot.response, "main" if snapshot.stable else "dashed")
    if snapshot.filter.order > MOST_TEETH:
        return others + with_envelopes(own)
    return [*others, own]


def _companions(snapshot: Snapshot) -> list[curves.Companion]:
    return gather(snapshot, lambda overlay: overlay.companions(snapshot))


def _with_zones(snapshot: Snapshot, plot: str, drawn: Figure) -> Figure:
    """Return the figure with the overlays' shaded zones. A y axis that is not fixed grows to hold them."""
    zones = gather(snapshot, lambda overlay: overlay.zones(snapshot, plot))
    fixed = gather(snapshot, lambda overlay: overlay.ranges(snapshot, plot))
    if fixed:
        drawn["y"].update({"range": fixed[0], "exact": True})
    elif zones and not drawn["y"].get("exact"):
        edges = [edge for each in zones for edge in each["y"] if edge is not None]
        drawn["y"]["range"] = span(np.array([*drawn["y"]["range"], *edges]))
    return {**drawn, "zones": zones}


@curves_of("magnitude")
def _magnitudes(snapshot: Snapshot) -> list[Trace]:
    return [
        *gather(snapshot, lambda overlay: overlay.magnitude(snapshot)),
        *_lines(snapshot, curves.magnitude_line, snapshot.once(_companions)),
    ]


def _magnitude_note(snapshot: Snapshot) -> str:
    if snapshot.filter.gain == 0:
        return "The gain is 0, so nothing passes"
    if not snapshot.stable:
        return NO_STEADY_STATE
    if not snapshot.filter.is_real and snapshot.document.axis == "log":
        return "A logarithmic axis shows positive frequencies only"
    return ""


@view
def magnitude(snapshot: Snapshot) -> Figure:
    traces = _magnitudes(snapshot)
    # The trace that marks where a mask is broken has gaps, and lies on the main curve anyway.
    y_axis = curves.magnitude_axis(snapshot, [trace for trace in traces if trace["style"] != "broken"])
    drawn = figure(traces, frequency_axis(snapshot), y_axis, _magnitude_note(snapshot))
    drawn = _with_zones(snapshot, "magnitude", drawn)
    return {**drawn, "handles": gather(snapshot, lambda overlay: overlay.handles(snapshot))}


@curves_of("phase")
def _phases(snapshot: Snapshot) -> list[Trace]:
    return _lines(snapshot, curves.phase_line, [other for other in snapshot.once(_companions) if other.phase])


@view
def phase(snapshot: Snapshot) -> Figure:
    lines = _phases(snapshot)
    y_axis = curves.phase_axis(snapshot, lines)
    note = ""
    if snapshot.document.phase == "delay":
        note = curves.spike_note(snapshot, lines[-1], y_axis["range"])
    return _with_zones(snapshot, "phase", figure(lines, frequency_axis(snapshot), y_axis, note))


def _own_samples(snapshot: Snapshot) -> list[Trace]:
    """Return the stems of the filter's impulse or step response."""
    h = curves.time_response(snapshot, snapshot.filter, snapshot.roc)
    # Past overflow the samples are NaN; they are drawn as off the axis, like those just before.
    h = h if snapshot.stable else np.where(np.isnan(h), HUGE, h)
    return curves.complex_stems(curves.times(snapshot), h, snapshot.is_complex)


@curves_of("impulse")
def _samples(snapshot: Snapshot) -> list[Trace]:
    if replacements := gather(snapshot, lambda overlay: overlay.in_time(snapshot)):
        return replacements[0]["traces"]
    return [*gather(snapshot, lambda overlay: overlay.time(snapshot)), *snapshot.once(_own_samples)]


def _time_range(snapshot: Snapshot, traces: list[Trace]) -> list[float]:
    """Return the time plot's range of y.

    While the time axis is held in a drag, a growing response is cut off, so that its start stays in view.
    """
    own = snapshot.once(_own_samples)
    f = snapshot.filter
    if snapshot.stable:
        fitted = [trace for trace in traces if trace["style"] in FITTED_STYLES]
        return span(*(trace["y"] for trace in (*own, *fitted)), zero=True)
    ends = span(*(trace["y"] for trace in own), zero=True)
    if snapshot.stability.verdict == "marginal" or not snapshot.held_span:
        return ends
    is_early = np.abs(curves.times(snapshot) - f.delay) <= len(f.zeros) + 2 * len(f.poles)
    early_size = max(float(np.abs(trace["y"][is_early]).max(initial=0.0)) for trace in own)
    limit = GROWTH_SHOWN * early_size if early_size else HUGE
    return span(np.clip(ends, -limit, limit))


def _time_note(snapshot: Snapshot) -> str:
    """Return the note on the time plot, for a response that goes on past its edge."""
    if snapshot.stability.verdict == "unstable":
        return "Grows without bound" if snapshot.ring.causal else "Does not die away"
    is_cut_off = snapshot.stable and sum(snapshot.natural_span) > 1.5 * sum(snapshot.time_span)
    # In a lesson step, the author has chosen the length.
    return "Rings on past the right edge" if is_cut_off and not snapshot.document.is_staged else ""


@view
def impulse(snapshot: Snapshot) -> Figure:
    """Return the time plot: the impulse or step response, unless an overlay replaces it."""
    if replacements := gather(snapshot, lambda overlay: overlay.in_time(snapshot)):
        return replacements[0]
    traces = _samples(snapshot)
    x_axis = time_axis(curves.times(snapshot))
    drawn = figure(traces, x_axis, axis(_time_range(snapshot, traces)), _time_note(snapshot))
    return _with_zones(snapshot, "impulse", drawn)
