"""The plane and the responses as an ordinary Plotly figure, from the page's own views."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dsp.polynomials.conjugates import stacks

from ..drawing.figures import Figure
from ..model.snapshot import Snapshot
from ..panels.response import plots
from .systems import document_of

# The colours of the light theme.
CURVE = "#2b3a55"
SECOND = "#a23f8f"
POLE = "#bf4408"
ZERO = "#0b67ad"
FREQUENCIES = {"pi": "Frequency (rad/sample)", "cycles": "Frequency (cycles/sample)", "hz": "Frequency (Hz)"}
PHASES = {"delay": "Group delay (samples)", "phase_delay": "Phase delay (samples)"}


def _draw_plane(drawn: go.Figure, snapshot: Snapshot) -> None:
    """Draw the unit circle and the roots in the left column. A repeated root is labelled with its count."""
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    zeros, poles, _ = snapshot.filter.to_zpk()
    drawn.add_scatter(
        x=circle.real, y=circle.imag, line={"color": CURVE, "width": 1.5}, name="unit circle", row=1, col=1
    )
    for name, roots, marker in (
        ("zeros", zeros, {"symbol": "circle-open", "color": ZERO}),
        ("poles", poles, {"symbol": "x-thin-open", "color": POLE}),
    ):
        places = stacks(roots)
        drawn.add_scatter(
            x=[root.real for root, _ in places], y=[root.imag for root, _ in places],
            name=name, mode="markers+text", textposition="top right",
            text=[f"({count})" if count > 1 else "" for _, count in places],
            marker=marker | {"size": 12, "line": {"width": 2}}, row=1, col=1,
        )  # fmt: skip
    drawn.update_xaxes(title="Re", row=1, col=1)
    drawn.update_yaxes(title="Im", scaleanchor="x", row=1, col=1)


def _draw_plot(drawn: go.Figure, row: int, plot: Figure, x_title: str, y_title: str) -> None:
    """Draw one of the page's plots in that row of the right column."""
    place = {"row": row, "col": 2}
    for trace in plot["traces"]:
        x, y = trace["x"], trace["y"]
        pen = {
            "color": SECOND if "second" in trace["style"] else CURVE,
            "dash": "dash" if "dashed" in trace["style"] else "solid",
        }
        if trace.get("stems"):
            # Each stalk runs from 0 to its sample, and a NaN separates it from the next.
            stalks = np.column_stack([0 * y, y, np.nan * y]).ravel()
            drawn.add_scatter(
                x=np.repeat(x, 3), y=stalks, line=pen | {"width": 1}, mode="lines", hoverinfo="skip", **place
            )
        drawn.add_scatter(
            x=x,
            y=y,
            line=pen,
            mode="markers" if trace.get("stems") else "lines",
            name=trace["name"] or y_title,
            **place,
        )
    low, high = plot["y"]["range"]
    margin = (high - low) / 12
    drawn.update_yaxes(title=y_title, range=[low - margin, high + margin], **place)
    drawn.update_xaxes(title=x_title, type="log" if plot["x"].get("log") else "linear", **place)
    if (marks := plot["x"].get("marks")) and not plot["x"].get("log"):
        drawn.update_xaxes(tickvals=[at for at, _ in marks], ticktext=[text for _, text in marks], **place)
    if plot["note"]:
        drawn.add_annotation(
            text=plot["note"], xref="x domain", yref="y domain", x=1, y=1, showarrow=False, **place
        )


def figure(f: Any, **settings: Any) -> go.Figure:
    """Return a figure of the plane, the magnitude, the phase and the impulse response, for a report.

    Parameters
    ----------
    f
        Whatever `explore` takes.
    **settings
        The link's keys for the plots, such as ``unit="hz"`` or ``time="step"``.

    Examples
    --------
    >>> [trace.name for trace in figure("H(z) = z/(z - 0.5)").data][:4]
    ['unit circle', 'zeros', 'poles', 'Magnitude (dB)']
    """
    document = document_of(f, settings)
    drawn = make_subplots(3, 2, specs=[[{"rowspan": 3}, {}], [None, {}], [None, {}]], vertical_spacing=0.13)
    frequency = FREQUENCIES[document.unit]
    magnitude = "Magnitude (dB)" if document.magnitude == "db" else "Magnitude"
    with np.errstate(all="ignore"):
        snapshot = Snapshot(document)
        _draw_plane(drawn, snapshot)
        _draw_plot(drawn, 1, plots.magnitude(snapshot), frequency, magnitude)
        _draw_plot(drawn, 2, plots.phase(snapshot), frequency, PHASES.get(document.phase, "Phase (degrees)"))
        _draw_plot(drawn, 3, plots.impulse(snapshot), "n (samples)", f"{document.time.title()} response")
    margin = {"t": 50 if document.title else 20, "r": 20}
    return drawn.update_layout(
        template="plotly_white", showlegend=False, height=600, margin=margin, title=document.title
    )
