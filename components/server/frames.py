"""Compute a frame: what each view that a request names shows of its document.

In a drag the filter is split into the held roots and the rest, whose responses are cached. The fast path
multiplies the two, in place of working out the whole filter. That cache is all that is kept between requests.
"""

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

# A frame is quick up to this many roots, samples in time, and characters that describe other curves.
QUICK_ROOTS = 48
QUICK_SAMPLES = 2048
QUICK_TEXT = 800
# On the fast path, these views are quick at any order.
FAST_PATH_VIEWS = frozenset({"plane", "magnitude", "phase", "impulse"})
TimeSpan = tuple[Annotated[int, Field(ge=-LONGEST, le=0)], Annotated[int, Field(ge=2, le=2 * LONGEST)]]


class FrameRequest(Message):
    """A page's request for those `views` of its document. A `rough` frame is only as fine as a screen.

    In a drag, `time_span` is the time axis to keep, `held` says which roots move, and `between` names the
    views that are wanted at each move. With `curves_only`, a plot may answer with its traces alone.
    """

    document: Document
    views: frozenset[str] = Field(max_length=64)
    time_span: TimeSpan | None = None
    rough: bool = False
    held: Held | None = None
    between: frozenset[str] = Field(default=frozenset(), max_length=64)
    curves_only: bool = False


class Amendments(TypedDict):
    """Corrections for the page's document: a held gain, a region that has closed, or a formula's roots."""

    gain: Point
    roc: NotRequired[int]
    zeros: NotRequired[list[Point]]
    poles: NotRequired[list[Point]]
    delay: NotRequired[int]
    letters: NotRequired[str]


class Frame(TypedDict):
    """The answer to a request. A view that has nothing to show is `{"refusal": reason}`.

    `ms` is how long the server had the request.
    """

    views: dict[str, Any]
    time_span: tuple[int, int]
    amend: Amendments
    ms: NotRequired[int]


class PreparedRequest:
    """A checked request, with the `rest` of its filter once that is known.

    `moved` derives one for each move of a drag, and that one has this as its `origin`.
    """

    def __init__(
        self, request: FrameRequest, rest: Rest | None = None, origin: "PreparedRequest | None" = None
    ) -> None:
        if not origin:
            unknown = (request.views | request.between) - VIEWS.keys()
            if unknown:
                raise FilterError(f"There is no view named {min(unknown)[:40]!r}. Reload the page.")
        self.request, self.rest, self.origin = request, rest, origin
        # With the rest at hand, this is quick. It tells `is_quick` whether the fast path serves here.
        self.snapshot = self._snapshot(rest) if rest else None

    def moved(self, places: list[Point]) -> "PreparedRequest":
        """Return the request for the curves alone, with the held roots at those places."""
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
        on_fast_path = self.snapshot and self.snapshot.joined
        if on_fast_path and views <= FAST_PATH_VIEWS and not (document.quantise or document.stages):
            return True
        return len(document.zeros) + len(document.poles) <= QUICK_ROOTS and not document.written

    def frame(self) -> Frame:
        """Compute the views, and keep the rest of the filter for the moves that follow."""
        request = self.request
        rest = self.rest
        if not rest and request.rough:
            rest = rest_of(request.document, request.held)
        snapshot = self.snapshot or self._snapshot(rest)
        views = {}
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
    """Return the frame for a single request, computed in the calling thread."""
    # A filter may overflow anywhere. Views clip what they draw, so that is no cause for a warning.
    with np.errstate(all="ignore"):
        return PreparedRequest(request).frame()
