"""A problem on the plane and the plots. The document holds it, so that no frame needs the solver."""

from functools import lru_cache
from html import escape
from typing import Any, Literal

import numpy as np
from dash.development.base_component import Component
from pydantic import Field, ValidationError

from dsp import Filter, FilterError, Solution, impulse_response, stability
from dsp.analysis.regions import ring_key, rings
from dsp.constants import MAX_DELAY, Array
from dsp.notation.letters import values_by_name
from dsp.problems.results import MOST_SAMPLES, NumericTransform, Scene, Signal
from dsp.problems.solution import as_array, scene_of
from dsp.reading.families import MAX_FORMULA, family_of

from ... import ui
from ...drawing.figures import Figure, axis, figure, span, stems, time_axis
from ...drawing.overlays import Overlay
from ...model.document import MAX_SETTINGS, Document, Message, Point, fresh_filter_changes
from ...model.formula import formula_changes
from ...model.link import FIRST_VIEW, filter_link
from ...model.snapshot import Snapshot, linked
from ...registry import Payload, action, view

# "Work the filter on the plane" types the filter to six figures. That is still the problem's filter.
SAME_FILTER = 1e-4
# Of a sequence that never dies away, the start is what is asked about.
SAMPLES = 24
INPUT_STYLES = ("second", "series2", "series3")
NO_PICTURE: dict[str, Any] = {"picture": "", "drawn": ""}


class Drawn(Message):
    """A signal's samples, from n = `start` on.

    With letters, it is the impulse response of `formula` with `roc` poles outside, moved `advance` earlier.
    """

    name: str = Field(min_length=3, max_length=40)
    start: int = Field(ge=-MAX_DELAY, le=MAX_DELAY)
    values: tuple[Point, ...] = Field(min_length=1, max_length=MOST_SAMPLES)
    formula: str = Field(default="", max_length=MAX_FORMULA)
    advance: int = Field(default=0, ge=0, le=MAX_DELAY)
    roc: int = 0


class Picture(Message):
    """The plane has the system `name` or, with no system, a signal's transform: as a `link`, or as a
    `formula`.

    A filter cannot start before n = 0, so it is delayed by `advance`.
    """

    link: str = ""
    formula: str = Field(default="", max_length=MAX_FORMULA)
    letters: str = Field(default="", max_length=MAX_SETTINGS)
    roc: int = 0
    name: str = Field(default="", max_length=40)
    drawn: Literal["", "response", "signal"] = ""
    advance: int = 0
    signals: tuple[Drawn, ...] = Field(default=(), max_length=4)


@lru_cache(maxsize=256)
def _picture(text: str) -> Picture:
    try:
        return Picture.model_validate_json(text or "{}")
    except ValidationError:
        raise FilterError("The problem’s picture cannot be read. Solve it again.") from None


def _filter(shape: NumericTransform) -> tuple[Filter, int]:
    """Return a transform as a filter, delayed if need be, and the key of its ring."""
    f = Filter.from_ba(as_array(shape.top or [(0, 0)])) * Filter(
        (), as_array(shape.poles), 1, max(shape.shift, 0)
    )
    return f.tidied(), ring_key(f, shape.radius)


def _drawn(signal: Signal) -> Drawn:
    drawn = Drawn(name=signal.name, start=signal.start, values=signal.values)
    if not (signal.shape and len(signal.formula) <= MAX_FORMULA):
        return drawn
    moving = {
        "formula": signal.formula,
        "advance": max(-signal.shape.shift, 0),
        "roc": _filter(signal.shape)[1],
    }
    return drawn.model_copy(update=moving)


def _formula(scene: Scene) -> str:
    """Return the first of the scene's formulas that gives a filter."""
    for formula in scene.formulas:
        try:
            formula_changes(formula, scene.letters)
        except (FilterError, ValidationError):
            continue
        return formula
    return ""


def _of(scene: Scene) -> Picture:
    formula = _formula(scene)
    picture = Picture(formula=formula, letters=scene.letters if formula else "")
    if not (shape := scene.shape):
        return picture
    (f, roc), advance = _filter(shape), max(-shape.shift, 0)
    signals = tuple(map(_drawn, scene.signals))
    # The verdict and the formulas of a delayed filter would be those of another system.
    drawn = "signal" if advance or not scene.is_system else "response"
    if drawn == "response" and [each.name[:-3].capitalize() for each in signals] == [shape.name[:-3]]:
        drawn, signals = "", ()
    link = "" if formula else filter_link(f)
    own = {
        "link": link,
        "roc": roc,
        "name": shape.name,
        "drawn": drawn,
        "advance": advance,
        "signals": signals,
    }
    return picture.model_copy(update=own)


def _holds(snapshot: Snapshot, picture: Picture) -> bool:
    """Whether the plane has the problem's filter."""
    if picture.formula:
        return snapshot.document.formula == picture.formula
    if not picture.link:
        raise FilterError("There is nothing to draw for this problem.")
    pairs = zip(snapshot.filter.reduced.to_ba(), linked(picture.link).filter.reduced.to_ba(), strict=True)
    return snapshot.document.roc == picture.roc and all(
        len(mine) == len(theirs) and np.abs(mine - theirs).max() <= SAME_FILTER * np.abs(theirs).max()
        for mine, theirs in pairs
    )


def _changes(picture: Picture) -> dict[str, Any]:
    """Return the changes that put the problem's filter on the plane."""
    if picture.formula:
        changes = formula_changes(picture.formula, picture.letters) | {"title": ""}
    else:
        changes = fresh_filter_changes(linked(picture.link).filter)
    f = Document.model_validate(changes).filter()
    ring = rings(f).get(picture.roc)
    lasts_briefly = stability(f, roc=ring and ring.radius).verdict == "stable" or f.order > SAMPLES / 2
    return changes | {
        "roc": picture.roc,
        "time": "impulse",
        "length": None if lasts_briefly else SAMPLES,
        "drawn": picture.drawn,
    }


def placing(solution: Solution, snapshot: Snapshot, *, replace: bool) -> dict[str, Any]:
    """Return the changes that draw it. A filter that came with the problem, in a link or by undo, is kept."""
    document, in_view = snapshot.document, {"tab": "response", "watch": "impulse"}
    try:
        picture = _of(scene_of(solution))
        changes = {"picture": picture.model_dump_json(exclude_defaults=True), "drawn": picture.drawn}
        if _holds(snapshot, picture):
            # The signals may have a letter that the plane's formula lacks.
            if picture.formula and picture.letters.count(",") != document.letters.count(","):
                changes["letters"] = picture.letters
            return changes | in_view if picture.drawn and replace else changes
        placed = _changes(picture)
    except (FilterError, ValidationError):
        # The steps stand without a picture.
        return NO_PICTURE
    is_spare = replace or np.array_equal(snapshot.filter.poles, FIRST_VIEW.poles)
    # A link may have the formula's roots without the formula.
    is_the_same = _holds(
        snapshot, Picture(link=filter_link(Document.model_validate(placed).filter()), roc=picture.roc)
    )
    if (is_spare or is_the_same) and not document.working_plane:
        return changes | placed | in_view
    return changes | {"drawn": ""}


def layout() -> Component:
    return ui.markup(picture_words, "prose aside picture", when="picture")


@view
def picture_words(snapshot: Snapshot) -> str:
    picture = _picture(snapshot.document.picture)
    if snapshot.document.working_plane:
        return "<p>This is the filter on the plane. It is worked again when a drag ends.</p>"
    if not _holds(snapshot, picture):
        back = '<button type="button" class="outlined" data-action="back_to_problem">Put it back</button>'
        return f'<p class="warning">The filter has left the problem. {back}</p>'
    if picture.drawn == "signal":
        return f"<p>The plane shows the poles, the zeros and the region of {escape(picture.name)}.</p>"
    if not picture.name:
        return "<p>The plane shows the system. Its poles run along the lines as the slider moves.</p>"
    return f"<p>The plane shows the system, {escape(picture.name)}.</p>"


@action
def back_to_problem(snapshot: Snapshot) -> Payload:
    return {"changes": _changes(_picture(snapshot.document.picture))}


def _samples(snapshot: Snapshot, signal: Drawn) -> Array:
    """Return a signal at the letters' present values. Its initial conditions stay as they were solved."""
    solved = as_array(signal.values)
    if not (signal.formula and snapshot.resolved):
        return solved
    try:
        f = family_of(signal.formula).filter(values_by_name(snapshot.resolved.letters))
        radius = rings(f)[signal.roc].radius
    except (FilterError, KeyError):
        return solved * np.nan
    live = impulse_response(f, len(solved), roc=radius, start=signal.start + signal.advance)
    is_a_condition = (signal.start + np.arange(len(solved)) < 0) & (live == 0) & (not signal.roc)
    return np.where(is_a_condition, solved, live)


def _signals(snapshot: Snapshot) -> list[Figure]:
    """Return the plot of the problem's signals, with the answer's on top."""
    signals = _picture(snapshot.document.picture).signals if snapshot.document.drawn else ()
    traces = []
    for signal, style in zip(signals, [*INPUT_STYLES[: len(signals) - 1], "main"], strict=False):
        values = _samples(snapshot, signal)
        n = signal.start + np.arange(len(values))
        if np.iscomplexobj(values):
            parts = ("Re", values.real, style), ("Im", values.imag, "second" if style == "main" else "guide")
            traces += [stems(n, part, own, f"{word} {signal.name}") for word, part, own in parts]
        else:
            traces.append(stems(n, values, style, signal.name))
    if not traces:
        return []
    return [
        figure(
            traces, time_axis(n, signals[0].name[-2]), axis(span(*(each["y"] for each in traces), zero=True))
        )
    ]


def _advance(snapshot: Snapshot) -> list[int]:
    return [_picture(snapshot.document.picture).advance] if snapshot.document.drawn else []


OVERLAY = Overlay(lambda document: document.picture, in_time=_signals, at_origin=_advance)
