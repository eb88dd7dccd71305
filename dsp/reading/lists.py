"""Lists of numbers, with names or without, and tables. This decides which, and what their commas mean."""

import re
from functools import partial
from typing import Literal

from ..notation.numerals import DECIMAL_COMMA, uses_decimal_commas
from . import console
from .listings import read_bare, read_listing, read_system
from .literals import BLOCK_HEAD, SCALE_LINE
from .result import Reading, amended, one_of
from .tables import read_table, text_table

# Where a comma may be a decimal one: "b0 = 0,5"; "0,5, 0,25"; "0,5" by itself; and "gain = 0,5".
ELEMENT_WITH_COMMA = re.compile(r"\b[ab]\d ?= ?-?\d+,\d+(?![\d.]|,\d)", re.I)
DOUBTFUL_COMMAS = re.compile(r"(?<![\d,])0,\d*[1-9]\d*, |, -?0,\d*[1-9]")
ONE_COLUMN = re.compile(r"-?\d+(?:,\d+)?(?:[eE][-+]?\d+)?")
SCALAR_WITH_COMMA = re.compile(r"\b(?:k|gain) ?[=:] ?-?\d+,\d+;?$", re.I | re.M)
# Any letter but the e, i and j that numbers hold.
WORD = re.compile("[a-df-hk-z]", re.I)
LIST_START = re.compile(r"^[ \t]*(?:[\[{]|\(\s{0,9}(?:\[|array)|(?:np\.)?array\()", re.M)
# With a comma after its last line too, a wrapped list may be a table whose every row ends in one.
CLOSED_ROW = re.compile(r"\n[^,\n]*,[^\n]*,\Z")
# With such a line it is a table, whatever colons and formulas its title holds.
TABLE_HEAD = re.compile(
    r"""^[ \t"]{0,9} (?:[nki]|index)? ["\t,;]{0,3}                          # n,
    (?:[abzp] | [ab]0 | num[a-z]{0,6} | den[a-z]{0,8} | zeros | poles)     # b
    "?[\t,;][ "]{0,2} [-\w][^=:\n]*$                                       # ,a with no = or : after it""",
    re.I | re.M | re.X,
)
CommaMeaning = Literal["decimal", "separator", "either"]


def _is_one_list(text: str) -> bool:
    """Return whether unnamed numbers with no brackets are one printed or wrapped list, not a table."""
    if BLOCK_HEAD.search(text) or SCALE_LINE.match(text):
        return True
    *earlier, last = [line.strip() for line in text.split("\n") if line.strip()] or [""]
    wrapped = all(line.endswith(",") for line in earlier) if earlier else last.startswith("(")
    # A comma first is an empty cell.
    return wrapped and not WORD.search(text) and not text.lstrip().startswith(",")


def _read_values(text: str) -> Reading:
    """Read a printed system, named lists, one bare list or a table, once the commas are settled."""
    if system := read_system(text):
        return console.with_printed_rate(text, system)
    if not TABLE_HEAD.search(text) and (named := read_listing(text)):
        return named
    listed = LIST_START.search(text)
    if listed and not re.search(r"^[ \t]*[-+.]{0,2}\d", text[: listed.start()], re.M):
        return read_bare(text[listed.start() :])
    if not _is_one_list(text):
        return read_table(text_table(text))
    if CLOSED_ROW.search(text.rstrip()):
        return one_of(
            [("one list", lambda: read_bare(text)), ("a table", lambda: read_table(text_table(text)))]
        )
    return read_bare(text)


def _has_decimal_commas(numbers: str) -> bool:
    """Return whether the commas in these lines of numbers can only be decimal ones."""
    if ELEMENT_WITH_COMMA.search(numbers) and not re.search(r"\d\.\d", numbers):
        return True
    if uses_decimal_commas(numbers):
        return True
    # Failing those, only a gain has such a comma.
    without_gain, gains = SCALAR_WITH_COMMA.subn("", numbers)
    return gains > 0 and not DECIMAL_COMMA.search(without_gain)


def _meaning_in_column(numbers: str, words: list[str]) -> CommaMeaning:
    """Decide whether words such as 0,5 are one column of decimals, or two columns of whole numbers."""
    # As two columns, these would have a minus zero, a leading zero, or only zeros in the first.
    is_odd = any(re.search(r"^-0,|,0\d", word) for word in words)
    if is_odd or (len(words) > 1 and all(word.split(",")[0] == "0" for word in words)):
        return "decimal"
    return "either" if len(words) > 1 or numbers.lstrip().startswith("0,") else "separator"


def _comma_meaning(text: str) -> CommaMeaning:
    """Decide whether the commas in a text are decimal ones, separate numbers, or may do either."""
    if "," not in text:
        return "separator"
    numbers = "\n".join(
        line for line in text.split("\n") if "=" in line or not re.search("[A-Za-z]{3}", line)
    )
    if _has_decimal_commas(numbers):
        return "decimal"
    words = [word for word in numbers.split() if re.search(r"\d", word)]
    if "," in numbers and all(map(ONE_COLUMN.fullmatch, words)) and not re.search(r'[A-Za-z]"?,|=', text):
        return _meaning_in_column(numbers, words)
    return "either" if "." not in numbers and DOUBTFUL_COMMAS.search(numbers) else "separator"


def read_lists(text: str) -> Reading:
    as_separators = partial(_read_values, text)
    as_decimals = partial(_read_values, DECIMAL_COMMA.sub(".", text))
    match _comma_meaning(text):
        case "decimal":
            return amended(as_decimals, lambda reading: reading.noting("Commas were read as decimal commas."))
        case "either":
            return one_of([("decimal commas", as_decimals), ("commas between numbers", as_separators)])
    return as_separators()
