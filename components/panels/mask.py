"""Design from a specification: a mask on the magnitude plot, and the least order that meets it.

A mask gives the edges of the pass and stop bands, the ripple allowed and the attenuation needed.
A response's `excess` is the number of dB by which it breaks the mask at each frequency.
"""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from dsp import FilterError
from dsp.analysis.response import FrequencyResponse
from dsp.constants import Array
from dsp.design.masks import ORDERS, MaskFamily, least_order, least_order_filter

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
# For each of the four edges, the kinds of filter in which it ends a pass band, and a stop band.
PASSING = ("lowpass|bandstop", "highpass|bandpass", "bandpass", "bandstop")
STOPPING = ("highpass|bandpass", "lowpass|bandstop", "bandstop", "bandpass")
# A dragged edge stops this far from the next.
NARROWEST = 0.004
# A handle that is dragged to 0 or below on a linear axis counts as this magnitude, which has a value in dB.
LEAST_MAGNITUDE = 1e-6
# The most attenuation that a drag can ask for, in dB.
MOST_ATTENUATION = 240
# An excess beyond this many dB comes from a root on the circle, and is reported as having no limit.
ENDLESS_EXCESS = 200


def controls() -> list[Component]:
    """Return two controls for each edge, as a pass edge and as a stop edge. At most one of them shows."""
    return [
        ui.frequency(key, f"{name} edge", f"mask band={bands[k]}")
        for k, key in enumerate(EDGES)
        for name, bands in (("Pass", PASSING), ("Stop", STOPPING))
    ]


def families() -> Component:
    """Return a button for each family, and the verdict. assets/panels/design.mjs fills in the orders."""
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


def design_changes(document: Document) -> Payload:
    """Return the changes that put the chosen family's least filter that meets the mask on the plane."""
    return fresh_filter_changes(least_order_filter(document.mask_family, mask_of(document), HIGHEST_FIR))


@action
def mask_orders(snapshot: Snapshot, quick: bool) -> Payload:
    """Return each family's least order as text. If `quick`, as in a drag, skip the slow search for FIR."""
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
    """Move an edge to x, between its neighbours, and redesign. For a stop edge, y sets the attenuation."""
    document = snapshot.document
    index = EDGES.index(name)
    edges = mask_of(document).edges
    if index >= len(edges):
        raise FilterError("This mask has no such edge.")
    below, _, above = (0.0, *edges, 1.0)[index : index + 3]
    frequency = min(max(x / snapshot.nyquist, below + NARROWEST), above - NARROWEST)
    changes: Payload = {name: round(frequency, 3)}
    if document.band in STOPPING[index]:
        level = y if document.magnitude == "db" else 20 * math.log10(max(y, LEAST_MAGNITUDE))
        least_attenuation = math.floor(document.ripple) + 1
        changes["attenuation"] = min(max(round(-level), least_attenuation), MOST_ATTENUATION)
    return {"changes": changes | design_changes(document.model_copy(update=changes))}


def _response_and_excess(snapshot: Snapshot) -> tuple[FrequencyResponse, Array]:
    mask = mask_of(snapshot.document)
    response = mask.response_of(snapshot.filter, snapshot.response.omega)
    return response, mask.excess(response)


@view
def mask_verdict(snapshot: Snapshot) -> str:
    """Return a sentence on whether the filter meets the mask and, if not, where it breaks it most."""
    response, excess = snapshot.once(_response_and_excess)
    if not (snapshot.stable and snapshot.ring.causal):
        return '<p class="fault">Only a stable, causal filter can meet it.</p>'
    if not excess.any():
        order = snapshot.filter.order
        return f'<p class="why right"><strong>Met</strong> by the filter on the plane, of order {order}.</p>'
    place = snapshot.frequency_text(float(response.omega[excess.argmax()]))
    amount = f"by {numeral(excess.max(), 3)} dB" if excess.max() < ENDLESS_EXCESS else "without limit"
    return f'<p class="why wrong"><strong>Broken</strong> {amount} at {place}.</p>'


def _height(snapshot: Snapshot, level: Array) -> Array:
    """Return a level in dB as a height on the magnitude plot, whose scale may be linear."""
    return level if snapshot.document.magnitude == "db" else 10 ** (level / 20)


def _zones(snapshot: Snapshot, plot: str) -> list[Zone]:
    """Return what the mask forbids: both sides of a pass band's ripple, and all above a stop band."""
    if plot != "magnitude":
        return []
    mask = mask_of(snapshot.document)
    zones = []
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
    """Return a fixed range of dB while a lesson step shows the mask, so that the axis holds still."""
    document = snapshot.document
    if not (document.is_staged and plot == "magnitude" and document.magnitude == "db"):
        return []
    return [[-1.4 * document.attenuation, 0.15 * document.attenuation]]


def _violations(snapshot: Snapshot) -> list[Trace]:
    """Return the curve where it breaks the mask. A drag makes do with the points that it has."""
    if snapshot.joined:
        response, excess = snapshot.response, mask_of(snapshot.document).excess(snapshot.response)
    else:
        response, excess = snapshot.once(_response_and_excess)
    if not excess.any():
        return []
    curve = curves.magnitude_line(snapshot, response, "broken", "broken")
    # Keep the point on either side of a break too, or a break at a single frequency would not be drawn.
    curve["y"][np.convolve(excess, np.ones(3), "same") == 0] = np.nan
    return [curve]


def _handles(snapshot: Snapshot) -> list[Handle]:
    """Return a handle on each edge of the mask. Only a stop edge's can also be dragged up and down."""
    mask = mask_of(snapshot.document)
    handles: list[Handle] = []
    for index, edge in enumerate(mask.edges):
        is_stop = mask.band in STOPPING[index]
        level = -mask.stop_db if is_stop else -mask.ripple_db
        handle: Handle = {
            "action": drag_edge.__name__,
            "name": EDGES[index],
            "label": f"{'Stop' if is_stop else 'Pass'} edge at {snapshot.frequency_text(edge * math.pi)}",
            "shape": "grip",
            "x": edge * snapshot.nyquist,
            "y": float(_height(snapshot, np.array(level))),
            "upright": is_stop,
        }
        handles.append(handle)
    return handles


OVERLAY = Overlay(
    lambda document: document.mask, magnitude=_violations, handles=_handles, zones=_zones, ranges=_ranges
)
