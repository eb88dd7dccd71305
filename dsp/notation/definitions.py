"""Letters that are given a value beside a formula, as in "H(z) = z/(z − a), a = 0.9"."""

from collections.abc import Iterable

from ..errors import FilterError, quoted
from .tree import (
    INDICES,
    Measured,
    Name,
    Node,
    Number,
    NumberList,
    Product,
    Quotient,
    Statement,
    letters,
    samples,
    walk,
)
from .units import UNITS, Dimension

# The letters whose value may have a unit.
DIMENSIONS: dict[str, Dimension] = {"T": "time", "f_s": "rate"}


def defined_letters(statement: Statement) -> list[str]:
    """Return the letters to which a statement gives a number, if any: a and b in "a = b = 1/2"."""
    *names, value = statement.sides
    if not statement.is_equality or not all(isinstance(name, Name) for name in names):
        return []
    is_list = any(isinstance(node, NumberList) for node in walk(value))
    if is_list or samples(value) or letters(value) & {"z", "s", *INDICES}:
        return []
    return sorted(letters(*names))


def in_base_unit(name: str, value: Node, dimension: Dimension | None) -> Node:
    """Return a value in seconds, hertz or radians, with no unit left on it."""
    if not isinstance(value, Measured):
        return value
    unit = UNITS[value.unit]
    if unit.dimension not in (dimension, "angle"):
        raise FilterError(f"{quoted(name)} is not in {value.unit}. Give it as a plain number.")
    if unit.scale.denominator > 1:
        return Quotient(value.value, Number(str(unit.scale.denominator)))
    return Product((Number(str(unit.scale)), value.value)) if unit.scale > 1 else value.value


def values_of(statements: Iterable[Statement]) -> dict[str, Node]:
    """Return each defined letter's value. A letter with two values is refused."""
    values: dict[str, Node] = {}
    for statement in statements:
        for name in defined_letters(statement):
            if name in ("z", "s"):
                raise FilterError(
                    f"{quoted(statement.text)}: {name} is the variable, "
                    "and takes no value, not even a plain number."
                )
            value = in_base_unit(name, statement.sides[-1], DIMENSIONS.get(name))
            if values.setdefault(name, value) != value:
                raise FilterError(f"{quoted(name)} has a second value. Give one at a time.")
    return values
