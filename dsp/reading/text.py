"""Decode text however it was saved, and hand it to the reader of its kind."""

import codecs
import re
from functools import partial

from ..errors import FilterError, LimitError
from ..notation.numerals import MAX_ENTRIES
from ..notation.spelling import MINUS_SIGNS
from ..notation.tokens import MAX_NESTING
from . import console
from .detect import Formula, Program, classify
from .formulas import read_formula
from .json_file import read_json
from .lists import read_lists
from .result import Reading, amended
from .scripts import Dialogue, read_script
from .vendors import read_vendor_file

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_FENCE = re.compile(r"^```\w{0,20}$", re.M)
MAX_LINES = 8 * MAX_ENTRIES
# Unusual spaces become plain ones, and invisible characters are dropped.
SPACES = str.maketrans(
    dict.fromkeys("\xa0\u2009\u202f\u2003\u3000", " ") | dict.fromkeys("\ufeff\u200b\u2061\u2062\x1a")
)
# The full-width forms of ASCII, which East Asian keyboards type.
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def unicode_encoding(data: bytes) -> str:
    """Return the encoding of these bytes, supposing that they are Unicode at all."""
    encoding = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), "utf-8")
    # In UTF-16 with no mark, every other byte of ASCII text is 0.
    if encoding == "utf-8" and data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return encoding


def decode_text(data: bytes) -> str:
    try:
        return data.decode(unicode_encoding(data))
    except UnicodeDecodeError:
        # Numbers are ASCII in every legacy code page. Only a title can come out wrong.
        return data.decode("cp1252", errors="replace")


def _read_plain(text: str, dialogue: Dialogue) -> Reading:
    """Read a text that is no JSON and no vendor's file: a script, a formula, or lists."""
    kind = classify(text)
    if isinstance(kind, Program):
        return read_script(kind.scripts, dialogue)
    if isinstance(kind, Formula):
        return amended(
            partial(read_formula, kind.pieces, with_sliders=dialogue.has_sliders),
            partial(console.with_printed_rate, text),
        )
    return read_lists(kind.text)


def read_text(text: str, dialogue: Dialogue) -> Reading:
    """Tidy a text's characters, and return its filter by the first reader that knows its kind."""
    text = "\n".join(text.translate(SPACES).translate(MINUS_SIGNS).splitlines()).rstrip("\0")
    text = CODE_FENCE.sub("", text.translate(FULL_WIDTH))
    if "\0" in text:
        raise FilterError(
            "This is a binary file of a kind that is not read. Try CSV, .xlsx, .npz, or .mat version 7."
        )
    if not text.strip():
        raise FilterError("There is nothing here: it is empty.")
    if text.lstrip()[0] in "{[" and (reading := read_json(text, dialogue)):
        return reading
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"There are more lines than the limit of {MAX_LINES}.")
    if text.lstrip().startswith("[" * MAX_NESTING):
        raise LimitError(f"Brackets are nested past the limit of {MAX_NESTING}.")
    return read_vendor_file(text) or _read_plain(text, dialogue)
