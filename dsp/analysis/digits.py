"""How many digits to print: the fewest for which the printed thing is still this filter.

Every formula, box, diagram and list of the page asks here.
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

USUAL, READABLE, ALL = 4, 8, 17
# A response may be off by this share of itself, and where it is small, by the second share of its peak.
VISIBLE, DEPTH = 0.02, 1e-4
EVEN_SPOTS = np.linspace(0, np.pi, 17)
# Past this order the roots of the rounded coefficients take too long to find in a drag.
MAX_ROOTED = 32
FIRST_FEW, EARLY_SAMPLES, LATE_SAMPLES = 20, 64, 192

Coefficients = tuple[Array, Array]
SHORT_PRODUCT = 128


class Digits(NamedTuple):
    """Significant digits for the numerators and the denominators. None where no count serves."""

    b: int | None
    a: int | None

    @property
    def suffice(self) -> bool:
        return self.b is not None and self.a is not None

    @property
    def readable(self) -> bool:
        return max(self.b or ALL, self.a or ALL) <= READABLE

    @property
    def in_formula(self) -> tuple[int, int]:
        """Unless they are `readable`, a caution must go with these."""
        return (self.b or USUAL, self.a or USUAL) if self.readable else (USUAL, USUAL)

    def at_least(self, least: int) -> tuple[int, int]:
        """For a place with room for any count."""
        return max(self.b or ALL, least), max(self.a or ALL, least)


def to_figures(values: Array, counts: Array | int) -> Array:
    """As they would print, part by part. `counts` broadcasts."""
    if np.iscomplexobj(values):
        return to_figures(values.real, counts) + 1j * to_figures(values.imag, counts)
    scale = 10.0 ** np.minimum(counts - 1 - np.floor(np.log10(np.abs(values) + 1e-300)), 300)
    return np.rint(values * scale) / scale


def _fewest(serving: list[bool], counts: range) -> int | None:
    """A count that serves by luck, while a larger one does not, is passed over: the boxes may show more."""
    failures = [count for count, serves in zip(counts, serving, strict=True) if not serves]
    return counts[0] if not failures else failures[-1] + 1 if failures[-1] < counts[-1] else None


def _stacked(rows: list[Array]) -> Array:
    if len(rows) == 1:
        return rows[0][None]
    table = np.zeros((len(rows), max(map(len, rows))), np.result_type(*rows))
    for place, row in zip(table, rows, strict=True):
        place[: len(row)] = row
    return table


def _keeps_poles_on_the_circle(exact: Array, printed: Array) -> bool:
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
def _product(factors: Array) -> Array:
    """Down each column.

    Part way round a long ring of roots, a plain product would leave the range of a float.
    """
    if len(factors) <= SHORT_PRODUCT:
        return factors.prod(axis=0)
    with np.errstate(divide="ignore"):
        return np.exp(np.log(np.abs(factors)).sum(axis=0) + 1j * np.angle(factors).sum(axis=0))


def coefficient_digits(f: Filter, parts: Sequence[Coefficients]) -> Digits:
    """For `parts` whose cascade is `f`: its b and a, or those of each of its sections.

    By Rouché's theorem, a denominator that is right to a small share all round the circle has as many
    poles outside. Errors count most at the angles of the roots, so those are checked, with some between.
    """
    roots = np.concatenate([f.zeros, f.poles])
    spots = (
        [np.angle(roots[roots.imag > 0]), EVEN_SPOTS]
        if f.is_real
        else [np.angle(roots), EVEN_SPOTS, -EVEN_SPOTS]
    )
    # The last is between two teeth of a comb, on whose zeros all the others may fall.
    inverse = np.exp(-1j * np.concatenate([*spots, [np.pi / max(f.order, 1)]]))
    on_circle = [pole for pole in f.poles.tolist() if abs(abs(pole) - 1) <= COINCIDENT]
    if on_circle:
        # Beside such a pole any rounding at all is visible. What counts is that it stays on the circle.
        inverse = np.append(inverse, inverse * np.exp(1j / len(roots)))
        inverse = inverse[np.abs(1 - inverse[:, None] * on_circle).min(axis=1) > min(0.05, 0.5 / len(roots))]
    top, bottom = (_product(1 - each[:, None] * inverse) for each in (f.zeros, f.poles))
    top *= f.gain
    top_size, bottom_size = np.abs(top), np.abs(bottom)
    floor = DEPTH * (top_size / bottom_size).max(initial=0.0) * bottom_size
    tops = _stacked([b[(b != 0).argmax() :] for b, _ in parts])
    bottoms = _stacked([a for _, a in parts])
    powers = np.vander(inverse, max(tops.shape[1], bottoms.shape[1]), increasing=True).T

    def fewest(table: Array, truth: Array, allowed: Array) -> int | None:
        # Most filters need few digits, and this is on the path of a frame.
        for counts in (range(USUAL, READABLE + 1), range(USUAL, ALL + 1)):
            printed = to_figures(table, np.arange(counts.start, counts.stop)[:, None, None])
            errors = np.abs((printed @ powers[: table.shape[1]]).prod(axis=1) - truth)
            serving = list(np.all(errors <= allowed, axis=1))
            if on_circle and table is bottoms:
                serving = [
                    serves and all(map(_keeps_poles_on_the_circle, table, rows))
                    for serves, rows in zip(serving, printed, strict=True)
                ]
            if count := _fewest(serving, counts):
                return count
        return None

    return Digits(
        fewest(tops, top, VISIBLE * top_size + floor),
        fewest(bottoms, bottom, VISIBLE * bottom_size),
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
        return self._replace(size=size, base=base, angle=self.angle and angle.real, phase=phase.real)

    def sequence(self, n: Array) -> Array:
        residue = self.size * np.exp(math.lgamma(self.order)) * (1 if self.causal else -1)
        values = Term(self.base, self.order, residue).sequence(n, causal=self.causal)
        return values if self.angle is None else values * np.cos(self.angle * n + self.phase)


def modes(parts: PartialFractions, radius: float, *, real: bool) -> list[PrintedMode]:
    """`radius` lies in the region of convergence."""
    found = []
    for term, paired in real_terms(parts.terms) if real else [(term, False) for term in parts.terms]:
        causal = abs(term.pole) < radius
        size = term.residue * math.exp(-math.lgamma(term.order)) * (1 if causal else -1)
        if paired:
            found.append(
                PrintedMode(
                    2 * abs(size),
                    abs(term.pole),
                    term.order,
                    causal,
                    cmath.phase(term.pole),
                    cmath.phase(size),
                )
            )
        else:
            found.append(PrintedMode(size, term.pole, term.order, causal))
    return found


def _stays_put(exact: complex, printed: complex) -> bool:
    """Whether a pole keeps its distance from the circle, which no finite run of samples can show."""
    gap = abs(exact) - 1
    return abs(abs(printed) - abs(exact)) <= (VISIBLE * abs(gap) if abs(gap) > COINCIDENT else 1e-4)


@np.errstate(all="ignore")
def fraction_digits(f: Filter, parts: PartialFractions, roc: float | None = None) -> int | None:
    """For h[n] in closed form and the fractions that it comes from. None if no readable count serves."""
    start, count = natural_span(f, roc=roc)
    count = max(count, EARLY_SAMPLES - start)
    early = np.arange(-EARLY_SAMPLES, EARLY_SAMPLES + len(parts.direct)) - start
    places = np.union1d(
        early[(early >= 0) & (early < count)], np.linspace(0, count - 1, LATE_SAMPLES).astype(int)
    )
    n, truth = places + start, impulse_response(f, count, roc=roc, start=start)[places]
    # Each sample is judged by the size reached so far, since a learner checks the first few.
    sizes, ring = np.abs(truth), ring_at(f, roc)
    reached = sizes[np.abs(n) <= FIRST_FEW + len(parts.direct)].max()
    outwards = np.argsort(np.abs(n), kind="stable")
    allowed = np.empty(len(n))
    allowed[outwards] = VISIBLE / 2 * np.maximum(np.maximum.accumulate(sizes[outwards]), reached)
    in_time, direct = modes(parts, ring.radius, real=f.is_real), np.zeros(len(n), parts.direct.dtype)
    pulses = (n >= 0) & (n < len(parts.direct))
    for digits in range(USUAL, READABLE + 1):
        direct[pulses] = to_figures(parts.direct, digits)[n[pulses]]
        printed = [mode.rounded(digits) for mode in in_time]
        poles, residues = (
            to_figures(np.array([term[k] for term in parts.terms], complex), digits) for k in (0, 2)
        )
        fractions = [
            Term(pole, term.order, residue).sequence(n, causal=abs(term.pole) < ring.radius)
            for term, pole, residue in zip(parts.terms, poles, residues, strict=True)
        ]
        sums = direct + sum(mode.sequence(n) for mode in printed), direct + sum(fractions)
        if (
            all(np.all((np.abs(values - truth) <= allowed) | ~np.isfinite(allowed)) for values in sums)
            and all(_stays_put(mode.base, near.base) for mode, near in zip(in_time, printed, strict=True))
            and all(_stays_put(term.pole, pole) for term, pole in zip(parts.terms, poles, strict=True))
        ):
            return digits
    return None


def digits_apart(values: Iterable[float], least: int = 3) -> int:
    """Enough that no two of the numbers print alike, unless they coincide."""
    ordered = sorted(value for value in values if math.isfinite(value))
    pairs = [(low, high) for low, high in pairwise(ordered) if high - low > COINCIDENT * min(abs(high), 1)]
    return next(
        count
        for count in range(least, ALL + 1)
        if all(f"{low:.{count}g}" != f"{high:.{count}g}" for low, high in pairs)
    )


def radius_text(radius: float, *others: float, upwards: bool = False) -> str:
    """With enough digits to show its distance from 1, and to tell it from the `others`."""
    gap = abs(radius - 1)
    if gap <= COINCIDENT:
        return "1"
    count = max(3, 2 - math.floor(math.log10(gap)) - (gap >= 0.01))
    count = max([count, *(digits_apart((radius, other), count) for other in others)])
    text = f"{radius:.{count}g}"
    if upwards and float(text) < radius * (1 - COINCIDENT / 100):
        return f"{float(text) + 10.0 ** (math.floor(math.log10(radius)) + 1 - count):.{count}g}"
    return text
