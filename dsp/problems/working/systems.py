"""Systems that are given by their roots, an input with its output, a loop or a characteristic equation."""

from dataclasses import replace

import sympy as sp

from ...errors import FilterError
from ..algebra.numbers import is_zero, radius, tidy
from ..algebra.polynomials import Roots, coefficients_of, merge_roots, roots_of
from ..algebra.ratios import UNITY, Ratio, denominator
from ..algebra.sequences import ExactRing
from ..algebra.values import Z
from ..algebra.writing import in_powers_of_z, over
from ..sheets import givens
from ..sheets.givens import transform_name
from ..sheets.subjects import Subject
from .checks import confirm_function
from .desk import Desk, Transformed, WrittenStep, notes_of, steps_of
from .regions import EVERYWHERE, in_region, with_region


def _fix_gain(desk: Desk, ratio: Ratio, scaling: givens.Scaling) -> tuple[Ratio, WrittenStep]:
    """Return the ratio scaled to a given value, such as H(1) = 2 or |H(−1)| = 1, and the step for that."""
    write = desk.write
    point = tidy(desk.exact().of(scaling.point))
    wanted = desk.exact().of(scaling.value)
    value = radius(ratio.exactly(point)) if scaling.is_magnitude else ratio.exactly(point)
    if is_zero(value):
        raise FilterError(
            f"There is a zero at z = {write.number(point)}, so its value there cannot fix the gain."
        )
    gain = tidy(wanted / value)
    side = f"{transform_name(scaling.name)}({write.number(point)})"
    sentence = "The given value fixes the gain."
    if scaling.is_magnitude:
        side = f"|{side}|"
        sentence = "The given value fixes the gain, which is taken to be positive."
    line = f"{side} = {write.total([(value, 'g')])} = {write.number(wanted)} ⇒ g = {write.number(gain)}"
    return ratio * Ratio.of((gain,)), WrittenStep(sentence, line)


def _given_roots(desk: Desk, kind: str) -> Roots:
    places = [place for each in desk.givens.all(givens.Roots) if each.kind == kind for place in each.places]
    return merge_roots((tidy(desk.exact().of(place)), 1) for place in places)


def from_roots(desk: Desk, subject: Subject) -> Transformed:
    """Return the system that has the given poles and zeros. Its gain is 1 unless a given value fixes it."""
    write = desk.write
    poles, zeros = _given_roots(desk, "poles"), _given_roots(desk, "zeros")
    delay = sum(count for _, count in poles) - sum(count for _, count in zeros)
    ratio = Ratio.of(denominator(zeros), [each for each in poles if not is_zero(each[0])], delay)
    form = over(f"g·{write.factors(zeros, 'z')}" if zeros else "g", write.factors(poles, "z"))
    steps = [
        WrittenStep(
            "Each zero is a factor above the line, and each pole one below it.",
            f"{subject.capital}(z) = {form}",
        )
    ]
    notes: tuple[str, ...] = ()
    if scalings := desk.givens.all(givens.Scaling):
        ratio, step = _fix_gain(desk, ratio, scalings[0])
        steps.append(step)
    else:
        notes = (
            "The roots leave the gain g open, so it was taken to be 1. H(1) = 1, for example, would fix it.",
        )
    steps.append(WrittenStep("Multiply out.", f"{subject.capital}(z) = {write.ratio(ratio, factored=False)}"))
    return in_region(
        desk,
        Transformed(subject.name, ratio, EVERYWHERE, tuple(steps), notes=notes),
        subject.regions,
        is_factored=True,
    )


def from_pair(desk: Desk, subject: Subject, source: Transformed, output: Transformed) -> Transformed:
    """Return the system that turns this input into this output, in a region that fits both of theirs."""
    ratio = (output.ratio * source.ratio.reduced.inverted()).reduced
    confirm_function(ratio, lambda z: output.ratio.at(z) / source.ratio.at(z))
    line = f"H(z) = {output.label}/{source.label} = {desk.write.ratio(ratio)}"
    steps = (*steps_of([source, output]), WrittenStep("Divide the output’s transform by the input’s.", line))
    found = Transformed("h", ratio, EVERYWHERE, steps, notes=notes_of([source, output]))

    def gives_the_output(ring: ExactRing) -> bool:
        inner, outer = max(ring.edges[0], source.ring.edges[0]), min(ring.edges[1], source.ring.edges[1])
        return inner < outer and output.ring.edges[0] <= inner and outer <= output.ring.edges[1]

    fitting = [ring for ring in ratio.rings() if gives_the_output(ring)]
    if subject.regions:
        found = in_region(desk, found, subject.regions, is_factored=True)
        fitting = [ring for ring in fitting if ring.edges == found.ring.edges]
    if not fitting:
        raise FilterError("No such system turns that input into that output: the regions do not fit.")
    if subject.regions:
        return found
    if len(fitting) > 1:
        found = replace(found, notes=(*found.notes, "More than one region fits. The outermost was taken."))
    return with_region(
        desk,
        found,
        fitting[-1],
        "Its overlap with the input’s region must lie in the output’s.",
        is_factored=True,
    )


def closed_loop(desk: Desk, open_loop: Transformed) -> Transformed:
    """Return G/(1 + G): the loop that unit negative feedback closes around the system G."""
    write, forward = desk.write, open_loop.ratio
    return_difference = UNITY + forward
    if not return_difference.top or return_difference.shift > 0:
        raise FilterError("The loop has no delay and a gain of −1, so its output is not defined.")
    # G and 1 + G have the same denominator, so only their numerators are left.
    numerator = Ratio.of(forward.top, (), forward.shift)
    ratio = numerator * Ratio.of(return_difference.top, (), return_difference.shift).inverted()
    confirm_function(ratio, lambda z: forward.at(z) / (1 + forward.at(z)))
    top, bottom = (write.falling(side, "z") for side in in_powers_of_z(forward))
    rule = f"T(z) = {open_loop.label}/(1 + {open_loop.label})"
    steps = (
        *open_loop.steps,
        WrittenStep("The loop feeds the error, input minus output, through the open loop.", rule),
        WrittenStep(
            "Multiply above and below by the open loop’s denominator.",
            f"T(z) = {over(top, f'({bottom}) + ({top})')} = {write.ratio(ratio, factored=False, in_z=True)}",
        ),
    )
    found = Transformed(
        "t",
        ratio,
        EVERYWHERE,
        steps,
        in_z=True,
        notes=("The feedback was taken to be negative, and of unit gain.",),
    )
    return with_region(
        desk,
        found,
        ratio.rings()[-1],
        "The loop is causal, so the region lies outside every pole.",
        is_factored=False,
    )


def from_characteristic(desk: Desk, subject: Subject) -> Transformed:
    """Return a causal system whose poles are the roots of the characteristic equation."""
    assert subject.expression
    polynomial = coefficients_of(sp.fraction(sp.together(desk.exact().of(subject.expression)))[0], Z)
    if len(polynomial) < 2:
        raise FilterError("The characteristic equation has no roots.")
    poles = [each for each in roots_of(polynomial) if not is_zero(each[0])]
    found = Transformed(
        "h", Ratio.of((1 / polynomial[-1],), poles, len(polynomial) - 1), EVERYWHERE, in_z=True
    )
    return with_region(
        desk,
        found,
        found.ratio.rings()[-1],
        "Taken as causal, it has the region outside every pole.",
        is_factored=False,
    )
