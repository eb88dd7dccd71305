"""Read one array, as Python, numpy, MATLAB, Octave or C writes or prints it.

Throughout, `name` is what a message calls the array.
"""

import re

from ..errors import FilterError, LimitError, quoted
from ..notation.numerals import HIDDEN, MAX_ENTRIES, REAL, read_entries, read_number, split_row
from ..notation.tokens import MAX_NESTING
from .arrays import Rows, is_sections

CLOSERS = {"[": "]", "{": "}", "(": ")"}
# No filter needs this many, even with brackets around each of its numbers.
MAX_BRACKETS = 6 * MAX_ENTRIES
ARRAY_CALL = re.compile(r"\b(?:np\.|numpy\.)?(?:as)?(?:array|matrix) ?(?=\()")
KEYWORD = re.compile(r",\s{0,40}(?:dtype ?= ?[\w.'\"]+|shape ?= ?\([\d, ]*\))")
EMPTY = re.compile(r"\s*(?:\[\]\(\d+x\d+\)|zeros\(0, ?[01]\)|\d+[x×]\d+ empty .*|Empty matrix.*)\s*", re.I)
# As MATLAB's console and its Live Editor print a common factor.
SCALE_LINE = re.compile(rf"\s*({REAL}(?= *\*)|10\^-?\d{{1,3}}(?= *×)) *[*×][ \t]*\n")
# As MATLAB and Octave head each block of a wide matrix: "Columns 1 through 7".
BLOCK_HEAD = re.compile(r"^[ \t]*Columns? (\d{1,6})(?: (?:through|and) (\d{1,6}))?:?[ \t]*$", re.I | re.M)
# As the Live Editor prints a size above the numbers: "1×5".
SIZE_LINE = re.compile(r"\s*\d+[x×]\d+(?: .*)?\n")
# Text, and the groups in brackets between it.
Group = list["str | Group"]


def _is_arithmetic(group: Group) -> bool:
    """Return whether round brackets belong to one number, as in (1 + 2j), and not to a tuple."""
    text = group[0]
    return (
        len(group) == 1 and isinstance(text, str) and not re.search(r",|[\d.]\s+-?[\d.]+(?![\d.]*[ij])", text)
    )


def _groups(text: str, name: str) -> Group:
    """Nest a text by its brackets: "2*[1, 2]" gives ["2*", ["1, 2"], ""]."""
    pieces = re.split(r"([][(){}])", text, maxsplit=MAX_BRACKETS)
    if len(pieces) > 2 * MAX_BRACKETS:
        raise LimitError(f"{name} has more brackets than the limit of {MAX_BRACKETS}.")
    # Each open group, with the bracket that will close it.
    stack: list[tuple[str, Group]] = [("", [pieces[0]])]
    for bracket, after in zip(pieces[1::2], pieces[2::2], strict=True):
        if bracket in CLOSERS:
            stack.append((CLOSERS[bracket], [after]))
            if len(stack) > MAX_NESTING:
                raise LimitError(f"{name}: brackets are nested past the limit of {MAX_NESTING}.")
            continue
        closer, group = stack.pop()
        if bracket != closer:
            raise FilterError(f"{name}: the {bracket} before {quoted(after, 12)} closes nothing.")
        outer = stack[-1][1]
        if bracket == ")" and _is_arithmetic(group):
            outer[-1] = f"{outer[-1]}({group[0]}){after}"
        else:
            outer += [group, after]
    if len(stack) > 1:
        raise FilterError(f"{name}: a {stack[-1][0]} is missing at the end.")
    return stack[0][1]


def _text_rows(text: str, name: str, *, wraps: bool) -> Rows:
    """Read the rows of a text with no brackets.

    If it `wraps`, a new line only continues the row, unless there are semicolons or the lines are sections.
    """
    lines = [line for line in re.split(r"[;\n]", text, maxsplit=4 * MAX_ENTRIES) if line.strip(" \t,")]
    entries = [split_row(line.strip().lstrip(","), name) for line in lines[: MAX_ENTRIES + 1]]
    values = iter(read_entries([entry for row in entries for entry in row], name))
    rows = [[next(values) for _ in row] for row in entries]
    if wraps and ";" not in text.strip().strip(";") and not is_sections(rows):
        return [[value for row in rows for value in row]]
    return rows


def _scale(before: str, after: str, name: str, *, may_repeat: bool) -> complex:
    """Return the factor that the texts before and after a list give, as in `0.5 * [...]` or `[...] / 3`.

    If it `may_repeat`, the list may be Python's, which a whole number repeats.
    """
    before = before.strip()
    # A transpose changes no factor.
    after = re.sub(r"^(?:\.?'|\.T\b)", "", after.strip()).strip(" \t\n,;")
    if may_repeat and (re.fullmatch(r"\* ?\d+", after) or re.fullmatch(r"\d+ ?\*", before)):
        raise FilterError(
            f"{name}: a list times a whole number repeats in Python and scales in MATLAB. Write it out."
        )
    if after and not re.match(r"\.?[*/]", after):
        raise FilterError(f"{name}: {quoted(after)} after the list cannot be read.")
    if re.search(r"[A-Za-z]\w*$", before) and not before.endswith("pi"):
        raise FilterError(
            f"{name}: {quoted(before)} is not a number. Paste the whole script, or the numbers that it gives."
        )
    # The sign in an exponent, as in 1e-3, is no sum.
    around = re.sub(r"\de[-+]", "", before) + " " + after
    if before not in ("", "-") and re.search(r"[/^]$|[\d)] ?[-+](?![^(]*\))", around):
        raise FilterError(f"{name}: a list may only be multiplied or divided by one number.")
    return read_number(f"{before}(1){after}", name)


def _apply_factor(rows: Rows, group: Group, name: str, *, numpy: bool) -> Rows:
    """Return the rows of the one list in a group, times whatever factor stands around that list."""
    before, inner, after = group
    assert isinstance(before, str) and isinstance(after, str)
    if not (before + after).strip(" \t\n,;"):
        return rows
    may_be_python = not numpy and ("," in str(inner[0]) or sum(map(len, rows)) == 1)
    scale = _scale(before, after, name, may_repeat=may_be_python)
    if after.strip().startswith("'"):
        # MATLAB's plain apostrophe also conjugates.
        rows = [[value.conjugate() for value in row] for row in rows]
    return [[scale * value for value in row] for row in rows]


def _rows(group: Group, name: str, *, bracketed: bool, numpy: bool) -> Rows:
    """Return the rows of a group. It is plain text, or one list with a factor, or several lists as rows."""
    texts = [part for part in group if isinstance(part, str)]
    inner = [part for part in group if not isinstance(part, str)]
    if not inner:
        return _text_rows(texts[0], name, wraps=bracketed or bool(re.search(r",[ \t]*\n", texts[0])))
    if len(inner) == 1 and "," not in texts[0] + texts[1].strip(" \t\n,"):
        return _apply_factor(_rows(inner[0], name, bracketed=True, numpy=numpy), group, name, numpy=numpy)
    return _stack_parts(group, name, numpy=numpy)


def _stack_parts(group: Group, name: str, *, numpy: bool) -> Rows:
    """Return a row for each list in a group, and the rows of any numbers that stand between those."""
    rows: Rows = []
    for part in group:
        if isinstance(part, str):
            rows += _text_rows(part, name, wraps=False)
        else:
            rows.append([value for row in _rows(part, name, bracketed=True, numpy=numpy) for value in row])
        if len(rows) > MAX_ENTRIES:
            raise LimitError(f"{name} has more rows than the limit of {MAX_ENTRIES}.")
    return rows


def _printed_blocks(text: str, name: str) -> Rows:
    """Read a wide matrix that is printed in blocks of columns, which join side by side."""
    lead, *parts = BLOCK_HEAD.split(text, maxsplit=MAX_ENTRIES)
    rows: Rows = []
    for first, last, block in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        more = _text_rows(block, name, wraps=False)
        rows = rows or [[] for _ in more]
        width = int(last or first) - int(first) + 1
        is_whole = len(more) == len(rows) and {*map(len, more)} == {width}
        if lead.strip() or not is_whole or len(rows[0]) + 1 != int(first):
            raise FilterError(f"{name}: numbers are missing before or in the block from column {first}.")
        rows = [row + extra for row, extra in zip(rows, more, strict=True)]
    return rows


def _join_lines(text: str, name: str) -> str:
    """Join the lines that ... or a backslash continues.

    Refuse a list that numpy has shortened, in which ... stands between the first three numbers and the last.
    """
    halves = text.split("...")
    if (
        len(halves) == 2
        and not text.rstrip().endswith(";")
        and all(len(half.split()) == 3 for half in halves)
    ):
        raise FilterError(f"{name}: {HIDDEN}")
    return re.sub(r"(?:\.\.\.|\\)[ \t]*\n", " ", text)


def read_literal(text: str, name: str) -> Rows:
    """Return the rows of an array such as "[1 2; 3 4]" or "np.array([1, 2]) / 3"."""
    if len(text.split(None, 4 * MAX_ENTRIES)) > 4 * MAX_ENTRIES or text.count(",") > 2 * MAX_ENTRIES:
        raise LimitError(f"{name} has more numbers than the limit of {MAX_ENTRIES}.")
    if EMPTY.fullmatch(text):
        return []
    if size := SIZE_LINE.match(text):
        text = text[size.end() :]
    if scale_line := SCALE_LINE.match(text):
        text = text[scale_line.end() :]
    if BLOCK_HEAD.search(text):
        rows = _printed_blocks(text, name)
    else:
        numpy = bool(ARRAY_CALL.search(text))
        text = KEYWORD.sub("", ARRAY_CALL.sub("", text))
        rows = _rows(_groups(_join_lines(text, name), name), name, bracketed=False, numpy=numpy)
    scale = read_number(scale_line[1], name) if scale_line else 1
    return [[scale * value for value in row] for row in rows]
