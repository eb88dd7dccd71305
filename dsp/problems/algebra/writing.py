"""Numbers, transforms and sequences as plain text, in a textbook's forms. lines.py typesets it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from .numbers import Number, angle, decimal, is_zero, key, numeric, radius, tidy
from .polynomials import Polynomial, Roots, gathered, times
from .ratios import PartialFraction, Ratio
from .sequences import ExactRing, Mode, Sequence
from .symbols import ValuedSymbol, has_letters

# A coefficient, and what it multiplies.
Term = tuple[Number, str]
PLAIN = re.compile(r"[\d.]+|√\d+|[^\W\d_]|(?:exp|ln|a?(?:cos|sin|tan))\([^()]*\)")
# Beside typed decimals, a fraction with a longer denominator than this says less than its decimal.
LONG_DENOMINATOR = 10**5


def power(letter: str, exponent: int) -> str:
    return "" if not exponent else letter if exponent == 1 else f"{letter}^{exponent}"


def bracketed(text: str) -> str:
    return text if PLAIN.fullmatch(text) else f"({text})"


def _is_one_bracket(text: str) -> bool:
    """Whether it is one bracket or one letter, with any power: (z − 1)^2 is, and (z − 1)(z − 2) is not."""
    base = re.sub(r"\^\d+$", "", text)
    depths = list(accumulate((sign == "(") - (sign == ")") for sign in base))
    return len(base) == 1 or (base.startswith("(") and all(depths[:-1]))


def over(top: str, bottom: str) -> str:
    """Return the quotient of two texts, with the brackets that it needs."""
    if bottom in ("", "1"):
        return top
    is_bare = re.fullmatch(r"-?[\d.]*([^\W\d_](\^-?\d+)?)?", top) or _is_one_bracket(top)
    return f"{top if is_bare else bracketed(top)}/{bottom if _is_one_bracket(bottom) else f'({bottom})'}"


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
    origin = ratio.zeros_at_origin
    return (sp.S.Zero,) * origin + ratio.top[::-1], (sp.S.Zero,) * -origin + ratio.bottom[::-1]


def has_mirror(number: Number, others: Iterable[Number]) -> bool:
    return bool(key(number).imag) and key(number).conjugate() in map(key, others)


def _is_negative(coefficient: Number) -> bool:
    """Whether to write it after a minus. With letters that is a matter of form, and not of their values."""
    if has_letters(coefficient):
        return bool(coefficient.could_extract_minus_sign()) and not (
            coefficient.is_Add and any(not each.could_extract_minus_sign() for each in coefficient.args)
        )
    value = key(coefficient)
    return value.real < 0 or (not value.real and value.imag < 0)


def _gap(factor: str) -> str:
    """Return what goes between a number and that factor: nothing in 2z or 2(…), and a blank in 2 u[n]."""
    return " " if re.match(r"(?![(jzK]|s(?!in)).", factor) else ""


def _product(letters: str, factor: str) -> str:
    """Return a coefficient in letters times a factor. Only a sum or a quotient needs brackets."""
    outside = letters
    while (shorter := re.sub(r"\([^()]*\)", "", outside)) != outside:
        outside = shorter
    first = f"({letters})" if re.search(r"[-+/]", outside) else letters
    return f"{first}{'·' if factor.startswith('(') else ' '}{factor}".removesuffix(" ")


class Writer(StrPrinter):
    """A problem that is typed with decimals gets them back. `rounded` says if any had to be cut short."""

    def __init__(self, index: str = "n", *, decimals: bool = False, digits: int = 5) -> None:
        super().__init__()
        self.index, self.decimals, self.digits, self.rounded = index, decimals, digits, False

    def _print_Float(self, number: Any) -> str:
        self.rounded = True
        return f"{Decimal(f'{float(number):.{self.digits - 1}e}'):f}"

    def _print_ValuedSymbol(self, letter: Any) -> str:
        return letter.name

    def _print_RealRoot(self, root: Any) -> str:
        return f"sqrt({self._print(root.args[0])})"

    def _print_Abs(self, size: Any) -> str:
        return f"|{self._print(size.args[0])}|"

    def _print_Pow(self, raised: Any, rational: bool = False) -> str:
        """A negative power of a letter is a quotient."""
        if has_letters(raised) and raised.exp.is_Integer and raised.exp < -1:
            return f"1/{self._print(1 / raised)}"
        return super()._print_Pow(raised, rational)

    def _in_letters(self, real: Number) -> str:
        text = re.sub(r"\bE\b", "e", self.doprint(real).replace("**", "^").replace("pi", "π"))
        # A product needs its dot only before a bracket or a digit, and after a quotient.
        text = re.sub(
            r"(?<![\w^/.])([\d.]+)\*(?=[^\W\d_](?!\w\w))", r"\1", re.sub(r"sqrt\((\d+)\)", r"√\1", text)
        )
        return re.sub(r"\*(?=[(\d])", "·", text).replace("*", " ")

    def _polar(self, number: Number) -> str:
        """Return r e^(j θ) for r cos θ + j r sin θ, and nothing if the angle is not so plain."""
        real, imaginary = number.as_real_imag()
        for wave in imaginary.atoms(sp.sin):
            size = tidy(real / sp.cos(*wave.args))
            for sign in (1, -1) if not size.has(sp.sin, sp.cos) else ():
                if is_zero(sign * size * wave - imaginary):
                    return self.total([(size, f"e^({self.total([(sign * wave.args[0], 'j')])})")])
        return ""

    def _print_log(self, logarithm: Any) -> str:
        return f"ln({self._print(logarithm.args[0])})"

    def _print_Add(self, total: Any, order: str | None = None) -> str:
        """A positive term first."""
        terms = sorted(total.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return " + ".join(map(self._print, terms)).replace("+ -", "- ")

    def _print_Rational(self, number: Any) -> str:
        if self.decimals and 10**6 % number.q == 0:
            return f"{Decimal(number.p) / number.q:f}"
        if self.decimals and number.q > LONG_DENOMINATOR:
            return self._print_Float(number)
        return str(number)

    def number(self, number: Number) -> str:
        if number == sp.oo:
            return "∞"
        real, imaginary = (sp.S.One * number).as_real_imag()
        if has_letters(imaginary) and imaginary.has(sp.sin) and (polar := self._polar(number)):
            return polar
        if not is_zero(imaginary):
            return self.total([(real, ""), (imaginary, "j")])
        if has_letters(real):
            return self._in_letters(real)
        if self.decimals and real.has(sp.Function, sp.E):
            # Beside typed decimals, a knot of exponentials says less than its value.
            real = real if sp.count_ops(real) <= 1 else decimal(numeric(real).real)
        if self.decimals and any(each.q > LONG_DENOMINATOR for each in real.atoms(sp.Rational)):
            real = real if real.is_Rational else decimal(numeric(real).real)
        text = re.sub(r"\bE\b", "e", self.doprint(real).replace("**", "^").replace("pi", "π"))
        return re.sub(r"sqrt\((\d+)\)", r"√\1", text).replace("*√", "√").replace("*π", "π")

    def total(self, terms: Iterable[Term]) -> str:
        text = ""
        for coefficient, rest in terms:
            if is_zero(coefficient):
                continue
            negative = _is_negative(coefficient)
            size = self.number(-coefficient if negative else coefficient)
            if size == "1" and rest:
                term = re.sub(r"^\((\d+)\)\^", r"\1^", rest)
            elif rest or (" " in size and (negative or text)):
                term = (
                    _product(size, rest) if has_letters(coefficient) else bracketed(size) + _gap(rest) + rest
                )
            else:
                term = size
            text += (" - " if negative else " + ") + term if text else "-" * negative + term
        return text or "0"

    def polynomial(self, coefficients: Polynomial, shift: int = 0) -> str:
        """In rising powers of 1/z."""
        return self.total((each, power("z", -shift - k)) for k, each in enumerate(coefficients))

    def falling(self, coefficients: Polynomial, letter: str) -> str:
        return self.total((each, power(letter, k)) for k, each in reversed(list(enumerate(coefficients))))

    def factors(self, poles: Roots, letter: str = "") -> str:
        """In powers of 1/z, or else of that letter. A conjugate pair makes one real factor."""
        written = []
        for pole, count in poles:
            paired = has_mirror(pole, (other for other, each in poles if each == count))
            if not (paired and key(pole).imag < 0):
                factor = times((1, -pole), (1, -sp.conjugate(pole))) if paired else (1, -pole)
                text = self.falling(factor[::-1], letter) if letter else self.polynomial(factor)
                written.append(power(text if text == letter else f"({text})", count))
        return "".join(written)

    def ratio(self, ratio: Ratio, *, factored: bool = True, in_z: bool = False) -> str:
        if not ratio.poles:
            return self.polynomial(ratio.top, ratio.shift)
        if not in_z:
            below = self.factors(ratio.poles) if factored else self.polynomial(ratio.bottom)
            return over(self.polynomial(ratio.top, ratio.shift), below)
        top, bottom = in_powers_of_z(ratio)
        origin = gathered([(sp.S.Zero, -ratio.zeros_at_origin)])
        below = self.factors(origin + ratio.poles, "z") if factored else self.falling(bottom, "z")
        return over(self.falling(top, "z"), below)

    def sum_of(self, parts: Iterable[tuple[Number, str, str]]) -> str:
        """Of coefficient · top / bottom, with each sign out in front."""
        text = ""
        for coefficient, top, bottom in parts:
            term = self.total([(coefficient, top)])
            negative, term = term[0] == "-", term.removeprefix("-")
            if key(coefficient).imag and key(coefficient).real:
                negative, term = False, self.total([(coefficient, top)])
            term = over(term, bottom)
            text += (" - " if negative else " + ") + term if text else "-" * negative + term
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
        return (
            f"|z| > {inner}"
            if outer == "∞"
            else f"|z| < {outer}"
            if inner == "0"
            else f"{inner} < |z| < {outer}"
        )

    def time(self, shift: int, sign: int = 1) -> str:
        return self.total([(sign, self.index), (-sign * shift, "")])

    def _mode(self, mode: Mode, *, paired: bool, gated: bool) -> list[Term]:
        m = self.index if not mode.shift else f"({self.time(mode.shift)})"
        step = f"u[{self.time(mode.shift) if mode.right else self.time(mode.shift - 1, -1)}]"
        step = step if gated else ""
        base = radius(mode.pole) if paired else mode.pole
        growth = "" if key(base) == 1 else f"({self.number(base)})^{m}"
        growth = f"{base.name}^{m}" if isinstance(base, ValuedSymbol) else growth
        waves = [("", mode.polynomial)]
        if not paired and key(mode.pole).imag and (turns := angle(mode.pole) / sp.pi).is_Rational:
            size = radius(mode.pole)
            turn = f"e^({self.total([(turns.p, f'jπ {m}')])}/{turns.q})"
            growth = turn if key(size) == 1 else f"({self.number(size)})^{m} {turn}"
        if paired:
            theta = angle(mode.pole)
            turns = theta / sp.pi
            phase = self.total([(theta, m)]) if has_letters(theta) else f"{bracketed(self.number(theta))} {m}"
            phase = m if theta == 1 else phase
            if turns.is_Rational:
                phase = f"{turns.p if turns.p > 1 else ''}π{m}/{turns.q}"
            parts = [each.as_real_imag() for each in mode.polynomial]
            waves = [
                (f"cos({phase})", tuple(tidy(2 * real) for real, _ in parts)),
                (f"sin({phase})", tuple(tidy(-2 * imaginary) for _, imaginary in parts)),
            ]
            (cosine, *higher), (sine, *_) = (polynomial for _, polynomial in waves)
            if has_letters(theta) and not higher and is_zero(sine * sp.sin(theta) - cosine * sp.cos(theta)):
                # The textbook's form of a resonator's response.
                later = self.total([(theta, f"({self.time(mode.shift - 1)})")])
                waves = [(f"sin({later})", (tidy(cosine / sp.sin(theta)),))]
        return [
            (coefficient, " ".join(filter(None, (power(m, k), growth, wave, step))))
            for wave, polynomial in waves
            for k, coefficient in enumerate(polynomial)
        ]

    def region(self, ring: ExactRing, ratio: Ratio) -> str:
        """A sequence that starts before 0 leaves out z = ∞, and one that goes on after 0 leaves out z = 0."""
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
        """Unless it is `gated`, the steps are left out, for a sequence that is one formula for all n."""
        terms: list[Term] = [(height, f"δ[{self.time(n)}]") for n, height in sequence.pulses]
        for mode in (each for each in sequence.modes if gated or each.right):
            paired = mirror_of(mode, sequence) is not None
            if not (paired and key(mode.pole).imag < 0):
                terms += self._mode(mode, paired=paired, gated=gated)
        return self.total(terms)


def mirror_of(mode: Mode, sequence: Sequence) -> Mode | None:
    """The mode that makes a real oscillation with this one."""
    mirrored = [key(each).conjugate() for each in (mode.pole, *mode.polynomial)]
    for other in sequence.modes:
        if (
            key(mode.pole).imag
            and other[2:] == mode[2:]
            and [*map(key, (other.pole, *other.polynomial))] == mirrored
        ):
            return other
    return None
