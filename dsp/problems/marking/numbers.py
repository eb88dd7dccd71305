"""Keys for one number, for a response at one frequency, and for lists of roots."""

import re
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ...notation.parsing import parse
from ...notation.spelling import respelled
from ...notation.tokens import parts_between
from ..algebra.numbers import mp
from ..results import Mark
from .keys import RIGHT, ROUNDED, Agreement, Key, Marker, Typed, best, shown, worst

NO_VALUE = re.compile(r"\bno(?:ne|t)?\b|n['’]t|undefined|diverge|unbounded|infinit|∞", re.I)
DEGREES = re.compile(r"°|\^ ?\{?\\circ\}?|\bdeg(?:rees?)?\b|(?<=\d)deg(?:rees?)?\b", re.I)
LABELS = re.compile(
    r""".*[=≈:]                                # x[0] =
      | \b(?:the|is|are|at|in|it|of|final|initial|value|limit|energy|none)\b
      | \b(?:magnitude|gain|phase|angle|rad(?:ians?)?)\b
      | \((?:double|twice|repeated)\) | \.$""",
    re.I | re.X,
)
Quantity = Literal["magnitude", "phase"]


class TypedNumber(NamedTuple):
    """A number, with the text that it stood in."""

    value: Typed
    words: str


def numbers_in(marker: Marker, text: str) -> list[TypedNumber]:
    text = respelled(text.replace("∠", ";").replace("+-", "±"))
    text = re.sub(r"(?<![\^\w}])\{([^{}]*)\}|^\[([^\[\]]*)\]$", r"\1\2", text.strip())
    numbers = []
    for part in parts_between(re.sub(r"\n|\band\b", ";", text), ";,"):
        if bare := LABELS.sub("", DEGREES.sub("", part).replace("dB", "")).strip():
            spellings = dict.fromkeys(bare.replace("±", sign) for sign in "+-")
            numbers += [TypedNumber(marker.number(parse(each)), part) for each in spellings]
    return numbers


def _verdict(agreement: Agreement) -> Mark:
    """A single number may always be rounded."""
    return RIGHT if agreement == "equal" else ROUNDED


def _differs(given: Typed, true: Any, what: str = "Yours") -> Mark:
    return Mark(False, f"{what} is {shown(given.at(0))}, and it should be {shown(true)}.")


@dataclass(frozen=True)
class NumberKey(Key):
    """If `value` is None there is no such number, and `why_none` tells a student who gives one."""

    value: Any
    why_none: str = ""

    def mark(self, marker: Marker, text: str) -> Mark:
        if NO_VALUE.search(re.sub(r".*=", "", respelled(text))):
            return RIGHT if self.value is None else Mark(False, "It does have such a value.")
        if len(numbers := numbers_in(marker, text)) != 1:
            return Mark(False, "The answer is one number, or “none”.")
        if self.value is None:
            return Mark(False, self.why_none)
        agreement = numbers[0].value.agreement(self.value)
        return _differs(numbers[0].value, self.value) if agreement == "different" else _verdict(agreement)


@dataclass(frozen=True)
class ResponseKey(Key):
    """One complex number, or its magnitude and then its phase, or the one of those that is `wanted`."""

    value: Any
    wanted: Quantity | None = None

    def trues(self, quantity: Quantity, words: str) -> list[Any]:
        """Return the right values, in the unit that the words name."""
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
            agreement = numbers[0].value.agreement(self.value)
            if agreement != "different" or numbers[0].value.at(0).imag:
                return (
                    _differs(numbers[0].value, self.value)
                    if agreement == "different"
                    else _verdict(agreement)
                )
        if len(quantities := self.quantities(len(numbers))) != len(numbers):
            return Mark(False, "Give one complex number, or the magnitude and then the phase.")
        agreements = []
        for quantity, (given, words) in zip(quantities, numbers, strict=True):
            trues = self.trues(quantity, words)
            agreements.append(best(map(given.agreement, trues)))
            if agreements[-1] == "different":
                hint = " Write ° for degrees." if quantity == "phase" and not DEGREES.search(words) else ""
                return Mark(False, _differs(given, trues[0], f"Your {quantity}").reason + hint)
        return _verdict(worst(agreements))


@dataclass(frozen=True)
class RootsKey(Key):
    """Books differ on the roots at the origin, and on listing a repeated one twice, so neither is demanded.

    The lists in `demanded` must be given. Another is marked if it is.
    """

    poles: tuple[Any, ...]
    zeros: tuple[Any, ...]
    demanded: tuple[str, ...]

    def mark(self, marker: Marker, text: str) -> Mark:
        first, *rest = re.split(r"(?i)\b(?:an? |the |no )?(?:double |simple )?(pole|zero)e?s?\b", text)
        lists: dict[str, str] = {}
        for name, each in zip(rest[::2], rest[1::2], strict=True):
            lists[f"{name.lower()}s"] = f"{lists.get(f'{name.lower()}s', '')}; {each}"
        if not lists and len(self.demanded) > 1:
            return Mark(False, "Name each list, as in poles: 1/2, -1/2; zeros: 1.")
        lists = lists or {self.demanded[0]: first}
        agreements = []
        # Many exercises ask for the poles alone, so a list of them is marked by itself.
        names = ["poles"] if [*lists] == ["poles"] and "poles" in self.demanded else [*lists, *self.demanded]
        for name in dict.fromkeys(names):
            roots = self.poles if name == "poles" else self.zeros
            given = [each for each, _ in numbers_in(marker, lists.get(name, "")) if each.at(0)]
            for each in given:
                agreements.append(best(map(each.agreement, roots)))
                if agreements[-1] == "different":
                    return Mark(False, f"{shown(each.at(0))} is not one of the {name}.")
            if any(root and best(each.agreement(root) for each in given) == "different" for root in roots):
                return Mark(False, f"One of the {name} is missing.")
        if len(names) < len(self.demanded):
            return Mark(True, "The poles are right. Name the zeros too, to have them marked.")
        return _verdict(worst(agreements))
