"""What a goal, or a lesson's claim, can measure: each quantity's one name, its unit, and how it is read."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, get_args

import numpy as np

from dsp import FilterError
from dsp.analysis import measures
from dsp.constants import Array
from dsp.design.masks import MaskFamily, least_order
from dsp.errors import quoted
from dsp.notation.letters import values_by_name
from dsp.notation.spelling import respell
from dsp.structures.fixed_point import cycle_after

from ..model.settings import HIGHEST_FIR, LIMIT_CYCLE_SAMPLES, arithmetic_of, mask_of
from ..model.snapshot import Snapshot, snapshot_of_link

# The unit of a frequency, which is held as a fraction of Nyquist and shown in the page's unit.
FREQUENCY = "f"
# What is said of a value under its bounds, and of one over them.
Advice = tuple[str, str]
HEIGHT: Advice = ("Too low: raise it", "Too high: lower it")
LENGTH: Advice = ("Too short: lengthen it", "Too long: shorten it")
SIZE: Advice = ("Too small: make it larger", "Too large: make it smaller")
COUNT: Advice = ("Too few: add more", "Too many: take some away")
TIME: Advice = ("Too early: go on", "Too late: go back")
NEARNESS: Advice = ("Too near: move away", "Too far: bring the curve nearer")


class Where(NamedTuple):
    """What a condition gives besides its measure. An index n is the `band` (n, n), and `like` is a link."""

    band: tuple[float, float]
    like: str
    name: str


Reader = Callable[[Snapshot, Where], Array | float]


class Measure(NamedTuple):
    """A quantity that `read` takes from a snapshot.

    `takes` is what a condition must give with it, and `picture` is the plot in which a change to it is seen.
    A `setting` belongs to the view, so a goal on it does not need a stable filter.
    """

    title: str
    unit: str
    read: Reader
    takes: Literal["", "band", "index", "like", "name"] = ""
    advice: Advice = HEIGHT
    picture: str = ""
    setting: bool = False


def _over_band(name: measures.AtFrequency) -> Reader:
    return lambda snapshot, where: measures.at_frequencies(
        snapshot.filter, name, *np.pi * np.array(where.band)
    )


def _at_index(name: measures.AtIndex) -> Reader:
    return lambda snapshot, where: measures.at_index(snapshot.filter, name, int(where.band[0]), snapshot.roc)


def _characteristic(name: measures.Characteristic, unit: float = 1.0) -> Reader:
    return lambda snapshot, _: measures.characteristic(snapshot.filter, name) / unit


def _distance(name: measures.Distance) -> Reader:
    return lambda snapshot, where: measures.distance_to_target(
        snapshot.filter, name, snapshot_of_link(where.like).filter
    )


def _of_root(kind: str, part: Callable[[complex], float]) -> Reader:
    """Return a reader of that part of the indexed zero or pole. It gives NaN if there is no such root."""

    def read(snapshot: Snapshot, where: Where) -> float:
        roots, index = getattr(snapshot.filter, kind), int(where.band[0])
        return part(complex(roots[index])) if 0 <= index < len(roots) else math.nan

    return read


def _angle(root: complex) -> float:
    return abs(float(np.angle(root))) / math.pi


def _letter(snapshot: Snapshot, where: Where) -> float:
    letters = snapshot.resolved.letters if snapshot.resolved else ()
    return values_by_name(letters).get(respell(where.name), math.nan)


def _least_order(snapshot: Snapshot, where: Where) -> float:
    family = next((each for each in get_args(MaskFamily) if each == where.name), None)
    if family is None:
        raise FilterError(f"{quoted(where.name)} is none of {', '.join(get_args(MaskFamily))}.")
    return least_order(family, mask_of(snapshot.document), HIGHEST_FIR)


def _limit_cycle(snapshot: Snapshot, _where: Where) -> float:
    """Return the size of what is left for ever after an impulse, as the Fixed point card finds it."""
    document, arithmetic = snapshot.document, arithmetic_of(snapshot)
    cycle = cycle_after(
        snapshot.filter, document.structure, arithmetic, np.array([document.amplitude]), LIMIT_CYCLE_SAMPLES
    )
    return cycle.peak if cycle else math.inf


def _setting(key: str, title: str, unit: str = "", advice: Advice = HEIGHT, picture: str = "") -> Measure:
    """Return the measure that reads that key of the document."""
    return Measure(
        title,
        unit,
        lambda snapshot, _: getattr(snapshot.document, key),
        advice=advice,
        picture=picture,
        setting=True,
    )


MEASURES: dict[str, Measure] = {
    "magnitude_db": Measure("Magnitude", " dB", _over_band("magnitude_db"), "band"),
    "magnitude": Measure("Magnitude", "", _over_band("magnitude"), "band"),
    "phase": Measure("Phase", "°", _over_band("phase"), "band", picture="phase"),
    "group_delay": Measure("Group delay", " samples", _over_band("group_delay"), "band", LENGTH, "phase"),
    "h": Measure("h", "", _at_index("h"), "index", picture="impulse"),
    "b": Measure("b", "", _at_index("b"), "index"),
    "a": Measure("a", "", _at_index("a"), "index"),
    "fade": Measure("Fades to 1 % in", " samples", _characteristic("fade"), "", LENGTH, "impulse"),
    "decay": Measure(
        "Slowest mode’s time to 1 %", " samples", _characteristic("decay"), "", LENGTH, "impulse"
    ),
    "pitch": Measure("Pitch", FREQUENCY, _characteristic("pitch", math.pi), picture="impulse"),
    "peak_at": Measure("Peak’s frequency", FREQUENCY, _characteristic("peak_at", math.pi)),
    "peak_db": Measure("Peak", " dB", _characteristic("peak_db")),
    "notch_at": Measure("Notch’s frequency", FREQUENCY, _characteristic("notch_at", math.pi)),
    "corner": Measure("Corner", FREQUENCY, _characteristic("corner", math.pi)),
    "overshoot": Measure("Overshoot", " %", _characteristic("overshoot"), "", SIZE, "impulse"),
    "imaginary": Measure("Imaginary part of h", "", _characteristic("imaginary"), "", SIZE, "impulse"),
    "lowest_h": Measure("Lowest sample of h", "", _characteristic("lowest_h"), picture="impulse"),
    "poles": Measure("Poles", "", _characteristic("poles"), "", COUNT),
    "zeros": Measure("Zeros", "", _characteristic("zeros"), "", COUNT),
    "origin_poles": Measure(
        "Poles at the origin", "", lambda snapshot, _: -snapshot.filter.origin, "", COUNT
    ),
    "pole_real": Measure("Real part of pole", "", _of_root("poles", lambda root: root.real), "index"),
    "pole_radius": Measure("Radius of pole", "", _of_root("poles", abs), "index", SIZE),
    "pole_angle": Measure("Angle of pole", FREQUENCY, _of_root("poles", _angle), "index", SIZE),
    "zero_real": Measure("Real part of zero", "", _of_root("zeros", lambda root: root.real), "index"),
    "zero_radius": Measure("Radius of zero", "", _of_root("zeros", abs), "index", SIZE),
    "zero_angle": Measure("Angle of zero", FREQUENCY, _of_root("zeros", _angle), "index", SIZE),
    "magnitude_error": Measure(
        "Distance from the target", " dB", _distance("magnitude_error"), "like", NEARNESS
    ),
    "impulse_error": Measure(
        "Distance from the target", " %", _distance("impulse_error"), "like", NEARNESS, "impulse"
    ),
    "least_order": Measure("Least order", "", _least_order, "name", setting=True),
    "limit_cycle": Measure("Limit cycle", "", _limit_cycle, "", SIZE, "fixed_output"),
    "letter": Measure("A letter", "", _letter, "name", setting=True),
    "probe_at": _setting("probe_at", "Probe’s frequency", FREQUENCY),
    "probe_r": _setting("probe_r", "Probe’s radius", advice=SIZE),
    "clock": _setting("clock", "Sample n", advice=TIME),
    "shift": _setting("shift", "Input’s delay", advice=LENGTH),
    "delay": _setting("delay", "Delay", advice=LENGTH),
    "fs": _setting("fs", "Sample rate", " Hz"),
    "ripple": _setting("ripple", "Ripple", " dB"),
    "attenuation": _setting("attenuation", "Attenuation", " dB"),
    "edge1": _setting("edge1", "Lowest edge", FREQUENCY),
    "edge2": _setting("edge2", "Second edge", FREQUENCY),
    "bits": _setting("bits", "Fraction bits", advice=COUNT),
    "warp": _setting("warp", "Prewarp at", FREQUENCY),
    "factor": _setting("factor", "Factor N", advice=SIZE),
    "copies": _setting("copies", "Copies", advice=COUNT, picture="aliases"),
    "analog_tone": _setting("analog_tone", "Tone", " fs", picture="folding"),
}
