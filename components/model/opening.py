"""From what a user opens, in the page or on the command line, to changes to the document."""

import re
from pathlib import PurePath
from typing import Any

from dsp.analysis.regions import ring_key
from dsp.reading import Dialogue, Reading, read_answered

from .document import MAX_FS, MAX_TITLE, MIN_FS, fresh_filter_changes
from .link import read_link

# A link to the page, with or without its address: "https://host/#poles=0.5", "/#poles=0.5" or "#poles=0.5".
LINK = re.compile(r"\s*(?:https?://\S*|/)?#[a-z_]+=\S*\s*")


def read_source(source: str | bytes, name: str = "", dialogue: Dialogue | None = None) -> Reading:
    """Read a filter from a link, or from any text or file that `read_filter` takes."""
    text = source if isinstance(source, str) else source.decode("latin-1")
    if not LINK.fullmatch(text):
        return read_answered(source, name, dialogue or Dialogue())
    document = read_link(text)
    return Reading(
        document.filter(),
        fs=document.fs,
        title=document.title,
        formula=document.formula,
        letters=document.letters,
    )


def opened_changes(reading: Reading, name: str = "") -> dict[str, Any]:
    """Return the changes that put what was read on the plane. The file's `name` may give the title."""
    title = (reading.title or PurePath(name).stem).encode(errors="replace").decode()[:MAX_TITLE]
    # Exact conjugates are needed for dragging, but a saved filter must come back digit for digit.
    changes = fresh_filter_changes(reading.filter, reorder=bool(reading.notes))
    if reading.fs and MIN_FS <= reading.fs <= MAX_FS:
        changes["fs"] = reading.fs
    return changes | {
        "title": title,
        "roc": ring_key(reading.filter, reading.roc),
        "formula": reading.formula,
        "letters": reading.letters,
    }
