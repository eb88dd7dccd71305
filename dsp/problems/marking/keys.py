"""What every answer key shares: typed values, the slack that their rounding allows, and the verdicts.

The slack of a typed value is how far it moves if each of its rounded decimals is nudged by one in the last
place. A slip is a usual mistake, such as a wrong sign, given as the function that the mistake would produce.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, Literal, NamedTuple

from ...notation.ranges import Bound, rounding_of
from ...notation.tree import Node, Number, numerals
from ..algebra.numbers import mp
from ..algebra.values import Numeric
from ..results import Mark

# Values that agree to this share are equal.
EXACT = mp.mpf("1e-12")
# A value below this is a 0 with rounding dust on it.
NEGLIGIBLE = EXACT**4
# The most decimals of one answer that add to its slack.
MAX_NUDGES = 40
# A wrong factor is measured at the largest value among this many of the first points.
FACTOR_POINTS = 12
RIGHT = Mark(True, "Right.")
ROUNDED = Mark(True, "Right, to the digits given.")
ONLY_CLOSE = Mark(False, "Close, but rounded. This answer has an exact form: give fractions.")
Function = Callable[[Any], Any]
Agreement = Literal["equal", "rounded", "different"]
BEST_FIRST: tuple[Agreement, ...] = ("equal", "rounded", "different")


class Typed(NamedTuple):
    """A function as the student gave it, and its slack at each point. A plain number is read at 0."""

    at: Function
    slack: Function

    def agreement(self, true: Any) -> Agreement:
        """Return how well it agrees, as a plain number, with the true one."""
        gap = abs(self.at(0) - true)
        if gap <= EXACT * (abs(true) or 1):
            return "equal"
        return "rounded" if gap <= self.slack(0) else "different"


def worst(agreements: Iterable[Agreement]) -> Agreement:
    return max(agreements, key=BEST_FIRST.index, default="equal")


def best(agreements: Iterable[Agreement]) -> Agreement:
    return min(agreements, key=BEST_FIRST.index, default="different")


def _last_place(decimal: str) -> Any:
    """Return one unit in the last place of a decimal: 0.001 for "0.707"."""
    return mp.mpf(10) ** -len(re.split("[.,]", decimal)[1])


def _exactly(value: float) -> Typed:
    return Typed(at=lambda _: mp.mpf(value), slack=lambda _: 0)


@dataclass(frozen=True)
class Marker:
    """Evaluates typed answers, with the constants and the index letter of one problem.

    Rounding is fair where the true answer has no form in fractions.
    """

    constants: Mapping[str, Node]
    index: str
    rounding_is_fair: bool

    def numeric(self) -> Numeric:
        return Numeric(self.constants)

    def typed(self, nodes: list[Node], value: Callable[[Numeric, Any], Any]) -> Typed:
        """Return a typed function. `value` evaluates it at a point, and `nodes` hold the decimals in it."""
        evaluator = self.numeric()
        rounded = [text for text in sorted({*numerals(*nodes)}) if rounding_of(Number(text))]

        def at(point: Any, nudges: dict[str, Any] | None = None) -> Any:
            evaluator.nudges = nudges or {}
            return value(evaluator, point)

        def slack(point: Any) -> Any:
            return mp.fsum(
                abs(at(point, {text: _last_place(text)}) - at(point)) for text in rounded[:MAX_NUDGES]
            )

        return Typed(at, slack)

    def number(self, node: Node) -> Typed:
        return self.typed([node], lambda numeric, _: numeric.of(node))

    def ends(self, bounds: Iterable[Bound], lowest: float) -> tuple[Typed, Typed]:
        """Return the two ends of a range. An end that has no bound is `lowest`, or ∞."""
        low, high = _exactly(lowest), _exactly(math.inf)
        for relation, node in bounds:
            if relation in "<≤":
                high = self.number(node)
            else:
                low = self.number(node)
        return low, high

    def verdict(self, agreement: Agreement) -> Mark:
        """Return the mark of an answer that is not plainly different."""
        if agreement == "equal":
            return RIGHT
        return ROUNDED if self.rounding_is_fair else ONLY_CLOSE


def ends_agree(given: tuple[Typed, Typed], true: tuple[float, float]) -> Agreement:
    """Return how well the two ends of a typed range agree with the true ones."""

    def agreement(end: Typed, wanted: float) -> Agreement:
        if math.isinf(wanted) or mp.isinf(end.at(0)):
            return "equal" if end.at(0) == wanted else "different"
        return end.agreement(wanted)

    return worst(map(agreement, given, true))


class Key:
    """The right answer to one question."""

    def mark(self, marker: Marker, text: str) -> Mark:
        raise NotImplementedError

    def meaning(self, marker: Marker, text: str) -> str:
        """Return a text that is the same for equal answers, so that a class's answers can be grouped.

        By default the right answers are one group, and the wrong ones are grouped by their spelling.
        """
        return "right" if self.mark(marker, text).right else "".join(text.lower().split())

    def drift(self, marker: Marker, printed: str) -> float:
        """Return the relative error of the printed answer, with its rounded decimals taken as exact."""
        return 0.0


class Comparison:
    """A typed function's values at some points, to compare with the true function and with slips."""

    def __init__(self, given: Typed, points: list[Any]) -> None:
        self.given, self.points = given, points
        self.values = {point: given.at(point) for point in points}

    def against(self, true: Function) -> tuple[Agreement, Any]:
        """Return how well it agrees and, if it is different, the first point at which it is."""
        agreement: Agreement = "equal"
        for point in self.points:
            try:
                wanted, given = true(point), self.values[point]
            except ZeroDivisionError:
                # A slip, such as z for 1/z, may put a pole just here.
                continue
            # Where a sinusoid is 0, its neighbours give the scale.
            scale = max(abs(wanted), abs(given), abs(self.values.get(point + 1, 0)) * EXACT, NEGLIGIBLE)
            gap = abs(wanted - given)
            if gap > EXACT * scale:
                if gap > self.given.slack(point):
                    return "different", point
                agreement = "rounded"
        return agreement, None

    def multiples(self, true: Function) -> dict[str, Function]:
        """Return the slips of a wrong sign and of a wrong factor."""
        point = max(self.points[:FACTOR_POINTS], key=lambda each: abs(true(each)))
        slips: dict[str, Function] = {"The sign is wrong.": lambda at: -true(at)}
        factor = self.values[point] / true(point) if true(point) else 0
        if factor:
            slips[f"It is {format_number(factor)} times what it should be."] = lambda at: factor * true(at)
        return slips

    def wrong(self, letter: str, point: Any, true: Function, slips: dict[str, Function]) -> Mark:
        """Return the mark that shows the difference at a point, and names the first slip that explains it."""
        slip = next((words for words, other in slips.items() if self.against(other)[0] != "different"), "")
        where = (
            f"At {letter} = {format_number(mp.convert(point))} yours is {format_number(self.values[point])}"
        )
        return Mark(False, f"{where}, and it should be {format_number(true(point))}. {slip}".strip())


def format_number(value: Any) -> str:
    """Return a number to five figures, for a message. A part that is only rounding dust is dropped."""
    number = complex(mp.chop(value, abs(value) * EXACT or None))
    return (f"{number:.5g}" if number.imag else f"{number.real:.5g}").replace("-", "−")


def digest(values: Iterable[Any]) -> str:
    """Return a short hash that is the same for values that agree to nine figures."""
    # Adding 0 turns −0 into 0.
    written = " ".join(f"{complex(mp.chop(each, NEGLIGIBLE)) + 0:.9g}" for each in values)
    return sha256(written.encode()).hexdigest()[:16]
