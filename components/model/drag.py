"""A drag: which roots are held, and a cache of the rest of the filter, which does not move."""

from functools import lru_cache
from typing import Annotated

from pydantic import Field

from dsp import Filter, FilterError
from dsp.analysis.split import Joined, Rest
from dsp.constants import MAX_ROOTS

from .document import Document, Message, Point, roots_of

# The most roots of a kind that move together: a pair, with its reciprocals under the linear-phase lock.
MOST_HELD = 4
# At the largest order, one cached rest takes about 0.5 MB.
KEPT_DRAGS = 256
Indices = Annotated[tuple[Annotated[int, Field(ge=0, lt=MAX_ROOTS)], ...], Field(max_length=MOST_HELD)]


class Held(Message):
    """The indices of the roots that are being dragged."""

    zeros: Indices = ()
    poles: Indices = ()

    def check(self, document: Document) -> None:
        """Raise FilterError if an index is repeated, or names a root that the document lacks."""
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
            changes["zeros"] = _replace_points(document.zeros, self.zeros, places[: len(self.zeros)])
        if self.poles:
            changes["poles"] = _replace_points(document.poles, self.poles, places[len(self.zeros) :])
        return document.model_copy(update=changes)


def _replace_points(
    points: tuple[Point, ...], indices: tuple[int, ...], places: list[Point]
) -> tuple[Point, ...]:
    """Return the points, with those at the indices replaced by the places."""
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
    """Return the filter without its held roots. It takes the document's parts, so that they key the cache."""
    f = Filter(roots_of(zeros), roots_of(poles), complex(*gain), delay)
    indices = list(held.zeros), list(held.poles)
    return Rest(f, indices, two_sided=not (mirror and f.is_real), logarithmic=axis == "log")


def rest_of(document: Document, held: Held | None) -> Rest | None:
    """Return the part of the filter that stays, or None if the document's roots do not simply move."""
    if not (held and (held.zeros or held.poles)) or document.formula or document.roc:
        return None
    held.check(document)
    # With the held roots put at 0, every position of one drag finds the same entry in the cache.
    still = held.moved(document, [(0.0, 0.0)] * (len(held.zeros) + len(held.poles)))
    return _rest(still.zeros, still.poles, still.gain, still.delay, held, still.mirror, still.axis)


def join_held_roots(document: Document, rest: Rest) -> Joined | None:
    """Return the rest times the held roots, with its responses, or None if it must be worked out whole."""
    zero_indices, pole_indices = rest.held
    zeros = [complex(*document.zeros[index]) for index in zero_indices]
    poles = [complex(*document.poles[index]) for index in pole_indices]
    whole = rest.joined(zeros, poles)
    if whole is None:
        return None
    if document.mirror and rest.two_sided and whole.filter.is_real:
        # The filter has become real, so the rest's negative frequencies are no longer wanted.
        return None
    # `hold` rescales the gain, and returns whether it could.
    if document.hold != "fixed" and not whole.hold(document.hold):
        return None
    return whole
