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
# The most characters in one number.
MAX_NUMERAL = 120
# Each operation costs the grammar some microseconds, so a whole input has a budget of them.
MAX_OPERATIONS = 10_000
# A sign that asks for arithmetic. The minus of "1 -2" only starts the next number, so it is not one.
OPERATOR = re.compile(r"[*/^(·×²³π√]|(?<=[\d)ij]) ?[-+](?= )|(?<=[\d)ij])[-+]")
DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
# What numpy and C put around a number: np.float64(0.5), 0.5f and (float)0.5.
CASTS = re.compile(r"\b(?:np\.|numpy\.)?(?:float|complex|int)\d+(?=\()|(?<=[\d.])[fF]\b|\(float\d*(?:_t)?\)")
REAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# The real and the imaginary part of a number such as 1-2j. Either may be missing.
PARTS = re.compile(rf"(?:({REAL})(?![\d.eEjJ]))?(?:({REAL})[jJ])?")
HIDDEN = "“...” hides some of the numbers. Print them all: in numpy, with .tolist()."


def number_text(value: complex, digits: int | None = None) -> str:
    """Return a number as Python and the coefficient boxes read it: to `digits` figures, or exactly."""
    if value.imag:
        imaginary = number_text(value.imag, digits)
        return f"{number_text(value.real, digits)}{'' if value.imag < 0 else '+'}{imaginary}j"
    real = float(value.real) + 0.0  # This turns −0 into 0.
    return repr(real).removesuffix(".0") if digits is None else f"{real:.{digits}g}"


def _plain_number(text: str) -> complex:
    """Return a number in Python's spelling, exactly if it is finite. Raise ValueError for other text."""
    value = complex(text)
    if not cmath.isfinite(value):
        return value
    if not (parts := PARTS.fullmatch(text.strip("() "))):
        return exact(value)
    real, imaginary = (decimal(part or "0") for part in parts.groups())
    return ComplexRational(real.re, imaginary.re, real.rounded or imaginary.rounded)


def _value(text: str) -> complex:
    """Return the value of a typed number, or of the arithmetic that stands for one."""
    if "..." in text or "…" in text:
        raise FilterError(HIDDEN)
    if len(text) > MAX_NUMERAL:
        raise LimitError(f"{quoted(text)} is past the limit of {MAX_NUMERAL} characters for a number.")
    plain = re.sub(r"\s*([-+])\s*", r"\1", CASTS.sub("", text.translate(MINUS_SIGNS))).strip()
    try:
        # Nearly every number is plain, so the grammar comes second. A blank stops Python from taking 1_000.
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
    """Read one finite number, or arithmetic such as 0.9*exp(j*pi/4). `place` names it in a refusal."""
    try:
        value = _value(text)
    except FilterError as error:
        raise error.at(place) from None
    if not cmath.isfinite(value):
        raise FilterError(f"{place}: {quoted(text)} is not a finite number.")
    return value


def check_arithmetic(text: str) -> None:
    """Refuse an input that has too much arithmetic in it to be read quickly."""
    if len(OPERATOR.findall(text)) > MAX_OPERATIONS:
        raise LimitError(f"There is more arithmetic here than the limit of {MAX_OPERATIONS} operations.")


def uses_decimal_commas(text: str) -> bool:
    """Return whether the commas in a list can only be decimal commas, as in "0,5 1,25" or "0,5; 2"."""
    if not DECIMAL_COMMA.search(text):
        return False
    # A decimal point, "1,2,3" or "1, 2" shows that commas separate the numbers.
    if re.search(r"\d\.\d|,\d+,\d|\d,(?!\d)", text):
        return False
    gap = r"(?:[ \t]*;[ \t]*|[ \t]+)"
    return bool(re.search(rf"\d,\d+[ij]?{gap}[-+]?\d|\d{gap}[-+]?\d+,\d", text))


def _is_imaginary_part(before: str, word: str, *, commas: bool, padded: bool) -> bool:
    """Return whether a word such as -2j belongs to the real number before it.

    numpy prints "1. -2.j" for one number, while MATLAB's "1 -2j" is two.
    """
    is_signed_imaginary = word[0] in "+-" and word[-1] in "ij" and re.fullmatch(REAL, word[:-1])
    if not (is_signed_imaginary and re.fullmatch(REAL, before)):
        return False
    is_from_numpy = word[-1] == "j" and (padded or before[-1] == ".")
    return commas or word[0] == "+" or is_from_numpy


def _continues_arithmetic(before: str, word: str) -> bool:
    """Return whether an open bracket or an operator ties a word to what is before it, as in "1 / 3"."""
    is_unfinished = before.count("(") > before.count(")") or before[-1] in "+-*/^±×·"
    return is_unfinished or word in ("+", "-") or word[0] in "*/^±×·"


def _join_words(words: list[str], *, commas: bool) -> list[str]:
    """Put words that were split at blanks back together, where they make one number.

    `commas` says that the list has commas between its entries.
    """
    # numpy pads all its complex numbers but the widest, so one such as 1.5-2.5j shows that the list is its.
    padded = commas or any(re.search(r"[\d.][-+][\d.]+(e[-+]\d+)?j", word) for word in words)
    entries = words[:1]
    for word in words[1:]:
        last = entries[-1]
        belongs = _is_imaginary_part(last, word, commas=commas, padded=padded) or _continues_arithmetic(
            last, word
        )
        if belongs and len(last) <= MAX_NUMERAL:
            entries[-1] += " " + word
        else:
            entries.append(word)
    return entries


def split_row(text: str, name: str) -> list[str]:
    """Return the entries of one row, which commas or blanks separate. "a ± bj" gives two entries."""
    text = text.translate(MINUS_SIGNS).strip().removesuffix(",")
    if text.count(",") > MAX_ENTRIES or len(text.split(None, 3 * MAX_ENTRIES)) > 3 * MAX_ENTRIES:
        raise LimitError(f"{name} has too many entries; the limit is {MAX_ROOTS} poles and zeros.")
    if "," in text:
        entries = []
        for piece in text.split(","):
            entries += _join_words(piece.split(), commas=True) or [""]
    else:
        entries = _join_words(text.split(), commas=False)
    expanded = []
    for entry in entries:
        if "±" in entry:
            expanded += [entry.replace("±", "+"), entry.replace("±", "-")]
        else:
            expanded.append(entry)
    return expanded


def split_numbers(text: str, name: str) -> list[str]:
    """Return the entries of a typed list, which may have brackets or np.array(…) around it."""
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
