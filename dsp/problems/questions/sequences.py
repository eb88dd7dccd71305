"""Questions whose answer is a sequence: an inverse, a response, a part of one, or its first samples."""

from dataclasses import replace

from ...errors import FilterError
from ..algebra.numbers import numeric
from ..algebra.polynomials import quotient
from ..algebra.ratios import inverse
from ..algebra.sequences import Mode, Sequence
from ..marking.sequences import InversesKey, SamplesKey, SequenceKey
from ..sheets import givens
from ..sheets.givens import Givens
from ..sheets.subjects import Subject
from ..working.checks import FAR
from ..working.deriving import derive_transform, lasting, output_of
from ..working.desk import Desk, Transformed, WrittenStep
from ..working.fractions import division
from ..working.inverting import inversion, pair_steps, partial_fraction_steps
from .common import confirm_close, is_on_or_outside_circle
from .types import Answer, is_a_step, is_a_system, is_worked, question

A_SEQUENCE = "3(2/7)^n u[n]"
SAMPLES_SHOWN = 6


def _sequence_answer(desk: Desk, found: Transformed) -> Answer:
    """Answer with a transform's sequence. The key knows those of its other regions, as likely slips."""
    write, sequence = desk.write, found.sequence
    formula = write.listed(sequence) if found.is_list else write.sequence(sequence)
    line = f"{found.name}[{desk.index}] = {formula}"
    rings = [] if found.from_zero else found.ratio.rings()
    others = tuple((write.ring(ring), found.ratio, ring) for ring in rings if ring.edges != found.ring.edges)
    steps = inversion(desk, found) or (WrittenStep("It is given. Write it in the table’s terms.", line),)
    return Answer(line, SequenceKey(sequence, found.from_zero, others), steps, found)


def _is_an_output(subject: Subject, _: Givens) -> bool:
    """Return whether it is a system's output, or a y that is made from other signals."""
    is_made = subject.name == "y" and subject.source in ("sequence", "transform") and not subject.given_form
    return subject.source == "output" or is_made


def _output_title(subject: Subject, _: Givens) -> str:
    if subject.source == "output" and subject.parents[0].source == "sequence" and len(subject.parents) > 1:
        names = " and ".join(f"{each.name}[{{n}}]" for each in reversed(subject.parents))
        return "Output {it}, the linear convolution of " + names
    return "Linear convolution {it}" if subject.is_convolution else "Output {it}"


@question("output", _output_title, form=A_SEQUENCE, tags=("output", "sequence"), offered=_is_an_output)
def output(desk: Desk, subject: Subject) -> Answer:
    if subject.onset == "lasting":
        return steady_state(desk, subject)
    return _sequence_answer(desk, derive_transform(desk, subject))


def _has_initial_conditions(subject: Subject, facts: Givens) -> bool:
    return subject.has_transform and subject.source == "output" and bool(facts.all(givens.GivenSample))


@question(
    "output",
    "Zero-input part of {it}",
    form=A_SEQUENCE,
    tags=("zero_input",),
    offered=_has_initial_conditions,
    only_if_asked=True,
)
def zero_input(desk: Desk, subject: Subject) -> Answer:
    return _sequence_answer(desk, output_of(desk, subject, "zero-input"))


@question(
    "output",
    "Zero-state part of {it}",
    form=A_SEQUENCE,
    tags=("zero_state",),
    offered=_has_initial_conditions,
    only_if_asked=True,
)
def zero_state(desk: Desk, subject: Subject) -> Answer:
    return _sequence_answer(desk, output_of(desk, subject, "zero-state"))


def _has_a_sequence_to_find(subject: Subject, facts: Givens) -> bool:
    """Return whether it is given by its transform or its roots, or is a sequence made from others."""
    # A convolution with one of these names is offered as an impulse response or as an output.
    is_offered_elsewhere = subject.is_convolution and subject.name in "hy"
    is_made = subject.source == "sequence" and not subject.given_form and not is_offered_elsewhere
    return is_worked(subject, facts) and (subject.source in ("transform", "roots") or is_made)


def _sequence_title(subject: Subject, _: Givens) -> str:
    if subject.source == "sequence":
        return f"{subject.name}[{{n}}], written out"
    return "Inverse z-transform of {transform}"


@question(
    "impulse_response",
    "Impulse response of {it}",
    form=A_SEQUENCE,
    tags=("impulse_response", "sequence"),
    offered=is_a_system,
)
@question("sequence", _sequence_title, form=A_SEQUENCE, offered=_has_a_sequence_to_find)
def sequence(desk: Desk, subject: Subject) -> Answer:
    return _sequence_answer(desk, derive_transform(desk, subject))


@question(
    "step_response",
    lambda subject, _: f"Step response of {subject.parents[0].words}",
    form="(3 - (2/7)^n) u[n]",
    offered=is_a_step,
)
def step_response(desk: Desk, subject: Subject) -> Answer:
    return _sequence_answer(desk, replace(derive_transform(desk, subject), is_list=False))


def _steady_and_transient(
    desk: Desk, subject: Subject
) -> tuple[Transformed, Sequence, Sequence, WrittenStep]:
    """Return an output, what lasts of it, what dies away, and the step that tells them apart."""
    system = derive_transform(desk, subject.parents[0])
    if not (system.ring.holds_circle and system.ring.outer.is_infinite):
        raise FilterError("The system is not both stable and causal, so its own terms do not die away.")
    found = derive_transform(desk, subject)
    lasts = [mode for mode in found.sequence.modes if mode.right and is_on_or_outside_circle(mode.pole)]
    steady = Sequence.of(Mode(mode.pole, mode.counted_from(0)) for mode in lasts)
    transient = found.sequence + steady.scaled(-1)
    confirm_close(transient.at(FAR), 0)
    step = WrittenStep(
        "A term dies away if its pole is inside the unit circle. These are the other terms.",
        f'"steady state" = {desk.write.sequence(steady)}',
    )
    return found, steady, transient, step


def _has_a_steady_state(subject: Subject, _: Givens) -> bool:
    """Return whether it is an output. If its input is also taken to last for all n, only that twin counts."""
    return subject.source == "output" and not subject.has_lasting_twin


def _steady_title(subject: Subject, _: Givens) -> str:
    return "Steady-state output {it}" if subject.onset == "lasting" else "Steady-state part of {it}"


@question("steady_state", "Steady-state part of {it}", form="7u[n]", offered=is_a_step, only_if_asked=True)
@question("steady_state", _steady_title, form="7cos(pi n/5 - 0.3)", offered=_has_a_steady_state)
def steady_state(desk: Desk, subject: Subject) -> Answer:
    if subject.onset == "lasting":
        whole, steps = lasting(desk, subject)
        line = f"y[{desk.index}] = {desk.write.sequence(whole, gated=False)}"
        return Answer(line, SequenceKey(whole), steps, None)
    found, steady, _, step = _steady_and_transient(desk, subject)
    line = f"{found.name}_ss[{desk.index}] = {desk.write.sequence(steady)}"
    return Answer(line, SequenceKey(steady, from_zero=True), (*inversion(desk, found), step), found)


@question(
    "transient",
    "Transient part of {it}",
    form=A_SEQUENCE,
    needs_decay=True,
    offered=is_a_step,
    only_if_asked=True,
)
@question(
    "transient",
    "Transient part of {it}",
    form=A_SEQUENCE,
    needs_decay=True,
    offered=lambda subject, _: subject.source == "output" and subject.onset != "lasting",
)
def transient(desk: Desk, subject: Subject) -> Answer:
    found, _, dying, step = _steady_and_transient(desk, subject)
    line = f"{found.name}_tr[{desk.index}] = {desk.write.sequence(dying)}"
    steps = (*inversion(desk, found), step, WrittenStep("The transient is the output without them.", line))
    return Answer(line, SequenceKey(dying, from_zero=True), steps, found)


def _has_regions_to_choose(subject: Subject, facts: Givens) -> bool:
    return is_worked(subject, facts) and subject.source in ("transform", "equation", "roots")


@question(
    "all_inverses",
    "Every region of {transform}, each with its sequence",
    form="… for |z| > 2; … for |z| < 2",
    offered=_has_regions_to_choose,
    uses_region=False,
)
def all_inverses(desk: Desk, subject: Subject) -> Answer:
    write = desk.write
    # Any stated region is dropped, and so is the note that one was assumed.
    found = replace(derive_transform(desk, replace(subject, regions=())), notes=())
    rings = found.ratio.rings()[::-1]
    regions = tuple(write.region(ring, found.ratio) for ring in rings)
    split, groups = partial_fraction_steps(desk, found)
    steps = [
        *found.all_steps[:-1],
        WrittenStep(
            "A region holds no pole, so the poles’ circles divide the plane into these.", ", ".join(regions)
        ),
        *split,
    ]
    for ring, region in zip(rings, regions, strict=True):
        steps += [WrittenStep("Now take this region.", region), *pair_steps(desk, found, groups, ring)]
    inverses = tuple((ring, inverse(found.ratio, ring)) for ring in rings)
    line = "; ".join(
        f"{found.name}[{desk.index}] = {write.sequence(each)} for {region}"
        for (_, each), region in zip(inverses, regions, strict=True)
    )
    return Answer(line, InversesKey(inverses, regions), tuple(steps), found)


def series_steps(desk: Desk, found: Transformed, count: int) -> tuple[WrittenStep, ...]:
    """Return the steps to the first samples: by long division if it is causal, and else by inverting."""
    ratio, write = found.ratio, desk.write
    if found.known is not None or not found.is_causal or not ratio.poles or ratio.shift >= count:
        return inversion(desk, found)
    top = (0,) * ratio.shift + ratio.top
    terms = quotient(top, ratio.bottom, count)
    for n, term in enumerate(terms):
        confirm_close(numeric(term), found.sequence.at(n))
    sentence = "It is causal, so divide the numerator by the denominator, lowest power of z⁻¹ first."
    return (
        *found.steps,
        WrittenStep(
            "Write it in powers of z⁻¹, multiplied out.",
            f"{found.label} = {write.ratio(ratio, factored=False)}",
        ),
        division(write, top, ratio.bottom, list(enumerate(terms)), sentence),
        WrittenStep(
            "The coefficient of z⁻ᵐ in the quotient is the sample at time m.",
            f"{found.label} = {write.polynomial(tuple(terms))} + …",
        ),
    )


def _samples_title(subject: Subject, _: Givens) -> str:
    return "First samples of the impulse response of {it}" if subject.is_system else "First samples of {it}"


@question("samples", _samples_title, form="3, 0.7, -1/4", offered=is_a_step, only_if_asked=True)
@question("samples", _samples_title, form="3, 0.7, -1/4", offered=is_worked)
def samples(desk: Desk, subject: Subject) -> Answer:
    found = derive_transform(desk, subject)
    values = [desk.write.number(found.sequence.exactly(n)) for n in range(SAMPLES_SHOWN)]
    line = ", ".join(f"{found.name}[{n}] = {value}" for n, value in enumerate(values))
    steps = (
        *series_steps(desk, found, SAMPLES_SHOWN),
        WrittenStep(f"Read off the samples from {desk.index} = 0 on.", line),
    )
    return Answer(line, SamplesKey(found.sequence), steps, found)
