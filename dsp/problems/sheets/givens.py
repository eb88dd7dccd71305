"""The kinds of fact that an exercise can give, and `Givens`, which are all the facts of one part.

A signal is known by the name of its sequence, so X(z) and x[n] both have the name x.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from ...notation.letters import counting_letters
from ...notation.ranges import Bound
from ...notation.tree import (
    INDICES,
    STEP_AND_PULSE,
    Call,
    Node,
    NumberList,
    is_transform,
    letters,
    samples,
    walk,
)

RegionWord = Literal["causal", "right-sided", "anticausal", "two-sided", "stable"]
Method = Literal["bilinear", "impulse invariance", "zoh"]
Setting = Literal["loop", "one-sided", "at rest", "characteristic", "for all n"]
# Letters that mean something without being given a value.
KNOWN_LETTERS = frozenset({"z", "s", "π", "e", "i", "j", "I", "J", *INDICES})


class Piece(NamedTuple):
    """A formula or a list, for the n within its bounds. A later piece with no bounds means "otherwise"."""

    formula: Node
    bounds: tuple[Bound, ...] = ()


@dataclass(frozen=True)
class GivenSequence:
    """A definition x[n] = …, whose formula may use other signals."""

    name: str
    pieces: tuple[Piece, ...]

    @property
    def nodes(self) -> list[Node]:
        return [node for piece in self.pieces for node in (piece.formula, *(end for _, end in piece.bounds))]

    @property
    def is_list(self) -> bool:
        return all(isinstance(piece.formula, NumberList) for piece in self.pieces)

    @property
    def has_no_start(self) -> bool:
        """Whether it is one formula for every n, with no step, pulse, range or |n| in it."""
        piece, *others = self.pieces
        has_abs_n = any(
            isinstance(node, Call) and node.function == "abs" and letters(node) & INDICES
            for node in walk(*self.nodes)
        )
        return not (others or piece.bounds or has_abs_n or samples(piece.formula) or self.is_list)


@dataclass(frozen=True)
class Transform:
    """A definition X(z) = … or X(s) = …, with the name x. Its formula may use other transforms."""

    name: str
    formula: Node
    variable: str = "z"

    @property
    def nodes(self) -> list[Node]:
        return [self.formula]


@dataclass(frozen=True)
class Equation:
    """A difference equation, or one between transforms."""

    left: Node
    right: Node

    @property
    def nodes(self) -> list[Node]:
        return [self.left, self.right]

    @property
    def lead(self) -> str:
        """The signal that it is written for: y if it has one, unless another stands alone on the left."""
        on_the_left = [sequence_name(each.name) for each in samples(self.left)]
        everywhere = [sequence_name(each.name) for each in samples(*self.nodes)]
        if len(set(on_the_left)) == 1 and on_the_left[0] != "x":
            return on_the_left[0]
        return "y" if "y" in everywhere else everywhere[0]


@dataclass(frozen=True)
class GivenSample:
    """One sample, as in y[−1] = 4."""

    name: str
    index: Node
    value: Node


@dataclass(frozen=True)
class Constant:
    """The value of a letter, as in a = 1/2."""

    name: str
    value: Node


@dataclass(frozen=True)
class Limits:
    """A range of a letter, as in K > 0."""

    name: str
    bounds: tuple[Bound, ...]


@dataclass(frozen=True)
class Region:
    """A region of convergence, as bounds on |z| or as a word.

    `of` names its transform. If that is empty, the region is the system's or, with no system, that of all.
    """

    bounds: tuple[Bound, ...] = ()
    word: RegionWord | None = None
    of: str = ""


@dataclass(frozen=True)
class Roots:
    """A list of poles or of zeros."""

    kind: Literal["poles", "zeros"]
    places: tuple[Node, ...]


@dataclass(frozen=True)
class Scaling:
    """A value such as H(1) = 1, which fixes the gain of a system that is given by its roots.

    It is `is_magnitude` if only the magnitude is given, as in |H(−1)| = 1.
    """

    point: Node
    value: Node
    is_magnitude: bool
    name: str = "h"


@dataclass(frozen=True)
class Characteristic:
    """The left side of a characteristic equation: a function of z that is 0 at the poles."""

    formula: Node


@dataclass(frozen=True)
class Mapping:
    """The method that turns an H(s) into an H(z)."""

    method: Method


@dataclass(frozen=True)
class Prewarp:
    """The frequency at which the bilinear transform is made exact, in radians a second."""

    frequency: Node


@dataclass(frozen=True)
class Flag:
    """A setting that the words of the exercise turn on, such as "at rest"."""

    setting: Setting


Definition = GivenSequence | Transform
Fact = (
    Definition
    | Equation
    | GivenSample
    | Constant
    | Limits
    | Region
    | Roots
    | Scaling
    | Characteristic
    | Mapping
    | Prewarp
    | Flag
)
Kind = TypeVar("Kind")


def sequence_name(name: str) -> str:
    """Return the name of a signal's sequence: h1 for both H1 and h1."""
    return name[0].lower() + name[1:] if is_transform(name) else name


def transform_name(name: str) -> str:
    return name[:1].upper() + name[1:]


def signals_in(*nodes: Node) -> list[str]:
    """Return the sequences that these formulas use, in either domain. The step and the pulse do not count."""
    names = [each.name for each in samples(*nodes) if each.name not in STEP_AND_PULSE]
    return list(dict.fromkeys(map(sequence_name, names)))


@dataclass(frozen=True)
class Givens:
    """All the facts that hold in one part. `index` is the letter that it counts samples with."""

    facts: tuple[Fact, ...] = ()
    index: str = field(default="n", compare=False)

    def all(self, kind: type[Kind]) -> list[Kind]:
        return [fact for fact in self.facts if isinstance(fact, kind)]

    def without(self, kind: type) -> "Givens":
        return Givens(tuple(fact for fact in self.facts if not isinstance(fact, kind)), self.index)

    def adding(self, *facts: Fact) -> "Givens":
        return Givens(self.facts + facts, self.index)

    def has(self, setting: Setting) -> bool:
        return Flag(setting) in self.facts

    @property
    def definitions(self) -> dict[str, Definition]:
        return {fact.name: fact for fact in self.facts if isinstance(fact, GivenSequence | Transform)}

    @property
    def constants(self) -> dict[str, Node]:
        return {fact.name: fact.value for fact in self.all(Constant)}

    @property
    def formulas(self) -> list[Node]:
        """The formulas and the values of the facts, without any bounds."""
        nodes = []
        for fact in self.facts:
            if isinstance(fact, GivenSequence | Transform | Equation):
                nodes += fact.nodes
        nodes += [fact.value for fact in self.facts if isinstance(fact, GivenSample | Constant | Scaling)]
        nodes += [fact.formula for fact in self.all(Characteristic)]
        return nodes + [place for fact in self.all(Roots) for place in fact.places]

    @property
    def letters_used(self) -> set[str]:
        """The letters in its formulas, and in the values of other letters."""
        return letters(*self.formulas)

    @property
    def counting_letters(self) -> set[str]:
        """The letters that count samples, as the N of u[n − N], of a range of n, or of z^−N."""
        pieces = [piece for fact in self.all(GivenSequence) for piece in fact.pieces]
        ends = [end for piece in pieces for _, end in piece.bounds]
        return counting_letters(self.formulas) | (letters(*ends) - KNOWN_LETTERS)

    def free_letters(self, nodes: Iterable[Node]) -> frozenset[str]:
        """Return the letters in these formulas, or in the values of their letters, that have no value."""
        constants = self.constants
        waiting, seen = letters(*nodes), set()
        while waiting:
            letter = waiting.pop()
            seen.add(letter)
            if letter in constants:
                waiting |= letters(constants[letter]) - seen
        return frozenset(seen - constants.keys() - KNOWN_LETTERS)
