"""MATLAB's coefficient file, in decimal, binary or hexadecimal."""

import math
import re
import struct
from itertools import cycle

from ...errors import FilterError, quoted
from ...notation.numerals import MAX_ENTRIES, read_number
from .. import arrays
from ..arrays import Rows
from ..result import Reading
from .words import Word, stated_words

FORMAT = re.compile(r"^[ \t]{0,9}% ?Coefficient Format ?: ?(dec|bin|hex)", re.I | re.M)
RADIX = {"dec": 10, "bin": 2, "hex": 16}
HEADINGS = {"numerator": "b", "denominator": "a", "sos matrix": "sos", "scale values": "k"}
FLOATS = {64: ">d", 32: ">f"}


def _number(digits: str, radix: int, word: Word | None, place: str) -> complex:
    """Read one number. Binary or hexadecimal digits are a fixed-point `word` or, with none, a float."""
    if radix == 10:
        return read_number(digits, place)
    if word:
        return word.value(digits, radix, place)
    bits = len(digits) * (4 if radix == 16 else 1)
    if bits not in FLOATS:
        raise FilterError(f"{place}: the file does not state the scale of {quoted(digits)}, as s16,15 would.")
    # This only checks the digits.
    Word(bits).value(digits, radix, place)
    (value,) = struct.unpack(FLOATS[bits], int(digits, radix).to_bytes(bits // 8))
    if not math.isfinite(value):
        raise FilterError(f"{place}: {quoted(digits)} is not a finite number.")
    return value


def _column_words(key: str, words: dict[str, Word]) -> list[Word | None]:
    """Return the formats of the columns under one heading. They repeat along a longer row."""
    b, a, scale = map(words.get, ("Numerator", "Denominator", "Scale Values"))
    return {"b": [b], "a": [a], "k": [scale], "sos": [b, b, b, a, a, a]}[key]


def _read_blocks(text: str, radix: int, words: dict[str, Word]) -> dict[str, Rows]:
    """Return the rows under each heading, by what the heading stands for: b, a, sos or k."""
    given: dict[str, Rows] = {}
    key = ""
    count = 0
    for number, line in enumerate(text.split("\n"), 1):
        place = f"Line {number}"
        heading, colon, values = line.partition("%")[0].rpartition(":")
        if colon:
            key = HEADINGS.get(heading.strip().lower(), "")
            if not key or key in given:
                raise FilterError(f"{place}: {quoted(heading)} belongs to a structure that is not read.")
            given[key] = []
        # A complex number such as 1 + 2i is one cell.
        cells = re.sub(r" ([-+]) ", r"\1", values).split()
        if not cells:
            continue
        if not key:
            raise FilterError(f"{place}: {quoted(values)} stands under no heading.")
        count += len(cells)
        if count > MAX_ENTRIES:
            raise FilterError(f"{place}: {quoted(values)} is past the limit of {MAX_ENTRIES} numbers.")
        formats = cycle(_column_words(key, words))
        given[key].append([_number(cell, radix, next(formats), place) for cell in cells])
    return given


def read_fcf(text: str) -> Reading | None:
    """Return the filter in an .fcf file, or None for any other text."""
    if not (stated := FORMAT.search(text)):
        return None
    radix = RADIX[stated[1].lower()]
    words = stated_words(text)
    if radix != 10 and not words and re.search(r"Arithmetic\s{0,40}: fixed", text):
        raise FilterError("The file is in fixed point and does not state its scale, as s16,15 would.")
    reading = arrays.from_named(_read_blocks(text, radix, words), [])
    if radix == 10:
        return reading
    how = "fixed point, scaled as the file states" if words else "floats"
    return reading.noting(f"The digits were read as {how}.")
