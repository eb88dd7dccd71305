"""The values that every piece of working shares.

The working starts from a `Desk`, is written as `WrittenStep`s, and ends in a `Transformed`.
"""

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

# What to call a letter of the table of pairs, if the problem uses that letter itself.
SPARE_LETTERS = {"a": "λ", "r": "ρ", "θ": "φ", "c": "α", "d": "β"}
# One of those letters, or the table's index m, that is not part of a word.
TABLE_LETTER = re.compile(r"(?<![^\W\d])[marθcd](?![^\W\d])")
# A sequence as a function from n to a number of mpmath's.
Samples = Callable[[int], Any]


class WrittenStep(NamedTuple):
    """A sentence, and then a line of mathematics or a table, in the plain text that lines.py typesets."""

    sentence: str
    line: str = ""
    table: Table = ()


@dataclass(frozen=True)
class Desk:
    """The givens of one part of an exercise, and the writer of its answers.

    `letters` holds the name and the symbol of each letter that stays a letter in the answer.
    """

    givens: Givens
    write: Writer
    letters: tuple[tuple[str, Any], ...] = ()

    @property
    def index(self) -> str:
        return self.givens.index

    def exact(self, signals: Mapping[str, Signal] | None = None) -> Symbolic:
        """Return an evaluator that turns a tree into a SymPy expression."""
        return Symbolic(self.givens.constants, signals).at(**dict(self.letters))

    def numeric(self, signals: Mapping[str, Signal] | None = None) -> Numeric:
        """Return an evaluator that turns a tree into an mpmath number, for checks."""
        values = {name: numeric(symbol).real for name, symbol in self.letters}
        return Numeric(self.givens.constants, signals).at(**values)

    def in_table(self, formula: str) -> str:
        """Return a formula from the table of pairs, with this index for its m and no letter that clashes."""
        taken = self.givens.letters_used
        renamed = {letter: spare for letter, spare in SPARE_LETTERS.items() if letter in taken}
        renamed["m"] = self.index
        return TABLE_LETTER.sub(lambda found: renamed.get(found[0], found[0]), formula)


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
        """Return one sample, without using the transform if there is another way."""
        return (self.samples or self.sequence.at)(int(n.real))


def steps_of(parents: Iterable[Transformed]) -> tuple[WrittenStep, ...]:
    return tuple(step for parent in parents for step in parent.all_steps)


def notes_of(parents: Iterable[Transformed]) -> tuple[str, ...]:
    return tuple(note for parent in parents for note in parent.notes)
