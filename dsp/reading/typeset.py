"""From a formula as it stands on a page or a console to bare statements."""

import re
import unicodedata

from ..errors import FilterError, quoted

VARIABLE = r"(?:z|ζ|\\zeta)"
SIGN_OF_FORMULA = re.compile(
    rf"(?<![a-z_]){VARIABLE}(?:[ \t]?(?:\^|\*\*|\.\^|[⁻¹²³⁴])|[ \t]?[-+*/][ \t]?[\d(.])"
    rf"|[\d/*][ \t]?{VARIABLE}(?![a-z_]|[ \t]?[,=:;])|\\[dt]?frac"
    r"|(?<![a-z_])(?:[xyδ]|delta)[ \t]?(?:[\[(]|_\{?|\\left[\[(])[ \t]?[nk]\b|\w\((?:z|ζ|s|\\zeta)\)[ \t]?=",
    re.I,
)
LATEX_FRAME = re.compile(
    r"\\(?:begin|end)\{\w+\*?\}|\\[][()]|\\nonumber|\\(?:label|tag)\{[^}\n]{0,80}\}|[$&]"
)
WIKIPEDIA_FRAME = re.compile(r"^ ?\{\\displaystyle (.*)\}[ .,]{0,3}$", re.M)
_RADIUS = r"(?:\(?[\d.]{1,20}(?:[,/⁄][\d.]{1,20})?\)?|\\[dt]?frac\{\d{1,9}\}\{\d{1,9}\})"
_PROVISO = r"(?:[,;] {0,2})?(?:\\q?quad ?)?(?:(?:\bfor|\bROC:?) ?)?"
REGION = re.compile(rf"{_PROVISO}(?:{_RADIUS} ?< ?)?\| ?{VARIABLE} ?\| ?[<>](?:[^\n,;=]|,(?=\d)){{1,60}}")
FROM_ZERO = re.compile(rf"{_PROVISO}(?<![\w\[(])n ?(?:≥|>=|\\geq?) ?0\b(?![.,]\d)")
# What MATLAB, Octave and python-control print round a transfer function, and the line that defines z for it.
CHATTER = re.compile(
    r"^[ \t]{0,40}(?:sampl(?:e|ing) time|discrete-time|dt ?=|model properties"
    r"|<transferfunction|inputs \(|outputs \(|z ?= ?(?:tf|zpk)\().*",
    re.I | re.M,
)
ON_THE_CIRCLE = re.compile(r"e\^[{(] ?(-?) ?(\d{0,4}) ?[ji] ?(\d{0,4}) ?(?:ω|Ω|w|\\[oO]mega) ?[})]")
FRACTION_BAR = re.compile(r"[-─_]{3,}")
VULGAR_FRACTION = re.compile(r"((?<![\d.^])(?<!\^-)\d{1,9})?([½⅓⅔¼¾⅕⅙⅛])")
MIXED_NUMBER = re.compile(r"(?<![\d.^])(?<!\^-)\d{1,9} ?\\[dt]?frac\{\d{1,9}\}\{\d{1,9}\}")
MATH_LETTER = re.compile("[\U0001d400-\U0001d7ffℎ]")
NEXT_STATEMENT = re.compile(r"(?:[,;]|,? (?:where|with|for|and) ) {0,2}(?=\\?[^\W\d]\w{0,9}(?:\(\w\))? ?=)")
LIST_MARK = re.compile(r"^(?:\(?\d{1,2}[.)]|\(?[a-h]\)|[•*])\s+(?=[A-Za-z\\].*=)")


def _fraction(match: re.Match[str]) -> str:
    return f"({match[1] + '+' if match[1] else ''}{unicodedata.normalize('NFKC', match[2])})"


def respelled(text: str) -> str:
    """Other common ways to write a fraction, the variable, the index and the input."""
    text = MATH_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    text = re.sub(r"(\\[dt]?frac) ?(\d) ?(\d)", r"\1{\2}{\3}", text)
    text = re.sub(r"\bH\((?:ω|Ω|w|\\[oO]mega)\)", "H(z)", VULGAR_FRACTION.sub(_fraction, text))
    text = ON_THE_CIRCLE.sub(
        lambda turn: f"z^({turn[1]}{turn[2] or turn[3] or 1})" if turn[1] or turn[2] or turn[3] else "z", text
    )
    text = re.sub(r"(?<![A-Za-z])([xyuXY] ?[\[(] ?)[Nti](?= ?[-+\])])", r"\1n", text.replace("(Z)", "(z)"))
    # In control, u is the input. Elsewhere it is the unit step, so only a lone u beside y is taken for it.
    if re.search(r"\by[\[(]", text) and not re.search(r"(?<![A-Za-z])[xX] ?[\[(]", text):
        text = re.sub(r"(?<![A-Za-z])u(?=[\[(] ?[nk])", "x", text)
    return text


def _with_fractions_inline(lines: list[str]) -> list[str]:
    """A fraction printed on three lines goes on the first of them."""
    lines = ["", *lines, ""]
    for index in range(1, len(lines) - 1):
        before, *after = FRACTION_BAR.split(lines[index])
        if not after:
            continue
        (label, equals, top), bottom = lines[index - 1].rpartition("="), lines[index + 1]
        if len(after) > 1 or not (top.strip() and bottom.strip()):
            raise FilterError(f"Line {index}: these dashes are not one fraction bar. Write (…)/(…).")
        lines[index - 1 : index + 2] = [f"{label}{equals}{before} (({top})/({bottom})){after[0]}", "", ""]
    return lines[1:-1]


def statements_in(text: str) -> list[tuple[int, str]]:
    """With the line that each starts on. A line with no = continues the one before."""
    if mixed := MIXED_NUMBER.search(text):
        raise FilterError(f"{quoted(mixed[0])} may be a sum or a product. Put a + or a * in it.")
    text = LATEX_FRAME.sub(" ", WIKIPEDIA_FRAME.sub(r"\1", FROM_ZERO.sub("", CHATTER.sub("", text))))
    statements: list[tuple[int, str]] = []
    for number, line in enumerate(_with_fractions_inline(text.replace("\\\\", " ").split("\n")), 1):
        for part in NEXT_STATEMENT.split(LIST_MARK.sub("", line.strip())):
            part = part.strip().rstrip(".,;")
            if statements and part and ("=" not in part or part[0] == "="):
                statements[-1] = (statements[-1][0], f"{statements[-1][1]}  {part}")
            elif part and (SIGN_OF_FORMULA.search(part) or not re.search("[A-Za-z]{3}", part) or "=" in part):
                # Words ahead of a colon introduce the formula.
                statements.append((number, part.rpartition(": ")[2]))
    return statements
