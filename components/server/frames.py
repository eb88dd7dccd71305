"""From a request to its frame. All that is kept between requests is a cache."""

from typing import Annotated, Any, NotRequired, TypedDict

import numpy as np
from pydantic import Field

from dsp import FilterError
from dsp.analysis.sequences import LONGEST
from dsp.analysis.split import Rest
from dsp.notation.letters import settings_text

from ..model.document import Document, Message, Point, points_of
from ..model.drag import Held, rest_of
from ..model.snapshot import Snapshot
from ..registry import CURVES, VIEWS

# Up to these, a whole frame is quick. By the short way of a drag, these views are quick at any order.
QUICK_ROOTS, QUICK_SAMPLES, QUICK_TEXT = 48, 2048, 800
SHORT_WAY = frozenset({"plane", "magnitude", "phase", "impulse"})
TimeSpan = tuple[Annotated[int, Field(ge=-LONGEST, le=0)], Annotated[int, Field(ge=2, le=2 * LONGEST)]]


class FrameRequest(Message):
    """`time_span` is the time axis to keep in a drag. A `rough` frame is only as fine as a screen.

    In a drag, `held` says which roots move, and `between` names the views that are wanted at each move.
    With `curves_only`, a plot may answer with its traces alone.
    """

    document: Document
    views: frozenset[str] = Field(max_length=64)
    time_span: TimeSpan | None = None
    rough: bool = False
    held: Held | None = None
    between: frozenset[str] = Field(default=frozenset(), max_length=64)
    curves_only: bool = False


class Amendments(TypedDict):
    """What the document should say, now that the gain is held, a ring has closed, or a formula has been
    worked out.
    """

    gain: Point
    roc: NotRequired[int]
    zeros: NotRequired[list[Point]]
    poles: NotRequired[list[Point]]
    delay: NotRequired[int]
    letters: NotRequired[str]


class Frame(TypedDict):
    """A view that has nothing to show is `{"refusal": reason}`.

    `ms` is how long the server had the request.
    """

    views: dict[str, Any]
    time_span: tuple[int, int]
    amend: Amendments
    ms: NotRequired[int]


class PreparedRequest:
    """A request that has been read, with the part of its filter that a drag leaves as it is.

    That of a move has its request's as its `origin`.
    """

    def __init__(
        self, request: FrameRequest, rest: Rest | None = None, origin: "PreparedRequest | None" = None
    ) -> None:
        if not origin and (unknown := (request.views | request.between) - VIEWS.keys()):
            raise FilterError(f"There is no view named {min(unknown)[:40]!r}. Reload the page.")
        self.request, self.rest, self.origin = request, rest, origin
        # With the rest at hand, this is quick. It says whether the short way serves for these places.
        self.snapshot = self._snapshot(rest) if rest else None

    def moved(self, places: list[Point]) -> "PreparedRequest":
        """Return the scene of the curves alone, with the roots in hand at those places."""
        request = self.request
        if not request.held:
            raise FilterError("A move must follow a request that holds some roots.")
        if not self.rest:
            request.held.check(request.document)
        document = request.held.moved(request.document, places)
        changes = {"document": document, "views": request.between, "curves_only": True}
        return PreparedRequest(request.model_copy(update=changes), self.rest, origin=self)

    def _snapshot(self, rest: Rest | None) -> Snapshot:
        return Snapshot(self.request.document, self.request.time_span, rough=self.request.rough, rest=rest)

    @property
    def is_quick(self) -> bool:
        """Whether its frame takes too little time to be worth a thread."""
        document, views = self.request.document, self.request.views
        if len(document.pin) + len(document.picture) > QUICK_TEXT or document.crowd or document.formula:
            return False
        if max(document.length or 0, document.delay) > QUICK_SAMPLES or document.roc:
            return False
        if (
            self.snapshot
            and self.snapshot.joined
            and views <= SHORT_WAY
            and not (document.quantise or document.stages)
        ):
            return True
        return len(document.zeros) + len(document.poles) <= QUICK_ROOTS and not document.written

    def frame(self) -> Frame:
        request = self.request
        rest = self.rest or (rest_of(request.document, request.held) if request.rough else None)
        snapshot, views = self.snapshot or self._snapshot(rest), {}
        for name in request.views:
            try:
                if request.curves_only and name in CURVES:
                    views[name] = {"traces": CURVES[name](snapshot)}
                else:
                    views[name] = VIEWS[name](snapshot)
            except FilterError as error:
                views[name] = {"refusal": str(error)}
        # Only now, when its responses have been worked out, are the moves that follow quick.
        (self.origin or self).rest = rest
        return {"views": views, "time_span": snapshot.time_span, "amend": _amendments(snapshot)}


def _amendments(snapshot: Snapshot) -> Amendments:
    amend: Amendments = {"gain": (snapshot.filter.gain.real, snapshot.filter.gain.imag)}
    if found := snapshot.resolved:
        amend["zeros"], amend["poles"] = points_of(found.filter.zeros), points_of(found.filter.poles)
        amend["delay"], amend["letters"] = found.filter.delay, settings_text(found.letters)
    if snapshot.ring.causal:
        amend["roc"] = 0
    return amend


def frame(request: FrameRequest) -> Frame:
    # A filter may overflow anywhere. Views clip what they draw, so that is no cause for a warning.
    with np.errstate(all="ignore"):
        return PreparedRequest(request).frame()
