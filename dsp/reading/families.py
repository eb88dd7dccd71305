"""A formula with letters in it: a family of filters, one for each set of values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from ..analysis.locus import RootKind
from ..errors import FilterError, LimitError
from ..filter import Filter
from ..lazy import cached_property
from ..notation.conventions import in_z, with_index_n
from ..notation.filters import FormulaEvaluator, Value
from ..notation.letters import RESERVED, Letter, default_letters
from ..notation.parsing import as_written
from ..notation.printing import statement_text
from ..notation.ratio import FactoredRatio, degree
from ..notation.spelling import respell
from ..notation.tree import (
    INDICES,
    Name,
    Negative,
    Node,
    Number,
    Sample,
    Series,
    Statement,
    children,
    letters,
    samples,
    walk,
)
from ..polynomials.roots import rough_roots
from .equations import formula_sides, ratio_reader

if TYPE_CHECKING:
    from ..polynomials.rational import Polynomial

# A slider works the formula out again for every frame, so it must be small.
MAX_FORMULA = 600
MAX_ORDER = 64


@lru_cache(maxsize=64)
def _rough_roots(factor: "Polynomial") -> list[complex]:
    return rough_roots(factor.coefficients())


def as_node(value: float) -> Node:
    return Negative(as_node(-value)) if value < 0 else Number(f"{value:.15g}")


def free_letters(statement: Statement) -> list[str]:
    """Return the letters of a filter's formula that could have a slider, in the order in which they stand."""
    sides = formula_sides(statement)
    indices = INDICES & letters(*(each.argument for each in samples(*sides)))
    free = letters(*sides) - RESERVED - indices
    return list(
        dict.fromkeys(node.text for node in walk(*sides) if isinstance(node, Name) and node.text in free)
    )


class Memory:
    """The last value of each part of a formula. A slider changes few of the parts, and most never change."""

    def __init__(self, statement: Statement, names: set[str]) -> None:
        # Nodes go by their identity, since hashing one would walk its whole tree.
        # Each has the letters that are in it and, once worked out, their last values and its own.
        self.letters: dict[int, list[str]] = {}
        self.last: dict[int, tuple[list[float], Value]] = {}
        waiting = list(statement.sides)
        while waiting:
            node = waiting.pop()
            self.letters[id(node)] = sorted(letters(node) & names)
            # What is inside these depends on an index too.
            if not isinstance(node, Sample | Series):
                waiting += children(node)


class RememberingEvaluator(FormulaEvaluator):
    """Works out again only those parts of a formula whose letters have changed."""

    def __init__(self, numbers: Mapping[str, float], memory: Memory) -> None:
        super().__init__({name: as_node(value) for name, value in numbers.items()})
        self.numbers, self.memory = numbers, memory

    def _of(self, node: Node) -> Value:
        names = self.memory.letters.get(id(node))
        if names is None:
            return super()._of(node)
        present = [self.numbers[name] for name in names]
        last = self.memory.last.get(id(node))
        if last is None or last[0] != present:
            last = present, super()._of(node)
            self.memory.last[id(node)] = last
        return last[1]


# Caches know a family by its identity, since hashing its tree is slow.
@dataclass(frozen=True, eq=False)
class Family:
    """A statement and its letters, which have their default values and ranges."""

    statement: Statement
    letters: tuple[Letter, ...]

    @property
    def text(self) -> str:
        return statement_text(self.statement)

    @cached_property
    def _reader(self) -> Callable[[FormulaEvaluator], FactoredRatio]:
        return ratio_reader(self.statement)

    @cached_property
    def _memory(self) -> Memory:
        return Memory(self.statement, {letter.name for letter in self.letters})

    def ratio(self, values: Mapping[str, float]) -> FactoredRatio:
        """Return the transfer function for these values of the letters."""
        numbers = {letter.name: values[letter.name] for letter in self.letters}
        ratio = self._reader(RememberingEvaluator(numbers, self._memory))
        if max(degree(ratio.tops), degree(ratio.bottoms)) > MAX_ORDER:
            raise LimitError(f"A formula with sliders is limited to {MAX_ORDER} poles and {MAX_ORDER} zeros.")
        return ratio

    def filter(self, values: Mapping[str, float]) -> Filter:
        return self.ratio(values).filter()

    def roots(self, kind: RootKind, values: Mapping[str, float]) -> list[complex]:
        """Return the poles or the zeros quickly, with repeated ones less exact than in `filter`."""
        ratio = self.ratio(values)
        factors = ratio.bottoms if kind == "poles" else ratio.tops
        try:
            return [root for factor in factors for root in _rough_roots(factor)]
        except ArithmeticError:
            raise LimitError("A number in it is past the limit of a float.") from None


def family_from(statement: Statement) -> Family:
    family = Family(statement, default_letters(free_letters(statement), formula_sides(statement)))
    if len(family.text) > MAX_FORMULA:
        raise LimitError(f"A formula with sliders is limited to {MAX_FORMULA} characters.")
    return family


@lru_cache(maxsize=256)
def family_of(text: str) -> Family:
    """Return the family of one statement: H(z) = …, a difference equation, or a function of z alone."""
    try:
        return family_from(with_index_n(in_z(as_written(respell(text).strip(" $")))))
    except FilterError as error:
        raise error.at("formula") from None
