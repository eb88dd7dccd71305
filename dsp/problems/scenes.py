"""What there is to draw for a question: its system, and its signals at their true times."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..notation.letters import Letter, default_letters, settings_text, with_settings
from ..notation.printing import statement_text
from ..notation.tree import Name, Sample, Statement, substituted
from .algebra.numbers import key
from .algebra.sequences import Sequence
from .algebra.symbols import limited_effort
from .algebra.writing import Writer
from .cases import FAULTS, Case, desk_for
from .results import MOST_SAMPLES, NumericTransform, Pair, Sampled, Scene, Signal
from .sheets.givens import Equation, Givens
from .sheets.subjects import Subject
from .working.analog import analog_system
from .working.deriving import derived, lasting
from .working.desk import Desk, Transformed
from .working.gains import Interval, StableRange
from .working.lasting import for_all_time
from .working.one_sided import given_samples
from .working.responses import unit_step

# How far a plot goes past the last change of formula: to the right, and to the left if there is anything.
AFTER, BEFORE, MARGIN = 20, 10, 2
# A signal that grows is drawn until it is about this many times its early size, or for a few samples at
# least.
GROWTH_SHOWN, FEWEST = 60, 4
# A slider reaches this many times as far as the stable values do.
BEYOND = 1.5
PICTURE_SECONDS = 1.0


def pair(value: Any) -> Pair:
    number = complex(value)
    return number.real, number.imag


def _pairs(numbers: Iterable[Any]) -> tuple[Pair, ...]:
    return tuple(pair(key(each)) for each in numbers)


def _shape(found: Transformed) -> NumericTransform:
    ratio = found.ratio.reduced
    poles = _pairs(pole for pole, count in ratio.poles for _ in range(count))
    return NumericTransform(found.label, _pairs(ratio.top), poles, ratio.shift, float(found.ring.middle))


def _reach(sequence: Sequence, *, right: bool) -> int:
    """Return how far to draw a sequence past its last change of formula, one way."""
    rates = [abs(key(pole)) ** (1 if right else -1) for pole in sequence.tail(right=right)]
    if not rates:
        return MARGIN
    most = AFTER if right else BEFORE
    return most if max(rates) <= 1.01 else min(most, max(FEWEST, int(math.log(GROWTH_SHOWN, max(rates)))))


def _signals(desk: Desk, named: dict[str, Sequence], known_from: int | None = None) -> tuple[Signal, ...]:
    """Return their samples at the same times, which start no earlier than `known_from`."""
    before, after = (
        min(
            (reach for each in named.values() if (reach := _reach(each, right=right)) != MARGIN),
            default=MARGIN,
        )
        for right in (False, True)
    )
    breaks = [0, *(n for each in named.values() for n in each.breaks)]
    times = range(min(breaks) - before if known_from is None else known_from, max(breaks) + after + 1)[
        :MOST_SAMPLES
    ]
    return tuple(
        Signal(f"{name}[{desk.index}]", times.start, tuple(pair(each.at(n)) for n in times))
        for name, each in named.items()
    )


def _with_conditions(desk: Desk, found: Transformed) -> Sequence:
    """Return the sequence with the samples that are given before n = 0."""
    earlier = [
        each
        for each in given_samples(desk, found.name).items()
        if each[0] < 0 and not found.sequence.at(each[0])
    ]
    return found.sequence + Sequence.of(pulses=earlier)


def _known_from(desk: Desk, subject: Subject) -> int | None:
    """Return the time of the earliest initial condition. Nothing is said of the output before it."""
    if subject.onset == "lasting" or not (found := derived(desk, subject)).from_zero:
        return None
    return min([0, *given_samples(desk, found.name)])


def _sampled(desk: Desk, system: Subject) -> Sampled | None:
    if system.source != "analog" or not system.method:
        return None
    analog = analog_system(desk, system)
    poles = _pairs(pole for pole, count in analog.poles for _ in range(count))
    method = "impulse" if system.method == "impulse invariance" else system.method
    return Sampled(_pairs(analog.top), poles, method, key(analog.period).real, key(analog.matched).real)


def _system_of(subject: Subject) -> Subject:
    """Return what the plane shows for a subject: the system that it comes out of, or else itself."""
    if subject.source in ("output", "step"):
        return subject.parents[0]
    return (
        subject if subject.is_system else next((each for each in subject.parents if each.is_system), subject)
    )


def _drawn(desk: Desk, subject: Subject) -> list[Transformed]:
    """Return the signals to draw, with the subject's own last."""
    if subject.source == "step":
        return [unit_step(desk), derived(desk, subject)]
    inputs = [] if subject.is_system else [each for each in subject.parents if not each.is_system][:2]
    return [derived(desk, each) for each in (*inputs, subject)]


def _in_numbers(desk: Desk, subject: Subject) -> Scene:
    system = _system_of(subject)
    if subject.onset == "lasting":
        source = derived(desk, subject.parents[1])
        named = {source.name: for_all_time(source.sequence), subject.name: lasting(desk, subject).sequence}
    else:
        named = {each.name: _with_conditions(desk, each) for each in _drawn(desk, subject)}
    signals = _signals(desk, named, _known_from(desk, subject))
    is_system = system.is_system or subject.source == "step"
    return Scene(_shape(derived(desk, system)), is_system, signals, sampled=_sampled(desk, system))


def _formula(found: Transformed) -> str:
    """Return a transform as a formula in its letters, delayed until it is a filter."""
    ratio = found.ratio.reduced
    return "H(z) = " + Writer(digits=14).ratio(replace(ratio, shift=max(ratio.shift, 0)))


def _typed_formula(givens: Givens, system: Subject) -> str:
    """Return a system as it was typed, in which a count is still a letter.

    It is empty if it was not typed so.
    """
    equations = givens.all(Equation)
    if system.source == "equation" and len(equations) == 1:
        sides = equations[0].nodes
    elif system.is_given_as == "transform" and system.definition:
        sides = [Sample("H", Name("z")), *system.definition.nodes]
    else:
        return ""
    for _ in givens.constants:
        sides = [substituted(side, givens.constants) for side in sides]
    return statement_text(Statement(tuple(sides), ("=",)))


def _with_formulas(case: Case, subject: Subject, scene: Scene) -> Scene:
    """Return the scene with formulas for the sliders to move, as far as they can be had."""
    offered, system = case.offered, _system_of(subject)
    counts = tuple(each for each in case.letters if each.kind == "count")
    symbols = tuple(each for each in case.letters if each not in counts)
    desk = case.printed.desk if case.trials else desk_for(offered, counts, symbols, 14)
    formulas = [_typed_formula(offered.part.givens, system)]
    with suppress(*FAULTS), limited_effort(PICTURE_SECONDS):
        formulas.append(_formula(derived(desk, system)))
        moving = zip(scene.signals, _drawn(desk, subject), strict=True)
        signals = [replace(each, formula=_formula(found), shape=_shape(found)) for each, found in moving]
        scene = replace(scene, signals=tuple(signals))
    return replace(scene, formulas=tuple(filter(None, formulas)), letters=settings_text(case.letters))


def _fitted(letter: Letter, intervals: list[Interval]) -> Letter:
    """Return the letter with a range that shows where the system stops being stable, and a stable value if it
    can.
    """
    spans = [(float(low), float(high)) for low, high in intervals]
    if not (ends := [end for span in spans for end in span if math.isfinite(end)]):
        return letter
    reach = max(map(abs, ends)) or 2.0
    low, high = (float(f"{BEYOND * end:.3g}") for end in (min([0.0, *ends]), max([reach / 4, *ends])))
    first, last = spans[-1]
    start = (max(first, 0 if last > 0 else low) + min(last, high)) / 2
    return replace(letter, low=low, high=high, has_own_range=True).at(float(f"{start:.3g}"))


def _of_a_range(case: Case, gains: StableRange, settings: str) -> Scene:
    own = [each for each in case.letters if each.name == gains.letter] or default_letters([gains.letter], [])
    entries = [entry for entry in settings.split(",") if entry.partition(":")[0] == gains.letter]
    (letter,) = with_settings([_fitted(own[0], gains.intervals)], ",".join(entries))
    subject, others = case.offered.subject, [each for each in case.letters if each.name != letter.name]
    formulas = filter(None, [_typed_formula(case.offered.part.givens, subject), gains.system])
    return Scene(is_system=True, formulas=tuple(formulas), letters=settings_text([letter, *others]))


def scene_of(case: Case, settings: str) -> Scene:
    """Return what there is to draw.

    It is empty if that cannot be worked out, since the steps stand without it.
    """
    subject, gains = case.offered.subject, case.printed.answer.gains
    subject = subject.parents[0] if subject.source == "expression" else subject
    try:
        if gains:
            return _of_a_range(case, gains, settings)
        scene = _in_numbers(case.present.desk, subject)
        return _with_formulas(case, subject, scene) if case.letters else scene
    except FAULTS:
        return Scene()
