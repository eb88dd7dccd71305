"""The plots of the s-plane lab: the roots of H(s), and its responses beside the filter's.

`omega` and `theta` are frequencies in radians a sample. The filter's `omega` ends at Nyquist, and the analog
twin's `theta` goes on past it. A grid on the s-plane is also drawn, mapped, on the ζ-plane.
"""

import math
from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from dsp import FilterError, impulse_response
from dsp.analysis.grid import frequency_grid
from dsp.analysis.response import FrequencyResponse
from dsp.constants import DB_LIMIT, Array
from dsp.polynomials.conjugates import mirror_indices, symmetrised
from dsp.signals.mappings import Analog, Method, map_to_z_plane

from ...drawing import marks
from ...drawing.figures import (
    Axis,
    Figure,
    Handle,
    Trace,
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
from ...model.snapshot import EIGHTHS, Snapshot
from ...registry import Payload, action, view
from .twin import mapping_changes, require_twin, twin_of

# The grid's lines of constant growth, and of constant frequency.
SIGMAS = (-2.0, -1.0, -0.5)
OMEGAS = np.pi * np.array([-3, -2, -1, 1, 2, 3]) / 4
# The s-plane always shows at least the box between these corners.
CORNERS = (-2.2 + 3.2j, 0.4 - 3.2j)
# A pair that is dragged stays this far off the real axis, and so stays a pair.
LEAST_OMEGA = 1e-3
# A lesson step compares the tops of the two magnitudes in a small plot, which shows only this much.
STAGE_DEPTH_DB = 40.0
# Where each kind of frequency axis ends.
LAST_OMEGA = {"log": 4 * np.pi, "linear": 1.5 * np.pi}
# Points are added around a root's frequency at these multiples of its distance from the imaginary axis.
AROUND_ROOT = (-2, -1, -0.4, 0, 0.4, 1, 2)


@action
def drag_analog(
    snapshot: Snapshot, name: Annotated[str, Field(pattern=r"^(pole|zero)s\d\d?$")], x: float, y: float
) -> Payload:
    """Move the root of H(s) with a name such as "poles0" to x + jy. A real root stays real, a pair a pair."""
    analog = require_twin(snapshot)
    kind = "poles" if name.startswith("poles") else "zeros"
    index = int(name.removeprefix(kind))
    roots = symmetrised(getattr(analog, kind))
    if index >= len(roots):
        raise FilterError("H(s) no longer has that root.")
    mirror = mirror_indices(roots)[index]
    is_real = mirror == index
    frequency = 0 if is_real else math.copysign(max(abs(round(y, 3)), LEAST_OMEGA), y)
    roots[index] = complex(round(x, 3), frequency)
    roots[mirror] = roots[index].conjugate()
    moved = analog._replace(poles=roots) if kind == "poles" else analog._replace(zeros=roots)
    return {"changes": mapping_changes(moved, snapshot.document)}


def _root_handles(analog: Analog) -> list[Handle]:
    """Return a handle on each zero and pole. That of a real root moves only sideways."""
    return [
        {
            "action": drag_analog.__name__,
            "name": f"{kind}{index}",
            "label": f"Analog {kind.removesuffix('s')} at {numeral(root)}",
            "shape": kind,
            "x": root.real,
            "y": root.imag,
            "upright": bool(root.imag),
        }
        for kind in ("zeros", "poles")
        for index, root in enumerate(symmetrised(getattr(analog, kind)).tolist())
    ]


def _grid_trace() -> Trace:
    """Return the grid on the s-plane as one trace, in which a NaN separates each line from the next."""
    points = []
    for sigma in SIGMAS:
        points += [(sigma, -np.pi), (sigma, np.pi), (sigma, np.nan)]
    for omega in OMEGAS:
        points += [(-3.0, omega), (0.0, omega), (0.0, np.nan)]
    x, y = np.array(points).T
    return line(x, y, "faint")


@view
def s_plane(snapshot: Snapshot) -> Figure:
    """Return the plot of the s-plane, with a handle on each root of the twin."""
    analog = twin_of(snapshot)
    handles = _root_handles(analog) if analog else []
    places = np.array([*(complex(handle["x"], handle["y"]) for handle in handles), *CORNERS])
    x_axis = axis(span(places.real), title="growth σ/fs, per sample")
    y_axis = axis(span(places.imag, -places.imag))
    # On a longer axis, marks at multiples of π/2 would crowd together in the middle.
    if y_axis["range"][1] < 8:
        y_axis["marks"] = [(k * np.pi / 4, EIGHTHS[k]) for k in range(-4, 5, 2)]
    y_axis["title"] = "frequency Ω/fs, rad/sample"
    traces = [_grid_trace(), line(np.zeros(2), np.array([-np.pi, np.pi]), "main", "jΩ, up to Nyquist")]
    return {
        **figure(traces, x_axis, y_axis, "" if analog else "No H(s) maps to it this way"),
        "zones": [zone("stable", (-math.inf, 0), (-math.inf, math.inf), "stable half")],
        "handles": handles,
    }


def _responses(snapshot: Snapshot) -> tuple[Array, Array | None, FrequencyResponse]:
    """Return `theta`, the twin's response there (None without a twin), and the filter's response."""
    analog = twin_of(snapshot)
    scale = snapshot.document.twin_axis
    omega = frequency_grid(snapshot.filter, logarithmic=scale == "log", rough=snapshot.rough)
    roots = np.append(analog.zeros, analog.poles) if analog else np.zeros(0)
    near_roots = (np.abs(roots.imag)[:, None] + np.abs(roots.real)[:, None] * AROUND_ROOT).ravel()
    past_nyquist = np.linspace(np.pi, LAST_OMEGA[scale], 60)
    theta = np.unique(np.concatenate([omega, near_roots, past_nyquist]))
    theta = theta[(theta >= omega[0]) & (theta <= LAST_OMEGA[scale])]
    analog_response = analog.at(1j * theta) if analog else None
    return theta, analog_response, FrequencyResponse(snapshot.filter, omega)


def _frequency_axis(snapshot: Snapshot) -> Axis:
    theta, _, _ = snapshot.once(_responses)
    ends = snapshot.frequencies(theta[[0, -1]]).tolist()
    quarters = [(k * snapshot.nyquist / 4, snapshot.frequency_text(k * np.pi / 4)) for k in range(7)]
    return axis(ends, snapshot.unit, log=snapshot.document.twin_axis == "log", exact=True, marks=quarters)


@view
def twin_magnitude(snapshot: Snapshot) -> Figure:
    """Return the plot of the filter's magnitude over the twin's, in dB."""
    theta, analog_response, response = snapshot.once(_responses)
    traces = []
    if analog_response is not None:
        level = (20 * np.log10(np.abs(analog_response))).clip(-DB_LIMIT, DB_LIMIT)
        traces.append(line(snapshot.frequencies(theta), level, "second", "analog"))
    style = "main" if snapshot.stable else "dashed"
    traces.append(line(snapshot.frequencies(response.omega), response.magnitude_db, style, "digital"))
    y_axis = decibel_axis(traces)
    if snapshot.document.is_staged:
        low, high = y_axis["range"]
        y_axis["range"] = [max(low, high - STAGE_DEPTH_DB), high]
    note = "" if snapshot.stable else "Not stable: no steady-state response"
    return figure(traces, _frequency_axis(snapshot), y_axis, note)


@view
def twin_phase(snapshot: Snapshot) -> Figure:
    """Return the plot of the filter's unwrapped phase over the twin's, in degrees."""
    theta, _, response = snapshot.once(_responses)
    traces = []
    if analog := twin_of(snapshot):
        phase = analog.phase(theta)
        # Shift it by whole turns, so that the two curves start together.
        phase += 2 * np.pi * round((response.phase[0] - phase[0]) / (2 * np.pi))
        traces.append(line(snapshot.frequencies(theta), np.degrees(phase), "second"))
    traces.append(line(snapshot.frequencies(response.omega), np.degrees(response.phase)))
    y_axis = axis(span(*(trace["y"] for trace in traces), least=90), "°", step=45)
    return figure(traces, _frequency_axis(snapshot), y_axis)


@view
def twin_impulse(snapshot: Snapshot) -> Figure:
    """Return the plot of the filter's h[n] over the twin's h(t)."""
    analog = twin_of(snapshot)
    n = np.arange(snapshot.time_span[1])
    traces = [stems(n, impulse_response(snapshot.filter, len(n)).real, "main", "digital")]
    note = ""
    if analog:
        t = np.linspace(0, n[-1], min(max(4 * len(n), 256), 2048))
        try:
            traces.insert(0, line(t, analog.impulse(t[1], len(t)), "second", "analog, times T"))
            if len(analog.zeros) == len(analog.poles):
                note = "h(t) also has an impulse at 0"
        except FilterError as error:
            note = str(error).rstrip(".")
    return figure(traces, time_axis(n), axis(span(*(trace["y"] for trace in traces), zero=True)), note)


@lru_cache(maxsize=32)
def _mapped_grid(method: Method, warp: float) -> list[marks.PlaneMark]:
    """Return the paths on the ζ-plane to which the lines of the s-plane's grid map."""
    lines = [sigma + 1j * np.linspace(-np.pi, np.pi, 49) for sigma in SIGMAS]
    # A line of constant frequency maps to a straight ray, except that the bilinear mapping bends it.
    points = 13 if method == "bilinear" else 2
    lines += [np.linspace(-3, 0, points) + 1j * omega for omega in OMEGAS]
    return [marks.mark("path", map_to_z_plane(s, method, warp * math.pi).round(3), "line") for s in lines]


def _marks(snapshot: Snapshot) -> list[marks.PlaneMark]:
    return _mapped_grid(snapshot.document.mapping, snapshot.document.warp)


OVERLAY = Overlay(lambda document: document.tab == "sampling" and document.lab == "twin", marks=_marks)
