"""Design from a specification: a mask on the magnitude plot, and the least order that meets it."""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from dsp import FilterError
from dsp.analysis.response import FrequencyResponse
from dsp.constants import Array
from dsp.design.masks import ORDERS, MaskFamily, least_order, meeting

from .. import ui
from ..drawing import curves
from ..drawing.figures import Handle, Trace, Zone, zone
from ..drawing.overlays import Overlay
from ..drawing.svg import numeral
from ..model.document import Document, fresh_filter_changes
from ..model.settings import EDGES, HIGHEST_FIR, Edge, mask_of
from ..model.snapshot import Snapshot
from ..registry import Payload, action, view

FAMILIES: dict[MaskFamily, str] = {
    "butter": "Butterworth", "cheby1": "Chebyshev I", "cheby2": "Chebyshev II", "ellip": "Elliptic",
    "kaiser": "Kaiser FIR", "equiripple": "Equiripple FIR",
}  # fmt: skip
# The bands in which each edge is a pass band's.
PASSING = ("lowpass|bandstop", "highpass|bandpass", "bandpass", "bandstop")
STOPPING = ("highpass|bandpass", "lowpass|bandstop", "bandstop", "bandpass")
# A dragged edge stops this far from the next.
NARROWEST = 0.004


def controls() -> list[Component]:
    return [
        ui.frequency(key, f"{name} edge", f"mask band={bands[k]}")
        for k, key in enumerate(EDGES)
        for name, bands in (("Pass", PASSING), ("Stop", STOPPING))
    ]


def families() -> Component:
    """assets/panels/design.mjs fills in the orders."""
    rows = [
        ui.button(
            [name, html.B(**ui.data(order=key))],
            command=f"family:{key}",
            className="outlined",
            **ui.data(pressed=f"mask_family={key}"),
        )
        for key, name in FAMILIES.items()
    ]
    return ui.box(
        "stack",
        html.P("Least order. For an FIR filter it is at most the one shown.", className="aside"),
        ui.box("families", *rows),
        ui.markup(mask_verdict),
        when="mask",
    )


def designed(document: Document) -> Payload:
    return fresh_filter_changes(meeting(document.mask_family, mask_of(document), HIGHEST_FIR))


@action
def mask_orders(snapshot: Snapshot, quick: bool) -> Payload:
    """An FIR order takes a search, which a drag cannot wait for."""
    orders = {}
    for family in FAMILIES:
        if quick and family not in ORDERS:
            orders[family] = "…"
            continue
        try:
            order = least_order(family, mask_of(snapshot.document), HIGHEST_FIR)
            orders[family] = str(order) if family in ORDERS else f"≤ {order}"
        except FilterError:
            orders[family] = "–"
    return {"orders": orders}


@action
def drag_edge(snapshot: Snapshot, name: Edge, x: float, y: float) -> Payload:
    document, place = snapshot.document, EDGES.index(name)
    ends = (0.0, *mask_of(document).edges, 1.0)
    if place > len(ends) - 3:
        raise FilterError("This mask has no such edge.")
    changes: Payload = {
        name: round(min(max(x / snapshot.nyquist, ends[place] + NARROWEST), ends[place + 2] - NARROWEST), 3)
    }
    if document.band in STOPPING[place]:
        level = y if document.magnitude == "db" else 20 * math.log10(max(y, 1e-6))
        changes["attenuation"] = min(max(round(-level), math.floor(document.ripple) + 1), 240)
    return {"changes": changes | designed(document.model_copy(update=changes))}


def _checked(snapshot: Snapshot) -> tuple[FrequencyResponse, Array]:
    mask = mask_of(snapshot.document)
    response = mask.response_of(snapshot.filter, snapshot.response.omega)
    return response, mask.excess(response)


@view
def mask_verdict(snapshot: Snapshot) -> str:
    response, excess = snapshot.once(_checked)
    if not (snapshot.stable and snapshot.ring.causal):
        return '<p class="fault">Only a stable, causal filter can meet it.</p>'
    if not excess.any():
        return (
            '<p class="why right"><strong>Met</strong> by the filter on the '
            f"plane, of order {snapshot.filter.order}.</p>"
        )
    place = snapshot.frequency_text(float(response.omega[excess.argmax()]))
    amount = f"by {numeral(excess.max(), 3)} dB" if excess.max() < 200 else "without limit"
    return f'<p class="why wrong"><strong>Broken</strong> {amount} at {place}.</p>'


def _height(snapshot: Snapshot, level: Array) -> Array:
    return level if snapshot.document.magnitude == "db" else 10 ** (level / 20)


def _zones(snapshot: Snapshot, plot: str) -> list[Zone]:
    """Return what the mask forbids: both sides of a pass band's ripple, and all above a stop band."""
    if plot != "magnitude":
        return []
    mask, zones = mask_of(snapshot.document), []
    top, floor, ceiling = _height(snapshot, np.array([0.0, -mask.ripple_db, -mask.stop_db])).tolist()
    for low, high, passes in mask.bands:
        band = (low * snapshot.nyquist, high * snapshot.nyquist)
        if passes:
            zones.append(zone("forbidden", band, (top, math.inf)))
            zones.append(zone("forbidden", band, (-math.inf, floor), f"ripple {mask.ripple_db:g} dB"))
        else:
            zones.append(zone("forbidden", band, (ceiling, math.inf), f"attenuation {mask.stop_db:g} dB"))
    return zones


def _ranges(snapshot: Snapshot, plot: str) -> list[list[float]]:
    """On a step's stage the mask is the subject, so the axis holds still at its scale."""
    document = snapshot.document
    if not (document.is_staged and plot == "magnitude" and document.magnitude == "db"):
        return []
    return [[-1.4 * document.attenuation, 0.15 * document.attenuation]]


def _breaks(snapshot: Snapshot) -> list[Trace]:
    """Return the curve where it breaks the mask. A drag makes do with the points that it has."""
    if snapshot.joined:
        response, excess = snapshot.response, mask_of(snapshot.document).excess(snapshot.response)
    else:
        response, excess = snapshot.once(_checked)
    if not excess.any():
        return []
    curve = curves.magnitude_line(snapshot, response, "broken", "broken")
    # With the point on either side, or a break at one frequency alone would not be drawn.
    curve["y"][np.convolve(excess, np.ones(3), "same") == 0] = np.nan
    return [curve]


def _handles(snapshot: Snapshot) -> list[Handle]:
    mask = mask_of(snapshot.document)
    return [
        {
            "action": drag_edge.__name__,
            "name": EDGES[k],
            "label": f"{'Stop' if stops else 'Pass'} edge at {snapshot.frequency_text(edge * math.pi)}",
            "shape": "grip",
            "x": edge * snapshot.nyquist,
            "y": float(_height(snapshot, np.array(-mask.stop_db if stops else -mask.ripple_db))),
            "upright": stops,
        }
        for k, edge in enumerate(mask.edges)
        for stops in [mask.band in STOPPING[k]]
    ]


OVERLAY = Overlay(
    lambda document: document.mask, magnitude=_breaks, handles=_handles, zones=_zones, ranges=_ranges
)
