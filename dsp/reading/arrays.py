"""From arrays of numbers, named or not, to a filter. Every format but the formula ends here.

A name's "role" is what it stands for: a key of ROLES, or an "element", which is one coefficient such as b0.
`given` is always the arrays by their roles.
"""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..analysis.stability import stability
from ..errors import FilterError, quoted
from ..filter import Filter
from .digits import denominators_note, poles_note
from .result import Reading, amended, one_of

# Rows may differ in length. A vector is one row, or rows of one number.
Rows = list[list[complex]]
# The values of each element, such as b0, with one number a section.
Columns = dict[str, list[complex]]

# What may follow a name, as in "b coefficients", "sos_matrix", "h[n]" or "b_k".
_SUFFIX = r"(?:[ _]?(?:coef\w*|values?|vector|matrix|taps)|\[[nki]\]|\([nkiz]\)|_[kni])?"
ROLES = {
    "b": r"b|bz|bb|num[dz]?|numer|numerator|feed-?forward|h|taps?|fir(?:[ _]?taps)?|impulse response",
    "a": r"a|az|aa|den[dzo]?|den[ou]m|denominator|feedback",
    "z": r"z|zeros?|zeroes",
    "p": r"p|poles?",
    "k": r"k|g|gain|scales?",
    "sos": r"sos|sections?|second-order sections",
    "fs": r"f_?s|sampl\w+[ _]?(?:rate|frequency)",
    "ba": "ba",
    "zpk": "zpk",
}
ELEMENT = re.compile(r"([ab])_?\[?(\d{1,3})\]?")
# b1 and a1, b_low and a_low: taken only if they hold lists.
QUALIFIED = re.compile(r"(b|a|num|den|sos)(?:\d+|_\w+)|\w+_(b|a|num|den|sos)")
NEGATED = "a1 and a2 were negated, since {} adds the feedback terms."
# No sample rate is higher than this, in hertz.
MAX_RATE = 1e12
# Of an unnamed table, only this many columns are looked at as columns, which bounds the work.
MAX_COLUMNS = 600


def is_sample_rate(value: float) -> bool:
    """Return whether a number can be a rate in hertz. One of 1 or 2 only says how frequency is normalised."""
    return 2 < value <= MAX_RATE


def role(name: str, *, is_list: bool = False) -> str:
    """Return what a name stands for: "b" for "Numerator", "a1" for "a[1]", and "" if it is unknown."""
    name = " ".join(name[:80].lower().translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")).split())
    if is_list and (qualified := QUALIFIED.fullmatch(name)):
        name = qualified[1] or qualified[2]
    if element := ELEMENT.fullmatch(name):
        return f"{element[1]}{int(element[2])}"
    name = re.sub(r" \([\w ]+\)$", "", name)
    return next((key for key, names in ROLES.items() if re.fullmatch(f"(?:{names}){_SUFFIX}", name)), "")


def vector(rows: Rows, name: str) -> list[complex]:
    """Return the numbers of one row or one column, and refuse a table."""
    if len(rows) > 1 and any(len(row) > 1 for row in rows):
        raise FilterError(f"{name} must be one list, not a table of {len(rows)} rows.")
    return [value for row in rows for value in row]


def from_ba(b: list[complex], a: list[complex]) -> Reading:
    f = Filter.from_ba(b, a)
    notes = []
    if len(a) > 1:
        notes.append("a has scipy’s and MATLAB’s sign: the denominator is a[0] + a[1]/z + …")
    if a[0] != 1:
        notes.append("b and a were divided by a[0].")
    return Reading(f).noting(*notes, denominators_note([a], f.poles))


def from_powers_of_z(b: list[complex], a: list[complex]) -> Reading:
    """Read b and a as tf and dlti take them, so that a shorter numerator is a delay."""
    return from_ba([0] * (len(a) - len(b)) + b, a)


def from_taps(taps: list[complex]) -> Reading:
    return from_ba(taps, [1]).noting("There is no denominator, so these are the taps of an FIR filter.")


def from_sections(rows: Rows, scales: list[complex] | None = None) -> Reading:
    """Read rows of b0 b1 b2 a0 a1 a2. Any scale values multiply the gain."""
    if wrong := [number for number, row in enumerate(rows, 1) if len(row) != 6]:
        raise FilterError(f"Section {wrong[0]} has {len(rows[wrong[0] - 1])} numbers, not six.")
    if scales is not None and len(scales) not in (1, len(rows), len(rows) + 1):
        raise FilterError(f"There are {len(scales)} scale values for {len(rows)} sections.")
    f = Filter.from_sos(rows) * Filter(gain=math.prod(scales or []))
    note = ""
    if scales:
        note = "The scale values were multiplied into the gain."
    elif scales is None and all(row[0] == 1 for row in rows):
        note = "Every section starts with 1: scale values, such as MATLAB’s G, may be missing."
    return Reading(f).noting(note, denominators_note([row[3:] for row in rows], f.poles))


def from_negated(rows: Rows, maker: str) -> Reading:
    """Read rows of b0 b1 b2 a1 a2 from a maker that adds the feedback terms, where scipy subtracts."""
    return from_sections([[*row[:3], 1, -row[3], -row[4]] for row in rows]).noting(NEGATED.format(maker))


def either_sign(standard: Callable[[], Reading], negated: Callable[[], Reading]) -> Reading:
    """Return the standard reading if it alone is stable, and else offer both signs of the feedback."""
    usual = standard()
    if stability(usual.filter).verdict == "stable" and stability(negated().filter).verdict != "stable":
        return usual.noting("The feedback terms were taken as subtracted: added, they would not be stable.")
    ways = {
        "feedback subtracted (scipy, MATLAB)": standard,
        "feedback added (Oppenheim–Schafer, miniDSP, CMSIS)": negated,
    }
    return one_of(ways.items())


def from_stages(rows: Rows) -> Reading:
    """Read rows of b0 b1 b2 a1 a2 from no known maker, so with either sign of the feedback."""
    standard = partial(from_sections, [[*row[:3], 1, *row[3:]] for row in rows])
    return either_sign(standard, partial(from_negated, rows, "this form"))


def from_roots(given: dict[str, Rows]) -> Reading:
    """Read z, p and k, of which any may be missing."""
    zeros, poles, gains = (vector(given.get(key, []), key) for key in "zpk")
    # pyFDA pads the gain with zeros.
    if any(gains[1:]):
        raise FilterError(f"k must be one number, not {len(gains)}.")
    f = Filter.from_zpk(zeros, poles if "p" in given else [0] * len(zeros), gains[0] if gains else 1)
    notes = ["z, p and k were read as k·Π(z − zᵢ)/Π(z − pᵢ), as scipy’s freqz_zpk reads them."]
    if f.delay:
        notes.append(f"Fewer zeros than poles is a delay of {f.delay}.")
    if "p" not in given:
        notes.append("There are no poles, so they were put at the origin.")
    if not gains:
        notes.append("There is no gain, so it is 1.")
    return Reading(f).noting(*notes, poles_note(poles))


def _from_lists(given: dict[str, Rows]) -> Reading:
    """Read b and a. A gain beside them may be in b already, so both readings are offered."""
    b, a = (vector(given.get(key, [[1]]), key) for key in "ba")
    if "b" not in given and len(a) < 2:
        raise FilterError("There is an a of one number and no b, which is no filter.")
    reading = from_ba(b, a) if "a" in given else from_taps(b)
    if "b" not in given:
        reading = reading.noting("There is no numerator, so b is 1.")
    if "k" not in given or given.keys() & {"z", "p", "sos"}:
        return reading
    scaled = replace(reading, filter=reading.filter * Filter(gain=math.prod(vector(given["k"], "The gain"))))
    return one_of([("b times the gain", lambda: scaled), ("b with the gain already in it", lambda: reading)])


def _is_swapped(columns: Columns) -> bool:
    """Return whether a is the numerator and b the denominator, as in a0, a1, a2, b1, b2."""
    return "b0" not in columns and "a0" in columns and "b1" in columns


def _element_columns(given: dict[str, Rows]) -> Columns:
    """Return the elements among the given arrays, once it is sure that they make whole sections."""
    columns = {key: vector(rows, key) for key, rows in given.items() if ELEMENT.fullmatch(key)}
    if len({len(column) for column in columns.values()}) > 1:
        short = min(columns, key=lambda key: len(columns[key]))
        raise FilterError(f"{short} is missing from a section.")
    if "b0" not in columns and not _is_swapped(columns):
        raise FilterError("b0 is missing. If the numbering starts at 1, give b and a as two lists.")
    first = next(iter(columns))
    if not columns[first]:
        raise FilterError(f"{first} has no value.")
    return columns


def _read_elements(columns: Columns, scales: list[complex] | None, feedback_sign: int) -> Reading:
    """Read elements, with a1, a2, … times the sign. One that is missing is 0, except a0, which is 1."""
    b_letter, a_letter = ("a", "b") if _is_swapped(columns) else ("b", "a")
    count = len(next(iter(columns.values())))
    as_sections = count > 1 or scales is not None
    least_order = 2 if as_sections else 0

    def coefficients(letter: str, section: int, sign: int) -> list[complex]:
        found = {int(key[1:]): column[section] for key, column in columns.items() if key[0] == letter}
        order = max([least_order, *found])
        return [found.get(0, 1.0), *(sign * found.get(k, 0) for k in range(1, order + 1))]

    pairs = [(coefficients(b_letter, k, 1), coefficients(a_letter, k, feedback_sign)) for k in range(count)]
    if as_sections:
        return from_sections([b + a for b, a in pairs], scales)
    reading = from_ba(*pairs[0])
    # Its notes speak of scipy's sign, so they are dropped for the other one.
    return Reading(reading.filter) if feedback_sign < 0 else reading


def _from_elements(given: dict[str, Rows], maker: str) -> Reading:
    """Read b0, b1, …, with the sign of the feedback that the maker or the names imply."""
    columns = _element_columns(given)
    scales = vector(given["k"], "The gain") if "k" in given else None
    read = partial(_read_elements, columns, scales)
    if maker:
        return read(-1).noting(NEGATED.format(maker))
    if _is_swapped(columns):
        return read(1).noting(
            "With an a0 and no b0, a is the numerator and b the denominator, as EarLevel has it."
        )
    if "a0" in columns or not any(key[0] == "a" for key in columns):
        absent = [key for key in ("b1", "b2", "a1", "a2") if key not in columns]
        return read(1).noting(f"Not given, and so 0: {', '.join(absent)}." if absent else "")
    return either_sign(partial(read, 1), partial(read, -1))


def _split_packed(given: dict[str, Rows]) -> dict[str, Rows]:
    """Return the arrays with pyFDA's ba and zpk split into their rows, one for each letter."""
    given = dict(given)
    for key in ("ba", "zpk"):
        if rows := given.pop(key, None):
            if len(rows) != len(key):
                raise FilterError(f"{key} must have {len(key)} rows, not {len(rows)}.")
            given = {letter: [row] for letter, row in zip(key, rows, strict=True)} | given
    return given


def _without_partial_fractions(given: dict[str, Rows], ignored: list[str]) -> dict[str, Rows]:
    """Drop p and k if residues stand beside them. They are then from residuez, and no poles and gain."""
    has_residues = not {"r", "R", "residues"}.isdisjoint(ignored)
    if not has_residues or not given.keys() >= {"p", "k"} or "z" in given:
        return given
    if "b" not in given:
        raise FilterError("r, p and k are partial fractions. Write their sum as a formula, or give b and a.")
    return {key: rows for key, rows in given.items() if key not in ("p", "k")}


def _descriptions(given: dict[str, Rows], maker: str) -> dict[str, Callable[[], Reading]]:
    """Return a way to read each description of the filter that the arrays hold. There must be one."""
    ways: dict[str, Callable[[], Reading]] = {}
    has_roots = "z" in given or "p" in given
    if has_roots:
        ways["z, p and k"] = partial(from_roots, given)
    if any(given.get("sos", [])):
        scales = vector(given["k"], "The scale values") if "k" in given and not has_roots else None
        ways["sections"] = partial(from_sections, given["sos"], scales)
    if "b" in given or "a" in given:
        ways["b and a"] = partial(_from_lists, given)
    if any(map(ELEMENT.fullmatch, given)):
        ways["b0, b1, …"] = partial(_from_elements, given, maker)
    if ways:
        return ways
    if "k" in given:
        raise FilterError(
            "This holds only a gain or scale values, which alone are no filter. Open the sections."
        )
    raise FilterError("No filter was found. Name the lists b and a, or z, p and k, or sos.")


def from_named(given: dict[str, Rows], ignored: list[str], maker: str = "") -> Reading:
    """Read arrays by their roles. Where they describe the filter more than once, the descriptions must agree.

    `ignored` are the names that had no role. A `maker`, such as miniDSP, is one that adds the feedback terms.
    """
    given = _without_partial_fractions(_split_packed(given), ignored)
    ways = _descriptions(given, maker)
    rates = vector(given.get("fs", []), "fs")
    fs = rates[0].real if rates and is_sample_rate(rates[0].real) else None
    note = f"Left out: {quoted(', '.join(ignored[:20]), 80)}." if ignored else ""
    way = next(iter(ways.values())) if len(ways) == 1 else lambda: one_of(ways.items())
    return amended(way, lambda reading: replace(reading, fs=fs).noting(note))


def is_sections(rows: Rows) -> bool:
    """Return whether every row could be b0 b1 b2 a0 a1 a2 with an a0 of 1."""
    return all(len(row) == 6 and row[3] == 1 for row in rows)


def _pair_ways(first: list[complex], second: list[complex], what: str) -> dict[str, Callable[[], Reading]]:
    """Return the ways to read two unnamed lists, which `what` calls "rows" or "columns"."""
    ways: dict[str, Callable[[], Reading]] = {f"{what} of b, then a": partial(from_ba, first, second)}
    if first[:1] == [1] and second[:1] != [1]:
        ways[f"{what} of a, then b"] = partial(from_ba, second, first)
    is_index = len(first) > 2 and all(value == first[0] + n for n, value in enumerate(first))
    if is_index and (first[0] in (0, 1) or (first[0].real < 0 and second[:1] != [1])):
        ways["an index, then the taps"] = partial(from_taps, second)
    return ways


def _table_ways(rows: Rows, width: int) -> dict[str, Callable[[], Reading]]:
    """Return the ways to read an unnamed table that its shape allows."""
    ways: dict[str, Callable[[], Reading]] = {}
    columns = [[row[index] for row in rows if index < len(row)] for index in range(min(width, MAX_COLUMNS))]
    if len(rows) == 2:
        ways |= _pair_ways(rows[0], rows[1], "rows")
    if width == 2 and len(rows[0]) == 2:
        ways |= _pair_ways(columns[0], columns[1], "columns")
    if len(rows) == 6 and is_sections(columns):
        ways["one section a column"] = partial(from_sections, columns)
    is_b_then_a = len(rows) == 2 and rows[1][:1] == [1]
    if {*map(len, rows)} == {5} and not is_b_then_a:
        ways["rows of b0 b1 b2 a1 a2"] = partial(from_stages, rows)
    return ways


def from_unnamed(rows: Rows) -> Reading:
    """Read numbers with no name by their shape: as sections, as taps, or as b and a."""
    if not any(rows):
        raise FilterError("There are no numbers here, so no filter.")
    if is_sections(rows):
        return from_sections(rows).noting("Six columns with 1 all down the fourth were read as sections.")
    if len(rows) == 1 or all(len(row) == 1 for row in rows):
        return from_taps(vector(rows, "The list"))
    width = max(map(len, rows))
    ways = _table_ways(rows, width)
    if not ways:
        raise FilterError(
            f"A table of {len(rows)} rows and {width} columns needs names: b and a, z, p and k, or sos."
        )
    return one_of(ways.items())
