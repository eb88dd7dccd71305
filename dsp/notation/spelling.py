"""One spelling for each sign and letter, whether it was typed, copied from a page or written in LaTeX.

The rules run in order. Each has a name and an example, and the tests run the examples. None adds or removes
a line, so that a message can still name one. A `$` is left where a formula may start or end.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

Found = re.Match[str]


class Rule(NamedTuple):
    """One substitution: each match of `pattern` becomes `replacement`, as in `re.sub`.

    `typed` is an example that needs this rule, and `spelled` is what it becomes once all the rules have run.
    """

    name: str
    typed: str
    spelled: str
    pattern: str
    replacement: str | Callable[[Found], str]


MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒﹣－", "-"))
GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "theta": "θ",
    "lambda": "λ", "mu": "μ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "omega": "ω",
    "Delta": "Δ", "Omega": "Ω",
}  # fmt: skip
SIGNS = {
    "cdot": "·", "times": "·", "div": "/", "ast": "∗", "star": "∗", "pm": "±", "infty": "∞", "angle": "∠",
    "le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "lt": "<", "gt": ">",
    "ne": "≠", "neq": "≠", "approx": "≈", "in": "∈", "cup": "∪", "forall": " for all ", "sum": "Σ",
    "vert": "|", "lvert": "|", "rvert": "|", "mid": "|", "lbrace": "{", "rbrace": "}", "lbrack": "[",
    "rbrack": "]", "dots": "…", "ldots": "…", "cdots": "…", "uparrow": "↑", "leftrightarrow": "↔",
    "longleftrightarrow": "↔", "Leftrightarrow": "↔", "Rightarrow": "⇒", "to": "→", "rightarrow": "→",
}  # fmt: skip
LOOK_ALIKES = {
    "<=": "≤", "⩽": "≤", "=<": "≤", ">=": "≥", "⩾": "≥", "!=": "≠", ":=": "=", "≜": "=", "∣": "|", "⊛": "∗",
    "★": "∗", "⋆": "∗", "×": "·", "⋅": "·", "∙": "·", "÷": "/", "∕": "/", "⁄": "/", "∑": "Σ", "⋯": "…",
    "+/-": "±", "⟷": "↔", "<->": "↔", "ζ": "z",
}  # fmt: skip
FUNCTIONS = "sqrt|exp|abs|ln|log|a?(?:cos|sin|tan)h?"
# Such as (3), (2.7) or (4-12b).
EQUATION_NUMBER = r"\([1-9]\d?(?:[-.]\d{1,3}){0,2}[a-d]?\)"
_RAISED = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵏ⁽⁾"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉ₙₖₛ₊₋"
_NUMBER = r"(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})"
_ANGLE_LETTER = r"(?:[πθωΩφαβw](?:_?\d)?|[nkT])"
_ANGLE_WITH_PI = rf"(?:{_NUMBER} ?)?(?:π[nk]?|[nk]π)(?: ?/ ?{_NUMBER})?"  # π/4, 0.25π or 2πn/3
_ANGLE_IN_LETTERS = rf"{_NUMBER}?{_ANGLE_LETTER}{{1,3}}(?!/)"  # θ or 2ωnT
# A bare number could be in degrees or in radians, so it is not an angle.
_ANGLE = rf"(?:{_NUMBER}°|{_ANGLE_WITH_PI}|{_ANGLE_IN_LETTERS})"
# What cannot belong to an angle before it: a sign, z, a signal, a function or the end of the line.
_AFTER_AN_ANGLE = rf"(?:[^\w\s/^\\(]|z|[a-zδ]\d?[\[(]|{FUNCTIONS}|$)"
# An angle with no brackets must be followed by one of those, or by a word.
_ANGLE_ENDS = rf"(?![\d.°_])(?= ?{_AFTER_AN_ANGLE}| [A-Za-z]{{2}})"
# A LaTeX argument in braces, which may hold one more level of them. It captures what is inside.
_GROUP = r"\{((?:[^{}\n]|\{[^{}\n]{0,200}\}){0,200})\}"
_PROSE_WORD = re.compile(rf"\b(?!(?:{FUNCTIONS})\b)[A-Za-z]{{3}}")


def _normalised(text: str) -> str:
    return unicodedata.normalize("NFKC", text).translate(MINUS_SIGNS)


def _vulgar_fraction(found: Found) -> str:
    whole, fraction = found[1], _normalised(found[2])
    return f"({whole} + {fraction})" if whole else f"({fraction})"


def _printed_fraction(found: Found) -> str:
    """Put a fraction that is printed on three lines on the first of them."""
    label, equals, top = found["top"].rpartition("=")
    bottom = found["bottom"]
    if not (top.strip() and bottom.strip()) or _PROSE_WORD.search(top + bottom) or "=" in bottom:
        return found[0]
    return f"{label}{equals}{found['before']} (({top.strip()})/({bottom.strip()})){found['after']}\n\n"


def _cases(found: Found) -> str:
    """Put the rows of a LaTeX `cases` on one line, and the line breaks that they had after it."""
    rows = re.split(r"\\\\(?:\[\w{1,9}\])?", found[1].replace("\n", " "))
    line = "; ".join(row.replace("&", ", ").strip(" ,.") for row in rows if row.strip())
    line_breaks = "\n" * found[0].count("\n")
    return f"{line};{line_breaks}"


def _series(found: Found) -> str:
    return f" Σ({found[1]}, {found[2]}, {found[3] or found[4]}) "


RULES = [
    # What stands around a formula.
    Rule(
        "what a console prints around a system",
        "z/(z - 1)\nSample time: 1 s",
        "z/(z - 1)\n",
        r"""(?imx) ^[ \t]{0,40}
        (?: sampl(?:e|ing)[ ]time[ ]?:
          | discrete-time[ ](?:transfer[ ]function|model|zero/pole) .{0,20}$
          | model[ ]properties
          | <transferfunction | inputs[ ]\( | outputs[ ]\(   # python-control's heading
          | z[ ]?=[ ]?(?:tf|zpk)\(                           # MATLAB's z = tf('z')
        ) .*""",
        "",
    ),
    Rule(
        "a text that is all one comment",
        "%% Problem\n% x[n] = u[n]",
        "Problem\nx[n] = u[n]",
        r"\A(?:[ \t]{0,9}%.*(?:\n|\Z)|\n){2,200}\Z",
        lambda found: re.sub(r"(?m)^[ \t]*%+ ?", "", found[0]),
    ),
    Rule(
        "a quotation, or the break between a notebook's cells",
        "> (a) z\n+++ {}",
        "(a) z\n",
        r"(?m)^> (?=\(\w{1,4}\) )|^\+{3}.*",
        "",
    ),
    Rule(
        "Typst's commands",
        "#problem(1)[ $display(z)$ #v(1em)",
        " $(z)$ ",
        r"#[a-z]{1,20}\([^()\n]{0,40}\)\[?|\bdisplay(?=\()",
        "",
    ),
    Rule(
        "emphasis on a part's letter",
        "**(a)** z",
        "(a) z",
        r"(?<!\S)(\*\*?|__?)(\(?\w{1,4}[.)]|\[[\d+ ]{1,20}\])\1(?!\S)",
        r"\2",
    ),
    Rule(
        "the marks that an exam gives",
        "|z| < 1 [3+7]",
        "|z| < 1 ;",
        r"""(?mx) (?: (?<=[\d)\]$.?]) | (?<=[a-z]{2}) )   # after a formula or a word
        [ \t]{1,80}
        \[ \d{1,2} (?:[ ]?\+[ ]?\d{1,2}){0,9} \]          # [5] or [3 + 7]
        [ \t]{0,9}$""",
        " ;",
    ),
    Rule(
        "an equation number that stands apart",
        "y[n] = x[n].   (2.7)",
        "y[n] = x[n]; (2.7)",
        rf"(?m)(?<=\S)(?:[.,][ \t]{{0,80}}|[ \t]{{2,80}})({EQUATION_NUMBER})[ \t]{{0,80}}$",
        r"; \1",
    ),
    Rule(
        "Markdown emphasis",
        "**H(z)** = *z*/(*z* - 1)",
        "H(z) = z/(z - 1)",
        r"""(?x) (?<![\w*)\]}^.])                # not after a value, where a star multiplies
        (\*\*|__|\*|_) (?=[A-Za-z$\\])           # the opening mark
        ( (?: [^\n*] | \*(?=[\w(]|[ ].) ){0,1000}? [^\s*] )   # the text, which may hold products
        \1                                       # the same mark again
        (?! [\w*] | \((?![zsnk]\)) )             # not before a factor, though *H*(z) is emphasis""",
        r"\2",
    ),
    Rule(
        "a bullet or a heading",
        "• x[n] = u[n]",
        "x[n] = u[n]",
        r"(?m)^[ \t]{0,40}(?:[•*>]|#{1,6})[ \t]+(?![\d(])",
        "",
    ),
    Rule("code marks", "`u[n]`", "$u[n]$", "`+", "$"),
    # Unicode.
    Rule(
        "raised characters",
        "2ⁿ z⁻¹",
        "2^{n} z^{-1}",
        f"[{_RAISED}]{{1,40}}",
        lambda found: f"^{{{_normalised(found[0])}}}",
    ),
    Rule(
        "lowered characters",
        "z₁ yₙ₋₁",
        "z_1 y[n-1]",
        f"[{_LOWERED}]{{1,40}}",
        lambda found: f"_{{{_normalised(found[0])}}}",
    ),
    Rule(
        "a fraction in one character, alone or in a mixed number",
        "1½ - ¾",
        "(1 + 1/2) - (3/4)",
        r"(?:(?<![\w.^])(?<!\^-)(\d{1,9}) ?)?([½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒])",
        _vulgar_fraction,
    ),
    Rule(
        "the degree sign", r"45^{\circ}", "45°", r"º|˚|\^ ?(?:\{ ?\\circ ?\}|\\circ)|\\degree|\^\\deg\b", "°"
    ),
    Rule(
        "all n",
        "n ∈ ℤ",
        " for all n",
        r"(?:\\forall ?)?\b([nk]) ?(?:∈|\\in) ?(?:ℤ|Z\b|\\mathbb ?\{Z\})",
        r" for all \1",
    ),
    Rule(
        "italic letters and dashes", "𝑧 − 1", "z - 1", r"[^\x00-\x7f]+", lambda found: _normalised(found[0])
    ),
    # LaTeX.
    Rule(
        "Wikipedia's frame",
        r"{\displaystyle z}",
        "$z$",
        r"(?m)\{\\displaystyle (.{1,2000})\}(?=[ .,]{0,3}$)",
        r"$\1$",
    ),
    Rule(
        "labels and tags",
        r"z \label{eq:one} \nonumber",
        "z ",
        r"""(?x) \\(?:label|tag|(?:sub)?section|(?:eq)?ref|[hv]space) \*? \{[^}\n]{0,80}\}
        | \\(?:nonumber|notag|noindent)\b""",
        "",
    ),
    Rule(
        "cases",
        r"\begin{cases} 1 & n < 0 \\ 2 & n > 0 \end{cases}",
        "1 , n < 0; 2 , n > 0;",
        r"""(?sx)
        (?: \\begin\{[dr]?cases\}
          | \\left[ ]?\\\{ \s{0,9} \\begin\{\w{1,9}\} (?:\{[lcr ]{1,9}\})?   # \left\{ \begin{array}{ll}
        )
        (.{0,2000}?)                                                         # the rows
        \\end\{\w{1,9}\} (?:\s{0,9}\\right[ ]?\.)?""",
        _cases,
    ),
    Rule(
        "sizes of brackets, and thin spaces",
        r"\bigl(z\,\right)",
        "(z )",
        r"""(?x) \\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle|limits) (?![a-z]) \.?
        | (?<!\\) \\[,;:! ]   # a thin space, but not the end of a line break
        | ~
        | \\allowbreak""",
        lambda found: "" if found[0][1:].isalpha() else " ",
    ),
    Rule(
        "the mark on n = 0",
        r"\{1, \underset{\uparrow}{2}\}",
        "{1, ↑2}",
        rf"\\under(?:set ?\{{ ?\\uparrow ?\}}|line) ?{_GROUP}|(?<![\w}}])_([-\d./]{{1,20}})_",
        r"↑\1\2",
    ),
    Rule(
        "words inside a formula",
        r"1 \text{ for } n",
        "1 for n",
        rf"\\(?:text(?:rm|bf|it|normal)?|mbox|emph) ?{_GROUP}",
        r" \1 ",
    ),
    Rule(
        "a typeface",
        r"\mathcal{H}(z)",
        "H(z)",
        rf"\\(?:math(?:rm|it|bf|cal|scr|sf)|operatorname|boldsymbol|hat(?= ?\{{\\omega)) ?(?:{_GROUP}|(\w))",
        r"\1\2",
    ),
    Rule(
        "where a formula starts or ends",
        r"\[ z \] \begin{align} z \\ z \end{align}",
        "$ z $ $ z $ z $",
        r"""(?x) \\(?:begin|end)\{\w{1,20}\*?\} (?: \{[lcr ]{1,9}\} | \[[^]\n]{0,40}\] )?
        | \\\\ (?:\[\w{1,9}\])?   # a line break, perhaps with a gap such as [2pt]
        | \\[][()]
        | \\q?quad
        | \$\$""",
        "$",
    ),
    Rule("marks of alignment", "H &= z", "H = z", "&", ""),
    Rule("braces", r"\{1, 2\}", "{1, 2}", r"\\(?=[{}])", ""),
    Rule("the imaginary unit by name", r"e^{\j}", "e^{j}", r"\\([ij])(?:math)?(?![A-Za-z])", r"\1"),
    Rule("a decimal point by name", r"0\ldotp 5", "0.5", r"\\ldotp ?", "."),
    Rule("a decimal comma", "0{,}5", "0,5", r"\{,\}", ","),
    Rule(
        "signs and Greek letters",
        r"\alpha \le 2\pi n",
        "α ≤ 2π n",
        r"\\(?:var)?([A-Za-z]{2,20})",
        lambda found: SIGNS.get(found[1]) or GREEK.get(found[1]) or found[0],
    ),
    Rule(
        "a fraction of two digits",
        r"\tfrac12",
        r"\frac{1}{2}",
        r"\\[dtc]?frac ?(\w|\{\w\}) ?(\w)",
        lambda found: rf"\frac{{{found[1].strip('{}')}}}{{{found[2]}}}",
    ),
    Rule("a fraction of any size", r"\dfrac{1}{z}", r"\frac{1}{z}", r"\\[dtc]frac", r"\\frac"),
    Rule(
        "functions",
        r"\arctan(np.sqrt(2))",
        " atan(sqrt(2))",
        rf"""(?x) ( \\ | \b(?:np|numpy|c?math)\. | \b )   # a backslash or a module, which is dropped
        (?: (arc)(?=cos|sin|tan) | (?={FUNCTIONS}|pi\b) )
        (?!sqrt\[)                                        # \sqrt[3] is no square root""",
        lambda found: (" " if found[1] == "\\" else "") + ("a" if found[2] else ""),
    ),
    # Signs and letters.
    Rule(
        "Greek letters, spelled out",
        "2pi n + jomega",
        "2π n + jω",
        r"""(?x) (?<![A-Za-z\\])
        ([ijnkT]?|cos|sin)            # what may be written right before it
        (alpha|beta|gamma|delta|epsilon|zeta|theta|lambda|rho|tau|phi|[oO]mega|pi|P[iI])
        (?=[ijnkTxyz]?(?![A-Za-z]))   # and right after it""",
        lambda found: found[1] + GREEK.get(found[2], "π"),
    ),
    Rule(
        "signs that look alike",
        "2×ζ <= 1",
        "2·z ≤ 1",
        "|".join(map(re.escape, sorted(LOOK_ALIKES, key=len, reverse=True))),
        lambda found: LOOK_ALIKES[found[0]],
    ),
    Rule(
        "MATLAB's and Python's operators",
        "1./z.^2 + z**3",
        "1/z^2 + z^3",
        r"(?<!\.\.)\.(?=[*/^])|\*\*",
        lambda found: "^" if found[0] == "**" else "",
    ),
    Rule("dots", "1, 2, ...", "1, 2, …", r"\.{3,4}", "…"),
    Rule("infinity", "|z| < inf", "|z| < ∞", r"(?i)\binf(?:inity)?\b", "∞"),
    Rule("an inverse tangent", "tan^-1(2)", "atan(2)", r"tan\^(?:-1|\{-1\}|\(-1\))", "atan"),
    Rule(
        "the transform of a named signal",
        "Z{x[n]}",
        "X(z)",
        r"(?<!\w)Z ?[{\[] ?([a-tv-z])(_?\d)?[\[(][nk][\])] ?[}\]]",
        lambda found: f"{found[1].upper()}{found[2] or ''}(z)",
    ),
    Rule(
        "the transform as an operator",
        "x[n] = Z^-1{z}",
        " inverse transform of {z}",
        r"""(?x) (?: \b[A-Za-z] [\[(][nkz][\])] [ ]?=[ ]? )?   # a label such as x[n] =, which is dropped
        (?<!\w) (?<![-+*/·][ ]) (?<![-+*/·(])                  # not inside a formula
        Z (\^(?:-1|\{-1\}))? [ ]? (?=[{\[])""",
        lambda found: " inverse transform of " if found[1] else " transform of ",
    ),
    Rule(
        "a capital Z",
        "H(Z) = Z^-1",
        "H(z) = z^-1",
        r"""(?x) (?<![A-Za-z_]) Z
        (?! [A-Za-z{\[]             # not in a word, or the operator Z{…}
          | \^\{?-1\}?[ ]?[{\[]     # nor its inverse
          | [- ][A-Za-z]{4}         # nor in "Z-transform"
        )
        | Z(?=\^-?\d)""",
        "z",
    ),
    Rule(
        "a printed fraction",
        "H =  z\n  -----\n  z - 1",
        "H = ((z)/(z - 1))\n\n",
        r"""(?mx) ^ (?P<top>.*) \n
        (?P<before>(?:(?![-─_]{3}).){0,80})
        [-─_]{3,}   # the bar, which is the only one on its line
        (?P<after>(?:(?![-─_]{3}).){0,80}) \n
        (?P<bottom>.*)""",
        _printed_fraction,
    ),
    Rule("runs of blanks", "z  -\t1", "z - 1", r"[^\S\n]{2,}|[^\S\n ]", " "),
    Rule(
        "a series",
        r"sum_{k=0}^{L-1} x[n-k]",
        " Σ(k, 0, L-1) x[n-k]",
        r"""(?x) (?:Σ|\bsum) [ ]?_[ ]?
        [{(] [ ]? ([a-z]) [ ]?=[ ]? ([^{}\n]{1,40}?) [ ]? [})]   # the letter and its first value
        [ ]?\^[ ]?
        (?: [{(] ([^{}()\n]{1,40}) [})] | (\d{1,9}|\w|∞) )       # its last value, in brackets or not
        [ ]?""",
        _series,
    ),
    Rule(
        "an index as a subscript",
        "y_n - y_{n-1}",
        "y[n] - y[n-1]",
        r"""(?x) (?<![A-Za-z]) ([xyhufg]) _
        (?: \{ ( [^{}\n]{0,9} \b[nk]\b [^{}\n]{0,9} | -\d{1,9} ) \}   # {n-1} or {-1}
          | ([nk]) (?![a-z])
        )""",
        r"\1[\2\3]",
    ),
    Rule(
        "other subscripts",
        "H_{lp}(z)",
        "H_lp(z)",
        r"_\{ ?([A-Za-z0-9]{1,8}) ?\}(?=(\w?))",
        lambda found: f"_{found[1]} " if found[2] else f"_{found[1]}",
    ),
    Rule("the unit step", "ε[k] + u₀[n]", "u[k] + u[n]", r"(?:[εσμ]|u_?0)(?= ?\[|\( ?-? ?[nk]\b)", "u"),
    Rule(
        "a signal in capitals",
        "Y(n) = X(n-1)",
        "y(n) = x(n-1)",
        r"(?<![A-Za-z])[XYHU](?=[\[(] ?-?[nk][-+ \d]{0,12}[\])])",
        lambda found: found[0].lower(),
    ),
    Rule("the sample rate", "Fs = 8 kHz", "f_s = 8 kHz", r"\b[fF]_?[sS]\b", "f_s"),
    Rule("the sample time", "Ts = 0.1", "T = 0.1", r"\b(?:T_?[sd]\b|dt(?= ?=))", "T"),
    Rule("the word ROC", "ROC = |z| > 1", "ROC: |z| > 1", r"\b(ROC) ?=", r"\1:"),
    # Ranges of n.
    Rule(
        "a count with an end",
        "n = 0, 1, …, 5",
        "0 ≤ n ≤ 5",
        r"""(?x) \b([nk]) [ ]?=[ ]? (-?\d{1,9})    # the first value
        (?: (?:,[ ]?-?\d{1,9}){0,9} ,?[ ]?…,?[ ]?  # any more values, and then dots
          | [ ]?(?:\.\.|:|to)[ ]?                  # or 0..5, 0:5 and 0 to 5
        )
        ( -?\d{1,9} | [LMN](?:[ ]?-[ ]?1)? )       # the last value, which may be N - 1""",
        r"\2 ≤ \1 ≤ \3",
    ),
    Rule(
        "a count with no end",
        "n = 0, 1, 2, …",
        "n ≥ 0",
        r"\b([nk]) ?= ?(-?\d{1,9})(?:, ?-?\d{1,9}){1,9},? ?…",
        r"\1 ≥ \2",
    ),
    Rule(
        "a list with spaces for commas",
        "x = [1 -2 3]",
        "x = [1, -2, 3]",
        r"""(?mx) (?: ^ | (?<=[=*∗][ ]) | (?<==) )   # at the start of a line, or after = or a star
        [\[{] [ ]?
        ↑?-?[\d./]{1,30}↑?                           # the first number
        (?: [ ] ↑?-?[\d./]{1,30}↑? ){1,2000}         # the others
        [ ]? [\]}]""",
        lambda found: found[0][0] + ", ".join(found[0][1:-1].split()) + found[0][-1],
    ),
    # Angles.
    Rule("a radius and an angle", "0.9∠45°", "0.9 exp(j(45°))", rf"∠ ?([-+]?{_ANGLE})", r" exp(j(\1))"),
    Rule(
        "a turn with no brackets",
        "e^-jπ/4",
        "e^(-jπ/4)",
        rf"(?m)(?<=e\^)([-+±]?(?:[ji] ?(?:{_ANGLE}|{_NUMBER})|(?:{_ANGLE}|{_NUMBER}) ?[ji])){_ANGLE_ENDS}",
        r"(\1)",
    ),
    Rule(
        "an angle with no brackets",
        "cos πn/4 u[n]",
        "cos(πn/4) u[n]",
        rf"(?m)(cos|sin|tan)(?: |(?![a-z]))({_ANGLE}){_ANGLE_ENDS}",
        r"\1(\2)",
    ),
]


@cache
def _compiled() -> list[tuple[re.Pattern[str], str | Callable[[Found], str]]]:
    return [(re.compile(rule.pattern), rule.replacement) for rule in RULES]


def respell(text: str) -> str:
    """Return the text with one spelling for each sign and letter, and with its lines where they were."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for pattern, replacement in _compiled():
        text = pattern.sub(replacement, text)
    return text
