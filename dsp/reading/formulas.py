"""Transfer functions and difference equations."""

import re
import unicodedata
from functools import partial

from ..algebra.expression import Evaluator, check_size, evaluate
from ..algebra.ratio import Ratio
from ..errors import FilterError
from .digits import denominators_note
from .result import Reading, amended, one_of

VARIABLE = r"(?:z|ζ|\\zeta)"
SIGN_OF_FORMULA = re.compile(
    rf"(?<![a-z_]){VARIABLE}(?:[ \t]?(?:\^|\*\*|\.\^|[⁻¹²³⁴])|[ \t]?[-+*/][ \t]?[\d(.])"
    rf"|[\d/*][ \t]?{VARIABLE}(?![a-z_]|[ \t]?[,=:;])|\\[dt]?frac"
    r"|(?<![a-z_])(?:[xyδ]|delta)[ \t]?(?:[\[(]|_\{?|\\left[\[(])[ \t]?[nk]\b|\w\((?:z|ζ|s|\\zeta)\)[ \t]?=",
    re.I,
)
_OF = rf"(?:\\left)?\({VARIABLE}(?:\^\{{?-1\}}?|⁻¹)?(?:\\right)?\)"
NAMED = re.compile(
    rf"(?![XY]\()[A-Za-z]\w*(?:_?\{{\w+\}})?(?:{_OF})?|[A-Z]{_OF}/[A-Z]{_OF}|\\d?frac(?:\{{[A-Z]{_OF}\}}){{2}}"
)
LATEX_FRAME = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\[][()]|\\nonumber|\\label\{[^}\n]{0,80}\}|[$&]")
REGION = re.compile(
    rf"(?:[,;]|\\q?quad)?[ \t]?(?:ROC:?[ \t]?)?(?:[\d.]{{1,20}} ?< ?)?"
    rf"\| ?{VARIABLE} ?\| ?[<>][ \t]?[\d.]{{1,20}}"
)
# What MATLAB and python-control print round a transfer function, and the line that defines z for it.
CHATTER = re.compile(
    r"^[ \t]{0,40}(?:sample time|discrete-time|dt ?=|model properties"
    r"|<transferfunction|inputs \(|outputs \(|z ?= ?(?:tf|zpk)\().*",
    re.I | re.M,
)
ON_THE_CIRCLE = re.compile(r"e\^[{(] ?(-?) ?(\d{0,4}) ?[ji] ?(\d{0,4}) ?(?:ω|Ω|w|\\[oO]mega) ?[})]")
FRACTION_BAR = re.compile(r"[ \t]*[-─_]{3,}[ \t]*")
LOST_CARET = re.compile(r"(?<=[zζ])(?=-\d)")
TWO_CONSTANTS = re.compile(r"(?:^|[(=])\s?[\d.]+ ?[-+][^()]{0,60}[zζ]-\d")


def respelled(text: str) -> str:
    """Other common ways to write a fraction, the variable, the index and the input."""
    text = re.sub(r"(\\[dt]?frac) ?(\d) ?(\d)", r"\1{\2}{\3}", text)
    text = re.sub("[½⅓⅔¼¾⅕⅙⅛]", lambda part: f"({unicodedata.normalize('NFKC', part[0])})", text)
    text = ON_THE_CIRCLE.sub(
        lambda turn: f"z^({turn[1]}{turn[2] or turn[3] or 1})" if turn[1] or turn[2] or turn[3] else "z", text
    )
    text = re.sub(r"(?<![A-Za-z])([xyuXY] ?[\[(] ?)[Nti](?= ?[-+\])])", r"\1n", text.replace("(Z)", "(z)"))
    # In control, u is the input. Elsewhere it is the unit step, so only a lone u beside y is taken for it.
    if re.search(r"\by[\[(]", text) and not re.search(r"(?<![A-Za-z])[xX] ?[\[(]", text):
        text = re.sub(r"(?<![A-Za-z])u(?=[\[(] ?[nk])", "x", text)
    return text


def _statements(text: str) -> list[tuple[int, str]]:
    """With the line that each starts on. A line with no = continues the one before."""
    lines = LATEX_FRAME.sub(" ", CHATTER.sub("", text)).replace("\\\\", " ").split("\n")
    for index, line in enumerate(lines[1:-1], 1):
        if FRACTION_BAR.fullmatch(line):
            label, equals, top = lines[index - 1].rpartition("=")
            lines[index - 1 : index + 2] = [f"{label}{equals}({top})/({lines[index + 1]})", "", ""]
    statements: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        line = line.strip().rstrip(".,;")
        if statements and line and ("=" not in line or line[0] == "="):
            statements[-1] = (statements[-1][0], f"{statements[-1][1]} {line}")
        elif line and (SIGN_OF_FORMULA.search(line) or not re.search("[A-Za-z]{3}", line) or "=" in line):
            # Words ahead of a colon introduce the formula.
            statements.append((number, line.rpartition(": ")[2]))
    return statements


def _ratio(statement: str, evaluator: Evaluator) -> Ratio:
    *lefts, right = statement.split("=")
    value = evaluate(right, evaluator)
    if value.parts.keys() == {""} and (not lefts or NAMED.fullmatch(re.sub(r"\s", "", lefts[0]))):
        return value.plain
    if len(lefts) != 1:
        raise FilterError("Give H(z) = …, or a difference equation with one = in it.")
    parts = evaluator.subtract(evaluate(lefts[0], evaluator), value).parts
    if parts.get("", Ratio(0)).gain:
        raise FilterError("A term has neither x nor y in it, so the equation is not linear.")
    for signal, name in (("y", "output"), ("x", "input")):
        if not parts.get(signal, Ratio(0)).gain:
            raise FilterError(f"The equation has no {name} {signal}[n] in it.")
    return Ratio(-1) * parts["x"] * parts["y"] ** -1


def _reading(line: int, statement: str, *, tight: bool | None = None) -> Reading:
    evaluator = Evaluator(tight=bool(tight))
    try:
        ratio = _ratio(statement, evaluator)
        f = None if evaluator.doubted and tight is None else ratio.filter()
    except FilterError as error:
        raise FilterError(f"Line {line}: {error}") from None
    if f is None:
        ways = {"a/bc meaning a/(bc)": True, "a/bc meaning (a/b)c": False}
        return one_of((name, partial(_reading, line, statement, tight=way)) for name, way in ways.items())
    chained = "Of the expressions joined by =, the last was read." * (statement.count("=") > 2)
    return Reading(f).noting(*evaluator.notes, chained, denominators_note(ratio.bottoms, f.poles))


def _statement(line: int, statement: str) -> Reading:
    if not TWO_CONSTANTS.search(statement):
        return _reading(line, statement)
    # Copied from a PDF, z⁻¹ loses its raised exponent.
    ways = {"z-1 meaning z^-1": LOST_CARET.sub("^", statement), "z-1 meaning z minus 1": statement}
    return one_of((name, partial(_reading, line, way)) for name, way in ways.items())


def read_formula(text: str) -> Reading:
    check_size(text)
    text, regions = REGION.subn("", text)
    statements = _statements(text)
    if not statements:
        raise FilterError("There is no formula here.")
    sides = {statement[0].upper(): statement.partition("=")[2] for _, statement in statements if statement}
    if len(statements) == 2 and sides.keys() in ({"B", "A"}, {"N", "D"}):
        statements = [
            (statements[0][0], f"({sides.get('B', sides.get('N'))})/({sides.get('A', sides.get('D'))})")
        ]
    ways = [(f"the formula on line {line}", partial(_statement, line, each)) for line, each in statements]
    if len(ways) > 1:
        # A line that cannot be read may be the one that matters, so it is not passed over.
        for line, each in statements:
            try:
                _ratio(each, Evaluator())
            except FilterError as error:
                raise FilterError(f"Line {line}: {error}") from None
    note = "The region of convergence was left out: the filter is taken as causal." * bool(regions)
    return amended(
        ways[0][1] if len(ways) == 1 else lambda: one_of(ways), lambda reading: reading.noting(note)
    )
