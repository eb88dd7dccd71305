"""Named lists, as they are typed or as a console prints them, and miniDSP’s biquads.

A "label" is what stands before = or :, and its "role" is what it stands for, such as "b" for "Numerator".
A text that computes anything is a program, and goes to scripts/ instead.
"""

import re
from functools import partial
from typing import NamedTuple

from ..errors import FilterError, LimitError, quoted
from ..notation.numerals import MAX_ENTRIES
from . import arrays
from .arrays import ELEMENT, Rows, role
from .literals import BLOCK_HEAD, EMPTY, SIZE_LINE, read_literal
from .result import Reading, amended

MAX_NAMES = 2000
LONGEST_LABEL = 100
# A bracket, a colon, or an = that is no part of a comparison.
MARK = re.compile(r"[][(){}]|(?<![=<>!])=(?!=)|:")
LABEL = re.compile(
    r"""(?<![\w.+-])
    (?: [^\W\d]\w* (?:[ ]?,[ ]?[^\W\d]\w*){1,2}          # the names of a tuple: z, p, k
      | [^\W\d][\w.-]* (?:[ ][^\W\d][\w-]*){0,4}         # or up to five words: const float b
        (?:[ ]?[\[(][\w *+]*[\])]){0,2} )                # perhaps with sizes or indices: [2][6]
    [ \t]*[-+*/]?$                                       # and the operator of *=""",
    re.X,
)
_C_WORD = r"static|const|extern|volatile|let|var|double|float|float\d\d_t|q\d+_t|u?int\w*|short|long|complex"
C_TYPE = re.compile(rf"(?:(?:{_C_WORD}) )+")
NUMERIC_START = re.compile(r"[ \t]*[-+.(]*(?:\d|nan\b|inf\b|\.\.\.|…)", re.I)
# A count after a root, as in "-1 (x2)".
MULTIPLICITY = re.compile(r"[\dij] {1,2}(\([x×]?\d{1,3}[x×]?\))")
# As a tuple is shown, or as print(z, p, k) writes its parts.
TUPLE = re.compile(r"\s*(?:\(\s*(?:array|np\.|\[)|array\([^()]*\),|(?:\[[^][]*\]\s+){2}-?\d)")
SYSTEM = re.compile(r"(TransferFunction|ZerosPolesGain)(Discrete|Continuous)\((.*),\ndt: [\w.-]+\n\)", re.S)
# A sample rate, in lower case: "8000" or "44.1 khz".
RATE = re.compile(r"\s*(?P<number>\d+\.?\d*(?:e\+?\d+)?) ?(?P<kilo>k?)(?:hz)?;?")
BIQUAD = re.compile(r"\bbiquad ?\d+[ \t]?[,:]?", re.I)


class Assignment(NamedTuple):
    """A label, and all the text from there to the next label."""

    name: str
    line: int
    text: str


def _labels(text: str) -> list[tuple[int, int, str]]:
    """Return where each label starts and ends, and its words. Those inside brackets are not labels."""
    depth = 0
    found: list[tuple[int, int, str]] = []
    for count, mark in enumerate(MARK.finditer(text)):
        if count > 8 * MAX_ENTRIES or len(found) > MAX_NAMES:
            raise LimitError(f"There are more names or brackets here than the limit of {MAX_NAMES}.")
        if mark[0] not in "=:":
            depth = max(depth + (1 if mark[0] in "([{" else -1), 0)
            continue
        earliest = max(mark.start() - LONGEST_LABEL, 0)
        start = max(text.rfind("\n", earliest, mark.start()) + 1, earliest)
        before = text[start : mark.start()]
        if depth or BLOCK_HEAD.match(before):
            continue
        if label := LABEL.search(before):
            found.append((start + label.start(), mark.end(), label[0].strip()))
        else:
            found.append((start, mark.end(), ""))
    return found


def _continues_value(line: str, previous: str) -> bool:
    """Return whether a line, outside any brackets, still belongs to the value on the line before."""
    if not line.strip() or previous.rstrip().endswith(("...", "\\")):
        return True
    return bool(NUMERIC_START.match(line) or BLOCK_HEAD.match(line) or line.lstrip().startswith(("[", "{")))


def _value_text(text: str) -> str:
    """Return the value that a text starts with, without any statements or prose after it."""
    lines = text.split("\n")
    kept: list[str] = []
    depth = 0
    started = False
    for index, line in enumerate(lines):
        if started and not depth and not _continues_value(line, kept[-1]):
            # A word or two with more numbers below may be a damaged number.
            is_stray = len(line.split()) < 3 and "(" not in line
            if is_stray and any(map(NUMERIC_START.match, lines[index:])):
                raise FilterError(f"{quoted(line)} stands among the numbers.")
            break
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        started = started or bool(line.strip())
        kept.append(line if depth else re.sub(r";[ \t]*[A-Za-z]{2}.*", ";", line))
    return "\n".join(kept)


def _assignments(text: str) -> list[Assignment]:
    """Split a text at its labels. A C type before a name, such as "const float", is dropped."""
    labels = _labels(text)
    ends = [start for start, _, _ in labels[1:]] + [len(text)]
    found = []
    line = 1
    counted_to = 0
    for (start, middle, label), end in zip(labels, ends, strict=False):
        line += text.count("\n", counted_to, start)
        counted_to = start
        found.append(Assignment(C_TYPE.sub("", label), line, text[middle:end]))
    return found


def _rows(assignment: Assignment) -> Rows:
    """Return the numbers that an assignment gives."""
    place = f"Line {assignment.line}, {assignment.name}"
    if EMPTY.fullmatch(assignment.text):
        return []
    if role(assignment.name) in ("z", "p") and (count := MULTIPLICITY.search(assignment.text)):
        raise FilterError(f"{place}: {quoted(count[1])} may be a count. Write a repeated root each time.")
    size = SIZE_LINE.match(assignment.text)
    try:
        text = _value_text(assignment.text[size.end() if size else 0 :])
    except FilterError as error:
        raise error.at(place) from None
    return read_literal(text, place)


def _edit_error(edit: Assignment) -> FilterError:
    return FilterError(
        f"Line {edit.line}: {quoted(edit.name + '=')} changes a list, in a text that is no script. "
        "Give whole lists."
    )


def _role(assignment: Assignment) -> str:
    """Return an assignment's role, or "". Refuse one that changes a list, as `b *= 2` or `b(1) = 2` does."""
    name = assignment.name
    if name.endswith(("+", "-", "*", "/")) or re.fullmatch(r"\w+\(\d+\)", name):
        if role(re.split(r"\W", name)[0]):
            raise _edit_error(assignment)
        return ""
    has_several = "[" in assignment.text or len(assignment.text.split(None, 1)) > 1
    is_list = has_several and bool(re.match(r"\s*(?:\[|\{|np\.|array)", assignment.text))
    last_word = name.split(" ")[-1].split(".")[-1]
    return role(name, is_list=is_list) or role(last_word)


def _from_tuple(rows: Rows) -> Reading:
    """Read a tuple as scipy's designs return it: (b, a) or (z, p, k)."""
    if len(rows) == 3 and len(rows[2]) == 1:
        return arrays.from_named({"zpk": rows}, [])
    if len(rows) == 2:
        return arrays.from_ba(*rows).noting("The two lists were read as b, then a.")
    return arrays.from_unnamed(rows)


def read_bare(text: str) -> Reading:
    """Read one array with no name, in brackets or as it is printed."""
    rows = read_literal(text, "The list")
    return _from_tuple(rows) if TUPLE.match(text) else arrays.from_unnamed(rows)


def read_system(text: str) -> Reading | None:
    """Return the filter of a scipy `dlti` as it is printed, or None for any other text."""
    if not (system := SYSTEM.fullmatch(text.strip())):
        return None
    if system[2] == "Continuous":
        raise FilterError("This is an analog filter. Give a digital one.")
    rows = read_literal(f"({system[3]})", system[1])
    if system[1] == "ZerosPolesGain":
        return arrays.from_named({"zpk": rows}, [])
    if len(rows) != 2 or len(rows[0]) > len(rows[1]):
        raise FilterError("A causal TransferFunction has a numerator, and a denominator no shorter than it.")
    return arrays.from_powers_of_z(*rows).noting("Read in powers of z, as dlti has them.")


def _from_only_list(assignments: list[Assignment]) -> Reading:
    """Read the one list among assignments whose names say nothing."""
    lists = [each for each in assignments if len(re.findall(r"\d[\d.e+-]*", each.text[:400])) > 1]
    if len(lists) != 1:
        names = ", ".join(each.name for each in lists or assignments)
        raise FilterError(
            f"No filter was found among {quoted(names)}. Name the lists b and a, or z, p and k, or sos."
        )
    return read_bare(_value_text(lists[0].text))


def _tuple_parts(assignment: Assignment, keys: list[str]) -> dict[str, Rows]:
    """Return the lists of `b, a = [1, 1], [1, 0.5]` by role.

    A call such as butter(…) gives none. What it returns is printed later, under each name.
    """
    if not re.match(r"\s*\(?\s*(?:\[|array|np\.array)", assignment.text):
        return {}
    rows = _rows(assignment)
    return {key: [row] for key, row in zip(keys, rows, strict=True)} if len(rows) == len(keys) else {}


def _rate_rows(assignment: Assignment) -> Rows:
    """Return the sample rate in hertz as a table of one number, which is empty if it is no plain rate."""
    rate = RATE.fullmatch(assignment.text.split("\n")[0].lower().strip())
    if not rate:
        return []
    return [[float(rate["number"]) * (1000 if rate["kilo"] else 1)]]


def _read_roles(by_role: dict[str, list[Assignment]]) -> tuple[dict[str, Rows], list[str]]:
    """Return the numbers of each role, and notes.

    An element, such as b0, is assigned once for each section. Of any other role, the last assignment counts.
    """
    given: dict[str, Rows] = {}
    notes = []
    for key, assignments in by_role.items():
        first, last = assignments[0], assignments[-1]
        if ELEMENT.fullmatch(key):
            # Beside a list b, `b[0] = …` is a change to it.
            if key[0] in by_role and "[" in first.name:
                raise _edit_error(first)
            given[key] = [arrays.vector(_rows(each), f"Line {each.line}, {key}") for each in assignments]
        elif key == "fs":
            given[key] = _rate_rows(last)
        elif len({each.name for each in assignments}) > 1:
            rivals = " and ".join(f"{each.name} (line {each.line})" for each in assignments[:3])
            raise FilterError(f"{rivals} both stand for {key}. Give one filter at a time.")
        else:
            given[key] = _rows(last)
            if len([each for each in assignments if each.text.strip()]) > 1:
                notes.append(f"{last.name} is given more than once; the one on line {last.line} was read.")
    return given, notes


def _powers_note(assignments: list[Assignment], given: dict[str, Rows]) -> str:
    """Return a warning for a num that is shorter than its den, since control texts mean powers of z."""
    b_length, a_length = (sum(map(len, given.get(key, []))) for key in "ba")
    if not 0 < b_length < a_length or all(each.name.lower() != "num" for each in assignments):
        return ""
    return f"num and den are in powers of 1/z. In powers of z there is a delay of {a_length - b_length} more."


def _sort_assignments(
    assignments: list[Assignment],
) -> tuple[dict[str, Rows], dict[str, list[Assignment]], list[Assignment]]:
    """Return the lists that tuples give, the other assignments by role, and those that have no role."""
    from_tuples: dict[str, Rows] = {}
    by_role: dict[str, list[Assignment]] = {}
    ignored = []
    for each in assignments:
        keys = [role(name) for name in each.name.split(",")] if "," in each.name else []
        if keys and all(keys):
            from_tuples |= _tuple_parts(each, keys)
        elif key := _role(each):
            by_role.setdefault(key, []).append(each)
        elif each.name:
            ignored.append(each)
    return from_tuples, by_role, ignored


def read_listing(text: str) -> Reading | None:
    """Return the filter in a text such as "b = [1, 1]", or None if nothing in the text is named."""
    text, biquads = BIQUAD.subn("", text)
    assignments = _assignments(text)
    if not assignments:
        return None
    if {each.name for each in assignments} >= set("ABCD"):
        raise FilterError("A, B, C and D are a state-space model, which is not read as text. Give its H(z).")
    from_tuples, by_role, ignored = _sort_assignments(assignments)
    if not from_tuples and by_role.keys() <= {"fs"}:
        return _from_only_list(ignored or assignments)
    from_roles, notes = _read_roles(by_role)
    given = from_tuples | from_roles
    notes.append(_powers_note(assignments, given))
    way = partial(arrays.from_named, given, [each.name for each in ignored], "miniDSP" if biquads else "")
    return amended(way, lambda reading: reading.noting(*notes))
