"""Building blocks of the layout. wiring.py says how the browser code finds them.

A `key` names a setting of the document, which the control reads and writes. `when` is a condition on the
document, such as "tab=response": the element shows only while it holds.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from dsp.notation.quantities import Quantity, read_quantity

from .drawing.figures import Figure
from .model.document import HIDING_KEYS, Document, bounds_of
from .model.snapshot import Snapshot
from .registry import Payload, action, view
from .wiring import check_value, data, setting, switch

# When to show what describes a filter: not while Solve has a signal's transform on the plane.
OF_A_SYSTEM = "!drawn=signal, !picture"
ICONS = {
    "undo": "M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3",
    "redo": "M16 5l4 4-4 4M20 9H10a5 5 0 0 0 0 10h3",
    "settings": "M4 7h9m4 0h3M4 17h3m4 0h9M15 4.5v5M9 14.5v5",
    "help": "M9.2 9.3a2.9 2.9 0 1 1 4.3 2.5c-1 .6-1.5 1.1-1.5 2.2m0 3v.1M12 2.5a9.5 9.5 0 1 0 .01 0",
    "close": "M6 6l12 12M18 6 6 18",
    "pole": "M6 6l12 12M18 6 6 18",
    "zero": "M12 5a7 7 0 1 0 .01 0",
    "plus": "M12 6v12M6 12h12",
    "minus": "M6 12h12",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
    "delete": "M5 7h14M10 4h4M7 7l1 13h8l1-13",
    "play": "M8 5v14l11-7z",
    "pause": "M9 5v14M15 5v14",
    "step": "M7 6l7 6-7 6M17 6v12",
    "restart": "M17 6l-7 6 7 6M7 6v12",
    "hide": "M3 12q9-11 18 0-9 11-18 0M5 19 19 5",
    "menu": "M4 7h16M4 12h16M4 17h16",
    "more": "M5 12h.6m6.1 0h.6m6.1 0h.6",
}


class Native(Component):
    """An element that dash.html lacks, left uncontrolled so that the live path can write to it.

    A dcc.Input goes through React and Dash's store on every change. assets/native.js renders this one.
    """

    _namespace, _type = "zetaplane", "Native"
    _children_props: list[str] = []  # noqa: RUF012 (Dash's protocol)
    _base_nodes = ["children"]  # noqa: RUF012

    def __init__(self, tag: str, children: Any = None, **attributes: Any) -> None:
        self._prop_names = self.available_properties = ["children", "tag", "attributes"]
        self._valid_wildcard_attributes = self.available_wildcard_properties = []  # type: list[str]
        super().__init__(children=children, tag=tag, attributes=attributes)


def plural(noun: str, count: int) -> str:
    """Return the noun as it follows that count: "pole" for 1, and otherwise "poles"."""
    return noun if count == 1 else f"{noun}s"


def aria(**values: Any) -> dict[str, Any]:
    return {f"aria-{key}": value for key, value in values.items()}


def box(name: str, *children: Any, when: str | None = None, **attributes: Any) -> Component:
    """Return a div with the CSS class `name`."""
    return html.Div(list(children), className=name, disable_n_clicks=True, **data(when=when), **attributes)


def part(name: str, control: Component) -> Component:
    """Return the control, marked so that a lesson step can put it on its stage."""
    for attribute, value in data(part=name).items():
        setattr(control, attribute, value)
    return control


def icon(name: str) -> Component:
    path = Native("path", d=ICONS[name])
    return Native("svg", path, className=f"icon icon-{name}", viewBox="0 0 24 24", **aria(hidden="true"))


def button(
    label: Any, *, command: str | None = None, when: str | None = None, **attributes: Any
) -> Component:
    return html.Button(
        label, type="button", disable_n_clicks=True, **data(command=command, when=when), **attributes
    )


def icon_button(name: str, label: str, **attributes: Any) -> Component:
    return button(icon(name), title=label, className="square", **aria(label=label), **attributes)


def action_button(
    label: Any, action: Callable[..., Payload], arguments: Mapping[str, Any] | None = None, **attributes: Any
) -> Component:
    """Return a button that runs an action on the server with those arguments."""
    return button(label, **data(action=action, arguments=json.dumps(arguments or {})), **attributes)


def toggle(key: str, label: Any, **attributes: Any) -> Component:
    """Return a button that turns a setting on and off."""
    return button(label, **data(setting=switch(key)), **aria(pressed="false"), **attributes)


def select(label: str, options: Mapping[Any, str], **attributes: Any) -> Component:
    """Return a drop-down list that is bound to no setting. `options` maps each value to its text."""
    entries = [html.Option(text, value=str(value)) for value, text in options.items()]
    return html.Select(entries, title=label, disable_n_clicks=True, **aria(label=label), **attributes)


def choice(
    key: str, label: str, options: Mapping[Any, str], when: str | None = None, **attributes: Any
) -> Component:
    """Return a drop-down list for a setting. `options` maps each value to its text."""
    for value in options:
        check_value(key, value)
    return select(label, options, **data(setting=key, when=when), **attributes)


def text_input(**attributes: Any) -> Component:
    return Native(
        "input", type="text", autoComplete="off", autoCapitalize="off", spellCheck=False, **attributes
    )


def labelled(label: Any, *controls: Any, when: str | None = None, name: str = "field") -> Component:
    return html.Label([html.Span(label), *controls], className=name, **data(when=when))


def number(key: str, title: str, **attributes: Any) -> Component:
    """Return a box for a number, which also takes an expression. assets/controls/numbers.mjs reads it."""
    if key == "fs":
        kind = "rate"
    elif Document.model_fields[setting(key)].annotation is float:
        kind = "plain"
    else:
        kind = "whole"
    wiring = data(setting=key, number=kind)
    return text_input(className="number", title=title, **aria(label=title), **wiring, **attributes)


def _track(key: str, label: str, step: float, **bounds: float) -> Component:
    """Return a bare slider over the setting's allowed range, or over the `min` and `max` in `bounds`."""
    return Native(
        "input",
        type="range",
        step=step,
        **(bounds_of(setting(key)) | bounds),
        **data(setting=key),
        **aria(label=label),
    )


def slider(key: str, label: str, step: float = 1, when: str | None = None, **bounds: float) -> Component:
    """Return a slider over the usual range, with a box beside it that takes any allowed value."""
    track = _track(key, label, step, **bounds)
    return box("field slider", html.Span(label), track, number(key, label), when=when)


@action
def quantity(snapshot: Snapshot, text: str, place: str, kind: Quantity) -> Payload:
    """Return the value of what was typed in a box for a number. `place` names the box in an error."""
    return {"value": read_quantity(text, place, kind, fs=snapshot.document.fs, nyquist=snapshot.nyquist)}


@view
def frequency_unit(snapshot: Snapshot) -> Payload:
    """Return the name of the chosen unit of frequency, and Nyquist in that unit."""
    return {
        "nyquist": snapshot.nyquist,
        "name": {"pi": "π", "cycles": "fs", "hz": "Hz"}[snapshot.document.unit],
    }


def frequency(key: str, label: str, when: str | None = None, **bounds: float) -> Component:
    """Return a slider and a box for a frequency, which show it in the chosen unit."""
    parts = [
        html.Span(label),
        _track(key, label, 0.005, **bounds),
        text_input(title=label, **aria(label=label)),
        html.Span(className="unit"),
    ]
    return box("field slider", *parts, when=when, **data(view=frequency_unit, painter="frequency"))


def named_choice(key: str, label: str, options: Mapping[Any, str], when: str | None = None) -> Component:
    """Return a drop-down list for a setting, with its label in view."""
    return labelled(label, choice(key, label, options), when=when)


def setter(**changes: Any) -> str:
    """Return the command that makes those changes to the document."""
    for key, value in changes.items():
        check_value(key, value)
    return f"set:{json.dumps(changes)}"


def segments(key: str, options: Mapping[str, str]) -> Component:
    """Return a row of buttons, one for each option of a setting."""
    buttons = [
        button(label, command=setter(**{key: value}), **data(pressed=f"{key}={value}"))
        for value, label in options.items()
    ]
    return box("bar wrap segments", *buttons)


def checkbox(key: str, label: Any, when: str | None = None) -> Component:
    control = Native("input", type="checkbox", **data(setting=switch(key)))
    return html.Label([control, html.Span(label)], className="check", **data(when=when))


def menu_label(title: str, gist: str) -> Component:
    """Return the label of an item in a menu, with a few words on what it does."""
    return html.Span([title, html.Small(gist)])


def menu(
    label: Any, *children: Any, name: str = "", title: str | None = None, when: str | None = None
) -> Component:
    """Return a drop-down menu of `children`. Give a `title` if the label is only an icon."""
    named: dict[str, Any] = aria(label=title) | {"title": title, "className": "square"} if title else {}
    summary = html.Summary(label, disable_n_clicks=True, **named)
    return html.Details([summary, box("sheet", *children)], className=f"menu {name}", **data(when=when))


def dialog(name: str, title: str, *children: Any) -> Component:
    head = box("bar", html.H2(title), icon_button("close", "Close", command="close"))
    return html.Dialog([head, *children], id=name, disable_n_clicks=True, **aria(label=title))


def markup(
    shown: Callable[[Snapshot], str], class_name: str = "", when: str | None = None, **attributes: Any
) -> Component:
    """Return an element that shows a view's HTML or MathML."""
    return box(class_name, when=when, **data(view=shown, painter="markup"), **attributes)


def typeset(markup: str, class_name: str = "", *, scrolls: bool = True) -> Component:
    """Return an element that holds fixed markup, for a callback to return.

    The markup is not sanitised, so it must be built from numbers and escaped text only.
    An element that `scrolls` can take the focus, so that the keys can scroll it.
    """
    return Native(
        "div",
        className=class_name,
        tabIndex=0 if scrolls else None,
        dangerouslySetInnerHTML={"__html": markup},
    )


def drawing(shown: Callable[[Snapshot], str]) -> Component:
    """Return an element that shows a view's small SVG, which a `player` can animate."""
    return box("", **data(view=shown, painter="drawing"))


def player(key: str, label: str, first: float, last: float, speed: float) -> Component:
    """Return a play button that runs a setting from `first` to `last`, at `speed` units a second.

    An integer setting runs once, and any other runs in a loop.
    """
    integer = Document.model_fields[setting(key)].annotation is int
    plan = json.dumps({"key": key, "first": first, "last": last, "speed": speed, "integer": integer})
    named = aria(label=label, pressed="false")
    return button(
        [icon("play"), icon("pause")], command=f"play:{plan}", title=label, className="square player", **named
    )


def stepper(key: str, last: int, when: str | None = None) -> Component:
    """Return the restart, play and step buttons for a setting that counts from 0 to `last`."""
    return box(
        "bar stepper",
        icon_button("restart", "Back to n = 0", command=setter(**{key: 0})),
        player(key, "Play", 0, last, 1.5),
        button([icon("step"), "Step"], command=f"step:{setting(key)}:{last}", className="outlined"),
        when=when,
    )


def plot(
    shown: Callable[[Snapshot], Figure], label: str, *head: Any, when: str | None = None, name: str = ""
) -> Component:
    """Return a titled plot of a view. Its id is `name`, or the view's name by default.

    Controls in `head` replace the title. If the document has a key `hide_<id>`, a lecturer can hide the
    plot behind a curtain.
    """
    name = name or shown.__name__
    hide_key = f"hide_{name}"
    can_hide = hide_key in HIDING_KEYS
    unless_hidden = f"!{hide_key}" if can_hide else None
    tools = [
        icon_button("fit", f"Enlarge {label}", command=f"enlarge:{name}", **data(pressed=f"enlarged={name}"))
    ]
    wiring = data(view=shown, painter="plot", when=unless_hidden)
    parts = [box("graph", id=name, role="img", **aria(label=label), **wiring)]
    if can_hide:
        tools.append(toggle(hide_key, icon("hide"), title=f"Hide {label}", className="square"))
        reveal = button(
            "Reveal", command=setter(**{hide_key: False}), className="outlined", when="!lesson !challenge"
        )
        parts.append(box("curtain", html.Span("Hidden for now"), reveal, when=hide_key))
    title = head or [html.H3(label)]
    unzoom = button("Reset zoom", className="outlined unzoom", hidden=True)
    legend = html.Span(className="legend", **data(when=unless_hidden))
    next_plot = button("", command="watch", className="turner", title="Next plot")
    bar = box("bar", *title, unzoom, legend, next_plot, box("bar lectern", *tools))
    return box(f"plot plot-{name}", bar, *parts, when=when)


class Tab(NamedTuple):
    """A tab's column of plots, and its cards. The cards show only while the condition `when` holds."""

    plots: Component
    cards: Sequence[Component] = ()
    when: str = ""


def symbol() -> Component:
    """Return a span that shows ζ, or z if the user has chosen that notation."""
    return html.Span(className="symbol")


def panel_button(name: str, label: str) -> Component:
    return button(label, command=f"panel:{name}", id=name, **data(pressed=f"panel={name}"))


def side_panel(name: str, title: str, *children: Any, main: Component | None = None) -> Component:
    """Return a panel that `panel_button` opens. `main` is a button that stays in view, beside the title."""
    head = box("bar", html.H2(title), main, icon_button("close", f"Close {title}", command=f"panel:{name}"))
    return html.Section(
        [head, *children],
        className=f"side side-{name}",
        tabIndex=-1,
        **aria(label=title),
        **data(when=f"panel={name}"),
    )


class Card(NamedTuple):
    """A box beside the plots, shown while the setting `key` is on. `gist` says what it shows."""

    key: str
    title: str
    children: list[Component]
    gist: str = ""

    def layout(self) -> Component:
        close = icon_button("close", f"Close {self.title}", command=setter(**{self.key: False}))
        return box(
            f"card card-{self.key}", box("bar", html.H3(self.title), close), *self.children, when=self.key
        )
