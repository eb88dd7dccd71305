"""A lesson's Markdown as HTML, in the reader's notation. The author's HTML stays text."""

import re
from functools import lru_cache
from html import escape, unescape
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from dsp import FilterError
from dsp.errors import quoted
from dsp.notation.printing import BREAK, statement_latex
from dsp.notation.statements import pieces
from dsp.notation.tree import Statement

# Text that shows under one setting only, as in <<scipy: a plus sign>>.
ONLY_IF = re.compile(r"<<(zeta|z|scipy|oppenheim): (.*?)>>", re.S)
# The converter copies \text{…} and \href{…} as they are, so its output is written anew, with only these.
ATTRIBUTES = (
    "mathvariant",
    "stretchy",
    "width",
    "displaystyle",
    "accent",
    "linethickness",
    "form",
    "lspace",
    "rspace",
    "columnalign",
)
FULL_SIZE = '<math displaystyle="true" '
# An operator after one of these is a sign, as in "= −1", and is spaced as one.
BEFORE_A_SIGN = frozenset("(=[,⟷⇒<>≤≥≈")


def _mend_spacing(element: Element, text: str) -> None:
    """Correct, in place, how the converter sets signs, names of several letters, bars, slashes and ⟷."""
    for before, child in pairwise(element):
        if child.tag == "mo" and unescape(before.text or "") in BEFORE_A_SIGN:
            child.set("form", "prefix")
    if element.tag == "mi" and len(text) > 1:
        element.set("mathvariant", "normal")
    if text in ("|", "/"):
        element.attrib |= {"lspace": "0", "rspace": "0"}
    if text == "⟷":
        element.tag = "mo"


def _mathml(element: Element) -> str:
    """Return an element from the converter as safe markup. Raise ValueError for an unknown command."""
    text = unescape(element.text or "")
    if element.tag == "mi" and text.startswith("\\"):
        raise ValueError(f"{text} is not known")
    _mend_spacing(element, text)
    attributes = "".join(f' {key}="{escape(value)}"' for key, value in element.items() if key in ATTRIBUTES)
    return f"<{element.tag}{attributes}>{escape(text)}{''.join(map(_mathml, element))}</{element.tag}>"


def _typeset(latex: str, options: dict[str, Any]) -> str:
    """Return LaTeX as a <math> element. The arguments are those that the Markdown plugin passes."""
    display = "block" if options["display_mode"] else "inline"
    try:
        inside = "".join(map(_mathml, convert_to_element(latex, display=display)))
    # The converter's errors share no base class.
    except Exception as error:
        raise FilterError(
            f"the formula {quoted(latex)} cannot be typeset: {str(error) or type(error).__name__}"
        ) from None
    return f'<math display="{display}">{inside}</math>'


# No images: nothing may load from another host.
MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")
MARKDOWN.use(dollarmath_plugin, allow_labels=False, renderer=_typeset)


@lru_cache(maxsize=4096)
def render_markdown(text: str, symbol: str = "zeta", sign: str = "scipy", *, inline: bool = False) -> str:
    """Return Markdown as HTML, for a reader with those `symbol` and `sign` settings."""
    text = ONLY_IF.sub(lambda part: part[2] if part[1] in (symbol, sign) else "", text)
    if symbol == "z":
        text = text.replace("ζ", "z").replace("\\zeta", "{z}")
    return MARKDOWN.renderInline(text) if inline else MARKDOWN.render(text)


def wrapping_line(latex: str) -> str:
    """Return a line of the solver's LaTeX as HTML that can wrap at each BREAK.

    MathML cannot wrap, so each part between two breaks is a formula of its own.
    """
    parts = [_typeset(part, {"display_mode": False}) for part in latex.split(BREAK)]
    # A sign that opens a part still stands between two terms.
    rest = "".join(parts[1:]).replace('"inline"><mrow><mo>', '"inline"><mrow><mo form="infix">')
    return f'<div class="sum">{(parts[0] + rest).replace("<math ", FULL_SIZE)}</div>'


@lru_cache(maxsize=1024)
def typed_line(text: str, ending: str = "") -> str:
    """Return typed mathematics as HTML, followed by the LaTeX `ending`. Text with words in it gives ""."""
    try:
        found = pieces(text)
        statements = [each for each in found if isinstance(each, Statement)]
        if not statements or len(statements) < len(found):
            return ""
        return wrapping_line(rf",\; {BREAK}".join(map(statement_latex, statements)) + ending)
    except FilterError:
        return ""
