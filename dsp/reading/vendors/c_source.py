"""Arrays of coefficients in C: MATLAB's header, CMSIS-DSP's biquads, and plain or fixed-point taps."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...errors import FilterError, LimitError, quoted
from ...filter import Filter
from ...notation.numerals import REAL, check_arithmetic
from .. import arrays
from ..arrays import Rows, role
from ..literals import read_literal
from ..result import Reading, amended, one_of
from .words import Word, stated_words

MAX_ARRAYS = 40
COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|//[^\n]*", re.S)
ARRAY = re.compile(
    r"""\b(?P<type>\w{1,40})
    (?: (?:\[\])+[ ]{1,9}(?P<java>\w{1,80})                          # double[] b
      | [ \t]{1,40}(?:const[ ]|PROGMEM[ ])?(?P<name>\w{1,80})[ ]?    # float b
        (?:\[[^][\n]{0,80}\][ ]?){1,2} )                             # [3] or [2][3]
    (?:PROGMEM | __attribute__[ ]?\(\(.{0,80}\)\))?
    \s{0,80}=\s{0,200}(?P<values>\{[^;=]*\})                         # = {1, 2, 1}""",
    re.X,
)
INTEGER_TYPE = re.compile(r"u?int(?:\d+_[tT])?|short|long|char|q(\d+)_t|fract\w*|Int\d+")
# A named number: "#define GAIN 4.0" or "gain = 4.0f;".
SCALAR = re.compile(
    rf"(?:#define[ \t]{{1,40}}(\w{{1,80}})[ \t]{{1,80}}|\b(\w{{1,80}}) ?= ?)\(?({REAL})[fF]?\)?[ \t]*(?:;|$)",
    re.M,
)
# The names of numbers that may scale the filter.
SCALING = re.compile(r"gain|scal|shift|norm|divis|^g$|^k$", re.I)
Q_FORMAT = re.compile(r"(?<![a-z\d])q(?:1\.)?(7|15|31)(?!\d)", re.I)
# The names of arrays that only give lengths, as NL and DL do in MATLAB's header.
LENGTHS = re.compile(r"[NDBA]L|\w*_?len\w*", re.I)
UNSCALED = "These are fixed-point values, whose scale and shift are kept elsewhere. Give floats."


class Array(NamedTuple):
    name: str
    type: str
    rows: Rows

    @property
    def values(self) -> list[complex]:
        return [value for row in self.rows for value in row]

    @property
    def is_integer(self) -> bool:
        return bool(INTEGER_TYPE.fullmatch(self.type))


def _array(found: re.Match[str]) -> Array:
    """Read the array that ARRAY matched. Refuse numbers that mean something else in C."""
    name, kind, text = found["name"] or found["java"], found["type"], found["values"]
    line = found.string.count("\n", 0, found.start()) + 1
    place = f"Line {line}, {name}"
    if re.search(r"\b0[0-7]+\b(?!\.)", re.sub(r"\.\d+|[eE][-+]?\d+", ".", text)):
        raise FilterError(f"{place}: a whole number with a leading zero is octal in C.")
    if re.search(r"(?<![\w.])\d+ ?/ ?\d+(?![\w.])", text):
        raise FilterError(f"{place}: in C, one whole number over another is rounded down. Give decimals.")
    if "0x" in text.lower():
        digits_in_type = re.search(r"\d\d?", kind.replace("short", "16"))
        if not digits_in_type or kind.startswith("u"):
            raise FilterError(f"{place}: it is not known which of these hexadecimal words are negative.")
        bits = int(digits_in_type[0])
        # The name q15_t does not count the sign bit, where int16_t does.
        word = Word(bits + 1 if kind.startswith("q") else bits)
        text = re.sub(r"0[xX](\w+)", lambda digits: repr(word.value(digits[1], 16, place)), text)
    return Array(name, kind, read_literal(text, place))


def _from_fixed_point(values: list[complex], word: Word | None) -> list[complex]:
    return [value * 2.0**-word.fraction_bits for value in values] if word else values


def _matlab_sections(numerators: Array, denominators: Array, words: dict[str, Word]) -> Reading:
    """Read MATLAB's two tables, which have a row for each section. A row of one number is a scale value."""
    rows: Rows = []
    for b, a in zip(numerators.rows, denominators.rows, strict=True):
        b_word, a_word = words.get("Numerator"), words.get("Denominator")
        if not any([*b[1:], *a[1:]]):
            # Alike above and below the line, it is a scale value of 1 in any format.
            if b[0] == a[0]:
                continue
            scale_word = words.get("Scale Values", b_word)
            if scale_word != a_word:
                rows.append([*_from_fixed_point(b, scale_word), 1, 0, 0])
                continue
        rows.append([*_from_fixed_point(b, b_word), *_from_fixed_point(a, a_word)])
    note = f"Every row of {numerators.name} over {denominators.name} was multiplied in, the scale values too."
    return Reading(Filter.from_sos(rows or [[1, 0, 0, 1, 0, 0]])).noting(note)


def _taps_or_biquads(values: list[complex], context: str) -> Reading:
    """Read an array as taps or as biquads, by the words in `context`: the whole text in lower case."""
    stages = [values[start : start + 5] for start in range(0, len(values), 5)]
    biquads = partial(arrays.from_negated, stages, "CMSIS-DSP")
    taps = partial(arrays.from_taps, values)
    reversed_taps = partial(arrays.from_taps, values[::-1])
    if _is_recursive(context):
        if len(values) % 5:
            raise FilterError(f"CMSIS biquads have five numbers a stage, and this array has {len(values)}.")
        return biquads() if re.search("cmsis|arm_|float32_t", context) else arrays.from_stages(stages)
    if "arm_fir" in context:
        return reversed_taps().noting("The taps were reversed, since CMSIS-DSP stores the last one first.")
    ways = [("FIR taps", taps)]
    if re.search(r"float32_t|q\d+_t", context):
        ways.append(("FIR taps stored last first, as in CMSIS-DSP", reversed_taps))
    if (
        len(values) % 5 == 0
        and not re.search("fir|taps", context)
        and any(value.real % 1 for value in values)
    ):
        ways.append(("CMSIS-DSP biquads", biquads))
    return one_of(ways) if len(ways) > 1 else taps()


def _is_recursive(context: str) -> bool:
    staged = "stage" in context and not re.search(r"\bfir(?![a-z])", context)
    return staged or bool(re.search(r"biquad|iir|sos", context))


def _from_only_array(array: Array, text: str, words: dict[str, Word]) -> Reading:
    """Read a file's one array, scaled by any fixed-point format that the text states."""
    context = text.lower()
    word = words.get("Numerator")
    note = ""
    if array.is_integer:
        if _is_recursive(context) or ("q" in array.type and not re.search("fir|tap", context)):
            raise FilterError(UNSCALED)
        q_formats = set(Q_FORMAT.findall(text))
        if not word and len(q_formats) == 1:
            word = Word(32, int(q_formats.pop()))
        note = "No scale is stated, so the taps are the whole numbers as they stand."
    if word:
        note = f"The taps were divided by 2^{word.fraction_bits}, as the file states."
    values = _from_fixed_point(array.values, word)
    if role(array.name, is_list=True) == "b":
        return arrays.from_taps(values).noting(note)
    return amended(partial(_taps_or_biquads, values, context), lambda reading: reading.noting(note))


def _from_named_arrays(found: list[Array], roles: dict[str, Array], words: dict[str, Word]) -> Reading:
    """Read arrays of which each must have a role of its own, such as b and a."""
    if "" in roles or len(roles) < len(found):
        names = quoted(", ".join(each.name for each in found), 80)
        raise FilterError(f"It is not known what the arrays {names} are. Give b and a, or sos, or one array.")
    if any(each.is_integer for each in found) and roles.keys() != {"b", "a"}:
        raise FilterError(UNSCALED)
    given = {key: each.rows for key, each in roles.items()}
    for key, name in (("b", "Numerator"), ("a", "Denominator")):
        if key in given:
            given[key] = [_from_fixed_point(row, words.get(name)) for row in given[key]]
    return arrays.from_named(given, [])


def _are_section_tables(found: list[Array]) -> bool:
    """Return whether the arrays are two tables of three columns, and of one height above 1."""
    if len(found) != 2:
        return False
    first, second = found[0].rows, found[1].rows
    return len(first) == len(second) > 1 and all(len(row) == 3 for row in first + second)


def _from_arrays(found: list[Array], text: str) -> Reading:
    """Read the arrays as MATLAB's sections, as a lone array, or by their names."""
    words = stated_words(text) if found[0].is_integer else {}
    roles = {role(each.name, is_list=True): each for each in found}
    if _are_section_tables(found) and (roles.keys() == {"b", "a"} or "mwspt_nsec" in text.lower()):
        return _matlab_sections(roles.get("b", found[0]), roles.get("a", found[1]), words)
    if len(found) == 1 and role(found[0].name) not in ("a", "sos", "z", "p"):
        return _from_only_array(found[0], text, words)
    return _from_named_arrays(found, roles, words)


def _with_scale(way: Callable[[], Reading], factor: float, how: str) -> Reading:
    return amended(
        way, lambda reading: replace(reading, filter=reading.filter * Filter(gain=factor)).noting(how)
    )


def _gains(code: str) -> dict[str, float]:
    """Return the numbers that may scale the filter, by name. The 15 of `>> 15` is its own name."""
    scalars = {macro or variable: float(value) for macro, variable, value in SCALAR.findall(code)}
    gains = {name: value for name, value in scalars.items() if SCALING.search(name) and value not in (0, 1)}
    return gains | {count: float(count) for count in re.findall(r">>=? ?(\d{1,2})\b", code)}


def _operators_with(name: str, code: str) -> set[str]:
    """Return which of /, * and >> the code applies a gain by."""
    if name.isdigit():
        return {">>"}
    return {*re.findall(rf"(/|\*|>>)=? ?{name}\b", code), *re.findall(rf"\b{name} ?(\*)", code)}


def _with_scalars(way: Callable[[], Reading], code: str, *, shifted: bool) -> Reading:
    """Return the reading with any gain that stands beside the arrays, applied as the code applies it.

    If the code does not show how, each choice is offered. `shifted` taps have had their shift already.
    """
    gains = _gains(code)
    if not gains:
        return way()
    if len(gains) > 1:
        raise FilterError(
            f"It is not known how {quoted(', '.join(gains))} scale the filter. Give it without them."
        )
    name, value = gains.popitem()
    effects = {
        "/": ("divided by", 1 / value),
        "*": ("times", value),
        ">>": ("shifted right by", 2.0 ** -min(abs(value), 99)),
    }
    operators = _operators_with(name, code)
    if operators == {">>"} and shifted:
        return way()
    if len(operators) == 1:
        how, factor = effects[operators.pop()]
        return _with_scale(way, factor, f"The filter is {how} {name}, as in the code.")
    ways = [(f"the coefficients without {name}", way)]
    for operator in [">>"] if "shift" in name.lower() else ["*", "/"]:
        how, factor = effects[operator]
        ways.append((f"the coefficients {how} {name}", partial(_with_scale, way, factor, "")))
    return one_of(ways)


def _check_unchanged(found: list[Array], code: str) -> None:
    """Refuse code that assigns to an element of one of the arrays, as `b[0] *= 2` does."""
    names = "|".join(each.name for each in found)
    if edited := re.search(rf"\b({names}) ?\[[^]\n]{{0,80}}\] ?[-+*/]?=(?!=)", code):
        raise FilterError(f"The code changes {edited[1]} after it is declared, which is not followed.")


def read_c(text: str) -> Reading | None:
    """Return the filter in C source that declares arrays, or None for any other text."""
    if "{" not in text:
        return None
    code = COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    # With an index of n, it is a sample, as in LaTeX's y[n] = {…}.
    declared = [each for each in ARRAY.finditer(code) if not re.search(r"\[ ?n ?\]", each[0][:99])]
    if not declared:
        return None
    check_arithmetic(code)
    if len(declared) > MAX_ARRAYS:
        raise LimitError(f"There are more arrays than the limit of {MAX_ARRAYS}.")
    # Arrays of zeros are the filter's state.
    found = [each for each in map(_array, declared) if any(each.values) and not LENGTHS.fullmatch(each.name)]
    if not found:
        raise FilterError("The arrays hold only zeros or lengths, so no filter.")
    rest = ARRAY.sub("", code)
    _check_unchanged(found, rest)
    shifted = found[0].is_integer and bool(stated_words(text) or Q_FORMAT.search(text))
    has_blocks = re.search(r"\)\s{0,80}\{", rest)
    note = "The code round the arrays was not followed." if has_blocks else ""
    way = partial(_with_scalars, partial(_from_arrays, found, text), rest, shifted=shifted)
    return amended(way, lambda reading: reading.noting(note))
