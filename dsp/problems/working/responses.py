"""The output of a system: from rest by a product of transforms, or else by the shift rule."""

from dataclasses import replace

import sympy as sp

from ...errors import FilterError
from ...notation.parsing import parse
from ..algebra.numbers import is_zero
from ..algebra.sequences import sequence_of
from ..algebra.values import PULSE, STEP, N
from ..sheets import givens
from ..sheets.subjects import Subject
from .checks import times_around
from .convolving import convolve
from .desk import Desk, Transformed, WrittenStep
from .equations import Recursion, confirm_equation, recursion_for, recursion_of, system_of_equations
from .one_sided import Share, State, from_conditions, given_samples
from .pairs import from_sequence, given_sequence


def unit_step(desk: Desk, name: str = "x") -> Transformed:
    """Return the unit step as an input, with one step that quotes its transform."""
    definition = givens.GivenSequence(name, (givens.Piece(parse("u[n]")),))
    found = given_sequence(desk, Subject(name, "sequence", False, "", definition=definition))
    line = f"{found.label} = {desk.write.ratio(found.ratio)}, |z| > 1"
    return replace(
        found,
        steps=(WrittenStep("The input is the unit step, which has this transform.", line),),
        region_steps=(),
    )


def _from_rest(desk: Desk, recursion: Recursion, system: Transformed, source: Transformed) -> Transformed:
    """Return the output from rest, as the convolution of the input and the impulse response."""
    if system.known is None and not system.ratio.poles:
        # The taps of an FIR filter can be read off, so its output can be found by the table.
        taps = WrittenStep(
            "With no denominator, the coefficients are the impulse response.",
            f"{system.name}[{desk.index}] = {desk.write.sequence(system.sequence)}",
        )
        system = replace(system, known=system.sequence, known_steps=(*system.steps, taps))
    is_by_hand = source.is_list and system.known is not None
    return convolve(desk, recursion.output, [source, system] if is_by_hand else [system, source])


def _times_to_check(recursion: Recursion, output: Transformed) -> list[int]:
    """Return the n around each change in the output's formula, to a little past the equation's order."""
    return times_around(output.sequence.breaks, len(recursion.a) + 3)


def _forced_output(desk: Desk, recursion: Recursion, system: Transformed) -> Transformed:
    """Return the output from rest of an equation whose right-hand side is a formula."""
    forcing = recursion.forcing.subs(N, N + recursion.lead)
    notes = []
    if not forcing.has(STEP, PULSE):
        forcing *= STEP(N)
        notes.append(f"The right-hand side was taken to be 0 before {desk.index} = 0.")
    source = replace(from_sequence(desk, recursion.input, sequence_of(forcing)), notes=tuple(notes))
    found = _from_rest(desk, recursion, system, source)
    times = _times_to_check(recursion, found)
    if notes:
        # The right-hand side was cut off, so the typed equation only holds from there on.
        times = [n for n in times if n >= recursion.lead]
    confirm_equation(desk, recursion, found.sequence.at, source.sample, times)
    return found


def _conditions(desk: Desk, subject: Subject, recursion: Recursion) -> tuple[State, bool]:
    """Return the output's given samples, and whether they and the input's leave the system at rest."""
    if subject.source == "step" and subject.onset != "started":
        return {}, True
    given, earlier = (given_samples(desk, name) for name in (recursion.output, recursion.input))
    return given, max(given, default=-1) < 0 and all(map(is_zero, [*given.values(), *earlier.values()]))


def _transfer_function(desk: Desk, subject: Subject, system: Transformed | None) -> Transformed:
    return system or system_of_equations(desk, subject.parents[0])


def _is_convolution(recursion: Recursion, source: Transformed, given: State, share: Share) -> bool:
    """Return whether the wanted output of a system at rest is just the input convolved with h[n]."""
    # Zeros that are given as initial conditions cut off what an input did before n = 0.
    return recursion.forcing == 0 and share == "whole" and (source.is_causal or not given)


def _input(
    desk: Desk, subject: Subject, recursion: Recursion, source: Transformed | None
) -> Transformed | None:
    """Return the input. It is the unit step for a step response, and for an input u that is not given."""
    if subject.source == "step" or (recursion.input == "u" and not source):
        return unit_step(desk, "x" if recursion.input == "u" else recursion.input)
    return source


def response(
    desk: Desk, subject: Subject, system: Transformed | None, source: Transformed | None, share: Share
) -> Transformed:
    """Return an output or a step response. `system` is None for an equation, whose H may not be needed."""
    if system:
        desk = replace(desk, givens=desk.givens.without(givens.Equation))
        recursion = recursion_for(system)
    else:
        recursion = recursion_of(desk)
    source = _input(desk, subject, recursion, source)
    given, is_at_rest = _conditions(desk, subject, recursion)
    if is_at_rest and not (given or recursion.b):
        return _forced_output(desk, recursion, _transfer_function(desk, subject, system))
    if is_at_rest and source and _is_convolution(recursion, source, given, share):
        found = _from_rest(desk, recursion, _transfer_function(desk, subject, system), source)
        confirm_equation(desk, recursion, found.sequence.at, source.sample, _times_to_check(recursion, found))
        return found
    if subject.parents[0].regions and not _transfer_function(desk, subject, system).ring.outer.is_infinite:
        raise FilterError("Initial conditions run the equation forwards, so no other region can be chosen.")
    if is_at_rest:
        given = dict.fromkeys(range(1 - len(recursion.a), 0), sp.S.Zero)
    found = from_conditions(desk, recursion, source, given, share)
    return replace(found, steps=(*system.steps, *found.steps)) if system else found
