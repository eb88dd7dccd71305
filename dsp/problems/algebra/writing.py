"""Numbers, transforms and sequences as plain text, in a textbook's forms. lines.py typesets it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from .numbers import Number, angle, decimal, is_zero, key, numeric, radius, tidy
from .polynomials import Polynomial, Roots, merge_roots, times
from .ratios import PartialFraction, Ratio
from .sequences import ExactRing, Mode, Sequence
from .symbols import ValuedSymbol, has_letters

# A coefficient, and what it multiplies.
Term = tuple[Number, str]
# What needs no brackets as a factor: 0.5, √2, a letter, or a function such as cos(θ).
PLAIN = re.compile(r"[\d.]+|√\d+|[^\W\d_]|(?:exp|ln|a?(?:cos|sin|tan))\([^()]*\)")
# Beside typed decimals, a fraction with a longer denominator than this says less than its decimal.
LONG_DENOMINATOR = 10**5
# A fraction whose denominator divides this is a decimal that ends within six places.
MILLION = 10**6


def power(letter: str, exponent: int) -> str:
    """Return a power as a factor: "z^2", "z", or nothing for the exponent 0."""
    if not exponent:
        return ""
    return letter if exponent == 1 else f"{letter}^{exponent}"


def bracketed(text: str) -> str:
    """Return the text as a factor, in brackets if it needs them."""
    return text if PLAIN.fullmatch(text) else f"({text})"


def _is_one_bracket(text: str) -> bool:
    """Return whether the text is a power of one bracket or letter, as (z − 1)^2 is and (z − 1)z is not."""
    base = re.sub(r"\^\d+$", "", text)
    if len(base) == 1:
        return True
    depths = list(accumulate({"(": 1, ")": -1}.get(sign, 0) for sign in base))
    return base.startswith("(") and all(depths[:-1])


def over(top: str, bottom: str) -> str:
    """Return the quotient of two texts, with the brackets that it needs."""
    if bottom in ("", "1"):
        return top
    is_one_term = re.fullmatch(r"-?[\d.]*([^\W\d_](\^-?\d+)?)?", top)  # such as -0.5z^-2
    if not (is_one_term or _is_one_bracket(top)):
        top = bracketed(top)
    if not _is_one_bracket(bottom):
        bottom = f"({bottom})"
    return f"{top}/{bottom}"


def scaled(factor: str, label: str) -> str:
    """Return a polynomial times a transform, as in (1 − z^-1) X(z)."""
    if factor == "1":
        return label
    return f"({factor}) {label}" if " " in factor else f"{factor} {label}"


def joined(terms: Iterable[str]) -> str:
    """Return the sum of texts, each of which may start with its own minus."""
    return " + ".join(term for term in terms if term != "0").replace("+ -", "- ") or "0"


def in_powers_of_z(ratio: Ratio) -> tuple[Polynomial, Polynomial]:
    """Return the numerator and the denominator in rising powers of z."""
    zeros_at_origin = max(ratio.zeros_at_origin, 0)
    poles_at_origin = max(-ratio.zeros_at_origin, 0)
    return (sp.S.Zero,) * zeros_at_origin + ratio.top[::-1], (sp.S.Zero,) * poles_at_origin + ratio.bottom[
        ::-1
    ]


def has_mirror(number: Number, others: Iterable[Number]) -> bool:
    """Return whether the number is not real, and its conjugate is among the others."""
    return bool(key(number).imag) and key(number).conjugate() in map(key, others)


def _is_negative(coefficient: Number) -> bool:
    """Return whether to write a coefficient after a minus. With letters, its form decides, not its value."""
    if has_letters(coefficient):
        terms = coefficient.args if coefficient.is_Add else ()
        return all(each.could_extract_minus_sign() for each in (coefficient, *terms))
    value = key(coefficient)
    return value.real < 0 or (not value.real and value.imag < 0)


def _add_term(text: str, term: str, *, negative: bool) -> str:
    """Return the text of a sum, which may still be empty, with one more term added or subtracted."""
    if not text:
        return f"-{term}" if negative else term
    return f"{text} - {term}" if negative else f"{text} + {term}"


def _gap(factor: str) -> str:
    """Return what goes between a number and that factor: nothing in 2z or 2(…), and a blank in 2 u[n]."""
    return " " if re.match(r"(?![(jzK]|s(?!in)).", factor) else ""


def _product(letters: str, factor: str) -> str:
    """Return a coefficient in letters times a factor. Only a sum or a quotient needs brackets."""
    # Strip brackets from the inside out, to see which signs are outside them all.
    outside = letters
    while (shorter := re.sub(r"\([^()]*\)", "", outside)) != outside:
        outside = shorter
    first = f"({letters})" if re.search(r"[-+/]", outside) else letters
    joint = "·" if factor.startswith("(") else " "
    return f"{first}{joint}{factor}".removesuffix(" ")


def _is_clearer_as_decimal(real: Number) -> bool:
    """Return whether an expression is a knot of functions, or has a long fraction inside it."""
    if real.has(sp.Function, sp.E) and sp.count_ops(real) > 1:
        return True
    return not real.is_Rational and any(each.q > LONG_DENOMINATOR for each in real.atoms(sp.Rational))


class Writer(StrPrinter):
    """Writes the numbers and formulas of one solution, with `index` for the letter n.

    With `decimals`, which is for a problem that was typed with them, 1/2 is written 0.5.
    `rounded` becomes true once a number has been cut to `digits` figures.
    SymPy calls the `_print_` methods, by the class of a node.
    """

    def __init__(self, index: str = "n", *, decimals: bool = False, digits: int = 5) -> None:
        super().__init__()
        self.index = index
        self.decimals = decimals
        self.digits = digits
        self.rounded = False

    def _print_Float(self, number: Any) -> str:
        self.rounded = True
        scientific = f"{float(number):.{self.digits - 1}e}"
        return f"{Decimal(scientific):f}"

    def _print_ValuedSymbol(self, letter: Any) -> str:
        return letter.name

    def _print_RealRoot(self, root: Any) -> str:
        return f"sqrt({self._print(root.args[0])})"

    def _print_Abs(self, size: Any) -> str:
        return f"|{self._print(size.args[0])}|"

    def _print_Pow(self, raised: Any, rational: bool = False) -> str:
        """Write a negative power of a letter as a quotient."""
        if has_letters(raised) and raised.exp.is_Integer and raised.exp < -1:
            return f"1/{self._print(1 / raised)}"
        return super()._print_Pow(raised, rational)

    def _in_our_signs(self, real: Number) -> str:
        """Return SymPy's text for a number, with ^, π, e and √2 in place of **, pi, E and sqrt(2)."""
        text = self.doprint(real).replace("**", "^").replace("pi", "π")
        text = re.sub(r"\bE\b", "e", text)
        return re.sub(r"sqrt\((\d+)\)", r"√\1", text)

    def _in_letters(self, real: Number) -> str:
        """Return a real number that has letters in it, with no star in its products."""
        # A plain number joins the letter after it: 2*a becomes 2a, but not in x^2*a, 1/2*a or 2*cos(a).
        text = re.sub(r"(?<![\w^/.])([\d.]+)\*(?=[^\W\d_](?!\w\w))", r"\1", self._in_our_signs(real))
        # Any other product has a dot before a bracket or a digit, and else a blank.
        return re.sub(r"\*(?=[(\d])", "·", text).replace("*", " ")

    def _polar(self, number: Number) -> str:
        """Return r e^(j θ) for r cos θ + j r sin θ, and nothing if the angle is not so plain."""
        real, imaginary = number.as_real_imag()
        for wave in imaginary.atoms(sp.sin):
            size = tidy(real / sp.cos(*wave.args))
            if size.has(sp.sin, sp.cos):
                continue
            for sign in (1, -1):
                if is_zero(sign * size * wave - imaginary):
                    exponent = self.total([(sign * wave.args[0], "j")])
                    return self.total([(size, f"e^({exponent})")])
        return ""

    def _print_log(self, logarithm: Any) -> str:
        return f"ln({self._print(logarithm.args[0])})"

    def _print_Add(self, total: Any, order: str | None = None) -> str:
        """Write a sum with its positive terms first."""
        terms = sorted(total.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return " + ".join(map(self._print, terms)).replace("+ -", "- ")

    def _print_Rational(self, number: Any) -> str:
        if self.decimals and MILLION % number.q == 0:
            return f"{Decimal(number.p) / number.q:f}"
        if self.decimals and number.q > LONG_DENOMINATOR:
            return self._print_Float(number)
        return str(number)

    def number(self, number: Number) -> str:
        """Return a real or complex number as text, such as "1/2 - (√3/2)j"."""
        if number == sp.oo:
            return "∞"
        real, imaginary = (sp.S.One * number).as_real_imag()
        if has_letters(imaginary) and imaginary.has(sp.sin) and (polar := self._polar(number)):
            return polar
        if not is_zero(imaginary):
            return self.total([(real, ""), (imaginary, "j")])
        if has_letters(real):
            return self._in_letters(real)
        if self.decimals and _is_clearer_as_decimal(real):
            real = decimal(numeric(real).real)
        return self._in_our_signs(real).replace("*√", "√").replace("*π", "π")

    def total(self, terms: Iterable[Term]) -> str:
        """Return a sum of coefficients times texts: [(1, "z"), (0, "y"), (-2, "")] gives "z - 2"."""
        text = ""
        for coefficient, rest in terms:
            if is_zero(coefficient):
                continue
            negative = _is_negative(coefficient)
            size = self.number(-coefficient if negative else coefficient)
            is_sum_after_sign = " " in size and (negative or text)
            if size == "1" and rest:
                # With nothing in front of it, (2)^n needs no brackets.
                term = re.sub(r"^\((\d+)\)\^", r"\1^", rest)
            elif not (rest or is_sum_after_sign):
                term = size
            elif has_letters(coefficient):
                term = _product(size, rest)
            else:
                term = bracketed(size) + _gap(rest) + rest
            text = _add_term(text, term, negative=negative)
        return text or "0"

    def polynomial(self, coefficients: Polynomial, shift: int = 0) -> str:
        """Return z^(−shift) times a polynomial in 1/z, in rising powers of 1/z."""
        return self.total((each, power("z", -shift - k)) for k, each in enumerate(coefficients))

    def falling(self, coefficients: Polynomial, letter: str) -> str:
        """Return a polynomial in that letter, with its highest power first."""
        return self.total((each, power(letter, k)) for k, each in reversed(list(enumerate(coefficients))))

    def factors(self, poles: Roots, letter: str = "") -> str:
        """Return Π(1 − pole/z), or Π(letter − pole) with a letter. A conjugate pair makes one real factor."""
        written = []
        for pole, count in poles:
            paired = has_mirror(pole, (other for other, each in poles if each == count))
            if not (paired and key(pole).imag < 0):
                factor = times((1, -pole), (1, -sp.conjugate(pole))) if paired else (1, -pole)
                text = self.falling(factor[::-1], letter) if letter else self.polynomial(factor)
                written.append(power(text if text == letter else f"({text})", count))
        return "".join(written)

    def ratio(self, ratio: Ratio, *, factored: bool = True, in_z: bool = False) -> str:
        """Return a transform in powers of 1/z or of z, with its denominator factored or multiplied out."""
        if not ratio.poles:
            return self.polynomial(ratio.top, ratio.shift)
        if not in_z:
            below = self.factors(ratio.poles) if factored else self.polynomial(ratio.bottom)
            return over(self.polynomial(ratio.top, ratio.shift), below)
        top, bottom = in_powers_of_z(ratio)
        origin = merge_roots([(sp.S.Zero, -ratio.zeros_at_origin)])
        below = self.factors(origin + ratio.poles, "z") if factored else self.falling(bottom, "z")
        return over(self.falling(top, "z"), below)

    def sum_of(self, parts: Iterable[tuple[Number, str, str]]) -> str:
        """Return a sum of fractions coefficient·top/bottom, with each sign out in front."""
        text = ""
        for coefficient, top, bottom in parts:
            numerator = self.total([(coefficient, top)])
            # A coefficient with both a real and an imaginary part keeps its minus.
            negative = numerator[0] == "-" and not (key(coefficient).imag and key(coefficient).real)
            if negative:
                numerator = numerator[1:]
            text = _add_term(text, over(numerator, bottom), negative=negative)
        return text or "0"

    def fractions(self, fractions: Iterable[PartialFraction]) -> str:
        return self.sum_of(
            (residue, power("z", -shift), power(f"({self.polynomial((1, -pole))})", order))
            for residue, pole, order, shift in fractions
        )

    def roots(self, roots: Roots, letter: str = "z") -> str:
        return ", ".join(f"{letter} = {self.number(root)}" for root, _ in roots)

    def ring(self, ring: ExactRing) -> str:
        inner, outer = map(self.number, ring)
        if outer == "∞":
            return f"|z| > {inner}"
        if inner == "0":
            return f"|z| < {outer}"
        return f"{inner} < |z| < {outer}"

    def time(self, shift: int, sign: int = 1) -> str:
        """Return the index sign·(n − shift), multiplied out: a shift of 2 gives "n - 2"."""
        return self.total([(sign, self.index), (-sign * shift, "")])

    def _growth(self, base: Number, m: str) -> str:
        """Return base^m, or nothing if the base is 1."""
        if isinstance(base, ValuedSymbol):
            return f"{base.name}^{m}"
        return "" if key(base) == 1 else f"({self.number(base)})^{m}"

    def _lone_growth(self, pole: Number, m: str) -> str:
        """Return pole^m for a pole with no conjugate. At a fraction of π, it is written r^m e^(jθm)."""
        growth = self._growth(pole, m)
        if not key(pole).imag:
            return growth
        share_of_pi = angle(pole) / sp.pi
        if not share_of_pi.is_Rational:
            return growth
        size = radius(pole)
        turn = f"e^({self.total([(share_of_pi.p, f'jπ {m}')])}/{share_of_pi.q})"
        return turn if key(size) == 1 else f"({self.number(size)})^{m} {turn}"

    def _phase(self, theta: Number, m: str) -> str:
        """Return θ·m, as the argument of a sine or a cosine."""
        phase = self.total([(theta, m)]) if has_letters(theta) else f"{bracketed(self.number(theta))} {m}"
        share_of_pi = theta / sp.pi
        if share_of_pi.is_Rational:
            return f"{share_of_pi.p if share_of_pi.p > 1 else ''}π{m}/{share_of_pi.q}"
        return m if theta == 1 else phase

    def _waves(self, mode: Mode, m: str) -> list[tuple[str, Polynomial]]:
        """Return the cosine and the sine that a mode and its conjugate make, each with its polynomial."""
        theta = angle(mode.pole)
        phase = self._phase(theta, m)
        parts = [each.as_real_imag() for each in mode.polynomial]
        cosine = tuple(tidy(2 * real) for real, _ in parts)
        sine = tuple(tidy(-2 * imaginary) for _, imaginary in parts)
        if (
            has_letters(theta)
            and len(parts) == 1
            and is_zero(sine[0] * sp.sin(theta) - cosine[0] * sp.cos(theta))
        ):
            # Textbooks give a resonator's response as sin(θ(m + 1))/sin θ.
            later = self.total([(theta, f"({self.time(mode.shift - 1)})")])
            return [(f"sin({later})", (tidy(cosine[0] / sp.sin(theta)),))]
        return [(f"cos({phase})", cosine), (f"sin({phase})", sine)]

    def _mode(self, mode: Mode, *, paired: bool, gated: bool) -> list[Term]:
        """Return the terms of a mode or, if it is `paired`, the real terms of it and its conjugate."""
        m = f"({self.time(mode.shift)})" if mode.shift else self.index
        step_index = self.time(mode.shift) if mode.right else self.time(mode.shift - 1, -1)
        step = f"u[{step_index}]" if gated else ""
        if paired:
            growth, waves = self._growth(radius(mode.pole), m), self._waves(mode, m)
        else:
            growth, waves = self._lone_growth(mode.pole, m), [("", mode.polynomial)]
        terms = []
        for wave, polynomial in waves:
            for k, coefficient in enumerate(polynomial):
                factors = (power(m, k), growth, wave, step)
                terms.append((coefficient, " ".join(each for each in factors if each)))
        return terms

    def region(self, ring: ExactRing, ratio: Ratio) -> str:
        """Return a transform's region of convergence. Unlike `ring`, this takes care over z = 0 and z = ∞.

        A sequence that starts before 0 leaves out z = ∞, and one that goes on after 0 leaves out z = 0.
        """
        inner, outer = map(self.number, ring)
        has_inner = inner != "0" or ratio.reduced.zeros_at_origin < 0
        if outer != "∞" or ratio.reduced.shift < 0:
            return f"{inner} < |z| < {outer}" if has_inner else f"|z| < {outer}"
        return f"|z| > {inner}" if has_inner else "|z| ≥ 0"

    def listed(self, sequence: Sequence) -> str:
        """Return a finite sequence as a list that takes in n = 0, and marks it."""
        support = sequence.support or range(0)
        times = range(min(support.start, 0), max(support.stop, 2))
        return "{" + ", ".join(("" if n else "↑") + self.number(sequence.exactly(n)) for n in times) + "}"

    def sequence(self, sequence: Sequence, *, gated: bool = True) -> str:
        """Return a sequence as a formula. If not `gated`, it is one formula for all n, with no steps."""
        terms: list[Term] = [(height, f"δ[{self.time(n)}]") for n, height in sequence.pulses]
        for mode in (each for each in sequence.modes if gated or each.right):
            paired = mirror_of(mode, sequence) is not None
            if not (paired and key(mode.pole).imag < 0):
                terms += self._mode(mode, paired=paired, gated=gated)
        return self.total(terms)


def mirror_of(mode: Mode, sequence: Sequence) -> Mode | None:
    """Return the sequence's mode that is the conjugate of this complex one, or None if there is none."""
    conjugates = [key(each).conjugate() for each in (mode.pole, *mode.polynomial)]
    if not key(mode.pole).imag:
        return None
    for other in sequence.modes:
        has_same_step = (other.shift, other.right) == (mode.shift, mode.right)
        if has_same_step and [key(each) for each in (other.pole, *other.polynomial)] == conjugates:
            return other
    return None
