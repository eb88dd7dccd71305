"""Decide, once, whether a text is a script, a formula or lists of numbers."""

import re
from typing import NamedTuple

from ..errors import FilterError
from ..notation.spelling import respell
from ..notation.statements import Piece, UnreadStatement, pieces
from ..notation.tree import NumberList, Statement, walk
from . import console
from .arrays import role
from .comments import without_comments
from .lists import TABLE_HEAD
from .scripts import FILTER_CALLS, Script, parse_script

MAY_BE_CODE = re.compile(r"=|\w ?\(")
# The start of a list of coefficients: "b = [", "num: np.array" or "b = 1 2".
NAMED_LIST = re.compile(
    r"\b(?:b|num|sos|numerator) ?[=:]\s{0,9}(?:\[|np\.|array|[\d.-]{1,30}\s{1,9}[\d.-])", re.I
)
SIGN_OF_FORMULA = re.compile(
    r"""(?<![a-z_])z[ ]?(?:\^|[-+*/·][ ]?[\d(.])                 # z^-1, z - 0.5
      | [\d/*·][ ]?z(?![a-z_]|[ ]?[,=:;])                        # 2z, 1/z
      | \\frac | (?:e\^|exp)[({]-?[\d ]{0,9}[ji][\d *]{0,9}[ωΩw]     # e^(-jω)
      | (?<![a-z_])[xyδ][ ]?[\[(][ ]?[nkti]\b                     # x[n]
      | \w[\[(][zs][\])][ ]?=                                     # H(z) =""",
    re.I | re.X,
)


class Program(NamedTuple):
    """A script, in each language that it may be."""

    scripts: list[Script]


class Formula(NamedTuple):
    pieces: list[Piece]


class Lists(NamedTuple):
    """Lists or a table, with the comments taken out."""

    text: str


def _scripts(text: str) -> list[Script]:
    """Return the text as a script in each language that it may be, or nothing if it only lists numbers."""
    if not MAY_BE_CODE.search(text):
        return []
    try:
        return [script for script in parse_script(*console.as_script(text)) if script.uses or script.computes]
    except FilterError:
        # In freqz(a, b), a is the numerator. So a script that uses a filter is never read by its names.
        if FILTER_CALLS.intersection(re.findall(r"\b(\w{1,20})\(", text)):
            raise
        return []


def _is_printed(text: str) -> bool:
    """Return whether a console has printed the lists of a filter, which then need no working out."""
    return console.has_output(text) and any(map(role, console.printed_names(text)))


def _reads_as_formula(found: list[Piece]) -> bool:
    """Return whether every statement is understood as mathematics, and none holds a list."""
    sides = [side for piece in found if isinstance(piece, Statement) for side in piece.sides]
    has_unread = any(isinstance(piece, UnreadStatement) and not piece.readings for piece in found)
    return not has_unread and not any(isinstance(node, NumberList) for node in walk(*sides))


def _looks_like_formula(text: str, plain: str) -> bool:
    """Return whether the text, which is `plain` without its comments, mentions z or y[n] and has no lists."""
    return not NAMED_LIST.search(text) and bool(SIGN_OF_FORMULA.search(respell(plain)))


def classify(text: str) -> Program | Formula | Lists:
    """Return what kind of text this is, with what the reader of that kind needs."""
    scripts = _scripts(text)
    if console.has_printed_fraction(text):
        return Formula(pieces(without_comments(console.output_of(text))))
    if any(script.uses for script in scripts):
        return Program(scripts)
    plain = without_comments(text)
    # The title of a table may hold a formula, or look like code.
    if TABLE_HEAD.search(text):
        return Lists(plain)
    is_clean_script = bool(scripts) and not scripts[0].broken
    if _looks_like_formula(text, plain):
        found = pieces(plain)
        if not is_clean_script or _reads_as_formula(found):
            return Formula(found)
    # In a text that is only partly code, the filter may stand in the other part.
    may_give_filter = is_clean_script or (scripts and any(map(role, scripts[0].names)))
    if may_give_filter and not _is_printed(text):
        return Program(scripts)
    return Lists(plain)
