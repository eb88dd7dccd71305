"""A problem's picture: its filter on the plane, and its signals on the time plot.

The solver describes what there is to draw as a Scene. That becomes a Picture, which the document holds as
JSON, so that no frame needs the solver.
"""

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
from ...model.snapshot import Snapshot, snapshot_of_link
from ...registry import Payload, action, view

# "Work the filter on the plane" types the filter to six figures. That is still the problem's filter.
SAME_FILTER = 1e-4
# Of a sequence that never dies away, the start is what is asked about.
SAMPLES = 24
INPUT_STYLES = ("second", "series2", "series3")
NO_PICTURE: dict[str, Any] = {"picture": "", "drawn": ""}


class DrawnSignal(Message):
    """A signal's samples, from n = `start` on. Its name is one such as "y[n]".

    If the signal depends on letters, it also has a `formula`, from which it is recomputed as they move. It is
    then that filter's impulse response in the region `roc`, moved `advance` samples earlier.
    """

    name: str = Field(min_length=3, max_length=40)
    start: int = Field(ge=-MAX_DELAY, le=MAX_DELAY)
    values: tuple[Point, ...] = Field(min_length=1, max_length=MOST_SAMPLES)
    formula: str = Field(default="", max_length=MAX_FORMULA)
    advance: int = Field(default=0, ge=0, le=MAX_DELAY)
    roc: int = 0


class Picture(Message):
    """What a problem shows. The plane has its system or, if there is none, the transform of its signal.

    That filter is called `name`, and is stored as a `link` or, if it has letters, as a `formula`. A filter
    cannot start before n = 0, so it is stored delayed by `advance` samples.

    `drawn` is "" if the time plot has the usual impulse response. Otherwise it has the `signals`, and `drawn`
    is "response" if the plane has the system itself, and "signal" if it does not.
    """

    link: str = ""
    formula: str = Field(default="", max_length=MAX_FORMULA)
    letters: str = Field(default="", max_length=MAX_SETTINGS)
    roc: int = 0
    name: str = Field(default="", max_length=40)
    drawn: Literal["", "response", "signal"] = ""
    advance: int = 0
    signals: tuple[DrawnSignal, ...] = Field(default=(), max_length=4)


@lru_cache(maxsize=256)
def _read_picture(text: str) -> Picture:
    try:
        return Picture.model_validate_json(text or "{}")
    except ValidationError:
        raise FilterError("The problem’s picture cannot be read. Solve it again.") from None


def _filter_and_roc(shape: NumericTransform) -> tuple[Filter, int]:
    """Return a transform as a filter, delayed if need be, and the key of its ring."""
    numerator = Filter.from_ba(as_array(shape.top or [(0, 0)]))
    f = numerator * Filter(poles=as_array(shape.poles), delay=max(shape.shift, 0))
    return f.tidied(), ring_key(f, shape.radius)


def _drawn_signal(signal: Signal) -> DrawnSignal:
    drawn = DrawnSignal(name=signal.name, start=signal.start, values=signal.values)
    if not signal.shape or len(signal.formula) > MAX_FORMULA:
        return drawn
    _, roc = _filter_and_roc(signal.shape)
    advance = max(-signal.shape.shift, 0)
    return drawn.model_copy(update={"formula": signal.formula, "advance": advance, "roc": roc})


def _first_formula(scene: Scene) -> str:
    """Return the first of the scene's formulas that gives a filter."""
    for formula in scene.formulas:
        try:
            formula_changes(formula, scene.letters)
        except (FilterError, ValidationError):
            continue
        return formula
    return ""


def _is_only_impulse_response(signals: tuple[DrawnSignal, ...], system_name: str) -> bool:
    """Return whether the only signal is the system's own impulse response, as "h1[n]" is of "H1(z)"."""
    return len(signals) == 1 and signals[0].name[: -len("[n]")].capitalize() == system_name[: -len("(z)")]


def _picture_of(scene: Scene) -> Picture:
    """Return the picture of a scene: the filter for the plane, and the signals for the time plot."""
    formula = _first_formula(scene)
    picture = Picture(formula=formula, letters=scene.letters if formula else "")
    shape = scene.shape
    if not shape:
        return picture
    f, roc = _filter_and_roc(shape)
    advance = max(-shape.shift, 0)
    signals = tuple(map(_drawn_signal, scene.signals))
    # A system that had to be delayed counts as a signal: its verdict and formulas would be another system's.
    if advance or not scene.is_system:
        drawn = "signal"
    elif _is_only_impulse_response(signals, shape.name):
        drawn, signals = "", ()
    else:
        drawn = "response"
    fields = {
        "link": "" if formula else filter_link(f),
        "roc": roc,
        "name": shape.name,
        "drawn": drawn,
        "advance": advance,
        "signals": signals,
    }
    return picture.model_copy(update=fields)


def _is_on_plane(snapshot: Snapshot, picture: Picture) -> bool:
    """Return whether the plane has the picture's filter. Raise FilterError if the picture has none."""
    if picture.formula:
        return snapshot.document.formula == picture.formula
    if not picture.link:
        raise FilterError("There is nothing to draw for this problem.")
    pairs = zip(
        snapshot.filter.reduced.to_ba(), snapshot_of_link(picture.link).filter.reduced.to_ba(), strict=True
    )
    return snapshot.document.roc == picture.roc and all(
        len(mine) == len(theirs) and np.abs(mine - theirs).max() <= SAME_FILTER * np.abs(theirs).max()
        for mine, theirs in pairs
    )


def _filter_changes(picture: Picture) -> dict[str, Any]:
    """Return the changes that put the problem's filter on the plane."""
    if picture.formula:
        changes = formula_changes(picture.formula, picture.letters) | {"title": ""}
    else:
        changes = fresh_filter_changes(snapshot_of_link(picture.link).filter)
    f = Document.model_validate(changes).filter()
    ring = rings(f).get(picture.roc)
    is_stable = stability(f, roc=ring.radius if ring else None).verdict == "stable"
    has_automatic_length = is_stable or f.order > SAMPLES / 2
    return changes | {
        "roc": picture.roc,
        "time": "impulse",
        "length": None if has_automatic_length else SAMPLES,
        "drawn": picture.drawn,
    }


def picture_changes(solution: Solution, snapshot: Snapshot, *, replace: bool) -> dict[str, Any]:
    """Return the changes that draw a solution.

    Without `replace`, a filter that the user has on the plane is kept, as when the problem comes from a link
    or by undo. So is the filter that is being worked, in "Work the filter on the plane".
    """
    document = snapshot.document
    show_time_plot = {"tab": "response", "watch": "impulse"}
    try:
        picture = _picture_of(scene_of(solution))
        changes = {"picture": picture.model_dump_json(exclude_defaults=True), "drawn": picture.drawn}
        if _is_on_plane(snapshot, picture):
            # The signals may have a letter that the plane's formula lacks. Commas separate the letters.
            if picture.formula and picture.letters.count(",") != document.letters.count(","):
                changes["letters"] = picture.letters
            if picture.drawn and replace:
                changes |= show_time_plot
            return changes
        new_filter = _filter_changes(picture)
    except (FilterError, ValidationError):
        # The steps stand without a picture.
        return NO_PICTURE
    is_untouched = np.array_equal(snapshot.filter.poles, FIRST_VIEW.poles)
    # A link may have the formula's roots without the formula.
    roots_alone = Picture(link=filter_link(Document.model_validate(new_filter).filter()), roc=picture.roc)
    has_same_roots = _is_on_plane(snapshot, roots_alone)
    if (replace or is_untouched or has_same_roots) and not document.working_plane:
        return changes | new_filter | show_time_plot
    return changes | {"drawn": ""}


def layout() -> Component:
    return ui.markup(picture_words, "prose aside picture", when="picture")


@view
def picture_words(snapshot: Snapshot) -> str:
    """Return a sentence on what the plane shows, or a warning that it no longer shows the problem."""
    picture = _read_picture(snapshot.document.picture)
    if snapshot.document.working_plane:
        return "<p>This is the filter on the plane. It is worked again when a drag ends.</p>"
    if not _is_on_plane(snapshot, picture):
        back = '<button type="button" class="outlined" data-action="back_to_problem">Put it back</button>'
        return f'<p class="warning">The filter has left the problem. {back}</p>'
    if picture.drawn == "signal":
        return f"<p>The plane shows the poles, the zeros and the region of {escape(picture.name)}.</p>"
    if not picture.name:
        return "<p>The plane shows the system. Its poles run along the lines as the slider moves.</p>"
    return f"<p>The plane shows the system, {escape(picture.name)}.</p>"


@action
def back_to_problem(snapshot: Snapshot) -> Payload:
    return {"changes": _filter_changes(_read_picture(snapshot.document.picture))}


def _samples(snapshot: Snapshot, signal: DrawnSignal) -> Array:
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
    is_causal = not signal.roc
    n = signal.start + np.arange(len(solved))
    is_initial_condition = is_causal & (n < 0) & (live == 0)
    return np.where(is_initial_condition, solved, live)


def _signals(snapshot: Snapshot) -> list[Figure]:
    """Return the plot of the problem's signals, if it has any. The last is the answer, and lies on top."""
    signals = _read_picture(snapshot.document.picture).signals if snapshot.document.drawn else ()
    if not signals:
        return []
    styles = [*INPUT_STYLES[: len(signals) - 1], "main"]
    traces = []
    for signal, style in zip(signals, styles, strict=True):
        values = _samples(snapshot, signal)
        n = signal.start + np.arange(len(values))
        if np.iscomplexobj(values):
            traces.append(stems(n, values.real, style, f"Re {signal.name}"))
            traces.append(
                stems(n, values.imag, "second" if style == "main" else "guide", f"Im {signal.name}")
            )
        else:
            traces.append(stems(n, values, style, signal.name))
    # The axis spans the answer's samples. Its letter comes from a name such as "x[k]".
    x_axis = time_axis(n, letter=signals[0].name[-2])
    return [figure(traces, x_axis, axis(span(*(trace["y"] for trace in traces), zero=True)))]


def _advance(snapshot: Snapshot) -> list[int]:
    """Return how many zeros to add at the origin, to undo the delay with which the filter is stored."""
    return [_read_picture(snapshot.document.picture).advance] if snapshot.document.drawn else []


OVERLAY = Overlay(lambda document: document.picture, in_time=_signals, at_origin=_advance)
