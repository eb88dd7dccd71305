"""Questions on properties other than stability: causal, FIR or IIR, linear phase and minimum phase."""

from functools import partial

import sympy as sp

from ..algebra.numbers import mp, numeric
from ..algebra.polynomials import Polynomial
from ..algebra.ratios import Ratio, inverse
from ..marking.choices import BothKey, ChoiceKey, PropertyKey
from ..sheets.subjects import Subject
from ..working.checks import AGREEMENT, FAR, PROBE_ANGLES, confirm, times_around
from ..working.deriving import derive_transform
from ..working.desk import Desk, Transformed, WrittenStep
from .common import is_on_or_outside_circle, radii_text
from .roots import zero_steps
from .stability import stability
from .types import Answer, has_a_region, is_a_system, question

YES_OR_NO = "yes or no"


def _yes_or_no(
    found: Transformed, word: str, holds: bool, steps: list[WrittenStep], reason: str, hint: str, *, yes: bool
) -> Answer:
    """Return the answer that the property `word` holds, or does not. `yes` is the reply to the question.

    The `reason` is the last step, and the `hint` is for a student who is wrong.
    """
    line = f'"It is {"" if holds else "not "}{word}"'
    return Answer(line, PropertyKey(word, holds, yes, hint), (*steps, WrittenStep(reason, line)), found)


def _causality(yes_if: bool, desk: Desk, subject: Subject) -> Answer:
    """Answer whether it is causal. `yes_if` is False for the question "Is it non-causal?"."""
    found = derive_transform(desk, subject)
    earlier = [n for n in times_around([0, *found.sequence.breaks], found.sequence.order + 2) if n < 0]
    confirm(found.is_causal == (not any(found.sequence.at(n) for n in earlier)))
    reason = (
        f"A causal sequence is 0 before {desk.index} = 0, so its region reaches out to z = ∞ and takes "
        "that in."
    )
    reason += " This one does." if found.is_causal else " This one does not."
    hint = "Does the region of convergence take in z = ∞?"
    return _yes_or_no(
        found, "causal", found.is_causal, list(found.all_steps), reason, hint, yes=found.is_causal == yes_if
    )


for _tag in ("causal", "non-causal"):
    question(
        "causal",
        f"Is {{it}} {_tag}?",
        form=YES_OR_NO,
        tags=(_tag,),
        letters="values",
        offered=has_a_region,
        prefers_system=True,
        only_if_asked=_tag != "causal",
    )(partial(_causality, _tag == "causal"))


@question(
    "fir_or_iir",
    "Is {it} FIR or IIR?",
    form="FIR or IIR",
    letters="values",
    offered=is_a_system,
    uses_region=False,
)
def fir_or_iir(desk: Desk, subject: Subject) -> Answer:
    found = derive_transform(desk, subject)
    is_finite = not found.ratio.reduced.poles
    confirm(is_finite == (found.sequence.support is not None))
    if is_finite:
        name = "FIR"
        reason = "It has no pole away from 0 and ∞, so its impulse response has only these samples."
        shown = f"{found.name}[{desk.index}] = {desk.write.sequence(found.sequence)}"
    else:
        name = "IIR"
        reason = "No zero cancels these poles, and each gives the impulse response a term that never ends."
        shown = desk.write.roots(found.ratio.reduced.poles)
    choices = ("FIR", r"\bfir\b|\bfinite"), ("IIR", r"\biir\b|\binfinite")
    hint = "Is there a pole away from the origin that no zero cancels?"
    return Answer(
        f'"It is {name}"',
        ChoiceKey(choices, frozenset({name}), hint),
        (*found.all_steps[:-1], WrittenStep(reason, shown)),
        found,
    )


def _is_mirrored(coefficients: Polynomial) -> bool:
    """Return whether they read the same backwards, but for conjugates and one factor such as −1."""
    values = [numeric(each) for each in coefficients]
    factor = values[0] / mp.conj(values[-1])
    return all(
        abs(mine - factor * mp.conj(theirs)) < AGREEMENT * abs(values[0])
        for mine, theirs in zip(values, values[::-1], strict=True)
    )


def _has_constant_delay(ratio: Ratio) -> bool:
    """Return whether the phase changes equally over equal steps of frequency, at a few places."""
    step = mp.mpf(1) / 7
    # Squaring hides the jump of π at a zero on the circle.
    turns = [(ratio.at(mp.expj(w + step)) / ratio.at(mp.expj(w))) ** 2 for w in map(mp.mpf, PROBE_ANGLES)]
    return all(abs(mp.arg(turn / turns[0])) < AGREEMENT for turn in turns)


@question(
    "linear_phase", "Does {it} have linear phase?", form=YES_OR_NO, letters="values", offered=is_a_system
)
def linear_phase(desk: Desk, subject: Subject) -> Answer:
    found, write = derive_transform(desk, subject), desk.write
    ratio = found.ratio.reduced
    holds = False
    if ratio.top and found.ring.holds_circle:
        holds = _is_mirrored(ratio.top) and _is_mirrored(ratio.bottom)
        confirm(holds == _has_constant_delay(ratio))
    sentence = (
        "The phase is linear just when the impulse response is symmetric or antisymmetric about some time."
    )
    if ratio.poles:
        steps = [
            *found.all_steps,
            WrittenStep(sentence, f"{found.name}[{desk.index}] = {write.sequence(found.sequence)}"),
        ]
        reason = (
            "It runs both ways alike."
            if holds
            else "It goes on for ever, and its two sides are not mirror images that die away."
        )
    else:
        taps = [write.number(each) for each in ratio.top]
        table = (('"forwards"', *taps), ('"backwards"', *taps[::-1]))
        steps = [
            *found.steps,
            WrittenStep(f"{sentence} Compare its samples with their reverse.", table=table),
        ]
        delay = write.number(sp.Rational(2 * ratio.shift + len(taps) - 1, 2))
        reason = (
            f"They match, apart from any common sign, so every frequency is delayed by {delay} samples."
            if holds
            else "They are neither equal nor opposite."
        )
    hint = "Is the impulse response symmetric, or antisymmetric?"
    return _yes_or_no(found, "linear phase", holds, steps, reason, hint, yes=holds)


def _why_not_minimum_phase(found: Transformed) -> str:
    """Return the first reason why a system is not minimum phase, or "" if it is."""
    ratio = found.ratio.reduced
    if not (found.is_causal and found.ring.holds_circle):
        return "The system itself is not both causal and stable."
    if any(is_on_or_outside_circle(zero) for zero, _ in ratio.zeros):
        return "A zero is not inside the unit circle, so no causal inverse is stable."
    if ratio.shift > 0:
        return "It starts with a delay, which is a zero at z = ∞, so its inverse is not causal."
    return ""


@question(
    "minimum_phase",
    "Is {it} minimum phase, so that it and its inverse are both causal and stable?",
    form=YES_OR_NO,
    letters="values",
    offered=is_a_system,
)
def minimum_phase(desk: Desk, subject: Subject) -> Answer:
    found = derive_transform(desk, subject)
    ratio = found.ratio.reduced
    steps = [*found.all_steps, *zero_steps(desk, ratio)]
    if ratio.zeros:
        sentence = "The zeros are the poles of the inverse system. They lie at these radii."
        steps.append(WrittenStep(sentence, radii_text(desk.write, ratio.zeros)))
    fault = _why_not_minimum_phase(found)
    holds = not fault
    inverted = ratio.inverted()
    if holds:
        # The impulse response of the causal inverse system must die away.
        confirm(abs(inverse(inverted, inverted.rings()[-1]).at(FAR)) < AGREEMENT)
    reason = fault or "Every pole and every zero is inside the unit circle."
    hint = "Are all the poles and all the zeros inside the unit circle?"
    return _yes_or_no(found, "minimum phase", holds, steps, reason, hint, yes=holds)


@question(
    "causal_and_stable",
    "Is {it} both causal and stable?",
    form=YES_OR_NO,
    letters="values",
    offered=has_a_region,
    prefers_system=True,
    only_if_asked=True,
)
def causal_and_stable(desk: Desk, subject: Subject) -> Answer:
    causal, stable = _causality(True, desk, subject), stability(("stable",), desk, subject)
    assert isinstance(causal.key, PropertyKey) and isinstance(stable.key, PropertyKey)
    # The shorter comes first: "stable and not causal" cannot be misread, and "not causal and stable" can.
    verdicts = sorted((each.line.strip('"').removeprefix("It is ") for each in (causal, stable)), key=len)
    line = f'"It is {" and ".join(verdicts)}"'
    return Answer(line, BothKey(causal.key, stable.key), causal.steps + stable.steps, causal.about)
