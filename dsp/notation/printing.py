"""A tree as plain text or as LaTeX. Whatever is printed here is read back as the same formula."""

import re

from .spelling import GREEK
from .tree import (
    Call,
    Measured,
    Name,
    Negative,
    Node,
    Number,
    NumberList,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sample,
    Series,
    Star,
    Statement,
    Sum,
    Text,
    is_transform,
    letters,
)

# Where a long line of LaTeX may wrap.
BREAK = r"\allowbreak "
LATEX_SIGNS = {letter: f"\\{word} " for word, letter in GREEK.items()} | {
    "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "↔": r"\longleftrightarrow", "⇒": r"\Rightarrow",
    "∗": r"\ast", "±": r"\pm", "∞": r"\infty ", "…": r"\dots ",
}  # fmt: skip
# After more characters of LaTeX than this, a line may wrap before its next relation.
SHORT_SIDE = 40
# A fraction with fewer characters than this is set small.
SMALL_FRACTION = 24
# The nodes that have a + or a − outside all brackets.
SIGNED = (Sum, Negative, PlusMinus)


class _Text:
    """Prints a tree as plain text, with a method for each kind of node, named after its class.

    _Latex changes how each node is written, and keeps the choice of where brackets go.
    """

    def of(self, node: Node) -> str:
        return getattr(self, type(node).__name__.lower())(node)

    def bracketed(self, node: Node) -> str:
        return f"({self.of(node)})"

    def within(self, node: Node, loose: tuple[type, ...]) -> str:
        """Return the node, in brackets if it is of a kind that binds too loosely for its place."""
        return self.bracketed(node) if isinstance(node, loose) else self.of(node)

    def sign(self, sign: str) -> str:
        return sign

    def number(self, node: Number) -> str:
        return node.text

    def name(self, node: Name) -> str:
        return node.text

    def text(self, node: Text) -> str:
        return f'"{node.words}"'

    def measured(self, node: Measured) -> str:
        return f"{self.of(node.value)} {node.unit}"

    def sample(self, node: Sample) -> str:
        name, argument = self.name(Name(node.name)), self.of(node.argument)
        return f"{name}({argument})" if is_transform(node.name) else f"{name}[{argument}]"

    def call(self, node: Call) -> str:
        if node.function == "°":
            return f"{self.atom(node.argument)}°"
        if node.function == "abs" and "|" not in self.of(node.argument):
            return f"|{self.of(node.argument)}|"
        return node.function + self.bracketed(node.argument)

    def atom(self, node: Node) -> str:
        """Return the node as the base of a power, in brackets unless it is a single thing."""
        is_degrees = isinstance(node, Call) and node.function == "°"
        is_plain = isinstance(node, Number | Name | Sample | Call | NumberList) and not is_degrees
        return self.of(node) if is_plain else self.bracketed(node)

    def negative(self, node: Negative) -> str:
        return "-" + self.within(node.term, SIGNED)

    def plusminus(self, node: PlusMinus) -> str:
        return f"{self.sign('±')} {self.within(node.term, SIGNED)}"

    def sum(self, node: Sum, wrap: str = "") -> str:
        written = self.within(node.terms[0], (Sum,))
        for term in node.terms[1:]:
            sign = {Negative: "-", PlusMinus: self.sign("±")}.get(type(term), "+")
            inner = term.term if isinstance(term, Negative | PlusMinus) else term
            written += f" {wrap}{sign} {self.within(inner, SIGNED)}"
        return written

    def factor(self, node: Node, *, is_last: bool) -> str:
        loose = (*SIGNED, Product, Star, Quotient)
        return self.within(node, loose if is_last else (*loose, Series))

    def joint(self, before: Node, written: str, factor: str) -> str:
        """Return what goes between two factors, so that they are not read as one thing or as a word."""
        ends_in_a_name = re.search(r"[^\W\d]\w*$", written)
        could_be_an_argument = (
            factor[0] in "({" and ends_in_a_name and ends_in_a_name[0] not in ("z", "s", "n", "K")
        )
        could_be_an_equation_number = re.fullmatch(r"\([\d.a-d-]+\)", factor)
        if factor[0] in "0123456789." or could_be_an_argument or could_be_an_equation_number:
            return "·"
        is_tight = isinstance(before, Number) and re.match(r"[zπ(]", factor)
        return "" if is_tight or (written[-1] in ")zsnK" and factor[0] == "(") else " "

    def product(self, node: Product) -> str:
        written = ""
        for place, each in enumerate(node.factors):
            factor = self.factor(each, is_last=place == len(node.factors) - 1)
            if place:
                written += self.joint(node.factors[place - 1], written, factor)
            written += factor
        return written

    def star(self, node: Star) -> str:
        sign = self.sign("∗") if node.sure else "*"
        return f" {sign} ".join(self.within(factor, (*SIGNED, Star, Series)) for factor in node.factors)

    def quotient(self, node: Quotient) -> str:
        top = self.within(node.top, (*SIGNED, Star, Quotient, Series))
        if isinstance(node.top, Product) and isinstance(node.top.factors[-1], Series):
            top = self.bracketed(node.top)
        bottom = self.within(node.bottom, (*SIGNED, Product, Star, Quotient, Series))
        # The parser refuses a bare 1 after a slash.
        return f"{top}/(1)" if bottom == "1" else f"{top}/{bottom}"

    def power(self, node: Power) -> str:
        exponent = self.of(node.exponent)
        is_plain = re.fullmatch(r"-?\d+|[nkN]", exponent) and node.base != Name("e")
        if not is_plain:
            exponent = f"({exponent})"
        return f"{self.atom(node.base)}^{exponent}"

    def series(self, node: Series) -> str:
        term = self.within(node.term, SIGNED)
        return f"sum_{{{node.letter}={self.of(node.first)}}}^{{{self.of(node.last)}}} {term}"

    def numberlist(self, node: NumberList) -> str:
        entries = [self.of(entry) for entry in node.entries]
        if node.origin is not None:
            entries[node.origin] = f"↑{entries[node.origin]}"
        return f"{{{', '.join(entries)}}}"


class _Latex(_Text):
    def bracketed(self, node: Node) -> str:
        inside = self.of(node)
        return rf"\left({inside}\right)" if re.search(r"frac|\\sum", inside) else f"({inside})"

    def sign(self, sign: str) -> str:
        return LATEX_SIGNS.get(sign, sign)

    def number(self, node: Number) -> str:
        return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", node.text)

    def atom(self, node: Node) -> str:
        has_its_own_power = isinstance(node, Number | Call) and "^" in self.of(node)[:40]
        return self.bracketed(node) if has_its_own_power else super().atom(node)

    def name(self, node: Name) -> str:
        """Return a name with its subscript lowered, as the 0 of b0 and the lp of H_lp are."""
        stem = re.fullmatch(r"(.+?)(?:_?(\d+)|_(.+))?", node.text)[1]  # type: ignore[index]
        index = node.text[len(stem) :].removeprefix("_")
        stem = rf"\mathrm{{{stem}}}" if len(stem) > 1 else self.sign(stem)
        if len(index) > 1 and not index.isdigit():
            index = rf"\mathrm{{{index}}}"
        return f"{stem.strip()}_{{{index}}}" if index else stem

    def text(self, node: Text) -> str:
        return rf"\text{{{node.words}}}"

    def measured(self, node: Measured) -> str:
        return rf"{self.of(node.value)}\,\text{{{node.unit}}}"

    def call(self, node: Call) -> str:
        inside = self.of(node.argument)
        match node.function:
            case "°":
                return rf"{self.atom(node.argument)}^{{\circ}}"
            case "sqrt":
                return rf"\sqrt{{{inside}}}"
            case "exp":
                return f"e^{{{self.raised(node.argument)}}}"
            case "abs" if "|" not in inside:
                return f"|{inside}|"
            case "abs" | "acosh" | "asinh" | "atanh":
                return rf"\operatorname{{{node.function}}}{self.bracketed(node.argument)}"
        name = re.sub("^a", "arc", node.function)
        return rf"\{name}{self.bracketed(node.argument)}"

    def factor(self, node: Node, *, is_last: bool) -> str:
        """Return a factor. A fraction needs no brackets here, since its bar does their work."""
        if isinstance(node, Quotient) and not isinstance(node.top, Negative):
            return self.of(node)
        return super().factor(node, is_last=is_last)

    def joint(self, before: Node, written: str, factor: str) -> str:
        ends_in_a_name = isinstance(before, Name) and before.text not in ("z", "s", "n", "K", "π", "j")
        if re.match(r"[\d.]|\\t?frac", factor) or (ends_in_a_name and re.match(r"\(|\\left|\{|\\\{", factor)):
            return r" \cdot "
        # A signal or a function is set off by a thin space.
        if re.match(r"[a-zδ\\]\w*(?:_\{\w+\})? ?\[|\\(?:cos|sin|tan|ln|arc)", factor):
            return r"\,"
        return " " if written[-1].isalpha() or factor[0] in "ed" else ""

    def quotient(self, node: Quotient) -> str:
        sign, top = ("-", node.top.term) if isinstance(node.top, Negative) else ("", node.top)
        above, below = self.of(top), self.of(node.bottom)
        is_small = not letters(node) & {"z", "s", "K"} and len(above + below) < SMALL_FRACTION
        command = r"\tfrac" if is_small else r"\frac"
        return f"{sign}{command}{{{above}}}{{{below}}}"

    def raised(self, node: Node) -> str:
        """Return an exponent. There a plain fraction is written with a slash."""
        if isinstance(node, Negative):
            return f"-{self.raised(node.term)}" if isinstance(node.term, Quotient) else self.of(node)
        if (
            isinstance(node, Quotient)
            and isinstance(node.bottom, Number | Name)
            and " " not in self.of(node.bottom).strip()
        ):
            return _Text.quotient(self, node)
        return self.of(node)

    def power(self, node: Power) -> str:
        return f"{self.atom(node.base)}^{{{self.raised(node.exponent)}}}"

    def series(self, node: Series) -> str:
        return "\\" + super().series(node)

    def numberlist(self, node: NumberList) -> str:
        entries = [self.of(entry) for entry in node.entries]
        if node.origin is not None:
            entries[node.origin] = rf"\underset{{\uparrow}}{{{entries[node.origin]}}}"
        return r"\{" + f", {BREAK}".join(entries) + r"\}"


def text(node: Node) -> str:
    return _Text().of(node)


def latex(node: Node) -> str:
    """Return LaTeX with a BREAK wherever the line may wrap."""
    return _Latex().sum(node, BREAK) if isinstance(node, Sum) else _Latex().of(node)


def statement_text(statement: Statement) -> str:
    written = text(statement.sides[0])
    for relation, side in zip(statement.relations, statement.sides[1:], strict=True):
        written += f" {relation} {text(side)}"
    return written


def statement_latex(statement: Statement) -> str:
    written = latex(statement.sides[0])
    for relation, side in zip(statement.relations, statement.sides[1:], strict=True):
        # A short side, such as x[n] or 1/2, stays with what follows it.
        wrap = BREAK if len(written) > SHORT_SIDE or relation in "↔⇒" else ""
        written += f" {wrap}{LATEX_SIGNS.get(relation, relation)} {latex(side)}"
    return written
