"""Which questions an exercise offers, and which of them it asks. Nothing is solved here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ...notation.conventions import FREQUENCIES
from ...notation.filters import FormulaEvaluator
from ...notation.letters import MAX_LETTERS, RESERVED, Letter, default_letters, with_settings
from ...notation.ranges import ends_of
from ...notation.spelling import respelled
from ..sheets import givens
from ..sheets.asks import Ask
from ..sheets.finding import expression_subject, subjects_of
from ..sheets.parts import Exercise, Part
from ..sheets.subjects import Subject
from .types import TYPES, QuestionType

# With nothing asked, the first of these that the first subject offers is the usual question.
USUAL = {
    "sequence": ("transform",),
    "transform": ("stable_range", "output", "sequence"),
    "equation": ("stable_range", "impulse_response"),
    "output": ("output",),
    "loop": ("stable_range", "closed_loop"),
    "characteristic": ("stable_range", "stable"),
}
# Where the first of a pair is asked, the others add nothing.
COVERS = {
    "stable": ("unstable", "marginal"),
    "causal": ("non-causal",),
    "poles_zeros": ("poles", "zeros"),
    "all_inverses": ("sequence", "impulse_response", "region"),
    "frequency_response": ("phase",),
}
IMPLIES = {"causal_and_stable": ("causal", "stable")}
# What these are about says so itself. Any other ask is about what is named just after it.
NAMING = ("sequence", "transform", "step_response", "impulse_response")
NEAR = 40


def values_text(letters: Iterable[Letter]) -> str:
    return ", ".join(f"{letter.name} = {letter.value + 0.0:.15g}" for letter in letters)


def _limited(letter: Letter, facts: givens.Givens) -> Letter:
    """Return the letter in the range that the givens state for it, if they do so in numbers."""
    bounds = [bound for each in facts.all(givens.Limits) if each.name == letter.name for bound in each.bounds]
    if not bounds or facts.free_letters(node for _, node in bounds):
        return letter
    return letter.within(*ends_of(bounds, lambda node: FormulaEvaluator(facts.constants).number(node).real))


@dataclass(frozen=True)
class Offered:
    """One question about one subject, with the givens of the part that it belongs to."""

    type: QuestionType
    subject: Subject
    part: Part
    asked: bool = False
    # The one that the question is about, if there is a question for each letter.
    letter: str = ""

    def letters(self, settings: str) -> tuple[Letter, ...]:
        """Return the subject's letters, at the values that `settings` give and else at their defaults."""
        facts, free = self.part.givens, self.subject.free
        names = sorted(facts.free_letters(facts.formulas) - RESERVED - {"q"} | free)
        found = default_letters(
            names if len(names) <= MAX_LETTERS else sorted(free), facts.formulas, facts.counting_letters
        )
        limited = [_limited(letter, facts) for letter in found if letter.name in free]
        own = ",".join(entry for entry in settings.split(",") if respelled(entry.partition(":")[0]) in free)
        return with_settings(limited, own)

    def title(self, settings: str) -> str:
        subject, facts, pattern = self.subject, self.part.givens, self.type.title
        text = pattern if isinstance(pattern, str) else pattern(subject, facts)
        for name, words in (
            ("{it}", subject.words),
            ("{transform}", subject.transform_words),
            ("{n}", facts.index),
            ("{letter}", self.letter),
        ):
            text = text.replace(name, words)
        is_about_the_region = subject.source in ("transform", "equation", "roots", "pair")
        proviso = subject.proviso if self.type.uses_region or not is_about_the_region else ""
        if self.type.name.startswith("causal"):
            proviso = proviso.replace("taken as causal", "with the region outside every pole")
        if self.type.letters != "symbols" and (
            fixed := [each for each in self.letters(settings) if each.name != self.letter]
        ):
            proviso += f", at {values_text(fixed)}"
        return f"{text[:-1]}{proviso}?" if text.endswith("?") else text + proviso

    @property
    def identity(self) -> object:
        """Equal for the same question in two parts, if no given that it could depend on has changed."""
        ignored: tuple[type, ...] = givens.GivenSequence, givens.Transform, givens.Region
        if self.subject.source not in ("output", "step", "expression"):
            ignored += (givens.GivenSample,)
        facts = frozenset(fact for fact in self.part.givens.facts if not isinstance(fact, ignored))
        if self.type.name != "value":
            unused = FREQUENCIES - self.part.givens.letters_used
            facts = frozenset(
                fact for fact in facts if not (isinstance(fact, givens.Constant) and fact.name in unused)
            )
        return self.type, self.subject, self.letter, facts


def _matches(ask: Ask, subject: Subject) -> bool:
    if ask.about == "step":
        return subject.source == "step"
    # A closed loop, or a sampled G(s), may be called H too.
    return (
        not ask.about
        or ask.about == subject.name
        or (ask.about == "h" and subject.source in ("loop", "analog"))
    )


def _answering(ask: Ask, offers: list[Offered]) -> list[Offered]:
    """Return the questions that an ask stands for: one, or two where the givens leave two meanings."""
    fitting = [each for each in offers if ask.tag in each.type.tags]
    named = [each for each in fitting if _matches(ask, each.subject)]
    if not named and ask.tag in NAMING:
        # The text may call a signal f that its formula leaves unnamed, but its x or y is never the system.
        is_taken = ask.about == "y" or any(each.subject.name == ask.about for each in offers)
        fitting = [
            each for each in fitting if not is_taken and each.subject.is_system == (ask.about in ("h", "g"))
        ]
    fitting = named or fitting
    if ask.tag == "sequence" and ask.about:
        # The sequence of a system is its impulse response.
        fitting.sort(key=lambda each: not (each.subject.is_system and each.type.name == "impulse_response"))
    if fitting and fitting[0].type.prefers_system:
        fitting.sort(key=lambda each: not each.subject.is_system)
    if not fitting:
        return []
    first = fitting[0]
    # With a letter in it, whether it is stable is a question for that letter's range.
    ranges = [each for each in fitting if each.subject == first.subject and each.letter and each.subject.free]
    if ranges:
        return ranges[:1] if ranges[0].letter == "K" else ranges
    # At one frequency, and as a function of it.
    return [
        first,
        *(
            each
            for each in fitting
            if each.subject == first.subject and each.type.name == ask.tag and first.type.name == "value"
        ),
    ][:2]


def _with_abouts(asks: tuple[Ask, ...]) -> list[Ask]:
    """Return the asks, where one such as "the final value of the step response" is about what follows it."""
    found = []
    for ask, following in zip(asks, [*asks[1:], None], strict=False):
        is_open = not ask.about and ask.tag not in ("step_response", "impulse_response")
        if is_open and following and following.tag in NAMING and following.place - ask.place <= NEAR:
            ask = ask._replace(
                about={"step_response": "step", "impulse_response": "h"}.get(following.tag, following.about)
            )
        found.append(ask)
        found += [ask._replace(tag=tag) for tag in IMPLIES.get(ask.tag, ())]
    tags = {ask.tag for ask in asks}
    if {"poles", "zeros"} <= tags:
        found = [ask._replace(tag="poles_zeros") if ask.tag in ("poles", "zeros") else ask for ask in found]
    covered = {tag for whole, others in COVERS.items() if whole in tags for tag in others}
    return [ask for ask in found if ask.tag not in covered]


def _ranging_letters(subject: Subject, part: Part) -> list[str]:
    """Return the letters that could have a range of values, with a gain K first.

    A loop with none gets one.
    """
    names = subject.free - part.givens.counting_letters if subject.free else {"K"}
    return sorted(names, key=lambda name: (name != "K", name))


def _offers(part: Part, subjects: list[Subject]) -> list[Offered]:
    return [
        Offered(each, subject, part, letter=letter)
        for subject in subjects
        for each in TYPES
        if each.offered(subject, part.givens)
        for letter in (_ranging_letters(subject, part) if each.letters == "each" else [""])
    ]


def _asked(part: Part, subjects: list[Subject], offers: list[Offered]) -> Iterator[Offered]:
    asks = _with_abouts(part.asks)
    asks_for_a_step = any(ask.tag == "step_response" for ask in asks)
    own = [fact for row in part.rows for fact in row.facts]
    if not asks and any(
        isinstance(fact, givens.Constant) and fact.name in FREQUENCIES - part.givens.letters_used
        for fact in own
    ):
        yield from (each for each in _answering(Ask("frequency_response", 0), offers)[:1])
    for ask in asks:
        if ask.expression is None:
            yield from _answering(ask, offers)
        elif subject := expression_subject(
            ask.expression,
            part.givens,
            [each for each in subjects if each.source != "step" or asks_for_a_step],
        ):
            yield from _offers(part, [subject])


def usual(offers: list[Offered]) -> Offered | None:
    """Return the question that is meant when none is asked."""
    for subject in dict.fromkeys(each.subject for each in offers):
        own = [each for each in offers if each.subject == subject]
        if subject.source in ("transform", "equation"):
            own = [each for each in own if each.letter in ("", "K")]
        names = (
            ("output", "impulse_response")
            if subject.is_convolution
            else USUAL.get(subject.source, ("transfer_function",))
        )
        for name in names:
            if found := next((each for each in own if each.type.name == name), None):
                return found
    return offers[0] if offers else None


def questions_of(exercise: Exercise) -> list[Offered]:
    """Return those that are asked, in the order of the text, and then the usual one of each part with its
    others.
    """
    asked: list[Offered] = []
    others: list[Offered] = []
    for part in exercise.parts:
        subjects, _ = subjects_of(part.givens)
        offers = _offers(part, subjects)
        asked += [replace(each, asked=True) for each in _asked(part, subjects, offers)]
        plain = [each for each in offers if not each.type.only_if_asked]
        others += filter(None, [usual(plain), *plain])
    found: dict[object, Offered] = {}
    for each in asked:
        found.setdefault((each.identity, each.part.asks), each)
    taken = {each.identity for each in asked}
    for each in others:
        if each.identity not in taken:
            found.setdefault(each.identity, each)
    return list(found.values())
