"""The s-plane beside the ζ-plane. The filter is the truth, and H(s) is what maps to it."""

import math
from contextlib import suppress
from functools import lru_cache
from html import escape
from typing import Annotated, Any

import numpy as np
from dash import html
from pydantic import Field

from dsp import Filter, FilterError, impulse_response
from dsp.analysis.grid import frequency_grid
from dsp.analysis.response import FrequencyResponse
from dsp.constants import DB_LIMIT, Array
from dsp.design.classic import prototype
from dsp.notation.quantities import read_quantity
from dsp.polynomials.conjugates import mirror_indices, symmetrised
from dsp.reading.laplace import read_analog
from dsp.signals.mappings import Analog, Method, analog_of, digital, landing

from ... import ui
from ...drawing import marks
from ...drawing.figures import (
    Axis,
    Figure,
    Handle,
    axis,
    decibel_axis,
    figure,
    line,
    span,
    stems,
    time_axis,
    zone,
)
from ...drawing.overlays import Overlay
from ...drawing.svg import numeral
from ...model.document import Document, fresh_filter_changes
from ...model.link import filter_link
from ...model.snapshot import EIGHTHS, Snapshot, linked
from ...registry import Payload, action, view
from . import circuit, formula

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
MAX_ROOTS = 48
# The grid's lines, in radians a sample. A pair that is dragged stays this far off the axis, and so stays a
# pair.
SIGMAS, OMEGAS, LEAST_OMEGA = (-2.0, -1.0, -0.5), np.pi * np.array([-3, -2, -1, 1, 2, 3]) / 4, 1e-3
SAME_ROOT = 1e-7
STAGE_DEPTH_DB = 40.0
# At Nyquist itself, prewarping would squeeze the whole axis into one point.
MOST_WARP = 0.95
LAST_OMEGA = {"log": 4 * np.pi, "linear": 1.5 * np.pi}


def layout() -> ui.Tab:
    methods = [
        ui.action_button(name, map_by, {"method": key}, **ui.data(pressed=f"mapping={key}"))
        for key, (name, _) in METHODS.items()
    ]
    warp = ui.Native(
        "input",
        type="range",
        min=0,
        max=MOST_WARP,
        step=0.005,
        **ui.aria(label="Prewarp at"),
        **ui.data(slide=set_warp, view=warp_place, painter="slider"),
    )
    typed = ui.text_input(
        id="analog-text",
        className="wide",
        placeholder="Type one, such as 2/(s + 2); T = 0.5",
        title="With s in radians a second. Add T or fs to change the sample rate",
        maxLength=2000,
        **ui.data(view=analog_text, painter="entry", enter=type_analog),
    )
    warp_box = ui.text_input(
        title="Prewarp at",
        **ui.aria(label="Prewarp at"),
        **ui.data(view=warp_text, painter="entry", enter=type_warp),
    )
    prewarp = ui.box("field slider prewarp", html.Span("Prewarp at"), warp, warp_box, when="mapping=bilinear")
    rates = [ui.action_button(name, resample, {"factor": by}) for name, by in (("÷ 2", 0.5), ("× 2", 2))]
    card = ui.box(
        "card twin",
        ui.box("families", *methods),
        ui.part("warp", prewarp),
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


def _maps_to(analog: Analog, snapshot: Snapshot) -> bool:
    f, mapped = snapshot.filter, digital(analog, snapshot.document.mapping, snapshot.document.warp * math.pi)
    return f.delay == mapped.delay and all(
        len(mine) == len(theirs) and np.allclose(mine, theirs, SAME_ROOT, 0 if len(mine) == 1 else SAME_ROOT)
        for mine, theirs in ((f.poles, mapped.poles), (f.zeros, mapped.zeros), ([f.gain], [mapped.gain]))
    )


def _analog(snapshot: Snapshot) -> Analog:
    """The one that was given, if the filter is still its image.

    It may have roots that an inverse would fold.
    """
    document = snapshot.document
    snapshot.require_causal("The analog twin")
    if snapshot.filter.order + snapshot.filter.delay > MAX_ROOTS:
        raise FilterError(f"The s-plane is drawn up to order {MAX_ROOTS}.")
    with suppress(FilterError):
        given = linked(document.analog).filter if document.analog else None
        if given and _maps_to(analog := Analog(given.zeros, given.poles, given.gain.real), snapshot):
            return analog
    return analog_of(snapshot.filter, document.mapping, document.warp * math.pi)


def _twin(snapshot: Snapshot) -> tuple[Analog | None, str]:
    """Or the reason that there is none."""
    try:
        return _analog(snapshot), ""
    except FilterError as error:
        return None, str(error)


def mapped(analog: Analog, document: Document, **settings: Any) -> Payload:
    """The changes that make the filter the image of this H(s)."""
    document = Document.model_validate(document.model_dump(include={"mapping", "warp"}) | settings)
    analog = Analog(symmetrised(analog.zeros), symmetrised(analog.poles), analog.gain)
    f = digital(analog, document.mapping, document.warp * math.pi)
    return fresh_filter_changes(f, reorder=False) | settings | {"analog": filter_link(Filter(*analog))}


@action
def map_by(snapshot: Snapshot, method: Method) -> Payload:
    if analog := _twin(snapshot)[0]:
        return {"changes": mapped(analog, snapshot.document, mapping=method)}
    return {"changes": {"mapping": method}}


@view
def warp_place(snapshot: Snapshot) -> float:
    return snapshot.document.warp


@action
def set_warp(snapshot: Snapshot, value: float) -> Payload:
    return {"changes": mapped(_analog(snapshot), snapshot.document, warp=value)}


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
    analog = snapshot.once(_twin)[0]
    with suppress(OverflowError):
        if analog and 0 < abs((scaled := analog.slowed(snapshot.document.fs)).gain) < math.inf:
            return scaled
    return None


@view
def analog_text(snapshot: Snapshot) -> str:
    analog = snapshot.once(_in_seconds)
    return formula.typed(analog) if analog else ""


@view
def analog_formula(snapshot: Snapshot) -> str:
    """A long one is left to its box."""
    analog = snapshot.once(_in_seconds)
    return formula.typeset(analog) if analog and max(len(analog.poles), len(analog.zeros)) <= 4 else ""


@action
def resample(snapshot: Snapshot, factor: Annotated[float, Field(ge=0.1, le=10)]) -> Payload:
    document = snapshot.document
    settings = {"fs": document.fs * factor, "warp": min(document.warp / factor, MOST_WARP)}
    return {"changes": mapped(_analog(snapshot).slowed(1 / factor), document, **settings)}


@action
def type_analog(snapshot: Snapshot, text: Annotated[str, Field(max_length=2000)]) -> Payload:
    analog, fs, notes = read_analog(text, snapshot.document.fs)
    return {"changes": mapped(analog, snapshot.document, fs=fs), "message": " ".join(notes)}


@action
def load_prototype(snapshot: Snapshot) -> Payload:
    document = snapshot.document
    settings = document.model_dump(include={"band", "order", "corner", "upper", "ripple", "attenuation"})
    return {"changes": mapped(prototype(document.family, **settings), document)}


@action
def drag_analog(
    snapshot: Snapshot, name: Annotated[str, Field(pattern=r"^(pole|zero)s\d\d?$")], x: float, y: float
) -> Payload:
    analog, kind, index = _analog(snapshot), name[:5], int(name[5:])
    roots = symmetrised(getattr(analog, kind))
    if index >= len(roots):
        raise FilterError("H(s) no longer has that root.")
    mirror = mirror_indices(roots)[index]
    roots[index] = complex(
        round(x, 3), 0 if mirror == index else math.copysign(max(abs(round(y, 3)), LEAST_OMEGA), y)
    )
    roots[mirror] = roots[index].conjugate()
    return {"changes": mapped(analog._replace(**{kind: roots}), snapshot.document)}  # type: ignore[arg-type]


@view
def s_plane(snapshot: Snapshot) -> Figure:
    analog = snapshot.once(_twin)[0]
    handles: list[Handle] = [
        {
            "action": drag_analog.__name__,
            "name": f"{kind}{index}",
            "label": f"Analog {kind[:-1]} at {numeral(root)}",
            "shape": kind,
            "x": root.real,
            "y": root.imag,
            "upright": bool(root.imag),
        }
        for kind in ("zeros", "poles")
        for index, root in enumerate(symmetrised(getattr(analog, kind)).tolist() if analog else [])
    ]
    places = np.array([complex(each["x"], each["y"]) for each in handles] + [-2.2 + 3.2j, 0.4 - 3.2j])
    across, up = span(places.real), span(places.imag, -places.imag)
    grid = [(sigma, end) for sigma in SIGMAS for end in (-np.pi, np.pi, np.nan)]
    grid += [point for omega in OMEGAS for point in ((-3.0, omega), (0.0, omega), (0.0, np.nan))]
    traces = [
        line(np.array(grid)[:, 0], np.array(grid)[:, 1], "faint"),
        line(np.zeros(2), np.array([-np.pi, np.pi]), "main", "jΩ, up to Nyquist"),
    ]
    y_axis = axis(up, marks=[(k * np.pi / 4, EIGHTHS[k]) for k in range(-4, 5, 2)]) if up[1] < 8 else axis(up)
    y_axis["title"] = "frequency Ω/fs, rad/sample"
    x_axis = axis(across, title="growth σ/fs, per sample")
    return {
        **figure(traces, x_axis, y_axis, "" if analog else "No H(s) maps to it this way"),
        "zones": [zone("stable", (-math.inf, 0), (-math.inf, math.inf), "stable half")],
        "handles": handles,
    }


@view
def twin_words(snapshot: Snapshot) -> str:
    document, (analog, reason) = snapshot.document, snapshot.once(_twin)
    words = METHODS[document.mapping][1]
    if document.mapping == "bilinear" and document.warp:
        words += f" The two agree at {snapshot.frequency_text(document.warp * math.pi)}."
    if analog and document.mapping != "bilinear" and np.abs(analog.poles.imag).max(initial=0) > np.pi:
        reason = "A pole lies above Nyquist, so it lands where a slower one would: it is aliased."
    return f"<p>{words}</p>" + f'<p class="warning">{escape(reason)}</p>' * bool(reason)


def _responses(snapshot: Snapshot) -> tuple[Array, Array | None, FrequencyResponse]:
    """The analog one, with its frequencies, goes on past Nyquist."""
    analog, scale = snapshot.once(_twin)[0], snapshot.document.twin_axis
    omega = frequency_grid(snapshot.filter, logarithmic=scale == "log", rough=snapshot.rough)
    # Each sharp point of the analog curve is on its grid.
    roots = np.append(analog.zeros, analog.poles) if analog else np.zeros(0)
    near = (np.abs(roots.imag)[:, None] + np.abs(roots.real)[:, None] * [-2, -1, -0.4, 0, 0.4, 1, 2]).ravel()
    theta = np.unique(np.concatenate([omega, near, np.linspace(np.pi, LAST_OMEGA[scale], 60)]))
    theta = theta[(theta >= omega[0]) & (theta <= LAST_OMEGA[scale])]
    return theta, analog.at(1j * theta) if analog else None, FrequencyResponse(snapshot.filter, omega)


def _frequencies(snapshot: Snapshot) -> Axis:
    ends = snapshot.frequencies(snapshot.once(_responses)[0][[0, -1]]).tolist()
    quarters = [(k * snapshot.nyquist / 4, snapshot.frequency_text(k * np.pi / 4)) for k in range(7)]
    return axis(ends, snapshot.unit, log=snapshot.document.twin_axis == "log", exact=True, marks=quarters)


@view
def twin_magnitude(snapshot: Snapshot) -> Figure:
    theta, h, response = snapshot.once(_responses)
    own = line(
        snapshot.frequencies(response.omega),
        response.magnitude_db,
        "main" if snapshot.stable else "dashed",
        "digital",
    )
    twin = (
        []
        if h is None
        else [
            line(
                snapshot.frequencies(theta),
                (20 * np.log10(np.abs(h))).clip(-DB_LIMIT, DB_LIMIT),
                "second",
                "analog",
            )
        ]
    )
    note = "" if snapshot.stable else "Not stable: no steady-state response"
    y_axis = decibel_axis([*twin, own])
    if snapshot.document.is_staged:
        # A step compares the tops of the two curves, in a small plot.
        y_axis["range"][0] = max(y_axis["range"][0], y_axis["range"][1] - STAGE_DEPTH_DB)
    return figure([*twin, own], _frequencies(snapshot), y_axis, note)


@view
def twin_phase(snapshot: Snapshot) -> Figure:
    theta, _, response = snapshot.once(_responses)
    traces = [line(snapshot.frequencies(response.omega), np.degrees(response.phase))]
    if analog := snapshot.once(_twin)[0]:
        phase = analog.phase(theta)
        phase += 2 * np.pi * round((response.phase[0] - phase[0]) / (2 * np.pi))
        traces.insert(0, line(snapshot.frequencies(theta), np.degrees(phase), "second"))
    return figure(
        traces, _frequencies(snapshot), axis(span(*(each["y"] for each in traces), least=90), "°", step=45)
    )


@view
def twin_impulse(snapshot: Snapshot) -> Figure:
    analog, n, note = snapshot.once(_twin)[0], np.arange(snapshot.time_span[1]), ""
    traces = [stems(n, impulse_response(snapshot.filter, len(n)).real, "main", "digital")]
    try:
        if analog:
            t = np.linspace(0, n[-1], min(max(4 * len(n), 256), 2048))
            traces.insert(0, line(t, analog.impulse(t[1], len(t)), "second", "analog, times T"))
            note = "h(t) also has an impulse at 0" * (len(analog.zeros) == len(analog.poles))
    except FilterError as error:
        note = str(error).rstrip(".")
    return figure(traces, time_axis(n), axis(span(*(each["y"] for each in traces), zero=True)), note)


@lru_cache(maxsize=32)
def _grid(method: Method, warp: float) -> list[marks.PlaneMark]:
    lines = [sigma + 1j * np.linspace(-np.pi, np.pi, 49) for sigma in SIGMAS]
    lines += [np.linspace(-3, 0, 13 if method == "bilinear" else 2) + 1j * omega for omega in OMEGAS]
    return [marks.mark("path", landing(s, method, warp * math.pi).round(3), "line") for s in lines]


def _marks(snapshot: Snapshot) -> list[marks.PlaneMark]:
    return _grid(snapshot.document.mapping, snapshot.document.warp)


OVERLAY = Overlay(lambda document: (document.tab, document.lab) == ("sampling", "twin"), marks=_marks)
