"""Xilinx's coefficient file: taps, with no binary point."""

import re

from ...errors import FilterError, quoted
from ...notation.numerals import MAX_ENTRIES, read_entries
from .. import arrays
from ..result import Reading
from .words import Word

FIELD = re.compile(r"\b(\w{1,40})[ \t]{0,40}=([^;=]*)")
KEYS = {"radix", "coefficient_width", "coefdata"}
COMMENT_LINE = re.compile(r"^[ \t]{0,40};.*", re.M)
# A semicolon ends a field, and what follows it is a comment unless it is another field.
TRAILING_COMMENT = re.compile(rf";(?![ \t]{{0,9}}(?:{'|'.join(KEYS)}) ?=).*", re.I)


def _fields(text: str) -> dict[str, str]:
    """Return the value of each field, as in {"radix": "10", "coefdata": "1, 2, 1"}."""
    text = TRAILING_COMMENT.sub(";", COMMENT_LINE.sub("", text))
    listed = [(key.lower(), value.strip()) for key, value in FIELD.findall(text)]
    fields = dict(listed)
    if len(fields) < len(listed) or fields.keys() - KEYS or FIELD.sub("", text).strip("; \t\n"):
        raise FilterError(
            "A .coe file gives radix, coefficient_width and coefdata, once each, and nothing else."
        )
    return fields


def read_coe(text: str) -> Reading | None:
    """Return the FIR filter in a .coe file, or None for any other text."""
    if not re.search(r"^[ \t]{0,40}(?:radix ?= ?\d{1,2} ?; ?)?coefdata[ \t]{0,40}=", text, re.I | re.M):
        return None
    fields = _fields(text)
    radix = fields.get("radix")
    if radix not in ("2", "10", "16"):
        raise FilterError(f"The radix must be 2, 10 or 16, not {quoted(radix or 'missing')}.")
    entries = fields.get("coefdata", "").replace(",", " ").split(None, MAX_ENTRIES)
    note = "The file gives no binary point, so the taps are as they stand, unscaled."
    if radix == "10":
        return arrays.from_taps(read_entries(entries, "coefdata")).noting(note)
    width = fields.get("coefficient_width", "")
    lengths = {len(entry) for entry in entries}
    if re.fullmatch("[1-9][0-9]?", width):
        word = Word(int(width))
    elif not width and len(lengths) == 1:
        bits_a_digit = 4 if radix == "16" else 1
        word = Word(lengths.pop() * bits_a_digit)
    else:
        raise FilterError("Without a coefficient_width, it is not known which taps are negative.")
    taps = [word.value(entry, int(radix), f"coefdata, entry {k}") for k, entry in enumerate(entries, 1)]
    return arrays.from_taps([*taps]).noting(f"The taps were read as {word.bits}-bit two’s complement.", note)
