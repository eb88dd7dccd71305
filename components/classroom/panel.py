"""The layout of Present, Join and the class bars, and the actions that ask and reveal a question.

assets/classroom/ drives them.
"""

from typing import Any

from dash import html
from dash.development.base_component import Component

from .. import ui
from ..lessons.library import current_step, set_up
from ..lessons.prose import render_markdown
from ..lessons.stage import stage_changes
from ..model.document import HIDING_KEYS
from ..model.snapshot import Snapshot
from ..registry import Payload, action

LOOPBACK = "Other devices cannot reach this server until you open it, or start it with --classroom."
NOBODY = (
    "Nobody yet? A firewall on this computer may block the port, or the Wi-Fi may isolate its clients, "
    "as campus and guest networks often do. Allow the port, or share a phone’s hotspot."
)


def buttons() -> list[Component]:
    return [
        ui.button("Join", id="join", command="open:join-box"),
        ui.button("Present", id="present", command="present", **ui.data(pressed="panel=present")),
    ]


def _button(label: str, command: str, kind: str = "outlined", **attributes: Any) -> Component:
    return ui.button(label, command=command, className=kind, **attributes)


def _clicker_option(name: str, label: str) -> Component:
    """Return a checkbox for an optional thing that the clicker does between asking and revealing."""
    box = ui.Native("input", type="checkbox", id=f"clicker-{name}")
    return html.Label([box, html.Span(label)], className="check")


def send_button() -> Component:
    return _button("Send my answer", "vote", "primary", id="vote", hidden=True)


def join_box() -> Component:
    """Return the dialog in which a student types the room's code."""
    code = ui.text_input(
        id="join-code", className="wide", maxLength=12, enterKeyHint="go", **ui.aria(label="The room’s code")
    )
    words = html.P("Type the six letters and digits on the instructor’s screen.")
    line = ui.box("bar", code, _button("Join the room", "join", "primary"))
    return ui.dialog(
        "join-box",
        "Join a class",
        ui.box("stack", words, line, ui.box("fault", id="join-fault", role="alert")),
    )


def layout() -> Component:
    """Return the instructor's Present panel."""
    closed = ui.box(
        "stack",
        html.P(LOOPBACK, className="warning"),
        _button("Open it to this network", "open-door", "primary"),
        id="closed",
    )
    room = ui.box(
        "stack",
        closed,
        ui.Native("img", id="join-qr", className="qr", alt="The join link as a QR code"),
        html.A(id="join-link", target="_blank"),
        html.P(NOBODY, id="nobody", className="aside", hidden=True),
        id="room",
        hidden=True,
    )
    split = html.Details(
        [html.Summary("The split so far (opens only here)"), ui.box("stack results")], id="split", hidden=True
    )
    clicker_options = ui.box(
        "stack form",
        html.P("Page Down, or a clicker, asks the class and then:", className="aside"),
        _clicker_option("votes", "shows the votes"),
        _clicker_option("again", "asks again"),
        html.P("Then it reveals the answers, and goes on.", className="aside"),
    )
    return ui.side_panel(
        "present",
        "Present",
        split,
        room,
        _button("Projector mode (F)", "projector"),
        clicker_options,
        _button("Write steps and questions", "panel:write"),
        _button("Download the tallies", "tallies", id="tallies", hidden=True),
    )


def results() -> Component:
    """Return what the projector shows of a vote: that it is open, and later its bars."""
    call = html.P([html.B(), " ", html.Span()], id="call", hidden=True)
    return ui.box("poll", call, ui.box("stack results", id="results", hidden=True))


def invitation() -> Component:
    """Return the room's code, address and QR code, large enough for the back row."""
    qr = ui.Native("img", id="invitation-qr", alt="The join link as a QR code")
    words = ui.box("stack", html.P(id="invitation-address"), html.Strong(id="invitation-code"))
    return ui.dialog("invitation", "Join the class", ui.box("bar", qr, words))


def class_bars() -> list[Component]:
    """Return the bars of the leading tab, the instructor's other tabs, a student, and the projector."""
    leading = ui.box(
        "bar wrap class-bar",
        _button("", "open:invitation", "quiet", id="room-code", title="Show the code and the QR code, large"),
        html.Span(id="room-address"),
        html.Span(id="head-count", role="status"),
        _button("Ask the class", "ask", id="ask"),
        _button("Show the votes", "votes", id="votes"),
        _button("Ask again", "ask:again", id="again"),
        _button("Reveal answers", "reveal", id="reveal"),
        _button("Next", "turn:1", id="onwards"),
        _button("End question", "unask", id="unask"),
        _button("End room", "end-room", "quiet"),
        id="leading",
        hidden=True,
    )
    standing_by = ui.box(
        "bar class-bar",
        html.Span(id="standby-status", role="status"),
        _button("Take over", "take-over", "primary", id="take-over"),
        ui.icon_button("close", "Not in this tab", command="stand-down"),
        id="standby",
        hidden=True,
    )
    following = ui.box(
        "bar class-bar",
        html.Span(id="follow-status", role="status"),
        _button("Rejoin", "rejoin", "primary", id="rejoin"),
        _button("Back to the question", "to-question", "primary", id="to-question"),
        _button("Leave", "leave-room", "quiet", **ui.aria(label="Leave the room")),
        id="following",
        hidden=True,
    )
    turner = ui.box(
        "bar",
        html.Span(id="step-place"),
        ui.button("Back", command="turn:-1", title="Page Up"),
        ui.button("Next", command="turn:1", title="Page Down"),
        id="step-turner",
    )
    projector = ui.box(
        "bar projector-bar",
        html.H2(id="step-title"),
        turner,
        ui.button("Exit (Esc)", command="projector", className="outlined"),
    )
    return [leading, standing_by, following, projector]


@action
def question_form(snapshot: Snapshot) -> Payload:
    """Return how the answers to the present step are to be shown, and the changes that pose it."""
    document, step = snapshot.document, current_step(snapshot.document)
    choices = [
        {
            "text": each.text,
            "markup": each.picture or render_markdown(each.text, document.symbol, document.sign, inline=True),
            "right": each.right,
        }
        for each in step.choices
    ]
    posed: Payload = {
        "poll": True,
        "revealed": False,
        "crowd": "",
        "answer": -1,
        "attempt": "",
        "selected": "",
    }
    if document.answer >= 0 and step.choices:
        # A choice has been tried on this screen, and what it showed would give the answer away.
        posed = set_up(document, document, set()) | posed
    return {
        "title": step.title,
        "choices": choices,
        "checked": bool(step.goal),
        "typed": bool(step.problem),
        "changes": stage_changes(step, document, posed | {"panel": "", "explore": False}),
    }


@action
def reveal(snapshot: Snapshot, solved: bool = False) -> Payload:
    """Return the changes that close the vote and show the answer.

    With `solved`, a goal's solution is put on screen too, since the explanation speaks of that.
    """
    step = current_step(snapshot.document)
    shown = dict.fromkeys(HIDING_KEYS, False) | {"poll": False, "revealed": True}
    solution = step.solution if solved else {}
    return {"changes": stage_changes(step, snapshot.document, step.then | solution | shown)}
