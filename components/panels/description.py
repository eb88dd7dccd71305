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
    return f"{count:,} {ui.plural('sample', count)}"


def _shape_words(snapshot: Snapshot, shape: traits.Shape) -> str:
    """Return the shape of the magnitude in words, such as "notch at 0.25π"."""
    places = [snapshot.frequency_text(at, *shape.frequencies) for at in shape.frequencies]
    if shape.ripple_db:
        wording = RIPPLED.get(shape.name, WORDING[shape.name])
        return f"{wording.format(*places)}, with {shape.ripple_db:.2g} dB of ripple"
    if shape.tilt_db:
        return f"{WORDING[shape.name].format(*places)}, {shape.tilt_db:.2g} dB higher on one side"
    return WORDING[shape.name].format(*places)


def _frequency_sentence(snapshot: Snapshot) -> str:
    """Return the sentence on what kind of filter it is, such as "An FIR notch at 0.25π; linear phase."

    A filter that is not stable has no frequency response, so its shape is left out.
    """
    f = snapshot.filter.reduced
    if not (f.zeros.any() or f.poles.any()):
        if f.delay:
            return f"A pure delay of {_samples(f.delay)}."
        return "A plain gain: every frequency is treated alike."
    shape = traits.shape(f, snapshot.response) if snapshot.stable else None
    words = _shape_words(snapshot, shape) if shape else "filter"
    phase = ""
    if traits.has_linear_phase(f):
        phase = "; linear phase"
    elif snapshot.ring.causal and traits.has_minimum_phase(f):
        phase = "; minimum phase"
    article = "An" if f.is_real else "A complex"
    kind = "FIR" if traits.is_fir(f) else "IIR"
    return f"{article} {kind} {words}{phase}."


def _time_clause(snapshot: Snapshot) -> str:
    """Return a clause on how the impulse response dies away or grows, or "" for a single tap."""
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
    fading = fade(f, snapshot.impulse)
    if not fading:
        return f"its slowest mode alone takes {_samples(slowest)} to fall to 1\N{NO-BREAK SPACE}%"
    about = "about " if fading.rough else ""
    tail = ", leaving a faint tail" if slowest > FAINT_TAIL * fading.samples else ""
    return f"it fades to 1\N{NO-BREAK SPACE}% in {about}{_samples(fading.samples)}{tail}"


def _cancellation_clause(snapshot: Snapshot) -> str:
    count = len(snapshot.filter.cancelled[0])
    if not count:
        return ""
    return "a zero cancels a pole" if count == 1 else f"{count} zeros cancel poles"


@view
def description(snapshot: Snapshot) -> str:
    """Return one sentence on the filter in frequency and, if there is more to say, one on it in time."""
    if not snapshot.filter.gain:
        return "The gain is 0, so nothing passes."
    clauses = [_time_clause(snapshot), _cancellation_clause(snapshot)]
    second = ", and ".join(clause for clause in clauses if clause)
    if not second:
        return _frequency_sentence(snapshot)
    if snapshot.document.fixed and snapshot.document.tab == "structure":
        # The plots beside it show what rounding makes of that.
        second = f"in exact arithmetic {second}"
    return f"{_frequency_sentence(snapshot)} {second[0].upper()}{second[1:]}."
