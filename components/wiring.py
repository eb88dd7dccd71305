"""The `data-` attributes that bind the layout to the browser code. A mistake in one is refused at start-up.

data-setting   the control reads and writes that key of the document
data-when      shown only while the document matches: "tab=response", "probe", "!hold=fixed"
data-pressed   the button looks pressed while the document matches
data-command   a click runs that command in the browser: "name" or "name:argument"
data-action    a click runs that action on the server, with data-arguments
data-slide     a slider runs that action as it moves, with its value
data-enter     a box runs that action when its text is entered
data-part      a lesson step can put the control on its stage, by that name
data-view      the element shows that view of each frame, through data-painter

In a condition, a space means "and", a comma "or", and "!" "not". "band=lowpass|highpass" matches either.
"""

import difflib
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal, get_args

from pydantic import ValidationError

from .model.document import Document, refusal
from .model.parts import CONTROLS
from .registry import ACTIONS, VIEWS

# What assets/ defines. tsc refuses a name that is not here, and the page will not start if one is missing.
Command = Literal[
    "undo", "redo", "open", "close", "panel", "enlarge", "choose", "set", "play", "step", "pin",
    "add-pole", "add-zero", "delete", "mirror", "zoom-in", "zoom-out", "zoom-fit",
    "open-box", "accept", "prompts", "share", "copy-link", "copy-embed", "copy-code", "figure", "listen",
    "watch", "reset", "menu", "family",
    "copy", "solve", "practise", "place", "check",
    "edit-given", "add-given", "drop-given", "check-question", "work-out", "all-steps", "fill",
    "lessons", "leave", "challenge", "show-me",
    "present", "open-door", "take-over", "stand-down", "end-room", "ask", "votes", "reveal", "unask",
    "tallies", "join", "rejoin", "leave-room", "vote", "to-question", "projector", "turn", "conceal", "draft",
]  # fmt: skip
PainterName = Literal[
    "markup", "drawing", "formula", "verdict", "boxes", "options", "entry", "frequency", "slider", "letters",
    "plot", "relief", "plane", "heat", "sound", "task",
]  # fmt: skip


class LayoutError(Exception):
    """The layout names something that does not exist."""


def _known(name: str, names: Collection[str], what: str) -> str:
    """Return the name if it is among `names`. Otherwise raise LayoutError, suggesting the nearest."""
    if name in names:
        return name
    guesses = difflib.get_close_matches(name, names, 1)
    hint = f" Is it {guesses[0]!r}?" if guesses else ""
    raise LayoutError(f"{name!r} is not {what}.{hint}")


def setting(key: str) -> str:
    """Return the key, after checking that the document has it."""
    return _known(key, Document.model_fields, "a key of the document")


def switch(key: str) -> str:
    """Return the key, after checking that it names a setting that is on or off."""
    if Document.model_fields[setting(key)].annotation is not bool:
        raise LayoutError(f"{key!r} is not a setting that is on or off.")
    return key


def check_value(key: str, value: object) -> None:
    """Raise LayoutError unless the document allows that value for the key."""
    try:
        Document.model_validate({setting(key): value})
    except ValidationError as error:
        raise LayoutError(refusal(error)) from None


def _condition(text: str) -> str:
    """Return the condition, after checking its keys and values. assets/core/bindings.mjs evaluates it."""
    for clause in re.split(", ?| ", text):
        key, equals, values = clause.removeprefix("!").partition("=")
        field = Document.model_fields[setting(key)]
        if not equals:
            continue
        if field.annotation is bool:
            raise LayoutError(f"{clause!r} never matches. Write {key!r} or '!{key}'.")
        for value in values.split("|"):
            # A star stands for a root's number.
            check_value(key, value.replace("*", "0"))
    return text


def _command(text: str) -> str:
    """Return the command, after checking its name, and that a panel which it opens exists."""
    name, _, argument = text.partition(":")
    if _known(name, get_args(Command), "a command") == "panel":
        check_value("panel", argument)
    return text


def _name_checker(registered: Mapping[str, object], decorator: str) -> Callable[[Any], str]:
    """Return a check that turns a function into its name, and refuses one that is not `registered`."""

    def name_of(function: Any) -> str:
        if getattr(function, "__name__", None) not in registered:
            raise LayoutError(f"{function!r} is not a function under {decorator}.")
        return function.__name__

    return name_of


# For each attribute, the function that checks a value and returns it as text.
CHECKS: dict[str, Callable[[Any], str]] = {
    "setting": setting,
    "when": _condition,
    "pressed": _condition,
    "command": _command,
    "painter": lambda name: _known(name, get_args(PainterName), "a painter"),
    "part": lambda name: _known(name, CONTROLS, "a control of the stage"),
    "view": _name_checker(VIEWS, "@view"),
    "action": _name_checker(ACTIONS, "@action"),
    "enter": _name_checker(ACTIONS, "@action"),
    "slide": _name_checker(ACTIONS, "@action"),
}


def data(**values: Any) -> dict[str, Any]:
    """Return the checked `data-` attributes: data(when="probe") gives {"data-when": "probe"}.

    A value of None is left out. Views and actions are given as functions.
    """
    return {f"data-{key}": CHECKS.get(key, str)(value) for key, value in values.items() if value is not None}
