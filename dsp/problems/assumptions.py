"""What an answer in letters takes for granted, in words."""

from typing import Any

import sympy as sp

from ..errors import FilterError
from ..notation import tree
from .algebra.lines import sides_of
from .algebra.numbers import key, radius, tidy
from .algebra.symbols import ValuedSymbol, factored_form, has_letters
from .questions.types import Answer
from .working.desk import Desk


def _constants(desk: Desk, nodes: list[tree.Node]) -> list[Any]:
    """Return the values of those nodes that have letters in them, and no variable."""
    names, values = {name for name, _ in desk.letters}, []
    for node in nodes:
        if tree.letters(node) & names and tree.letters(node) <= names | {"π", "e", "j"}:
            try:
                values.append(desk.exact().of(node))
            except FilterError:
                continue
    return values


def _not_zero(desk: Desk, value: Any) -> list[str]:
    """Return that each factor of a denominator is not 0: "p ≠ 1" for 1 − p."""
    conditions = []
    for factor in (each.as_base_exp()[0] for each in sp.Mul.make_args(factored_form(value))):
        if not has_letters(factor) or factor.is_nonnegative:
            continue
        letter = min(factor.atoms(ValuedSymbol), key=lambda each: each.name)
        slope = sp.diff(factor, letter)
        if slope.is_number:
            conditions.append(f"{letter.name} ≠ {desk.write.number(tidy(letter - factor / slope))}")
        else:
            conditions.append(f"{desk.write.number(factor)} ≠ 0")
    return conditions


def assumptions(desk: Desk, answer: Answer, *, needs_decay: bool) -> list[str]:
    """Return the note on an answer.

    If it `needs_decay`, each pole must stay on its side of the unit circle.
    """
    write, nodes = desk.write, list(tree.walk(*sides_of(answer.line)))
    conditions = [f"{name} > 0" for name, symbol in desk.letters if symbol.is_positive]
    for value in _constants(desk, [node.bottom for node in nodes if isinstance(node, tree.Quotient)]):
        conditions += _not_zero(desk, value)
    under_roots = [node.argument for node in nodes if isinstance(node, tree.Call) and node.function == "sqrt"]
    conditions += [f"{write.number(value)} > 0" for value in _constants(desk, under_roots)]
    poles = [pole for pole, _ in answer.about.ratio.reduced.poles] if needs_decay and answer.about else []
    for size in filter(has_letters, map(radius, poles)):
        conditions.append(f"{write.number(size)} {'<' if key(size).real < 1 else '>'} 1")
    names = [name for name, _ in desk.letters]
    real = f"{', '.join(names[:-1])} and {names[-1]} are real" if names[1:] else f"{names[0]} is real"
    listed = "".join(f", {each}" for each in dict.fromkeys(conditions))
    return [f"It assumes that {real}{listed.replace(', ', ', and that ', 1)}."]
