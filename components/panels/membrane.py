"""|H(ζ)| in dB over the plane: as a heat map under the roots, and as the Surface tab."""

import base64
from typing import NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from dsp import Filter
from dsp.analysis.geometry import level_db
from dsp.constants import COINCIDENT, Array

from .. import ui
from ..drawing.figures import as_float32
from ..model.document import Point, points_of
from ..model.snapshot import Snapshot
from ..registry import Payload, view
from .response.plots import magnitude

# The points along each side of the heat map. The count is even, so that none falls on the axes' many roots.
HEAT_POINTS = 80
# Half the width of the heat map, before any zoom.
HEAT_REACH = 2.2
# Its colours run from this many dB below 0 to as many above.
HEAT_DB = 40.0
# The radius of the surface.
REACH = 1.5
# The surface spans this many dB below and above the high part of the frequency response.
BELOW_DB, ABOVE_DB = 50, 25


class Mesh(NamedTuple):
    """The surface's polar grid. The count of rings makes the unit circle one of them.

    Up to `most_roots` roots get a ring and a ray of their own, so that their peaks and pits do not flicker.
    """

    rings: int
    rays: int
    most_roots: int


MESH_AT_REST = Mesh(rings=31, rays=121, most_roots=48)
MESH_IN_MOTION = Mesh(rings=10, rays=41, most_roots=16)


def heat_layers() -> list[Component]:
    canvas = html.Canvas(className="heat", **ui.data(view=heat, painter="heat", when="heat"))
    key = ui.box("heat-key", f"−{HEAT_DB:g}", html.I(), f"+{HEAT_DB:g} dB", when="heat")
    return [canvas, key]


def layout() -> Component:
    head = ui.box(
        "bar wrap",
        ui.checkbox("cut", "Cut along the circle"),
        ui.box("aside", "Poles push it up, zeros pin it down, and the line on it is the magnitude."),
    )
    canvas = html.Canvas(id="surface", **ui.data(view=surface, painter="relief"))
    label = "The magnitude of H over the whole plane. Drag it, or use the arrow keys, to turn it"
    relief = ui.box("relief", canvas, role="img", tabIndex=0, **ui.aria(label=label))
    return ui.box("plots", head, relief, ui.plot(magnitude, "Magnitude", name="rim"))


@view
def heat(snapshot: Snapshot) -> Payload:
    """Return the heat map of the plane's visible part, as rows of bytes from the top. 127 stands for 0 dB."""
    document = snapshot.document
    reach = HEAT_REACH / document.zoom
    offsets = reach * ((2 * np.arange(HEAT_POINTS) + 1) / HEAT_POINTS - 1)
    level = level_db(snapshot.filter, document.pan_x + offsets, document.pan_y - offsets[:, None])
    shades = np.rint(127 * (level / HEAT_DB).clip(-1, 1) + 127).astype(np.uint8)
    return {
        "shades": base64.b64encode(shades.tobytes()).decode(),
        "points": HEAT_POINTS,
        "corner": (document.pan_x - reach, document.pan_y + reach),
        "width": 2 * reach,
    }


def _heights(snapshot: Snapshot) -> list[float]:
    """Return the lowest and highest level of the surface. They move in steps of 10 dB, to hold it still."""
    top = 10 * round(float(np.percentile(snapshot.response.magnitude_db, 90)) / 10)
    return [top - BELOW_DB, top + ABOVE_DB]


def _grid_lines(low: float, high: float, count: int, extra: Array) -> Array:
    """Return `count` even steps from low to high, merged in order with the `extra` values up to high."""
    return np.unique(np.append(np.linspace(low, high, count), extra[extra <= high]).round(9))


def _roots_under(f: Filter, kind: str, reach: float) -> list[Point]:
    """Return the roots of that kind that lie under the surface, those at the origin too."""
    roots = getattr(f.reduced, kind)
    at_origin = f.origin > 0 if kind == "zeros" else f.origin < 0
    roots = np.append(roots[np.abs(roots) <= reach + COINCIDENT], [0j] if at_origin else [])
    return points_of(np.unique(roots.round(4))[: MESH_AT_REST.most_roots])


@view
def surface(snapshot: Snapshot) -> Payload:
    """Return |H| in dB on a polar grid, on which a cut along the unit circle is clean."""
    f = snapshot.filter
    heights = _heights(snapshot)
    mesh = MESH_IN_MOTION if snapshot.rough else MESH_AT_REST
    roots = np.append(f.poles, f.zeros)[: mesh.most_roots]
    radii = _grid_lines(0, REACH, mesh.rings, np.abs(roots))
    if snapshot.document.cut:
        radii = radii[radii <= 1]
    angles = _grid_lines(-np.pi, np.pi, mesh.rays, np.angle(roots))
    level = level_db(f, radii[:, None] * np.cos(angles), radii[:, None] * np.sin(angles))
    return {
        "radii": radii.tolist(),
        "angles": as_float32(angles),
        "levels": as_float32(level.clip(heights[0], heights[1]).ravel()),
        "heights": heights,
        "reach": REACH,
        "roots": {kind: _roots_under(f, kind, float(radii[-1])) for kind in ("poles", "zeros")},
    }
