"""Write the note that says what an answer in letters takes for granted, such as that a ≠ 1."""

from typing import Any

import sympy as sp

from ..errors import FilterError
from ..notation import tree
from .algebra.lines import sides_of
from .algebra.numbers import key, radius, tidy
from .algebra.symbols import ValuedSymbol, factored_form, has_letters
from .questions.types import Answer
from .working.desk import Desk, Transformed


def _constants(desk: Desk, nodes: list[tree.Node]) -> list[Any]:
    """Return the values of those nodes that have letters in them, and no variable."""
    names = {name for name, _ in desk.letters}
    values = []
    for node in nodes:
        used = tree.letters(node)
        if used & names and used <= names | {"π", "e", "j"}:
            try:
                values.append(desk.exact().of(node))
            except FilterError:
                continue
    return values


def _not_zero(desk: Desk, value: Any) -> list[str]:
    """Return the condition that each factor of a denominator is not 0: "p ≠ 1" for 1 − p."""
    conditions = []
    for factor in (each.as_base_exp()[0] for each in sp.Mul.make_args(factored_form(value))):
        if not has_letters(factor) or factor.is_nonnegative:
            continue
        letter = min(factor.atoms(ValuedSymbol), key=lambda each: each.name)
        slope = sp.diff(factor, letter)
        if slope.is_number:
            # The factor is linear in this letter, so it can be solved for it.
            conditions.append(f"{letter.name} ≠ {desk.write.number(tidy(letter - factor / slope))}")
        else:
            conditions.append(f"{desk.write.number(factor)} ≠ 0")
    return conditions


def _conditions_of_formula(desk: Desk, line: str) -> list[str]:
    """Return the conditions that no denominator is 0, and that what is under a square root is positive."""
    nodes = list(tree.walk(*sides_of(line)))
    conditions = []
    for value in _constants(desk, [node.bottom for node in nodes if isinstance(node, tree.Quotient)]):
        conditions += _not_zero(desk, value)
    under_roots = [node.argument for node in nodes if isinstance(node, tree.Call) and node.function == "sqrt"]
    return conditions + [f"{desk.write.number(value)} > 0" for value in _constants(desk, under_roots)]


def _conditions_of_poles(desk: Desk, found: Transformed) -> list[str]:
    """Return the conditions that each pole stays on its present side of the unit circle."""
    conditions = []
    for pole, _ in found.ratio.reduced.poles:
        size = radius(pole)
        if has_letters(size):
            relation = "<" if key(size).real < 1 else ">"
            conditions.append(f"{desk.write.number(size)} {relation} 1")
    return conditions


def assumptions_note(desk: Desk, answer: Answer, *, needs_decay: bool) -> str:
    """Return a sentence such as "It assumes that a is real, and that a ≠ 1."

    If the answer `needs_decay`, each pole must stay on its side of the unit circle.
    """
    conditions = [f"{name} > 0" for name, symbol in desk.letters if symbol.is_positive]
    conditions += _conditions_of_formula(desk, answer.line)
    if needs_decay and answer.about:
        conditions += _conditions_of_poles(desk, answer.about)
    *others, last = [name for name, _ in desk.letters]
    are_real = f"{', '.join(others)} and {last} are real" if others else f"{last} is real"
    if not conditions:
        return f"It assumes that {are_real}."
    return f"It assumes that {are_real}, and that {', '.join(dict.fromkeys(conditions))}."
