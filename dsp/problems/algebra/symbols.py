"""Letters, such as the a of a^n u[n], that stay letters in an answer.

Each is a SymPy symbol that also carries its "present value", from its slider. The symbol is printed, and the
value decides every question, such as which pole is the larger.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

import sympy as sp

from ...errors import FilterError

# A letter's value is moved by about this much, in a way that has no pattern.
# Then a pole at p = 1 does not pass for the pole of a step, and the answer is the general one.
OFFSET = sp.Rational(1, 10**5)
# The digits of that value, which are more than the 80 that the algebra works to.
VALUE_DIGITS = 120
# The most operations in a coefficient that is still worth giving as an answer.
LONGEST = 120
# An expression with more operations than this is not worth trying to shorten.
LONGEST_TO_TRY = 8 * LONGEST
# The time that all the algebra with letters may take.
SECONDS = 3.5
_deadline: ContextVar[float] = ContextVar("deadline", default=float("inf"))


class NoClosedForm(FilterError):
    def __init__(self) -> None:
        super().__init__("This has no short form in its letters. Give some of them values.")


class ValuedSymbol(sp.Dummy):
    __slots__ = ("value",)


class RealRoot(sp.Function):
    """The square root of something that is positive at the present values.

    SymPy could not know that it is real.
    """

    is_real = is_positive = True

    def _eval_power(self, exponent: Any) -> Any:
        if exponent.is_Integer and abs(exponent) > 1:
            return self.args[0] ** (exponent // 2) * self ** (exponent % 2)
        return None

    def _eval_evalf(self, precision: int) -> Any:
        return sp.sqrt(self.args[0])._eval_evalf(precision)


@lru_cache(maxsize=512)
def unknown(name: str, value: float, place: int, *, is_positive: bool) -> ValuedSymbol:
    """Return the symbol of a letter.

    `place` is its number among the problem's letters. It sets the offset, so that equal values come apart.
    """
    symbol = ValuedSymbol(name, positive=True) if is_positive else ValuedSymbol(name, real=True)
    offset = OFFSET * sp.log(sp.prime(place + 1)) * (1 if value >= 0 else -1)
    symbol.value = (sp.Rational(f"{value:.15g}") + offset).evalf(VALUE_DIGITS)
    return symbol


def has_letters(number: Any) -> bool:
    return isinstance(number, sp.Basic) and number.has(ValuedSymbol)


def at_present_values(number: Any) -> Any:
    """Return the number with each letter replaced by its present value."""
    return number.xreplace({each: each.value for each in number.atoms(ValuedSymbol)})


@contextmanager
def limited_effort(seconds: float = SECONDS) -> Iterator[None]:
    """Make the algebra inside give up on letters after this long, in time to work the problem in numbers."""
    token = _deadline.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def _without_squares(polynomial: Any, function: Any, other: Any) -> Any:
    """Return the polynomial with each function² as 1 − other², where those two are sin and cos."""

    def lowered(base: Any, exponent: Any) -> Any:
        return (1 - other(*base.args) ** 2) ** (exponent // 2) * base ** (exponent % 2)

    squares = [
        each for each in polynomial.atoms(sp.Pow) if each.base.func == function and each.exp.is_Integer
    ]
    return sp.expand(polynomial.xreplace({each: lowered(*each.args) for each in squares if each.exp > 1}))


def factored_form(number: Any) -> Any:
    """Return the number in factors, with each exponential kept whole."""
    stand_ins = {each: sp.Dummy(positive=True) for each in number.atoms(sp.exp)}
    hidden = number.xreplace(stand_ins)
    product = sp.together(hidden) if hidden.has(sp.Float) else sp.factor(hidden)
    return product.xreplace({symbol: each for each, symbol in stand_ins.items()})


def factored_forms(number: Any) -> list[Any]:
    """Return a real expression in factors. With sines or cosines it has two forms: without sin², and cos²."""
    if time.monotonic() > _deadline.get() or sp.count_ops(number) > LONGEST_TO_TRY:
        raise NoClosedForm
    if not number.has(sp.sin, sp.cos):
        return [factored_form(number)]
    top, bottom = (sp.expand(side) for side in sp.fraction(sp.together(sp.expand_trig(number))))
    return [
        factored_form(_without_squares(top, *pair) / _without_squares(bottom, *pair))
        for pair in ((sp.sin, sp.cos), (sp.cos, sp.sin))
    ]


def _without_minus(product: Any) -> Any:
    """Return a product with its minus taken into one of its sums: 1/(1 − p) for −1/(p − 1)."""
    coefficient, factors = product.as_coeff_mul()
    if not coefficient.is_negative:
        return product
    for factor in factors:
        base, exponent = factor.as_base_exp()
        if base.is_Add and abs(exponent) == 1 and any(each.could_extract_minus_sign() for each in base.args):
            return sp.Mul(-coefficient, (-base) ** exponent, *(each for each in factors if each != factor))
    return product


def shortest(number: Any) -> Any:
    """Return the shortest form of a real expression."""
    found = factored_forms(number)
    found += [sp.expand(top) / sp.expand(bottom) for top, bottom in map(sp.fraction, found)]
    best = min([*map(_without_minus, found), *map(sp.expand, found), number], key=sp.count_ops)
    if sp.count_ops(best) > LONGEST:
        raise NoClosedForm
    return best
