"""Decide how many digits to print: the fewest for which the printed thing is still this filter.

Every formula, box, diagram and list of the page asks here. A count of digits "serves" if the numbers, once
rounded to it, give a response that cannot be told from the true one by eye.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..constants import COINCIDENT, EPSILON, Array
from ..filter import Filter
from .fractions import PartialFractions, Term, real_terms
from .regions import ring_at
from .sequences import impulse_response, natural_span

# Counts of significant digits: the fewest that are printed, the most that fit a formula, and all of a float.
USUAL = 4
READABLE = 8
ALL = 17
# A response may be off by this share of itself,
VISIBLE = 0.02
# and where it is small, by this share of its peak (−80 dB).
DEPTH = 1e-4
# A frequency response is checked at these frequencies, as well as at the angles of the roots.
EVEN_ANGLES = np.linspace(0, np.pi, 17)
# It is not checked within this distance of a pole on the circle, or within less if the roots are crowded.
POLE_CLEARANCE = 0.05
# The printed radius of a pole on the circle may be off by this much, which is the rounding of four digits.
OFF_THE_CIRCLE = 1e-4
# Past this order the roots of the rounded coefficients take too long to find in a drag.
MAX_ROOTED = 32
# h[n] is checked at every sample this near to n = 0,
EARLY_SAMPLES = 64
# and at this many more, spread over its whole length.
LATE_SAMPLES = 192
# The samples this near to n = 0 are all judged beside the largest of them.
FIRST_FEW = 20
# Up to this many factors are multiplied directly. More are multiplied by adding logarithms.
SHORT_PRODUCT = 128
# A number is scaled by at most this power of ten to be rounded, since a float ends at about 1e308.
MAX_SHIFT = 300
# Added to a size so that zero has a logarithm.
TINY = 1e-300

# b and a.
Coefficients = tuple[Array, Array]


class Digits(NamedTuple):
    """The significant digits that the numerators and the denominators need, or None if no count serves."""

    b: int | None
    a: int | None

    @property
    def suffice(self) -> bool:
        """Whether floats can hold these coefficients at all."""
        return self.b is not None and self.a is not None

    @property
    def readable(self) -> bool:
        """Whether both counts are small enough for a formula."""
        return max(self.b or ALL, self.a or ALL) <= READABLE

    @property
    def in_formula(self) -> tuple[int, int]:
        """The counts to use in a formula. Unless they are `readable` they are too few, and need a caution."""
        return (self.b or USUAL, self.a or USUAL) if self.readable else (USUAL, USUAL)

    def at_least(self, least: int) -> tuple[int, int]:
        """Return counts of `least` or more, for a place that has room for any number of digits."""
        return max(self.b or ALL, least), max(self.a or ALL, least)


def to_figures(values: Array, counts: Array | int) -> Array:
    """Return the values rounded to that many significant figures, real and imaginary parts separately.

    `counts` may be an array that broadcasts with the values, to try several counts at once.
    """
    if np.iscomplexobj(values):
        return to_figures(values.real, counts) + 1j * to_figures(values.imag, counts)
    scale = 10.0 ** np.minimum(counts - 1 - np.floor(np.log10(np.abs(values) + TINY)), MAX_SHIFT)
    return np.rint(values * scale) / scale


def _first_reliable(serving: list[bool], counts: range) -> int | None:
    """Return the least count that serves, and above which all serve. Return None if the largest fails.

    A smaller count that serves by luck is passed over, since the boxes may show more digits than this.
    """
    failures = [count for count, serves in zip(counts, serving, strict=True) if not serves]
    if not failures:
        return counts[0]
    return failures[-1] + 1 if failures[-1] < counts[-1] else None


def _stacked(rows: list[Array]) -> Array:
    """Return the rows as one table, the shorter ones padded with zeros."""
    if len(rows) == 1:
        return rows[0][None]
    table = np.zeros((len(rows), max(map(len, rows))), np.result_type(*rows))
    for place, row in zip(table, rows, strict=True):
        place[: len(row)] = row
    return table


def _keeps_poles_on_the_circle(exact: Array, printed: Array) -> bool:
    """Return whether the printed denominator has as many poles inside, on and outside the circle."""
    if np.abs(printed - exact).max() <= 64 * EPSILON * np.abs(exact).max():
        return True
    if len(exact) > MAX_ROOTED or not np.isfinite(printed).all():
        return False
    before, after = (np.abs(np.roots(a)) - 1 for a in (exact, printed))
    # A repeated root comes out scattered by about the square root of the rounding.
    return all(
        np.count_nonzero(side * before > math.sqrt(COINCIDENT)) == np.count_nonzero(side * after > COINCIDENT)
        for side in (1, -1)
    )


@np.errstate(all="ignore")
def _column_products(factors: Array) -> Array:
    """Return the product down each column."""
    if len(factors) <= SHORT_PRODUCT:
        return factors.prod(axis=0)
    # Part of the way around a long ring of roots, a plain product would leave the range of a float.
    return np.exp(np.log(np.abs(factors)).sum(axis=0) + 1j * np.angle(factors).sum(axis=0))


def _check_points(f: Filter, poles_on_circle: list[complex]) -> Array:
    """Return 1/z at the points z of the circle where the response is checked.

    Errors count most at the angles of the roots, so those are checked, with some between.
    """
    roots = np.concatenate([f.zeros, f.poles])
    if f.is_real:
        angles = [np.angle(roots[roots.imag > 0]), EVEN_ANGLES]
    else:
        angles = [np.angle(roots), EVEN_ANGLES, -EVEN_ANGLES]
    # All the other angles may fall on the zeros of a comb.
    between_teeth = np.pi / max(f.order, 1)
    inverse = np.exp(-1j * np.concatenate([*angles, [between_teeth]]))
    if not poles_on_circle:
        return inverse
    # Beside such a pole any rounding at all is visible. So add points a little way on, and drop close ones.
    inverse = np.append(inverse, inverse * np.exp(1j / len(roots)))
    clearances = np.abs(1 - inverse[:, None] * poles_on_circle).min(axis=1)
    return inverse[clearances > min(POLE_CLEARANCE, 0.5 / len(roots))]


def _fewest_digits(
    table: Array, powers: Array, truth: Array, allowed: Array, *, check_poles: bool = False
) -> int | None:
    """Return the fewest digits that serve for the polynomials that are the rows of `table`.

    At each check point their product must be within `allowed` of `truth`. Row k of `powers` is z⁻ᵏ there.
    """
    # Most filters need few digits, and this runs in every frame, so the short range is tried first.
    for counts in (range(USUAL, READABLE + 1), range(USUAL, ALL + 1)):
        printed = to_figures(table, np.arange(counts.start, counts.stop)[:, None, None])
        errors = np.abs((printed @ powers[: table.shape[1]]).prod(axis=1) - truth)
        serving = list(np.all(errors <= allowed, axis=1))
        if check_poles:
            serving = [
                serves and all(map(_keeps_poles_on_the_circle, table, rows))
                for serves, rows in zip(serving, printed, strict=True)
            ]
        if count := _first_reliable(serving, counts):
            return count
    return None


def coefficient_digits(f: Filter, parts: Sequence[Coefficients]) -> Digits:
    """Return the digits needed to print `parts`, which are the b and a of `f`, or of each of its sections.

    The numerator and the denominator must each be nearly right all around the circle. By Rouché's theorem,
    the printed denominator then has as many poles outside the circle as the true one.
    """
    on_circle = [pole for pole in f.poles.tolist() if abs(abs(pole) - 1) <= COINCIDENT]
    inverse = _check_points(f, on_circle)
    numerator, denominator = (_column_products(1 - roots[:, None] * inverse) for roots in (f.zeros, f.poles))
    numerator *= f.gain
    numerator_size, denominator_size = np.abs(numerator), np.abs(denominator)
    peak = (numerator_size / denominator_size).max(initial=0.0)
    b_allowed = VISIBLE * numerator_size + DEPTH * peak * denominator_size
    a_allowed = VISIBLE * denominator_size
    # The leading zeros of b are the delay, which `numerator` leaves out.
    b_table = _stacked([b[(b != 0).argmax() :] for b, _ in parts])
    a_table = _stacked([a for _, a in parts])
    powers = np.vander(inverse, max(b_table.shape[1], a_table.shape[1]), increasing=True).T
    return Digits(
        _fewest_digits(b_table, powers, numerator, b_allowed),
        _fewest_digits(a_table, powers, denominator, a_allowed, check_poles=bool(on_circle)),
    )


class PrintedMode(NamedTuple):
    """One term of h[n] as it is printed: size · (n + 1)…(n + order − 1) · baseⁿ, on one side of n = 0.

    For a conjugate pair that is times cos(angle·n + phase). Otherwise `angle` is None.
    """

    size: complex
    base: complex
    order: int
    causal: bool
    angle: float | None = None
    phase: float = 0.0

    def rounded(self, digits: int) -> "PrintedMode":
        size, base, angle, phase = to_figures(
            np.array([self.size, self.base, self.angle or 0, self.phase]), digits
        )
        rounded_angle = None if self.angle is None else angle.real
        return self._replace(size=size, base=base, angle=rounded_angle, phase=phase.real)

    def sequence(self, n: Array) -> Array:
        """Return its samples at the times n."""
        # e^lgamma(order) is (order − 1)!.
        residue = self.size * np.exp(math.lgamma(self.order)) * (1 if self.causal else -1)
        values = Term(self.base, self.order, residue).sequence(n, causal=self.causal)
        return values if self.angle is None else values * np.cos(self.angle * n + self.phase)


def modes(parts: PartialFractions, radius: float, *, real: bool) -> list[PrintedMode]:
    """Return the terms of h[n] in the region of convergence that holds `radius`.

    For a `real` filter, each conjugate pair gives one term with a cosine.
    """
    terms = real_terms(parts.terms) if real else [(term, False) for term in parts.terms]
    found = []
    for term, paired in terms:
        causal = abs(term.pole) < radius
        size = term.residue * math.exp(-math.lgamma(term.order)) * (1 if causal else -1)
        if paired:
            angle, phase = cmath.phase(term.pole), cmath.phase(size)
            found.append(PrintedMode(2 * abs(size), abs(term.pole), term.order, causal, angle, phase))
        else:
            found.append(PrintedMode(size, term.pole, term.order, causal))
    return found


def _stays_put(exact: complex, printed: complex) -> bool:
    """Return whether a pole keeps its distance from the circle, which no finite run of samples can show."""
    gap = abs(abs(exact) - 1)
    allowed = VISIBLE * gap if gap > COINCIDENT else OFF_THE_CIRCLE
    return abs(abs(printed) - abs(exact)) <= allowed


def _check_samples(f: Filter, direct_length: int, roc: float | None) -> tuple[Array, Array, Array]:
    """Return the times n at which h[n] is checked, its true values there, and the error allowed in each."""
    start, count = natural_span(f, roc=roc)
    count = max(count, EARLY_SAMPLES - start)
    early = np.arange(-EARLY_SAMPLES, EARLY_SAMPLES + direct_length) - start
    late = np.linspace(0, count - 1, LATE_SAMPLES).astype(int)
    indices = np.union1d(early[(early >= 0) & (early < count)], late)
    n = indices + start
    truth = impulse_response(f, count, roc=roc, start=start)[indices]
    # Each sample is judged by the size reached so far, since a learner checks the first few.
    sizes = np.abs(truth)
    first_peak = sizes[np.abs(n) <= FIRST_FEW + direct_length].max()
    outwards = np.argsort(np.abs(n), kind="stable")
    allowed = np.empty(len(n))
    allowed[outwards] = VISIBLE / 2 * np.maximum(np.maximum.accumulate(sizes[outwards]), first_peak)
    return n, truth, allowed


def _round_terms(terms: Sequence[Term], digits: int) -> list[Term]:
    poles = to_figures(np.array([term.pole for term in terms], complex), digits)
    residues = to_figures(np.array([term.residue for term in terms], complex), digits)
    return [
        Term(pole, term.order, residue) for term, pole, residue in zip(terms, poles, residues, strict=True)
    ]


@np.errstate(all="ignore")
def fraction_digits(f: Filter, parts: PartialFractions, roc: float | None = None) -> int | None:
    """Return the fewest digits that serve both for the partial fractions and for h[n] in closed form.

    Return None if no readable count serves.
    """
    n, truth, allowed = _check_samples(f, len(parts.direct), roc)
    radius = ring_at(f, roc).radius
    true_modes = modes(parts, radius, real=f.is_real)
    # The direct part is a pulse at each of the first few times.
    direct = np.zeros(len(n), parts.direct.dtype)
    has_pulse = (n >= 0) & (n < len(parts.direct))

    def is_close(h: Array) -> bool:
        return bool(np.all((np.abs(h - truth) <= allowed) | ~np.isfinite(allowed)))

    for digits in range(USUAL, READABLE + 1):
        direct[has_pulse] = to_figures(parts.direct, digits)[n[has_pulse]]
        mode_pairs = [(mode, mode.rounded(digits)) for mode in true_modes]
        term_pairs = list(zip(parts.terms, _round_terms(parts.terms, digits), strict=True))
        from_modes = sum(printed.sequence(n) for _, printed in mode_pairs)
        from_terms = sum(printed.sequence(n, causal=abs(true.pole) < radius) for true, printed in term_pairs)
        if (
            is_close(direct + from_modes)
            and is_close(direct + from_terms)
            and all(_stays_put(true.base, printed.base) for true, printed in mode_pairs)
            and all(_stays_put(true.pole, printed.pole) for true, printed in term_pairs)
        ):
            return digits
    return None


def digits_apart(values: Iterable[float], least: int = 3) -> int:
    """Return enough digits that no two of the numbers print alike, unless they coincide."""
    ordered = sorted(value for value in values if math.isfinite(value))
    pairs = [(low, high) for low, high in pairwise(ordered) if high - low > COINCIDENT * min(abs(high), 1)]
    return next(
        count
        for count in range(least, ALL + 1)
        if all(f"{low:.{count}g}" != f"{high:.{count}g}" for low, high in pairs)
    )


def radius_text(radius: float, *others: float, upwards: bool = False) -> str:
    """Return the radius with enough digits to show its distance from 1, and to tell it from the `others`.

    0.91234 gives "0.912", and 0.9991234 gives "0.999123". With `upwards` it is rounded up, as a bound is.
    """
    gap = abs(radius - 1)
    if gap <= COINCIDENT:
        return "1"
    # Print two digits past the decimal place at which the gap starts, or one if the gap is wide.
    extra_digits = 1 if gap >= 0.01 else 2
    count = max(3, extra_digits - math.floor(math.log10(gap)))
    count = max([count, *(digits_apart((radius, other), count) for other in others)])
    text = f"{radius:.{count}g}"
    if upwards and float(text) < radius * (1 - COINCIDENT / 100):
        last_digit = 10.0 ** (math.floor(math.log10(radius)) + 1 - count)
        return f"{float(text) + last_digit:.{count}g}"
    return text
