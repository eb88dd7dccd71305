"""Polynomials as tuples of exact coefficients, in rising powers: (1, 0, 3) is 1 + 3x², and () is 0."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

import sympy as sp

from ...errors import FilterError
from .numbers import DIGITS, Number, from_mpmath, is_zero, key, mp, numeric, snap_to_polar, square_root, tidy
from .symbols import NoClosedForm, has_letters

Polynomial = tuple[Number, ...]
# Each root, with its multiplicity.
Roots = tuple[tuple[Number, int], ...]
# These two limits keep a worked solution quick. The second bounds a power of z, and so a delay.
MAX_POLES = 24
MAX_TERMS = 600
# Radii are rounded to this many decimal places to be compared, so that rounding error cannot separate them.
SORTING_PLACES = 12
X = sp.Dummy("x")
ONE: Polynomial = (sp.S.One,)


def trim(coefficients: Iterable[Number]) -> Polynomial:
    """Return the coefficients in tidy form, without the zeros at the high end."""
    values = [tidy(each) for each in coefficients]
    while values and is_zero(values[-1]):
        values.pop()
    return tuple(values)


def plus(first: Sequence[Number], second: Sequence[Number]) -> Polynomial:
    return trim(x + y for x, y in zip_longest(first, second, fillvalue=0))


def times(*factors: Sequence[Number]) -> Polynomial:
    """Return the product of the polynomials."""
    product: Polynomial = ONE
    for factor in factors:
        terms: list[list[Number]] = [[] for _ in range(len(product) + len(factor))]
        for i, x in enumerate(product):
            for j, y in enumerate(factor):
                if x != 0 and y != 0:
                    terms[i + j].append(x * y)
        product = trim(sp.Add(*each) for each in terms)
    return product


def quotient(top: Sequence[Number], bottom: Sequence[Number], count: int) -> list[Number]:
    """Return the first `count` terms of the power series of top/bottom."""
    series: list[Number] = []
    for k in range(count):
        known = sp.Add(*(bottom[j] * series[k - j] for j in range(1, min(k + 1, len(bottom)))))
        coefficient = top[k] if k < len(top) else 0
        series.append(tidy((coefficient - known) / bottom[0]))
    return series


def polynomial_part(top: Sequence[Number], bottom: Sequence[Number]) -> Polynomial:
    """Return the polynomial part of top/bottom, which long division from the highest power finds."""
    return tuple(quotient(top[::-1], bottom[::-1], len(top) - len(bottom) + 1)[::-1])


def minus(first: Sequence[Number], second: Sequence[Number]) -> Polynomial:
    return plus(first, [-each for each in second])


def exact_value(polynomial: Sequence[Number], point: Number) -> Number:
    return tidy(sp.Add(*(each * point**power for power, each in enumerate(polynomial))))


def expand_around(polynomial: Sequence[Number], centre: Number, slope: Number, count: int) -> Polynomial:
    """Return the first `count` coefficients of p(centre + slope·v), as a polynomial in v."""
    result: Polynomial = ()
    for coefficient in reversed(polynomial):
        result = plus(times(result, (centre, slope))[:count], (coefficient,))
    return result


def value_at(polynomial: Sequence[Number], point: Any) -> Any:
    """Return the polynomial's value at a point, as an mpmath number."""
    return mp.fsum(numeric(coefficient) * point**power for power, coefficient in enumerate(polynomial))


def merge_roots(roots: Iterable[tuple[Number, int]]) -> Roots:
    """Return the roots with the counts of equal ones added up, and without any whose count is not positive.

    The smallest root comes first, and the upper of a conjugate pair before the lower.
    """
    found: dict[complex, tuple[Number, int]] = {}
    for root, count in roots:
        first, before = found.get(key(root), (root, 0))
        found[key(root)] = first, before + count
    order = sorted(
        found, key=lambda at: (round(abs(at), SORTING_PLACES), -round(at.real, SORTING_PLACES), -at.imag)
    )
    return tuple(found[at] for at in order if found[at][1] > 0)


def _simple_roots(polynomial: Polynomial) -> list[Number]:
    """Return each root of one factor: by formula up to degree 2, and else as eigenvalues."""
    if len(polynomial) == 2:
        return [tidy(-polynomial[0] / polynomial[1])]
    if len(polynomial) == 3:
        middle = tidy(-polynomial[1] / (2 * polynomial[2]))
        spread = square_root(middle**2 - polynomial[0] / polynomial[2])
        return [snap_to_polar(tidy(middle + sign * spread)) for sign in (1, -1)]
    if any(map(has_letters, polynomial)):
        raise NoClosedForm
    companion = mp.matrix(len(polynomial) - 1)
    for row, coefficient in enumerate(polynomial[:-1]):
        companion[row, companion.cols - 1] = -numeric(coefficient) / numeric(polynomial[-1])
        if row:
            companion[row, row - 1] = 1
    with mp.workdps(DIGITS + 20):
        values = mp.eig(companion, left=False, right=False)
    return [snap_to_polar(tidy(from_mpmath(mp.mpc(value)))) for value in values]


def roots_of(polynomial: Polynomial) -> Roots:
    """Return the polynomial's roots with their multiplicities. It is factored first if that can be done."""
    if len(polynomial) > MAX_POLES + 1:
        raise FilterError(
            f"That is {len(polynomial) - 1} poles; the limit for a worked solution is {MAX_POLES}."
        )
    origin = next(power for power, coefficient in enumerate(polynomial) if not is_zero(coefficient))
    factors = [(polynomial[origin:], 1)]
    if all(coefficient.is_Rational for coefficient in polynomial):
        listed = sp.Poly(polynomial[origin:][::-1], X).factor_list()[1]
        factors = [(tuple(factor.all_coeffs()[::-1]), count) for factor, count in listed]
    elif len(polynomial) - origin > 3 and any(map(has_letters, polynomial)):
        whole = sp.together(sp.Add(*(each * X**power for power, each in enumerate(polynomial[origin:]))))
        factors = [
            (coefficients_of(factor, X), count)
            for factor, count in sp.factor_list(sp.fraction(whole)[0], X)[1]
        ]
    found = [(root, count) for factor, count in factors if len(factor) > 1 for root in _simple_roots(factor)]
    return merge_roots([(sp.S.Zero, origin), *found])


def coefficients_of(expression: Any, variable: Any) -> Polynomial:
    """Return a SymPy expression as a polynomial in that variable, and refuse one that is not."""
    if not expression.is_polynomial(variable):
        raise FilterError(f"This is no ratio of polynomials in {variable}, so it has no poles to work from.")
    powers = [abs(power.exp) for power in expression.atoms(sp.Pow) if power.has(variable)]
    if max(powers, default=0) > MAX_TERMS:
        raise FilterError(f"A power of {variable} is past the limit of {MAX_TERMS}.")
    terms: dict[int, Number] = {}
    for term in sp.Add.make_args(sp.expand(expression)):
        coefficient, power = term.as_coeff_exponent(variable)
        terms[int(power)] = terms.get(int(power), 0) + coefficient
    return trim(terms.get(power, 0) for power in range(max(terms) + 1))


def numerator_and_poles(expression: Any, variable: Any) -> tuple[Polynomial, Roots]:
    """Return a rational function's numerator and its poles, scaled so that the denominator is Π(x − pole).

    The factors of the denominator are solved one by one, as they were typed.
    """
    top, bottom = sp.fraction(sp.together(expression), exact=False)
    scale, roots = sp.S.One, []
    for factor in sp.Mul.make_args(bottom):
        base, power = factor.as_base_exp() if factor.has(variable) and factor.is_Pow else (factor, 1)
        polynomial = coefficients_of(base, variable)
        if not polynomial or power % 1:
            raise FilterError(f"It divides by zero, or is no ratio of polynomials in {variable}.")
        scale *= polynomial[-1] ** power
        if base == variable:
            roots.append((sp.S.Zero, int(power)))
        else:
            roots += [(root, count * int(power)) for root, count in roots_of(polynomial)]
    if sum(count for root, count in roots if root != 0) > MAX_POLES:
        raise FilterError(f"There are more poles than the limit of {MAX_POLES} for a worked solution.")
    return times(coefficients_of(top, variable), (1 / scale,)), merge_roots(roots)
