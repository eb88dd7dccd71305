"""The questions that ask for the poles, the zeros, or both."""

from functools import partial
from typing import Any

import sympy as sp

from ...errors import FilterError
from ..algebra.numbers import Number, numeric
from ..algebra.polynomials import MAX_POLES, MAX_TERMS
from ..algebra.ratios import Ratio
from ..algebra.writing import in_powers_of_z, over
from ..marking.numbers import RootsKey
from ..sheets.givens import Givens
from ..sheets.subjects import Subject
from ..working.checks import confirm_zero
from ..working.deriving import derive_transform
from ..working.desk import Desk, Transformed, WrittenStep
from ..working.regions import root_steps
from .types import Answer, is_worked, question


def zero_steps(desk: Desk, ratio: Ratio) -> list[WrittenStep]:
    """Return the steps to the zeros away from the origin, each of which is checked."""
    for zero, _ in ratio.zeros:
        confirm_zero(numeric(each) * numeric(zero) ** -power for power, each in enumerate(ratio.top))
    return root_steps(desk, "zeros", ratio.top[::-1], ratio.zeros) if ratio.zeros else []


def _listed(ratio: Ratio, kind: str) -> list[Number]:
    """Return the "poles" or the "zeros", each as often as it counts, with those at the origin last."""
    # Poles at the origin count here as a negative number of zeros.
    origin = ratio.zeros_at_origin
    if abs(origin) > MAX_TERMS:
        raise FilterError(f"It has more roots at the origin than the limit of {MAX_TERMS}.")
    roots = [*ratio.poles, (sp.S.Zero, -origin)] if kind == "poles" else [*ratio.zeros, (sp.S.Zero, origin)]
    return [root for root, count in roots for _ in range(count)]


def _origin_steps(desk: Desk, ratio: Ratio) -> list[WrittenStep]:
    """Return the step that takes a power of z out of the numerator or the denominator, if either has one."""
    count, write = abs(ratio.zeros_at_origin), desk.write
    if not count:
        return []
    top, bottom = in_powers_of_z(ratio)
    if ratio.zeros_at_origin > 0:
        side, name, kind = top, "numerator", "zero"
    else:
        side, name, kind = bottom, "denominator", "pole"
    roots = f"a {kind}" if count == 1 else f"{count} {kind}s"
    sentence = f"The {name} has a power of z as a factor, which gives {roots} at the origin."
    whole, rest = write.falling(side, "z"), side[count:]
    if len(rest) == 1:
        return [WrittenStep(sentence, f"{whole} = 0 ⇒ z = 0")]
    factor = "z" if count == 1 else f"z^{count}"
    return [
        WrittenStep(f"{sentence} Go on with the bracket.", f"{whole} = {factor}·({write.falling(rest, 'z')})")
    ]


def _steps(desk: Desk, found: Transformed, kinds: tuple[str, ...]) -> list[WrittenStep]:
    """Return the steps from the givens to the roots of those kinds."""
    ratio, write = found.ratio.reduced, desk.write
    steps = [*found.all_steps[:-1]]
    if found.known is not None and ratio.poles:
        steps.append(
            WrittenStep("Each factor of the denominator is 0 at one pole.", write.roots(ratio.poles))
        )
    sentence = "Multiply above and below by the power of z that leaves no negative powers."
    top, bottom = (write.falling(side, "z") for side in in_powers_of_z(ratio))
    steps.append(WrittenStep(sentence, f"{found.label} = {over(top, bottom)}"))
    steps += _origin_steps(desk, ratio)
    if "zeros" in kinds:
        steps += zero_steps(desk, ratio)
    return steps


def _roots(kinds: tuple[str, ...], desk: Desk, subject: Subject) -> Answer:
    """Answer with a list for each of the `kinds`, which are "poles", "zeros" or both."""
    found = derive_transform(desk, subject)
    ratio = found.ratio.reduced
    if not ratio.top:
        raise FilterError("The transform is 0 everywhere, so it has no poles or zeros to give.")
    lists = []
    for kind in kinds:
        text = ", ".join(map(desk.write.number, _listed(ratio, kind)))
        lists.append(f'"{kind}" = {{{text}}}' if text else f'"{kind}" = "none"')
    line = ", ".join(lists)
    poles = tuple(map(numeric, _listed(ratio, "poles")))
    # The key also marks zeros that were not asked for, if there are few enough to find.
    can_list_zeros = "zeros" in kinds or len(ratio.top) <= MAX_POLES
    zeros = tuple(map(numeric, _listed(ratio, "zeros"))) if can_list_zeros else ()
    steps = found.all_steps[:-1] if subject.source == "characteristic" else _steps(desk, found, kinds)
    return Answer(
        line,
        RootsKey(poles, zeros, kinds),
        (*steps, WrittenStep("List them, a repeated one as often as it counts.", line)),
        found,
    )


def _is_characteristic(subject: Subject, _: Givens) -> bool:
    return subject.source == "characteristic"


def _register(kinds: tuple[str, ...], title: str, **options: Any) -> None:
    form = "; ".join(f"{kind}: 0.35, -3" for kind in kinds)
    register = question("poles_zeros", title, form=form, prefers_system=True, uses_region=False, **options)
    register(partial(_roots, kinds))


_register(("poles", "zeros"), "Poles and zeros of {transform}", offered=is_worked)
_register(("poles",), "Poles of {transform}", tags=("poles",), offered=is_worked, only_if_asked=True)
_register(("zeros",), "Zeros of {transform}", tags=("zeros",), offered=is_worked, only_if_asked=True)
_register(("poles",), "Poles of {it}", tags=("poles", "poles_zeros"), offered=_is_characteristic)
