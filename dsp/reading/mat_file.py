"""The numeric arrays of a MATLAB file, versions 5 to 7.

scipy's loadmat inflates without limit and reads in compiled code that a damaged file can crash.
A file is a series of "elements", each with a tag of its type and size. `order` is the byte order, < or >.
"""

import struct
import zlib
from collections.abc import Iterator

import numpy as np

from ..constants import MAX_TEXT, Array
from ..errors import FilterError, LimitError

HEADER = 128
# The types of element.
MATRIX = 14
COMPRESSED = 15
NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
# The lowest byte of a matrix's flags is its class.
STRUCT = 2
NUMERIC_CLASSES = range(6, 16)
COMPLEX_FLAG = 0x800
MAX_VARIABLES = 200


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """Yield the type and the content of each element."""
    at = 0
    for _ in range(MAX_VARIABLES):
        if at + 8 > len(data):
            return
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:
            # Four bytes or fewer share their tag's eight.
            yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[at + 8 : at + 8 + size]
        padding = 0 if kind == COMPRESSED else -size % 8
        at += 8 + size + padding
    raise LimitError(f"The file has more variables than the limit of {MAX_VARIABLES}.")


def _variables(body: bytes, order: str, field: str = "") -> Iterator[tuple[str, Array | None]]:
    """Yield the name and the array of a matrix, or of each field of a struct. None is not numbers."""
    if not body:
        return
    (_, flags), (_, sizes), (_, name), *parts = _elements(body, order)
    (flag,) = struct.unpack_from(order + "I", flags)
    label = field or name.decode("latin-1")
    if flag & 0xFF == STRUCT and not field:
        # A struct holds the width of a name, the names padded to that width, and then the fields.
        (width,) = struct.unpack(order + "i", parts[0][1])
        names = parts[1][1]
        for start, (_, inner) in zip(range(0, len(names), width), parts[2:], strict=True):
            field_name = names[start : start + width].split(b"\0")[0].decode("latin-1")
            yield from _variables(inner, order, field_name or "?")
    elif flag & 0xFF in NUMERIC_CLASSES:
        real, *imaginary = (np.frombuffer(data, order + NUMBER_TYPES[kind]) for kind, data in parts)
        values = real + 1j * imaginary[0] if flag & COMPLEX_FLAG else real
        yield label, values.reshape(np.frombuffer(sizes, order + "i4"), order="F")
    else:
        yield label, None


def mat_arrays(data: bytes) -> dict[str, Array | None]:
    """Return a file's variables by name, with None for each that is not numbers."""
    if data.startswith(b"MATLAB 7.3"):
        raise FilterError("This is a version 7.3 MAT file. Save it again with save(…, '-v7').")
    order = "<" if data[126:HEADER] == b"IM" else ">"
    room = MAX_TEXT
    found: dict[str, Array | None] = {}
    for kind, body in _elements(data[HEADER:], order):
        if kind == COMPRESSED:
            inflated = zlib.decompressobj().decompress(body, room + 1)
            room -= len(inflated)
            if room < 0:
                raise LimitError("Unpacked, the file is past the limit of 1 MB.")
            kind, body = next(_elements(inflated, order))
        if kind == MATRIX:
            found |= _variables(body, order)
    return found
