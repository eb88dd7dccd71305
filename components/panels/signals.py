"""The Signals tab: an input and its output, in time, as spectra and as transforms."""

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
from dsp.signals.phasors import turning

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
MOST_VALUES, LARGEST = 32, 1e9
MOST_TERMS, RATIO_TERMS = 12, 3
# A convolution by hand shows this many samples before k = 0, and its axis grows in steps twice as long.
WALK_MARGIN = 8
# A second sequence is drawn this share of a sample aside, or one stem would hide the other.
BESIDE = 0.2


def layout() -> ui.Tab:
    typed = ui.text_input(className="wide", maxLength=1000, **ui.data(setting="sequence"))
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


class Trial(NamedTuple):
    """x is the scaled, delayed first input plus the second."""

    first: Array
    second: Array
    x: Array
    y: Array
    shown: int
    finite: bool


@lru_cache(maxsize=64)
def _numbers(text: str) -> list[complex]:
    """Kept, so that a drag does no exact arithmetic."""
    return read_numbers(text, "x[n]")


def _typed_values(snapshot: Snapshot) -> tuple[float, ...]:
    values = _numbers(snapshot.document.sequence) if snapshot.document.signal == "sequence" else [1]
    if not 0 < len(values) <= MOST_VALUES or any(value.imag or abs(value) > LARGEST for value in values):
        raise FilterError(f"x[n]: give 1 to {MOST_VALUES} real numbers within ±{LARGEST:g}, such as 1, 2, 3.")
    return tuple(value.real for value in values)


def _sources(snapshot: Snapshot) -> list[tuple[inputs.Waveform, inputs.Recipe, float, int]]:
    """The first input and any second, each with its scale and its delay."""
    d = snapshot.document
    recipe = inputs.Recipe(
        _typed_values(snapshot), d.probe_at * math.pi, d.other_tone * math.pi, d.period, d.seed, d.wrong_sweep
    )
    other = recipe._replace(omega=recipe.other_omega, seed=d.seed + 1)
    return [(d.signal, recipe, d.scale, d.shift), *([(d.added, other, 1.0, 0)] if d.added else [])]


def _trial(snapshot: Snapshot) -> Trial:
    snapshot.require_causal("Running a signal")
    d, sources = snapshot.document, snapshot.once(_sources)
    finite = all(kind in inputs.FINITE for kind, *_ in sources)
    least = {"pulse": 0, "sequence": len(sources[0][1].values) - 1, "sweep": inputs.SWEEP_SAMPLES}.get(
        d.signal, 32
    )
    shown = d.shift + least + snapshot.time_span[1]
    if _walking(snapshot):
        shown = 2 * WALK_MARGIN * (max(d.shift + least, d.clock) // (2 * WALK_MARGIN) + 1)
    first, second = [
        *(inputs.generate(kind, recipe, shown) for kind, recipe, *_ in sources),
        np.zeros(shown),
    ][:2]
    x = without_dust(d.scale * inputs.delayed(first, d.shift) + second, 1)
    return Trial(
        first, second, x, without_dust(apply_filter(snapshot.filter, x), snapshot.filter.order), shown, finite
    )


def _endless_spectrum(snapshot: Snapshot) -> tuple[Array, Array]:
    tones, noise = [], np.zeros(inputs.SEGMENT * inputs.SEGMENTS)
    for kind, recipe, scale, shift in snapshot.once(_sources):
        tones += [
            (at, scale * phasor * np.exp(-1j * at * shift)) for at, phasor in inputs.lines(kind, recipe)
        ]
        if kind == "noise":
            noise += scale * inputs.generate(kind, recipe, len(noise))
    return inputs.line_spectrum(tones, noise, snapshot.response.omega)


def _walking(snapshot: Snapshot) -> bool:
    return snapshot.document.walk and snapshot.document.signal in ("pulse", "sequence")


def _flipped(snapshot: Snapshot, first: int = 0) -> Array:
    """h[n − k] for k from `first` to n."""
    h = apply_filter(snapshot.filter, np.eye(1, snapshot.document.clock + 1 - first)[0])
    return without_dust(h, snapshot.filter.order)[::-1]


def _time_figure(n: Array, traces: list[Trace], note: str = "") -> Figure:
    return figure(traces, time_axis(n), axis(span(*(trace["y"] for trace in traces), zero=True)), note)


@view
def signal_in(snapshot: Snapshot) -> Figure:
    trial = snapshot.once(_trial)
    n = np.arange(trial.shown)
    traces = [stems(n, trial.x[n], "main", "x[k]" if _walking(snapshot) else "")]
    if not _walking(snapshot):
        return _time_figure(n, traces)
    h, k = _flipped(snapshot, -WALK_MARGIN), np.arange(-WALK_MARGIN, trial.shown)
    traces.append(stems(k[: len(h)] + BESIDE, h.real, "second", f"h[{snapshot.document.clock}−k]"))
    return {**_time_figure(k, traces), "x": time_axis(k, "k")}


def _prediction(snapshot: Snapshot, trial: Trial, n: Array) -> list[Trace]:
    d, f = snapshot.document, snapshot.filter
    # A step shows only what its text speaks of.
    if d.is_staged:
        return []
    # The second colour goes to the imaginary part, if there is one.
    style = "second" if f.is_real else "series0"
    if d.scale != 1 or d.shift or d.added:
        first, second = (apply_filter(f, part[n]) for part in (trial.first, trial.second))
        name = "sum of the parts"
        return [line(n, (d.scale * inputs.delayed(first, d.shift) + second).real, style, name)]
    if d.signal != "tone" or not snapshot.stable:
        return []
    # A cosine is two arrows turning opposite ways; a complex filter treats them differently.
    t, omega = np.linspace(0, n[-1], min(4 * len(n), 2048)), d.probe_at * math.pi
    steady = sum(turning(value_at(f, np.exp(1j * way)) / 2, way, t) for way in (omega, -omega))
    return [line(t, np.real(steady), style, "steady state")]


@view
def signal_out(snapshot: Snapshot) -> Figure:
    trial = snapshot.once(_trial)
    n = np.arange(trial.shown)
    if _walking(snapshot):
        done = n[: snapshot.document.clock + 1]
        traces = [stems(n, trial.y[n].real, "faint"), stems(done, trial.y[done].real)]
        n = np.arange(-WALK_MARGIN, trial.shown)
    else:
        traces = [
            *_prediction(snapshot, trial, n),
            stems(n - BESIDE, trial.x[n], "input", "input"),
            *complex_stems(n, trial.y[n], not snapshot.filter.is_real, "output"),
        ]
    return _time_figure(n, traces, "" if snapshot.stable else "Not stable: the output need not settle")


@view
def spectra(snapshot: Snapshot) -> Figure:
    trial = snapshot.once(_trial)
    if trial.finite:
        omega, gain = snapshot.response.omega, snapshot.response.magnitude
        size = np.abs(inputs.dtft(trial.x, omega))
    else:
        # In the steady state. A measurement of the output would hold the transient of a narrow filter.
        omega, size = _endless_spectrum(snapshot)
        gain = FrequencyResponse(snapshot.filter, omega).magnitude
    levels = [inputs.decibels(size), inputs.decibels(size * gain)]
    x = snapshot.frequencies(omega)
    partly = not trial.finite and {snapshot.document.signal, snapshot.document.added} & {*inputs.FINITE}
    traces = [line(x, levels[0], "second", "the input’s endless part" if partly else "input")]
    if snapshot.stable:
        traces.append(line(x, levels[1], "main", "output"))
    note = "" if snapshot.stable else "Not stable: only the input has a spectrum"
    return figure(traces, frequency_axis(snapshot), decibel_axis(traces), note)


@view
def sweep_frequency(snapshot: Snapshot) -> Figure:
    n = np.arange(inputs.SWEEP_SAMPLES + 1)
    measured = inputs.measured_frequency(inputs.sweep_phase(n, wrong=snapshot.document.wrong_sweep))
    traces = [
        line(n[1:] - 0.5, snapshot.frequencies(measured), "second", "measured"),
        line(n, snapshot.frequencies(inputs.sweep_label(n)), "guide", "label"),
    ]
    # A little room below 0 keeps that label clear of the time axis's.
    shown = [-0.05 * snapshot.nyquist, snapshot.nyquist]
    return figure(traces, time_axis(n), axis(shown, snapshot.unit, exact=True))


@view
def transforms(snapshot: Snapshot) -> str:
    trial, (b, a) = snapshot.once(_trial), snapshot.coefficients
    if not trial.finite:
        raise FilterError("This input never ends, so it is no polynomial.")
    x, one = trial.x[: np.flatnonzero(trial.x).max(initial=0) + 1], np.ones(1)
    added = snapshot.document.sign == "oppenheim"
    lines, digits = [], snapshot.digits.in_formula
    for letter, top, bottom in (("X", x, one), ("H", b, a), ("Y", dust.convolved(x, b), a)):
        lead = m.transform(letter, snapshot.symbol)
        if len(bottom) > 1:
            lines.append(
                m.math(lead + m.ratio(top, bottom, digits, snapshot.symbol, RATIO_TERMS, added=added))
            )
        else:
            lines.append(m.wrapped_sum(lead, m.powers(top, snapshot.symbol), MOST_TERMS, digits[0]))
    return "".join(lines) + m.caution(m.shortfall(snapshot.digits))


@view
def convolution_sum(snapshot: Snapshot) -> str:
    trial, n = snapshot.once(_trial), snapshot.document.clock
    pairs = [(x, h) for x, h in zip(trial.x.tolist(), _flipped(snapshot).tolist(), strict=False) if x and h]

    def factor(value: complex) -> str:
        return m.fenced(m.number(value)) if value.real < 0 and not value.imag else m.number(value)

    products = [(1, factor(x) + m.sign("·") + factor(h)) for x, h in pairs]
    lead = m.name("y") + m.fenced(m.number(n), "[]") + m.sign("=")
    total = m.sign("=") + m.number(dust.total(np.prod(pairs, axis=1))) if pairs else ""
    return m.wrapped_sum(lead, products, MOST_TERMS, tail=total)
