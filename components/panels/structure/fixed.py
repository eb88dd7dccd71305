"""The chosen structure, run in fixed point beside the ideal filter."""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from dsp.analysis.running import apply_filter
from dsp.constants import Array
from dsp.polynomials.dust import without_dust
from dsp.structures.fixed_point import Arithmetic, Processor, cycle_after, noise_power

from ... import ui
from ...drawing.figures import Figure, axis, figure, line, span, stems, time_axis
from ...drawing.svg import numeral
from ...model.settings import LIMIT_CYCLE_SAMPLES, arithmetic_of
from ...model.snapshot import Snapshot
from ...registry import view

# Whole-number arithmetic is slow in Python, so no more samples than this are shown.
SHOWN = 64
# The input with which the noise of rounding is measured.
NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, 256)


def card(choices: Component) -> ui.Card:
    """Return the card. It repeats the `choices` from above the plots, where a phone has no room for them."""
    controls = [
        choices,
        ui.part("bits", ui.slider("bits", "Fraction bits", max=16)),
        ui.slider("integer_bits", "Integer bits", max=8),
        ui.named_choice("products", "Each product is", {"round": "rounded", "truncate": "truncated"}),
        ui.named_choice("overflow", "A sum too large", {"wrap": "wraps round", "saturate": "saturates"}),
        ui.slider("amplitude", "Input height", 1 / 16, max=4),
    ]
    note = html.P("The coefficients and the input are rounded too, with the gain in b.", className="aside")
    return ui.Card("fixed", "Fixed point", [*controls, ui.markup(fixed_words, "prose"), note])


def _outputs(snapshot: Snapshot) -> tuple[Array, Array, int]:
    """Return the output in fixed point, the ideal output, and how many sums overflowed."""
    document = snapshot.document
    count = min(document.length or SHOWN, SHOWN)
    x = document.amplitude * (np.ones(count) if document.drive == "step" else np.eye(1, count)[0])
    processor = Processor(snapshot.filter, document.structure, arithmetic_of(snapshot))
    fixed = processor.run(x)
    ideal = without_dust(apply_filter(snapshot.filter, x), snapshot.filter.order)
    return fixed, ideal, processor.overflows


@view
def fixed_output(snapshot: Snapshot) -> Figure:
    fixed, ideal, _ = snapshot.once(_outputs)
    n = np.arange(len(fixed))
    traces = [line(n, ideal, "second", "ideal"), stems(n, fixed, "main", "fixed point")]
    return figure(traces, time_axis(n), axis(span(fixed, ideal if snapshot.stable else fixed, zero=True)))


@view
def fixed_error(snapshot: Snapshot) -> Figure:
    """Return the plot of the fixed-point output's error, in steps of the last bit."""
    fixed, ideal, _ = snapshot.once(_outputs)
    n = np.arange(len(fixed))
    error = ((fixed - ideal) * 2.0**snapshot.document.bits).round(4)
    return figure([stems(n, error)], time_axis(n), axis(span(error, least=2, zero=True)))


def _after_impulse(snapshot: Snapshot, arithmetic: Arithmetic) -> str:
    """Return a sentence on whether the output dies away after an impulse, or falls into a cycle."""
    document = snapshot.document
    if not snapshot.stable:
        return "The filter itself is not stable, so what goes on is not the arithmetic’s doing."
    cycle = cycle_after(
        snapshot.filter, document.structure, arithmetic, np.array([document.amplitude]), LIMIT_CYCLE_SAMPLES
    )
    if cycle is None:
        return (
            f"{LIMIT_CYCLE_SAMPLES} samples after an impulse, it has neither died away nor repeated itself."
        )
    if not cycle.period:
        return "After an impulse, the output dies away to exactly 0."
    name = "Overflow oscillation" if cycle.overflows else "Limit cycle"
    size = f"{cycle.peak * 2**document.bits:.0f}/{2**document.bits}"
    if cycle.period == 1:
        course = f"sticks at a size of {size}"
    else:
        course = f"repeats every {cycle.period} samples, reaching {size}"
    return f'<strong class="warning">{name}:</strong> after an impulse the output {course}, for ever.'


@view
def fixed_words(snapshot: Snapshot) -> str:
    """Return paragraphs on limit cycles, overflows and noise. A lesson step shows only the first."""
    arithmetic = arithmetic_of(snapshot)
    _, _, overflows = snapshot.once(_outputs)
    lines = [_after_impulse(snapshot, arithmetic)]
    if snapshot.document.is_staged:
        return f"<p>{lines[0]}</p>"
    if overflows:
        lines.append(f"{overflows} of the sums did not fit within ±{2**snapshot.document.integer_bits}.")
    if snapshot.stable:
        power = noise_power(snapshot.filter, snapshot.document.structure, arithmetic, NOISE)
        level = f"{numeral(power, 2)}, or {10 * math.log10(power):.0f} dB".replace("-", "−") if power else "0"
        lines.append(f"Noise power from the products: {level}, measured on {len(NOISE)} samples of noise.")
    return "".join(f"<p>{words}</p>" for words in lines)
