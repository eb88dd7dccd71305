"""A class's answers: judging one, adding them up, and drawing them.

A crowd is the answers of one kind (right, wrong or unmarked), as they are drawn on the plane and the plots.
"""

import math
from collections import Counter
from functools import lru_cache

import numpy as np
from pydantic import Field, ValidationError

from dsp import FilterError, solve
from dsp.problems.solution import canonical_form

from ..drawing import curves
from ..drawing.figures import Trace, line
from ..drawing.marks import PlaneMark, Shape
from ..drawing.overlays import Overlay
from ..lessons.files import MAX_CHOICES
from ..lessons.library import current_step
from ..lessons.panel import is_met
from ..lessons.prose import typed_line
from ..model.document import MAX_LINK, TASK_KEYS, Document, Message, Point
from ..model.link import filter_link
from ..model.snapshot import Snapshot, snapshot_of_link
from ..registry import Payload
from .messages import MAX_VOTE_ROOTS, ClassQuestion

# More would not be told apart, or read.
MOST_CURVES = 24
MOST_ROOTS = 500
MOST_GROUPS = 50
# The shape and the colour of each crowd's zeros and poles. Right and wrong differ in weight too.
LOOKS: dict[str, list[tuple[Shape, str]]] = {
    "right": [("bold-zeros", "good"), ("bold-poles", "good")],
    "wrong": [("fine-zeros", "bad"), ("fine-poles", "bad")],
    "unmarked": [("zeros", "zero"), ("poles", "pole")],
}


class Crowd(Message):
    """The roots of the answers that are right, or of the others, and links to a fair sample of them."""

    zeros: list[Point] = Field(max_length=MOST_ROOTS)
    poles: list[Point] = Field(max_length=MOST_ROOTS)
    links: list[str] = Field(max_length=MOST_CURVES)


class Crowds(Message):
    wrong: Crowd | None = None
    right: Crowd | None = None
    unmarked: Crowd | None = None


def _coarse_roots(roots: tuple[Point, ...]) -> list[list[float]]:
    return [[round(real, 2), round(imag, 2)] for real, imag in roots[:MAX_VOTE_ROOTS]]


def judge_vote(question: ClassQuestion, answer: Document) -> Payload:
    """Return what is kept of a vote: whether it is right, and its typed text, its choice or its roots."""
    asked = question.document.model_dump(include=set(TASK_KEYS) - {"answer", "attempt"})
    document = answer.model_copy(update=asked)
    step, snapshot = current_step(document), Snapshot(document)
    if step.problem:
        solution = solve(step.problem)
        met = solution.check(answer.attempt).right
        return {
            "met": met,
            "typed": answer.attempt,
            "meaning": "right" if met else canonical_form(solution, answer.attempt),
        }
    if step.choices:
        return {"met": is_met(step, snapshot), "choice": answer.answer}
    f = snapshot.filter
    roots = {"zeros": _coarse_roots(answer.zeros), "poles": _coarse_roots(answer.poles)}
    has_curve = snapshot.stable and snapshot.ring.causal and f.order + f.delay <= MAX_VOTE_ROOTS
    return {"met": is_met(step, snapshot), "link": filter_link(f) if has_curve else "", **roots}


def _sample_evenly(items: list, most: int) -> list:
    """Return at most that many, evenly spaced in their sorted order."""
    stride = max(math.ceil(len(items) / most), 1)
    return sorted(items)[::stride]


def _distinct_roots(votes: list[Payload], kind: str) -> list[Point]:
    return _sample_evenly(list({tuple(root) for vote in votes for root in vote[kind]}), MOST_ROOTS)


def _crowd(votes: list[Payload], share: float) -> Crowd:
    """Return the crowd of those votes. Its `share` of the class is also its share of the curves."""
    most_curves = max(round(share * MOST_CURVES), 1)
    links = _sample_evenly([vote["link"] for vote in votes if vote["link"]], most_curves)
    return Crowd(
        zeros=_distinct_roots(votes, "zeros"),
        poles=_distinct_roots(votes, "poles"),
        links=list(dict.fromkeys(links)),
    )


def _groups(votes: list[Payload]) -> list[Payload]:
    """Group typed answers by meaning, under the commonest spelling: the right group first, then by size."""
    spellings: dict[str, Counter[str]] = {}
    for vote in votes:
        spelling = vote["typed"] if vote["meaning"] else "Not readable"
        spellings.setdefault(vote["meaning"], Counter())[spelling] += 1
    groups: list[Payload] = [
        {"meaning": key, "label": each.most_common(1)[0][0], "count": each.total(), "right": key == "right"}
        for key, each in spellings.items()
    ]
    groups.sort(key=lambda group: (not group["right"], -group["count"], group["label"]))
    return [group | {"markup": typed_line(group["label"])} for group in groups[:MOST_GROUPS]]


def _crowds_json(total: int, **kinds: list[Payload]) -> str:
    """Return the text of `Document.crowd` for those kinds of vote, or none if it would be too long."""
    crowds = Crowds(**{name: _crowd(votes, len(votes) / total) for name, votes in kinds.items() if votes})
    text = crowds.model_dump_json(exclude_none=True)
    return text if any(kinds.values()) and len(text) <= MAX_LINK else ""


def tally(votes: list[Payload]) -> Payload:
    """Return the votes added up. `crowd` draws right and wrong apart, and `unmarked` draws all alike.

    `unmarked` has no curves, since the goal's shading would show which of them are right.
    """
    drawn = [vote for vote in votes if "link" in vote]
    right = [vote for vote in drawn if vote["met"]]
    wrong = [vote for vote in drawn if not vote["met"]]
    return {
        "met": sum(vote["met"] for vote in votes),
        "choices": [sum(vote.get("choice") == index for vote in votes) for index in range(MAX_CHOICES)],
        "groups": _groups([vote for vote in votes if "typed" in vote]),
        "crowd": _crowds_json(len(drawn), right=right, wrong=wrong),
        "unmarked": _crowds_json(len(drawn), unmarked=[vote | {"link": ""} for vote in drawn]),
    }


@lru_cache(maxsize=8)
def _read_crowds(text: str) -> list[tuple[str, Crowd]]:
    """Return each crowd in the text of `Document.crowd`, with its name."""
    if not text:
        return []
    try:
        return [(name, crowd) for name, crowd in Crowds.model_validate_json(text) if crowd]
    except ValidationError:
        raise FilterError("The class’s answers cannot be read.") from None


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    return [
        {"shape": shape, "points": points, "colour": colour}
        for name, crowd in _read_crowds(snapshot.document.crowd)
        for (shape, colour), points in zip(LOOKS[name], (crowd.zeros, crowd.poles), strict=True)
    ]


def _curves(snapshot: Snapshot) -> list[curves.Companion]:
    """Return the answers' magnitude curves. Only the first of each crowd has a label."""
    return [
        curves.companion(snapshot, snapshot_of_link(link).filter, name, name if k == 0 else "")._replace(
            phase=False
        )
        for name, crowd in _read_crowds(snapshot.document.crowd)
        for k, link in enumerate(crowd.links)
    ]


def _time_curves(snapshot: Snapshot) -> list[Trace]:
    return [
        line(
            curves.times(snapshot),
            np.real(curves.time_response(snapshot, snapshot_of_link(link).filter)),
            name,
        )
        for name, crowd in _read_crowds(snapshot.document.crowd)
        for link in crowd.links
    ]


OVERLAY = Overlay(lambda document: document.crowd, marks=_marks, companions=_curves, time=_time_curves)
