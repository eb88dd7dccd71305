"""The Examples menu."""

from typing import Any, NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from dsp import Filter, FilterError
from dsp.design.classic import boxcar, comb, design, gaussian, pair, vowel

from .. import ui
from ..model.document import fresh_filter_changes
from ..model.formula import formula_changes
from ..model.snapshot import Snapshot
from ..registry import Payload, action


class Example(NamedTuple):
    """A filter, a sentence on what to notice in it, and any settings that show it best."""

    filter: Filter
    notice: str
    settings: dict[str, Any] | None = None


VOICE: dict[str, Any] = {"source": "buzz", "fs": 16000, "unit": "hz"}
EXAMPLES = {
    "One pole at 0.9": Example(Filter(poles=[0.9]), "Each sample is 0.9 of the last, and DC gains 20 dB."),
    "Delay": Example(
        Filter(delay=1), "A pole at the origin: flat magnitude, and phase that falls in a line."
    ),
    "Differencer": Example(Filter(zeros=[1]), "The zero at 1 removes DC and lets changes through."),
    "Resonator": Example(
        Filter(poles=pair(0.9, np.pi / 4)), "The angle sets the pitch; the radius, how long it rings."
    ),
    "Notch": Example(
        design("notch", corner=0.25), "Zeros remove one tone; the poles behind them spare the rest."
    ),
    "Boxcar of order 6": Example(
        boxcar(6), "Seven equal taps, six zeros on the circle, six poles at the origin."
    ),
    "Gaussian": Example(gaussian(12, 1.6), "No tap is negative, so a step never overshoots."),
    "Four-pole Butterworth": Example(
        design("butterworth"), "Four poles on an arc, and four zeros stacked at −1."
    ),
    "All-pass": Example(
        Filter(pair(1.25, np.pi / 3), pair(0.8, np.pi / 3), 0.64),
        "Each zero reflects a pole: only the phase changes.",
    ),
    "Comb": Example(comb(8, 0.6), "An echo every eight samples is a ring of eight poles."),
    "Oscillator": Example(Filter(poles=pair(1, np.pi / 6)), "Poles on the circle ring for ever."),
    "Vowel “ah”": Example(
        vowel([(730, 90), (1090, 110)], VOICE["fs"]), "Two pole pairs close together. Press Listen.", VOICE
    ),
    "Vowel “ee”": Example(
        vowel([(270, 60), (2290, 100)], VOICE["fs"]), "The same two pairs, far apart. Press Listen.", VOICE
    ),
    "Twelve bits": Example(
        design("elliptic", order=6, corner=0.1, attenuation=60),
        "Rounded as one direct form it is unstable; as sections it survives.",
        {"quantise": True, "bits": 12, "rounding": "direct", "tab": "response"},
    ),
    "Two-sided": Example(
        Filter(poles=[0.8, 1.25], gain=-0.45),
        "Between the poles h[n] dies away both ways: stable, but not causal.",
        {"modes": True, "roc": 1, "tab": "response"},
    ),
    "Unstable": Example(
        Filter(poles=pair(1.04, np.pi / 6)), "Just outside the circle, each swing is larger than the last."
    ),
}

RESONANCE = "(1 - 2r cos(θ) z^-1 + r^2 z^-2)"
# A family is a formula with letters. Each has its formula, its letters and a sentence on what to notice.
# A letter is written as name:value, or as name:value:low:high with the ends of its slider.
FAMILIES = {
    "A pole at p": ("y[n] = x[n] + p y[n-1]", "p:0.9", "Each sample is p times the last."),
    "A smoother in c": (
        "y[n] = (1 - c) x[n] + c y[n-1]",
        "c:0.8:0:1",
        "Whatever c is, a constant comes out unchanged.",
    ),
    "A resonator in r and θ": (
        f"H(z) = 1/{RESONANCE}",
        "r:0.9,θ:0.8",
        "The letters are the pole’s radius and angle.",
    ),
    "A notch in r and θ": (
        f"H(z) = (1 - 2cos(θ) z^-1 + z^-2)/{RESONANCE}",
        "r:0.8,θ:0.8",
        "Drag a pole, and the zeros follow.",
    ),
    "An all-pass in p": (
        "H(z) = (z^-1 - p)/(1 - p z^-1)",
        "p:0.7",
        "Drag the pole, and the zero mirrors it.",
    ),
    "A comb in g and N": (
        "y[n] = x[n] + g y[n-N]",
        "g:0.6,N:8",
        "An echo every N samples is a ring of N poles.",
    ),
    "A boxcar in L": (
        "y[n] = (1/L) sum_{k=0}^{L-1} x[n-k]",
        "L:7",
        "The mean of L samples has L − 1 zeros on the circle.",
    ),
}
GROUPS = {
    "First steps": ("One pole at 0.9", "Delay", "Differencer", "Resonator", "Notch", "Boxcar of order 6"),
    "Families, with sliders": tuple(FAMILIES),
    "Classic filters": ("Gaussian", "Four-pole Butterworth", "All-pass"),
    "To listen to": ("Comb", "Vowel “ah”", "Vowel “ee”"),
    "At the edge of stability": ("Oscillator", "Unstable", "Two-sided", "Twelve bits"),
}


def layout() -> Component:
    entries: list[Component] = []
    for title, names in GROUPS.items():
        entries.append(html.H2(title))
        for name in names:
            if name in FAMILIES:
                _, _, notice = FAMILIES[name]
            else:
                notice = EXAMPLES[name].notice
            words = [html.Strong(name), html.Small(notice)]
            entries.append(ui.action_button(words, load_example, {"name": name}))
    return ui.menu("Examples", *entries, name="examples")


@action
def load_example(_snapshot: Snapshot, name: str) -> Payload:
    """Put an example or a family on the plane, and reset the zoom and the time axis."""
    view = {"zoom": 1, "pan_x": 0, "pan_y": 0, "length": None}
    if name in FAMILIES:
        formula, letters, notice = FAMILIES[name]
        return {
            "changes": formula_changes(formula, letters) | view | {"roc": 0, "title": ""},
            "message": f"{name}. {notice}",
        }
    if name not in EXAMPLES:
        raise FilterError("There is no such example.")
    example = EXAMPLES[name]
    changes = fresh_filter_changes(example.filter) | view | (example.settings or {})
    return {"changes": changes, "message": f"{name}. {example.notice}"}
