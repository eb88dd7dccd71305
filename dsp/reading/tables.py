"""Tables from CSV, TSV and spreadsheets: by rows or by columns, with or without names.

A name's "role" is what it stands for, such as "b" for "Numerator". The "body" is the rows under the header.
"""

import csv
import re
from functools import partial
from typing import NamedTuple

from ..errors import FilterError, LimitError, quoted
from ..notation.numerals import MAX_ENTRIES, read_number, split_row
from . import arrays
from .arrays import Rows, role
from .result import Reading, amended, one_of

MAX_CELLS = 8 * MAX_ENTRIES
# Each row of cells, with the number of its line.
Table = list[tuple[int, list[str]]]
TIME_NAMES = ("n", "k", "i", "index")
INDEX_NAMES = (*TIME_NAMES, "", "#", "tap", "no", "nr", "section", "stage")
# The start of a cell that is meant as a number, even if it is a spreadsheet's error such as #REF!.
NUMERIC = re.compile(r"[-+(±]*(?:\.?\d|(?:nan|inf|infinity|pi|j)\b|\.\.\.|…|np\.|sqrt|#[A-Z])", re.I)
# A cell that starts as a number and is none: "2nd order filter", or a date.
PROSE = re.compile(r"[^\W\d]{2,} [^\W\d]{2}|^\d{4}-\d\d-\d\d")
# A line that only lays the table out: Excel's "sep=;", or Markdown's "|---|---|".
LAYOUT_LINE = re.compile(r"sep=.|[ |:-]*--[ |:-]*", re.I)
TOO_LARGE = f"The table has more cells than the limit of {MAX_CELLS}."


class Cell(NamedTuple):
    line: int
    column: int
    text: str


def _delimiter(lines: list[str]) -> str:
    """Return what separates the cells, or "" for blanks."""
    # A title may hold any punctuation, so only the lines without words count, and the last line.
    sample = [line for line in lines[:-1] if not re.search(r"[^\W\d]{3}", line)] + lines[-1:]
    joined = "\n".join(sample)
    return next((each for each in "\t;|," if each in joined), "")


def _split_cells(number: int, line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return split_row(line.strip().strip('"'), f"Line {number}")
    try:
        return next(csv.reader([line], delimiter=delimiter))
    except csv.Error:
        raise FilterError(f"Line {number} cannot be read as a row of a table: a cell is too long.") from None


def text_table(text: str) -> Table:
    """Split a text into rows of cells."""
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not LAYOUT_LINE.fullmatch(line.strip(' "'))
    ]
    if len(lines) > MAX_ENTRIES + 20 or sum(map(text.count, ",;\t|")) > MAX_CELLS:
        raise LimitError(TOO_LARGE)
    delimiter = _delimiter([line for _, line in lines])
    return [(number, _split_cells(number, line, delimiter)) for number, line in lines]


def _cell(line: int, column: int, text: str) -> complex:
    place = f"Line {line}, column {column + 1}"
    if re.fullmatch(r"\([\d.]+\)", text):
        raise FilterError(f"{place}: {quoted(text)} may be a negative number. Write it with its sign.")
    return read_number(text.removeprefix("'"), place)


def _list(cells: list[Cell], name: str) -> list[complex]:
    """Return the numbers of a row or a column, which may end early but may have no hole."""
    while cells and not cells[-1].text:
        cells.pop()
    if len(cells) > MAX_ENTRIES:
        raise LimitError(f"{name} has more numbers than the limit of {MAX_ENTRIES}.")
    for line, column, text in cells:
        if not text:
            raise FilterError(f"Line {line}, column {column + 1} is empty, though {name} goes on after it.")
    return [_cell(*cell) for cell in cells]


def _text_at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _column(table: Table, index: int, name: str) -> list[complex]:
    return _list([Cell(line, index, _text_at(cells, index)) for line, cells in table], name)


def _row(line: int, cells: list[str], start: int, name: str) -> list[complex]:
    return _list([Cell(line, index, cell) for index, cell in enumerate(cells) if index >= start], name)


def _is_index(table: Table, index: int) -> bool:
    """Return whether a column counts its rows, from 0 or from 1."""
    column = [_text_at(cells, index) for _, cells in table]
    return any(column == [str(start + n) for n in range(len(column))] for start in (0, 1))


def _check_times(body: Table, index: int, name: str) -> None:
    """Refuse a column of times that does not count up, since coefficients are read in row order."""
    times = _column(body, index, f"column {quoted(name)}")
    if len(times) < 2:
        return
    first = 1 if times[0] == 1 else 0
    for expected, ((line, _), time) in enumerate(zip(body, times, strict=False), first):
        if time != expected:
            raise FilterError(f"Line {line}: {name} must count 0, 1, 2… Give every coefficient, in order.")


def _only_counts(body: Table, index: int, name: str, roles: set[str]) -> bool:
    """Return whether a column only numbers the rows of a table with these roles. Refuse unordered times."""
    if name.lower() not in INDEX_NAMES:
        return False
    has_roots = "z" in roles or "p" in roles
    # Beside roots, k is the gain.
    if _is_index(body, index) and not (has_roots and name.lower() == "k"):
        return True
    if name.lower() in TIME_NAMES and roles & {"b", "a"} and not has_roots:
        _check_times(body, index, name)
    return False


def _by_columns(header: list[str], body: Table) -> Reading:
    """Read a table whose header names its columns."""
    for line, cells in body:
        if any(cells[len(header) :]):
            raise FilterError(f"Line {line} has more cells than the header. Are its commas decimal commas?")
    roles = {role(name) for name in header}
    given: dict[str, Rows] = {}
    ignored = []
    for index, name in enumerate(header):
        if _only_counts(body, index, name, roles):
            continue
        key = role(name)
        if key in given:
            raise FilterError(f"There are two columns for {quoted(name)}.")
        if key:
            given[key] = [[value] for value in _column(body, index, f"column {quoted(name)}")]
        elif any(_text_at(cells, index) for _, cells in body):
            if re.search(r"imag|\bim\b", name, re.I) or not name:
                raise FilterError(
                    f"Column {index + 1}, {quoted(name)}, is not understood. A complex number reads 1+2j."
                )
            ignored.append(name)
    return arrays.from_named(given, ignored)


def _by_rows(table: Table) -> Reading:
    """Read a table whose first cells name its rows. A row with no name goes on from the one above."""
    given: dict[str, Rows] = {}
    ignored = []
    key = ""
    for line, cells in table:
        starts_with_number = NUMERIC.match(cells[0])
        label = "" if starts_with_number else cells[0]
        if label:
            key = role(label)
            if not key:
                ignored.append(label)
            elif key in given and key != "sos":
                raise FilterError(f"Line {line}: {quoted(label)} is given twice.")
        elif given and not key:
            raise FilterError(f"Line {line} has numbers with no name.")
        if key:
            rows = given.setdefault(key, [])
            if values := _row(line, cells, 0 if starts_with_number else 1, f"row {quoted(label or key)}"):
                rows.append(values)
    return arrays.from_named(given, ignored)


def _is_uneven_pair(body: Table) -> bool:
    """Return whether the table is two columns of which the first has empty cells, as a shorter b has."""
    rows = [cells for _, cells in body]
    return len(rows) > 2 and max(map(len, rows)) <= 2 and any(cells[0] == "" for cells in rows)


def _start_of_a(body: Table, rows: Rows) -> int | None:
    """Return the row where a may start in one column: at a 1 after the only blank line.

    That must leave at least two numbers on each side.
    """
    gaps = [index for index in range(1, len(body)) if body[index][0] > body[index - 1][0] + 1]
    if len(gaps) == 1 and 2 <= gaps[0] <= len(rows) - 2 and rows[gaps[0]] == [1]:
        return gaps[0]
    return None


def _without_index(body: Table) -> Table:
    """Return the table without its first column, which counts the rows."""
    for line, cells in body:
        if len(cells) < 2:
            raise FilterError(f"Line {line} has the number of its row, but no value.")
    return [(line, cells[1:]) for line, cells in body]


def _by_shape(header: list[str], body: Table) -> Reading:
    """Read a table in which no name has a role."""
    width = max(len(cells) for _, cells in body)
    if header and header[0].lower() in INDEX_NAMES and _is_index(body, 0):
        body = _without_index(body)
    elif width > 1 and len(header) == width:
        raise FilterError(
            f"The columns {quoted(', '.join(header))} are not known. Name them b and a, or z, p and k."
        )
    if _is_uneven_pair(body):
        b, a = _column(body, 0, "the column"), _column(body, 1, "the column")
        return arrays.from_ba(b, a).noting("The columns were read as b, then a.")
    rows = [_row(line, cells, 0, "the row") for line, cells in body]
    if width == 1 and (cut := _start_of_a(body, rows)):
        taps = arrays.vector(rows, "The list")
        two_lists = partial(arrays.from_ba, taps[:cut], taps[cut:])
        return one_of(
            [("b, a gap, then a", two_lists), ("one list of taps", partial(arrays.from_taps, taps))]
        )
    return arrays.from_unnamed(rows)


def _left_margin(table: Table) -> int:
    """Return how many columns are empty at the left of every row that has a number or a known name."""
    margins = []
    for _, cells in table:
        if any(NUMERIC.match(cell) or role(cell) for cell in cells):
            margins.append(next(index for index, cell in enumerate(cells) if cell))
    return min(margins, default=0)


def _trim(table: Table) -> Table:
    """Return the table without empty rows, empty columns at the left, and empty cells at the right."""
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in table]
    rows = [(line, cells) for line, cells in rows if any(cells)]
    if sum(len(cells) for _, cells in rows) > MAX_CELLS:
        raise LimitError(TOO_LARGE)
    for _, cells in rows:
        while not cells[-1]:
            cells.pop()
    margin = _left_margin(rows)
    return [(line, cells[margin:] or cells) for line, cells in rows]


def _is_data(cells: list[str]) -> bool:
    """Return whether a row holds data: numbers after a known name, or in at least half of its cells."""
    numbers = [cell for cell in cells if NUMERIC.match(cell) and not PROSE.search(cell)]
    if not numbers:
        return False
    if role(cells[0]):
        return True
    filled = [cell for cell in cells if cell]
    return 2 * len(numbers) >= len(filled) and not _is_title(cells)


def _is_title(cells: list[str]) -> bool:
    """Return whether a row is a word and one more cell, as "Lab", "3" is."""
    return not NUMERIC.match(cells[0]) and len(cells[0]) > 1 and len(cells) == 2


def _without_frame(table: Table) -> Table:
    """Remove the numbers that pandas puts down a table's side and, with no names, along its top."""
    if len(table) < 2:
        return table
    (line, top), *body = table
    if any(cells[0] != str(number) for number, (_, cells) in enumerate(body)):
        return table
    inside = [(number, cells[1:]) for number, cells in body]
    if {len(cells) for _, cells in inside} == {len(top)} and all(map(role, top)) and len(top) > 1:
        return [(line, top), *inside]
    numbered = top == ["", *map(str, range(len(top) - 1))] and all(cells for _, cells in inside)
    return inside if numbered else table


def _names_rows(table: Table) -> bool:
    return any(role(cells[0]) for _, cells in table)


def _is_full_header(cells: list[str]) -> bool:
    """Return whether a row names two columns or more, as "b, a" does."""
    return len([cell for cell in cells if role(cell)]) > 1 and not _is_data(cells)


def _read_body(table: Table, start: int, header: list[str], body: Table) -> Reading:
    """Read by rows, by columns or with no names. `start` is the row of the header, or else of the body."""
    if _is_full_header(header):
        return _by_columns(header, body)
    if _names_rows(body) or (len(header) == 1 and role(header[0])):
        return _by_rows(table if _names_rows(table[:start]) else table[start:])
    if any(map(role, header)):
        return _by_columns(header, body)
    # The user is told of the heading, since it may have been a damaged first number.
    note = f"{quoted(' '.join(header), 80)} was taken for a heading." if header else ""
    return amended(partial(_by_shape, header, body), lambda reading: reading.noting(note))


def read_table(table: Table) -> Reading:
    """Return the filter in a table. Rows above the header are titles, and are left out with a note."""
    table = _without_frame(_trim(table))
    first_data = next((index for index, (_, cells) in enumerate(table) if _is_data(cells)), None)
    if first_data is None:
        raise FilterError("There are no numbers here, so no filter.")
    # The header is the first row that names several columns, or else the row above the data, if any.
    start = next((index for index, (_, cells) in enumerate(table) if _is_full_header(cells)), first_data - 1)
    if start < 0:
        way = partial(_read_body, table, 0, [], table)
    else:
        way = partial(_read_body, table, start, table[start][1], table[start + 1 :])
    titles = [" ".join(cells) for _, cells in table[: max(start, 0)]]
    note = f"Left out: {quoted('; '.join(titles), 80)}." if titles else ""
    return amended(way, lambda reading: reading.noting(note))
