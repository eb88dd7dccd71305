"""What panels may draw on the plane. assets/plane/marks.mjs draws it."""

from typing import Literal, TypedDict

import numpy as np

from dsp import Filter
from dsp.constants import Array

from ..model.document import Point, points_of

Shape = Literal[
    "poles", "zeros", "halos", "arrows", "path", "bold-poles", "bold-zeros", "fine-poles", "fine-zeros"
]


class PlaneMark(TypedDict):
    """One shape, drawn at each point or through them all. "arrows" run from each point to the last.

    `colour` names a CSS variable.
    """

    shape: Shape
    points: list[Point]
    colour: str


def mark(shape: Shape, points: Array | list[complex], colour: str) -> PlaneMark:
    return {"shape": shape, "points": points_of(np.asarray(points, complex)), "colour": colour}


def roots(f: Filter, colour: str) -> list[PlaneMark]:
    """Return the marks that show a filter's zeros and poles in one colour."""
    return [mark("zeros", f.zeros, colour), mark("poles", f.poles, colour)]
