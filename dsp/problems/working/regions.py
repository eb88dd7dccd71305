"""From a formula to its poles, and from those to the region of convergence that the givens choose."""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from ...errors import FilterError
from ...notation.ranges import SAME_RADIUS, stated_radius
from ..algebra.numbers import is_on_circle, key, radius, tidy
from ..algebra.polynomials import Polynomial, Roots
from ..algebra.ratios import Ratio, for_fractions
from ..algebra.sequences import ExactRing
from ..algebra.symbols import has_letters
from ..algebra.writing import bracketed, joined
from ..sheets.givens import Region
from .desk import Desk, Transformed, WrittenStep

EVERYWHERE = ExactRing(sp.S.Zero, sp.oo)
RUNS_RIGHT = "It runs to the right, so the region lies outside every pole."
RUNS_LEFT = "It runs to the left, so the region lies inside every pole."


def root_steps(
    desk: Desk, what: str, polynomial: Polynomial, roots: Roots, letter: str = "z"
) -> list[WrittenStep]:
    """Return the steps that find a polynomial's roots. `what` says whether they are "poles" or "zeros"."""
    write = desk.write
    equation, found = f"{write.falling(polynomial, letter)} = 0", write.roots(roots, letter)
    side = "denominator" if what == "poles" else "numerator"
    sentence = f"The {what} are the roots of the {side}, as a polynomial in {letter}."
    if len(polynomial) > 3:
        is_exact = not any(root.has(sp.Float) for root, _ in roots)
        line = f"{write.factors(roots, letter)} = 0 ⇒ {found}" if is_exact else found
        return [
            WrittenStep(sentence, equation),
            WrittenStep("Factor it." if is_exact else "Solve it numerically.", line),
        ]
    if len(polynomial) < 3 or polynomial[0] == 0 or polynomial[1] == 0:
        return [WrittenStep(sentence, f"{equation} ⇒ {found}")]
    constant, slope = (tidy(each / polynomial[2]) for each in polynomial[:2])
    square = joined([f"{bracketed(write.number(slope))}^2", write.number(tidy(-4 * constant))])
    formula = f"{letter} = ({write.number(-slope)} ± sqrt({square}))/2"
    return [
        WrittenStep(sentence, equation),
        WrittenStep("Use the quadratic formula.", f"{formula} ⇒ {found}"),
    ]


def pole_steps(desk: Desk, found: Transformed, *, is_factored: bool) -> list[WrittenStep]:
    """Return the steps that find the poles and cancel any that a zero meets. Factors are just read off."""
    ratio, write = found.ratio, desk.write
    if not ratio.poles:
        return []
    kept = for_fractions(ratio)
    formula = f"{found.label} = {write.ratio(kept, in_z=found.in_z)}"
    if is_factored or len(ratio.bottom) == 2:
        steps = [WrittenStep("Each factor of the denominator is 0 at one pole.", write.roots(ratio.poles))]
    else:
        steps = root_steps(desk, "poles", ratio.bottom[::-1], ratio.poles)
    if kept != ratio:
        lost = tuple(each for each in ratio.poles if each not in kept.poles)
        return [
            *steps,
            WrittenStep(f"The numerator is 0 at {write.roots(lost)} too, so that factor cancels.", formula),
        ]
    if not is_factored and write.ratio(ratio) != write.ratio(ratio, factored=False):
        steps.append(WrittenStep("So the denominator factors.", formula))
    return steps


def _ring_of(desk: Desk, ratio: Ratio, region: Region) -> tuple[ExactRing, str]:
    """Return the ring that one condition asks for, and the reason that it is this one."""
    rings, poles = ratio.rings(), [pole for pole, _ in ratio.reduced.poles]
    match region.word:
        case None:
            inner = stated_radius(
                region.bounds, lambda node: key(desk.exact().of(node)).real, map(key, poles)
            )
            reason = "This is the region that is given, and it reaches as far as the nearest poles."
            return ratio.ring_around(inner), reason
        case "causal" if ratio.shift < 0:
            raise FilterError("No causal sequence has this transform: it has a pole at z = ∞.")
        case "causal" | "right-sided":
            return rings[-1], RUNS_RIGHT
        case "anticausal":
            return rings[0], RUNS_LEFT
        case "stable" if any(map(is_on_circle, poles)):
            raise FilterError("A pole lies on the unit circle, so no region makes this stable.")
        case "stable":
            return ratio.ring_around(1), "It is stable, so the region is the one that holds the unit circle."
    # The only word left is "two-sided".
    if len(rings) != 3:
        raise FilterError("There is not just one region between its poles. State the region.")
    return rings[1], "It runs both ways, so the region lies between the poles."


def chosen_ring(desk: Desk, ratio: Ratio, regions: tuple[Region, ...]) -> tuple[ExactRing, str]:
    """Return the ring that meets all the conditions, and the reason. With none, it is the outermost."""
    # "Two-sided" says the least, so it only counts by itself.
    deciding = [each for each in regions if each.word != "two-sided"] or regions
    asked = [_ring_of(desk, ratio, each) for each in deciding]
    if len({ring.edges for ring, _ in asked}) > 1:
        needed = " and ".join(desk.write.ring(ring) for ring, _ in asked)
        raise FilterError(f"No region meets all of those conditions at once. They need {needed}.")
    if asked:
        return asked[0]
    return ratio.rings()[-1], "Taken as causal, it has the region outside every pole."


def _region_line(desk: Desk, ratio: Ratio, ring: ExactRing) -> str:
    """Return the region as text.

    If the poles have letters in them, any might be the largest, so the outer region has a condition for each.
    """
    radii = dict.fromkeys(radius(pole) for pole, _ in ratio.reduced.poles)
    if ring.outer == sp.oo and ratio.reduced.shift >= 0 and any(map(has_letters, radii)):
        return ", ".join(f"|z| > {desk.write.number(each)}" for each in radii)
    return desk.write.region(ring, ratio)


def with_region(
    desk: Desk, found: Transformed, ring: ExactRing, reason: str, *, is_factored: bool
) -> Transformed:
    """Return the transform in that ring, with the steps that find its poles and say why it is that one."""
    if not found.ratio.reduced.poles:
        reason = "With no pole away from 0 and ∞, it converges everywhere else."
    steps = (
        *pole_steps(desk, found, is_factored=is_factored),
        WrittenStep(reason, _region_line(desk, found.ratio, ring)),
    )
    return replace(found, ring=ring, region_steps=steps)


def in_region(
    desk: Desk, found: Transformed, regions: tuple[Region, ...], *, is_factored: bool = False
) -> Transformed:
    """Return the transform in the ring that those conditions choose, with a note if there are none."""
    ring, reason = chosen_ring(desk, found.ratio, regions)
    if not regions and found.ratio.reduced.poles:
        note = f"No region is stated for {found.label}, so it was taken to lie outside every pole."
        found = replace(found, notes=(*found.notes, note))
    return with_region(desk, found, ring, reason, is_factored=is_factored)


def overlap(desk: Desk, ratio: Ratio, rings: Iterable[ExactRing]) -> ExactRing:
    """Return the ring of a transform that takes in what those rings have in common."""
    rings = list(rings)
    inner, outer = max(ring.edges[0] for ring in rings), min(ring.edges[1] for ring in rings)
    if inner >= outer * (1 - SAME_RADIUS):
        regions = " and ".join(map(desk.write.ring, rings))
        raise FilterError(f"The regions of convergence, {regions}, do not overlap, so there is no transform.")
    return ratio.ring_around(inner * (1 + SAME_RADIUS))
