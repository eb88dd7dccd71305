"""The Signals tab: an input and its output, in time, as spectra and as transforms.

The input is a first signal, scaled and delayed, plus an optional second one. The "walk" is convolution by
hand: it shows one output sample at a time, at n = `clock`, with h flipped and slid along x.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from dash import html

from dsp import FilterError
from dsp.analysis.geometry import value_at
from dsp.analysis.response import FrequencyResponse
from dsp.analysis.running import apply_filter
from dsp.constants import Array
from dsp.notation.numerals import read_numbers
from dsp.polynomials import dust
from dsp.polynomials.dust import without_dust
from dsp.signals import inputs
from dsp.signals.phasors import rotate_phasor

from .. import ui
from ..drawing import mathml as m
from ..drawing.curves import complex_stems, frequency_axis
from ..drawing.figures import Figure, Trace, axis, decibel_axis, figure, line, span, stems, time_axis
from ..model.document import LAST_TICK
from ..model.snapshot import Snapshot
from ..registry import view

INPUTS = {
    "pulse": "pulse", "step": "step", "sequence": "typed sequence", "tone": "tone", "tones": "two tones",
    "square": "square wave", "sweep": "sweep", "noise": "noise",
}  # fmt: skip
ADDED = {"": "nothing", "pulse": "a pulse", "step": "a step", "tone": "a tone", "noise": "noise"}
# The limits of a typed sequence: how many values it has, and the size of each.
MOST_VALUES = 32
LARGEST = 1e9
# A printed sum is shortened past this many terms.
MOST_TERMS = 12
# The same for each side of a fraction, which has less room.
RATIO_TERMS = 3
# The samples shown of an input that never ends, besides those that the filter's response needs.
ENDLESS_SAMPLES = 32
# A convolution by hand shows this many samples before k = 0, and its axis grows by 2 × WALK_MARGIN at a time.
WALK_MARGIN = 8
# A second sequence is drawn this share of a sample aside, or one stem would hide the other.
BESIDE = 0.2


def layout() -> ui.Tab:
    typed = ui.text_input(className="wide", maxLength=1000, **ui.data(setting="sequence"))
    # In a condition for showing a control, both "|" and "," mean "or". The tone is at the probe's frequency.
    kind = ui.box(
        "card",
        ui.named_choice("signal", "Input", INPUTS),
        ui.part("sequence", ui.labelled("x[n]", typed, when="signal=sequence")),
        ui.frequency("probe_at", "Tone", "signal=tone|tones", min=0),
        ui.frequency("other_tone", "Other tone", "signal=tones, added=tone"),
        ui.slider("period", "Period", when="signal=square"),
        ui.slider("seed", "Seed", when="signal=noise, added=noise"),
        ui.checkbox("wrong_sweep", "The wrong way: cos(ω(n)·n)", "signal=sweep"),
        ui.plot(sweep_frequency, "Frequency", when="signal=sweep"),
    )
    linearity = ui.box(
        "card",
        ui.box("bar", html.H3("Scale, delay, add")),
        ui.slider("scale", "Scale", 0.25, min=-2, max=2),
        ui.part("shift", ui.slider("shift", "Delay")),
        ui.named_choice("added", "Then add", ADDED),
    )
    convolution = ui.box(
        "card",
        ui.markup(transforms, "prose scrolls", tabIndex=0),
        ui.box("bar", ui.checkbox("walk", "Convolve by hand"), ui.stepper("clock", LAST_TICK, when="walk")),
        ui.markup(convolution_sum, when="walk"),
        when="signal=pulse|sequence",
    )
    plots = [ui.plot(signal_in, "Input"), ui.plot(signal_out, "Output"), ui.plot(spectra, "Spectra")]
    return ui.Tab(ui.box("plots", *plots, **ui.data(first="signal_out")), [kind, convolution, linearity])


class Source(NamedTuple):
    """One of the signals that add up to the input, with its scale and its delay."""

    kind: inputs.Waveform
    recipe: inputs.Recipe
    scale: float
    shift: int


class Trial(NamedTuple):
    """An input x, and the filter's output y. x is `first`, scaled and delayed, plus `second`.

    Each has `length` samples. The trial is `finite` if the input ends.
    """

    first: Array
    second: Array
    x: Array
    y: Array
    length: int
    finite: bool


@lru_cache(maxsize=64)
def _numbers(text: str) -> list[complex]:
    """Return the numbers in the text. They are cached, so that a drag does no exact arithmetic."""
    return read_numbers(text, "x[n]")


def _typed_values(snapshot: Snapshot) -> tuple[float, ...]:
    """Return the typed sequence, or a lone 1 if the input is of another kind."""
    values = _numbers(snapshot.document.sequence) if snapshot.document.signal == "sequence" else [1]
    if not 0 < len(values) <= MOST_VALUES or any(value.imag or abs(value) > LARGEST for value in values):
        raise FilterError(f"x[n]: give 1 to {MOST_VALUES} real numbers within ±{LARGEST:g}, such as 1, 2, 3.")
    return tuple(value.real for value in values)


def _sources(snapshot: Snapshot) -> list[Source]:
    """Return the first signal and, if one is added, the second."""
    document = snapshot.document
    recipe = inputs.Recipe(
        _typed_values(snapshot),
        document.probe_at * math.pi,
        document.other_tone * math.pi,
        document.period,
        document.seed,
        document.wrong_sweep,
    )
    sources = [Source(document.signal, recipe, document.scale, document.shift)]
    if document.added:
        other = recipe._replace(omega=recipe.other_omega, seed=document.seed + 1)
        sources.append(Source(document.added, other, scale=1.0, shift=0))
    return sources


def _trial_length(snapshot: Snapshot, source: Source) -> int:
    """Return how many samples to show: the input and the response after it, or else the walk so far."""
    durations = {"pulse": 0, "sequence": len(source.recipe.values) - 1, "sweep": inputs.SWEEP_SAMPLES}
    input_end = source.shift + durations.get(source.kind, ENDLESS_SAMPLES)
    if not _is_walking(snapshot):
        _, response_length = snapshot.time_span
        return input_end + response_length
    step = 2 * WALK_MARGIN
    return step * (max(input_end, snapshot.document.clock) // step + 1)


def _trial(snapshot: Snapshot) -> Trial:
    """Make the input, and run it through the filter."""
    snapshot.require_causal("Running a signal")
    sources = snapshot.once(_sources)
    length = _trial_length(snapshot, sources[0])
    signals = [inputs.generate(source.kind, source.recipe, length) for source in sources]
    first = signals[0]
    second = signals[1] if len(signals) > 1 else np.zeros(length)
    # Dust is rounding error where there should be a 0, as in cos(π/2) = 6e-17.
    x = without_dust(sources[0].scale * inputs.delayed(first, sources[0].shift) + second, order=1)
    y = without_dust(apply_filter(snapshot.filter, x), order=snapshot.filter.order)
    return Trial(first, second, x, y, length, finite=all(source.kind in inputs.FINITE for source in sources))


def _endless_spectrum(snapshot: Snapshot) -> tuple[Array, Array]:
    """Return the frequencies and magnitudes of the input's tones and noise, which never end."""
    tones = []
    noise = np.zeros(inputs.SEGMENT * inputs.SEGMENTS)
    for kind, recipe, scale, shift in snapshot.once(_sources):
        for omega, phasor in inputs.lines(kind, recipe):
            tones.append((omega, scale * phasor * np.exp(-1j * omega * shift)))
        if kind == "noise":
            noise += scale * inputs.generate(kind, recipe, len(noise))
    return inputs.line_spectrum(tones, noise, snapshot.response.omega)


def _is_walking(snapshot: Snapshot) -> bool:
    return snapshot.document.walk and snapshot.document.signal in ("pulse", "sequence")


def _flipped_impulse(snapshot: Snapshot, first_k: int = 0) -> Array:
    """Return h[n − k] for k from `first_k` to n, where n is the walk's clock."""
    unit_impulse = np.zeros(snapshot.document.clock + 1 - first_k)
    unit_impulse[0] = 1
    h = apply_filter(snapshot.filter, unit_impulse)
    return without_dust(h, snapshot.filter.order)[::-1]


def _time_figure(n: Array, traces: list[Trace], note: str = "") -> Figure:
    return figure(traces, time_axis(n), axis(span(*(trace["y"] for trace in traces), zero=True)), note)


@view
def signal_in(snapshot: Snapshot) -> Figure:
    """Return the plot of the input. In a walk it is drawn against k, beside the flipped h."""
    trial = snapshot.once(_trial)
    n = np.arange(trial.length)
    if not _is_walking(snapshot):
        return _time_figure(n, [stems(n, trial.x[n])])
    h = _flipped_impulse(snapshot, -WALK_MARGIN)
    k = np.arange(-WALK_MARGIN, trial.length)
    traces = [
        stems(n, trial.x[n], "main", "x[k]"),
        stems(k[: len(h)] + BESIDE, h.real, "second", f"h[{snapshot.document.clock}−k]"),
    ]
    return {**_time_figure(k, traces), "x": time_axis(k, "k")}


def _prediction(snapshot: Snapshot, trial: Trial, n: Array) -> list[Trace]:
    """Return the curve that theory predicts for the output, if there is one.

    By linearity it is the sum of the responses to the input's parts. For a lone tone it is the steady state.
    """
    document, f = snapshot.document, snapshot.filter
    # On the stage, which is a lesson step's own screen, only what the text speaks of is shown.
    if document.is_staged:
        return []
    # A complex output uses the second colour for its imaginary part, so the prediction needs another.
    style = "second" if f.is_real else "series0"
    if document.scale != 1 or document.shift or document.added:
        first, second = (apply_filter(f, part[n]) for part in (trial.first, trial.second))
        name = "sum of the parts"
        return [line(n, (document.scale * inputs.delayed(first, document.shift) + second).real, style, name)]
    if document.signal != "tone" or not snapshot.stable:
        return []
    # A cosine is two arrows turning opposite ways; a complex filter treats them differently.
    t = np.linspace(0, n[-1], min(4 * len(n), 2048))
    omega = document.probe_at * math.pi
    steady = sum(rotate_phasor(value_at(f, np.exp(1j * way)) / 2, way, t) for way in (omega, -omega))
    return [line(t, np.real(steady), style, "steady state")]


@view
def signal_out(snapshot: Snapshot) -> Figure:
    """Return the plot of the output. In a walk, the samples that are still to come are faint."""
    trial = snapshot.once(_trial)
    n = np.arange(trial.length)
    if _is_walking(snapshot):
        done = n[: snapshot.document.clock + 1]
        traces = [stems(n, trial.y[n].real, "faint"), stems(done, trial.y[done].real)]
        n = np.arange(-WALK_MARGIN, trial.length)
    else:
        traces = [
            *_prediction(snapshot, trial, n),
            stems(n - BESIDE, trial.x[n], "input", "input"),
            *complex_stems(n, trial.y[n], not snapshot.filter.is_real, "output"),
        ]
    return _time_figure(n, traces, "" if snapshot.stable else "Not stable: the output need not settle")


@view
def spectra(snapshot: Snapshot) -> Figure:
    """Return the plot of the input's spectrum and, if the filter is stable, the output's."""
    trial = snapshot.once(_trial)
    if trial.finite:
        omega, gain = snapshot.response.omega, snapshot.response.magnitude
        size = np.abs(inputs.dtft(trial.x, omega))
    else:
        # This is the steady state. A measurement of the output would hold the transient of a narrow filter.
        omega, size = _endless_spectrum(snapshot)
        gain = FrequencyResponse(snapshot.filter, omega).magnitude
    frequencies = snapshot.frequencies(omega)
    has_finite_part = any(source.kind in inputs.FINITE for source in snapshot.once(_sources))
    name = "the input’s endless part" if has_finite_part and not trial.finite else "input"
    traces = [line(frequencies, inputs.decibels(size), "second", name)]
    if snapshot.stable:
        traces.append(line(frequencies, inputs.decibels(size * gain), "main", "output"))
    note = "" if snapshot.stable else "Not stable: only the input has a spectrum"
    return figure(traces, frequency_axis(snapshot), decibel_axis(traces), note)


@view
def sweep_frequency(snapshot: Snapshot) -> Figure:
    """Return the plot of the frequency that the sweep really has, beside the one that it is meant to have."""
    n = np.arange(inputs.SWEEP_SAMPLES + 1)
    measured = inputs.measured_frequency(inputs.sweep_phase(n, wrong=snapshot.document.wrong_sweep))
    traces = [
        line(n[1:] - 0.5, snapshot.frequencies(measured), "second", "measured"),
        line(n, snapshot.frequencies(inputs.intended_frequency(n)), "guide", "label"),
    ]
    # A little room below 0 keeps the number 0 clear of the numbers on the time axis.
    shown = [-0.05 * snapshot.nyquist, snapshot.nyquist]
    return figure(traces, time_axis(n), axis(shown, snapshot.unit, exact=True))


@view
def transforms(snapshot: Snapshot) -> str:
    """Return X, H and Y = XH as formulas, for an input that ends."""
    trial = snapshot.once(_trial)
    b, a = snapshot.coefficients
    if not trial.finite:
        raise FilterError("This input never ends, so it is no polynomial.")
    last = np.flatnonzero(trial.x).max(initial=0)
    x = trial.x[: last + 1]
    # Oppenheim and Schafer add the feedback terms, and so write the denominator as 1 − (…).
    feedback_is_added = snapshot.document.sign == "oppenheim"
    digits = snapshot.digits.in_formula
    numerator_digits, _ = digits
    lines = []
    for letter, numerator, denominator in (("X", x, np.ones(1)), ("H", b, a), ("Y", dust.convolved(x, b), a)):
        lead = m.transform(letter, snapshot.symbol)
        if len(denominator) > 1:
            ratio = m.ratio(
                numerator, denominator, digits, snapshot.symbol, RATIO_TERMS, added=feedback_is_added
            )
            lines.append(m.math(lead + ratio))
        else:
            lines.append(
                m.wrapped_sum(lead, m.powers(numerator, snapshot.symbol), MOST_TERMS, numerator_digits)
            )
    return "".join(lines) + m.caution(m.digits_warning(snapshot.digits))


@view
def convolution_sum(snapshot: Snapshot) -> str:
    """Return the walk's present output sample written out, such as "y[1] = 1·0.5 + 2·1 = 2.5"."""
    trial = snapshot.once(_trial)
    n = snapshot.document.clock
    aligned = zip(trial.x.tolist(), _flipped_impulse(snapshot).tolist(), strict=False)
    pairs = [(x, h) for x, h in aligned if x and h]

    def factor(value: complex) -> str:
        return m.in_brackets(m.number(value)) if value.real < 0 and not value.imag else m.number(value)

    # Each term of the sum is a coefficient, here 1, and what it multiplies.
    products = [(1, factor(x) + m.sign("·") + factor(h)) for x, h in pairs]
    lead = m.name("y") + m.in_brackets(m.number(n), "[]") + m.sign("=")
    total = m.sign("=") + m.number(dust.total(np.prod(pairs, axis=1))) if pairs else ""
    return m.wrapped_sum(lead, products, MOST_TERMS, tail=total)
