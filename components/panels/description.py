"""The filter in one or two plain sentences."""

import math

from dash.development.base_component import Component

from dsp.analysis import traits
from dsp.analysis.fading import FADED, fade
from dsp.analysis.running import decay_time
from dsp.constants import COINCIDENT

from .. import ui
from ..model.snapshot import Snapshot
from ..registry import view

WORDING = {
    "low-pass": "low-pass, 3 dB down at {}",
    "high-pass": "high-pass, 3 dB down at {}",
    "band-pass": "band-pass from {} to {}",
    "band-stop": "band-stop from {} to {}",
    "peak": "filter with a peak at {}",
    "notch": "notch at {}",
    "comb": "comb with a tooth every {}",
    "all-pass": "all-pass",
}
# Where the ripple is deeper than 3 dB, the corner is where the ripple ends.
RIPPLED = {"low-pass": "low-pass up to {}", "high-pass": "high-pass from {}"}
# A mode that outlasts the response this many times over is worth a word.
FAINT_TAIL = 3


def layout() -> Component:
    return ui.markup(description, "description", when=ui.OF_A_SYSTEM)


def _samples(count: int) -> str:
    return f"{count:,} sample{'s' * (count != 1)}"


def _in_words(snapshot: Snapshot, shape: traits.Shape) -> str:
    places = [snapshot.frequency_text(at, *shape.frequencies) for at in shape.frequencies]
    if shape.ripple_db:
        return (
            f"{RIPPLED.get(shape.name, WORDING[shape.name]).format(*places)}, with {shape.ripple_db:.2g} "
            "dB of ripple"
        )
    if shape.tilt_db:
        return f"{WORDING[shape.name].format(*places)}, {shape.tilt_db:.2g} dB higher on one side"
    return WORDING[shape.name].format(*places)


def _kind(snapshot: Snapshot) -> str:
    f = snapshot.filter.reduced
    if not (f.zeros.any() or f.poles.any()):
        return (
            f"A pure delay of {_samples(f.delay)}."
            if f.delay
            else "A plain gain: every frequency is treated alike."
        )
    shape = traits.shape(f, snapshot.response) if snapshot.stable else None
    words = _in_words(snapshot, shape) if shape else "filter"
    phase = ""
    if traits.has_linear_phase(f):
        phase = "; linear phase"
    elif snapshot.ring.causal and traits.has_minimum_phase(f):
        phase = "; minimum phase"
    return f"{'An' if f.is_real else 'A complex'} {'FIR' if traits.is_fir(f) else 'IIR'} {words}{phase}."


def _in_time(snapshot: Snapshot) -> str:
    f = snapshot.filter.reduced
    if not snapshot.ring.causal:
        return "it is not causal"
    if not snapshot.stable:
        if snapshot.stability.verdict == "marginal":
            return "it rings for ever"
        cause = "a pole outside" if snapshot.ring.inner > 1 + COINCIDENT else "a repeated pole on"
        return f"{cause} the circle makes its response grow without bound"
    if traits.is_fir(f):
        taps = int((f.zeros != 0).sum()) + 1
        return f"its response lasts {_samples(taps)}" if taps > 1 else ""
    slowest = math.ceil(decay_time(snapshot.ring.inner, FADED))
    if not (found := fade(f, snapshot.impulse)):
        return f"its slowest mode alone takes {_samples(slowest)} to fall to 1\N{NO-BREAK SPACE}%"
    tail = ", leaving a faint tail" * (slowest > FAINT_TAIL * found.samples)
    return f"it fades to 1\N{NO-BREAK SPACE}% in {'about ' * found.rough}{_samples(found.samples)}{tail}"


@view
def description(snapshot: Snapshot) -> str:
    if not snapshot.filter.gain:
        return "The gain is 0, so nothing passes."
    count = len(snapshot.filter.cancelled[0])
    cancelled = "a zero cancels a pole" if count == 1 else f"{count} zeros cancel poles" if count else ""
    second = ", and ".join(filter(None, [_in_time(snapshot), cancelled]))
    if second and snapshot.document.fixed and snapshot.document.tab == "structure":
        # The plots beside it show what rounding makes of that.
        second = f"in exact arithmetic {second}"
    return _kind(snapshot) + (f" {second[0].upper()}{second[1:]}." if second else "")
