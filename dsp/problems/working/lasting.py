"""The output for an input that lasts for all n: each exponential in it comes out scaled by H at its base."""

from typing import NamedTuple

from ...errors import FilterError
from ...notation.ranges import SAME_RADIUS
from ..algebra.lines import with_value
from ..algebra.numbers import Number, angle, is_on_circle, key, mp, numeric, tidy
from ..algebra.polynomials import exact_value
from ..algebra.ratios import Ratio, inverse
from ..algebra.sequences import Mode, Sequence
from ..algebra.writing import bracketed, has_mirror
from .checks import confirm_zero
from .desk import Desk, Transformed, WrittenStep
from .pairs import real_terms


class Lasting(NamedTuple):
    """An output with one formula for all n, and the steps to it. Each mode of `sequence` runs both ways."""

    sequence: Sequence
    steps: tuple[WrittenStep, ...]


def for_all_time(sequence: Sequence) -> Sequence:
    """Return the formula that the sequence has for large n, taken for every n."""
    modes = [mode for mode in sequence.modes if mode.right]
    return Sequence.of(
        Mode(mode.pole, mode.counted_from(0), 0, right) for mode in modes for right in (True, False)
    )


def _by_conjugate(desk: Desk, ratio: Ratio, z: Number) -> str:
    """Return the value at z as a product over a real denominator, or nothing if that would not help."""
    delay = tidy(1 / z)
    top = tidy(delay**ratio.shift * exact_value(ratio.top, delay))
    bottom = exact_value(ratio.bottom, delay)
    if not key(bottom).imag or desk.letters:
        return ""
    mirror = tidy(bottom.conjugate())
    first, second, size = (
        bracketed(desk.write.number(each)) for each in (top, mirror, tidy(bottom * mirror))
    )
    return f"{first}·{second}/{size}"


def _gain_steps(desk: Desk, system: Transformed, mode: Mode) -> list[WrittenStep]:
    """Return the steps that work out H at the base of one of the input's modes."""
    write, n = desk.write, desk.index
    value = system.ratio.exactly(mode.pole)
    base = write.number(mode.pole)
    label = system.label.removesuffix("(z)")
    formula = with_value(write.ratio(system.ratio.reduced), "z", base, write.number(tidy(1 / mode.pole)))
    sentence = f"The input has a term in a^{n} with a = {base}, which is in the region."
    if is_on_circle(mode.pole):
        turn = write.number(angle(mode.pole))
        sentence = (
            f"The input has the frequency θ = {turn}. Its base is e^(jθ) = {base}, on the unit circle and "
            "in the region."
        )
    sentence += f" There z⁻¹ = {write.number(tidy(1 / mode.pole))}."
    sides = [f"{label}({base})", formula]
    if conjugated := _by_conjugate(desk, system.ratio.reduced, mode.pole):
        sentence += " Multiply above and below by the denominator’s conjugate."
        sides.append(conjugated)
    steps = [WrittenStep(sentence, " = ".join(dict.fromkeys([*sides, write.number(value)])))]
    if key(value).imag and system.ratio.is_real:
        real, imaginary = (write.number(part) for part in value.as_real_imag())
        rule = f"cos(θ {n}) ⇒ c cos(θ {n}) - d sin(θ {n}), sin(θ {n}) ⇒ c sin(θ {n}) + d cos(θ {n})"
        steps.append(
            WrittenStep(
                f"Call that c + jd, with c = {real} and d = {imaginary}. The real and imaginary parts "
                "of the rule give these.",
                rule,
            )
        )
    return steps


def _term_steps(desk: Desk, given: Sequence, output: Sequence) -> list[WrittenStep]:
    """Return what each term of the input turns into."""
    lines = []
    for term in real_terms(Sequence(tuple(mode for mode in given.modes if mode.right))):
        bases = [key(mode.pole) for mode in term.modes]
        result = Sequence(tuple(mode for mode in output.modes if key(mode.pole) in bases))
        lines.append(" ⇒ ".join(desk.write.sequence(each, gated=False) for each in (term, result)))
    return [
        WrittenStep(
            "With the value of H at its own base, this term of the input gives this term of the output.", line
        )
        for line in lines
    ]


def _require_in_region(desk: Desk, system: Transformed, mode: Mode) -> None:
    write, n = desk.write, desk.index
    inner, outer = system.ring.edges
    if not inner * (1 + SAME_RADIUS) < abs(key(mode.pole)) < outer * (1 - SAME_RADIUS):
        raise FilterError(
            f"The input has a term in ({write.number(mode.pole)})^{n}, "
            f"and that base is not in the system’s region, {write.ring(system.ring)}. "
            f"The convolution sum diverges. If the input starts at 0, multiply it by u[{n}]."
        )


def _confirm(ratio: Ratio, given: Sequence, output: Sequence) -> None:
    """Check that the input and the output obey the system's difference equation around n = 0."""
    for n in range(-2, 3):
        inputs = [numeric(each) * given.at(n - lag) for lag, each in enumerate(ratio.top, ratio.shift)]
        outputs = [-numeric(each) * output.at(n - lag) for lag, each in enumerate(ratio.bottom)]
        # 1 − 1 adds nothing, but it keeps the tolerance from shrinking where the samples are 0.
        confirm_zero([*inputs, *outputs, mp.one, -mp.one])


def _rule_steps(desk: Desk, system: Transformed, modes: tuple[Mode, ...]) -> list[WrittenStep]:
    """Return the steps that state the rule, and work out H at the base of each of the input's modes."""
    n = desk.index
    sentence = "An exponential that lasts for all time comes out scaled, if its base is in the region."
    steps = [WrittenStep(sentence, f"a^{n} ⇒ {system.label.removesuffix('(z)')}(a) a^{n}")]
    bases = [mode.pole for mode in modes]
    for mode in modes:
        # In a real system, the lower base of a conjugate pair needs no working of its own.
        if not (key(mode.pole).imag < 0 and system.ratio.reduced.is_real and has_mirror(mode.pole, bases)):
            steps += _gain_steps(desk, system, mode)
    if any(len(mode.polynomial) > 1 for mode in modes):
        sentence = f"For a factor {n}, differentiate that rule with respect to a, and multiply by a."
        line = f'{n} a^{n} ⇒ ({n} H(a) + a D(a)) a^{n}, D(a) = "the derivative of H at a"'
        steps.append(WrittenStep(sentence, line))
    return steps


def lasting_output(desk: Desk, system: Transformed, source: Transformed) -> Lasting:
    """Return the output for an input that lasts for all n. `source` is that input, cut off before n = 0."""
    ratio, modes = system.ratio.reduced, source.sequence.modes
    for mode in modes:
        _require_in_region(desk, system, mode)
    # The output is the forced response to `source`: the modes that have the input's own bases.
    product = ratio * source.ratio
    response = inverse(product, product.rings()[-1])
    bases = [key(mode.pole) for mode in modes]
    forced = Sequence.of(mode for mode in response.modes if key(mode.pole) in bases)
    output, given = for_all_time(forced), for_all_time(source.sequence)
    _confirm(ratio, given, output)
    steps = [*system.all_steps, *_rule_steps(desk, system, modes)]
    terms = _term_steps(desk, given, output)
    closing = "The system is linear, so add them." if len(terms) > 1 else "That is the whole output."
    steps += [*terms, WrittenStep(closing, f"y[{desk.index}] = {desk.write.sequence(output, gated=False)}")]
    return Lasting(output, tuple(steps))
