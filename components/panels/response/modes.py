"""From roots to time: partial fractions, h[n] in closed form, and the region of convergence.

A mode is the part of h[n] that one pole, or one conjugate pair, gives. A ring is a region of convergence.
"""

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
# A mode is drawn with this many points a sample, so that it looks like the damped cosine that it is.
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
    """Return a ring in words, such as "0.8 < |z| < 1.25: two-sided". `edges` are all rings' radii, sorted."""

    def edge(radius: float) -> str:
        # Print enough digits to tell the radius from its neighbours.
        index = edges.index(radius)
        return radius_text(radius, *edges[max(index - 1, 0) : index + 2])

    if ring.causal:
        if holds_origin and not ring.inner:
            return f"every {symbol}: causal"
        return f"|{symbol}| > {edge(ring.inner)}: causal"
    if ring.inner:
        return f"{edge(ring.inner)} < |{symbol}| < {edge(ring.outer)}: two-sided"
    lower_bound = "" if holds_origin else "0 < "
    return f"{lower_bound}|{symbol}| < {edge(ring.outer)}: left-sided"


@view
def regions(snapshot: Snapshot) -> list[tuple[int, str]]:
    """Return the options of the list of regions: each ring's key and its text."""
    found = rings(snapshot.filter)
    holds_origin = not has_pole_at_origin(snapshot.filter)
    edges = sorted({radius for ring in found.values() for radius in ring})
    return [
        (key, _ring_text(ring, edges, snapshot.symbol, holds_origin=holds_origin))
        for key, ring in found.items()
    ]


def _fraction(term: Term, symbol: str, digits: int) -> m.Addend:
    """Return one partial fraction, residue / (1 − pole·z⁻¹)^order, with a real residue's sign in front."""
    power = m.inverse_power(symbol, 1)
    pole = (-1, m.number(term.pole, digits) + power) if term.pole.imag else (-term.pole, power)
    denominator = m.total([(1, ""), pole], digits)
    if term.order > 1:
        denominator = m.superscript(m.in_brackets(denominator), m.number(term.order))
    sign = -1 if not term.residue.imag and term.residue.real < 0 else 1
    return sign, m.fraction(m.number(sign * term.residue, digits), denominator)


def _sequence(term: PrintedMode, digits: int) -> m.Addend:
    """Return one mode as a term of h[n]: size · (n+1)(n+2)… · baseⁿ · cos(angle·n + phase) · u[n].

    Only a repeated pole has the rising factors, and only a pair has the cosine. A left-sided mode ends in
    u[−n−1].
    """
    rising = [m.in_brackets(N + m.sign("+") + m.number(k)) for k in range(1, term.order)]
    if len(rising) > 3:
        rising = [rising[0], m.DOTS, rising[-1]]
    factors = "".join(rising)
    if not cmath.isclose(term.base, 1):
        base = m.number(term.base, digits)
        # A complex number is in brackets already.
        factors += m.superscript(base if term.base.imag else m.in_brackets(base), N)
    if term.angle is not None:
        angle = m.total([(term.angle, N), (term.phase, "")], digits)
        factors += m.BREAK + m.SPACE + m.function("cos", angle)
    step = m.name("u") + m.in_brackets(N if term.causal else "<mn>−</mn>" + N + "<mn>−1</mn>", "[]")
    return term.size, factors + m.SPACE + step


@view
def closed_form(snapshot: Snapshot) -> str:
    """Return h[n] as a sum of modes, and H as a sum of partial fractions.

    A delay would bury the modes under a long direct part. So a delayed filter with poles is written as
    h[n] = g[n − delay], and the sums are those of g and G.
    """
    f, symbol = snapshot.filter, snapshot.symbol
    delay = f.delay if len(f.poles) else 0
    undelayed = f.replace(delay=f.delay - delay)
    letter = "g" if delay else "h"
    parts = partial_fractions(undelayed)
    needed_digits = fraction_digits(undelayed, parts, snapshot.roc)
    digits = needed_digits or USUAL
    pulses = [(value, m.sample("δ", lag)) for lag, value in enumerate(parts.direct.tolist())]
    terms = modes(parts, snapshot.ring.radius, real=f.is_real)
    sequences = [_sequence(term, digits) for term in terms]
    fractions = [*m.powers(parts.direct, symbol), *(_fraction(term, symbol, digits) for term in parts.terms)]

    markup = "" if needed_digits else m.caution(CANCELLING)
    if delay:
        shift = m.math(m.sample("h") + m.sign("=") + m.sample("g", delay))
        markup += f"<p>{shift}</p>"
    markup += m.wrapped_sum(m.sample(letter) + m.sign("="), [*pulses, *sequences], MOST_TERMS, digits)
    markup += m.wrapped_sum(m.transform(letter.upper(), symbol), fractions, MOST_TERMS, digits)
    if terms and not snapshot.selected:
        markup += '<p class="aside">Select a pole to see its own mode.</p>'
    return markup


def _selected_mode(snapshot: Snapshot) -> list[Trace]:
    """Return the selected pole's mode and its envelope, to draw over the impulse response."""
    if not snapshot.selected or snapshot.selected[0] != "poles" or snapshot.document.time != "impulse":
        return []
    f: Filter = snapshot.filter
    n = curves.times(snapshot)
    if len(n) * SMOOTH <= MAX_STEMS:
        n = np.linspace(n[0], n[-1], (len(n) - 1) * SMOOTH + 1)
    pole = complex(f.poles[snapshot.selected[1]])
    values, envelope = mode(f, pole, n, causal=abs(pole) < snapshot.ring.radius)
    # One trace holds the upper and the lower envelope, with a gap between them.
    both_sides = line(
        np.concatenate([n, n[-1:], n]), np.concatenate([envelope, [np.nan], -envelope]), "envelope"
    )
    return [both_sides, line(n, values.real, "mode", "this pole’s mode")]


OVERLAY = Overlay(
    lambda document: document.selected.startswith("pole") and not document.is_staged, time=_selected_mode
)
