"""From the grammar's parse to a settled tree.

The grammar leaves open how far a slash or a function reaches. Here each such spelling gets its one reading,
with a note if a reader could take it otherwise, or else is found to have two.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from lark import Token, v_args
from lark.visitors import Transformer_NonRecursive

from ..errors import FilterError, quoted
from . import printing
from .tree import (
    INDICES,
    ONE,
    Call,
    Measured,
    Name,
    Negative,
    Node,
    Number,
    NumberList,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sample,
    Series,
    Star,
    Statement,
    Sum,
    Text,
    is_transform,
    letters,
    walk,
)

VARIABLES = frozenset("zs")
DECIMAL_COMMAS = "Commas were read as decimal commas."


class Factor(NamedTuple):
    """A node, and how it was written."""

    node: Node
    # In brackets, or a power of something that is.
    bracketed: bool = False
    # A function whose argument has no brackets, so that the next factor might belong to it.
    unclosed: bool = False
    # A numeral with a blank after it.
    set_apart: bool = False

    @property
    def is_numeral(self) -> bool:
        return isinstance(self.node, Number) and not self.bracketed


class Chain(NamedTuple):
    """Factors side by side, and the signs before them."""

    factors: tuple[Factor, ...]
    signs: str = ""


class Origin(NamedTuple):
    """The entry of a list that an arrow marks as n = 0."""

    node: Node


def _signed(signs: str, node: Node) -> Node:
    if "±" in signs:
        return PlusMinus(node)
    return Negative(node) if signs.count("-") % 2 else node


def _product(factors: Sequence[Factor]) -> Node:
    return factors[0].node if len(factors) == 1 else Product(tuple(factor.node for factor in factors))


def _has_signal(node: Node) -> bool:
    return any(
        isinstance(part, NumberList) or (isinstance(part, Sample) and not is_transform(part.name))
        for part in walk(node)
    )


def _is_sequence(node: Node) -> bool:
    return _has_signal(node) or bool(letters(node) & INDICES)


def _has_variable(node: Node) -> bool:
    return bool(letters(node) & VARIABLES)


def _is_variable(node: Node) -> bool:
    """Return whether the node is z or s, or a power of one."""
    base = node.base if isinstance(node, Power) else node
    return isinstance(base, Name) and base.text in VARIABLES


def _only_multiplies(node: Node) -> bool:
    """Return whether a factor is a delay, a signal, a transform or a series.

    Nobody divides by one of those without brackets: 3/4 z^-1 and 1/2 y[n] are products.
    """
    is_delay = isinstance(node, Power) and _is_variable(node) and isinstance(node.exponent, Negative)
    return is_delay or isinstance(node, Sample | Series) or _has_signal(node)


def _unclear_argument(call: Factor, lengthened: Callable[[Node], Node]) -> FilterError:
    """Return the refusal of a function whose argument has no brackets, and might go on."""
    assert isinstance(call.node, Call)
    short, long = call.node, Call(call.node.function, lengthened(call.node.argument))
    readings = f"{printing.text(short)}, or {printing.text(long)}"
    return FilterError(f"It is not clear where the argument ends: {readings}. Put brackets around it.")


@v_args(inline=True)
class Settler(Transformer_NonRecursive[Token, Statement]):
    """Builds the tree from the bottom up. For each rule in grammar.lark, Lark calls the method of that name.

    Where a slash has two readings, `doubted` is set, and `tight` chooses a/(bc) over (a/b)c.
    """

    def __init__(self, source: str, *, tight: bool) -> None:
        super().__init__()
        self.source = source
        self.tight = tight
        self.doubted = False
        # The keys are the notes, each once and in order.
        self.notes: dict[str, None] = {}

    def start(self, *parts: Any) -> Statement:
        return Statement(parts[::2], tuple(map(str, parts[1::2])), tuple(self.notes), self.source)

    def measured(self, value: Node, unit: Token) -> Node:
        return Measured(value, str(unit))

    def text(self, words: Token) -> Node:
        return Text(str(words))

    # Atoms.

    def number(self, token: Token) -> Factor:
        if "," in token:
            self.notes[DECIMAL_COMMAS] = None
        # Fortran writes 1D-03 for 1e-03.
        text = token.replace(",", ".").lower().replace("d", "e").replace(".e", "e").removesuffix(".")
        return Factor(Number(text), set_apart=self.source.startswith(" ", token.end_pos))

    def name(self, token: Token) -> Factor:
        return Factor(Name(str(token)))

    def sample(self, name: Token, argument: Node) -> Factor:
        return Factor(Sample(str(name), argument))

    def call(self, name: Token, argument: Factor) -> Factor:
        function = {"√": "sqrt", "log": "ln"}.get(str(name), str(name))
        if name == "log":
            self.notes["log was read as the natural logarithm."] = None
        return Factor(Call(function, argument.node), unclosed=not argument.bracketed and function != "sqrt")

    def raised_call(self, name: Token, exponent: Factor, argument: Node) -> Factor:
        if not isinstance(exponent.node, Number):
            raise FilterError(f"A power of {name} must be a plain number. For its inverse, write a{name}.")
        return Factor(Power(self.call(name, Factor(argument)).node, exponent.node))

    def bracket(self, inside: Node) -> Factor:
        return Factor(inside, bracketed=True)

    def bars(self, inside: Node) -> Factor:
        return Factor(Call("abs", inside))

    def fraction(self, top: Node, bottom: Node) -> Factor:
        return Factor(Quotient(top, bottom))

    def origin(self, entry: Node) -> Origin:
        return Origin(entry)

    def listed(self, *entries: Node | Origin) -> Factor:
        marked = [place for place, entry in enumerate(entries) if isinstance(entry, Origin)]
        if len(marked) > 1:
            raise FilterError("A list has more than one arrow. Mark n = 0 alone.")
        nodes = tuple(entry.node if isinstance(entry, Origin) else entry for entry in entries)
        return Factor(NumberList(nodes, marked[0] if marked else None))

    def degrees(self, angle: Factor) -> Factor:
        if angle.unclosed and isinstance(angle.node, Call):
            return Factor(Call(angle.node.function, Call("°", angle.node.argument)))
        return Factor(Call("°", angle.node))

    def power(self, base: Factor, exponent: Factor) -> Factor:
        if base.unclosed:
            raise _unclear_argument(base, lambda argument: Power(argument, exponent.node))
        return Factor(Power(base.node, exponent.node), base.bracketed)

    def series(self, letter: Token, first: Node, last: Node, term: Node) -> Factor:
        return Factor(Series(str(letter), first, last, term))

    def signed(self, sign: Token, operand: Factor | Chain) -> Factor | Chain:
        if isinstance(operand, Chain):
            return Chain(operand.factors, sign + operand.signs)
        return Factor(_signed(sign, operand.node))

    # Products and sums.

    def chain(self, *factors: Factor) -> Chain:
        """Return factors that stand side by side, and refuse neighbours that could be misread."""
        for before, factor in pairwise(factors):
            # Engineers write j0.5 and 2π 50, and neither letter is ever raised to a power that could be lost.
            if factor.is_numeral and before.node not in (Name("j"), Name("i"), Name("π")):
                raise FilterError("A number follows with no sign before it. Is a ^, a * or a + missing?")
            if before.unclosed and not (_only_multiplies(factor.node) or _is_variable(factor.node)):
                raise _unclear_argument(before, lambda argument, more=factor.node: Product((argument, more)))  # type: ignore[misc]
            is_fraction = isinstance(factor.node, Quotient) and not factor.bracketed
            if before.is_numeral and is_fraction and not letters(factor.node):
                whole, part = printing.text(before.node), printing.text(factor.node)
                raise FilterError(f"This may be a sum or a product: {whole} + {part}, or {whole}·({part}).")
        return Chain(factors)

    def is_in_denominator(self, top: Sequence[Factor], first: Factor, following: Factor) -> bool:
        """Decide whether, in "top/first following", the following factor is in the denominator too."""
        if _only_multiplies(following.node):
            return False  # 3/4 z^-1
        if _has_variable(first.node) and _has_variable(following.node):
            return True  # z/(z - 1)(z - 2)
        if _is_sequence(following.node) and not _is_sequence(first.node):
            return False  # 1/3 (1/2)^n
        if first.is_numeral and first.set_apart and letters(*(factor.node for factor in top)) <= {"π"}:
            return False  # 1/2 z
        if first.is_numeral and _is_variable(following.node) and _has_variable(_product(top)):
            return True  # (z + 1)/2z
        self.doubted = True
        return self.tight

    def divided(self, top: list[Factor], divisor: Chain) -> list[Factor]:
        """Return the factors of top/divisor. This is the one rule for a slash."""
        first, *rest = divisor.factors
        if first == Factor(ONE) or (first.node == ONE and first.is_numeral and not rest):
            raise FilterError("It divides by a bare 1. Put brackets round the numerator and the denominator.")
        if top[-1].unclosed:
            raise _unclear_argument(top[-1], lambda argument: Quotient(argument, first.node))
        below = [first]
        while rest and self.is_in_denominator(top, first, rest[0]):
            below.append(rest.pop(0))
        quotient = Quotient(_product(top), _signed(divisor.signs, _product(below)))
        factors = [Factor(quotient), *rest]
        if len(below) > 1 or (rest and not (first.is_numeral and _only_multiplies(rest[0].node))):
            reading = quoted(printing.text(_product(factors)), 60)
            self.notes[f"A slash with no brackets after it was read as {reading}."] = None
        return factors

    def quotients(self, parts: list[Any]) -> list[Factor]:
        """Return the factors of a row such as a*b/c*d/e, whose `parts` are a sign and a chain in turn.

        Each slash divides the factors that have come since the last quotient: this gives ab/c and d/e.
        """
        done: list[Factor] = []
        current: list[Factor] = []
        for sign, chain in zip(parts[::2], parts[1::2], strict=True):
            if sign != "/" and chain.signs:
                current.append(Factor(_signed(chain.signs, _product(chain.factors))))
            elif sign != "/":
                current += chain.factors
            elif current:
                quotient, *current = self.divided(current, chain)
                done.append(quotient)
            else:
                quotient, *current = self.divided([Factor(ONE)], chain)
                done[-1] = Factor(_divide_again(done[-1].node, quotient.node))
        return done + current

    def term(self, first: Chain, *rest: Any) -> Node:
        """Return a product or a quotient. `rest` has a sign and a chain in turn.

        A star between two signals may be a convolution, so the term is cut into groups there, for a Star.
        """
        groups: list[list[Any]] = [["*", Chain(first.factors)]]
        has_signal = bool(rest) and _has_signal(_product(first.factors))
        for sign, chain in zip(rest[::2], rest[1::2], strict=True):
            if sign.type == "STAR" and has_signal:
                groups.append([])
                has_signal = False
            groups[-1] += [sign, chain]
            has_signal = has_signal or _has_signal(_product(chain.factors))
        if len(groups) > 1 and not has_signal:
            # No signal follows the last star, so that one only multiplies.
            groups[-2:] = [groups[-2] + groups[-1]]
        factors = tuple(_product(self.quotients(group)) for group in groups)
        sure = any(group[0] == "∗" for group in groups)
        return _signed(first.signs, Star(factors, sure) if len(factors) > 1 else factors[0])

    def sum(self, first: Node, *rest: Any) -> Node:
        if not rest:
            return first
        return Sum((first, *map(_signed, rest[::2], rest[1::2])))


def _divide_again(quotient: Node, reciprocal: Node) -> Node:
    """Return a/b/c as a/(bc), so that a long row of slashes makes no deep tree."""
    assert isinstance(quotient, Quotient) and isinstance(reciprocal, Quotient)
    earlier = quotient.bottom.factors if isinstance(quotient.bottom, Product) else (quotient.bottom,)
    return Quotient(quotient.top, Product((*earlier, reciprocal.bottom)))
