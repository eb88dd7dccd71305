"""Write what follows from the Python definitions: `make generate`. A test fails if any of it is stale."""

import json
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

import numpy as np

from components.drawing.figures import Axis, Figure, Handle, Trace, Zone
from components.drawing.marks import PlaneMark
from components.model import document, parts
from components.model.document import Document, bounds_of
from components.panels.letters import Slider, Sliders
from components.panels.plane import PlaneFacts
from components.server.frames import Amendments, Frame
from components.wiring import Command, PainterName
from dsp.constants import MAX_ROOTS, MAX_TEXT, Array

ROOT = Path(__file__).parents[1]
NOTICE = "Written by `make generate` from components/. Do not edit."
FIELDS = Document.model_fields
PAYLOADS = (Trace, Axis, Handle, Zone, Figure, PlaneMark, PlaneFacts, Slider, Sliders, Amendments, Frame)
GROUPS = ("FLEETING_KEYS", "PERSONAL_KEYS", "STEP_KEYS", "HIDING_KEYS", "FILTER_KEYS", "UNLINKED_KEYS")
PLAIN = {bool: "boolean", int: "number", float: "number", str: "string", NoneType: "null", Any: "Payload"}
LINKS = """# Links

`/#zeros=-1,-1&poles=0.6+0.3j,0.6-0.3j&gain=0.1&delay=0`, or `/#b=1&a=1,-0.9` with the coefficients in
scipy's sign. Any key may be left out, and `+` is a plus. A link with no word on the filter opens the first
view's. Roots mean what they mean to [`Filter`](api.md), and frequencies are fractions of Nyquist.
`/?join=CODE` joins a room.

| Key | Meaning | Values | Default |
|---|---|---|---|
"""


def typescript(hint: Any) -> str:
    origin, members = get_origin(hint), get_args(hint)
    if hint in PLAIN:
        return PLAIN[hint]
    if is_typeddict(hint):
        return hint.__name__
    if hint == document.Point:
        return "Point"
    if hint == Array or origin is np.ndarray:
        return "number[]"
    if origin is Literal:
        return " | ".join(map(json.dumps, members))
    if origin in (Union, UnionType):
        return " | ".join(map(typescript, members))
    if origin is dict:
        return f"Record<string, {typescript(members[1])}>"
    if origin is list or members[-1] is ...:
        return f"{typescript(members[0])}[]"
    return f"[{', '.join(map(typescript, members))}]"


def _interface(payload: Any) -> str:
    members = (
        f"  {key}{'?' * (key in payload.__optional_keys__)}: {typescript(hint)};\n"
        for key, hint in get_type_hints(payload).items()
    )
    return f"interface {payload.__name__} {{\n{''.join(members)}}}\n"


def types() -> str:
    settings = "".join(
        f"  /** {field.description} */\n  {key}: {typescript(field.annotation)};\n"
        for key, field in FIELDS.items()
    )
    names = f"type Command = {typescript(Command)};\ntype PainterName = {typescript(PainterName)};\n"
    return "\n".join(
        [f"// {NOTICE}\n", f"interface Doc {{\n{settings}}}\n", *map(_interface, PAYLOADS), names]
    )


def values() -> str:
    constants = {
        "DEFAULTS": ("Doc", Document().model_dump()),
        "BOUNDS": ("", {key: bounds_of(key) for key in FIELDS if bounds_of(key)}),
        **{name: ("Key[]", getattr(document, name)) for name in GROUPS},
        "COMMANDS": ("Command[]", get_args(Command)),
        "PAINTERS": ("PainterName[]", get_args(PainterName)),
        **{name: ("", list(getattr(parts, name))) for name in ("PICTURES", "READOUTS", "CONTROLS")},
        "MAX_ROOTS": ("", MAX_ROOTS),
        "MAX_TEXT": ("", MAX_TEXT),
    }
    lines = (
        f"/** @type {{{kind}}} */\n" * bool(kind) + f"export const {name} = {json.dumps(value)};\n"
        for name, (kind, value) in constants.items()
    )
    return "\n".join([f"// {NOTICE}\n", *lines])


def _row(key: str) -> str:
    field = FIELDS[key]
    hint, default = field.annotation, field.default
    if get_origin(hint) is Literal:
        allowed = ", ".join(f"`{value}`" for value in get_args(hint) if value)
    elif bounds := bounds_of(key):
        allowed = " to ".join(f"{bound:,.15g}".replace("-", "−", bound < 0) for bound in bounds.values())
    else:
        others: dict[object, str] = {bool: "0, 1", str: "text", document.Point: "a number"}
        allowed = others.get(hint, f"up to {MAX_ROOTS:,} numbers")
    default = default[0] if key == "gain" else default
    shown = f"{default:g}" if isinstance(default, int | float) else f"`{default}`" if default else ""
    return f"| `{key}` | {str(field.description).removesuffix('.')} | {allowed} | {shown} |\n"


def links() -> str:
    return f"<!-- {NOTICE} -->\n\n" + LINKS + "".join(map(_row, FIELDS))


GENERATED = {"assets/generated.d.ts": types, "assets/core/generated.mjs": values, "docs/links.md": links}

if __name__ == "__main__":
    for path, content in GENERATED.items():
        (ROOT / path).write_text(content(), "utf-8")
