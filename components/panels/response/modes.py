"""From roots to time: partial fractions, h[n] in closed form, and the region of convergence."""

import cmath

import numpy as np

from dsp import Filter, partial_fractions
from dsp.analysis.digits import USUAL, PrintedMode, fraction_digits, modes, radius_text
from dsp.analysis.fractions import Term, mode
from dsp.analysis.regions import Ring, has_pole_at_origin, rings

from ... import ui
from ...drawing import curves
from ...drawing import mathml as m
from ...drawing.figures import MAX_STEMS, Trace, line
from ...drawing.overlays import Overlay
from ...model.snapshot import Snapshot
from ...registry import view

MOST_TERMS = 12
# Points a sample, so that a mode looks like the damped cosine it is.
SMOOTH = 4
N = m.name("n")
CANCELLING = "These terms need more digits than can be read: as printed, they do not add up to h[n]."


def card() -> ui.Card:
    region = ui.select("Region of convergence", {}, **ui.data(setting="roc", view=regions, painter="options"))
    return ui.Card(
        "modes",
        "Modes and convergence",
        [ui.part("roc", ui.labelled("Region", region)), ui.markup(closed_form, "prose")],
        "h[n] as a formula, and where its sum converges",
    )


def _ring_text(ring: Ring, edges: list[float], symbol: str, *, holds_origin: bool) -> str:
    def edge(radius: float) -> str:
        place = edges.index(radius)
        return radius_text(radius, *edges[max(place - 1, 0) : place + 2])

    if ring.causal:
        return (
            f"every {symbol}: causal"
            if holds_origin and not ring.inner
            else f"|{symbol}| > {edge(ring.inner)}: causal"
        )
    if ring.inner:
        return f"{edge(ring.inner)} < |{symbol}| < {edge(ring.outer)}: two-sided"
    return f"{'0 < ' * (not holds_origin)}|{symbol}| < {edge(ring.outer)}: left-sided"


@view
def regions(snapshot: Snapshot) -> list[tuple[int, str]]:
    found, holds_origin = rings(snapshot.filter), not has_pole_at_origin(snapshot.filter)
    edges = sorted({radius for ring in found.values() for radius in ring})
    return [
        (key, _ring_text(ring, edges, snapshot.symbol, holds_origin=holds_origin))
        for key, ring in found.items()
    ]


def _fraction(term: Term, symbol: str, digits: int) -> m.Addend:
    power = m.inverse_power(symbol, 1)
    pole = (-1, m.number(term.pole, digits) + power) if term.pole.imag else (-term.pole, power)
    bottom = m.total([(1, ""), pole], digits)
    if term.order > 1:
        bottom = m.raised(m.fenced(bottom), m.number(term.order))
    sign = -1 if not term.residue.imag and term.residue.real < 0 else 1
    return sign, m.fraction(m.number(sign * term.residue, digits), bottom)


def _sequence(term: PrintedMode, digits: int) -> m.Addend:
    rising = [m.fenced(N + m.sign("+") + m.number(k)) for k in range(1, term.order)]
    growth = "".join(rising if len(rising) < 4 else [rising[0], m.DOTS, rising[-1]])
    step = m.name("u") + m.fenced(N if term.causal else "<mn>−</mn>" + N + "<mn>−1</mn>", "[]")
    base = m.number(term.base, digits)
    decay = "" if cmath.isclose(term.base, 1) else m.raised(base if term.base.imag else m.fenced(base), N)
    if term.angle is None:
        return term.size, growth + decay + m.SPACE + step
    angle = m.total([(term.angle, N), (term.phase, "")], digits)
    return term.size, growth + decay + m.BREAK + m.SPACE + m.function("cos", angle) + m.SPACE + step


@view
def closed_form(snapshot: Snapshot) -> str:
    f, symbol = snapshot.filter, snapshot.symbol
    # A delay, multiplied in, would bury the modes under a long direct part.
    delay = f.delay if len(f.poles) else 0
    prompt = f.replace(delay=f.delay - delay)
    parts = partial_fractions(prompt)
    needed = fraction_digits(prompt, parts, snapshot.roc)
    digits, big, small = needed or USUAL, "G" if delay else "H", "g" if delay else "h"
    pulses = [(value, m.sample("δ", lag)) for lag, value in enumerate(parts.direct.tolist())]
    terms = modes(parts, snapshot.ring.radius, real=f.is_real)
    sequences = [_sequence(term, digits) for term in terms]
    fractions = [*m.powers(parts.direct, symbol), *(_fraction(term, symbol, digits) for term in parts.terms)]
    shift = m.math(m.sample("h") + m.sign("=") + m.sample("g", delay)) if delay else ""
    return "".join([
        m.caution("" if needed else CANCELLING),
        f"<p>{shift}</p>" if shift else "",
        m.wrapped_sum(m.sample(small) + m.sign("="), [*pulses, *sequences], MOST_TERMS, digits),
        m.wrapped_sum(m.transform(big, symbol), fractions, MOST_TERMS, digits),
        '<p class="aside">Select a pole to see its own mode.</p>' if terms and not snapshot.selected else "",
    ])  # fmt: skip


def _selected_mode(snapshot: Snapshot) -> list[Trace]:
    if not snapshot.selected or snapshot.selected[0] != "poles" or snapshot.document.time != "impulse":
        return []
    f: Filter = snapshot.filter
    n = curves.times(snapshot)
    if len(n) * SMOOTH <= MAX_STEMS:
        n = np.linspace(n[0], n[-1], (len(n) - 1) * SMOOTH + 1)
    pole = complex(f.poles[snapshot.selected[1]])
    values, envelope = mode(f, pole, n, causal=abs(pole) < snapshot.ring.radius)
    both_sides = line(
        np.concatenate([n, n[-1:], n]), np.concatenate([envelope, [np.nan], -envelope]), "envelope"
    )
    return [both_sides, line(n, values.real, "mode", "this pole’s mode")]


OVERLAY = Overlay(
    lambda document: document.selected.startswith("pole") and not document.is_staged, time=_selected_mode
)
