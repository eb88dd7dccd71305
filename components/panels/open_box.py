"""The Open box. assets/panels/open.mjs puts what is typed, pasted, dropped or chosen into its store.

A reading is one way to understand that source as a filter. The box previews each, with a button to take it.
"""

import base64
import binascii
import json
from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from dsp import FilterError, stability
from dsp.analysis.digits import coefficient_digits
from dsp.reading import AmbiguousInput, Dialogue, Reading

from .. import ui
from ..drawing import mathml
from ..model.opening import opened_changes, read_source
from ..model.snapshot import Snapshot
from ..server.callbacks import COMMAND, DOCUMENT, in_thread, snapshot_of
from . import solve
from .letters import typeset_formula

SAMPLES = "H(z) = (1 + z^-1) / (1 - 0.9z^-1)\ny[n] = x[n] + 0.9y[n-1]\nb = [1 2 1];  a = [1 -0.5 0.25]"
# The preview shortens a polynomial with more terms than this.
TERMS = 6


def button() -> Component:
    return ui.button("Open", command="open-box", id="open")


def layout() -> Component:
    entry = ui.Native(
        "textarea", id="open-text", rows=5, placeholder=SAMPLES, spellCheck=False, autoCapitalize="off",
        **ui.aria(label="A formula, a script, lists of numbers or a link"),
    )  # fmt: skip
    # Not dcc.Upload, which reads a file whole however large it is, or else drops it without a word.
    files = ui.box(
        "bar wrap",
        ui.button("Choose a file…", command="choose:open-file", className="outlined"),
        ui.Native("input", type="file", id="open-file", hidden=True),
        html.Span("or drop one: a script, a notebook, a table, a designer’s export", className="aside"),
    )
    prompts = ui.box(
        "stack",
        html.P("The script asks for these values. Give those that the filter needs.", className="aside"),
        ui.box("stack", id="open-prompts"),
        id="open-asking",
        hidden=True,
    )
    preview = ui.box("stack", id="open-preview", role="status")
    body = ui.box("stack", entry, files, prompts, preview, dcc.Store(id="open-source"))
    return ui.dialog("open-box", "Open a filter", body)


def _accept_command(reading: Reading, name: str) -> str:
    """Return the command that puts a reading on the plane. `name` is the name of its file, if any."""
    return f"accept:{json.dumps(opened_changes(reading, name) | {'length': None})}"


def _offer(snapshot: Snapshot, label: str, reading: Reading, name: str) -> Component:
    """Return the preview of one reading. It has a `label` if it is one of several."""
    f = reading.filter
    result = stability(f, roc=reading.roc)
    zeros, poles = len(f.zeros), len(f.poles)
    counts = f"{zeros} {ui.plural('zero', zeros)}, {poles} {ui.plural('pole', poles)}"
    b, a = f.to_ba()
    digits = coefficient_digits(f, [(b, a)])
    ratio = mathml.ratio(b, a, digits.in_formula, snapshot.symbol, TERMS)
    formula = mathml.math(mathml.transform("H", snapshot.symbol) + ratio)
    notes = list(reading.notes)
    head: list[Component] = []
    if label:
        # A label such as "b on line 3" starts with a script's variable, whose case matters.
        head.append(html.H3(label if " on line " in label else label[:1].upper() + label[1:]))
        notes = [note for note in notes if not note.startswith("Read as")]
    if reading.formula:
        head.append(ui.typeset(typeset_formula(reading.formula, snapshot.symbol), "scrolls"))
    return ui.box(
        "stack reading",
        *head,
        ui.typeset(formula + mathml.caution(mathml.digits_warning(digits)), "scrolls"),
        html.P(f"{counts}. {result.verdict.title()}: {result.reason}. {result.warning}"),
        html.Ul([html.Li(note) for note in notes], className="aside"),
        ui.button("Put it on the plane", command=_accept_command(reading, name), className="primary"),
    )


def _readings(data: str, name: str, dialogue: Dialogue) -> tuple[dict[str, Reading], str]:
    """Return the readings by label, and the question to ask if there are several. A lone one has no label."""
    try:
        return {"": read_source(base64.b64decode(data, validate=True), name, dialogue)}, ""
    except AmbiguousInput as doubt:
        return doubt.readings, f"{doubt.question} Which is meant?"
    except binascii.Error:
        raise FilterError("The file did not arrive whole.") from None


def _text(data: str) -> str:
    """Return the text that is in base64 data, or "" if it is not text."""
    try:
        return base64.b64decode(data).decode()
    except ValueError:
        return ""


def _prompts_command(dialogue: Dialogue) -> str:
    """Return the command that shows a box for each of the script's prompts."""
    return f"prompts:{json.dumps([prompt._asdict() for prompt in dialogue.open_prompts])}"


def _preview(source: dict[str, Any], document: dict[str, Any]) -> tuple[list[Component], str]:
    """Return the preview of a source, and a command for the page: to accept it, or to show its prompts.

    The source's data are in base64, text too: as JSON, a megabyte of odd characters could grow sixfold.
    """
    data, name = source["data"], source["name"]
    answers = {key: str(answer) for key, answer in source.get("answers", {}).items()}
    dialogue = Dialogue(answers, has_sliders=True)
    if not (data or name):
        return [], _prompts_command(dialogue)
    to_solve = solve.offer(_text(data))
    try:
        readings, question = _readings(data, name, dialogue)
        snapshot = snapshot_of(document)
        offers = [_offer(snapshot, label, reading, name) for label, reading in readings.items()]
    except FilterError as error:
        if dialogue.waiting:
            return [html.P(str(error), className="aside")], _prompts_command(dialogue)
        if to_solve:
            lead = html.P(f"This reads as a problem, and not as one filter. {error}", className="aside")
            return [lead, *to_solve], _prompts_command(dialogue)
        return [html.P(str(error), className="fault")], _prompts_command(dialogue)
    if source["accept"] and not question:
        command = _accept_command(readings[""], name)
    else:
        command = _prompts_command(dialogue)
    return [html.P(question or name, className="aside"), *offers, *to_solve], command


def register(app: Dash) -> None:
    app.callback(
        Output("open-preview", "children"),
        COMMAND,
        Input("open-source", "data"),
        DOCUMENT,
        prevent_initial_call=True,
    )(in_thread(_preview))
