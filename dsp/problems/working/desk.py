"""What is at hand while one question is worked, and what the working leaves."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ..algebra.lines import Table
from ..algebra.numbers import numeric
from ..algebra.ratios import Ratio, inverse
from ..algebra.sequences import ExactRing, Sequence
from ..algebra.values import Numeric, Signal, Symbolic
from ..algebra.writing import Writer
from ..sheets.givens import Givens, transform_name

SPARE_LETTERS = {"a": "λ", "r": "ρ", "θ": "φ", "c": "α", "d": "β"}
# A sequence as a function from n to a number of mpmath's.
Samples = Callable[[int], Any]


class WrittenStep(NamedTuple):
    """A sentence, and then a line of mathematics or a table, in the plain text that lines.py typesets."""

    sentence: str
    line: str = ""
    table: Table = ()


@dataclass(frozen=True)
class Desk:
    """The givens of one part, and the writer of its answers.

    `letters` has the symbol of each that stays one.
    """

    givens: Givens
    write: Writer
    letters: tuple[tuple[str, Any], ...] = ()

    @property
    def index(self) -> str:
        return self.givens.index

    def exact(self, signals: Mapping[str, Signal] | None = None) -> Symbolic:
        return Symbolic(self.givens.constants, signals).at(**dict(self.letters))

    def numeric(self, signals: Mapping[str, Signal] | None = None) -> Numeric:
        values = {name: numeric(symbol).real for name, symbol in self.letters}
        return Numeric(self.givens.constants, signals).at(**values)

    def in_table(self, formula: str) -> str:
        """Return a formula from a table, with this index for its m, and none of the problem's letters."""
        taken = self.givens.letters_used
        renamed = {"m": self.index} | {
            letter: spare for letter, spare in SPARE_LETTERS.items() if letter in taken
        }
        return re.sub(
            r"(?<![^\W\d])[marθcd](?![^\W\d])", lambda found: renamed.get(found[0], found[0]), formula
        )


@dataclass(frozen=True)
class Transformed:
    """A signal or a system as its transform and region. `name` is the letter of its sequence.

    `steps` lead to the formula, and `region_steps` go on to its poles and its region. If the sequence is
    `known` without inverting, `known_steps` alone lead to it. `samples` gives it by a route that uses no
    transform, where there is one.
    """

    name: str
    ratio: Ratio
    ring: ExactRing
    steps: tuple[WrittenStep, ...] = ()
    region_steps: tuple[WrittenStep, ...] = ()
    notes: tuple[str, ...] = ()
    known: Sequence | None = None
    known_steps: tuple[WrittenStep, ...] = ()
    samples: Samples | None = None
    # The problem is written in powers of z, and not of 1/z.
    in_z: bool = False
    # The problem is given as lists, so its answer is one.
    is_list: bool = False
    # With initial conditions, only n ≥ 0 is asked for.
    from_zero: bool = False

    @property
    def label(self) -> str:
        return f"{transform_name(self.name)}(z)"

    @property
    def all_steps(self) -> tuple[WrittenStep, ...]:
        return self.steps + self.region_steps

    @cached_property
    def sequence(self) -> Sequence:
        return inverse(self.ratio, self.ring) if self.known is None else self.known

    @property
    def is_causal(self) -> bool:
        return bool(self.ring.outer.is_infinite) and self.ratio.shift >= 0

    def sample(self, n: Any) -> Any:
        """Return a sample by the most independent route that there is."""
        return (self.samples or self.sequence.at)(int(n.real))


def steps_of(parents: Iterable[Transformed]) -> tuple[WrittenStep, ...]:
    return tuple(step for parent in parents for step in parent.all_steps)


def notes_of(parents: Iterable[Transformed]) -> tuple[str, ...]:
    return tuple(note for parent in parents for note in parent.notes)
