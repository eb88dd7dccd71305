"""Writing a lesson, or the steps of a lecture, in the page. assets/classroom/editor.mjs keeps the draft."""

import base64
from typing import Annotated, Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component
from pydantic import Field, ValidationError

from dsp import FilterError
from dsp.constants import MAX_TEXT

from .. import ui
from ..lessons.carried import decompress_lesson, lesson_link
from ..lessons.conditions import BOUNDS, MATTERS, Matter, as_typed, frequency_fields, propose_conditions
from ..lessons.drafts import Draft, draft_of, faults, lesson_text
from ..lessons.files import decode_lesson
from ..lessons.measures import FREQUENCY, MEASURES
from ..lessons.stage import modes_for
from ..model.document import refusal
from ..model.parts import PICTURES
from ..model.snapshot import Snapshot
from ..registry import Payload, action
from ..server.solving import BUSY, in_solver_queue

ASKS = {"": "nothing", "choices": "a choice", "goal": "a goal", "problem": "a problem to solve"}
FileData = Annotated[str, Field(max_length=2 * MAX_TEXT, pattern=r"^[A-Za-z0-9+/]*={0,2}$")]


def _button(label: str, verb: str, kind: str = "outlined", **attributes: Any) -> Component:
    return ui.button(label, command=f"draft:{verb}", className=kind, **attributes)


def _entry(field: str, label: str, hint: str = "", name: str = "field") -> Component:
    """Return a labelled text box for that field of the draft. `name` is its CSS class."""
    return ui.labelled(
        label, ui.text_input(className="wide", placeholder=hint, **ui.data(field=field)), name=name
    )


def _fields_of(measure: str) -> str:
    """Return the names of the boxes that a condition on that measure has, with spaces between."""
    if measure == "verdict":
        return "be"
    takes = MEASURES[measure].takes
    return " ".join(["at" if takes in ("band", "index") else takes, *BOUNDS])


def _choice_template() -> Component:
    """Return the row that the editor copies for each choice."""
    return ui.box(
        "stack row choice",
        ui.box(
            "bar",
            ui.Native(
                "input", type="radio", name="right", **ui.data(field="right"), **ui.aria(label="Right")
            ),
            ui.text_input(
                className="wide", placeholder="A choice", **ui.data(field="text"), **ui.aria(label="Choice")
            ),
        ),
        _entry("why", "Why"),
    )


def _condition_template() -> Component:
    """Return the row that the editor copies for each condition of a goal."""
    names = {
        key: each.title if each.unit in ("", FREQUENCY) else f"{each.title}, {each.unit.strip()}"
        for key, each in MEASURES.items()
    }
    options = [
        html.Option(
            name, value=key, **ui.data(takes=_fields_of(key), frequencies=" ".join(frequency_fields(key)))
        )
        for key, name in (names | {"verdict": "Verdict"}).items()
    ]
    verdicts = {each: each for each in ("stable", "marginal", "unstable")}
    return ui.box(
        "row condition",
        html.Select(options, **ui.data(field="measure"), **ui.aria(label="Measure")),
        _entry("at", "at", "π/4, or 0 to 1 kHz"),
        _entry("like", "like", "a link"),
        _entry("name", "named", "p"),
        ui.labelled("is", ui.select("Verdict", verdicts, **ui.data(field="be"))),
        *(_entry(field, "or above" if field == "above" else field, name="field half") for field in BOUNDS),
        _entry("say", "Hide the numbers, and say", "optional"),
        _button("Remove", "drop", "quiet"),
    )


def _step_form() -> Component:
    """Return the form for the selected step, with a part for each way in which it can ask."""
    text = ui.Native(
        "textarea", rows=3, placeholder="What students read. Markdown, with $LaTeX$.",
        **ui.data(field="text"), **ui.aria(label="Text"),
    )  # fmt: skip
    parts = {
        "choices": [
            ui.box("stack", id="draft-choices"),
            ui.box(
                "bar wrap",
                _button("Add a choice", "choice"),
                _button("After choosing, show this", "take:then"),
            ),
        ],
        "goal": [
            html.P("Move the roots to a solution. Then choose what matters about it.", className="aside"),
            ui.select(
                "What matters",
                {"": "What matters…", **MATTERS, "other": "Something else"},
                id="draft-matters",
            ),
            ui.box("stack", id="draft-goal"),
            ui.box("bar", _button("This is the solution", "take:solution", id="draft-solution")),
            _entry("hint", "Hint"),
            _entry("done", "Say when met"),
        ],
        "problem": [_entry("problem", "Problem", "x[n] = (1/2)^n u[n]"), _entry("hint", "Hint")],
    }
    return ui.box(
        "stack",
        text,
        ui.box(
            "bar wrap",
            _button("Update the step", "take:link", id="draft-update"),
            _button("Preview", "preview"),
        ),
        ui.labelled(
            "Its picture",
            ui.select("Its picture", {"": "chosen for me", **PICTURES}, **ui.data(field="show")),
        ),
        ui.labelled("It asks", ui.select("It asks", ASKS, **ui.data(field="asks"))),
        *(ui.box("stack", *each, **ui.data(asks=name)) for name, each in parts.items()),
        id="draft-step",
    )


def layout() -> Component:
    """Return the Write panel."""
    file_buttons = ui.box(
        "bar wrap",
        _button("Copy link", "link"),
        _button("Save", "save", **ui.aria(label="Save the lesson")),
        ui.button(
            "Open",
            command="choose:draft-file",
            className="outlined",
            **ui.aria(label="Open a lesson’s file"),
        ),
        _button("Start anew", "clear", "quiet"),
        ui.Native("input", type="file", id="draft-file", hidden=True),
    )
    return ui.side_panel(
        "write",
        "Write",
        ui.labelled(
            "Title", ui.text_input(id="draft-title", className="wide", maxLength=120, placeholder="My lesson")
        ),
        html.P(
            "Students start a step from the screen as it was when you added or updated it. Text and "
            "a question are optional.",
            className="aside",
        ),
        html.Ol(id="draft-steps"),
        ui.box("bar", _button("Add a step", "add", "primary")),
        _step_form(),
        html.Div(id="draft-faults", role="status"),
        file_buttons,
        ui.box("", _choice_template(), _condition_template(), id="draft-patterns", hidden=True),
        dcc.Store(id="draft"),
    )


def entrance() -> Component:
    """Return the buttons above the list of lessons, which write a lesson or open one from a file."""
    return ui.box(
        "bar wrap",
        ui.button("Write a lesson", command="panel:write", id="write", className="outlined"),
        ui.button(
            "Open a file",
            command="choose:lesson-file",
            className="outlined",
            **ui.aria(label="Open a file of a lesson"),
        ),
        ui.Native("input", type="file", id="lesson-file", hidden=True),
    )


def _decode_upload(data: str) -> bytes:
    try:
        return base64.b64decode(data)
    except ValueError:
        raise FilterError("The file did not arrive whole.") from None


@action
def propose_goal(snapshot: Snapshot, matter: Matter) -> Payload:
    """Return conditions that the screen meets, as typed, and turn to the plot that shows them."""
    goal = tuple(propose_conditions(matter, snapshot))
    return {
        "conditions": [as_typed(each, snapshot.document) for each in goal],
        "changes": modes_for(goal) | {"watch": goal[0].kind.picture or "magnitude"},
    }


@action
def write_lesson(_snapshot: Snapshot, draft: Draft, linked: bool = True) -> Payload:
    """Return the draft as a link or, if not `linked`, as the text of its file."""
    text = lesson_text(draft)
    return {"link": lesson_link(text)} if linked else {"text": text}


@action
def read_draft(snapshot: Snapshot, data: FileData | None = None) -> Payload:
    """Return the draft of an uploaded file or, with none, of the lesson that came in the link."""
    content = decompress_lesson(snapshot.document.written) if data is None else _decode_upload(data)
    return {"draft": draft_of(content).model_dump()}


@action
def read_lesson_file(_snapshot: Snapshot, data: FileData) -> Payload:
    """Return the link that opens an uploaded lesson."""
    return {"link": lesson_link(decode_lesson(_decode_upload(data)))}


def _check_draft(draft: dict[str, Any]) -> list[Component]:
    """Return a paragraph for each fault in the draft, or one to say that there are none."""
    if not draft["steps"]:
        return []
    try:
        found = faults(Draft.model_validate(draft))
    except (FilterError, ValidationError) as error:
        reason = refusal(error)
        found = [reason[0].upper() + reason[1:]]
    if not found:
        return [html.P("✓ Every step works.", className="aside")]
    return [html.P(fault, className="warning") for fault in found]


def register(app: Dash) -> None:
    app.callback(Output("draft-faults", "children"), Input("draft", "data"), prevent_initial_call=True)(
        in_solver_queue(_check_draft, html.P(BUSY))
    )
