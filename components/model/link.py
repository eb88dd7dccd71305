"""Read the document from a link. assets/core/link.mjs writes it."""

from urllib.parse import unquote

import numpy as np
from pydantic import ValidationError

from dsp import Filter, FilterError
from dsp.constants import MAX_TEXT
from dsp.design.classic import pair
from dsp.errors import quoted
from dsp.notation.numerals import number_text, read_number, read_numbers
from dsp.polynomials.conjugates import symmetrised

from .document import FILTER_KEYS, Document, filter_changes, refusal
from .formula import resolve_formula

FILTER_FIELDS = (*FILTER_KEYS, "b", "a")
# The filter that the page opens with.
FIRST_VIEW = Filter(zeros=pair(1.0, 0.75 * np.pi), poles=pair(0.85, 0.25 * np.pi), gain=0.15)


def link_fields(link: str) -> dict[str, str]:
    """Return the keys and values of a link, or of the part after its #. A + is a plus, not a space.

    For example, "/#poles=0.5+0.1j&gain=2" gives {"poles": "0.5+0.1j", "gain": "2"}.
    """
    if len(link) > MAX_TEXT:
        raise FilterError("The link is longer than the limit of 1 MB.")
    fields: dict[str, str] = {}
    for part in filter(None, link.strip().split("#", 1)[-1].split("&")):
        key, equals, value = (unquote(piece) for piece in part.partition("="))
        if not equals:
            raise FilterError(f"{quoted(key)} should read key=value.")
        if key in fields:
            raise FilterError(f"{quoted(key)} is given twice.")
        fields[key] = value
    return fields


def _read_filter(fields: dict[str, str]) -> Filter:
    """Return the filter that a link gives, by zeros and poles or by b and a, with its gain and delay."""
    gain = read_number(fields.get("gain", "1"), "gain")
    delay = read_number(fields.get("delay", "0"), "delay")
    if delay.imag:
        raise FilterError(f"delay: {quoted(fields['delay'])} is not a whole number.")
    scale = Filter(gain=gain, delay=delay.real)  # type: ignore[arg-type]
    if "b" not in fields and "a" not in fields:
        zeros, poles = (np.array(read_numbers(fields.get(key, ""), key)) for key in ("zeros", "poles"))
        unchecked = Filter(zeros, poles)
        return scale * Filter(symmetrised(unchecked.zeros), symmetrised(unchecked.poles))
    if "zeros" in fields or "poles" in fields:
        raise FilterError("Give either b and a, or zeros and poles, not both.")
    b = read_numbers(fields.get("b", "1"), "b")
    a = read_numbers(fields.get("a", "1"), "a")
    return scale * Filter.from_ba(b, a).tidied()


def names_filter(fields: dict[str, str]) -> bool:
    """Return whether a link's fields say anything of the filter."""
    return any(key in fields for key in FILTER_FIELDS) or bool(fields.get("formula"))


def read_link(link: str) -> Document:
    return read_fields(link_fields(link))


def read_fields(fields: dict[str, str]) -> Document:
    """Return the document that a link's fields give. If they give no filter, it has the first view's."""
    settings = {key: value for key, value in fields.items() if key not in FILTER_FIELDS}
    f = _read_filter(fields) if names_filter(fields) else FIRST_VIEW
    if pin := settings.get("pin"):
        if "pin" in link_fields(pin):
            raise FilterError("pin: a pinned filter cannot have a pin of its own.")
        # It is read only so that a bad pin is refused now.
        read_link(pin)
    try:
        document = Document.model_validate(settings | filter_changes(f))
    except ValidationError as error:
        raise FilterError(refusal(error)) from None
    if not document.formula:
        return document
    found = resolve_formula(document)
    # A link that was copied while the letters gave no filter has the roots of the last one, and may open.
    if found.fault and "poles" not in fields:
        raise FilterError(found.fault)
    return Document.model_validate(document.model_dump() | found.changes)


def filter_link(f: Filter, roc: int = 0) -> str:
    """Return the part after the # of a link to that filter."""
    zeros = ",".join(map(number_text, f.zeros.tolist()))
    poles = ",".join(map(number_text, f.poles.tolist()))
    link = f"zeros={zeros}&poles={poles}&gain={number_text(f.gain)}&delay={f.delay}&roc={roc}"
    return link.replace(" ", "")
