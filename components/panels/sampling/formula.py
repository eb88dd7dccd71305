"""H(s) as text and as MathML, with s in radians a second.

It is written as a product of real factors. Multiplied out, it would need far more digits.
"""

from dsp.constants import COINCIDENT, Array
from dsp.notation.numerals import number_text
from dsp.polynomials.conjugates import stacks, symmetrised
from dsp.signals.mappings import Analog

from ...drawing import mathml as m

TYPED_DIGITS, TYPESET_DIGITS = 6, 4
# A factor's coefficients in falling powers of s, and how many times it comes.
Factor = tuple[list[float], int]


def _factors(roots: Array) -> list[Factor]:
    """Return a linear factor for each real root, and a quadratic one for each conjugate pair."""
    factors = []
    for root, count in stacks(symmetrised(roots)):
        # A real part this small is only rounding error.
        real = 0.0 if abs(root.real) <= COINCIDENT * abs(root) else root.real
        if root.imag > 0:
            factors.append(([1.0, -2 * real, real**2 + root.imag**2], count))
        elif not root.imag:
            factors.append(([1.0, -real], count))
    return factors


def _factor_text(coefficients: list[float], count: int) -> str:
    """Return a factor as text: [1, 0.5, 4] with a count of 2 gives "(s^2 + 0.5 s + 4)^2"."""
    is_quadratic = len(coefficients) == 3
    text = "s^2" if is_quadratic else "s"
    powers = [" s", ""] if is_quadratic else [""]
    for value, power in zip(coefficients[1:], powers, strict=True):
        if value:
            sign = "-" if value < 0 else "+"
            text += f" {sign} {number_text(abs(value), TYPED_DIGITS)}{power}"
    return f"({text})^{count}" if count > 1 else f"({text})"


def as_text(analog: Analog) -> str:
    """Return H(s) as its box reads it, such as "2/(s + 2)"."""
    zeros = [_factor_text(*factor) for factor in _factors(analog.zeros)]
    poles = [_factor_text(*factor) for factor in _factors(analog.poles)]
    numerator = number_text(analog.gain, TYPED_DIGITS) + "".join(zeros)
    if not poles:
        return numerator
    if len(poles) == 1:
        return f"{numerator}/{poles[0]}"
    return f"{numerator}/({''.join(poles)})"


def _product_mathml(factors: list[Factor], *, alone: bool) -> str:
    """Return the product of the factors. If it stands `alone`, a single factor needs no brackets."""
    parts = []
    for coefficients, count in factors:
        powers = [m.superscript(m.name("s"), m.number(2)), m.name("s"), ""][-len(coefficients) :]
        total = m.total(zip(coefficients, powers, strict=True), TYPESET_DIGITS)
        if count > 1:
            parts.append(m.superscript(m.in_brackets(total), m.number(count)))
        else:
            parts.append(total if alone and len(factors) == 1 else m.in_brackets(total))
    return "".join(parts)


def as_mathml(analog: Analog) -> str:
    numerator = m.number(analog.gain, TYPESET_DIGITS) + _product_mathml(_factors(analog.zeros), alone=False)
    denominator = _product_mathml(_factors(analog.poles), alone=True)
    return m.math(m.transform("H", "s") + (m.fraction(numerator, denominator) if denominator else numerator))
