"""From a transform and its region to the sequence, through partial fractions and the table of pairs.

The fractions are found in powers of 1/z or, for a problem that is typed in powers of z, from X(z)/z.
A "group" is the fractions that make one term in time: all the pulses, or those of one pole or conjugate pair.
"""

import sympy as sp

from ..algebra.numbers import angle, key, radius, tidy
from ..algebra.polynomials import Polynomial, merge_roots, minus, polynomial_part, times
from ..algebra.ratios import PartialFraction, Ratio, bursts, for_fractions, inverse, partial_fractions
from ..algebra.sequences import ExactRing, Mode, Sequence
from ..algebra.writing import Writer, bracketed, in_powers_of_z, joined, mirror_of, over, power
from .checks import confirm_pair, confirm_zero, times_around
from .desk import Desk, Transformed, WrittenStep
from .fractions import ProperFraction, division, split
from .pairs import LEFT_POWER, RIGHT_POWER

# X(z)/z has a fraction for each pole at the origin. With more than these, powers of 1/z are less work.
MOST_AT_ORIGIN = 2
# One fraction: as it is written, and its value.
Entry = tuple[str, Ratio]
# More of the table in pairs.py: its first two pairs in powers of z, and those of a repeated pole by order.
RIGHT_POWER_IN_Z = "a^m u[m] ↔ z/(z - a), |z| > |a|"
LEFT_POWER_IN_Z = "-a^m u[-m - 1] ↔ z/(z - a), |z| < |a|"
REPEATED = {2: "(m + 1) a^m u[m] ↔ 1/(1 - a z^-1)^2", 3: "((m + 1)(m + 2)/2) a^m u[m] ↔ 1/(1 - a z^-1)^3"}
REPEATED_IN_Z = {2: "m a^(m - 1) u[m] ↔ z/(z - a)^2", 3: "(m·(m - 1)/2) a^(m - 2) u[m] ↔ z/(z - a)^3"}


def _ratio_of(fraction: PartialFraction) -> Ratio:
    return Ratio.of((fraction.residue,), [(fraction.pole, fraction.order)], fraction.shift)


def _group_by_pole(parts: list[Entry]) -> list[list[Entry]]:
    groups: dict[object, list[Entry]] = {}
    for text, ratio in parts:
        place = None
        if ratio.poles:
            pole = key(ratio.poles[0][0])
            place = (pole.real, abs(pole.imag))
        groups.setdefault(place, []).append((text, ratio))
    return list(groups.values())


def _group_by_delay_and_pole(write: Writer, fractions: list[PartialFraction]) -> list[list[Entry]]:
    by_delay: dict[int | None, list[Entry]] = {}
    for each in fractions:
        # The pulses stay together, whatever their delays.
        delay = each.shift if each.order else None
        by_delay.setdefault(delay, []).append((write.fractions([each]), _ratio_of(each)))
    return [group for entries in by_delay.values() for group in _group_by_pole(entries)]


def _burst_steps(desk: Desk, label: str, ratio: Ratio, top: Polynomial) -> list[WrittenStep]:
    """Return the steps that split top over the denominator of the ratio."""
    write, steps = desk.write, []
    direct = polynomial_part(top, ratio.bottom)
    rest = ProperFraction(minus(top, times(direct, ratio.bottom)), ratio.poles, "1/z")
    if direct:
        sentence = (
            "In z⁻¹, the numerator’s degree is not the lower, "
            f"so divide by {write.polynomial(ratio.bottom)}, highest power of z⁻¹ first."
        )
        steps.append(division(write, top, ratio.bottom, list(enumerate(direct))[::-1], sentence))
        line = f"{label} = {joined([write.polynomial(direct), rest.text(write)])}"
        steps.append(WrittenStep("That leaves a polynomial and a proper fraction.", line))
    if len(ratio.bottom) > 2 and rest.top:
        steps += split(write, '"the fraction"' if direct else label, rest)[1]
    return steps


def _shifted_burst_steps(
    desk: Desk, label: str, ratio: Ratio, parts: list[tuple[int, Polynomial]]
) -> list[WrittenStep]:
    """Return the steps that split each burst of the numerator, as V1(z) and so on, with its delay aside."""
    write, steps = desk.write, []
    for number, (shift, top) in enumerate(parts, 1):
        if len(parts) == 1:
            with_delay, without_delay = label, "V(z)"
        else:
            with_delay, without_delay = '"one part"', f"V{number}(z)"
        if own_steps := _burst_steps(desk, without_delay, ratio, top):
            formula = over(write.polynomial(top), write.factors(ratio.poles))
            product = f"{power('z', -shift)} {without_delay}".strip()
            sentence = "Set the power of z aside, since it only shifts the sequence, and split the rest."
            line = f"{with_delay} = {product}, {without_delay} = {formula}"
            steps += [WrittenStep(sentence, line), *own_steps]
    return steps


def _split_in_delays(desk: Desk, label: str, ratio: Ratio) -> tuple[list[WrittenStep], list[list[Entry]]]:
    """Return the steps to the partial fractions in powers of 1/z, and the fractions in groups."""
    parts = bursts(ratio) if ratio.top else []
    is_shifted = len(parts) > 1 or any(shift for shift, _ in parts)
    if not (parts and ratio.poles):
        steps = []
    elif is_shifted:
        steps = _shifted_burst_steps(desk, label, ratio, parts)
    else:
        steps = _burst_steps(desk, label, ratio, parts[0][1])
    fractions = partial_fractions(ratio)
    if steps and (is_shifted or not fractions[0].order) and len(ratio.bottom) > 2:
        steps.append(WrittenStep("Put the parts together.", f"{label} = {desk.write.fractions(fractions)}"))
    return steps, _group_by_delay_and_pole(desk.write, fractions)


def _split_over_z(desk: Desk, label: str, ratio: Ratio) -> tuple[list[WrittenStep], list[list[Entry]]]:
    """Return the steps to the partial fractions by way of X(z)/z, and the fractions in groups."""
    write = desk.write
    # The zeros that X(z)/z has at the origin. A negative count is of poles.
    origin = ratio.zeros_at_origin - 1
    top = in_powers_of_z(ratio)[0]
    fraction = ProperFraction(
        top[1:] if origin >= 0 else top, merge_roots([(sp.S.Zero, -origin), *ratio.poles]), "z"
    )
    sentence = "Divide by z first, so that each fraction gets back the z that the table’s pairs have on top."
    terms, steps = split(write, f"{label}/z", fraction)
    parts: list[Entry] = []
    for term in terms:
        if key(term.pole):
            value = Ratio.of((term.residue,), [(term.pole, term.order)], term.order - 1)
            parts.append((fraction.sum_text(write, [term], "z"), value))
        else:
            value = Ratio.of((term.residue,), (), term.order - 1)
            parts.append((write.ratio(value), value))
    back = WrittenStep("Multiply by z again.", f"{label} = {joined(text for text, _ in parts)}")
    return [WrittenStep(sentence, f"{label}/z = {fraction.text(write)}"), *steps, back], _group_by_pole(parts)


def _uses_x_over_z(found: Transformed, ratio: Ratio) -> bool:
    is_one_pair = len(ratio.top) == 1 and len(ratio.poles) == 1 and ratio.zeros_at_origin == 1
    has_few_at_origin = 1 - ratio.zeros_at_origin <= MOST_AT_ORIGIN
    return found.in_z and bool(ratio.poles) and ratio.shift >= 0 and has_few_at_origin and not is_one_pair


def partial_fraction_steps(desk: Desk, found: Transformed) -> tuple[list[WrittenStep], list[list[Entry]]]:
    """Return the steps to the partial fractions, which are the same in every region, and those in groups."""
    ratio = for_fractions(found.ratio)
    if _uses_x_over_z(found, ratio):
        return _split_over_z(desk, found.label, ratio)
    steps, groups = _split_in_delays(desk, found.label, ratio)
    if found.in_z and ratio.poles:
        steps.insert(
            0, WrittenStep("Write it in powers of z⁻¹.", f"{found.label} = {desk.write.ratio(ratio)}")
        )
    return steps, groups


def _sinusoid_steps(desk: Desk, fractions: list[Ratio]) -> list[WrittenStep]:
    """Return the steps that make a real sinusoid of the fractions of a conjugate pair."""
    write = desk.write
    r, theta, c, d = map(desk.in_table, "rθcd")
    upper = [each for each in fractions if key(each.poles[0][0]).imag > 0]
    pole = upper[0].poles[0][0]
    squares = " + ".join(f"{bracketed(write.number(part))}^2" for part in pole.as_real_imag())
    polar = f"{r} = sqrt({squares}) = {write.number(radius(pole))}, {theta} = {write.number(angle(pole))}"
    line = desk.in_table("r^m (2c cos(θ m) - 2d sin(θ m))")
    if len(upper) == 1:
        real, imaginary = upper[0].top[0].as_real_imag()
        line += f", {c} = {write.number(real)}, {d} = {write.number(imaginary)}"
    return [
        WrittenStep(
            f"Write the pole {write.number(pole)} as {r}·e^(j{theta}), by its length and its angle.", polar
        ),
        WrittenStep(
            f"If its residue is {c} + j{d}, its term and the conjugate one add up to twice the real "
            "part, a sinusoid.",
            line,
        ),
    ]


def _repeated_steps(
    desk: Desk, group: list[Entry], ring: ExactRing, reason: str, *, in_z: bool
) -> list[WrittenStep]:
    """Return a step for each fraction of a repeated pole."""
    write, a = desk.write, desk.in_table("a")
    steps: list[WrittenStep] = []
    for text, value in group:
        (pole, order), residue = value.poles[0], value.top[0]
        sentence = "This fraction runs the same way." if steps else reason
        if in_z and order > 1 and pole != 1:
            raised = f"^{order - 1}" if order > 2 else ""
            sentence += f" To write its pair with {a}^{desk.index}, divide the residue by {a}{raised}."
            divisor = bracketed(write.number(pole)) + raised
            quotient = write.number(tidy(residue / pole ** (order - 1)))
            steps.append(WrittenStep(sentence, f"{bracketed(write.number(residue))}/{divisor} = {quotient}"))
            sentence = "That is the factor in front."
        steps.append(WrittenStep(sentence, f"{text} ↔ {write.sequence(inverse(value, ring))}"))
    return steps


def _table_steps(desk: Desk, mode: Mode, order: int, *, in_z: bool) -> list[WrittenStep]:
    """Return the steps that quote the table's pairs for a pole of this order."""
    if in_z:
        pairs = [RIGHT_POWER_IN_Z if mode.right else LEFT_POWER_IN_Z]
    else:
        pairs = [RIGHT_POWER if mode.right else LEFT_POWER]
    repeated = REPEATED_IN_Z if in_z else REPEATED
    pairs += [f"{pair}, |z| > |a|" for count, pair in repeated.items() if count <= order]
    return [WrittenStep("From the table of pairs:", desk.in_table(pair)) for pair in pairs]


def _direction_sentence(desk: Desk, mode: Mode, order: int, *, in_z: bool) -> str:
    """Return the sentence that says which way a term runs, and how it differs from the table's pair."""
    n, size = desk.index, desk.write.number(radius(mode.pole))
    side, way = ("outside", "right") if mode.right else ("inside", "left")
    clauses = [f"The region lies {side} the radius {size}, so this runs to the {way}"]
    if order > 1 and not mode.right:
        clauses.append(f"that changes the sign, and turns u[{n}] into u[−{n} − 1]")
    if mode.shift and not in_z:
        clauses.append(f"the factor z^{-mode.shift} shifts it by {abs(mode.shift)}")
    return "; ".join(clauses) + "."


def _group_steps(desk: Desk, group: list[Entry], ring: ExactRing, *, in_z: bool) -> list[WrittenStep]:
    """Return the steps that turn one group of fractions into its term in time."""
    sequence = sum((inverse(value, ring) for _, value in group), Sequence())
    line = f"{joined(text for text, _ in group)} ↔ {desk.write.sequence(sequence)}"
    if not sequence.modes:
        return [WrittenStep("Each power z⁻ᵐ is a pulse at time m.", line)]
    mode = sequence.modes[0]
    order = max(value.poles[0][1] for _, value in group)
    steps = _table_steps(desk, mode, order, in_z=in_z)
    reason = _direction_sentence(desk, mode, order, in_z=in_z)
    if mirror_of(mode, sequence):
        steps += _sinusoid_steps(desk, [value for _, value in group])
    elif order > 1:
        steps += _repeated_steps(desk, group, ring, reason, in_z=in_z)
        return [*steps, WrittenStep("Add them.", line)] if len(group) > 1 else steps
    return [*steps, WrittenStep(reason, line)]


def pair_steps(
    desk: Desk, found: Transformed, groups: list[list[Entry]], ring: ExactRing
) -> list[WrittenStep]:
    """Return the steps from the partial fractions to the sequence for one region."""
    in_z = _uses_x_over_z(found, for_fractions(found.ratio))
    steps = [step for group in groups for step in _group_steps(desk, group, ring, in_z=in_z)]
    sequence = inverse(found.ratio, ring)
    by_hand = sum((inverse(value, ring) for group in groups for _, value in group), Sequence())
    confirm_pair(sequence.at, found.ratio, ring, sequence.breaks)
    for n in times_around(sequence.breaks, sequence.order + 1):
        # 1 − 1 adds nothing, but it keeps the tolerance from shrinking where a sample is 0.
        confirm_zero([by_hand.at(n), -sequence.at(n), 1, -1])
    added, final = (
        f"{found.name}[{desk.index}] = {desk.write.sequence(each)}" for each in (by_hand, sequence)
    )
    if len(groups) > 1:
        steps.append(WrittenStep("Add the terms.", added))
    if final != added:
        steps.append(WrittenStep("The same sequence can be written so.", final))
    return steps


def inversion(desk: Desk, found: Transformed) -> tuple[WrittenStep, ...]:
    """Return every step from the givens to the sequence."""
    if found.known is not None:
        return found.known_steps
    steps, groups = partial_fraction_steps(desk, found)
    return (*found.all_steps, *steps, *pair_steps(desk, found, groups, found.ring))
