"""The filter as stages: their coefficients, their roots on the plane and their curves."""

from functools import reduce
from operator import mul

import numpy as np

from dsp import Filter
from dsp.analysis.digits import USUAL, coefficient_digits
from dsp.structures.stages import stages

from ... import ui
from ...drawing.curves import Companion, companion
from ...drawing.figures import series
from ...drawing.marks import PlaneMark, mark
from ...drawing.overlays import Overlay
from ...drawing.svg import numeral
from ...model.snapshot import Snapshot
from ...registry import view

MOST_STAGES = 8
# A biquad is smooth except beside its roots, where the grid adds points.
EVEN_POINTS = 112


def card() -> ui.Card:
    return ui.Card(
        "stages", "Stages", [ui.markup(stage_list, "prose")], "The filter as a chain of small sections"
    )


def _stages(snapshot: Snapshot) -> list[tuple[str, Filter]]:
    """Return each stage with its name, which is its number.

    If there are too many, the last entry is the product of all the rest, with a name such as "8–12".
    """
    parts = stages(snapshot.filter) if snapshot.document.stages else []
    named = [(str(number), part) for number, part in enumerate(parts, 1)]
    if len(parts) > MOST_STAGES:
        rest = reduce(mul, parts[MOST_STAGES - 1 :])
        named[MOST_STAGES - 1 :] = [(f"{MOST_STAGES}–{len(parts)}", rest)]
    return named


def _coefficients(snapshot: Snapshot, name: str, part: Filter, digits: tuple[int, int]) -> str:
    """Return a stage's b and a as markup. A long delay is written as a power instead."""
    if not name.isdigit():
        return "the other stages together"
    if part.delay > 2:
        return f"{numeral(part.gain)}·{snapshot.symbol}<sup>−{part.delay}</sup>"
    b, a = part.to_ba()
    lists = {"b": b, "a(1)…": -a[1:]} if snapshot.document.sign == "oppenheim" else {"b": b, "a": a}
    lines = []
    for (label, values), count in zip(lists.items(), digits, strict=True):
        if len(values):
            numbers = ", ".join(numeral(value, count) for value in values.tolist())
            lines.append(f'<span class="aside">{label}</span> {numbers}')
    return "<br>".join(lines)


@view
def stage_list(snapshot: Snapshot) -> str:
    """Return the list of the stages, each in the colour of its curves and with its coefficients."""
    sections = [part.to_ba() for part in stages(snapshot.filter)]
    digits = coefficient_digits(snapshot.filter, sections).at_least(USUAL)
    rows = [
        f'<li><b style="color: var(--{series(index)})">{name}</b>'
        f"<span>{_coefficients(snapshot, name, part, digits)}</span></li>"
        for index, (name, part) in enumerate(snapshot.once(_stages))
    ]
    return (
        f'<ol class="stage-list">{"".join(rows)}</ol><p class="aside">Magnitudes multiply and phases add.</p>'
    )


def _curves(snapshot: Snapshot) -> list[Companion]:
    return [
        companion(snapshot, part, series(index), even_points=EVEN_POINTS)
        for index, (_, part) in enumerate(snapshot.once(_stages))
    ]


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    """Return a halo around each root, in the colour of its stage."""
    return [
        mark("halos", np.append(part.zeros, part.poles), series(index))
        for index, (name, part) in enumerate(snapshot.once(_stages))
        if name.isdigit() and snapshot.document.tab == "response"
    ]


OVERLAY = Overlay(lambda document: document.stages, marks=_marks, companions=_curves)
