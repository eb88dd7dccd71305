"""The z-transform of a sequence, term by term from the table of pairs."""

from dataclasses import replace
from typing import Any

import sympy as sp

from ...errors import FilterError
from ...notation.ranges import SAME_RADIUS
from ...notation.tree import NumberList
from ..algebra.numbers import angle, key, mp, radius
from ..algebra.ratios import Ratio, for_fractions, missing_poles, transform
from ..algebra.sequences import ExactRing, Mode, Sequence, sequence_of
from ..algebra.values import STEP, N
from ..algebra.writing import joined, mirror_of
from ..sheets import givens
from ..sheets.subjects import Subject
from .checks import confirm_pair
from .desk import Desk, Samples, Transformed, WrittenStep
from .regions import RUNS_LEFT, RUNS_RIGHT

# With more terms than these, the sum over a common denominator is too long to follow.
MOST_MULTIPLIED_OUT = 4
# The pairs that a table lists, with m for the index.
RIGHT_POWER = "a^m u[m] ↔ 1/(1 - a z^-1), |z| > |a|"
LEFT_POWER = "-a^m u[-m - 1] ↔ 1/(1 - a z^-1), |z| < |a|"
_RESONATOR = "(1 - 2r cos(θ) z^-1 + r^2 z^-2)"
SINUSOIDS = (
    f"r^m cos(θ m) u[m] ↔ (1 - r cos(θ) z^-1)/{_RESONATOR}, "
    f"r^m sin(θ m) u[m] ↔ (r sin(θ) z^-1)/{_RESONATOR}, "
    "|z| > r"
)
# By the order of the pole.
RAMPS = {
    2: "m a^m u[m] ↔ (a z^-1)/(1 - a z^-1)^2",
    3: "m^2 a^m u[m] ↔ (a z^-1 + a^2 z^-2)/(1 - a z^-1)^3",
}


def real_terms(sequence: Sequence) -> list[Sequence]:
    """Return the sequence's terms: each conjugate pair of modes together, and every other mode alone."""
    found = []
    for mode in sequence.modes:
        mirror = mirror_of(mode, sequence)
        if not mirror or key(mode.pole).imag > 0:
            found.append(Sequence((mode, mirror) if mirror else (mode,)))
    return found


def region_of(desk: Desk, sequence: Sequence, name: str) -> ExactRing:
    """Return the sequence's region of convergence, and refuse a sequence that has none."""
    ring = sequence.ring()
    inner, outer = map(desk.write.number, ring)
    if ring.edges[0] >= ring.edges[1] * (1 - SAME_RADIUS):
        hint = f" If it starts at 0, multiply it by u[{desk.index}]." if inner == outer else ""
        raise FilterError(
            f"{name}[{desk.index}] has no region of convergence, and so no transform: its right side needs "
            f"|z| > {inner}, and its left side |z| < {outer}.{hint}"
        )
    return ring


def _table_steps(desk: Desk, group: Sequence) -> list[WrittenStep]:
    """Return the entries of the table that a term needs."""
    mode, n = group.modes[0], desk.index
    if len(group.modes) > 1:
        rules = [("The table has the damped sinusoids.", SINUSOIDS)]
    else:
        way, pair = ("right", RIGHT_POWER) if mode.right else ("left", LEFT_POWER)
        rules = [(f"A geometric series gives the pair for a power that runs to the {way}.", pair)]
    order = len(mode.polynomial)
    rule = f"A factor {n} turns a transform F(z) into −z dF/dz, which repeats the pole."
    rules += [(rule, line) for count, line in RAMPS.items() if count <= order]
    return [WrittenStep(sentence, desk.in_table(line)) for sentence, line in rules]


def _matching_sentence(desk: Desk, mode: Mode, *, paired: bool) -> str:
    """Return the sentence that says how the table's pair applies to a mode, or to a conjugate pair."""
    write = desk.write
    a, r, theta = map(desk.in_table, "arθ")
    if paired:
        clauses = [
            f"Here {r} = {write.number(radius(mode.pole))} and {theta} = {write.number(angle(mode.pole))}, "
            f"and the poles are {r}·e^(±j{theta})"
        ]
    else:
        clauses = [f"Here {a} = {write.number(mode.pole)}"]
    if not mode.right and (paired or len(mode.polynomial) > 1):
        clauses.append("running to the left changes the sign and turns the region inwards")
    if mode.shift:
        moved = "a delay" if mode.shift > 0 else "an advance"
        clauses.append(f"{moved} of {abs(mode.shift)} multiplies by z^{-mode.shift}")
    return "; ".join(clauses) + "."


def _adding_steps(desk: Desk, found: Transformed, parts: list[Ratio]) -> list[WrittenStep]:
    """Return the steps that add the terms' transforms over a common denominator."""
    write, whole = desk.write, found.ratio
    steps = [
        WrittenStep(
            "The transform is linear, so add them.", f"{found.label} = {joined(map(write.ratio, parts))}"
        )
    ]
    products = []
    for part in (each for each in parts if each.top):
        lacking = write.factors(missing_poles(part.poles, whole.poles))
        top = write.polynomial(part.top, part.shift)
        if " " in top or "/" in top:
            products.append(f"({top}){lacking}")
        else:
            products.append(f"{top}·{lacking}" if lacking else top)
    if len(products) <= MOST_MULTIPLIED_OUT:
        line = f"{joined(products)} = {write.polynomial(whole.top, whole.shift)}"
        steps.append(
            WrittenStep(
                "For a common denominator, multiply each numerator by the factors that it lacks.", line
            )
        )
    return [
        *steps,
        WrittenStep("That is the numerator.", f"{found.label} = {write.ratio(for_fractions(whole))}"),
    ]


def _region_reason(desk: Desk, found: Transformed, terms: list[Sequence]) -> str:
    if not found.ratio.reduced.poles:
        return "The sequence is finite, so the sum converges everywhere, except perhaps at 0 and ∞."
    if len(terms) > 1:
        regions = " and ".join(dict.fromkeys(desk.write.ring(term.ring()) for term in terms))
        return f"The region is what the terms’ regions, {regions}, have in common."
    return RUNS_RIGHT if found.ring.outer == sp.oo else RUNS_LEFT


def from_sequence(desk: Desk, name: str, sequence: Sequence) -> Transformed:
    """Return the transform of a sequence that is in closed form."""
    write = desk.write
    ring = region_of(desk, sequence, name)
    ratio = transform(sequence)
    found = Transformed(name, ratio, ring, known=sequence)
    terms, pulses = real_terms(sequence), Sequence(pulses=sequence.pulses)
    # The pulses together count as one term.
    count = len(terms) + 1 if pulses.pulses else len(terms)
    steps = []
    if count > 1 or any(mode.shift or not mode.right for mode in sequence.modes):
        sentence = f"Write {name}[{desk.index}] as terms that are in the table."
        steps.append(WrittenStep(sentence, f"{name}[{desk.index}] = {write.sequence(sequence)}"))
    if pulses.pulses:
        line = f"{write.sequence(pulses)} ↔ {write.ratio(transform(pulses))}"
        steps.append(WrittenStep("A pulse at time m has the transform z⁻ᵐ.", line))
    for term in terms:
        line = f"{write.sequence(term)} ↔ {write.ratio(transform(term))}, {write.ring(term.ring())}"
        steps += [
            *_table_steps(desk, term),
            WrittenStep(_matching_sentence(desk, term.modes[0], paired=len(term.modes) > 1), line),
        ]
    if count > 1:
        steps += _adding_steps(desk, found, [transform(each) for each in (pulses, *terms)])
    elif steps:
        # The only term's transform is the answer, so name it in the last step.
        sentence, line, _ = steps.pop()
        steps.append(WrittenStep(sentence, line.replace("↔", f"↔ {found.label} =", 1)))
    reason = _region_reason(desk, found, terms)
    return replace(found, steps=tuple(steps), region_steps=(WrittenStep(reason, write.region(ring, ratio)),))


def typed_samples(desk: Desk, subject: Subject) -> Samples:
    """Return a sequence straight from its text."""
    assert isinstance(subject.definition, givens.GivenSequence)
    evaluator, pieces = desk.numeric(), subject.definition.pieces
    is_cut = subject.onset == "started"
    return lambda n: mp.mpf(0) if is_cut and n < 0 else evaluator.at(n=n).sequence(pieces)


def sequence_with_onset(formula: Any, subject: Subject) -> Sequence:
    """Return a formula in n as a sequence, times u[n] if the subject is taken to start at n = 0."""
    return sequence_of(formula * STEP(N) if subject.onset == "started" else formula)


def given_sequence(desk: Desk, subject: Subject) -> Transformed:
    """Return the transform of a sequence that is typed in, with notes on what was assumed about it."""
    definition, n = subject.definition, desk.index
    assert isinstance(definition, givens.GivenSequence)
    sequence = sequence_with_onset(desk.exact().sequence(definition.pieces), subject)
    samples = typed_samples(desk, subject)
    found = from_sequence(desk, subject.name, sequence)
    confirm_pair(samples, found.ratio, found.ring, sequence.breaks)
    notes = []
    for formula, bounds in definition.pieces:
        if isinstance(formula, NumberList) and not bounds and formula.origin is None:
            notes.append(f"The list for {subject.name} was taken to start at {n} = 0.")
    if subject.onset == "started":
        notes.append(f"{subject.name} was taken to be 0 before {n} = 0.")
    return replace(found, samples=samples, notes=tuple(notes), is_list=definition.is_list)
