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

ONLY_IF = re.compile(r"<<(zeta|z|scipy|oppenheim): (.*?)>>", re.S)
# The converter copies \text{…} and \href{…} as they are, so its output is written out anew from these.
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


def _written(element: Element) -> str:
    for before, child in pairwise(element):
        if child.tag == "mo" and unescape(before.text or "") in [*"(=[,⟷⇒<>≤≥≈"]:
            child.set("form", "prefix")
    text = unescape(element.text or "")
    if element.tag == "mi" and text.startswith("\\"):
        raise ValueError(f"{text} is not known")
    if element.tag == "mi" and len(text) > 1:
        element.set("mathvariant", "normal")
    if text in ("|", "/"):
        element.attrib |= {"lspace": "0", "rspace": "0"}
    if text == "⟷":
        element.tag = "mo"
    attributes = "".join(f' {key}="{escape(value)}"' for key, value in element.items() if key in ATTRIBUTES)
    return f"<{element.tag}{attributes}>{escape(text)}{''.join(map(_written, element))}</{element.tag}>"


def _typeset(latex: str, options: dict[str, Any]) -> str:
    try:
        inside = "".join(
            map(_written, convert_to_element(latex, display="block" if options["display_mode"] else "inline"))
        )
    # The converter's errors share no base class.
    except Exception as error:
        raise FilterError(
            f"the formula {quoted(latex)} cannot be typeset: {str(error) or type(error).__name__}"
        ) from None
    return f'<math display="{"block" if options["display_mode"] else "inline"}">{inside}</math>'


# No images: nothing may load from another host.
MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")
MARKDOWN.use(dollarmath_plugin, allow_labels=False, renderer=_typeset)


@lru_cache(maxsize=4096)
def rendered(text: str, symbol: str = "zeta", sign: str = "scipy", *, inline: bool = False) -> str:
    text = ONLY_IF.sub(lambda part: part[2] if part[1] in (symbol, sign) else "", text)
    if symbol == "z":
        text = text.replace("ζ", "z").replace("\\zeta", "{z}")
    return MARKDOWN.renderInline(text) if inline else MARKDOWN.render(text)


def wrapping_line(latex: str) -> str:
    """One of the solver's lines. MathML cannot wrap, so each part between its breaks is a formula."""
    parts = [_typeset(part, {"display_mode": False}) for part in latex.split(BREAK)]
    # A sign that opens a part still stands between two terms.
    rest = "".join(parts[1:]).replace('"inline"><mrow><mo>', '"inline"><mrow><mo form="infix">')
    return f'<div class="sum">{(parts[0] + rest).replace("<math ", FULL_SIZE)}</div>'


@lru_cache(maxsize=1024)
def typed_line(text: str, ending: str = "") -> str:
    """Return typed mathematics as a formula, with LaTeX for an `ending`. It is empty if the text has words in
    it.
    """
    try:
        found = pieces(text)
        statements = [each for each in found if isinstance(each, Statement)]
        if not statements or len(statements) < len(found):
            return ""
        return wrapping_line(rf",\; {BREAK}".join(map(statement_latex, statements)) + ending)
    except FilterError:
        return ""
