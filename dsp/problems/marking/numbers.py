"""Keys for one number, for a response at one frequency, and for lists of roots."""

import re
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ...notation.parsing import parse
from ...notation.spelling import respell
from ...notation.tokens import parts_between
from ..algebra.numbers import mp
from ..results import Mark
from .keys import RIGHT, ROUNDED, Agreement, Key, Marker, Typed, best, format_number, worst

# Words that say that there is no such number.
NO_VALUE = re.compile(r"\bno(?:ne|t)?\b|n['’]t|undefined|diverge|unbounded|infinit|∞", re.I)
DEGREES = re.compile(r"°|\^ ?\{?\\circ\}?|\bdeg(?:rees?)?\b|(?<=\d)deg(?:rees?)?\b", re.I)
# What may stand around a number, and is dropped.
LABELS = re.compile(
    r""".*[=≈:]                                # x[0] =
      | \b(?:the|is|are|at|in|it|of|final|initial|value|limit|energy|none)\b
      | \b(?:magnitude|gain|phase|angle|rad(?:ians?)?)\b
      | \((?:double|twice|repeated)\) | \.$""",
    re.I | re.X,
)
# Brackets around a list: {1, 2} or [1, 2], but not the braces of LaTeX's e^{2} and \frac{1}{2}.
LIST_BRACKETS = re.compile(r"(?<![\^\w}])\{([^{}]*)\}|^\[([^\[\]]*)\]$")
# What opens a list of roots, as "the poles" and "a double zero" do.
ROOT_HEADING = re.compile(r"\b(?:an? |the |no )?(?:double |simple )?(pole|zero)e?s?\b", re.I)
Quantity = Literal["magnitude", "phase"]


class TypedNumber(NamedTuple):
    """A number, with the text that it stood in."""

    value: Typed
    words: str


def numbers_in(marker: Marker, text: str) -> list[TypedNumber]:
    """Return the numbers that a typed answer lists. "1 ± j" gives two, and so does "2∠30°"."""
    text = respell(text.replace("∠", ";").replace("+-", "±"))
    text = LIST_BRACKETS.sub(r"\1\2", text.strip())
    numbers = []
    for part in parts_between(re.sub(r"\n|\band\b", ";", text), ";,"):
        without_units = DEGREES.sub("", part).replace("dB", "")
        bare = LABELS.sub("", without_units).strip()
        if bare:
            spellings = dict.fromkeys(bare.replace("±", sign) for sign in "+-")
            numbers += [TypedNumber(marker.number(parse(each)), part) for each in spellings]
    return numbers


def _verdict(agreement: Agreement) -> Mark:
    """Return the mark of numbers that agree. Unlike a formula, a number may always be rounded."""
    return RIGHT if agreement == "equal" else ROUNDED


def _differs(given: Typed, true: Any, what: str = "Yours") -> Mark:
    return Mark(False, f"{what} is {format_number(given.at(0))}, and it should be {format_number(true)}.")


def _mark_number(given: Typed, true: Any) -> Mark:
    agreement = given.agreement(true)
    return _differs(given, true) if agreement == "different" else _verdict(agreement)


@dataclass(frozen=True)
class NumberKey(Key):
    """One number. If `value` is None there is none, and `why_none` tells a student who gives one."""

    value: Any
    why_none: str = ""

    def mark(self, marker: Marker, text: str) -> Mark:
        if NO_VALUE.search(re.sub(r".*=", "", respell(text))):
            return RIGHT if self.value is None else Mark(False, "It does have such a value.")
        numbers = numbers_in(marker, text)
        if len(numbers) != 1:
            return Mark(False, "The answer is one number, or “none”.")
        if self.value is None:
            return Mark(False, self.why_none)
        return _mark_number(numbers[0].value, self.value)


@dataclass(frozen=True)
class ResponseKey(Key):
    """A response at one frequency: as a complex number, as magnitude and phase, or as the one `wanted`."""

    value: Any
    wanted: Quantity | None = None

    def right_values(self, quantity: Quantity, words: str) -> list[Any]:
        """Return the right values, in the unit that the words name. A phase may be off by a whole turn."""
        if quantity == "magnitude":
            return [20 * mp.log10(abs(self.value)) if "dB" in words and self.value else abs(self.value)]
        scale = 180 / mp.pi if DEGREES.search(words) else 1
        return [(mp.arg(self.value) + 2 * mp.pi * turns) * scale for turns in (0, 1, -1)]

    def quantities(self, count: int) -> list[Quantity]:
        """Return what that many numbers stand for. A magnitude is enough where the phase is 0."""
        if count == 1 and (self.wanted or not mp.arg(self.value)):
            return [self.wanted or "magnitude"]
        return ["magnitude", "phase"]

    def mark(self, marker: Marker, text: str) -> Mark:
        numbers = numbers_in(marker, text)
        if len(numbers) == 1 and not self.wanted and "dB" not in text:
            given = numbers[0].value
            mark = _mark_number(given, self.value)
            # A real number that is not the whole response may still be its magnitude.
            if mark.right or given.at(0).imag:
                return mark
        quantities = self.quantities(len(numbers))
        if len(quantities) != len(numbers):
            return Mark(False, "Give one complex number, or the magnitude and then the phase.")
        agreements = []
        for quantity, (given, words) in zip(quantities, numbers, strict=True):
            right_values = self.right_values(quantity, words)
            agreements.append(best(map(given.agreement, right_values)))
            if agreements[-1] == "different":
                hint = " Write ° for degrees." if quantity == "phase" and not DEGREES.search(words) else ""
                return Mark(False, _differs(given, right_values[0], f"Your {quantity}").reason + hint)
        return _verdict(worst(agreements))


def _named_lists(text: str) -> dict[str, str]:
    """Return the text that follows each heading, under "poles" or "zeros". Lists of one kind are joined."""
    _, *rest = ROOT_HEADING.split(text)
    lists: dict[str, str] = {}
    for word, listed in zip(rest[::2], rest[1::2], strict=True):
        name = f"{word.lower()}s"
        lists[name] = f"{lists.get(name, '')}; {listed}"
    return lists


@dataclass(frozen=True)
class RootsKey(Key):
    """The poles and the zeros. The lists in `demanded` must be given, and another is marked if it is.

    Books differ on the roots at the origin, and on listing a repeated one twice, so neither is demanded.
    """

    poles: tuple[Any, ...]
    zeros: tuple[Any, ...]
    demanded: tuple[str, ...]

    def mark(self, marker: Marker, text: str) -> Mark:
        lists = _named_lists(text)
        if not lists:
            if len(self.demanded) > 1:
                return Mark(False, "Name each list, as in poles: 1/2, -1/2; zeros: 1.")
            lists = {self.demanded[0]: text}
        # Many exercises ask for the poles alone, so a list of them is marked by itself.
        is_poles_alone = list(lists) == ["poles"] and "poles" in self.demanded
        marks = []
        for name in dict.fromkeys(["poles"] if is_poles_alone else [*lists, *self.demanded]):
            mark = self.mark_list(marker, name, lists.get(name, ""))
            if not mark.right:
                return mark
            marks.append(mark)
        if is_poles_alone and len(self.demanded) > 1:
            return Mark(True, "The poles are right. Name the zeros too, to have them marked.")
        return ROUNDED if ROUNDED in marks else RIGHT

    def mark_list(self, marker: Marker, name: str, text: str) -> Mark:
        """Mark the "poles" or the "zeros". Away from the origin, none may be wrong and none missing."""
        roots = self.poles if name == "poles" else self.zeros
        given = [each for each, _ in numbers_in(marker, text) if each.at(0)]
        agreements = []
        for each in given:
            agreement = best(map(each.agreement, roots))
            if agreement == "different":
                return Mark(False, f"{format_number(each.at(0))} is not one of the {name}.")
            agreements.append(agreement)
        for root in roots:
            if root and best(each.agreement(root) for each in given) == "different":
                return Mark(False, f"One of the {name} is missing.")
        return _verdict(worst(agreements))
