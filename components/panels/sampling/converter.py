"""Averaging ahead of an analog-to-digital converter, and the aliases that it leaves.

None of it depends on the filter on the plane. `theta` is a frequency in radians a sample, so TURN is fs.
"""

import numpy as np

from dsp.signals import analog

from ... import ui
from ...drawing import svg
from ...drawing.figures import Axis, Figure, axis, figure, line, series, stems, time_axis
from ...drawing.svg import numeral
from ...model.snapshot import Snapshot
from ...registry import view

TURN = 2 * np.pi
# How many alias copies get a curve of their own, and how many get a figure in the card.
DRAWN_COPIES = 8
LISTED_COPIES = 4
# The length of the sampled tone.
SAMPLES = 12
# The integrator has no value at DC itself, so the curves start here.
NEAR_DC = 1e-9


def layout() -> ui.Tab:
    card = ui.box(
        "card",
        ui.markup(chain),
        ui.checkbox("prefilter", "An RC low-pass ahead, at fs/2"),
        ui.part("copies", ui.slider("copies", "Copies")),
        ui.part("analog_tone", ui.slider("analog_tone", "Tone, in fs", 0.01)),
        ui.markup(alias_figures, "prose"),
    )
    plots = [
        ui.plot(averaging, "Magnitudes"),
        ui.plot(aliases, "Alias copies"),
        ui.plot(folding, "A tone, sampled as it is"),
    ]
    return ui.Tab(ui.box("plots", *plots), [card])


@view
def chain(snapshot: Snapshot) -> str:
    """Return the block diagram of the parts that the signal goes through."""
    blocks = [("∫", "integrator"), ("1 − 1/z", "differencer"), ("ADC", "sampler")]
    if snapshot.document.prefilter:
        blocks.insert(0, ("RC", "low-pass"))
    pitch = 264 / len(blocks)
    parts = [svg.arrow((0, 18), (290, 18))]
    for index, (inside, name) in enumerate(blocks):
        x = 10 + pitch * (index + 0.5)
        parts += [svg.box(x, 18, 52, 28), svg.text(x, 18, inside), svg.text(x, 44, name, "small")]
    return svg.drawing(290, 54, "The chain ahead of the converter", *parts)


def _in_fs(top: float) -> Axis:
    """Return a frequency axis from 0 to `top`, in multiples of the sample rate."""
    return axis([0, top], " fs", exact=True)


@view
def averaging(snapshot: Snapshot) -> Figure:
    """Return the plot of each block's magnitude, and of their product."""
    theta = np.append(NEAR_DC, np.linspace(0, 3 * TURN, 361)[1:])
    curves = [
        (analog.integrator(theta), "poles", "integrator"),
        (analog.differencer(theta), "zeros", "differencer"),
    ]
    if snapshot.document.prefilter:
        curves.append((analog.rc_response(analog.PREFILTER_TAU, theta), "guide", "RC"))
    curves.append((analog.averager(theta, prefilter=snapshot.document.prefilter), "main", "product"))
    traces = [line(theta / TURN, np.abs(h), style, name) for h, style, name in curves]
    return figure(traces, _in_fs(3), axis([-0.1, 2.2], exact=True))


@view
def aliases(snapshot: Snapshot) -> Figure:
    """Return the plot of the copies that sampling folds below Nyquist, and of their sum."""
    theta = np.linspace(0, np.pi, 101)
    copies = analog.alias_copies(theta, snapshot.document.copies, prefilter=snapshot.document.prefilter)
    traces = [line(theta / TURN, copy, series(k)) for k, copy in enumerate(copies[:DRAWN_COPIES])]
    traces.append(line(theta / TURN, copies.sum(axis=0), "main", f"sum of {len(copies)} magnitudes"))
    return figure(traces, _in_fs(0.5), axis([-0.15, 4.2], exact=True))


@view
def folding(snapshot: Snapshot) -> Figure:
    """Return the plot of a tone and its samples. Above Nyquist, a slower tone fits the same samples."""
    theta = snapshot.document.analog_tone * TURN
    alias = analog.alias_frequency(theta)
    n = np.arange(SAMPLES + 1)
    t = np.linspace(0, SAMPLES, 481)
    traces = [line(t, np.cos(theta * t), "quiet", f"{theta / TURN:.3g} fs")]
    if theta > np.pi:
        traces.append(line(t, np.cos(alias * t), "second", f"folds to {alias / TURN:.3g} fs"))
    return figure([*traces, stems(n, np.cos(theta * n))], time_axis(n), axis([-1.2, 1.2], exact=True))


@view
def alias_figures(snapshot: Snapshot) -> str:
    """Return the sizes of the copies that land on the same frequency as the tone, and their sums."""
    document = snapshot.document
    at = analog.alias_frequency(document.analog_tone * TURN)
    sizes = analog.alias_copies(np.array([at]), document.copies, prefilter=document.prefilter)[:, 0].round(12)
    rows = {
        "largest copies": ", ".join(f"{size:.4f}" for size in sizes[:LISTED_COPIES]),
        "sum of magnitudes": numeral(sizes.sum()),
        "sum of powers": numeral(np.square(sizes).sum()),
    }
    fate = (
        "With two analog poles the copies fall like 1/k², and their sum settles."
        if document.prefilter
        else "The copies fall only like 1/k, so the worst case grows with every one added."
    )
    listed = "".join(f'<p><span class="aside">{name}</span> {value}</p>' for name, value in rows.items())
    return f"<h3>What lands on {at / TURN:.3g} fs</h3>{listed}<p>{fate}</p>"
