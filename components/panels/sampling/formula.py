"""H(s), with s in radians a second, as a product of real factors.

Multiplied out, it would need far more digits.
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
    factors = []
    for root, count in stacks(symmetrised(roots)):
        # What is left of a real part that should be 0.
        real = 0.0 if abs(root.real) <= COINCIDENT * abs(root) else root.real
        if root.imag > 0:
            factors.append(([1.0, -2 * real, real**2 + root.imag**2], count))
        elif not root.imag:
            factors.append(([1.0, -real], count))
    return factors


def _typed_factor(coefficients: list[float], count: int) -> str:
    lead, *powers = ["s^2", "s", ""][-len(coefficients) :]
    terms = [
        f" {'-' if value < 0 else '+'} {number_text(abs(value), TYPED_DIGITS)} {power}".rstrip()
        for value, power in zip(coefficients[1:], powers, strict=True)
        if value
    ]
    return f"({lead}{''.join(terms)})" + (f"^{count}" if count > 1 else "")


def typed(analog: Analog) -> str:
    """Return H(s) as its box reads it, such as "2/(s + 2)"."""
    top, bottom = (
        [_typed_factor(*each) for each in _factors(roots)] for roots in (analog.zeros, analog.poles)
    )
    gain = number_text(analog.gain, TYPED_DIGITS)
    if not bottom:
        return gain + "".join(top)
    return gain + "".join(top) + (f"/{bottom[0]}" if len(bottom) == 1 else f"/({''.join(bottom)})")


def _typeset_product(factors: list[Factor], *, alone: bool) -> str:
    """A product that stands `alone` needs no brackets if it is one factor."""
    parts = []
    for coefficients, count in factors:
        powers = [m.raised(m.name("s"), m.number(2)), m.name("s"), ""][-len(coefficients) :]
        total = m.total(zip(coefficients, powers, strict=True), TYPESET_DIGITS)
        if count > 1:
            parts.append(m.raised(m.fenced(total), m.number(count)))
        else:
            parts.append(total if alone and len(factors) == 1 else m.fenced(total))
    return "".join(parts)


def typeset(analog: Analog) -> str:
    top = m.number(analog.gain, TYPESET_DIGITS) + _typeset_product(_factors(analog.zeros), alone=False)
    bottom = _typeset_product(_factors(analog.poles), alone=True)
    return m.math(m.transform("H", "s") + (m.fraction(top, bottom) if bottom else top))
