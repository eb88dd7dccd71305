"""Typeset a line that the solver has written as plain text, or put numbers into it."""

import re

import sympy as sp

from ...notation import tree
from ...notation.parsing import as_written, parse
from ...notation.printing import BREAK, statement_latex, statement_text
from ...notation.printing import text as node_text
from ...notation.spelling import respell
from ...notation.tokens import parts_between
from ...notation.tree import Node, Statement
from .numbers import from_mpmath, numeric
from .values import Symbolic
from .writing import Writer

Table = tuple[tuple[str, ...], ...]
# What joins the statements of a line, and how that is typeset.
JOINTS = {
    "; ": rf";\quad {BREAK}",
    " or ": rf"\quad \text{{or}} \quad {BREAK}",
    " for ": rf"\quad \text{{for}} \quad {BREAK}",
}


def _statements(line: str) -> list[Statement]:
    """Parse the statements of a line that has commas between them."""
    # A capital before a bracket, as in P(1) or T(z), is a function. Only the gain K is a factor there.
    declared = frozenset(re.findall(r"(?<!\w)([A-JL-Z]\w*)\(", line))
    return [as_written(part, declared) for part in parts_between(respell(line), ",")]


def sides_of(line: str) -> list[Node]:
    """Return the tree of each side of each statement in a line."""
    parts = re.split("|".join(JOINTS), line)
    return [side for part in parts for statement in _statements(part) for side in statement.sides]


def latex(line: str) -> str:
    """Return LaTeX for statements with commas or JOINTS between them. Words stand in double quotes."""
    for joint, typeset in JOINTS.items():
        if joint in line:
            return typeset.join(map(latex, line.split(joint)))
    return rf",\quad {BREAK}".join(map(statement_latex, _statements(line)))


def plain(line: str) -> str:
    """Return the line without the double quotes that mark its words."""
    return line.replace('"', "")


def table_latex(table: Table) -> str:
    """Return a table with a rule under its first row."""
    head, *rows = (" & ".join(latex(cell) if cell else r"\;" for cell in row) for row in table)
    body = r" \\ ".join(rows)
    alignment = "r" * len(table[0])
    array = rf"\begin{{array}}{{{alignment}}} {head} \\ \hline {body} \end{{array}}"
    return array.replace(BREAK, "")


def table_text(table: Table) -> str:
    rows = [[plain(cell) for cell in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("   ".join(map(str.rjust, row, widths)).rstrip() for row in rows)


def with_value(formula: str, letter: str, value: str, reciprocal: str = "") -> str:
    """Return the formula with a value in the place of a letter, and nothing worked out.

    With z = 1/2 and its reciprocal 2, "1 + 3z^-1" gives "1 + 3·2".
    """

    def put(node: Node) -> Node | None:
        match node:
            case tree.Power(tree.Name(name), tree.Negative(count)) if name == letter and reciprocal:
                return parse(reciprocal) if count == tree.ONE else tree.Power(parse(reciprocal), count)
            case tree.Name(name) if name == letter:
                return parse(value)
        return None

    return node_text(tree.rewrite_tree(parse(formula), put))


def _as_decimal(node: Node) -> Node | None:
    """Return a decimal for a constant with a root or a function in it, and None for any other node."""
    parts = list(tree.walk(node))
    is_constant = tree.letters(node) <= {"π", "e", "j"} and not any(
        isinstance(each, tree.Sample | tree.Text | tree.NumberList) for each in parts
    )
    if not (is_constant and any(isinstance(each, tree.Call) for each in parts)):
        return None
    value = from_mpmath(numeric(sp.S.One * Symbolic({}).of(node)))
    return parse(Writer(decimals=True).number(value))


def in_decimals(line: str) -> str:
    """Return the line with a decimal for each surd, or an empty string if it has none.

    "x = (1 + √5)/2" gives "x ≈ 1.6180".
    """
    for joint in JOINTS:
        if joint in line:
            parts = [(in_decimals(part), part) for part in line.split(joint)]
            if not any(new for new, _ in parts):
                return ""
            return joint.join(new or old for new, old in parts)
    before = _statements(line)
    after = []
    for statement in before:
        sides = tuple(tree.rewrite_tree(side, _as_decimal) for side in statement.sides)
        relations = tuple(each.replace("=", "≈") for each in statement.relations)
        after.append(statement if sides == statement.sides else Statement(sides, relations))
    return ", ".join(map(statement_text, after)) if after != before else ""
