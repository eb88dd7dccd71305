"""Letters with no value in a formula. Each is given a present value and a range, for a slider."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from ..errors import FilterError, LimitError, quoted
from .filters import CONSTANTS
from .numerals import read_number
from .spelling import respell
from .tree import Call, Name, Node, Power, Sample, Series, is_transform, letters, walk

Kind = Literal["count", "angle", "radius", "gain", "time", "plain"]
MAX_LETTERS = 6
MAX_NAME_LENGTH = 10
# The largest size of a letter's value, and of an end of its range.
LARGEST = 1e9
# How far across a new range a value is put, if it would lie outside. The middle is often 0.
NEW_POSITION = 0.6
# These are variables or signals, so no slider can stand for one.
RESERVED = frozenset({*CONSTANTS, *"zsnxyut", "δ", "∞", "…"})
# The usual meaning of a letter, where its place in the formula does not tell.
USUAL_KINDS: dict[str, Kind] = {
    **dict.fromkeys("NLMD", "count"), **dict.fromkeys("rRρ", "radius"), **dict.fromkeys("KkAG", "gain"),
    **dict.fromkeys("Thτ", "time"), **dict.fromkeys("θφωΩw", "angle"),
}  # fmt: skip
# For each kind: the two ends of its range, and the starting values of its first letter, its second and so on.
# Those values differ, or roots would cancel.
DEFAULTS: dict[Kind, tuple[float, float, tuple[float, ...]]] = {
    "count": (1, 16, (4, 6, 3)),
    "angle": (0, math.pi, (0.8, 1.9, 2.6)),
    "radius": (0, 1.2, (0.9, 0.7, 0.5)),
    "gain": (0, 4, (1, 2, 3)),
    "time": (0.01, 2, (0.4, 0.7, 1.1)),
    "plain": (-1.2, 1.2, (0.6, 0.35, -0.45, 0.85, -0.15, -0.7)),
}


@dataclass(frozen=True)
class Letter:
    """A number with a name. A "count" is of samples, and takes whole values."""

    name: str
    kind: Kind
    value: float
    low: float
    high: float
    has_own_range: bool = False

    @property
    def span(self) -> tuple[float, float]:
        """The ends of its slider, which stretches to hold the value."""
        return min(self.low, self.value), max(self.high, self.value)

    def at(self, value: float) -> "Letter":
        return replace(self, value=round(value) if self.kind == "count" else value)

    def within(self, low: float, high: float) -> "Letter":
        """Return the letter with this range, and with its value moved inside if need be.

        An infinite end is replaced by the old end, or by a further one that keeps the range as wide.
        """
        width = self.high - self.low
        low = low if math.isfinite(low) else min(self.low, high - width)
        high = high if math.isfinite(high) else max(self.high, low + width)
        value = self.value
        if not low < value < high:
            value = float(f"{low + NEW_POSITION * (high - low):.3g}")
        return replace(self, low=low, high=high, has_own_range=True).at(value)


def counting_letters(nodes: Iterable[Node]) -> set[str]:
    """Return the letters that count samples, as the N of u[n − N], of a sum's limit, or of z^−N."""
    counts: list[Node] = []
    for node in walk(*nodes):
        if isinstance(node, Series):
            counts += [node.first, node.last]
        elif isinstance(node, Sample) and not is_transform(node.name):
            counts.append(node.argument)
        elif isinstance(node, Power) and "z" in letters(node.base):
            counts.append(node.exponent)
    return letters(*counts) - RESERVED - {"k"}


def _kind(name: str, nodes: list[Node], counts: set[str]) -> Kind:
    """Return a letter's kind, from its place in the formulas or else from its usual meaning."""
    if name in counts:
        return "count"
    if any(node in (Call("cos", Name(name)), Call("sin", Name(name))) for node in walk(*nodes)):
        return "angle"
    usual = USUAL_KINDS.get(name[0], "plain")
    # A letter such as L, in formulas that do not count with it, is a gain.
    return "gain" if usual == "count" and nodes else usual


def default_letters(
    names: Iterable[str], nodes: Iterable[Node], counts: Iterable[str] = ()
) -> tuple[Letter, ...]:
    """Return those letters of the formulas, each with the start and the range of its kind."""
    names, nodes = list(names), list(nodes)
    if len(names) > MAX_LETTERS:
        raise LimitError(
            f"There are {len(names)} letters, and the limit is {MAX_LETTERS}. Put numbers in for some."
        )
    counted = counting_letters(nodes) | set(counts)
    found: list[Letter] = []
    for name in names:
        kind = _kind(name, nodes, counted)
        low, high, starts = DEFAULTS[kind]
        earlier = sum(each.kind == kind for each in found)
        found.append(Letter(name, kind, starts[earlier % len(starts)], low, high))
    return tuple(found)


def _setting(entry: str) -> tuple[str, list[float]]:
    """Return the name and the numbers of an entry such as "p:0.9", or "p:0.9:0:1" with a range."""
    name, *texts = (part.strip() for part in entry.split(":"))
    name = respell(name)
    is_a_name = name[:1].isalpha() and name.replace("_", "").isalnum() and len(name) <= MAX_NAME_LENGTH
    if len(texts) not in (1, 3) or not is_a_name:
        raise FilterError(f"letters: {quoted(entry)} should read p:0.9, or p:0.9:0:1 with a range.")
    numbers = [read_number(text, name) for text in texts]
    if any(each.imag or not abs(each) <= LARGEST for each in numbers):
        raise FilterError(f"letters: {name} must be a real number, up to {LARGEST:g} in size.")
    if len(numbers) == 3 and numbers[1].real >= numbers[2].real:
        raise FilterError(f"letters: the range of {name} must run upwards.")
    return name, [each.real for each in numbers]


def with_settings(defaults: Iterable[Letter], text: str) -> tuple[Letter, ...]:
    """Return the letters as a text such as "r:0.9,θ:0.5:0:1" sets them.

    A letter that the text names and the defaults lack is added.
    """
    found = {letter.name: letter for letter in defaults}
    entries = [entry for entry in text.split(",") if entry.strip()]
    for name, (value, *ends) in map(_setting, entries):
        letter = found.get(name) or default_letters([name], [])[0]
        if letter.kind == "count" and value % 1:
            raise FilterError(f"letters: {name} counts samples, so it must be whole, not {value:g}.")
        if ends:
            letter = replace(letter, low=ends[0], high=ends[1], has_own_range=True)
        found[name] = letter.at(value)
    if len(found) > MAX_LETTERS:
        raise LimitError(f"There are more letters than the limit of {MAX_LETTERS}.")
    return tuple(found.values())


def settings_text(found: Iterable[Letter]) -> str:
    """Return the text that `with_settings` reads."""
    entries = []
    for letter in found:
        numbers = (letter.value, letter.low, letter.high) if letter.has_own_range else (letter.value,)
        # Adding 0.0 turns −0 into 0.
        entries.append(":".join([letter.name, *(f"{number + 0.0:.15g}" for number in numbers)]))
    return ",".join(entries)


def values_by_name(found: Iterable[Letter]) -> Mapping[str, float]:
    return {letter.name: letter.value for letter in found}
