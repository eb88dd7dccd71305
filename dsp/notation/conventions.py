"""Rewrite two other ways to give a system: as a function of e^(jω), or with an index other than n."""

from dataclasses import replace

from .tree import (
    INDICES,
    ONE,
    Call,
    Name,
    Negative,
    Node,
    Power,
    Product,
    Sample,
    Statement,
    is_transform,
    letters,
    rewrite_tree,
    samples,
    substitute_letters,
)

FREQUENCIES = frozenset("ωΩw")
OTHER_INDICES = frozenset("tiNm")
Z = Name("z")


def _exponent_of_e(node: Node) -> Node | None:
    """Return the x of e^x or of exp(x), and None for any other node."""
    if isinstance(node, Power) and node.base == Name("e"):
        return node.exponent
    if isinstance(node, Call) and node.function == "exp":
        return node.argument
    return None


def _power_of_z(node: Node, frequencies: frozenset[str]) -> Node | None:
    """Return the m of e^(jωm), which is z^m, or None if the node is no such power."""
    exponent = _exponent_of_e(node)
    product = exponent.term if isinstance(exponent, Negative) else exponent
    if not isinstance(product, Product):
        return None
    units = [each for each in product.factors if each in (Name("j"), Name("i"))]
    omegas = [each for each in product.factors if isinstance(each, Name) and each.text in frequencies]
    if len(units) != 1 or len(omegas) != 1:
        return None
    rest = list(product.factors)
    rest.remove(units[0])
    rest.remove(omegas[0])
    rest = rest or [ONE]
    count = rest[0] if len(rest) == 1 else Product(tuple(rest))
    return Negative(count) if isinstance(exponent, Negative) else count


def in_z(statement: Statement, valued: frozenset[str] = frozenset()) -> Statement:
    """Return H(e^jω) = 1/(1 − e^−jω) as H(z) = 1/(1 − z^−1). A frequency in `valued` is a constant."""
    used = letters(*statement.sides)
    frequencies = (FREQUENCIES & used) - valued
    if not frequencies or used & {"z", *INDICES}:
        return statement

    def change(node: Node) -> Node | None:
        if isinstance(node, Sample) and is_transform(node.name) and letters(node.argument) <= frequencies:
            return Sample(node.name, Z) if isinstance(node.argument, Name) else None
        count = _power_of_z(node, frequencies)
        if count is None:
            return None
        return Z if count == ONE else Power(Z, count)

    sides = tuple(rewrite_tree(side, change) for side in statement.sides)
    return statement if letters(*sides) & frequencies else replace(statement, sides=sides)


def with_index_n(statement: Statement) -> Statement:
    """Return an equation such as y(t) = y(t − 1) + x(t) with n for its index, which may be t, i, m or N."""
    signals = [each for each in samples(*statement.sides) if not is_transform(each.name)]
    if (
        len(signals) < 2
        or not any(each.name == "y" for each in signals)
        or letters(*statement.sides) & INDICES
    ):
        return statement
    shared = OTHER_INDICES.intersection(*(letters(each.argument) for each in signals))
    if len(shared) != 1:
        return statement
    renamed: dict[str, Node] = dict.fromkeys(shared, Name("n"))
    return replace(statement, sides=tuple(substitute_letters(side, renamed) for side in statement.sides))
