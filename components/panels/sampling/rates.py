"""Down- and upsampling of h[n] by a factor N, in three steps.

"zeroed" keeps every Nth sample and sets the rest to 0, "dropped" removes those zeros, and "restored" puts
them back.
"""

import numpy as np

from dsp import FilterError, impulse_response
from dsp.constants import Array
from dsp.polynomials.conjugates import stacks
from dsp.signals import multirate

from ... import ui
from ...drawing import svg
from ...drawing.curves import complex_stems, frequency_axis
from ...drawing.figures import Figure, axis, figure, line, series, span, stems, time_axis
from ...model.snapshot import Snapshot
from ...registry import view

STEPS = {"zeroed": "1 Zero the rest", "dropped": "2 Drop the zeros", "restored": "3 Put them back"}
EXPLAINED = {
    "zeroed": "The spectrum is the sum of N turned copies, each 1/N as tall. Where they overlap, they alias.",
    "dropped": "Time shrinks by N, so frequency stretches by N, and each pole is raised to the Nth power.",
    "restored": "The spectrum of step 2 now repeats N times round the circle. The aliasing is not undone.",
}
# The small plane shows the roots up to this radius.
REACH = 1.5


def layout() -> ui.Tab:
    card = ui.box(
        "card",
        ui.segments("rate_step", STEPS),
        ui.part("factor", ui.slider("factor", "Factor N")),
        *(ui.box("", words, when=f"rate_step={key}") for key, words in EXPLAINED.items()),
        ui.markup(rate_roots),
    )
    plots = [
        ui.plot(rate_time, "In time"),
        ui.plot(rate_spectrum, "Spectrum"),
    ]
    return ui.Tab(ui.box("plots", *plots), [card])


@view
def rate_time(snapshot: Snapshot) -> Figure:
    """Return the plot of the sequence at this step."""
    snapshot.require_causal("This lab")
    factor, step = snapshot.document.factor, snapshot.document.rate_step
    h = impulse_response(snapshot.filter, snapshot.time_span[1])
    n = np.arange(len(h))
    kept = h[::factor] if step == "dropped" else multirate.keep_every_nth(h, factor)
    before = [stems(n, h.real, "faint", "original")] if step == "zeroed" else []
    traces = [*before, *complex_stems(n[: len(kept)], kept, not snapshot.filter.is_real)]
    return figure(traces, time_axis(n), axis(span(h.real, h.imag, zero=True)))


@view
def rate_spectrum(snapshot: Snapshot) -> Figure:
    """Return the plot of the spectrum at this step, which is the sum of N shifted copies of the original.

    That sum repeats N times around the circle. So it is worked out on the one band |ω| ≤ π/N, and the other
    bands are images of that.
    """
    snapshot.require_causal("This lab")
    if not snapshot.stable:
        raise FilterError("h[n] does not die away, so it has no spectrum.")
    factor, step = snapshot.document.factor, snapshot.document.rate_step
    half = np.pi / factor
    # Each pole's angle, folded into the band, is on the grid, so that no peak is missed.
    peaks = (np.angle(snapshot.filter.poles) + half) % (2 * half) - half
    band = np.unique(np.append(np.linspace(-half, half, 480 // factor + 1), peaks))
    copies = multirate.alias_copies(snapshot.filter, factor, band)
    total = np.abs(copies.sum(axis=0))
    if step == "dropped":
        # The band stretches over the whole circle.
        x = snapshot.frequencies(band * factor)
        sizes = np.abs(copies)
    else:
        images = np.arange(-(factor // 2), factor // 2 + 1)
        x = snapshot.frequencies(np.concatenate([band + 2 * half * image for image in images]))
        sizes = np.abs(np.hstack([np.roll(copies, image, axis=0) for image in images]))
    if step == "restored":
        pieces = zip(np.split(x, len(images)), images, strict=True)
        traces = [line(piece, total, series(int(image) % factor)) for piece, image in pieces]
    else:
        legend = {0: "original ÷ N", 1: "copy"}
        traces = [line(x, size, series(k), legend.get(k, "")) for k, size in enumerate(sizes)]
        traces.append(line(x, np.resize(total, len(x)), "main", "sum"))
    whole_circle = frequency_axis(snapshot, np.array([-np.pi, np.pi]))
    return figure(traces, whole_circle, axis(span(total, sizes.ravel(), zero=True)))


def _glyphs(roots: Array, kind: str, unit: float, centre: float) -> list[str]:
    """Return a cross or a ring for each root within REACH, with the count of a repeated one."""
    parts = []
    for root, count in stacks(roots[np.abs(roots) <= REACH]):
        x, y = centre + unit * root.real, centre - unit * root.imag
        label = f"×{count}" if count > 1 else ""
        parts += [svg.root(x, y, kind), svg.text(x + 6, y + 10, label, f"small start {kind}")]
    return parts


@view
def rate_roots(snapshot: Snapshot) -> str:
    """Return a small plane with the poles and zeros of the sequence at this step."""
    snapshot.require_causal("This lab")
    # With N − 1 zeros between the samples, each root of the decimated sequence becomes its N Nth roots.
    factor = 1 if snapshot.document.rate_step == "dropped" else snapshot.document.factor
    zeros, poles, _ = multirate.decimate_filter(snapshot.filter, snapshot.document.factor).to_zpk()
    zeros, poles = (multirate.nth_roots(roots, factor) for roots in (zeros, poles))
    centre = 120
    unit = centre / (REACH + 0.05)
    beyond = int(np.count_nonzero(np.abs(np.append(zeros, poles)) > REACH))
    return svg.drawing(
        240, 240, "The poles and zeros of the sequence at this step",
        svg.line((0, centre), (240, centre), kind="axis"), svg.line((centre, 0), (centre, 240), kind="axis"),
        svg.circle(centre, centre, unit, "input"),
        *_glyphs(zeros, "zeros", unit, centre), *_glyphs(poles, "poles", unit, centre),
        svg.text(0, 232, f"{beyond} more further out" if beyond else "", "small start"),
    )  # fmt: skip
