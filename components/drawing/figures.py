"""Figure styles, and the plain description of a plot that assets/plots/ draws."""

from typing import Any, Literal, NotRequired, TypedDict, Unpack

import numpy as np

from dsp.constants import Array

# Colours are names of CSS variables, so that figures follow the theme. Sizes are pixels at normal type size.
STYLES: dict[str, dict[str, Any]] = {
    "main": {"color": "curve", "width": 2.25},
    "dashed": {"color": "curve", "width": 2.25, "dash": [7, 5]},
    "second": {"color": "second", "width": 1.75},
    "second-dashed": {"color": "second", "width": 1.75, "dash": [7, 5]},
    "guide": {"color": "muted", "width": 1.25, "dash": [3, 4]},
    "quiet": {"color": "muted", "width": 1.25},
    "input": {"color": "edge", "width": 1.25},
    "target": {"color": "target", "width": 6},
    "right": {"color": "good", "width": 1.5},
    "wrong": {"color": "bad", "width": 1.25, "dash": [4, 3]},
    "broken": {"color": "bad", "width": 6},
    "teeth": {"color": "teeth", "width": 1},
    "faint": {"color": "line", "width": 1.25},
    "poles": {"color": "pole", "width": 1.5},
    "zeros": {"color": "zero", "width": 1.5},
    "mode": {"color": "pole", "width": 1},
    "envelope": {"color": "pole", "width": 1.25, "dash": [3, 4]},
    **{f"series{index}": {"color": f"series{index}", "width": 1.5} for index in range(8)},
}
AXIS = {
    "automargin": False,
    "showline": False,
    "zerolinewidth": 1,
    "exponentformat": "SI",
    "minexponent": 4,
    "ticklabelstandoff": 4,
    "labelalias": {"0π": "0", "1π": "π", "−1π": "−π"},
}
LAYOUT = {
    "margin": {"l": 58, "r": 22, "t": 4, "b": 22},
    "font": {"size": 12},
    "showlegend": False,
    "hovermode": "x",
    "paper_bgcolor": "rgba(0,0,0,0)",
    "plot_bgcolor": "rgba(0,0,0,0)",
    "xaxis": AXIS | {"hoverformat": ".4~g"},
    "yaxis": AXIS | {"hoverformat": ".4~g"},
}
# Larger values do not survive as 32-bit floats, and no axis needs them.
HUGE = 1e30
# More stems than this merge into a block of colour, and are drawn as a line.
MAX_STEMS = 200
# A curve with this many ripples, or teeth, is too fine for the pixels, and is drawn with envelopes.
MOST_TEETH = 150
# A decibel axis reaches at most this far below the top of the curve's bulk.
DB_DEPTH = 90.0
# If the curve falls further than that, the axis reaches at least this far below.
NOTCH_DEPTH = 60.0
# Only a pole on the circle reaches this level.
ENDLESS_DB = 280.0
# Points beside a root on the circle fall, or rise, without end. This share of the axis may be cut off.
CUT_OFF = 0.015
# An envelope is a staircase. Its level treads start at these shares of the axis.
TREADS = np.linspace(0, 1, MOST_TEETH // 3, endpoint=False, dtype=np.float32)
# `bulk` samples a curve at these shares of the axis.
EVEN = np.linspace(0, 1, 200)
ZoneKind = Literal["forbidden", "wanted", "stable"]


class Trace(TypedDict):
    """One curve. A NaN is a gap. `style` is a key of STYLES, and a `name` puts it in the legend."""

    x: Array
    y: Array
    style: str
    name: str
    stems: NotRequired[bool]


class AxisOptions(TypedDict, total=False):
    """An `exact` axis shows just its range. The page pads any other, and keeps it steady in a drag.

    Ticks are at `marks`, or at multiples of `step`.
    """

    title: str
    prefix: str
    log: bool
    exact: bool
    step: float
    marks: list[tuple[float, str]]


class Axis(AxisOptions):
    range: list[float]
    suffix: str


class Handle(TypedDict):
    """Something on a plot that can be dragged. The action gets its name, and where it is taken to.

    One that is not `upright` moves only sideways.
    """

    action: str
    name: str
    label: str
    shape: Literal["poles", "zeros", "grip"]
    x: float
    y: float
    upright: bool


class Zone(TypedDict):
    """A shaded box under the curves. An end that is None lies at the edge of the plot."""

    x: tuple[float | None, float | None]
    y: tuple[float | None, float | None]
    kind: ZoneKind
    label: str


class Figure(TypedDict):
    traces: list[Trace]
    x: Axis
    y: Axis
    note: str
    handles: NotRequired[list[Handle]]
    zones: NotRequired[list[Zone]]


def series(index: int) -> str:
    """Return the style for a curve's place in a series. There are eight colours, which repeat."""
    return f"series{index % 8}"


def as_float32(values: Array) -> Array:
    return np.minimum(np.maximum(values, -HUGE), HUGE).astype(np.float32)


def line(x: Array, y: Array, style: str = "main", name: str = "") -> Trace:
    return {"x": np.ascontiguousarray(x, np.float32), "y": as_float32(y), "style": style, "name": name}


def stems(n: Array, y: Array, style: str = "main", name: str = "") -> Trace:
    """Return a trace that is drawn as stems, or as a line if there would be too many."""
    return {**line(n, y, style, name), "stems": len(n) <= MAX_STEMS}


def zone(kind: ZoneKind, x: tuple[float, float], y: tuple[float, float], label: str = "") -> Zone:
    """Return the box between those ends, which may be infinite."""

    def end(value: float) -> float | None:
        return float(value) if np.isfinite(value) else None

    return {"x": (end(x[0]), end(x[1])), "y": (end(y[0]), end(y[1])), "kind": kind, "label": label}


def with_envelopes(curve: Trace) -> list[Trace]:
    """Return the curve alone or, if its teeth are finer than pixels, pale and between its two envelopes.

    A zoom still shows each tooth.
    """
    x, y = curve["x"], curve["y"]
    rising = y[1:] > y[:-1]
    if np.count_nonzero(rising[1:] != rising[:-1]) < 2 * MOST_TEETH:
        return [curve]
    starts = x.searchsorted(x[0] + (x[-1] - x[0]) * TREADS)
    # Each tread runs from its start to the next one's.
    steps = np.concatenate([x[starts].repeat(2)[1:], x[-1:]])
    top = np.fmax.reduceat(y, starts).repeat(2)
    foot = np.fmin.reduceat(y, starts).repeat(2)
    return [
        {"x": steps, "y": top, "style": curve["style"], "name": "envelope"},
        {"x": steps, "y": foot, "style": curve["style"], "name": ""},
        {**curve, "style": "teeth"},
    ]


def span(*arrays: Array, least: float = 0.0, zero: bool = False) -> list[float]:
    """Return a range that holds every finite value, is at least `least` wide and, with `zero`, holds 0."""
    values = np.concatenate(arrays) if len(arrays) > 1 else np.asarray(arrays[0])
    values = np.sort(values[np.isfinite(values)])
    ends = (float(values[0]), float(values[-1])) if len(values) else (0.0, 0.0)
    return widen(*ends, least=least, zero=zero)


def widen(low: float, high: float, *, least: float = 0.0, zero: bool = False) -> list[float]:
    """Return [low, high], widened as `span` describes. A single value gets a margin of 1 on each side."""
    low, high = (min(max(end, -HUGE), HUGE) for end in (low, high))
    if zero:
        low, high = min(low, 0.0), max(high, 0.0)
    slack = max(least - (high - low), 0.0) / 2
    if not slack and high - low < 1 / HUGE:
        slack = 1.0
    return [low - slack, high + slack]


def bulk(x: Array, y: Array) -> tuple[float, float]:
    """Return the range of y over all but a sliver of the x axis, so that narrow spikes are left out."""
    even = np.sort(np.interp(x[0] + (x[-1] - x[0]) * EVEN, x, y))
    cut = round(CUT_OFF * len(even))
    return float(even[cut]), float(even[-1 - cut])


def _decibel_span(x: Array, level: Array) -> list[float]:
    """Return a range that shows every finite peak, and as much of the depths as is worth seeing."""
    low, high = bulk(x, level)
    lowest, highest = float(level.min()), float(level.max())
    top = highest if highest < ENDLESS_DB else min(highest, high + 20)
    # A notch of finite depth is shown whole; one that reaches zero runs off the foot of a deep axis.
    deepest = high - DB_DEPTH
    floor = lowest if lowest > deepest else max(min(low - 6, high - NOTCH_DEPTH), deepest)
    return widen(min(floor, top), top, least=12.0)


def axis(ends: list[float], suffix: str = "", **options: Unpack[AxisOptions]) -> Axis:
    return {"range": ends, "suffix": suffix, **options}


def time_axis(n: Array, letter: str = "n") -> Axis:
    margin = max(0.5, len(n) / 100)
    return axis([float(n[0]) - margin, float(n[-1]) + margin], exact=True, prefix=f"{letter} = ")


def figure(traces: list[Trace], x: Axis, y: Axis, note: str = "") -> Figure:
    return {"traces": traces, "x": x, "y": y, "note": note}


def decibel_axis(lines: list[Trace]) -> Axis:
    lows, highs = zip(*(_decibel_span(trace["x"], trace["y"]) for trace in lines), strict=True)
    return axis([min(lows), max(highs)], " dB")
