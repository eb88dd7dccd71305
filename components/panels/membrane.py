"""|H(ζ)| in dB over the plane: as a heat map under the roots, and as the Surface tab."""

import base64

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

# Even, so that no point falls on the axes, where roots like to be.
HEAT_POINTS = 80
HEAT_REACH, HEAT_DB = 2.2, 40.0
REACH = 1.5
# Rings and rays, at rest and in motion. The circle is one of the rings.
MESHES = ((31, 121), (10, 41))
# The surface passes through the roots themselves, so that peaks and pins do not flicker, up to this many.
MOST_PINS = (48, 16)
BELOW_DB, ABOVE_DB = 50, 25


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
    """In steps of 10 dB, so that the box holds still."""
    top = 10 * round(float(np.percentile(snapshot.response.magnitude_db, 90)) / 10)
    return [top - BELOW_DB, top + ABOVE_DB]


def _spaced(low: float, high: float, count: int, pins: Array) -> Array:
    return np.unique(np.append(np.linspace(low, high, count), pins[pins <= high]).round(9))


def _marked(f: Filter, kind: str, reach: float) -> list[Point]:
    """Return the roots of that kind that lie under the surface, those at the origin too."""
    roots = getattr(f.reduced, kind)
    at_origin = f.origin > 0 if kind == "zeros" else f.origin < 0
    roots = np.append(roots[np.abs(roots) <= reach + COINCIDENT], [0j] if at_origin else [])
    return points_of(np.unique(roots.round(4))[: MOST_PINS[0]])


@view
def surface(snapshot: Snapshot) -> Payload:
    """On a polar grid, so that the circle is one of its lines and the cut is clean."""
    f, heights = snapshot.filter, _heights(snapshot)
    (rings, rays), pins = MESHES[snapshot.rough], np.append(f.poles, f.zeros)[: MOST_PINS[snapshot.rough]]
    radii = _spaced(0, REACH, rings, np.abs(pins))
    radii, angles = (
        radii[radii <= (1 if snapshot.document.cut else REACH)],
        _spaced(-np.pi, np.pi, rays, np.angle(pins)),
    )
    level = level_db(f, radii[:, None] * np.cos(angles), radii[:, None] * np.sin(angles))
    return {
        "radii": radii.tolist(),
        "angles": as_float32(angles),
        "levels": as_float32(level.clip(heights[0], heights[1]).ravel()),
        "heights": heights,
        "reach": REACH,
        "roots": {kind: _marked(f, kind, float(radii[-1])) for kind in ("poles", "zeros")},
    }
