"""Solve: a worksheet, with its givens, its questions and its picture.

assets/panels/solve.mjs sets the stores that trigger the callbacks here. A callback answers with markup, or
with a command for the page: "place:" applies changes to the document, and "fill:" fills part of a question.
"""

import json
from functools import partial
from typing import Annotated, Any

from dash import Dash, Input, Output, dcc, html, no_update
from dash.development.base_component import Component
from pydantic import Field

from dsp import FilterError
from dsp.problems.practice import PRACTICE_TITLES, PracticeKind, practice_problem
from dsp.problems.process import SOLVER
from dsp.problems.sheets.parts import MAX_PROBLEM, read_exercise
from dsp.problems.worksheets import Question, why_nothing, worksheet_at

from ... import ui
from ...lessons.answers import mark_markup
from ...lessons.panel import LEVELS
from ...model.document import LAST_ROUND
from ...model.snapshot import Snapshot
from ...registry import Payload, action
from ...server.callbacks import COMMAND, DOCUMENT, in_thread, snapshot_of
from ...server.solving import BUSY, in_solver_queue
from ..coefficients import formula_text
from . import picture
from .questions import fault_markup, sheet_markup, steps_markup
from .rows import givens_markup

EXAMPLES = {
    "z-transform": "x[n] = (1/2)^n u[n] + 2^n u[-n-1]",
    "Inverse": "X(z) = 1/(1 - (5/2)z^-1 + z^-2), 1/2 < |z| < 2",
    "Difference equation": "y[n] = 0.5y[n-1] + x[n]; x[n] = u[n]; y[-1] = 4",
    "Convolution": "x[n] = {1, 2, 3}; h[n] = {1, -1}",
    "Stable gains": "G(z) = K(z + 1/2)/((z - 1)(z - 1/4))",
    "H(s) to H(z)": "H(s) = 2/(s + 2); T = 1/2; bilinear",
    "In parts": (
        "y[n] = 0.1y[n-1] + 0.2y[n-2] + x[n]\na) Find H(z). b) Is it stable? c) Find the step response."
    ),
}
# What prose often gives, as formulas to edit.
INSERTS = {
    "A formula": "",
    "Poles and zeros": "poles: 0.5, -0.25; zeros: -1",
    "A cascade": "H1(z) = 1/(1 - 0.5z^-1); H2(z) = 1 + z^-1; H(z) = H1(z) H2(z)",
    "An input": "x[n] = u[n]",
    "Initial conditions": "y[-1] = 1",
    "A region": "|z| > 1",
}
FROM_THE_PLANE = "Work the filter on the plane"


def _pose_command(text: str) -> str:
    """Return the command that opens Solve on that problem."""
    return ui.setter(problem=text, practice="", working_plane=False, panel="solve")


def offer(text: str) -> list[Component]:
    """Return a button for Open, if all of the text's mathematics reads as a problem."""
    try:
        exercise = read_exercise(text)
    except FilterError:
        return []
    if not exercise.gives_something or any(part.unread for part in exercise.parts):
        return []
    return [ui.box("bar", ui.button("Solve it", command=_pose_command(text.strip()), className="outlined"))]


def layout() -> Component:
    entry = ui.Native(
        "textarea", id="problem", rows=2, maxLength=MAX_PROBLEM, spellCheck=False, autoCapitalize="off",
        placeholder="y[n] = 0.5y[n-1] + x[n], y[-1] = 2", **ui.aria(label="The problem"),
    )  # fmt: skip
    examples = [ui.button(title, command=_pose_command(text)) for title, text in EXAMPLES.items()]
    practice = ui.menu(
        "Practice",
        ui.labelled("Kind", ui.select("Kind", PRACTICE_TITLES, id="practice-kind")),
        ui.labelled("Level", ui.select("Level", LEVELS, id="practice-level")),
        ui.button("Give me one", command="practise", className="primary"),
    )
    actions = ui.box(
        "bar wrap",
        ui.button("Solve", command="solve", className="primary", when="!practice"),
        ui.button("Another", command="practise", className="primary", when="practice"),
        ui.menu("Add", *(ui.button(title, command=f"add-given:{text}") for title, text in INSERTS.items())),
        ui.menu("Examples", *examples, ui.action_button(FROM_THE_PLANE, solve_this_filter), when="problem"),
        practice,
    )
    start = ui.box(
        "stack",
        html.P("Type or paste an exercise, or try one of these.", className="aside"),
        ui.box("bar wrap starters", *examples, ui.action_button(FROM_THE_PLANE, solve_this_filter)),
        when="!problem",
    )
    worked = ui.box("stack", ui.box("stack", id="solution"), picture.layout(), when="problem")
    stores = [
        dcc.Store(id=name) for name in ("problem-typed", "problem-asked", "question-opened", "question-tried")
    ]
    return ui.side_panel(
        "solve", "Solve", entry, actions, html.Div(id="problem-preview"), start, worked, *stores
    )


@action
def practise(
    _snapshot: Snapshot,
    kind: PracticeKind,
    level: Annotated[int, Field(ge=1, le=3)],
    seed: Annotated[int, Field(ge=0, le=LAST_ROUND)],
) -> Payload:
    """Pose a practice problem, and leave any lesson or challenge."""
    changes = {
        "problem": practice_problem(kind, level, seed),
        "lesson": "",
        "challenge": "",
        "working_plane": False,
        "practice": kind,
        "level": level,
        "round": seed,
    }
    return {"changes": changes}


@action
def solve_this_filter(snapshot: Snapshot) -> Payload:
    """Pose the filter on the plane as the problem."""
    text = formula_text(snapshot, "transfer")["text"]
    if len(text) > MAX_PROBLEM:
        raise FilterError("This filter is too long to work by hand. Its closed form is under Explain, Modes.")
    region = "; causal" if snapshot.ring.causal and snapshot.filter.poles.size else ""
    return {"changes": {"problem": text + region, "practice": "", "working_plane": True}}


def _preview(text: str) -> Component:
    return ui.typeset(givens_markup(text), "stack", scrolls=False)


def _steps_and_changes(
    question: Question, document: dict[str, Any], *, replace: bool
) -> tuple[str, dict[str, Any]]:
    """Return a question's steps, and the changes that draw it."""
    try:
        solution = question.solve()
    except FilterError as error:
        return fault_markup(error), picture.NO_PICTURE
    return steps_markup(solution), picture.picture_changes(solution, snapshot_of(document), replace=replace)


def _letters(document: dict[str, Any], *, is_new: bool) -> str:
    """Return the values of the letters at which to work the problem, such as "K:2".

    A new problem gets none, and so chooses its own. The gain K of a loop may be in `loop_gain` instead.
    """
    if is_new:
        return ""
    has_gain = document["loop_gain"] != 1 and not document["letters"]
    return f"K:{document['loop_gain']!r}" if has_gain else document["letters"]


def _work_problem(asked: dict[str, Any], document: dict[str, Any]) -> tuple[Any, Any]:
    """Return the worksheet with its first question worked, and the command that draws that question.

    `asked["replace"]` says whether the problem's filter replaces the one on the plane, as a new problem's
    does. `asked["turn"]` counts the requests.
    """
    changes = picture.NO_PICTURE
    letters = _letters(document, is_new=asked["replace"])
    try:
        if not document["problem"]:
            # The solver starts while the problem is being typed.
            SOLVER.warm()
            return [], no_update
        with SOLVER.time_limit():
            sheet = worksheet_at(document["problem"], letters)
            if not sheet.questions:
                raise FilterError(why_nothing(sheet))
            working, changes = _steps_and_changes(sheet.questions[0], document, replace=asked["replace"])
        markup = sheet_markup(sheet, working, letters)
    except FilterError as error:
        markup = fault_markup(error)
    # A new key, or React would keep the last problem's steps open.
    solution = html.Div(ui.typeset(markup, "stack", scrolls=False), key=str(asked["turn"]))
    return solution, f"place:{json.dumps(changes)}"


def _question_of(request: dict[str, Any]) -> Question:
    """Return the question that a request names by its problem, its letters and its place on the sheet."""
    questions = worksheet_at(request["problem"], request["letters"]).questions
    if request["place"] not in range(len(questions)):
        raise FilterError("This problem has no such question.")
    return questions[request["place"]]


def _fill_command(request: dict[str, Any], slot: str, markup: str, changes: dict[str, Any]) -> str:
    """Return the command that puts markup into one slot of a question."""
    question = {"problem": request["problem"], "place": request["place"]}
    return "fill:" + json.dumps(question | {"slot": slot, "markup": markup, "changes": changes})


def _open_question(request: dict[str, Any], document: dict[str, Any]) -> str:
    """Return the command that shows a question's steps, and draws it."""
    try:
        markup, changes = _steps_and_changes(_question_of(request), document, replace=True)
    except FilterError as error:
        markup, changes = fault_markup(error), {}
    return _fill_command(request, "working-out", markup, changes)


def _mark_answer(request: dict[str, Any]) -> str:
    """Return the command that shows whether the answer typed for a question is right."""
    try:
        markup = mark_markup(_question_of(request).solve().check(request["text"]))
    except FilterError as error:
        markup = fault_markup(f"There is nothing to mark. {error}")
    return _fill_command(request, "marking", markup, {})


def register(app: Dash) -> None:
    """Add the callbacks. Those that need the solver queue for it, and answer BUSY if the queue is full."""
    callback = partial(app.callback, prevent_initial_call=True)
    on_typed = callback(Output("problem-preview", "children"), Input("problem-typed", "data"))
    on_typed(in_thread(_preview))

    waiting = [(Output("solution", "className"), "stack working", "stack")]
    on_asked = callback(
        Output("solution", "children"), COMMAND, Input("problem-asked", "data"), DOCUMENT, running=waiting
    )
    on_asked(in_solver_queue(_work_problem, (html.P(BUSY, className="fault"), no_update)))

    busy = "fill:" + json.dumps({"busy": BUSY})
    on_opened = callback(COMMAND, Input("question-opened", "data"), DOCUMENT)
    on_opened(in_solver_queue(_open_question, busy))
    on_tried = callback(COMMAND, Input("question-tried", "data"))
    on_tried(in_solver_queue(_mark_answer, busy))
