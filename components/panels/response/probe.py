"""The probe: one point of the plane, and how the roots make H there. assets/panels/probe.mjs drags it.

An arrow runs from a root to the probe, and is one factor of H. Its `power` is positive for zeros and
negative for poles, and counts the roots at that place. On the unit circle the card also shows a tone going
through the filter. Off it, the card shows whether the sum of h[n]·z⁻ⁿ converges.
"""

import cmath
import math

import numpy as np
from dash import html

from dsp import FilterError
from dsp.analysis.fading import FADED
from dsp.analysis.geometry import Arrow, ArrowResponse, arrows, partial_sums, product, value_at
from dsp.analysis.response import wrap_phase
from dsp.analysis.running import decay_time
from dsp.constants import COINCIDENT
from dsp.signals.phasors import measures, rotate_phasor

from ... import ui
from ...drawing import svg
from ...drawing.curves import Companion, complex_stems
from ...drawing.figures import Figure, axis, figure, line, span, time_axis
from ...drawing.marks import PlaneMark, mark
from ...drawing.overlays import Overlay
from ...drawing.svg import numeral
from ...model.snapshot import Snapshot
from ...registry import view

# The table lists this many zeros, and this many poles. With more, it lists the first few, and the rest
# share one row.
MOST_ROWS = 4
FIRST_FEW_ROWS = 2
# The plane shows only the shortest arrows, up to this many.
MOST_ARROWS = 64
TONE_SAMPLES = 16
# The sum is drawn to a multiple of this many terms, so that its axis holds still.
TERMS_STEP = 24
# A sum that converges slowly, or never, gets about this many.
MOST_TERMS = 600


def card() -> ui.Card:
    turning_bar = ui.box(
        "bar", html.H3("A tone, in and out"), ui.player("turn", "Turn the arrows", 0, TONE_SAMPLES, 2)
    )
    on_circle = ui.box(
        "stack",
        ui.part("turn", turning_bar),
        ui.drawing(phasor),
        ui.markup(tone_measures),
        when="probe_r=1",
    )
    off_circle = ui.box(
        "stack",
        ui.plot(weighted, "The weighted response", html.H3(["h[n]·r", html.Sup("−n")])),
        ui.plot(sums, "Partial sums"),
        ui.button("Back to the circle", command=ui.setter(probe_r=1), className="outlined"),
        when="!probe_r=1",
    )
    place = ui.box(
        "bar", ui.frequency("probe_at", "Frequency"), ui.player("probe_at", "Sweep the probe", 0, 1, 0.125)
    )
    radius = ui.slider("probe_r", "Radius", 0.01, min=0.1, max=2)
    return ui.Card(
        "probe",
        "Probe",
        [
            ui.part("probe_at", place),
            ui.part("probe_r", radius),
            ui.markup(probe_arrows),
            on_circle,
            off_circle,
        ],
        "How the roots make H at one frequency",
    )


def _point(snapshot: Snapshot) -> complex:
    return cmath.rect(snapshot.document.probe_r, snapshot.document.probe_at * math.pi)


def _arrows(snapshot: Snapshot) -> list[Arrow]:
    return arrows(snapshot.filter, _point(snapshot))


def _degrees(angle: float) -> str:
    """Return an angle in radians as signed degrees, such as "+45.0°". Adding 0.0 turns −0 into 0."""
    return f"{round(math.degrees(angle), 1) + 0.0:+.1f}°".replace("-", "−")


def _row(label: str, factors: list[Arrow]) -> str:
    """Return the table's row for arrows of one kind: what they multiply or divide by, and their angle."""
    size, angle = product([arrow._replace(power=abs(arrow.power)) for arrow in factors])
    kind, sign, operator = ("zeros", 1, "×") if factors[0].power > 0 else ("poles", -1, "÷")
    # An arrow of no length has no angle.
    turn = _degrees(sign * angle) if all(arrow.length for arrow in factors) else "–"
    return f'<tr><th class="{kind}">{label}</th><td>{operator} {numeral(size)}</td><td>{turn}</td></tr>'


def _label(arrow: Arrow) -> str:
    """Return the name of an arrow's root, such as "pole at 45°" or, for real roots, "2 zeros at −1"."""
    count = abs(arrow.power)
    name = "zero" if arrow.power > 0 else "pole"
    if count > 1:
        name = f"{count} {name}s"
    if arrow.root.imag:
        place = _degrees(cmath.phase(arrow.root)).removeprefix("+").replace(".0°", "°")
    else:
        place = numeral(arrow.root.real, 3)
    return f"{name} at {place}"


def _arrow_rows(factors: list[Arrow]) -> list[str]:
    """Return the table's rows for the zeros, then the poles, then any roots at the origin."""
    rows = []
    for name, sign in (("zeros", 1), ("poles", -1)):
        group = [arrow for arrow in factors if arrow.root != 0 and arrow.power * sign > 0]
        listed = len(group) if len(group) <= MOST_ROWS else FIRST_FEW_ROWS
        rows += [_row(_label(arrow), [arrow]) for arrow in group[:listed]]
        if rest := group[listed:]:
            rows.append(_row(f"{sum(abs(arrow.power) for arrow in rest)} more {name}", rest))
    return rows + [_row(_label(arrow), [arrow]) for arrow in factors if arrow.root == 0]


def _total_row(factors: list[Arrow], gain: complex, symbol: str) -> str:
    """Return the table's last row, which is H at the probe. If that is 0 or infinite, it has no angle."""
    size, angle = product(factors)
    size = size * abs(gain) if gain else 0.0
    if 0 < size < math.inf:
        phase = _degrees(float(wrap_phase(np.array(angle + cmath.phase(gain)))))
        level = f", {round(20 * math.log10(size), 1) + 0.0:.1f} dB".replace("-", "−")
    else:
        phase, level = "–", ""
    return f"<tr><th>H({symbol}){level}</th><td>{numeral(size)}</td><td>{phase}</td></tr>"


@view
def probe_arrows(snapshot: Snapshot) -> str:
    """Return the table that builds H at the probe from the gain and the arrows."""
    factors = snapshot.once(_arrows)
    gain = snapshot.filter.gain
    gain_row = f"<tr><th>gain</th><td>{numeral(abs(gain))}</td><td>{_degrees(cmath.phase(gain))}</td></tr>"
    place = snapshot.symbol
    if snapshot.document.probe_r == 1:
        place = snapshot.frequency_text(snapshot.document.probe_at * math.pi)
    return (
        '<table class="arrows">'
        f"<thead><tr><th>Arrows to {place}</th><th>length</th><th>angle</th></tr></thead>"
        f"<tbody>{gain_row}{''.join(_arrow_rows(factors))}</tbody>"
        f"<tfoot>{_total_row(factors, gain, snapshot.symbol)}</tfoot></table>"
    )


def _steady_gain(snapshot: Snapshot) -> complex:
    if not snapshot.stable:
        raise FilterError("This filter is not stable, so a tone never settles.")
    return value_at(snapshot.filter, _point(snapshot))


@view
def phasor(snapshot: Snapshot) -> str:
    """Return a drawing of the input and the output as turning arrows, with the tones that they trace.

    The real axis points up, so that each arrow's height is the value of its tone.
    """
    gain = snapshot.once(_steady_gain)
    omega = snapshot.document.probe_at * math.pi
    now = snapshot.document.turn
    # In pixels: the centre of the arrows, the input arrow's length, and where the tones are drawn.
    x, y = 48, 56
    input_length = 42 / max(abs(gain), 1)
    left, width = 104, 180
    t = np.linspace(0, TONE_SAMPLES, 97)
    n = np.arange(TONE_SAMPLES + 1)
    now_x = left + width * now / TONE_SAMPLES
    parts = [
        svg.line((2, y), (left + width, y), kind="axis"),
        svg.line((x, 14), (x, 100), kind="axis"),
        svg.text(x, 6, "Re", "small"),
        svg.text(left + width, 6, "n →", "small end"),
    ]
    for value, kind in ((1.0, "input"), (gain, "output")):
        arrow = complex(rotate_phasor(input_length * value, omega, np.array(now)))
        tip_x, tip_y = x - arrow.imag, y - arrow.real
        tone = y - rotate_phasor(input_length * value, omega, t).real
        samples = y - rotate_phasor(input_length * value, omega, n).real
        parts += [
            svg.circle(x, y, input_length * abs(value), "axis"),
            svg.curve(left + width * t / TONE_SAMPLES, tone, f"{kind} thin"),
            svg.dots(left + width * n / TONE_SAMPLES, samples, kind),
            svg.line((tip_x, tip_y), (now_x, tip_y), kind=f"{kind} thin dashed"),
            svg.arrow((x, y), (tip_x, tip_y), kind=kind),
        ]
    return svg.drawing(290, 102, "Input and output as turning arrows and as tones", *parts)


@view
def tone_measures(snapshot: Snapshot) -> str:
    """Return the table of the peak, RMS, peak-to-peak and power of the input and output tones."""
    if not snapshot.stable:
        return ""
    omega = snapshot.document.probe_at * math.pi
    rows = ""
    for name, value in (("input", 1 + 0j), ("output", snapshot.once(_steady_gain))):
        cells = "".join(f"<td>{numeral(measure, 3)}</td>" for measure in measures(value, omega))
        rows += f'<tr><th class="{name}">{name}</th>{cells}</tr>'
    head = "<tr><td></td><th>peak</th><th>RMS</th><th>pk–pk</th><th>power</th></tr>"
    markup = f"<table><thead>{head}</thead><tbody>{rows}</tbody></table>"
    if not snapshot.filter.is_real:
        markup += '<p class="aside">The input is a complex tone. These are of the real parts.</p>'
    return markup


def _converges(snapshot: Snapshot) -> bool:
    return snapshot.ring.inner + COINCIDENT < snapshot.document.probe_r < snapshot.ring.outer - COINCIDENT


def _series(snapshot: Snapshot) -> tuple[np.ndarray, np.ndarray]:
    """Return h[n]·r⁻ⁿ on both sides of n = 0, and the partial sums of H at the probe, until they settle."""
    f, radius = snapshot.filter, snapshot.document.probe_r
    # This is the ratio of a term to the one before, on whichever side of n = 0 dies away more slowly.
    slowest = max(snapshot.ring.inner / radius, radius / snapshot.ring.outer)
    needed = min(1.5 * decay_time(slowest, FADED), MOST_TERMS) + len(f.zeros) + len(f.poles) + f.delay
    last = TERMS_STEP * math.ceil(max(needed, 1) / TERMS_STEP)
    return partial_sums(f, _point(snapshot), last, roc=snapshot.roc)


@view
def weighted(snapshot: Snapshot) -> Figure:
    """Return the plot of h[n]·r⁻ⁿ, where r is the probe's radius."""
    terms, totals = snapshot.once(_series)
    last = len(totals) - 1
    n = np.arange(0 if snapshot.ring.causal else -last, last + 1)
    shown = terms[-len(n) :]
    traces = complex_stems(n, shown, snapshot.is_complex)
    return figure(traces, time_axis(n), axis(span(shown.real, shown.imag, zero=True)))


@view
def sums(snapshot: Snapshot) -> Figure:
    """Return the plot of the partial sums, with lines at the value of H if they converge to it."""
    _, totals = snapshot.once(_series)
    n = np.arange(len(totals))
    traces = []
    note = "Not in the shaded part: never settles"
    if _converges(snapshot):
        limit = value_at(snapshot.filter, _point(snapshot))
        traces.append(line(n[[0, -1]], np.full(2, limit.real), "guide", f"H({snapshot.symbol})"))
        traces.append(line(n[[0, -1]], np.full(2, limit.imag), "guide"))
        note = ""
    traces += [line(n, totals.real, "main", "Re"), line(n, totals.imag, "second", "Im")]
    return figure(traces, time_axis(n), axis(span(*(trace["y"] for trace in traces))), note)


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    """Return the arrows from the zeros and from the poles to the probe."""
    if snapshot.document.tab != "response":
        return []
    if snapshot.document.is_staged and "arrows" not in snapshot.document.stage.split():
        return []
    factors = snapshot.once(_arrows)
    if len(factors) > MOST_ARROWS:
        factors = sorted(factors, key=lambda arrow: arrow.length)[:MOST_ARROWS]
    zeros = [arrow.root for arrow in factors if arrow.power > 0]
    poles = [arrow.root for arrow in factors if arrow.power < 0]
    probe = _point(snapshot)
    return [mark("arrows", [*zeros, probe], "zero"), mark("arrows", [*poles, probe], "pole")]


def _selected_factor(snapshot: Snapshot) -> list[Companion]:
    """Return the response of the selected root's arrow alone, to draw beside the filter's."""
    if snapshot.document.is_staged or not snapshot.selected:
        return []
    kind, index = snapshot.selected
    root = getattr(snapshot.filter, kind)[index]
    response = ArrowResponse(root, 1 if kind == "zeros" else -1, snapshot.response.omega)
    return [Companion(response, kind, f"this {kind.removesuffix('s')}")]


OVERLAY = Overlay(lambda document: document.probe, marks=_marks, companions=_selected_factor)
