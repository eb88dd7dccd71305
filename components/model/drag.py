"""A drag: which roots are in hand, and the cache of what does not move."""

from functools import lru_cache
from typing import Annotated

from pydantic import Field

from dsp import Filter, FilterError
from dsp.analysis.split import Joined, Rest
from dsp.constants import MAX_ROOTS

from .document import Document, Message, Point, roots_of

# A pair, with its reciprocals under the linear-phase lock.
MOST_HELD = 4
# At the largest order, one takes about 0.5 MB.
KEPT_DRAGS = 256
Indices = Annotated[tuple[Annotated[int, Field(ge=0, lt=MAX_ROOTS)], ...], Field(max_length=MOST_HELD)]


class Held(Message):
    """The indices of the roots in hand."""

    zeros: Indices = ()
    poles: Indices = ()

    def check(self, document: Document) -> None:
        for kind in ("zeros", "poles"):
            indices = getattr(self, kind)
            if len(set(indices)) < len(indices) or max(indices, default=-1) >= len(getattr(document, kind)):
                raise FilterError(f"held.{kind}: give each index once, and only of roots that there are.")

    def moved(self, document: Document, places: list[Point]) -> Document:
        """Return the document with these roots at those places: the zeros first, and then the poles."""
        if len(places) != len(self.zeros) + len(self.poles):
            raise FilterError("A move gives one place for each root in hand.")
        changes = {}
        if self.zeros:
            changes["zeros"] = _with(document.zeros, self.zeros, places[: len(self.zeros)])
        if self.poles:
            changes["poles"] = _with(document.poles, self.poles, places[len(self.zeros) :])
        return document.model_copy(update=changes)


def _with(points: tuple[Point, ...], indices: tuple[int, ...], places: list[Point]) -> tuple[Point, ...]:
    changed = list(points)
    for index, place in zip(indices, places, strict=True):
        changed[index] = place
    return tuple(changed)


@lru_cache(maxsize=KEPT_DRAGS)
def _rest(
    zeros: tuple[Point, ...],
    poles: tuple[Point, ...],
    gain: Point,
    delay: int,
    held: Held,
    mirror: bool,
    axis: str,
) -> Rest:
    f = Filter(roots_of(zeros), roots_of(poles), complex(*gain), delay)
    indices = list(held.zeros), list(held.poles)
    return Rest(f, indices, two_sided=not (mirror and f.is_real), logarithmic=axis == "log")


def rest_of(document: Document, held: Held | None) -> Rest | None:
    """Return the part of the filter that stays, or None if the document's roots do not simply move."""
    if not (held and (held.zeros or held.poles)) or document.formula or document.roc:
        return None
    held.check(document)
    # With the roots in hand at 0, every position of one drag finds the same entry.
    still = held.moved(document, [(0.0, 0.0)] * (len(held.zeros) + len(held.poles)))
    return _rest(still.zeros, still.poles, still.gain, still.delay, held, still.mirror, still.axis)


def joined(document: Document, rest: Rest) -> Joined | None:
    """Return the document's filter and its responses by the short way, or None if that cannot be trusted."""
    zeros = [complex(*document.zeros[index]) for index in rest.held[0]]
    whole = rest.joined(zeros, [complex(*document.poles[index]) for index in rest.held[1]])
    if whole is None or (document.mirror and rest.two_sided and whole.filter.is_real):
        return None
    return whole if document.hold == "fixed" or whole.hold(document.hold) else None
