"""Yes-or-no properties other than stability, and whether the impulse response is finite."""

from functools import partial

import sympy as sp

from ..algebra.numbers import is_on_circle, key, mp, numeric, radius
from ..algebra.polynomials import Polynomial
from ..algebra.ratios import inverse
from ..marking.choices import BothKey, ChoiceKey, PropertyKey
from ..sheets.subjects import Subject
from ..working.checks import AGREEMENT, FAR, PROBE_ANGLES, confirm, times_around
from ..working.deriving import derived
from ..working.desk import Desk, Transformed, WrittenStep
from .roots import zero_steps
from .stability import stability
from .types import Answer, has_a_region, is_a_system, question

YES_OR_NO = "yes or no"


def _reply(
    found: Transformed, word: str, holds: bool, steps: list[WrittenStep], reason: str, hint: str, *, yes: bool
) -> Answer:
    line = f'"It is {"" if holds else "not "}{word}"'
    return Answer(line, PropertyKey(word, holds, yes, hint), (*steps, WrittenStep(reason, line)), found)


def _causality(yes_if: bool, desk: Desk, subject: Subject) -> Answer:
    found = derived(desk, subject)
    earlier = [n for n in times_around([0, *found.sequence.breaks], found.sequence.order + 2) if n < 0]
    confirm(found.is_causal == (not any(found.sequence.at(n) for n in earlier)))
    reason = (
        f"A causal sequence is 0 before {desk.index} = 0, so its region reaches out to z = ∞ and takes "
        "that in."
    )
    reason += " This one does." if found.is_causal else " This one does not."
    hint = "Does the region of convergence take in z = ∞?"
    return _reply(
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
    found = derived(desk, subject)
    is_finite = not found.ratio.reduced.poles
    confirm(is_finite == (found.sequence.support is not None))
    if is_finite:
        name, reason = (
            "FIR",
            "It has no pole away from 0 and ∞, so its impulse response has only these samples.",
        )
        shown = f"{found.name}[{desk.index}] = {desk.write.sequence(found.sequence)}"
    else:
        name, reason = (
            "IIR",
            "No zero cancels these poles, and each gives the impulse response a term that never ends.",
        )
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
    """Whether they read the same backwards, but for conjugates and one factor such as −1."""
    values = [numeric(each) for each in coefficients]
    factor = values[0] / mp.conj(values[-1])
    return all(
        abs(mine - factor * mp.conj(theirs)) < AGREEMENT * abs(values[0])
        for mine, theirs in zip(values, values[::-1], strict=True)
    )


@question(
    "linear_phase", "Does {it} have linear phase?", form=YES_OR_NO, letters="values", offered=is_a_system
)
def linear_phase(desk: Desk, subject: Subject) -> Answer:
    found, write = derived(desk, subject), desk.write
    ratio = found.ratio.reduced
    holds = (
        bool(ratio.top) and found.ring.holds_circle and _is_mirrored(ratio.top) and _is_mirrored(ratio.bottom)
    )
    if found.ring.holds_circle and ratio.top:
        # With linear phase, the square of the response turns by the same angle in equal steps of frequency.
        turns = [
            (ratio.at(mp.expj(angle + mp.mpf(1) / 7)) / ratio.at(mp.expj(angle))) ** 2
            for angle in map(mp.mpf, PROBE_ANGLES)
        ]
        confirm(holds == all(abs(mp.arg(turn / turns[0])) < AGREEMENT for turn in turns))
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
    return _reply(
        found,
        "linear phase",
        holds,
        steps,
        reason,
        "Is the impulse response symmetric, or antisymmetric?",
        yes=holds,
    )


@question(
    "minimum_phase",
    "Is {it} minimum phase, so that it and its inverse are both causal and stable?",
    form=YES_OR_NO,
    letters="values",
    offered=is_a_system,
)
def minimum_phase(desk: Desk, subject: Subject) -> Answer:
    found, write = derived(desk, subject), desk.write
    ratio, steps = found.ratio.reduced, [*found.all_steps, *zero_steps(desk, found.ratio.reduced)]
    if sizes := dict.fromkeys(write.number(radius(zero)) for zero, _ in ratio.zeros):
        steps.append(
            WrittenStep(
                "The zeros are the poles of the inverse system. They lie at these radii.",
                ", ".join(f"|z| = {size}" for size in sizes),
            )
        )
    faults = {
        "The system itself is not both causal and stable.": not (found.is_causal and found.ring.holds_circle),
        "A zero is not inside the unit circle, so no causal inverse is stable.": any(
            abs(key(zero)) > 1 or is_on_circle(zero) for zero, _ in ratio.zeros
        ),
        "It starts with a delay, which is a zero at z = ∞, so its inverse is not causal.": ratio.shift > 0,
    }
    reason = next(
        (words for words, applies in faults.items() if applies),
        "Every pole and every zero is inside the unit circle.",
    )
    holds = not any(faults.values())
    inverted = ratio.inverted()
    if holds:
        confirm(abs(inverse(inverted, inverted.rings()[-1]).at(FAR)) < AGREEMENT)
    return _reply(
        found,
        "minimum phase",
        holds,
        steps,
        reason,
        "Are all the poles and all the zeros inside the unit circle?",
        yes=holds,
    )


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
    verdicts = sorted((each.line.strip('"').removeprefix("It is ") for each in (causal, stable)), key=len)
    line = f'"It is {" and ".join(verdicts)}"'
    return Answer(line, BothKey(causal.key, stable.key), causal.steps + stable.steps, causal.about)
