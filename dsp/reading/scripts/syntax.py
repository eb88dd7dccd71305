"""Helpers to build and to search Python's syntax tree, which both languages are parsed to."""

import ast
from collections.abc import Iterable
from typing import Any

# No script can spell a name that starts with @, so operators and markers take such names.
BROKEN = "@broken"
# The most lines of Python that may fail to parse.
MAX_BROKEN = 40
# The methods that change a list in place.
LIST_CHANGES = {"append", "extend", "insert", "reverse", "pop"}


def call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name), list(arguments), [])


def broken_call(text: str) -> ast.Call:
    """Return the node that stands for a statement that could not be parsed."""
    return call(BROKEN, ast.Constant(text))


def walk(body: Iterable[ast.AST], within: Any = ast.AST) -> list[ast.AST]:
    """Return these nodes and their descendants, going only through nodes of the type `within`.

    It takes a third of the time of `ast.walk`.
    """
    nodes = list(body)
    # The list grows as it is read, so the children are visited in their turn.
    for node in nodes:
        for part in vars(node).values():
            if isinstance(part, within):
                nodes.append(part)
            elif type(part) is list:
                nodes += [each for each in part if isinstance(each, within)]
    return nodes


def called_name(node: ast.AST) -> str:
    """Return the last word of a call's function, as "freqz" for signal.freqz(b), or "" for another node."""
    function: Any = getattr(node, "func", None)
    return getattr(function, "id", "") or getattr(function, "attr", "")


def base_name(node: ast.AST) -> str:
    """Return the name that an expression starts from, as "b" for b, b[0].real or b(1), or else ""."""
    while isinstance(node, ast.Subscript | ast.Attribute | ast.Call | ast.Starred):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


def leaves(target: ast.expr) -> list[ast.expr]:
    """Return the single targets inside a tuple of them: `a, (b, c[0])` gives a, b and c[0]."""
    if isinstance(target, ast.Tuple | ast.List):
        return [leaf for part in target.elts for leaf in leaves(part)]
    return [target]


def targets(node: ast.AST) -> list[ast.expr]:
    """Return everything that a statement or a clause assigns to."""
    given = [
        *getattr(node, "targets", ()),
        getattr(node, "target", None),
        getattr(node, "optional_vars", None),
    ]
    return [leaf for target in given if target for leaf in leaves(target)]
