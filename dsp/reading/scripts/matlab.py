"""MATLAB's and Octave's rules for expressions, calls and assignments.

To find a pasted script's filter, its values are worked out, or "followed". matlab_parser.py has turned the
script into Python's `ast` nodes, with each operator as a call: `a + b` is a call of the name "@+". A call
and an index look alike, so x(1) is an index if x is a variable.

What cannot be followed raises `Unfollowed`, and the expression's value is then an `Unknown`, which keeps the
reason. A value's trail is the set of lines that it came through, for messages. Work is paid for with `spend`,
from a budget that ends endless scripts.
"""

import ast
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import quoted
from . import systems
from .dialogue import Dialogue
from .evaluator import Interpreter
from .matlab_arrays import OPERATORS, Unordered, get_part, matrix, with_part
from .matlab_designs import DESIGNS, WINDOWS, CallContext
from .matlab_functions import CONSTANTS, FUNCTIONS, OCTAVE_CONSTANTS
from .matlab_parser import parse_matlab
from .matlab_signatures import check_form
from .state import cost_of_call
from .syntax import BROKEN, base_name, called_name
from .systems import SYSTEM_STEPS, System
from .uses import MATLAB_USES, SETS_ANYTHING, Argument, matlab_uses, refused_use
from .values import Function, Scope, Unfollowed, Unknown, Variable, call_known, require_known

# Commands that change no variable. Any other lone word may be a script, which could change them all.
COMMANDS = {
    "clc", "clf", "cla", "close", "figure", "grid", "hold", "box", "legend", "axis", "format", "tic", "toc",
    "pause", "shg", "drawnow", "whos", "who", "zoom", "colorbar", "zgrid", "sgrid", "nexttile", "rand",
    "randn", "warning", "disp", "beep", "home", "subplot", "plot", "stem", "title", "xlabel", "ylabel",
}  # fmt: skip
CHANGES_A_SYSTEM = {"set", "scale", "normalize"}
# Which argument of each function is the sample time, counting from 0.
SAMPLE_TIME_PLACES = {"tf": 2, "filt": 2, "zpk": 3}


def _known_arguments(name: str, values: list[Any]) -> list[Any]:
    """Return a call's arguments, or refuse it if one is unknown. Only a sample time need not be known."""
    sample_time = SAMPLE_TIME_PLACES.get(name)
    # In tf('z', Ts) it comes second.
    if sample_time and values and isinstance(values[0], str):
        sample_time = 1
    return [each if place == sample_time else require_known(each) for place, each in enumerate(values)]


class Matlab(Interpreter):
    """The interpreter, with MATLAB's rules or, if `octave`, with Octave's."""

    def __init__(self, body: list[ast.stmt], dialogue: Dialogue, *, octave: bool) -> None:
        super().__init__(body, dialogue)
        self.octave = octave
        self.constants = CONSTANTS | (OCTAVE_CONSTANTS if octave else {})
        # What `end` stands for in the indices now being worked out.
        self.ends: list[Any] = []
        self.functions: dict[str, Function] = {}

    def items(self, value: Any) -> Sequence[Any]:
        """Return the columns of a matrix, which are what a `for` loop goes through."""
        array = matrix(value)
        if not array.size:
            return []
        return [array[:, k : k + 1] for k in range(array.shape[1])]

    def truth(self, value: Any) -> bool:
        return bool(matrix(value).size and matrix(value).all())

    def function(self, node: ast.FunctionDef | ast.Lambda) -> Function:
        """Return a function that sees no outer variable. An anonymous one keeps the values that it names."""
        function = super().function(node)
        kept: Scope = {}
        if isinstance(node, ast.Lambda):
            for name in {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}:
                if variable := self.find(name):
                    kept[name] = variable
        return Function(function.node, outer=(kept,), defaults={})

    def own_function(self, name: str) -> Function | None:
        return self.functions.get(name)

    def define(self, name: str, function: Function) -> None:
        self.functions[name] = function

    def expression(self, node: ast.expr, outputs: int) -> Any:
        match node:
            case ast.Constant():
                return node.value if isinstance(node.value, str) else matrix(node.value)
            case ast.Name(id="end") if self.ends:
                return self.ends[-1]
            case ast.Name():
                if variable := self.find(node.id):
                    self.trail |= variable.trail
                    return variable.value
                if node.id in self.constants:
                    return matrix(self.constants[node.id])
                if function := self.own_function(node.id):
                    return self.call_own(function, [], outputs)
                raise Unfollowed(f"{node.id} is never given a value")
            case ast.Call():
                return self.call(node, outputs)
            case ast.Attribute():
                fields = require_known(self.value(node.value))
                if isinstance(fields, dict) and node.attr in fields:
                    return fields[node.attr]
                raise Unfollowed(f".{node.attr} is not known")
            case ast.Lambda():
                return self.function(node)
        # The only other node that the parser makes is a cell's contents, as in c{1}.
        raise Unfollowed("cell arrays are not followed")

    def indices(self, array: Any, nodes: list[ast.expr]) -> list[Any]:
        """Return the values of an array's indices. In each, `end` is the length along that axis."""
        values = []
        for axis, node in enumerate(nodes):
            # A lone index counts through the whole array, and an axis past the last has length 1.
            lengths = [np.size(array)] if len(nodes) == 1 else [*np.shape(array), *[1] * len(nodes)]
            self.ends.append(array if isinstance(array, Unknown) else matrix(lengths[axis]))
            values.append(self.value(node))
            self.ends.pop()
        return values

    def operate(self, sign: str, nodes: list[ast.expr]) -> Any:
        """Return the result of an operator. The signs "row" and "rows" join what stands in [ ]."""
        if sign == "&&":
            return matrix(self.truth(self.value(nodes[0])) and self.truth(self.value(nodes[1])))
        if sign == "||":
            return matrix(self.truth(self.value(nodes[0])) or self.truth(self.value(nodes[1])))
        values = [self.value(node) for node in nodes]
        for value in values:
            require_known(value)
        if any(isinstance(value, System) for value in values):
            self.spend(SYSTEM_STEPS)
            if sign in ("row", "rows") and len(values) == 1:
                return values[0]
            if sign == "unary-":
                return systems.combine("*", -1, *values)
            return systems.combine(sign.lstrip("."), *values)
        if sign not in OPERATORS:
            raise Unfollowed("cell arrays are not followed" if sign == "{}" else f"{sign} is not known")
        return OPERATORS[sign](*values)

    def call(self, node: ast.Call, outputs: int) -> Any:
        """Return the value of `name(…)`, which is an operator, a call of a function, or an index."""
        name = base_name(node.func)
        if name == BROKEN:
            return self.skip_unparsed(node.args[0].value)  # type: ignore[attr-defined]
        if name.startswith("@") and isinstance(node.func, ast.Name):
            return self.operate(name[1:], node.args)
        is_named_function = not (self.find(name) or isinstance(node.func, ast.Call))
        if is_named_function:
            if isinstance(node.func, ast.Attribute):
                name += f".{node.func.attr}"
            given = [Argument(self.trace(each), getattr(each, "id", "")) for each in node.args]
            if function := self.own_function(name):
                return self.call_own(function, given, outputs)
            return self.call_library(name, given, outputs)
        value = self.value(node.func)
        if isinstance(value, Function):
            return self.call_own(value, [Argument(self.trace(each), "") for each in node.args], outputs)
        indices = self.indices(value, node.args)
        return get_part(matrix(value), *indices)

    def call_own(self, function: Function, given: list[Argument], outputs: int) -> Any:
        """Call one of the script's functions. Its results are what its output variables hold at the end."""
        node = function.node
        scope = {name.arg: each.variable for name, each in zip(node.args.args, given, strict=False)}
        scope["nargin"] = Variable(matrix(len(given)), trail=0)
        scope["nargout"] = Variable(matrix(outputs), trail=0)
        # The parser keeps the output variables where Python has its return annotation.
        output_names = getattr(node.returns, "elts", [])

        def results() -> Any:
            values = tuple(map(self.value, output_names[: max(outputs, 1)]))
            return values[0] if len(values) == 1 else values

        return self.enter(function, scope, results)

    def call_library(self, name: str, given: list[Argument], outputs: int) -> Any:
        """Call a function that the script does not define. Return one result, or a tuple of several."""
        # window(@hamming, n) is hamming(n).
        if name == "window" and given and given[0].name in WINDOWS and not self.find(given[0].name):
            name, given = given[0].name, given[1:]
        values = [each.value for each in given]
        if name == "input":
            return self.typed_value(*values[:2])
        self.side_effects(name, given, outputs)
        if name not in FUNCTIONS and name not in DESIGNS:
            raise Unfollowed(f"what {name} gives is not known")
        values = _known_arguments(name, values)
        check_form(name, values, outputs, octave=self.octave)
        results = self.results(name, values, outputs)
        if outputs > len(results):
            raise Unfollowed(f"{name} with {outputs} outputs is not known")
        if outputs < 2:
            return results[0]
        # The assignment that follows recognises a design by the identity of this tuple, so avoid a copy.
        return results if outputs == len(results) else results[:outputs]

    def results(self, name: str, values: list[Any], outputs: int) -> tuple[Any, ...]:
        """Return all the outputs of a function from the tables."""
        self.spend(cost_of_call(name, values))
        if name in DESIGNS:
            return self.record_design(
                call_known(name, DESIGNS[name], CallContext(outputs, self.octave), *values)
            )
        result = call_known(name, FUNCTIONS[name], *values)
        if isinstance(result, System):
            self.spend(SYSTEM_STEPS)
        return tuple(self.items(result)) if name == "size" and outputs == 2 else (result,)

    def side_effects(self, name: str, given: list[Argument], outputs: int) -> None:
        """Take up what a call does besides giving a result: it may use a filter, or change variables."""
        values = [each.value for each in given]
        if name in MATLAB_USES:
            try:
                check_form(name, values, outputs, octave=self.octave)
                self.uses += matlab_uses(name, given, self.line)
            except Unfollowed as stop:
                self.uses.append(refused_use(name, stop.cause, self.line))
        elif name in SETS_ANYTHING and (not outputs or name.startswith("eval")):
            self.forget_all(f"{name} may change it")
        elif name in ("clear", "clearvars"):
            self.clear(values)
        elif name == "syms":
            for letter in values:
                if isinstance(letter, str):
                    self.set(letter, self.attempt(systems.variable, letter))
        elif name in CHANGES_A_SYSTEM and given and isinstance(values[0], System):
            self.set(given[0].name, self.unknown(f"{name} changes it in a way that is not followed"))

    def typed_value(self, prompt: Any = "", mode: Any = None) -> Any:
        """Return what `input` gives: the answer as an expression or, in the mode 's', as text."""
        text = self.answer(prompt)
        if isinstance(mode, str):
            return text
        # By itself, `pi /4` would be a command with an argument, like `hold on`. In an assignment it is not.
        match parse_matlab(f"answer = {text}"):
            case [ast.Assign(value=typed)] if called_name(typed) != BROKEN:
                return self.value(typed)
        raise Unfollowed(f"the answer {quoted(text)} is no MATLAB value, such as 0.2*pi or [1 2 1]")

    def clear(self, words: list[Any]) -> None:
        """Remove the variables that `clear` names, or all of them if it names none."""
        names = [word for word in words if isinstance(word, str) and word not in ("all", "variables", "-all")]
        if any(not re.fullmatch(r"\w+", name) for name in names):
            self.forget_all("clear may remove it")
        else:
            for name in names or list(self.scopes[-1]):
                self.scopes[-1].pop(name, None)

    def assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Tuple) and len(target.elts) == 1:
            target = target.elts[0]
        elif isinstance(target, ast.Tuple) and not isinstance(value, tuple | Unknown):
            value = self.unknown("it gives one value for several names")
        super().assign(target, value)

    def assign_part(self, target: ast.expr, value: Any) -> None:
        """Run `x(1) = value` or `x.field = value`, by assigning a changed copy to x."""
        holder = target.func if isinstance(target, ast.Call) else getattr(target, "value", None)
        # The holder is the x of `x(1) = …` or of `x.field = …`.
        if not (
            isinstance(target, ast.Call | ast.Attribute) and isinstance(holder, ast.Name | ast.Attribute)
        ):
            raise Unfollowed("this kind of assignment is not followed")
        before = self.value(holder) if self.find(base_name(holder)) else None
        if isinstance(target, ast.Attribute):
            if not isinstance(require_known(before), dict | None):
                raise Unfollowed(f"setting .{target.attr} is not followed")
            self.assign(holder, {**(before or {}), target.attr: value})
        else:
            array = np.zeros((0, 0)) if before is None else matrix(before)
            after = with_part(array, self.indices(array, target.args), value)
            # A list of roots may be in another order in MATLAB than here, and that stays so after a change.
            self.assign(holder, after.view(Unordered) if isinstance(array, Unordered) else after)

    def simple_statement(self, node: ast.stmt) -> None:
        """Run an expression or a lone word. The value of an expression goes to `ans`."""
        assert isinstance(node, ast.Expr)
        word = getattr(node.value, "id", "")
        if word in ("clear", "clearvars") or word in SETS_ANYTHING:
            self.value(ast.Call(node.value, [], []), 0)
        elif word and not (
            word in COMMANDS or word in self.constants or self.find(word) or self.own_function(word)
        ):
            self.forget_all(f"{word} may be a script that changes it")
        else:
            value = self.value(node.value, 0)
            if not isinstance(value, tuple) and not self.find(word):
                self.set("ans", value)
