"""The probe: one point of the plane, and how the roots make H there. assets/panels/probe.mjs drags it."""

import cmath
import math

import numpy as np
from dash import html

from dsp import FilterError
from dsp.analysis.fading import FADED
from dsp.analysis.geometry import Arrow, ArrowResponse, arrows, partial_sums, product, value_at
from dsp.analysis.response import wrapped
from dsp.analysis.running import decay_time
from dsp.constants import COINCIDENT
from dsp.signals.phasors import measures, turning

from ... import ui
from ...drawing import svg
from ...drawing.curves import Companion, complex_stems
from ...drawing.figures import Figure, axis, figure, line, span, time_axis
from ...drawing.marks import PlaneMark, mark
from ...drawing.overlays import Overlay
from ...drawing.svg import numeral
from ...model.snapshot import Snapshot
from ...registry import view

MOST_ROWS = 4
MOST_ARROWS = 64
TONE_SAMPLES = 16
FEWEST_TERMS, MOST_TERMS = 24, 600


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
    return f"{round(math.degrees(angle), 1) + 0.0:+.1f}°".replace("-", "−")


def _row(label: str, factors: list[Arrow]) -> str:
    size, angle = product([arrow._replace(power=abs(arrow.power)) for arrow in factors])
    kind, sign, times = ("zeros", 1, "×") if factors[0].power > 0 else ("poles", -1, "÷")
    turn = _degrees(sign * angle) if all(arrow.length for arrow in factors) else "–"
    return f'<tr><th class="{kind}">{label}</th><td>{times} {numeral(size)}</td><td>{turn}</td></tr>'


def _label(arrow: Arrow) -> str:
    count = abs(arrow.power)
    name = ("zero" if arrow.power > 0 else "pole") + "s" * (count > 1)
    place = (
        _degrees(cmath.phase(arrow.root)).removeprefix("+")
        if arrow.root.imag
        else numeral(arrow.root.real, 3)
    )
    return f"{f'{count} ' * (count > 1)}{name} at {place.replace('.0°', '°')}"


@view
def probe_arrows(snapshot: Snapshot) -> str:
    factors, gain = snapshot.once(_arrows), snapshot.filter.gain
    rows = [f"<tr><th>gain</th><td>{numeral(abs(gain))}</td><td>{_degrees(cmath.phase(gain))}</td></tr>"]
    for name, sign in (("zeros", 1), ("poles", -1)):
        group = [arrow for arrow in factors if arrow.root and arrow.power * sign > 0]
        listed = len(group) if len(group) <= MOST_ROWS else MOST_ROWS - 2
        rows += [_row(_label(arrow), [arrow]) for arrow in group[:listed]]
        if rest := group[listed:]:
            rows.append(_row(f"{sum(abs(arrow.power) for arrow in rest)} more {name}", rest))
    rows += [_row(_label(arrow), [arrow]) for arrow in factors if not arrow.root]
    size, angle = product(factors)
    size = size * abs(gain) if gain else 0.0
    finite = 0 < size < math.inf
    phase = _degrees(float(wrapped(np.array(angle + cmath.phase(gain))))) if finite else "–"
    level = f", {round(20 * math.log10(size), 1) + 0.0:.1f} dB".replace("-", "−") if finite else ""
    place = snapshot.frequency_text(snapshot.document.probe_at * math.pi)
    place = place if snapshot.document.probe_r == 1 else snapshot.symbol
    total = f"<th>H({snapshot.symbol}){level}</th><td>{numeral(size)}</td><td>{phase}</td>"
    return (
        '<table class="arrows">'
        f"<thead><tr><th>Arrows to {place}</th><th>length</th><th>angle</th></tr></thead>"
        f"<tbody>{''.join(rows)}</tbody><tfoot><tr>{total}</tr></tfoot></table>"
    )


def _steady_gain(snapshot: Snapshot) -> complex:
    if not snapshot.stable:
        raise FilterError("This filter is not stable, so a tone never settles.")
    return value_at(snapshot.filter, _point(snapshot))


@view
def phasor(snapshot: Snapshot) -> str:
    """The real axis points up, so that each arrow's height is its tone."""
    gain, omega, now = (
        snapshot.once(_steady_gain),
        snapshot.document.probe_at * math.pi,
        snapshot.document.turn,
    )
    (x, y), reach, left, width = (48, 56), 42 / max(abs(gain), 1), 104, 180
    fine, n = np.linspace(0, TONE_SAMPLES, 97), np.arange(TONE_SAMPLES + 1)
    parts = [
        svg.line((2, y), (left + width, y), kind="axis"),
        svg.line((x, 14), (x, 100), kind="axis"),
        svg.text(x, 6, "Re", "small"),
        svg.text(left + width, 6, "n →", "small end"),
    ]
    for value, kind in ((1.0, "input"), (gain, "output")):
        tip = complex(turning(reach * value, omega, np.array(now)))
        end, now_x = (x - tip.imag, y - tip.real), left + width * now / TONE_SAMPLES
        samples = y - turning(reach * value, omega, n).real
        parts += [
            svg.circle(x, y, reach * abs(value), "axis"),
            svg.curve(
                left + width * fine / TONE_SAMPLES,
                y - turning(reach * value, omega, fine).real,
                f"{kind} thin",
            ),
            svg.dots(left + width * n / TONE_SAMPLES, samples, kind),
            svg.line(end, (now_x, end[1]), kind=f"{kind} thin dashed"),
            svg.arrow((x, y), end, kind=kind),
        ]
    return svg.drawing(290, 102, "Input and output as turning arrows and as tones", *parts)


@view
def tone_measures(snapshot: Snapshot) -> str:
    if not snapshot.stable:
        return ""
    omega = snapshot.document.probe_at * math.pi
    rows = ""
    for name, value in (("input", 1 + 0j), ("output", snapshot.once(_steady_gain))):
        cells = "".join(f"<td>{numeral(figure, 3)}</td>" for figure in measures(value, omega))
        rows += f'<tr><th class="{name}">{name}</th>{cells}</tr>'
    head = "<tr><td></td><th>peak</th><th>RMS</th><th>pk–pk</th><th>power</th></tr>"
    proviso = (
        ""
        if snapshot.filter.is_real
        else '<p class="aside">Real parts, for an input that is the whole arrow.</p>'
    )
    return f"<table><thead>{head}</thead><tbody>{rows}</tbody></table>{proviso}"


def _converges(snapshot: Snapshot) -> bool:
    return snapshot.ring.inner + COINCIDENT < snapshot.document.probe_r < snapshot.ring.outer - COINCIDENT


def _series(snapshot: Snapshot) -> tuple[np.ndarray, np.ndarray]:
    f, radius = snapshot.filter, snapshot.document.probe_r
    slowest = max(snapshot.ring.inner / radius, radius / snapshot.ring.outer)
    needed = min(1.5 * decay_time(slowest, FADED), MOST_TERMS) + len(f.zeros) + len(f.poles) + f.delay
    last = FEWEST_TERMS * math.ceil(max(needed, 1) / FEWEST_TERMS)
    return partial_sums(f, _point(snapshot), last, roc=snapshot.roc)


@view
def weighted(snapshot: Snapshot) -> Figure:
    terms, sums = snapshot.once(_series)
    n = np.arange(0 if snapshot.ring.causal else 1 - len(sums), len(sums))
    shown = terms[-len(n) :]
    traces = complex_stems(n, shown, snapshot.is_complex)
    return figure(traces, time_axis(n), axis(span(shown.real, shown.imag, zero=True)))


@view
def sums(snapshot: Snapshot) -> Figure:
    totals = snapshot.once(_series)[1]
    n = np.arange(len(totals))
    traces = [line(n, totals.real, "main", "Re"), line(n, totals.imag, "second", "Im")]
    note = "Not in the shaded part: never settles"
    if _converges(snapshot):
        limit, note = value_at(snapshot.filter, _point(snapshot)), ""
        traces[:0] = [
            line(n[[0, -1]], np.full(2, part), "guide", name)
            for part, name in ((limit.real, f"H({snapshot.symbol})"), (limit.imag, ""))
        ]
    return figure(traces, time_axis(n), axis(span(*(trace["y"] for trace in traces))), note)


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    if not snapshot.document.probe or snapshot.document.tab != "response":
        return []
    if snapshot.document.is_staged and "arrows" not in snapshot.document.stage.split():
        return []
    factors = snapshot.once(_arrows)
    if len(factors) > MOST_ARROWS:
        factors = sorted(factors, key=lambda arrow: arrow.length)[:MOST_ARROWS]
    return [
        mark(
            "arrows", [*(arrow.root for arrow in factors if arrow.power * sign > 0), _point(snapshot)], colour
        )
        for sign, colour in ((1, "zero"), (-1, "pole"))
    ]


def _share(snapshot: Snapshot) -> list[Companion]:
    if snapshot.document.is_staged or not (snapshot.document.probe and snapshot.selected):
        return []
    kind, index = snapshot.selected
    response = ArrowResponse(
        getattr(snapshot.filter, kind)[index], 1 if kind == "zeros" else -1, snapshot.response.omega
    )
    return [Companion(response, kind, f"this {kind[:-1]}")]


OVERLAY = Overlay(lambda document: document.probe, marks=_marks, companions=_share)
