"""Read a filter from whatever a user has. docs/formats.md lists the formats and what is assumed of each."""

import numpy as np

from ..constants import MAX_TEXT
from ..errors import FilterError, LimitError, quoted
from .binary import read_binary
from .result import AmbiguousInput, Reading, amended
from .scripts import Dialogue
from .text import decode_text, read_text

__all__ = ["AmbiguousInput", "Dialogue", "Reading", "read_answered", "read_filter"]

COMPLEX = "The filter is complex: some root has no conjugate, or the gain is not real."


def _read(source: str | bytes, dialogue: Dialogue) -> Reading:
    if not isinstance(source, str | bytes | bytearray):
        raise FilterError(f"Give text or the bytes of a file, not {type(source).__name__}.")
    if len(source) > MAX_TEXT:
        raise LimitError("This is past the limit of 1 MB.")
    if isinstance(source, str):
        return read_text(source.encode(errors="replace").decode(), dialogue)
    return read_binary(bytes(source)) or read_text(decode_text(bytes(source)), dialogue)


def _note_if_complex(reading: Reading) -> Reading:
    return reading.noting("" if reading.filter.is_real else COMPLEX)


def read_filter(text_or_bytes: str | bytes, name: str = "") -> Reading:
    """Read a formula, lists of numbers, or the content of a file. Nothing in it is run.

    Parameters
    ----------
    text_or_bytes : str or bytes
        Up to 1 MB. The format is found from the content.
    name : str
        The file's, for messages.

    Returns
    -------
    Reading

    Raises
    ------
    FilterError
        With the cause and the place. Where several readings are plausible, an `AmbiguousInput`.

    Examples
    --------
    >>> read_filter("y[n] = x[n] + 0.5y[n-1]").filter
    Filter(zeros=[], poles=[0.5], gain=1.0, delay=0)
    """
    return read_answered(text_or_bytes, name, Dialogue())


def read_answered(source: str | bytes, name: str, dialogue: Dialogue) -> Reading:
    """Return what `read_filter` does, with the dialogue's answers to a script's calls of `input`."""
    try:
        with np.errstate(all="ignore"):
            return amended(lambda: _read(source, dialogue), _note_if_complex)
    except FilterError as error:
        if name:
            error.at(quoted(name))
        raise
