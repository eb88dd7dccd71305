"""Keys for a yes or a no, and for one word out of a few."""

import re
from dataclasses import dataclass

from ..results import Mark
from .keys import RIGHT, Key, Marker

# What denies the property after it, as in "not a", "doesn't have", "non-" and "un".
DENIAL = r"(?:not |n['’]t |neither |nor |non-? ?|anti-?|un)(?:have |an? |bibo[- ])*"
# An opening yes or no. The group is only matched by a yes.
YES_OR_NO = re.compile(r"\W*(?:(yes|true)|no|false)\b", re.I)


@dataclass(frozen=True)
class PropertyKey(Key):
    """`holds` says whether the system has the property that `word` names, and `yes` answers the question.

    They differ for a question such as "Is it unstable?". A marginal system is not stable.
    """

    word: str
    holds: bool
    yes: bool
    hint: str
    is_marginal: bool = False

    def mark(self, marker: Marker, text: str) -> Mark:
        """Mark a yes or a no, a statement such as "it is unstable", or both. All of it must be right."""
        text = text.lower()
        word = self.word.replace(" ", "[- ]")
        verdicts = []
        if self.word == "stable" and re.search(r"(?<!not )marginal", text):
            verdicts.append(self.is_marginal)
        elif said := re.search(rf"({DENIAL})?(?<!marginally ){word}", text):
            is_affirmed = said[1] is None
            verdicts.append(is_affirmed == self.holds)
        if opening := YES_OR_NO.match(text):
            says_yes = bool(opening[1])
            verdicts.append(says_yes == self.yes)
        if not verdicts:
            return Mark(False, f"Say yes or no, or say whether it is {self.word}.")
        return RIGHT if all(verdicts) else Mark(False, self.hint)


@dataclass(frozen=True)
class BothKey(Key):
    """Two properties. A yes or a no is for both together, and one that is named is marked alone."""

    first: PropertyKey
    second: PropertyKey

    def mark(self, marker: Marker, text: str) -> Mark:
        keys = [self.first, self.second]
        if opening := YES_OR_NO.match(text):
            says_yes = bool(opening[1])
            if says_yes != all(key.holds for key in keys):
                return Mark(False, " ".join(key.hint for key in keys))
            # After a right yes or no, only the properties that are named are left to mark.
            keys = [key for key in keys if key.word in text.lower()]
            text = text[opening.end() :]
        marks = [key.mark(marker, text) for key in keys]
        return next((mark for mark in marks if not mark.right), RIGHT)


@dataclass(frozen=True)
class ChoiceKey(Key):
    """One word out of a few. `choices` pairs each with a pattern, and `right` are those that count."""

    choices: tuple[tuple[str, str], ...]
    right: frozenset[str]
    hint: str

    def mark(self, marker: Marker, text: str) -> Mark:
        # What is denied, as in "high-pass, not low-pass", is no choice.
        affirmed = re.sub(r"\bnot (?:an? )?[\w-]+(?: pass| stop)?", "", text.lower())
        said = {name for name, pattern in self.choices if re.search(pattern, affirmed)}
        if len(said) != 1:
            return Mark(False, f"Say one of these: {', '.join(name for name, _ in self.choices)}.")
        return RIGHT if said <= self.right else Mark(False, self.hint)
