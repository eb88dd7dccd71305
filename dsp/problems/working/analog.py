"""From H(s) to H(z): by the bilinear transform, by impulse invariance, or behind a zero-order hold."""

import math
from typing import NamedTuple

import sympy as sp

from ...errors import FilterError
from ...notation.tree import Node
from ..algebra.lines import with_value
from ..algebra.numbers import Number, is_zero, key, mp, numeric, snap_to_polar, tidy
from ..algebra.polynomials import Polynomial, Roots, merge_roots, numerator_and_poles, plus, times, value_at
from ..algebra.ratios import Ratio
from ..algebra.sequences import Mode, Sequence
from ..algebra.values import N, S, Z
from ..algebra.writing import Writer, bracketed, over, power
from ..sheets import givens
from ..sheets.subjects import Subject
from .checks import PROBES, confirm_function, confirm_pair, confirm_zero
from .desk import Desk, Transformed, WrittenStep
from .fractions import ProperFraction, split
from .pairs import from_sequence
from .regions import EVERYWHERE, root_steps, with_region


class AnalogSystem(NamedTuple):
    """The system top(s)/Π(s − pole), to be sampled every `period` seconds.

    `node` is its formula as it was typed. `prewarp_frequency` is in rad/s, or 0 for none.
    """

    label: str
    node: Node
    top: Polynomial
    poles: Roots
    period: Number
    prewarp_frequency: Number

    @property
    def bottom(self) -> Polynomial:
        return ProperFraction(self.top, self.poles, "s").bottom


def _period(desk: Desk) -> Number:
    """Return the sample time, from T or from the rate f_s. If both are given they must agree."""
    constants, exact = desk.givens.constants, desk.exact()
    given = []
    if "T" in constants:
        given.append(tidy(exact.name("T")))
    if "f_s" in constants:
        given.append(tidy(exact.name("f_s") ** -1))
    if not given:
        # T may be a letter that the answer keeps. If it is not, this asks for its value.
        given.append(exact.name("T"))
    if not all(key(each).real > 0 and not key(each).imag and is_zero(each - given[0]) for each in given):
        raise FilterError("Give one sample time above 0, as in T = 0.1, or a rate, as in fs = 10.")
    return given[0]


def analog_system(desk: Desk, subject: Subject) -> AnalogSystem:
    """Return the subject's H(s), with its poles found and checked against the typed formula."""
    assert isinstance(subject.definition, givens.Transform)
    node = subject.definition.formula
    formula = desk.exact().of(node)
    if formula.has(Z, N):
        raise FilterError("A function of s can have no z and no n in it.")
    warps = [desk.exact().of(each.frequency) for each in desk.givens.all(givens.Prewarp)]
    system = AnalogSystem(
        f"{subject.capital}(s)",
        node,
        *numerator_and_poles(formula, S),
        _period(desk),
        warps[0] if warps else sp.S.Zero,
    )
    for s in PROBES:
        confirm_zero([value_at(system.top, s) / value_at(system.bottom, s), -desk.numeric().at(s=s).of(node)])
    return system


def _bilinear_constant(desk: Desk, system: AnalogSystem) -> tuple[Number, WrittenStep]:
    """Return the c of s = c·(1 − z⁻¹)/(1 + z⁻¹), and the step that finds it."""
    write, period = desk.write, system.period
    if is_zero(system.prewarp_frequency):
        return 2 / period, WrittenStep(
            "With no prewarping, the constant is twice the sample rate.",
            f"c = 2/T = {write.number(2 / period)}",
        )
    if not 0 < key(system.prewarp_frequency * period).real < math.pi:
        raise FilterError("The frequency to prewarp at must lie between 0 and half the sample rate.")
    scale = tidy(system.prewarp_frequency / sp.tan(system.prewarp_frequency * period / 2))
    sentence = "Prewarp: choose the constant so that this one frequency lands where it should."
    return scale, WrittenStep(sentence, f"c = ω/tan(ωT/2) = {write.number(scale)}")


def _substitute_bilinear(polynomial: Polynomial, scale: Number, order: int) -> Polynomial:
    """Return p(s)·(1 + z⁻¹)^order at s = scale·(1 − z⁻¹)/(1 + z⁻¹), in rising powers of z⁻¹."""
    total: Polynomial = ()
    for k, coefficient in enumerate(polynomial):
        factors = [(1, -1)] * k + [(1, 1)] * (order - k)
        total = plus(total, times((coefficient * scale**k,), *factors))
    return total


def _bilinear(desk: Desk, system: AnalogSystem, label: str) -> tuple[Ratio, list[WrittenStep]]:
    """Return H(z) by the bilinear transform, and the steps to it."""
    write = desk.write
    scale, constant_step = _bilinear_constant(desk, system)
    order = max(len(system.top), len(system.bottom)) - 1
    if any(is_zero(pole - scale) for pole, _ in system.poles):
        raise FilterError(f"The pole at s = {write.number(scale)} would land at z = ∞. Choose another T.")
    top = _substitute_bilinear(system.top, scale, order)
    bottom = _substitute_bilinear(system.bottom, scale, order)
    mapped = [(tidy((scale + pole) / (scale - pole)), count) for pole, count in system.poles]
    poles = [(pole, count) for pole, count in mapped if not is_zero(pole)]
    # If H(s) has more zeros than poles, its poles at s = ∞ land at z = −1.
    poles.append((-sp.S.One, order + 1 - len(system.bottom)))
    ratio = Ratio.of(times(top, (1 / bottom[0],)), poles)
    c = numeric(scale)
    confirm_function(ratio, lambda z: desk.numeric().at(s=c * (z - 1) / (z + 1)).of(system.node))
    s = f"{bracketed(write.number(scale))} ((1 - z^-1)/(1 + z^-1))"
    formula = over(write.falling(system.top, "s"), write.falling(system.bottom, "s"))
    factor = "1 + z⁻¹" if order == 1 else f"(1 + z⁻¹)^{order}"
    return ratio, [
        constant_step,
        WrittenStep("Put this in the place of s.", f"s = {s} ⇒ {label} = {with_value(formula, 's', s)}"),
        WrittenStep(
            f"Multiply above and below by {factor}, and gather the terms.",
            f"{label} = ({write.polynomial(top)})/({write.polynomial(bottom)})",
        ),
        WrittenStep(
            "Divide through, so that the denominator starts with 1.",
            f"{label} = {write.ratio(ratio.reduced, factored=False)}",
        ),
    ]


def _confirm_samples(sequence: Sequence, fraction: ProperFraction, period: Number, scale: Number) -> None:
    """Check by the matrix exponential of the companion form, which needs no partial fractions."""
    bottom = fraction.bottom
    size = len(bottom) - 1
    matrix, state = mp.matrix(size), mp.matrix(size, 1)
    for k in range(size):
        matrix[size - 1, k] = -numeric(bottom[k])
        if k:
            matrix[k - 1, k] = 1
    state[size - 1] = 1
    step = mp.expm(matrix * numeric(period))
    for n in range(2 * size + 2):
        confirm_zero(
            [-sequence.at(n), *(numeric(scale * each) * state[k] for k, each in enumerate(fraction.top))]
        )
        state = step * state


def _sample_response(
    desk: Desk, label: str, fraction: ProperFraction, period: Number, scale: Number
) -> tuple[Sequence, list[WrittenStep]]:
    """Return the samples of the inverse Laplace transform, times `scale`, and the steps to its fractions."""
    terms, steps = split(desk.write, label, fraction)
    modes = []
    for residue, pole, order in terms:
        weight = scale * residue * period ** (order - 1) / math.factorial(order - 1)
        modes.append(Mode(snap_to_polar(tidy(sp.exp(pole * period))), (sp.S.Zero,) * (order - 1) + (weight,)))
    sequence = Sequence.of(modes)
    _confirm_samples(sequence, fraction, period, scale)
    write, n = desk.write, desk.index
    # H(s)/s gives the step response, which is called v.
    signal = "v" if label.endswith("/s") else "h"
    pairs = "1/(s - p) ↔ e^(p t)"
    if any(term.order > 1 for term in terms):
        pairs += ", 1/(s - p)^2 ↔ t e^(p t)"
    in_time = write.total(
        (
            residue / math.factorial(order - 1),
            f"{power('t', order - 1)} {_exponential_text(write, pole)}".strip(),
        )
        for residue, pole, order in terms
    )
    sampled = with_value(in_time, "t", write.total([(period, n)]))
    if scale != 1:
        sampled = f"{bracketed(write.number(scale))}·({sampled})"
    sentence = f"Sample it at t = {n}T" + ("." if signal == "v" else ", and scale by T.")
    return sequence, [
        *(steps if len(fraction.bottom) > 2 else []),
        WrittenStep("From the table of Laplace transforms:", pairs),
        WrittenStep(f"So this is the analog response, {signal}_a, for t ≥ 0.", f"{signal}_a = {in_time}"),
        WrittenStep(sentence, f"{signal}[{n}] = {sampled}"),
    ]


def _exponential_text(write: Writer, pole: Number) -> str:
    return "" if is_zero(pole) else f"e^({write.total([(pole, 't')])})"


def _base_steps(write: Writer, system: AnalogSystem) -> list[WrittenStep]:
    """Return where each pole lands, if that is not plain from its exponential."""
    exponents = [tidy(pole * system.period) for pole, _ in system.poles if not is_zero(pole)]
    pairs = [(f"e^({write.number(each)})", write.number(tidy(sp.exp(each)))) for each in exponents]
    line = ", ".join(f"{power} = {base}" for power, base in pairs if "e" not in base)
    return [WrittenStep("A pole p gives the base e^(pT).", line)] if line else []


def _match_response(
    desk: Desk, system: AnalogSystem, label: str, *, held: bool
) -> tuple[Ratio, list[WrittenStep]]:
    """Return the H(z) that samples the analog impulse response, and the steps to it.

    If the input is `held` by a zero-order hold, it samples the step response instead.
    """
    write, n = desk.write, desk.index
    # The step response is that of H(s)/s, which has one more pole.
    added_poles = 1 if held else 0
    if len(system.top) >= len(system.bottom) + added_poles:
        needs = "no more zeros than poles" if held else "more poles than zeros, or h(t) would hold an impulse"
        raise FilterError(f"This method needs {needs}. The bilinear transform takes any H(s).")
    fraction = ProperFraction(system.top, merge_roots([*system.poles, (sp.S.Zero, added_poles)]), "s")
    start = f"{system.label}/s" if held else system.label
    sequence, steps = _sample_response(
        desk, start, fraction, system.period, sp.S.One if held else system.period
    )
    if any(key(pole).imag or not pole.is_Rational for pole, _ in system.poles) and len(system.bottom) > 2:
        steps = [*root_steps(desk, "poles", system.bottom, system.poles, "s"), *steps]
    found = from_sequence(desk, "v" if held else label[0].lower(), sequence)
    confirm_pair(sequence.at, found.ratio, found.ring, [0])
    sentence = f"Write each exponential as a power of its base, from {n} = 0 on."
    steps += [
        *_base_steps(write, system),
        WrittenStep(sentence, f"{found.name}[{n}] = {write.sequence(sequence)}"),
        *(each for each in found.steps if not each.sentence.startswith("Write")),
    ]
    if not held:
        return found.ratio, steps
    ratio = (found.ratio * Ratio.of((1, -1))).reduced
    return ratio, [
        WrittenStep(
            f"A hold keeps the step response: {label} is 1 − z⁻¹ times the transform of its samples. "
            "Start from its Laplace transform.",
            f"{start} = {fraction.text(write)}",
        ),
        *steps,
        WrittenStep(
            "Divide by the transform of the step.", f"{label} = (1 - z^-1) V(z) = {write.ratio(ratio)}"
        ),
    ]


def sampled_system(desk: Desk, subject: Subject) -> Transformed:
    """Return the causal H(z) that the subject's method makes of its H(s)."""
    system = analog_system(desk, subject)
    notes = []
    if subject.method == "bilinear":
        ratio, steps = _bilinear(desk, system, "H(z)")
    elif not is_zero(system.prewarp_frequency):
        raise FilterError("Only the bilinear transform is prewarped.")
    else:
        ratio, steps = _match_response(desk, system, "H(z)", held=subject.method == "zoh")
    if subject.method == "impulse invariance":
        notes.append(
            f"The samples are scaled: h[{desk.index}] = T·h({desk.index}T). Some books leave the T out."
        )
    found = Transformed("h", ratio, EVERYWHERE, tuple(steps), notes=tuple(notes))
    reason = "It is causal, so the region lies outside every pole."
    return with_region(desk, found, ratio.rings()[-1], reason, is_factored=subject.method != "bilinear")
