"""Formulas as MathML, which browsers typeset themselves, fast enough to follow a drag.

The functions return strings of markup, and `math` wraps such a string into a whole formula.
"""

import cmath
from collections.abc import Iterable
from functools import lru_cache

from dsp.analysis.digits import USUAL, Digits
from dsp.constants import Array
from dsp.notation.numerals import number_text

DOTS = '<mi mathvariant="normal">⋯</mi>'
MORE = "<mo>+</mo>" + DOTS
SPACE = '<mspace width=".1em"/>'
# Where `wrapped_sum` may break a line.
BREAK = "<!---->"
# A sign with nothing before it is spaced as a prefix. After this empty row, it is spaced as an operator.
EMPTY_ROW = "<mrow/>"
# A coefficient this near to 1 is left out. 0.99999 must not look like 1.
EXACTLY = 1e-12
# A biquad's sums are always shown whole.
ALWAYS_WHOLE = 3
TOO_FEW_DIGITS = "The formulas need more than the digits shown."
TOO_NARROW = "Even at full precision, b and a no longer describe this filter."

# A coefficient, and the markup of what it multiplies.
Addend = tuple[complex, str]


def math(body: str) -> str:
    return f'<math displaystyle="true">{body}</math>'


def row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def name(letter: str) -> str:
    return f"<mi>{letter}</mi>"


def sign(operator: str) -> str:
    return f"<mo>{operator}</mo>"


def in_brackets(body: str, brackets: str = "()") -> str:
    """Return the body in brackets. `brackets` holds the opening and the closing one."""
    return row(f'<mo stretchy="false">{brackets[0]}</mo>', body, f'<mo stretchy="false">{brackets[1]}</mo>')


def fraction(numerator: str, denominator: str) -> str:
    return f"<mfrac>{row(numerator)}{row(denominator)}</mfrac>"


def superscript(base: str, exponent: str) -> str:
    return f"<msup>{row(base)}{row(exponent)}</msup>"


def number(value: complex, digits: int = USUAL) -> str:
    """Return a number to `digits` figures: a complex one in brackets, and 1e-07 with a power of ten."""
    if not cmath.isfinite(value):
        return "<mn>∞</mn>"
    if value.imag:
        return in_brackets(total([(value.real, ""), (value.imag, name("j"))], digits=digits))
    mantissa, _, exponent = number_text(value, digits).replace("-", "−").partition("e")
    if not exponent:
        return f"<mn>{mantissa}</mn>"
    return f"<mn>{mantissa}·</mn>" + superscript("<mn>10</mn>", number(int(exponent.replace("−", "-"))))


def inverse_power(symbol: str, power: int) -> str:
    """Return the symbol raised to −power, such as z⁻². For a power of 0, return nothing."""
    if not power:
        return ""
    minus = "−" if power > 0 else ""
    return f"<msup><mi>{symbol}</mi><mn>{minus}{abs(power)}</mn></msup>"


@lru_cache(maxsize=2048)
def sample(letter: str, lag: int = 0) -> str:
    """Return a delayed sample, such as x[n−2]."""
    return name(letter) + in_brackets(name("n") + (f"<mn>−{lag}</mn>" if lag else ""), "[]")


def _addend(value: complex, factor: str, digits: int, *, is_first: bool) -> str:
    """Return one term of a sum with its sign, such as "− 0.5 z⁻¹". The first term has no plus sign."""
    is_negative = not value.imag and value.real < 0
    if not is_first:
        lead = sign("−" if is_negative else "+")
    elif is_negative:
        lead = "<mn>−</mn>"
    else:
        lead = ""
    size = number(-value if is_negative else value, digits)
    if not factor:
        return lead + size
    if abs(abs(value) - 1) < EXACTLY and not value.imag:
        return lead + factor
    return lead + size + SPACE + factor


def _addends(terms: Iterable[Addend], most: int | None, digits: int, follows: bool = False) -> list[str]:
    """Return the markup of each term that is not zero.

    If there are more than `most`, an ellipsis replaces enough of those before the last to leave `most` parts.
    """
    kept: list[Addend | None] = [term for term in terms if term[0]]
    if most and len(kept) > most:
        kept[most - 2 : -1] = [None]
    parts: list[str] = []
    for term in kept:
        if term is None:
            parts.append(MORE)
        else:
            parts.append(_addend(*term, digits, is_first=not parts and not follows))
    return parts or ["<mn>0</mn>"]


def total(terms: Iterable[Addend], digits: int = USUAL) -> str:
    """Return the sum of the terms, with those that are zero left out."""
    return "".join(_addends(terms, None, digits))


def _classed(css_class: str, addend: str) -> str:
    return f'<mrow class="{css_class}">{EMPTY_ROW}{addend}</mrow>'


def short_total(terms: Iterable[Addend], most: int | None, digits: int, *, follows: bool = False) -> str:
    """Return a sum cut to `most` parts, with an ellipsis for the terms that are left out.

    The middle terms are marked, so that assets/panels/formulas.mjs can hide more of them to fit the page.
    A sum that `follows` another starts with its sign.
    """
    addends = _addends(terms, most, digits, follows)
    if follows:
        addends[0] = EMPTY_ROW + addends[0]
    if len(addends) <= ALWAYS_WHOLE:
        return "".join(addends)
    first, *middle, last = addends
    # An ellipsis of class "gap" shows only once the page has hidden a term.
    gap = _classed("" if MORE in middle else "gap", MORE)
    optional = "".join(_classed("middle", addend) for addend in middle if addend != MORE)
    return f'<mrow class="terms">{first}{optional}{gap}{_classed("last", last)}</mrow>'


def wrapped_sum(
    lead: str, terms: Iterable[Addend], most: int | None = None, digits: int = USUAL, *, tail: str = ""
) -> str:
    """Return a paragraph of `lead`, the sum and `tail` that can wrap across lines.

    A single formula cannot break, so each term is a formula of its own. A term may hold a BREAK too.
    """
    body = (BREAK + EMPTY_ROW).join(_addends(terms, most, digits))
    pieces = (lead + BREAK + body).split(BREAK)
    if tail:
        pieces.append(EMPTY_ROW + tail)
    return f'<p class="sum">{"".join(map(math, pieces))}</p>'


def function(word: str, argument: str) -> str:
    return f'<mi mathvariant="normal">{word}</mi>' + in_brackets(argument)


def powers(coefficients: Array, symbol: str, first: int = 0) -> list[Addend]:
    """Return the terms of a polynomial in 1/symbol, whose first coefficient has the power `first`."""
    return [
        (value, inverse_power(symbol, k)) for k, value in enumerate(coefficients.tolist(), first) if value
    ]


def ratio(
    b: Array, a: Array, digits: tuple[int, int], symbol: str, most: int | None = None, *, added: bool = False
) -> str:
    """Return b over a as polynomials in 1/symbol, or b alone if there is no feedback.

    With `added`, the denominator has Oppenheim and Schafer's sign: 1 − (a₁z⁻¹ + …).
    """
    b_digits, a_digits = digits
    numerator = short_total(powers(b, symbol), most, b_digits)
    if not a[1:].any():
        return numerator
    if not added:
        return fraction(numerator, short_total(powers(a, symbol), most, a_digits))
    # The leading 1 counts as one of the terms.
    most_feedback = most - 1 if most else None
    feedback = short_total(powers(-a[1:], symbol, 1), most_feedback, a_digits)
    return fraction(numerator, "<mn>1</mn>" + sign("−") + in_brackets(feedback))


def transform(letter: str, symbol: str) -> str:
    """Return the start of an equation, such as "H(z) ="."""
    return name(letter) + in_brackets(name(symbol)) + sign("=")


def digits_warning(digits: Digits) -> str:
    """Return the warning that formulas printed to `digits.in_formula` need, or "" if they need none."""
    if digits.readable:
        return ""
    return TOO_FEW_DIGITS if digits.suffice else TOO_NARROW


def caution(words: str) -> str:
    return f'<p class="caution" data-caution>{words}</p>' if words else ""
