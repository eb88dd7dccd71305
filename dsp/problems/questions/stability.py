"""The questions on stability: whether a system is stable, and for which values of a letter it is."""

from functools import partial
from typing import Literal

import sympy as sp

from ...errors import FilterError
from ...notation.ranges import SAME_RADIUS
from ..algebra.numbers import is_on_circle
from ..marking.choices import PropertyKey
from ..marking.ranges import RangeKey
from ..sheets import givens
from ..sheets.givens import Givens
from ..sheets.subjects import Subject
from ..working import jury
from ..working.checks import AGREEMENT, FAR, confirm
from ..working.deriving import derive_transform
from ..working.desk import Desk, Transformed, WrittenStep
from ..working.gains import is_met, stable_range
from ..working.intervals import range_text
from .common import radii_text
from .types import Answer, has_a_region, question

Verdict = Literal["stable", "only marginally stable", "not stable"]
# The highest order for which Jury's table is written out.
MOST_FOR_JURY = 6
# The last step for each verdict, by Jury's test and by the region of convergence.
BY_JURY = {
    "stable": "Every condition holds, so every pole is inside the unit circle.",
    "not stable": "A condition fails, so some pole is not inside the unit circle.",
    "only marginally stable": (
        "A condition fails. No pole is outside the unit circle, but a simple one is on it."
    ),
}
BY_REGION = {
    "stable": "This one does.",
    "not stable": "This one does not.",
    "only marginally stable": (
        "This one just misses it. The poles on the circle are simple, so the sequence stays bounded."
    ),
}
HINT = "Does the region of convergence hold the unit circle?"


def _verdict(found: Transformed) -> Verdict:
    """Return how stable it is. Simple poles on the circle, at an edge of the region, make it marginal."""
    inner, outer = found.ring.edges
    dies_away = all(abs(found.sequence.at(n)) < AGREEMENT for n in (FAR, FAR + 1, -FAR, -FAR - 1))
    confirm(dies_away == found.ring.holds_circle)
    on_circle = [count for pole, count in found.ratio.reduced.poles if is_on_circle(pole)]
    if max(on_circle, default=0) == 1 and inner < 1 + SAME_RADIUS and outer > 1 - SAME_RADIUS:
        return "only marginally stable"
    return "stable" if found.ring.holds_circle else "not stable"


def _jury_steps(desk: Desk, found: Transformed) -> list[WrittenStep]:
    write = desk.write
    # Jury's table takes each coefficient as a polynomial in a gain. Here all are constants.
    row = [(each,) if each != 0 else () for each in found.ratio.reduced.bottom[::-1]]
    conditions = jury.conditions(write, row)
    met = [is_met(condition, 0) for condition in conditions]
    confirm(all(met) == found.ring.holds_circle)
    sentence = (
        "Jury’s test needs no roots. Take the polynomial in z whose roots are the poles, divided by its "
        "leading coefficient."
    )
    steps = [
        WrittenStep(sentence, f"P(z) = {jury.polynomial_text(write, row)}"),
        *jury.table_steps(write, row),
    ]
    for condition, holds in zip(conditions, met, strict=True):
        steps.append(WrittenStep(condition.sentence, f'{condition.text}, "{"true" if holds else "false"}"'))
    return steps


def _suits_jury(subject: Subject, found: Transformed) -> bool:
    """Return whether the test applies, and either a polynomial is given or the poles have no tidy form."""
    ratio = found.ratio
    applies = ratio.is_real and ratio == ratio.reduced and found.ring.outer.is_infinite
    is_wanted = subject.source == "characteristic" or any(pole.has(sp.Float) for pole, _ in ratio.poles)
    return applies and is_wanted and 2 <= len(ratio.bottom) - 1 <= MOST_FOR_JURY


def _steps(desk: Desk, subject: Subject, found: Transformed, verdict: Verdict) -> tuple[WrittenStep, ...]:
    """Return the steps to the verdict: by Jury's test where that suits, and else by the region."""
    write, ratio, result = desk.write, found.ratio.reduced, f'"It is {verdict}"'
    if _suits_jury(subject, found):
        return (*found.steps, *_jury_steps(desk, found), WrittenStep(BY_JURY[verdict], result))
    steps = list(found.all_steps[:-1])
    if ratio.poles:
        steps.append(WrittenStep("The poles lie at these radii.", radii_text(write, ratio.poles)))
    sentence = f"To be stable, the region must hold the unit circle, |z| = 1. {BY_REGION[verdict]}"
    if ratio != found.ratio:
        sentence += " A pole that a zero cancels does not count."
    return (*steps, found.region_steps[-1], WrittenStep(sentence, result))


def stability(yes_if: tuple[Verdict, ...], desk: Desk, subject: Subject) -> Answer:
    """Answer whether it is stable. `yes_if` are the verdicts for which the reply to the question is yes."""
    found = derive_transform(desk, subject)
    verdict = _verdict(found)
    answer_key = PropertyKey(
        "stable", verdict == "stable", verdict in yes_if, HINT, verdict == "only marginally stable"
    )
    return Answer(f'"It is {verdict}"', answer_key, _steps(desk, subject, found, verdict), found)


def _can_be_stable(subject: Subject, facts: Givens) -> bool:
    return has_a_region(subject, facts) or subject.source == "characteristic"


# The three ways to ask: the tag, the words of the title, and the verdicts that mean yes.
_VARIANTS: list[tuple[str, str, tuple[Verdict, ...]]] = [
    ("stable", "stable", ("stable",)),
    ("unstable", "unstable", ("not stable", "only marginally stable")),
    ("marginal", "marginally stable", ("only marginally stable",)),
]
for _tag, _words, _yes_if in _VARIANTS:
    question(
        "stable",
        f"Is {{it}} {_words}?",
        form="yes or no",
        tags=(_tag,),
        offered=_can_be_stable,
        prefers_system=True,
        letters="values",
        only_if_asked=_tag != "stable",
    )(partial(stability, _yes_if))


def _has_a_range(subject: Subject, facts: Givens) -> bool:
    """Return whether it is a loop or a causal system with a letter to vary. A loop may be given a gain K."""
    if subject.source == "loop":
        return bool(subject.free) or "K" not in facts.constants
    is_causal = all(region.word in ("causal", "stable") for region in subject.regions)
    is_a_system = subject.may_be_system or subject.given_form == "transform"
    return bool(subject.free) and is_causal and is_a_system


def _range_title(subject: Subject, _: Givens) -> str:
    if subject.source == "loop":
        around = subject.parents[0].words if subject.free else f"K·{subject.parents[0].words}"
        return f"Values of {{letter}} for which the closed loop around {around} is stable"
    if subject.source == "sequence":
        return "Values of {letter} for which {it} is stable"
    return "Values of {letter} for which {it} is causal and stable"


@question(
    "stable_range",
    _range_title,
    form="-3 < K < 7",
    tags=("stable_range", "stable"),
    offered=_has_a_range,
    prefers_system=True,
    uses_region=False,
    letters="each",
)
def values_for_stability(desk: Desk, subject: Subject) -> Answer:
    if subject.source == "sequence" and not derive_transform(desk, subject).ring.outer.is_infinite:
        raise FilterError("Jury’s test is for a sequence that runs to the right. Ask for the region instead.")
    found = stable_range(desk, subject)
    letter = found.letter
    is_limited = any(each.name == letter for each in desk.givens.all(givens.Limits))
    intervals = tuple((float(low), float(high)) for low, high in found.intervals)
    return Answer(
        range_text(desk.write, found.intervals, letter),
        RangeKey(letter, intervals, is_limited),
        found.steps,
        None,
        gains=found,
    )
