"""Evaluate a formula's tree as a filter, in exact arithmetic.

A `Value` is a sum of signals, each times a rational function of z, and is stored by the signals' names.
So 2x[n − 1] + 3 is {"x": 2z⁻¹, PLAIN: 3}, and a formula with no signal in it has only its PLAIN part.
"""

import cmath
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import reduce

import numpy as np

from ..constants import EPSILON, MAX_DELAY, MAX_ROOTS
from ..errors import FilterError, LimitError, quoted
from ..polynomials.exact import ComplexRational, decimal
from .ratio import FactoredRatio, constant
from .tree import (
    INDICES,
    Call,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sample,
    Series,
    Star,
    Sum,
    is_transform,
)

# The most factors that the sums of one formula may multiply out.
MAX_EXPANSIONS = 8_000
# The most nodes in one formula, once its series and its letters are written out.
MAX_NODES = 60_000
# The largest exponent that is taken as a whole number.
MAX_POWER = 1e9
# A function's value is snapped to a nearby fraction only if that has a denominator up to this.
PLAIN_DENOMINATOR = 1000
# An argument that is larger than this does not widen the range within which the value is snapped.
MAX_ANGLE = 1000
CONSTANTS = {"π": cmath.pi, "e": cmath.e, "E": cmath.e, "i": 1j, "j": 1j, "I": 1j, "J": 1j}
NOT_LINEAR = "Signals may only be scaled, delayed and added. This equation is not linear."
NOT_INVARIANT = "Write signals as x[n−1], and n nowhere else: a filter is linear and time-invariant."
# The key of the part of a value that has no signal in it.
PLAIN = ""
# Inside the brackets of x[n − 1], n is treated as a signal with this key.
INDEX = "@n"
Value = dict[str, FactoredRatio]
NOTHING = constant(0)


def _plain_fraction(value: float, slack: float) -> tuple[Fraction, bool]:
    """Return a plain fraction within the slack of the value, or else the value; and whether it is plain."""
    whole = Fraction(value)
    if whole.denominator == 1:
        return whole, True
    near = whole.limit_denominator(PLAIN_DENOMINATOR)
    return (near, True) if abs(near - whole) <= slack else (whole, False)


def _snap(value: complex, argument: ComplexRational, *, bounded: bool = False) -> ComplexRational:
    """Return a function's value, made exact where it is a plain fraction, as cos(π/3) and √0.81 are.

    The argument's rounding shows in the value. For a `bounded` function, such as a sine, that error does not
    shrink with the value: sin(3π) comes out as 4e-16.
    """
    angle = min(abs(argument), MAX_ANGLE)
    slack = 4 * EPSILON * (abs(value) + angle * (1 if bounded else abs(value)))
    re, re_is_plain = _plain_fraction(value.real, slack)
    im, im_is_plain = _plain_fraction(value.imag, slack)
    return ComplexRational(re, im, rounded=not (re_is_plain and im_is_plain))


def _constant_power(base: ComplexRational, power: ComplexRational) -> ComplexRational:
    if not power.im and power.re.denominator == 1 and abs(power.re) < MAX_POWER:
        if not base and power.re < 0:
            raise FilterError("It divides by zero.")
        return base.power(int(power.re))
    return _snap(cmath.exp(power) if base == cmath.e else complex(base) ** complex(power), power)


def _apply_function(function: str, argument: ComplexRational) -> ComplexRational:
    if function == "°":
        return argument * cmath.pi / 180
    if function == "abs":
        if argument.im:
            return _snap(abs(argument), argument)
        return ComplexRational(abs(argument.re), rounded=argument.rounded)
    value = getattr(cmath, "log" if function == "ln" else function)(argument)
    return _snap(value, argument, bounded=function in ("cos", "sin", "tan"))


def _plain(value: Value) -> FactoredRatio:
    """Return a value that has no signal in it as a ratio, and refuse any other."""
    if value.keys() != {PLAIN}:
        raise FilterError(NOT_INVARIANT if INDEX in value else NOT_LINEAR)
    return value[PLAIN]


def _times(left: Value, right: Value) -> Value:
    """Return the product of two values, of which at most one may have signals in it."""
    scale, other = (left, right) if left.keys() == {PLAIN} else (right, left)
    return {key: _plain(scale) * part for key, part in other.items()}


class FormulaEvaluator:
    """Evaluates trees as functions of `variable`, z or s. `values` holds the letters that have one."""

    def __init__(self, values: Mapping[str, Node] | None = None, variable: str = "z") -> None:
        self.values, self.variable = dict(values or {}), variable
        self.expansions = self.nodes = 0
        self.in_index = False

    def value(self, node: Node) -> Value:
        """Return what multiplies each signal in the tree, under its name, and the rest under PLAIN."""
        try:
            with np.errstate(all="ignore"):
                return self._of(node)
        except FilterError:
            raise
        except RecursionError:
            raise LimitError("Its letters are defined by one another, past the limit.") from None
        except (ArithmeticError, ValueError):
            raise LimitError("A number in it is not finite: it is past the limit of a float.") from None

    def ratio(self, node: Node) -> FactoredRatio:
        return _plain(self.value(node))

    def number(self, node: Node) -> ComplexRational:
        ratio = self.ratio(node)
        if not ratio.is_constant:
            raise FilterError(
                f"{self.variable} stands where only a number can, so this is no ratio of polynomials."
            )
        return ratio.gain

    def _of(self, node: Node) -> Value:
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise LimitError(f"Written out, it is past the limit of {MAX_NODES} terms and factors.")
        match node:
            case Number(text):
                return {PLAIN: FactoredRatio(decimal(text))}
            case Name(name):
                return self._letter(name)
            case Sum(terms):
                return reduce(self._plus, map(self._of, terms))
            case Product(factors) | Star(factors):
                return reduce(_times, map(self._of, factors))
            case Negative(term):
                return {key: replace(part, gain=-part.gain) for key, part in self._of(term).items()}
            case Quotient(top, bottom):
                return _times(self._of(top), {PLAIN: _plain(self._of(bottom)) ** -1})
            case Power(base, exponent):
                return {PLAIN: self._power(_plain(self._of(base)), self.number(exponent))}
            case Call(function, argument):
                return {PLAIN: FactoredRatio(_apply_function(function, self.number(argument)))}
            case Sample():
                return self._sample(node)
            case Series():
                return self._series(node)
        raise FilterError("A list, a ± or a unit stands where a formula is needed.")

    def _letter(self, name: str) -> Value:
        if name in self.values:
            # The letter is taken out meanwhile, so that a circular definition is refused.
            node = self.values.pop(name)
            try:
                return self._of(node)
            finally:
                self.values[name] = node
        if name == self.variable:
            return {PLAIN: constant(1, -1)}
        if name in CONSTANTS:
            return {PLAIN: constant(CONSTANTS[name])}
        if name in INDICES and self.in_index:
            return {INDEX: constant(1)}
        if name == "s":
            raise FilterError("s belongs to an analog filter. Give a digital one, in z.")
        if name == "z":
            raise FilterError("H(s) is a function of s alone.")
        if name in ("n", "x", "y"):
            raise FilterError(NOT_INVARIANT)
        raise FilterError(f"{quoted(name)} is not a number or a known symbol.")

    def _plus(self, left: Value, right: Value) -> Value:
        parts = dict(left)
        for key, part in right.items():
            before = parts.get(key, NOTHING)
            self.expansions += sum(len(term.tops) + len(term.bottoms) for term in (before, part))
            if self.expansions > MAX_EXPANSIONS:
                raise LimitError(f"Multiplying it out is past the limit of {MAX_EXPANSIONS} factors.")
            parts[key] = before + part
        return parts

    def _power(self, base: FactoredRatio, power: ComplexRational) -> FactoredRatio:
        if base.is_constant:
            return FactoredRatio(_constant_power(base.gain, power))
        if power.imag or power.real % 1:
            raise FilterError(f"Powers of {self.variable} must be whole numbers.")
        if abs(power) > MAX_POWER:
            raise OverflowError
        return base ** int(power.real)

    def _whole(self, ratio: FactoredRatio) -> int:
        if not ratio.is_constant or ratio.gain.im or ratio.gain.re.denominator != 1:
            raise FilterError("An index must be a whole number, or n plus one.")
        return int(ratio.gain.re)

    def _sample(self, node: Sample) -> Value:
        """Return x[n − k] as the signal x times z^−k, and X(z) as the signal X."""
        if is_transform(node.name):
            if node.argument != Name(self.variable):
                raise FilterError(
                    f"{node.name}(…) stands in a formula, at another argument than {self.variable}."
                )
            return {node.name: constant(1)}
        outer = self.in_index
        self.in_index = True
        try:
            index = self._of(node.argument)
        finally:
            self.in_index = outer
        if index.keys() - {PLAIN} != {INDEX} or index[INDEX] != constant(1):
            raise FilterError(NOT_INVARIANT)
        advance = self._whole(index.get(PLAIN, constant(0)))
        return {node.name: constant(1, -advance)}

    def _series(self, node: Series) -> Value:
        first, last = (self._whole(_plain(self._of(end))) for end in (node.first, node.last))
        if last - first > MAX_ROOTS + MAX_DELAY:
            raise LimitError(f"A sum of {last - first + 1} terms is past the limit.")
        outer = self.values
        total: Value = {}
        try:
            for count in range(first, last + 1):
                self.values = outer | {node.letter: Number(str(count))}
                total = self._plus(total, self._of(node.term))
        finally:
            self.values = outer
        return total or {PLAIN: constant(0)}
