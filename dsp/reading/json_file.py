"""JSON: our own saved filter, pyFDA's, plain b and a, and notebooks."""

import json
from typing import Any

from ..errors import FilterError, LimitError, quoted
from ..filter import Filter
from ..notation.numerals import MAX_ENTRIES, check_arithmetic, read_number
from . import arrays
from .arrays import Rows, role
from .result import Reading
from .scripts import Dialogue, read_notebook

FORMAT = "zetaplane-filter"
VERSION = 1


def _is_real(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _number(value: Any, place: str, *, pairs: bool = True) -> complex:
    """Read a number, a text, or {"re": …, "im": …}. With `pairs`, [re, im] is a complex number too."""
    if isinstance(value, dict) and (value.keys() == {"re", "im"} or value.keys() == {"real", "imag"}):
        value = [value.get("re", value.get("real")), value.get("im", value.get("imag"))]
    elif isinstance(value, list) and not pairs:
        raise FilterError(f"{place}: a list stands where a number should.")
    if isinstance(value, list) and len(value) == 2 and all(map(_is_real, value)):
        return complex(*(read_number(repr(part), place).real for part in value))
    if not (_is_real(value) or isinstance(value, str)):
        raise FilterError(f"{place}: {'null' if value is None else 'this'} is not a number.")
    return read_number(str(value), place)


def _list(value: Any, name: str, *, pairs: bool = True) -> list[complex]:
    entries = value if isinstance(value, list) else [value]
    if len(entries) > MAX_ENTRIES:
        raise LimitError(f"{name} has more numbers than the limit of {MAX_ENTRIES}.")
    return [_number(entry, f"{name}, entry {number}", pairs=pairs) for number, entry in enumerate(entries, 1)]


def _rows(value: Any, name: str, key: str) -> Rows:
    """Read the array with this name and role. Among roots, an inner list is one complex number."""
    nested = isinstance(value, list) and any(isinstance(row, list) for row in value)
    if key in ("z", "p") or not nested:
        return [_list(value, name)]
    if sum(len(row) if isinstance(row, list) else 1 for row in value) > 4 * MAX_ENTRIES:
        raise LimitError(f"{name} has more numbers than the limit of {MAX_ENTRIES}.")
    return [_list(row, f"{name}, row {number}", pairs=key == "zpk") for number, row in enumerate(value, 1)]


def _from_saved(fields: dict[str, Any]) -> Reading:
    """Read a filter that Zetaplane saved."""
    if fields.get("version", VERSION) != VERSION:
        raise FilterError(
            f"This file is version {quoted(fields['version'])}; this Zetaplane reads version {VERSION}."
        )
    zeros, poles = (_list(fields.get(key, []), key) for key in ("zeros", "poles"))
    f = Filter(zeros, poles, _number(fields.get("gain", 1), "gain"), fields.get("delay", 0))
    fs = _number(fields.get("fs") or 0, "fs").real
    title = fields.get("title", "")
    return Reading(f, fs=fs if fs > 0 else None, title=title if isinstance(title, str) else "")


def _parse(text: str) -> Any:
    """Return the value of a JSON text, and None for another text. Refuse JSON that has a slip in it."""
    try:
        return json.loads(text)
    except RecursionError:
        raise LimitError("Brackets are nested past the limit.") from None
    except ValueError as error:
        is_python = "'" in text[:200] or "array(" in text
        if '":' not in text[:200] or is_python:
            return None
        place = ""
        if isinstance(error, json.JSONDecodeError):
            place = f" at line {error.lineno}, column {error.colno}"
        raise FilterError(f"This JSON cannot be read{place}. Check its commas and brackets.") from None


def _from_named(fields: dict[str, Any]) -> Reading:
    """Read an object whose keys name arrays, such as b and a."""
    if len(fields) > MAX_ENTRIES:
        raise LimitError(f"There are more keys than the limit of {MAX_ENTRIES}.")
    if "ba" in fields or "zpk" in fields:
        # pyFDA's other keys are its design settings, some with names such as "a".
        fields = {key: fields[key] for key in ("ba", "sos", "zpk", "f_S") if fields.get(key) is not None}
    given: dict[str, Rows] = {}
    for name, value in fields.items():
        key = role(name)
        if key in given:
            raise FilterError(f"{quoted(name)} is given twice.")
        if key:
            given[key] = _rows(value, name, key)
    return arrays.from_named(given, [name for name in fields if not role(name)])


def read_json(text: str, dialogue: Dialogue) -> Reading | None:
    """Return the filter in a JSON object, or in the first of a list of them. Any other text gives None."""
    fields = _parse(text)
    note = ""
    if isinstance(fields, list) and fields:
        if len(fields) > 1:
            note = f"Of {len(fields)} filters, the first was read."
        fields = fields[0]
    if not isinstance(fields, dict):
        return None
    if "cells" in fields:
        return read_notebook(fields, dialogue)
    check_arithmetic(text)
    # The filter may be wrapped in one key, as in {"filter": {…}}.
    inner = next(iter(fields.values()), None)
    if len(fields) == 1 and isinstance(inner, dict):
        fields = inner
    if fields.get("format") == FORMAT or ("delay" in fields and fields.keys() & {"zeros", "poles"}):
        return _from_saved(fields)
    return _from_named(fields).noting(note)
