"""Binary files: .mat, .npy, .npz and .xlsx. Unpacking is bounded, and no pickle is loaded."""

import contextlib
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..constants import MAX_TEXT, Array
from ..errors import FilterError, LimitError, quoted
from ..notation.numerals import MAX_ENTRIES
from . import arrays
from .arrays import Rows, role
from .mat_file import mat_arrays
from .result import Reading, one_of
from .tables import MAX_CELLS, TOO_LARGE, Table, read_table

MAX_MEMBERS = 200
# A cell that has a formula and no value.
UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


@contextlib.contextmanager
def _unpacking(kind: str) -> Iterator[None]:
    """Turn any error that a library raises on a damaged file into a refusal, and silence its warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except FilterError:
        raise
    except Exception:
        raise FilterError(f"This {kind} file is damaged or cut short. Save it again.") from None


def _members(data: bytes) -> dict[str, bytes]:
    """Return the files in a zip archive by name. Together they may unpack to at most 1 MB."""
    members = {}
    room = MAX_TEXT
    with _unpacking("packed"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if len(archive.infolist()) > MAX_MEMBERS:
            raise LimitError(f"The file has more parts than the limit of {MAX_MEMBERS}.")
        for entry in archive.infolist():
            # Only deflate can be unpacked a bounded amount at a time.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise FilterError(f"{quoted(entry.filename)} is packed in a way that is not read.")
            with archive.open(entry) as member:
                members[entry.filename] = member.read(room + 1)
            room -= len(members[entry.filename])
            if room < 0:
                raise LimitError("Unpacked, the file is past the limit of 1 MB.")
    return members


def _npy(data: bytes) -> Array | None:
    """Return the array in an .npy file, or None if it holds anything but numbers, such as a pickle."""
    with _unpacking("numpy"):
        stream = io.BytesIO(data)
        if np.lib.format.read_magic(stream) == (1, 0):
            shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
        else:
            shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
        if dtype.kind not in "iufc":
            return None
        if max([math.prod(shape), *shape]) > MAX_TEXT:
            raise LimitError(f"An array of shape {shape} is past the limit of {MAX_ENTRIES} numbers.")
        return np.load(io.BytesIO(data), allow_pickle=False)


def _rows(array: Array, name: str) -> Rows:
    if array.size > 4 * MAX_ENTRIES:
        raise LimitError(f"{quoted(name)} has more numbers than the limit of {MAX_ENTRIES}.")
    if array.ndim > 2 or not np.isfinite(array).all():
        raise FilterError(f"{quoted(name)} must be a list or a table of finite numbers.")
    return np.atleast_2d(array).astype(complex).tolist() if array.size else []


def _roles(numeric: dict[str, Array]) -> dict[str, str]:
    """Return the role of each array that has one, such as "b" for "num". No two may have the same."""
    roles = {name: key for name, array in numeric.items() if (key := role(name, is_list=array.size > 1))}
    keys = list(roles.values())
    if keys.count("b") > 1 and "a" in keys:
        # A saved workspace may hold a response, worked out from b.
        roles = {name: key for name, key in roles.items() if name not in ("h", "H")}
    if len(set(roles.values())) < len(roles):
        raise FilterError(f"The file holds more than one filter: {quoted(', '.join(numeric))}.")
    return roles


def _from_positional(numeric: dict[str, Array]) -> Reading:
    """Read what np.savez(file, b, a) or np.savez(file, z, p, k) saves, under the names arr_0, arr_1, …."""

    def vector(name: str) -> list[complex]:
        return arrays.vector(_rows(numeric[name], name), name)

    first, second = vector("arr_0"), vector("arr_1")
    ways = [("b, then a", partial(arrays.from_ba, first, second))]
    if "arr_2" in numeric:
        ways.append(("z, p and k", partial(arrays.from_named, {"zpk": [first, second, vector("arr_2")]}, [])))
    return one_of(ways)


def _from_unnamed(numeric: dict[str, Array], names: list[str]) -> Reading:
    """Read arrays whose names say nothing. `names` lists them all, with those that are not numbers."""
    has_objects = len(numeric) < len(names)
    lists = [name for name, array in numeric.items() if array.size > 1]
    if len(lists) == 1 and not has_objects:
        return arrays.from_unnamed(_rows(numeric[lists[0]], lists[0]))
    if lists == ["arr_0", "arr_1"]:
        return _from_positional(numeric)
    advice = "Objects and pickles are never loaded: save plain arrays" if has_objects else "Name them"
    raise FilterError(
        f"No filter was found among {quoted(', '.join(names))}. {advice} b and a, or z, p and k, or sos."
    )


def _from_arrays(found: dict[str, Array | None]) -> Reading:
    """Read a file's variables, in which None stands for one that is not numbers."""
    numeric = {name: array for name, array in found.items() if array is not None}
    roles = _roles(numeric)
    if set(roles.values()) <= {"fs"}:
        return _from_unnamed(numeric, list(found))
    for name in found:
        if name not in numeric and role(name) in ("a", "b", "z", "p", "k"):
            raise FilterError(f"{quoted(name)} is not plain numbers. Objects and pickles are never loaded.")
    given = {key: _rows(numeric[name], name) for name, key in roles.items()}
    return arrays.from_named(given, [name for name in found if name not in roles])


def _sheets(members: dict[str, bytes]) -> dict[str, Table]:
    """Return the table of each sheet that is not empty, by its title."""
    # Importing openpyxl takes a fifth of a second, which few users need to spend.
    import openpyxl

    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as archive:
        for name, content in members.items():
            if b"<!DOCTYPE" in content.replace(b"\0", b""):
                raise FilterError("This workbook defines its own XML entities, which are not read.")
            if UNCALCULATED.search(content):
                raise FilterError("A formula in this workbook has no value yet. Open it and save it again.")
            archive.writestr(name, content)
    sheets = {}
    room = 8 * MAX_CELLS
    for sheet in openpyxl.load_workbook(checked, read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()
        table = []
        for line, cells in enumerate(sheet.iter_rows(values_only=True), 1):
            # Even an empty row takes time, so each counts as eight cells more.
            room -= len(cells) + 8
            if room < 0:
                raise LimitError(TOO_LARGE)
            table.append((line, ["" if cell is None else str(cell) for cell in cells]))
        if any(any(cells) for _, cells in table):
            sheets[sheet.title] = table
    return sheets


def _workbook(members: dict[str, bytes]) -> Reading:
    """Read a workbook. Sheets with titles such as b and a are one filter, and others are one each."""
    with _unpacking("xlsx"):
        sheets = _sheets(members)
    if len(sheets) < 2:
        return read_table(next(iter(sheets.values()), []))
    if all(role(title) for title in sheets):
        joined: Table = []
        for title, table in sheets.items():
            joined += [(0, [title]), *table]
        return read_table(joined)
    return one_of(
        (f"the sheet {quoted(title)}", partial(read_table, table)) for title, table in sheets.items()
    )


def read_binary(data: bytes) -> Reading | None:
    """Return the filter in a binary file, or None if the bytes are none of these formats."""
    if data.startswith(b"MATLAB ") and data[126:128] in (b"IM", b"MI"):
        with _unpacking("MAT"):
            found = mat_arrays(data)
        return _from_arrays(found)
    if data.startswith(b"\x93NUMPY"):
        return _from_arrays({"the array": _npy(data)})
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FilterError("This is an old .xls file. Save it as .xlsx or CSV.")
    if not data.startswith(b"PK\x03\x04"):
        return None
    members = _members(data)
    if "xl/workbook.xml" in members:
        return _workbook(members)
    if not all(name.endswith(".npy") for name in members):
        raise FilterError("This archive is neither .xlsx nor .npz. Save the table as .xlsx or CSV.")
    return _from_arrays({name.removesuffix(".npy"): _npy(content) for name, content in members.items()})
