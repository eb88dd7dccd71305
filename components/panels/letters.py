"""The letters of a formula, each with its slider. assets/panels/letters.mjs draws the rows and moves them.

A letter is a free parameter, such as p in 1/(1 - p z^-1). While one is being moved, the plane shows the
paths that the roots take over its range, and its slider shows where the filter is stable.
"""

from functools import lru_cache
from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from dsp import FilterError
from dsp.analysis.locus import paths
from dsp.notation import printing
from dsp.notation.letters import Letter
from dsp.notation.tree import Name, Sample, Statement, substitute_letters
from dsp.reading.families import Family, family_of
from dsp.reading.sliders import locus_of, stable_spans

from .. import ui
from ..drawing import marks
from ..drawing.marks import PlaneMark
from ..drawing.overlays import Overlay
from ..lessons.prose import wrapping_line
from ..model.formula import Resolved
from ..model.snapshot import Snapshot
from ..registry import view


class Slider(TypedDict):
    """One letter's slider. `label` is markup, and a `whole` letter takes whole numbers only.

    `stable` lists the ranges of the letter in which the filter is stable, or is None if they are not shown.
    """

    name: str
    label: str
    value: float
    low: float
    high: float
    whole: bool
    stable: list[tuple[float, float]] | None


class Sliders(TypedDict):
    sliders: list[Slider]
    fault: str


def _row_template() -> Component:
    """Return the row that the page copies for each letter."""
    value, low, high = (ui.text_input(className="number", **ui.data(place=place)) for place in range(3))
    track = ui.box(
        "track",
        ui.Native("input", type="range"),
        html.Span(className="band", title="Green where the filter is stable"),
    )
    play = ui.button(
        [ui.icon("play"), ui.icon("pause")],
        className="square player",
        title="Sweep",
        **ui.aria(pressed="false"),
    )
    ends = ui.menu(
        ui.icon("more"), ui.labelled("From", low), ui.labelled("To", high), name="up end", title="Range"
    )
    return ui.box(
        "",
        ui.box("bar letter", html.Span(className="name"), track, value, play, ends),
        id="letter-row",
        hidden=True,
    )


def layout() -> Component:
    free = ui.button(
        "Free the roots", command=ui.setter(formula="", letters=""), className="quiet",
        title="Keep this filter, and let each root move by itself",
    )  # fmt: skip
    rows = ui.box("sliders", **ui.data(view=sliders, painter="letters"))
    return html.Section(
        [ui.markup(formula_in_letters, "in-letters", tabIndex=0), rows, free, _row_template()],
        className="letters",
        **ui.aria(label="The formula’s letters"),
        **ui.data(when="formula", part="letters"),
    )


def _resolved(snapshot: Snapshot) -> Resolved:
    if not snapshot.resolved:
        raise FilterError("This filter has no formula.")
    return snapshot.resolved


@lru_cache(maxsize=256)
def typeset_formula(formula: str, symbol: str) -> str:
    """Return a formula as markup, with `symbol` for z. A bare expression gets "H(z) =" before it."""
    statement = family_of(formula).statement
    if not statement.relations:
        statement = Statement((Sample("H", Name("z")), *statement.sides), ("=",))
    sides = tuple(substitute_letters(side, {"z": Name(symbol)}) for side in statement.sides)
    latex = printing.statement_latex(Statement(sides, statement.relations))
    if symbol != "z" and "zeta" in latex:
        # A fraction in ζ should be set as large as one in z.
        latex = latex.replace(r"\tfrac", r"\frac")
    return wrapping_line(latex)


@lru_cache(maxsize=256)
def _label(name: str) -> str:
    return wrapping_line(printing.latex(Name(name)))


@view
def formula_in_letters(snapshot: Snapshot) -> str:
    return typeset_formula(snapshot.document.formula, snapshot.symbol)


def _active_letter(snapshot: Snapshot) -> Letter | None:
    """Return the letter that the user is moving, if any.

    That is the one whose slider is held. Failing that, it is the formula's only continuous letter, while a
    root is being pulled or while Solve shows the system alone.
    """
    resolved = _resolved(snapshot)
    document = snapshot.document
    # Solve may add letters that only its signals have.
    names = {letter.name for letter in resolved.family.letters}
    in_formula = [letter for letter in resolved.letters if letter.name in names]
    if document.letter:
        return next((letter for letter in in_formula if letter.name == document.letter), None)
    continuous = [letter for letter in in_formula if letter.kind != "count"]
    shows_system_alone = document.picture and not document.drawn
    if len(continuous) == 1 and (document.pull or shows_system_alone):
        return continuous[0]
    return None


def _slider(letter: Letter) -> Slider:
    return {
        "name": letter.name,
        "label": _label(letter.name),
        "value": letter.value,
        "low": letter.low,
        "high": letter.high,
        "whole": letter.kind == "count",
        "stable": None,
    }


@view
def sliders(snapshot: Snapshot) -> Sliders:
    """Return a slider for each letter, and the reason if their values give no filter."""
    resolved = _resolved(snapshot)
    active = _active_letter(snapshot)
    shows_stability = (
        snapshot.ring.causal and snapshot.document.drawn != "signal" and not snapshot.document.poll
    )
    rows = [_slider(letter) for letter in resolved.letters]
    if active and shows_stability:
        active_row = rows[resolved.letters.index(active)]
        active_row["stable"] = stable_spans(resolved.family, resolved.letters, active)
    return {"sliders": rows, "fault": resolved.fault}


@lru_cache(maxsize=64)
def _paths(family: Family, letters: tuple[Letter, ...], active: Letter) -> list[PlaneMark]:
    """Return the path of each root as the active letter runs over its range, with the others fixed."""
    drawn = []
    for kind in ("poles", "zeros"):
        for path in paths(locus_of(family, kind, letters, active)):
            points = [complex(round(point.real, 4), round(point.imag, 4)) for point in path]
            drawn.append(marks.mark("path", points, colour=kind.removesuffix("s")))
    return drawn


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    if not snapshot.resolved:
        return []
    active = _active_letter(snapshot)
    if not active:
        return []
    # The paths do not depend on the letter's value. Giving it a fixed one lets the cache serve a whole drag.
    others = tuple(each for each in snapshot.resolved.letters if each is not active)
    return _paths(snapshot.resolved.family, others, active.at(active.low))


OVERLAY = Overlay(lambda document: document.formula, marks=_marks)
