"""Decide which questions an exercise offers, and which of them it asks. Nothing is solved here.

An offer is one type of question about one subject. An ask is a phrase or a bare name in the text, such as
"is it stable" or "H(z)". Its tag is matched against the tags of the types.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ...notation.conventions import FREQUENCIES
from ...notation.filters import FormulaEvaluator
from ...notation.letters import MAX_LETTERS, RESERVED, Letter, default_letters, with_settings
from ...notation.ranges import ends_of
from ...notation.spelling import respell
from ..sheets import givens
from ..sheets.asks import Ask
from ..sheets.finding import expression_subject, subjects_of
from ..sheets.parts import Exercise, Part
from ..sheets.subjects import Subject
from .types import TYPES, QuestionType

# The usual question for each source of subject: the first of these that is offered.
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
# Where the first is asked, so are the others.
IMPLIES = {"causal_and_stable": ("causal", "stable")}
# Asks with these tags name a signal. Another ask is about one that is named up to NEAR characters after it.
NAMING = ("sequence", "transform", "step_response", "impulse_response")
NEAR = 40
SIGNAL_OF_TAG = {"step_response": "step", "impulse_response": "h"}


def values_text(letters: Iterable[Letter]) -> str:
    """Return the present values, as in "a = 0.5, N = 4"."""
    # Adding 0.0 turns −0 into 0.
    return ", ".join(f"{letter.name} = {letter.value + 0.0:.15g}" for letter in letters)


def _within_limits(letter: Letter, facts: givens.Givens) -> Letter:
    """Return the letter in the range that the givens state for it, if they do so in numbers."""
    limits = [each for each in facts.all(givens.Limits) if each.name == letter.name]
    bounds = [bound for each in limits for bound in each.bounds]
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
        # Defaults are chosen for all the part's letters together, so that its subjects agree on them.
        names = (facts.free_letters(facts.formulas) - RESERVED - {"q"}) | free
        if len(names) > MAX_LETTERS:
            names = free
        found = default_letters(sorted(names), facts.formulas, facts.counting_letters)
        limited = [_within_limits(letter, facts) for letter in found if letter.name in free]
        own = ",".join(entry for entry in settings.split(",") if respell(entry.partition(":")[0]) in free)
        return with_settings(limited, own)

    def title(self, settings: str) -> str:
        """Return the type's title with its blanks filled in, and with what the question assumes."""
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
        if self.type.letters != "symbols":
            fixed = [each for each in self.letters(settings) if each.name != self.letter]
            if fixed:
                proviso += f", at {values_text(fixed)}"
        return f"{text[:-1]}{proviso}?" if text.endswith("?") else text + proviso

    @property
    def identity(self) -> object:
        """A key that is equal for the same question in two parts, if no given that matters has changed."""
        # The subject itself holds the definitions and the regions that matter.
        ignored: tuple[type, ...] = givens.GivenSequence, givens.Transform, givens.Region
        if self.subject.source not in ("output", "step", "expression"):
            ignored += (givens.GivenSample,)
        facts = frozenset(fact for fact in self.part.givens.facts if not isinstance(fact, ignored))
        if self.type.name != "value":
            # A frequency such as ω = π/2, which no formula uses, only matters to the value at that frequency.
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


def _candidates(ask: Ask, offers: list[Offered]) -> list[Offered]:
    """Return the offers with an ask's tag, narrowed to those about the signal that it names, if any are."""
    tagged = [each for each in offers if ask.tag in each.type.tags]
    named = [each for each in tagged if _matches(ask, each.subject)]
    if named:
        return named
    if ask.tag not in NAMING:
        return tagged
    # The text may call a signal f that its formula leaves unnamed, but its x or y is never the system.
    if ask.about == "y" or any(each.subject.name == ask.about for each in offers):
        return []
    wants_a_system = ask.about in ("h", "g")
    return [each for each in tagged if each.subject.is_system == wants_a_system]


def _best_first(ask: Ask, candidates: list[Offered]) -> list[Offered]:
    ranked = list(candidates)
    if ask.tag == "sequence" and ask.about:
        # The sequence of a system is its impulse response.
        ranked.sort(key=lambda each: not (each.subject.is_system and each.type.name == "impulse_response"))
    if ranked[0].type.prefers_system:
        ranked.sort(key=lambda each: not each.subject.is_system)
    return ranked


def _questions_for(ask: Ask, offers: list[Offered]) -> list[Offered]:
    """Return the questions that an ask stands for: one, or more if the givens leave it several meanings."""
    candidates = _candidates(ask, offers)
    if not candidates:
        return []
    ranked = _best_first(ask, candidates)
    best = ranked[0]
    alike = [each for each in ranked if each.subject == best.subject]
    # With a letter in it, whether it is stable is a question for that letter's range.
    ranges = [each for each in alike if each.letter]
    if ranges and best.subject.free:
        return ranges[:1] if ranges[0].letter == "K" else ranges
    if best.type.name == "value":
        # A response at one frequency is also wanted as a function of frequency.
        functions = [each for each in alike if each.type.name == ask.tag]
        return [best, *functions[:1]]
    return [best]


def _with_subject(ask: Ask, following: Ask | None) -> Ask:
    """Return an ask as one about the signal named next, as in "the final value of the step response"."""
    is_open = not ask.about and ask.tag not in SIGNAL_OF_TAG
    if is_open and following and following.tag in NAMING and following.place - ask.place <= NEAR:
        return ask._replace(about=SIGNAL_OF_TAG.get(following.tag, following.about))
    return ask


def _resolve_asks(asks: tuple[Ask, ...]) -> list[Ask]:
    """Return the asks with their subjects and with those that they imply, but none that another covers."""
    found = []
    for ask, following in zip(asks, [*asks[1:], None], strict=False):
        ask = _with_subject(ask, following)
        found.append(ask)
        found += [ask._replace(tag=tag) for tag in IMPLIES.get(ask.tag, ())]
    tags = {ask.tag for ask in asks}
    if {"poles", "zeros"} <= tags:
        found = [ask._replace(tag="poles_zeros") if ask.tag in ("poles", "zeros") else ask for ask in found]
    covered = {other for tag in tags for other in COVERS.get(tag, ())}
    return [ask for ask in found if ask.tag not in covered]


def _ranging_letters(subject: Subject, part: Part) -> list[str]:
    """Return the letters that could have a range of values, K first. A loop with no letter gets a gain K."""
    if not subject.free:
        return ["K"]
    return sorted(subject.free - part.givens.counting_letters, key=lambda name: (name != "K", name))


def _offers(part: Part, subjects: list[Subject]) -> list[Offered]:
    """Return every question that can be put about these subjects."""
    offers = []
    for subject in subjects:
        for kind in TYPES:
            if kind.offered(subject, part.givens):
                letters = _ranging_letters(subject, part) if kind.letters == "each" else [""]
                offers += [Offered(kind, subject, part, letter=letter) for letter in letters]
    return offers


def _gives_a_frequency(part: Part) -> bool:
    """Return whether a part itself gives a frequency that no formula uses, as "(b) ω = π/2" does."""
    constants = [fact for row in part.rows for fact in row.facts if isinstance(fact, givens.Constant)]
    return any(each.name in FREQUENCIES - part.givens.letters_used for each in constants)


def _asked(part: Part, subjects: list[Subject], offers: list[Offered]) -> Iterator[Offered]:
    """Yield the questions that a part asks, in the order of its text."""
    asks = _resolve_asks(part.asks)
    if not asks and _gives_a_frequency(part):
        yield from _questions_for(Ask("frequency_response", 0), offers)[:1]
    # The y of y[3] is a step response only if the part speaks of one.
    if not any(ask.tag == "step_response" for ask in asks):
        subjects = [each for each in subjects if each.source != "step"]
    for ask in asks:
        if ask.expression is None:
            yield from _questions_for(ask, offers)
        elif subject := expression_subject(ask.expression, part.givens, subjects):
            yield from _offers(part, [subject])


def _usual(offers: list[Offered]) -> Offered | None:
    """Return the question that is meant when none is asked."""
    for subject in dict.fromkeys(each.subject for each in offers):
        own = [each for each in offers if each.subject == subject]
        if subject.source in ("transform", "equation"):
            own = [each for each in own if each.letter in ("", "K")]
        names = USUAL.get(subject.source, ("transfer_function",))
        if subject.is_convolution:
            names = ("output", "impulse_response")
        for name in names:
            if found := next((each for each in own if each.type.name == name), None):
                return found
    return offers[0] if offers else None


def questions_of(exercise: Exercise) -> list[Offered]:
    """Return the questions of an exercise, with none twice.

    Those that are asked come first, in the order of the text. Then come the others of each part, led by its
    usual one.
    """
    asked: list[Offered] = []
    others: list[Offered] = []
    for part in exercise.parts:
        subjects, _ = subjects_of(part.givens)
        offers = _offers(part, subjects)
        asked += [replace(each, asked=True) for each in _asked(part, subjects, offers)]
        plain = [each for each in offers if not each.type.only_if_asked]
        others += filter(None, [_usual(plain), *plain])
    found: dict[object, Offered] = {}
    for each in asked:
        found.setdefault((each.identity, each.part.asks), each)
    taken = {each.identity for each in asked}
    for each in others:
        if each.identity not in taken:
            found.setdefault(each.identity, each)
    return list(found.values())
