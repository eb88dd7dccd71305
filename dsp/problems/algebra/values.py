"""Evaluate a formula's tree: exactly, as a SymPy expression, or at one point, as an mpmath number."""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, Self

import sympy as sp

from ...errors import FilterError, quoted
from ...notation import tree
from ...notation.ranges import Bound
from ...notation.tree import STEP_AND_PULSE, Node
from ..sheets.givens import Piece
from .numbers import mp

N, Z, S = sp.Symbol("n", integer=True), sp.Symbol("z"), sp.Symbol("s")
STEP, PULSE = sp.Function("u"), sp.Function("δ")
# These limits keep exact arithmetic quick: on an exponent or an index, a power's size, and a sum's terms.
MAX_EXPONENT = 5000
MAX_BITS = 20_000
MAX_SERIES = 600
# Characters after the e of a number such as 1e-30.
MAX_EXPONENT_LENGTH = 3
# mpmath can take far larger exponents, and the numerical checks need them.
MAX_NUMERIC_EXPONENT = 1e12
# A function from an index, or from z, to a value.
Signal = Callable[[Any], Any]


class Symbolic:
    """Turns a tree into a SymPy expression.

    `constants` holds the given letters' formulas; a letter with no value is refused.
    `signals` holds the given signals; any other signal stays an unknown function.
    """

    library: Any = sp

    def __init__(self, constants: Mapping[str, Node], signals: Mapping[str, Signal] | None = None) -> None:
        self.constants, self.signals = dict(constants), signals or {}
        self.names: dict[str, Any] = {"n": N, "k": N, "z": Z, "s": S, "π": sp.pi, "e": sp.E}
        self.names |= dict.fromkeys("ijIJ", sp.I)

    def at(self, **names: Any) -> Self:
        """Give those letters their values, and return the same evaluator."""
        self.names |= names
        if "n" in names:
            self.names["k"] = names["n"]
        return self

    def number(self, text: str) -> Any:
        if len(text.partition("e")[2]) > MAX_EXPONENT_LENGTH:
            raise FilterError(f"{quoted(text)} is past the limit of a number.")
        return self.fraction(Fraction(text))

    def fraction(self, value: Fraction) -> Any:
        return sp.Rational(value.numerator, value.denominator)

    def power(self, base: Any, exponent: Any) -> Any:
        bits = max((max(abs(each.p), each.q).bit_length() for each in base.atoms(sp.Rational)), default=1)
        largest = max((abs(each) for each in exponent.atoms(sp.Rational)), default=0)
        if largest > MAX_EXPONENT or bits * largest > MAX_BITS:
            raise FilterError("A power in it is past the limit.")
        return base**exponent

    def product(self, factors: tuple[Node, ...]) -> Any:
        return reduce(operator.mul, map(self.of, factors))

    def signal(self, name: str, index: Any) -> Any:
        """Return a sample of a signal that is not among the given ones."""
        if tree.is_transform(name):
            raise FilterError(f"{name}(z) cannot be used by name in this formula. Write it out in z.")
        return sp.Function(name)(index)

    def name(self, name: str) -> Any:
        """Return the value of a letter."""
        if name in self.constants:
            # The letter is taken out meanwhile, so that a circular definition is refused.
            node = self.constants.pop(name)
            try:
                return self.of(node)
            finally:
                self.constants[name] = node
        if name not in self.names:
            raise FilterError(f"{quoted(name)} has no value. Give it one, as in {name} = 1/2.")
        return self.names[name]

    def call(self, function: str, value: Any) -> Any:
        if function == "°":
            return value * self.names["π"] / 180
        return abs(value) if function == "abs" else getattr(self.library, function)(value)

    def series(self, node: tree.Series) -> Any:
        if tree.letters(node.first, node.last) & {"∞", "n", "k"}:
            raise FilterError("A sum must run between two whole numbers.")
        counts = range(self.whole(node.first), self.whole(node.last) + 1)
        if len(counts) > MAX_SERIES:
            raise FilterError(f"A sum has more terms than the limit of {MAX_SERIES}.")
        terms = (
            tree.substitute_letters(node.term, {node.letter: tree.Number(str(count))}) for count in counts
        )
        return sum(map(self.of, terms), self.number("0"))

    def of(self, node: Node) -> Any:
        """Return the value of a tree."""
        match node:
            case tree.Number(text):
                return self.number(text)
            case tree.Name(name):
                return self.name(name)
            case tree.Sample(name, argument):
                index = self.of(argument)
                return self.signals[name](index) if name in self.signals else self.signal(name, index)
            case tree.Call(function, argument):
                return self.call(function, self.of(argument))
            case tree.Negative(term):
                return -self.of(term)
            case tree.Sum(terms):
                return reduce(operator.add, map(self.of, terms))
            case tree.Product(factors) | tree.Star(factors, sure=False):
                return self.product(factors)
            case tree.Quotient(top, bottom):
                return self.of(top) / self.of(bottom)
            case tree.Power(base, exponent):
                return self.power(self.of(base), self.of(exponent))
            case tree.Series():
                return self.series(node)
        raise FilterError("A list, a convolution, a ± or a unit stands inside a formula. Give it by itself.")

    def whole(self, node: Node) -> int:
        """Return the value of an index, which must be a whole number."""
        value = self.of(node)
        if not (getattr(value, "is_number", True) and value == int(value) and abs(value) <= MAX_EXPONENT):
            raise FilterError(f"An index must be a whole number, up to {MAX_EXPONENT}.")
        return int(value)

    def span(self, bounds: Iterable[Bound]) -> tuple[int | None, int | None]:
        """Return the first and the last n within the bounds. None is an open end."""
        firsts, lasts = [], []
        for relation, node in bounds:
            if relation in ">≥=":
                firsts.append(self.whole(node) + 1 if relation == ">" else self.whole(node))
            if relation in "<≤=":
                lasts.append(self.whole(node) - 1 if relation == "<" else self.whole(node))
        return max(firsts, default=None), min(lasts, default=None)

    def start(self, piece: Piece) -> int:
        """Return the n of a list's first entry."""
        assert isinstance(piece.formula, tree.NumberList)
        first, last = self.span(piece.bounds)
        start = -(piece.formula.origin or 0) if first is None else first
        count = len(piece.formula.entries)
        if last not in (None, start + count - 1):
            raise FilterError(f"The list has {count} numbers, which does not fit its range of n.")
        return start

    def window(self, bounds: Iterable[Bound]) -> Any:
        """Return what is 1 within the bounds on n, and 0 outside them."""
        first, last = self.span(bounds)
        n = self.names["n"]
        opening = 1 if first is None else self.signal("u", n - first)
        closing = 1 if last is None else self.signal("u", last - n)
        return opening * closing

    def sequence(self, pieces: Iterable[Piece]) -> Any:
        """Return a piecewise sequence as one formula. A piece with no bounds covers the n that are left."""
        n = self.names["n"]
        total, covered = 0 * n, 0
        for piece in pieces:
            if isinstance(piece.formula, tree.NumberList):
                entries = enumerate(piece.formula.entries, self.start(piece))
                total += sum(self.of(entry) * self.signal("δ", n - time) for time, entry in entries)
                continue
            window = self.window(piece.bounds) if piece.bounds else 1 - covered
            covered += window
            if window != 0:
                total += window * self.of(piece.formula)
        return total


class Numeric(Symbolic):
    """Turns a tree into an mpmath number, once `at` has given n or z a value.

    `nudges` adds a little to a typed number, by its text, to find how much its rounding matters.
    """

    library = mp

    def __init__(self, constants: Mapping[str, Node], signals: Mapping[str, Signal] | None = None) -> None:
        super().__init__(constants, signals)
        self.names = {"π": +mp.pi, "e": +mp.e} | dict.fromkeys("ijIJ", mp.j)
        self.nudges: dict[str, Any] = {}

    def at(self, **names: Any) -> Self:
        return super().at(**{name: mp.convert(value) for name, value in names.items()})

    def number(self, text: str) -> Any:
        return super().number(text) + self.nudges.get(text, 0)

    def fraction(self, value: Fraction) -> Any:
        return mp.mpf(value.numerator) / value.denominator

    def power(self, base: Any, exponent: Any) -> Any:
        if abs(exponent) > MAX_NUMERIC_EXPONENT:
            raise FilterError("A power in it is past the limit.")
        return base**exponent

    def signal(self, name: str, index: Any) -> Any:
        if name not in STEP_AND_PULSE:
            raise FilterError(f"{name} is not known here.")
        is_on = index.real >= 0 if name == "u" else index == 0
        return mp.mpf(1 if is_on else 0)

    def product(self, factors: tuple[Node, ...]) -> Any:
        # Where a step is 0, the formula beside it need have no value.
        gates = [each for each in factors if isinstance(each, tree.Sample) and each.name in STEP_AND_PULSE]
        return super().product(factors) if all(map(self.of, gates)) else mp.mpf(0)
