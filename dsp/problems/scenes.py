"""Work out what there is to draw for a question: its system, and its signals at their true times.

A shape is a transform in plain numbers. A break is an n at which a sequence changes its formula.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..notation.letters import Letter, default_letters, settings_text, with_settings
from ..notation.printing import statement_text
from ..notation.tree import Name, Sample, Statement, substitute_letters
from .algebra.numbers import key
from .algebra.sequences import Sequence
from .algebra.symbols import limited_effort
from .algebra.writing import Writer
from .cases import FAULTS, Case, desk_for
from .results import MOST_SAMPLES, NumericTransform, Pair, Sampled, Scene, Signal
from .sheets.givens import Equation, Givens
from .sheets.subjects import Subject
from .working.analog import analog_system
from .working.deriving import derive_transform, lasting
from .working.desk import Desk, Transformed
from .working.gains import Interval, StableRange
from .working.lasting import for_all_time
from .working.one_sided import given_samples
from .working.responses import unit_step

# How many samples a plot goes past the breaks: where a sequence runs on to the right, where one runs on to
# the left, and where there are only zeros.
AFTER = 20
BEFORE = 10
MARGIN = 2
# A sequence counts as growing if it is multiplied by more than this at each sample.
GROWING = 1.01
# One that grows is drawn until it is about GROWTH_SHOWN times its early size, or for FEWEST samples.
GROWTH_SHOWN = 60
FEWEST = 4
# A slider reaches this many times as far as the stable values do.
BEYOND = 1.5
# The time allowed for finding the formulas that sliders move.
PICTURE_SECONDS = 1.0
# The figures of a decimal in such a formula, which are nearly all that a float has.
FORMULA_DIGITS = 14


def pair(value: Any) -> Pair:
    """Return a number's real and imaginary parts."""
    number = complex(value)
    return number.real, number.imag


def _pairs(numbers: Iterable[Any]) -> tuple[Pair, ...]:
    return tuple(pair(key(each)) for each in numbers)


def _shape(found: Transformed) -> NumericTransform:
    ratio = found.ratio.reduced
    poles = _pairs(pole for pole, count in ratio.poles for _ in range(count))
    return NumericTransform(found.label, _pairs(ratio.top), poles, ratio.shift, float(found.ring.middle))


def _reach(sequence: Sequence, *, right: bool) -> int:
    """Return how many samples of a sequence to draw past its breaks, to the right or to the left."""
    rates = [abs(key(pole)) ** (1 if right else -1) for pole in sequence.tail(right=right)]
    if not rates:
        return MARGIN
    most = AFTER if right else BEFORE
    if max(rates) <= GROWING:
        return most
    return min(most, max(FEWEST, int(math.log(GROWTH_SHOWN, max(rates)))))


def _shared_reach(sequences: Iterable[Sequence], *, right: bool) -> int:
    """Return the shortest reach among the sequences that run on that way, so that none grows too large."""
    reaches = [_reach(each, right=right) for each in sequences]
    return min((reach for reach in reaches if reach != MARGIN), default=MARGIN)


def _signals(desk: Desk, named: dict[str, Sequence], known_from: int | None) -> tuple[Signal, ...]:
    """Return the samples of the sequences, all at the same times, from `known_from` on if that is given."""
    before = _shared_reach(named.values(), right=False)
    after = _shared_reach(named.values(), right=True)
    breaks = [0, *(n for each in named.values() for n in each.breaks)]
    start = min(breaks) - before if known_from is None else known_from
    times = range(start, max(breaks) + after + 1)[:MOST_SAMPLES]
    return tuple(
        Signal(f"{name}[{desk.index}]", times.start, tuple(pair(each.at(n)) for n in times))
        for name, each in named.items()
    )


def _with_conditions(desk: Desk, found: Transformed) -> Sequence:
    """Return the sequence with the samples that are given before n = 0."""
    given = given_samples(desk, found.name)
    earlier = [(n, value) for n, value in given.items() if n < 0 and not found.sequence.at(n)]
    return found.sequence + Sequence.of(pulses=earlier)


def _known_from(desk: Desk, subject: Subject) -> int | None:
    """Return the n of the earliest initial condition, or None if the subject is known for all n."""
    if subject.onset == "lasting":
        return None
    found = derive_transform(desk, subject)
    return min([0, *given_samples(desk, found.name)]) if found.from_zero else None


def _sampled(desk: Desk, system: Subject) -> Sampled | None:
    if system.source != "analog" or not system.method:
        return None
    analog = analog_system(desk, system)
    poles = _pairs(pole for pole, count in analog.poles for _ in range(count))
    method = "impulse" if system.method == "impulse invariance" else system.method
    return Sampled(
        _pairs(analog.top), poles, method, key(analog.period).real, key(analog.prewarp_frequency).real
    )


def _system_of(subject: Subject) -> Subject:
    """Return what the plane shows for a subject: the system that it comes out of, or else itself."""
    if subject.source in ("output", "step"):
        return subject.parents[0]
    if subject.is_system:
        return subject
    return next((each for each in subject.parents if each.is_system), subject)


def _signals_to_draw(desk: Desk, subject: Subject) -> list[Transformed]:
    """Return the signals to draw, with the subject's own last."""
    if subject.source == "step":
        return [unit_step(desk), derive_transform(desk, subject)]
    inputs = [] if subject.is_system else [each for each in subject.parents if not each.is_system][:2]
    return [derive_transform(desk, each) for each in (*inputs, subject)]


def _numeric_scene(desk: Desk, subject: Subject) -> Scene:
    system = _system_of(subject)
    if subject.onset == "lasting":
        source = derive_transform(desk, subject.parents[1])
        named = {source.name: for_all_time(source.sequence), subject.name: lasting(desk, subject).sequence}
    else:
        named = {each.name: _with_conditions(desk, each) for each in _signals_to_draw(desk, subject)}
    signals = _signals(desk, named, _known_from(desk, subject))
    is_system = system.is_system or subject.source == "step"
    return Scene(_shape(derive_transform(desk, system)), is_system, signals, sampled=_sampled(desk, system))


def _formula(found: Transformed) -> str:
    """Return a transform as a formula in its letters, delayed until it is a filter."""
    ratio = found.ratio.reduced
    return "H(z) = " + Writer(digits=FORMULA_DIGITS).ratio(replace(ratio, shift=max(ratio.shift, 0)))


def _typed_formula(givens: Givens, system: Subject) -> str:
    """Return a system as it was typed, where a count is still a letter, or "" if no one formula gives it."""
    equations = givens.all(Equation)
    if system.source == "equation" and len(equations) == 1:
        sides = equations[0].nodes
    elif system.given_form == "transform" and system.definition:
        sides = [Sample("H", Name("z")), *system.definition.nodes]
    else:
        return ""
    # A constant's value may use another, so this takes as many rounds as there are constants.
    for _ in givens.constants:
        sides = [substitute_letters(side, givens.constants) for side in sides]
    return statement_text(Statement(tuple(sides), ("=",)))


def _with_formulas(case: Case, subject: Subject, scene: Scene) -> Scene:
    """Return the scene with formulas for the sliders to move, as far as they can be had."""
    offered, system = case.offered, _system_of(subject)
    counts = tuple(each for each in case.letters if each.kind == "count")
    symbols = tuple(each for each in case.letters if each not in counts)
    desk = case.printed.desk if case.trials else desk_for(offered, counts, symbols, FORMULA_DIGITS)
    formulas = [_typed_formula(offered.part.givens, system)]
    with suppress(*FAULTS), limited_effort(PICTURE_SECONDS):
        formulas.append(_formula(derive_transform(desk, system)))
        moving = zip(scene.signals, _signals_to_draw(desk, subject), strict=True)
        signals = [replace(each, formula=_formula(found), shape=_shape(found)) for each, found in moving]
        scene = replace(scene, signals=tuple(signals))
    return replace(scene, formulas=tuple(filter(None, formulas)), letters=settings_text(case.letters))


def _fit_slider(letter: Letter, intervals: list[Interval]) -> Letter:
    """Return the letter with a range that shows where stability ends, and with a stable value if it can."""
    spans = [(float(low), float(high)) for low, high in intervals]
    ends = [end for span in spans for end in span if math.isfinite(end)]
    if not ends:
        return letter
    # The range holds 0 and some positive values, even if the only end is at 0 or below it.
    reach = max(map(abs, ends)) or 2.0
    low = _three_figures(BEYOND * min(0.0, *ends))
    high = _three_figures(BEYOND * max(reach / 4, *ends))
    # The value is in the middle of what the range shows of that interval, or of its positive part.
    first, last = spans[-1]
    floor = 0 if last > 0 else low
    middle = (max(first, floor) + min(last, high)) / 2
    return replace(letter, low=low, high=high, has_own_range=True).at(_three_figures(middle))


def _three_figures(value: float) -> float:
    return float(f"{value:.3g}")


def _range_scene(case: Case, gains: StableRange, settings: str) -> Scene:
    """Return the scene for a range of stable values: the system's formula, with a slider for the letter."""
    own = [each for each in case.letters if each.name == gains.letter] or default_letters([gains.letter], [])
    entries = [entry for entry in settings.split(",") if entry.partition(":")[0] == gains.letter]
    (letter,) = with_settings([_fit_slider(own[0], gains.intervals)], ",".join(entries))
    others = [each for each in case.letters if each.name != letter.name]
    formulas = filter(None, [_typed_formula(case.offered.part.givens, case.offered.subject), gains.system])
    return Scene(is_system=True, formulas=tuple(formulas), letters=settings_text([letter, *others]))


def scene_of(case: Case, settings: str) -> Scene:
    """Return what there is to draw, or an empty scene if that fails, since the steps stand without it."""
    subject, gains = case.offered.subject, case.printed.answer.gains
    if subject.source == "expression":
        subject = subject.parents[0]
    try:
        if gains:
            return _range_scene(case, gains, settings)
        scene = _numeric_scene(case.present.desk, subject)
        return _with_formulas(case, subject, scene) if case.letters else scene
    except FAULTS:
        return Scene()
