"""Partial fractions as they are done by hand: divide if need be, then cover up each factor in turn."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import sympy as sp

from ..algebra.lines import with_value
from ..algebra.numbers import Number, is_zero, key, tidy
from ..algebra.polynomials import Polynomial, Roots, exact_value, merge_roots, minus, polynomial_part, times
from ..algebra.writing import Writer, joined, over, power
from .desk import WrittenStep

# After this many, the residues are given with no more arithmetic shown.
MOST_SHOWN = 6


class ExactTerm(NamedTuple):
    """residue / factor(pole)^order."""

    residue: Number
    pole: Number
    order: int


@dataclass(frozen=True)
class ProperFraction:
    """A proper fraction: `top` over one factor for each pole. That is 1 − pole/z, z − pole or s − pole."""

    top: Polynomial
    poles: Roots
    variable: Literal["1/z", "z", "s"]

    @property
    def letter(self) -> str:
        """The letter whose powers it is written in, and empty for 1/z."""
        return "" if self.variable == "1/z" else self.variable

    def factor(self, pole: Number) -> Polynomial:
        """Return the first-order factor that is 0 at that pole."""
        return (-pole, sp.S.One) if self.letter else (sp.S.One, -pole)

    def point(self, pole: Number) -> Number:
        """Return the value of the variable at a pole."""
        return pole if self.letter else tidy(1 / pole)

    @property
    def bottom(self) -> Polynomial:
        return times(*(self.factor(pole) for pole, count in self.poles for _ in range(count)))

    def covered(self, pole: Number) -> "ProperFraction":
        """Return the fraction with that pole's factors covered up, which leaves them out."""
        return replace(self, poles=tuple(each for each in self.poles if key(each[0]) != key(pole)))

    def residue(self, pole: Number) -> Number:
        """Return the coefficient over the highest power of that pole's factor."""
        point = self.point(pole)
        others = [
            exact_value(self.factor(other), point) ** count for other, count in self.covered(pole).poles
        ]
        return tidy(exact_value(self.top, point) / tidy(sp.Mul(*others)))

    def without(self, term: ExactTerm) -> "ProperFraction":
        """Return what is left when that term is subtracted, which has its pole once less."""
        top = minus(self.top, times(self.covered(term.pole).bottom, (term.residue,)))
        return ProperFraction(
            polynomial_part(top, self.factor(term.pole)),
            merge_roots([*self.poles, (term.pole, -1)]),
            self.variable,
        )

    def text(self, write: Writer) -> str:
        top = write.falling(self.top, self.letter) if self.letter else write.polynomial(self.top)
        return over(top, write.factors(self.poles, self.letter))

    def factor_text(self, write: Writer, pole: Number, order: int) -> str:
        return write.factors(((pole, order),), self.letter)

    def sum_text(self, write: Writer, terms: list[ExactTerm], above: str = "") -> str:
        """Return the sum of the terms, each with `above` as a factor."""
        parts = [(residue, above, self.factor_text(write, pole, order)) for residue, pole, order in terms]
        return write.sum_of(part for part in parts if not is_zero(part[0]))


def _cover_step(
    write: Writer, fraction: ProperFraction, term: ExactTerm, name: str, *, is_whole: bool
) -> WrittenStep:
    """Return the step that finds a residue, called `name`, by the cover-up rule."""
    letter = fraction.letter or "z"
    rest = fraction.covered(term.pole).text(write)
    pole = write.number(term.pole)
    reciprocal = "" if fraction.letter else write.number(fraction.point(term.pole))
    factor = fraction.factor_text(write, term.pole, term.order)
    where = f"{letter} = {pole}" + (f", so that z⁻¹ = {reciprocal}," if reciprocal else "")
    sides = dict.fromkeys([name, with_value(rest, letter, pole, reciprocal), write.number(term.residue)])
    what = "the whole fraction" if is_whole else "that difference"
    return WrittenStep(f"In {what}, cover up {factor}, and put {where} in what is left.", " = ".join(sides))


def _form_step(write: Writer, label: str, fraction: ProperFraction, unknown: str) -> WrittenStep:
    """Return the step that writes the fraction as a sum with unknown residues, such as A1 and A2."""
    wanted = [(pole, order) for pole, count in fraction.poles for order in range(count, 0, -1)]
    form = " + ".join(
        f"{unknown}{place}/{fraction.factor_text(write, *each)}" for place, each in enumerate(wanted, 1)
    )
    sentence = "Give each pole a fraction of its own"
    if len(wanted) > len(fraction.poles):
        sentence += ", and a repeated pole one for each power"
    return WrittenStep(f"{sentence}.", f"{label} = {fraction.text(write)} = {form}")


def _subtraction_step(
    write: Writer, before: ProperFraction, term: ExactTerm, after: ProperFraction
) -> WrittenStep:
    difference = joined([before.text(write), before.sum_text(write, [term._replace(residue=-term.residue)])])
    sentence = "Subtract the fraction just found. One power of its factor then cancels."
    return WrittenStep(sentence, f"{difference} = {after.text(write)}")


def split(write: Writer, label: str, fraction: ProperFraction) -> tuple[list[ExactTerm], list[WrittenStep]]:
    """Return the terms of a fraction, and the steps that find them. `label` is what it is called."""
    unknown = "C" if label.startswith("A") else "A"
    steps = [_form_step(write, label, fraction, unknown)]
    terms: list[ExactTerm] = []
    is_real = not any(key(each).imag for each in (*fraction.top, *fraction.bottom))
    for pole, count in fraction.poles:
        # A repeated pole's terms are found from the highest power down, each subtracted before the next.
        before = rest = fraction
        for order in range(count, 0, -1):
            term = ExactTerm(rest.residue(pole), pole, order)
            name = f"{unknown}{len(terms) + 1}"
            result = f"{name} = {write.number(term.residue)}"
            if is_real and key(pole).imag < 0:
                sentence = "The coefficients are real, so the conjugate pole has the conjugate residue."
                steps.append(WrittenStep(sentence, result))
            elif len(terms) >= MOST_SHOWN:
                sentence = f"Do the same at {fraction.letter or 'z'} = {write.number(pole)}."
                steps.append(WrittenStep(sentence, result))
            else:
                if order < count:
                    steps.append(_subtraction_step(write, before, terms[-1], rest))
                steps.append(_cover_step(write, rest, term, name, is_whole=order == count))
            terms.append(term)
            if order > 1:
                before, rest = rest, rest.without(term)
    steps.append(WrittenStep("Put the residues in.", f"{label} = {fraction.sum_text(write, terms)}"))
    return [term for term in terms if not is_zero(term.residue)], steps


def division(
    write: Writer, top: Polynomial, bottom: Polynomial, terms: list[tuple[int, Number]], sentence: str
) -> WrittenStep:
    """Return the table of a long division in 1/z.

    `terms` are the quotient's powers and coefficients in turn.
    """
    rows = [('"quotient"', '"times the divisor"', '"remainder"'), ("", "", write.polynomial(top))]
    remainder = top
    for place, coefficient in terms:
        if not is_zero(coefficient):
            product = times((sp.S.Zero,) * place + (coefficient,), bottom)
            remainder = minus(remainder, product)
            term = write.total([(coefficient, power("z", -place))])
            rows.append((term, write.polynomial(product), write.polynomial(remainder)))
    return WrittenStep(sentence, table=tuple(rows))
