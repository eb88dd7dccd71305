"""Solve a difference equation from its initial conditions, by the one-sided transform and its shift rule.

The "state" is a run of known outputs, as many as the order: y[−2] and y[−1], say, or y[0] and y[1].
The "drive" is the equation's right-hand side, and the "memory" is what the state adds to its transform.
"""

from dataclasses import replace
from typing import Any, Literal

import sympy as sp

from ...errors import FilterError
from ..algebra.numbers import Number, is_zero, numeric, tidy
from ..algebra.polynomials import MAX_POLES
from ..algebra.ratios import Ratio, for_fractions, transform
from ..algebra.sequences import Sequence, sequence_of
from ..algebra.values import PULSE, STEP, N
from ..algebra.writing import joined, power, scaled
from ..sheets import givens
from ..sheets.givens import transform_name
from .checks import times_around
from .desk import Desk, Transformed, WrittenStep
from .equations import Recursion, confirm_equation
from .pairs import from_sequence
from .regions import EVERYWHERE, root_steps, with_region

# Which part of the output is wanted.
Share = Literal["whole", "zero-input", "zero-state"]
# How the sentence that introduces each part's equation begins.
OPENING_WORDS = {"whole": "This", "zero-input": "With no input, this", "zero-state": "From rest, this"}
# Samples by their n.
State = dict[int, Number]


def given_samples(desk: Desk, name: str) -> State:
    """Return the samples of a signal that the problem gives, such as y[−1] = 2."""
    exact, given = desk.exact(), {}
    for condition in desk.givens.all(givens.GivenSample):
        if condition.name == name:
            given[exact.whole(condition.index)] = tidy(exact.of(condition.value))
    return given


def _first_unknown(state: State) -> int:
    """Return the n of the first output after the state."""
    return max(state, default=-1) + 1


def _state(recursion: Recursion, given: State, drive: Sequence) -> State:
    """Return the state. If the given samples start after n = 0, the equation is run backwards to there."""
    a, name = recursion.a, recursion.output
    order = len(a) - 1
    first = min(given, default=0) if max(given, default=0) >= 0 else -order
    if missing := [n for n in range(first, first + order) if n not in given]:
        raise FilterError(
            f"An equation of order {order} needs {order} initial conditions: {name}[{missing[0]}] is missing."
        )
    if not -order <= first <= MAX_POLES:
        raise FilterError("The initial conditions must be next to n = 0.")
    state = {n: given[n] for n in range(first, first + order)}
    if not order:
        return {}
    for n in range(first - 1, -1, -1):
        later = sum(a[i] * state[n + order - i] for i in range(order))
        state[n] = tidy((drive.exactly(n + order) - later) / a[-1])
    earliest = min(first, 0)
    return {n: state[n] for n in range(earliest, earliest + order)}


def _shift_rule(desk: Desk, name: str, lead: int, state: State) -> tuple[WrittenStep, Ratio]:
    """Return the step that transforms y[n + lead] from n = 0 on, and what it adds to z^lead·Y(z)."""
    write = desk.write
    times = range(-1, lead - 1, -1) if lead < 0 else range(lead)
    sign = 1 if lead < 0 else -1
    main = f"{power('z', lead)} {transform_name(name)}(z)"
    rule = joined([main, write.total((sign, f"{name}[{n}] {power('z', lead - n)}".strip()) for n in times)])
    added = sum((Ratio.of((sign * state.get(n, 0),), (), n - lead) for n in times), Ratio())
    kind = "a delay brings in the samples before 0" if lead < 0 else "an advance drops the first samples"
    line = f"{name}[{write.time(-lead)}] ↔ {rule} = {joined([main, write.ratio(added)])}"
    return WrittenStep(f"In the one-sided transform, {kind}.", line), added


def _transform_left_side(
    desk: Desk, recursion: Recursion, state: State
) -> tuple[list[WrittenStep], str, Ratio]:
    """Return the shift rule for each term, the transformed left-hand side, and the memory."""
    start = _first_unknown(state)
    label = f"{transform_name(recursion.output)}(z)"
    steps, terms, memory = [], [], Ratio()
    for lag, coefficient in enumerate(recursion.a):
        if lag == start:
            terms.append((coefficient, label))
        elif not is_zero(coefficient):
            step, added = _shift_rule(desk, recursion.output, start - lag, state)
            steps.append(step)
            terms.append((coefficient, f"({step.line.rpartition(' = ')[2]})"))
            memory += added * Ratio.of((-coefficient,))
    return steps, desk.write.total(terms), memory


def _input_formula(desk: Desk, recursion: Recursion, source: Transformed | None) -> Any:
    """Return the input for all n, with the samples that are given before it starts."""
    earlier = given_samples(desk, recursion.input)
    sequence = source.sequence if source else Sequence()
    if any(time >= 0 or sequence.at(time) for time in earlier):
        raise FilterError(f"Samples of {recursion.input} may be given only before it starts.")
    return sp.Add(sequence.formula(), *(value * PULSE(N - time) for time, value in earlier.items()))


def _drive_steps(
    desk: Desk, recursion: Recursion, source: Transformed | None, side: Sequence
) -> list[WrittenStep]:
    """Return the steps that transform the right-hand side."""
    write, value = desk.write, transform(side)
    if not value.top:
        return []
    if not (source and value.reduced == (recursion.feedforward * source.ratio).reduced):
        written = WrittenStep(
            f"This is the right-hand side, from {desk.index} = 0 on.",
            f"f[{desk.index}] = {write.sequence(side)}",
        )
        return [written, *from_sequence(desk, "f", side).steps]
    if recursion.b == {0: 1}:
        return list(source.steps)
    line = f"{scaled(write.ratio(recursion.feedforward), source.label)} = {write.ratio(for_fractions(value))}"
    return [
        *source.steps,
        WrittenStep("The input is 0 before it starts, so its delays bring in nothing.", line),
    ]


def _solve(
    desk: Desk, recursion: Recursion, source: Transformed | None, state: State, side: Sequence
) -> Transformed:
    """Return the output's transform. `side` is the right-hand side, once the latest unknown is at n = 0."""
    write, a = desk.write, recursion.a
    start = _first_unknown(state)
    steps, shifted, memory = _transform_left_side(desk, recursion, state)
    in_z = start > 0
    driven = transform(side)
    ratio = (memory + driven) * recursion.feedback * Ratio.of((1,), (), start)
    found = Transformed(recursion.output, ratio, EVERYWHERE, in_z=in_z, from_zero=True)
    right = write.ratio(for_fractions(driven), in_z=in_z)
    total = joined([write.ratio(memory), right])
    gathering = f"Keep the terms in {found.label} on the left, and take the rest to the right."
    steps += [
        *_drive_steps(desk, recursion, source, side),
        WrittenStep("Put these into the equation.", f"{shifted} = {right}"),
        WrittenStep(gathering, f"{scaled(write.polynomial(a, -start), found.label)} = {total}"),
    ]
    if memory.top and driven.poles:
        steps.append(
            WrittenStep(
                "Put the right-hand side over one denominator.",
                f"{total} = {write.ratio(memory + driven, in_z=in_z)}",
            )
        )
    if len(a) > 2:
        first, *others = root_steps(desk, "poles", a[::-1], recursion.feedback.poles)
        steps += [
            first._replace(sentence=f"To factor the bracket in front of {found.label}, find its roots in z."),
            *others,
        ]
    steps.append(
        WrittenStep(
            f"Divide, to leave {found.label} alone.", f"{found.label} = {write.ratio(ratio, in_z=in_z)}"
        )
    )
    reason = "A one-sided transform converges outside every pole."
    return with_region(desk, replace(found, steps=tuple(steps)), ratio.rings()[-1], reason, is_factored=True)


def _equation_step(desk: Desk, recursion: Recursion, start: int, side: Sequence, share: Share) -> WrittenStep:
    """Return the step that restates the equation with y[n + start] as its latest output."""
    write, name = desk.write, recursion.output
    left = write.total((each, f"{name}[{write.time(lag - start)}]") for lag, each in enumerate(recursion.a))
    sentence = f"{OPENING_WORDS[share]} is the equation for {desk.index} ≥ 0."
    return WrittenStep(sentence, f"{left} = {write.sequence(side)}")


def _notes(desk: Desk, recursion: Recursion, source: Transformed | None) -> tuple[str, ...]:
    notes = list(source.notes) if source else []
    notes.append(f"The solution is for {desk.index} ≥ 0.")
    if recursion.b and not source:
        notes.append("No input is given, so this is the zero-input response.")
    return tuple(notes)


def from_conditions(
    desk: Desk, recursion: Recursion, source: Transformed | None, given: State, share: Share
) -> Transformed:
    """Return the output for n ≥ 0 from its `given` samples, or its zero-input or zero-state share."""
    write, name, n = desk.write, recursion.output, desk.index
    x = _input_formula(desk, recursion, source)
    drive = sp.Add(recursion.forcing, *(value * x.subs(N, N - lag) for lag, value in recursion.b.items()))
    # A forcing such as n holds for every n, and only what follows the initial conditions is needed.
    state = _state(recursion, given, sequence_of(drive * STEP(N + len(recursion.a))))
    start = _first_unknown(state)
    steps = []
    if earlier := sorted(state.keys() - given.keys()):
        line = ", ".join(f"{name}[{time}] = {write.number(state[time])}" for time in earlier)
        steps.append(WrittenStep(f"Run the equation backwards to reach {n} = 0.", line))
    if share != "whole" and start:
        raise FilterError(f"To separate the two responses, give the samples before {n} = 0.")
    if share == "zero-input":
        drive = sp.S.Zero
    elif share == "zero-state":
        state = dict.fromkeys(state, sp.S.Zero)
    side = sequence_of(drive.subs(N, N + start) * STEP(N))
    if start != recursion.lead or share != "whole" or not desk.givens.all(givens.Equation):
        steps.append(_equation_step(desk, recursion, start, side, share))
    found = _solve(desk, recursion, source, state, side)
    if share == "whole":
        _confirm(desk, recursion, found, source, state, given)
    return replace(found, steps=(*steps, *found.steps), notes=_notes(desk, recursion, source))


def _confirm(
    desk: Desk,
    recursion: Recursion,
    found: Transformed,
    source: Transformed | None,
    state: State,
    given: State,
) -> None:
    """Check the output against the typed equation, and refuse a given sample that disagrees with it."""
    earlier, sequence = given_samples(desk, recursion.input), found.sequence

    def x(n: int) -> Any:
        return numeric(earlier.get(n, 0)) + (source.sample(n) if source else 0)

    def y(n: int) -> Any:
        return sequence.at(n) if n >= 0 else numeric(state.get(n, 0))

    start = _first_unknown(state)
    times = [n for n in times_around([start, *sequence.breaks], 2 * len(recursion.a) + 3) if n >= start]
    confirm_equation(desk, recursion, y, x, times)
    for n, value in given.items():
        if n < min(state, default=0):
            continue
        solved = sequence.exactly(n) if n >= 0 else state[n]
        if not is_zero(solved - value):
            raise FilterError(f"{found.name}[{n}] does not agree with the equation and the other conditions.")
