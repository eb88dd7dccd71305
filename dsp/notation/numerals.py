"""Numbers as people type them, and as the page shows them."""

import cmath
import re

from ..constants import MAX_DELAY, MAX_ROOTS
from ..errors import FilterError, LimitError, quoted
from ..polynomials.exact import ComplexRational, decimal, exact
from .filters import FormulaEvaluator
from .parsing import TwoReadings, parse
from .spelling import MINUS_SIGNS

# The longest list that can be a filter: a whole delay, and then every tap.
MAX_ENTRIES = MAX_ROOTS + MAX_DELAY + 1
MAX_NUMERAL, MAX_OPERATIONS = 120, 10_000
OPERATOR = re.compile(r"[*/^(·×²³π√]|(?<=[\d)ij]) ?[-+](?= )|(?<=[\d)ij])[-+]")
DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
# What numpy, C and spreadsheets put round a number.
CASTS = re.compile(r"\b(?:np\.|numpy\.)?(?:float|complex|int)\d+(?=\()|(?<=[\d.])[fF]\b|\(float\d*(?:_t)?\)")
REAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
PARTS = re.compile(rf"(?:({REAL})(?![\d.eEjJ]))?(?:({REAL})[jJ])?")
HIDDEN = "“...” hides some of the numbers. Print them all: in numpy, with .tolist()."


def number_text(value: complex, digits: int | None = None) -> str:
    """A number as Python and the coefficient boxes read it: to `digits` figures, or exactly."""
    if value.imag:
        imaginary = number_text(value.imag, digits)
        return f"{number_text(value.real, digits)}{'' if value.imag < 0 else '+'}{imaginary}j"
    real = float(value.real) + 0.0
    return repr(real).removesuffix(".0") if digits is None else f"{real:.{digits}g}"


def _plain_number(text: str) -> complex:
    """Exact, if it is finite. Raises ValueError unless Python reads it as a number."""
    value = complex(text)
    if not cmath.isfinite(value):
        return value
    if not (parts := PARTS.fullmatch(text.strip("() "))):
        return exact(value)
    real, imaginary = (decimal(part or "0") for part in parts.groups())
    return ComplexRational(real.re, imaginary.re, real.rounded or imaginary.rounded)


def _value(text: str) -> complex:
    if "..." in text or "…" in text:
        raise FilterError(HIDDEN)
    if len(text) > MAX_NUMERAL:
        raise LimitError(f"{quoted(text)} is past the limit of {MAX_NUMERAL} characters for a number.")
    plain = re.sub(r"\s*([-+])\s*", r"\1", CASTS.sub("", text.translate(MINUS_SIGNS))).strip()
    try:
        # Python would take 1_000, and nearly every number is plain, so the grammar comes second.
        return _plain_number(re.sub("[iI]$", "j", plain).replace("_", " "))
    except ValueError:
        pass
    try:
        return FormulaEvaluator().number(parse(plain))
    except TwoReadings as doubt:
        raise doubt.at(quoted(text)) from None
    except FilterError:
        raise FilterError(f"{quoted(text)} is not a number.") from None


def read_number(text: str, place: str) -> complex:
    """One finite number, or arithmetic such as 1/3 or 0.9*exp(j*pi/4). `place` names it in a refusal."""
    try:
        value = _value(text)
    except FilterError as error:
        raise error.at(place) from None
    if not cmath.isfinite(value):
        raise FilterError(f"{place}: {quoted(text)} is not a finite number.")
    return value


def check_arithmetic(text: str) -> None:
    """Each operation costs the grammar some microseconds, so a whole input has a budget of them."""
    if len(OPERATOR.findall(text)) > MAX_OPERATIONS:
        raise LimitError(f"There is more arithmetic here than the limit of {MAX_OPERATIONS} operations.")


def uses_decimal_commas(text: str) -> bool:
    """Whether commas can only be decimal: spaces or semicolons part the numbers, and none has a point."""
    if not DECIMAL_COMMA.search(text) or re.search(r"\d\.\d|,\d+,\d|\d,(?!\d)", text):
        return False
    return bool(
        re.search(r"\d,\d+[ij]?(?:[ \t]*;[ \t]*|[ \t]+)[-+]?\d|\d(?:[ \t]*;[ \t]*|[ \t]+)[-+]?\d+,\d", text)
    )


def _joined(words: list[str], *, commas: bool) -> list[str]:
    """Words that spaces part, put back together where they are one number."""
    entries: list[str] = []
    # numpy prints "1. +2.j" for one number, while MATLAB's "1 -2j" is two. numpy pads all but its widest.
    padded = commas or any(re.search(r"[\d.][-+][\d.]+(e[-+]\d+)?j", word) for word in words)
    for word in words:
        last = entries[-1] if entries else ""
        imaginary = (
            word[0] in "+-"
            and word[-1] in "ij"
            and re.fullmatch(REAL, word[:-1])
            and re.fullmatch(REAL, last)
        )
        part = imaginary and (commas or word[0] == "+" or (word[-1] == "j" and (padded or last[-1] == ".")))
        unfinished = last.count("(") > last.count(")") or last[-1:] in tuple("+-*/^±×·")
        if (
            last
            and len(last) <= MAX_NUMERAL
            and (part or unfinished or word in ("+", "-") or word[0] in "*/^±×·")
        ):
            entries[-1] += " " + word
        else:
            entries.append(word)
    return entries


def split_row(text: str, name: str) -> list[str]:
    """The entries of one row, parted by commas or spaces. "a ± bj" is two."""
    text = text.translate(MINUS_SIGNS).strip().removesuffix(",")
    if text.count(",") > MAX_ENTRIES or len(text.split(None, 3 * MAX_ENTRIES)) > 3 * MAX_ENTRIES:
        raise LimitError(f"{name} has too many entries; the limit is {MAX_ROOTS} poles and zeros.")
    if "," in text:
        entries = [
            entry for piece in text.split(",") for entry in _joined(piece.split(), commas=True) or [""]
        ]
    else:
        entries = _joined(text.split(), commas=False)
    return [entry.replace("±", sign) for entry in entries for sign in ("+-" if "±" in entry else "+")]


def split_numbers(text: str, name: str) -> list[str]:
    """The entries of a typed list, with or without its brackets."""
    check_arithmetic(text)
    inside = re.sub(r"^(?:np\.|numpy\.)?array\((.*)\)$", r"\1", text.strip().removesuffix(";"), flags=re.S)
    if inside[:1] + inside[-1:] in ("[]", "{}") or re.fullmatch(r"\([^(),]*,[^()]*\)", inside):
        inside = inside[1:-1]
    if uses_decimal_commas(inside):
        inside = DECIMAL_COMMA.sub(".", inside)
    return split_row(inside.replace(";", ","), name)


def read_entries(entries: list[str], name: str) -> list[complex]:
    if len(entries) > MAX_ENTRIES:
        raise LimitError(f"{name} has {len(entries)} entries; the limit is {MAX_ROOTS} poles and zeros.")
    return [read_number(entry, f"{name}, entry {number}") for number, entry in enumerate(entries, 1)]


def read_numbers(text: str, name: str) -> list[complex]:
    return read_entries(split_numbers(text, name), name)
