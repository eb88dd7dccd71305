"""The tree of a formula. It is settled: brackets are gone, and how far each sign reaches is decided."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace


@dataclass(frozen=True)
class Number:
    """A numeral as it was typed, with a point for a decimal comma: "0.50", "1e-3"."""

    text: str


@dataclass(frozen=True)
class Name:
    """A letter with any subscript: "z", "π", "b0", "f_s". The name "∞" is infinity."""

    text: str


@dataclass(frozen=True)
class Sample:
    """A signal or a transform at an argument: x[n − 1], u[n], H(z), H(1)."""

    name: str
    argument: Node


@dataclass(frozen=True)
class Call:
    """A known function of an argument. "abs" is a pair of bars, and "°" turns degrees into radians."""

    function: str
    argument: Node


@dataclass(frozen=True)
class Negative:
    term: Node


@dataclass(frozen=True)
class PlusMinus:
    """Both signs of a term, as in a list of roots."""

    term: Node


@dataclass(frozen=True)
class Sum:
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Product:
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Star:
    """Signals with a star between them. It is a convolution if `sure`, and else the context decides."""

    factors: tuple[Node, ...]
    sure: bool


@dataclass(frozen=True)
class Quotient:
    top: Node
    bottom: Node


@dataclass(frozen=True)
class Power:
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Series:
    """The sum of `term` as `letter` counts from `first` to `last`."""

    letter: str
    first: Node
    last: Node
    term: Node


@dataclass(frozen=True)
class NumberList:
    """Numbers in a row. `origin` is the place of the one marked n = 0, and dots are the name "…"."""

    entries: tuple[Node, ...]
    origin: int | None = None


@dataclass(frozen=True)
class Measured:
    """A value with its unit, as in 10 ms."""

    value: Node
    unit: str


@dataclass(frozen=True)
class Text:
    """Words in a line that the solver writes."""

    words: str


Node = (
    Number
    | Name
    | Sample
    | Call
    | Negative
    | PlusMinus
    | Sum
    | Product
    | Star
    | Quotient
    | Power
    | Series
    | NumberList
    | Measured
    | Text
)
ZERO, ONE = Number("0"), Number("1")
INFINITY = Name("∞")
DOTS = Name("…")
# The letters that count samples.
INDICES = frozenset("nk")
# The two signals that need no definition.
STEP_AND_PULSE = frozenset("uδ")


@dataclass(frozen=True)
class Statement:
    """One expression, or several with relations between them: `a = 1/2`, `1 < |z| < 2`.

    `notes` say how each doubtful spelling was read. `text` is what was typed, once respelled, and `span`
    is where that stands in the whole text.
    """

    sides: tuple[Node, ...]
    relations: tuple[str, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)
    text: str = field(default="", compare=False)
    line: int = field(default=1, compare=False)
    span: tuple[int, int] = field(default=(0, 0), compare=False)

    @property
    def is_equality(self) -> bool:
        return set(self.relations) == {"="}


def children(node: Node) -> list[Node]:
    """Return the nodes that are directly inside a node."""
    parts: list[Node] = []
    for value in vars(node).values():
        if isinstance(value, tuple):
            parts += value
        elif not isinstance(value, str | int | None):
            parts.append(value)
    return parts


def walk(*nodes: Node) -> Iterator[Node]:
    """Yield the nodes and everything inside them."""
    waiting = list(reversed(nodes))
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(children(node))


def rewrite_tree(node: Node, change: Callable[[Node], Node | None]) -> Node:
    """Return the tree with each node replaced by what `change` gives for it. None leaves a node as it is."""
    if (changed := change(node)) is not None:
        return changed
    parts: dict[str, object] = {}
    for each in fields(node):
        value = getattr(node, each.name)
        if isinstance(value, tuple):
            parts[each.name] = tuple(rewrite_tree(part, change) for part in value)
        elif not isinstance(value, str | int | None):
            parts[each.name] = rewrite_tree(value, change)
    return replace(node, **parts)  # type: ignore[arg-type]


def substitute_letters(node: Node, values: dict[str, Node]) -> Node:
    """Return the tree with those letters replaced, except where a series counts with one."""

    def change(part: Node) -> Node | None:
        if isinstance(part, Series) and part.letter in values:
            others = {name: value for name, value in values.items() if name != part.letter}
            first, last = substitute_letters(part.first, values), substitute_letters(part.last, values)
            return Series(part.letter, first, last, substitute_letters(part.term, others))
        return values.get(part.text) if isinstance(part, Name) else None

    return rewrite_tree(node, change)


def letters(*nodes: Node) -> set[str]:
    """Return the names in the trees. The k of a sum over k is left out, unless it also stands outside."""
    found, waiting = set(), list(nodes)
    while waiting:
        node = waiting.pop()
        if isinstance(node, Name):
            found.add(node.text)
        elif isinstance(node, Series):
            found |= letters(node.term) - {node.letter}
            waiting += [node.first, node.last]
        else:
            waiting += children(node)
    return found


def samples(*nodes: Node) -> list[Sample]:
    return [node for node in walk(*nodes) if isinstance(node, Sample)]


def numerals(*nodes: Node) -> list[str]:
    return [node.text for node in walk(*nodes) if isinstance(node, Number)]


def is_transform(name: str) -> bool:
    """Return whether a name is a transform's, which is in capitals: H(z), but not h[n]."""
    return name[0].isupper()


def both_signs(node: Node) -> list[Node]:
    """Return two trees, one with + for each ± and one with −. A tree with no ± is returned alone."""
    if not any(isinstance(part, PlusMinus) for part in walk(node)):
        return [node]
    return [
        rewrite_tree(node, lambda part: part.term if isinstance(part, PlusMinus) else None),
        rewrite_tree(node, lambda part: Negative(part.term) if isinstance(part, PlusMinus) else None),
    ]
