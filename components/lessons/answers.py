"""A step that poses a problem: its givens, and Check my answer."""

from html import escape
from typing import Any

from dash import Dash, Input, Output, dcc, html, no_update
from dash.development.base_component import Component

from dsp import FilterError, Mark, solve
from dsp.problems.sheets.parts import read_exercise
from dsp.problems.sheets.showing import shown
from dsp.problems.solution import lines_to_typeset

from .. import ui
from ..model.document import Document
from ..server.callbacks import CHANGES, DOCUMENT
from ..server.solving import BUSY, queued
from .library import current_step, has_step
from .prose import typed_line, wrapping_line
from .stage import staged


def layout(name: str, when: str | None = None, **entry: Any) -> Component:
    """assets/panels/solve.mjs puts the answer into the store."""
    line = ui.box(
        "bar",
        ui.text_input(className="wide", placeholder="Your answer", **ui.aria(label="Your answer"), **entry),
        ui.button("Check my answer", command="check", className="outlined", when="!poll !revealed"),
    )
    mark = html.Div(id=f"{name}-mark", className="marking", role="status")
    return ui.box("stack answer", line, mark, dcc.Store(id=f"{name}-attempt"), id=f"{name}-answer", when=when)


def posed(problem: str) -> str:
    """Return a problem's givens, typeset. If it asks something, its words stand between them."""
    exercise, parts, end = read_exercise(problem), [], 0
    asks = any(part.asks for part in exercise.parts)

    def words(stop: int | None) -> str:
        text = exercise.text[end:stop].replace("$", "").strip(" .,;\n")
        if not (asks and text):
            return ""
        # A bare expression, such as h[2], asks for its value.
        return typed_line(text, r" = \,?") or f"<span>{escape(text)}</span>"

    for part in exercise.parts:
        for row in part.rows:
            parts += [words(row.span[0]), wrapping_line(shown(row.facts, part.givens.index)[1])]
            end = row.span[1]
    return f'<div class="posed">{"".join(parts)}{words(None)}</div>'


def mark_markup(mark: Mark, *, final: bool = False) -> str:
    """With `final`, there is no further try."""
    if mark.right:
        words = f"<strong>{escape(mark.reason)}</strong>"
    else:
        words = f"<strong>Not {'quite' if final else 'yet'}. </strong>{escape(mark.reason)}"
    return f'<p class="why {"right" if mark.right else "wrong"}">{words}</p>'


def _marked(problem: str, text: str, *, final: bool) -> tuple[bool, Component]:
    try:
        mark = solve(problem).check(text)
    except FilterError:
        return False, html.P("There is nothing to mark, since the problem was not solved.", className="aside")
    return mark.right, ui.typeset(mark_markup(mark, final=final), scrolls=False)


def _key(problem: str) -> Component | None:
    try:
        answer = wrapping_line(lines_to_typeset(solve(problem))[-1])
    except FilterError:
        return None
    return ui.typeset(f'<div class="key"><strong>The answer</strong>{answer}</div>', scrolls=False)


def _in_step(attempt: dict[str, str], fields: dict[str, Any]) -> tuple[list[Component | None], Any]:
    """Return the mark and, once a class has answered, the right answer."""
    document = Document.model_validate(fields)
    if document.poll or not has_step(document) or not (attempt["text"] or document.revealed):
        return [], no_update
    step = current_step(document)
    if not step.problem:
        return [], no_update
    key = _key(step.problem) if document.revealed else None
    if not attempt["text"]:
        return [key], no_update
    right, words = _marked(step.problem, attempt["text"], final=document.revealed)
    if not right:
        return [words, key], {"answer": 1}
    return [words, key], staged(step, document, step.then | {"answer": 0})


def register(app: Dash) -> None:
    busy, given = (html.P(BUSY, className="fault"), no_update), (Input("step-attempt", "data"), DOCUMENT)
    app.callback(Output("step-mark", "children"), CHANGES, *given, prevent_initial_call=True)(
        queued(_in_step, busy)
    )
