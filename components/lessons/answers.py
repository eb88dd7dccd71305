"""A step that poses a problem: its givens, and Check my answer."""

from html import escape
from typing import Any

from dash import Dash, Input, Output, dcc, html, no_update
from dash.development.base_component import Component

from dsp import FilterError, Mark, solve
from dsp.problems.sheets.parts import read_exercise
from dsp.problems.sheets.showing import show_facts
from dsp.problems.solution import lines_to_typeset

from .. import ui
from ..model.document import Document
from ..server.callbacks import CHANGES, DOCUMENT
from ..server.solving import BUSY, in_solver_queue
from .library import current_step, has_step
from .prose import typed_line, wrapping_line
from .stage import stage_changes

# The document keeps `answer` as the index of a choice. A problem counts as having these two.
RIGHT_CHOICE = 0
WRONG_CHOICE = 1


def layout(name: str, when: str | None = None, **entry: Any) -> Component:
    """Return the box for an answer, its button and its mark, with ids that start with `name`.

    assets/panels/solve.mjs puts the answer into the store.
    """
    line = ui.box(
        "bar",
        ui.text_input(className="wide", placeholder="Your answer", **ui.aria(label="Your answer"), **entry),
        ui.button("Check my answer", command="check", className="outlined", when="!poll !revealed"),
    )
    mark = html.Div(id=f"{name}-mark", className="marking", role="status")
    return ui.box("stack answer", line, mark, dcc.Store(id=f"{name}-attempt"), id=f"{name}-answer", when=when)


def _words_markup(text: str) -> str:
    """Return the markup for what a problem says between two of its givens."""
    text = text.replace("$", "").strip(" .,;\n")
    if not text:
        return ""
    # A bare expression, such as h[2], asks for its value.
    return typed_line(text, r" = \,?") or f"<span>{escape(text)}</span>"


def problem_markup(problem: str) -> str:
    """Return a problem's givens, typeset. If it asks something, its words stand between them."""
    exercise = read_exercise(problem)
    asks = any(part.asks for part in exercise.parts)
    markup = ""
    end = 0
    for part in exercise.parts:
        for row in part.rows:
            if asks:
                markup += _words_markup(exercise.text[end : row.span[0]])
            _, latex = show_facts(row.facts, index=part.givens.index)
            markup += wrapping_line(latex)
            end = row.span[1]
    if asks:
        markup += _words_markup(exercise.text[end:])
    return f'<div class="posed">{markup}</div>'


def mark_markup(mark: Mark, *, final: bool = False) -> str:
    """Return the paragraph that says whether an answer is right. With `final`, there is no further try."""
    if mark.right:
        words = f"<strong>{escape(mark.reason)}</strong>"
    else:
        words = f"<strong>Not {'quite' if final else 'yet'}. </strong>{escape(mark.reason)}"
    return f'<p class="why {"right" if mark.right else "wrong"}">{words}</p>'


def _mark(problem: str, text: str, *, final: bool) -> tuple[bool, Component]:
    """Return whether the text answers the problem, and the component that says so."""
    try:
        mark = solve(problem).check(text)
    except FilterError:
        return False, html.P("There is nothing to mark, since the problem was not solved.", className="aside")
    return mark.right, ui.typeset(mark_markup(mark, final=final), scrolls=False)


def _answer_key(problem: str) -> Component | None:
    """Return the problem's right answer, typeset, or None if it cannot be solved."""
    try:
        answer = wrapping_line(lines_to_typeset(solve(problem))[-1])
    except FilterError:
        return None
    return ui.typeset(f'<div class="key"><strong>The answer</strong>{answer}</div>', scrolls=False)


def _check_attempt(attempt: dict[str, str], fields: dict[str, Any]) -> tuple[list[Component | None], Any]:
    """Return what to show, and the changes to the document, for an attempt at the step's problem.

    What is shown is the mark and, once the instructor has revealed it, the right answer.
    """
    document = Document.model_validate(fields)
    # In a poll, a mark would give the answer away before the instructor reveals it.
    if document.poll or not has_step(document):
        return [], no_update
    if not attempt["text"] and not document.revealed:
        return [], no_update
    step = current_step(document)
    if not step.problem:
        return [], no_update
    key = _answer_key(step.problem) if document.revealed else None
    if not attempt["text"]:
        return [key], no_update
    right, words = _mark(step.problem, attempt["text"], final=document.revealed)
    if not right:
        return [words, key], {"answer": WRONG_CHOICE}
    # `then` is what the step changes after a right answer, which may also bring other plots into view.
    return [words, key], stage_changes(step, document, step.then | {"answer": RIGHT_CHOICE})


def register(app: Dash) -> None:
    busy = (html.P(BUSY, className="fault"), no_update)
    app.callback(
        Output("step-mark", "children"),
        CHANGES,
        Input("step-attempt", "data"),
        DOCUMENT,
        prevent_initial_call=True,
    )(in_solver_queue(_check_attempt, busy))
