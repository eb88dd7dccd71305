"""The letters of a formula, each with its slider. assets/panels/letters.mjs draws the rows and moves them."""

from functools import lru_cache
from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from dsp import FilterError
from dsp.analysis.locus import paths
from dsp.notation import printing
from dsp.notation.letters import Letter
from dsp.notation.tree import Name, Sample, Statement, substituted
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
    """`label` is markup.

    `stable` are the stretches in which the filter is, or None while they are not shown.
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


def _pattern() -> Component:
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
        [ui.markup(formula_in_letters, "in-letters", tabIndex=0), rows, free, _pattern()],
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
    statement = family_of(formula).statement
    if not statement.relations:
        statement = Statement((Sample("H", Name("z")), *statement.sides), ("=",))
    sides = tuple(substituted(side, {"z": Name(symbol)}) for side in statement.sides)
    latex = printing.statement_latex(Statement(sides, statement.relations))
    # A fraction in ζ is as large as one in z.
    return wrapping_line(latex.replace(r"\tfrac", r"\frac") if symbol != "z" and "zeta" in latex else latex)


@lru_cache(maxsize=256)
def _label(name: str) -> str:
    return wrapping_line(printing.latex(Name(name)))


@view
def formula_in_letters(snapshot: Snapshot) -> str:
    return typeset_formula(snapshot.document.formula, snapshot.symbol)


def _in_hand(snapshot: Snapshot) -> Letter | None:
    """Return the letter whose slider is held. The only one that a root can move is in hand with that root."""
    found, document = _resolved(snapshot), snapshot.document
    own = [each for each in found.letters if each.name in (letter.name for letter in found.family.letters)]
    movable = [each for each in own if each.kind != "count"]
    if (
        len(movable) == 1
        and (document.pull or (document.picture and not document.drawn))
        and not document.letter
    ):
        return movable[0]
    return next((each for each in own if each.name == document.letter), None)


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
    found, held = _resolved(snapshot), _in_hand(snapshot)
    shows_stability = (
        snapshot.ring.causal and snapshot.document.drawn != "signal" and not snapshot.document.poll
    )
    rows = [_slider(letter) for letter in found.letters]
    if held and shows_stability:
        rows[found.letters.index(held)]["stable"] = stable_spans(found.family, found.letters, held)
    return {"sliders": rows, "fault": found.fault}


@lru_cache(maxsize=64)
def _paths(family: Family, letters: tuple[Letter, ...], held: Letter) -> list[PlaneMark]:
    return [
        marks.mark("path", [complex(round(point.real, 4), round(point.imag, 4)) for point in path], kind[:-1])
        for kind in ("poles", "zeros")
        for path in paths(locus_of(family, kind, letters, held))
    ]


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    if not (snapshot.resolved and (held := _in_hand(snapshot))):
        return []
    # The paths do not depend on where the letter is now, so they are kept while it moves.
    others = tuple(each for each in snapshot.resolved.letters if each is not held)
    return _paths(snapshot.resolved.family, others, held.at(held.low))


OVERLAY = Overlay(lambda document: document.formula, marks=_marks)
