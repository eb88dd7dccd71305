"""Python's values and operators: the lowest of the three layers that python.py describes.

Lists and arrays are real ones, so two names for one of them behave as they do in Python. One that may have
been changed in an unknown way is "spoiled", and is then unknown under all of its names.
"""

import ast
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import systems
from .dialogue import Dialogue
from .evaluator import Interpreter
from .python_functions import CONSTANTS, MODULES, TYPES
from .state import NUMBERS_A_STEP
from .syntax import base_name
from .systems import SYSTEM_STEPS, System
from .values import MAX_DEPTH, MAX_SIZE, Function, Unfollowed, Unknown, Variable, check_size, require_known

OPERATORS: dict[type, Any] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod, ast.Pow: operator.pow,
    ast.BitAnd: operator.and_, ast.BitOr: operator.or_, ast.Eq: operator.eq, ast.NotEq: operator.ne,
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Is: operator.is_, ast.IsNot: operator.is_not,
    ast.USub: operator.neg, ast.UAdd: operator.pos, ast.Not: operator.not_, ast.Invert: operator.invert,
}  # fmt: skip
SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
# A longer integer is turned to a float, which overflows, so that no arithmetic is slow.
MAX_INTEGER_BITS = 1024
# Copying a list item by item is slower than handing on an array.
ITEMS_A_STEP = 8


@dataclass(frozen=True)
class Imported:
    """A module or something in one, by its dotted name."""

    path: str


def import_path(path: str) -> Any:
    """Return the value of a known constant, such as numpy.pi, or else an `Imported`."""
    module, _, name = path.rpartition(".")
    return CONSTANTS[name] if module in MODULES and name in CONSTANTS else Imported(path)


def _owner(value: Any) -> Any:
    """Return the array whose numbers a slice shares. Any other value is its own owner."""
    return value.base if isinstance(value, np.ndarray) and value.base is not None else value


class PythonValues(Interpreter):
    def __init__(self, body: list[ast.stmt], dialogue: Dialogue) -> None:
        super().__init__(body, dialogue)
        # Each spoiled value and the reason, by its id. The value is kept, so that no other gets that id.
        self.spoiled: dict[int, tuple[Any, Unknown]] = {}

    def spoil(self, value: Any, reason: Unknown, depth: int = 0) -> None:
        if isinstance(value, list | dict | np.ndarray):
            if id(_owner(value)) in self.spoiled:
                return
            self.spoiled[id(_owner(value))] = _owner(value), reason
        if isinstance(value, list | tuple | dict) and depth < MAX_DEPTH:
            self.spend(len(value) // 10)
            for part in value.values() if isinstance(value, dict) else value:
                self.spoil(part, reason, depth + 1)

    def current(self, value: Any) -> Any:
        """Return the value or, if it has been spoiled, the unknown that says why."""
        spoiled = self.spoiled.get(id(_owner(value)))
        return spoiled[1] if spoiled else value

    def plain(self, value: Any) -> Any:
        """Return the value with its lists copied. Refuse it if it holds anything but data, or too much."""
        room = MAX_SIZE

        def copy(part: Any, depth: int) -> Any:
            nonlocal room
            part = require_known(self.current(part))
            if isinstance(part, np.ndarray):
                room -= part.size
            else:
                room -= len(part) if isinstance(part, range) else 1
            check_size(MAX_SIZE - room)
            if isinstance(part, list | tuple) and depth < MAX_DEPTH:
                return type(part)(copy(each, depth + 1) for each in part)
            if isinstance(part, Imported) and (name := part.path.rpartition(".")[2]) in TYPES:
                return TYPES[name]
            if isinstance(part, Imported):
                raise Unfollowed(f"{part.path} is never given a value")
            if isinstance(part, Function | list | tuple | dict):
                raise Unfollowed("it is given something other than numbers")
            return part

        try:
            return copy(value, 0)
        finally:
            count = MAX_SIZE - max(room, 0)
            self.spend(count // (NUMBERS_A_STEP if isinstance(value, np.ndarray) else ITEMS_A_STEP))

    def plain_or_unknown(self, value: Any) -> Any:
        return self.attempt(self.plain, value)

    def items(self, value: Any) -> Sequence[Any]:
        value = require_known(self.current(value))
        return value if isinstance(value, list | tuple) else list(self.plain(value))

    def truth(self, value: Any) -> bool:
        return bool(self.plain(value))

    def change_in_place(self, target: ast.expr, value: Any, work: Callable[[], Any]) -> Any:
        """Call `work` to change a list or an array. If the change fails or is in doubt, spoil the value."""
        result = self.may_not_run or self.attempt(work)
        if isinstance(result, Unknown):
            self.spoil(value, result)
        name = base_name(target)
        for scope in reversed(self.scopes):
            if variable := scope.get(name):
                # In a branch that may not run, the list is spoiled, and its name stays as it is.
                if not self.may_not_run:
                    scope[name] = Variable(variable.value, variable.trail | self.trail | 1 << self.line)
                break
        return result

    # Operators.

    def unary(self, op: ast.unaryop, operand: Any) -> Any:
        operand = self.plain(operand)
        if isinstance(operand, System) and isinstance(op, ast.USub):
            return systems.combine("*", -1, operand)
        return OPERATORS[type(op)](operand)

    def binary(self, op: ast.AST, left: Any, right: Any) -> Any:
        """Return the result of an arithmetic operator or a comparison."""
        if type(op) not in OPERATORS:
            raise Unfollowed("this operator is not known")
        left, right = require_known(self.current(left)), require_known(self.current(right))
        if isinstance(left, System) or isinstance(right, System):
            self.spend(SYSTEM_STEPS)
            return systems.combine(SIGNS.get(type(op), "operator"), self.plain(left), self.plain(right))
        lengths = [len(each) for each in (left, right) if isinstance(each, list | tuple | str | bytes)]
        if lengths and not any(isinstance(each, np.ndarray) for each in (left, right)):
            return self.binary_on_sequences(op, left, right, sum(lengths))
        return _arithmetic(op, self.plain(left), self.plain(right))

    def binary_on_sequences(self, op: ast.AST, left: Any, right: Any, length: int) -> Any:
        """Join, repeat or compare lists or texts, which have this length between them."""
        if isinstance(op, ast.Mod) or isinstance(left, Imported) or isinstance(right, Imported):
            return Unknown(self.line, "it is not a number", harmless=True)
        repeats = []
        if isinstance(op, ast.Mult):
            repeats = [each for each in (left, right) if isinstance(each, int | np.integer)]
        check_size(length, *repeats)
        self.spend(length // NUMBERS_A_STEP)
        if isinstance(op, ast.cmpop):
            left, right = self.plain((left, right))
        return OPERATORS[type(op)](left, right)

    def attribute(self, value: Any, name: str) -> Any:
        if isinstance(require_known(value), Imported):
            return import_path(f"{value.path}.{name}")
        if name in ("real", "imag", "T", "size", "shape", "ndim") and not isinstance(value, Function):
            return getattr(value, name)
        raise Unfollowed(f".{name} is not known")

    def subscript(self, value: Any, index: Any) -> Any:
        """Return `value[index]`."""
        if isinstance(value, Imported) and value.path in ("numpy.r_", "r_"):
            parts = self.plain(index) if isinstance(index, tuple) else [self.plain(index)]
            # Multiplying by 1 makes booleans integers, and fails for a slice, which is not followed here.
            return np.concatenate([np.atleast_1d(part) * 1 for part in parts])
        if not isinstance(require_known(value), list | tuple | dict | np.ndarray | range):
            raise Unfollowed("it takes a part of what is not a list")
        index = self.plain(index)
        if isinstance(value, np.ndarray):
            # A list of indices may pick more numbers than the array has, and each of them a whole row.
            picks = index if isinstance(index, tuple) else (index,)
            row_size = value[:1].size if value.ndim > 1 and np.ndim(picks[0]) else 1
            check_size(*map(np.size, picks), row_size)
        return self.current(value[index])


def _arithmetic(op: ast.AST, left: Any, right: Any) -> Any:
    """Apply an operator to numbers or arrays, within the limits on the size of the result."""
    is_integer_power = isinstance(op, ast.Pow) and isinstance(left, int)
    if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
        check_size(*np.broadcast_shapes(np.shape(left), np.shape(right)))
    elif is_integer_power and left.bit_length() * right.real > MAX_INTEGER_BITS:
        left = float(left)
    result = OPERATORS[type(op)](left, right)
    return float(result) if isinstance(result, int) and result.bit_length() > MAX_INTEGER_BITS else result
