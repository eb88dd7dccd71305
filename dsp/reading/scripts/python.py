"""Python's rules.

Lists and arrays are real ones, so two names for one of them behave as they do in Python.
"""

import ast
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import quoted
from . import systems
from .dialogue import Dialogue
from .evaluator import NUMBERS_A_STEP, Interpreter
from .python_functions import CONSTANTS, FUNCTIONS, METHODS, MODULES, OWN, TYPES, Known
from .python_parser import parse_python
from .python_signatures import check_form
from .syntax import BROKEN, LIST_CHANGES, base_name, called
from .systems import SYSTEM_STEPS, System
from .uses import PYTHON_USES, Argument, python_uses, refused_use
from .values import (
    MAX_DEPTH,
    MAX_SIZE,
    Function,
    Made,
    Unfollowed,
    Unknown,
    Variable,
    applied,
    check_size,
    known,
)

OPERATORS: dict[type, Any] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod, ast.Pow: operator.pow,
    ast.BitAnd: operator.and_, ast.BitOr: operator.or_, ast.Eq: operator.eq, ast.NotEq: operator.ne,
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Is: operator.is_, ast.IsNot: operator.is_not,
    ast.USub: operator.neg, ast.UAdd: operator.pos, ast.Not: operator.not_, ast.Invert: operator.invert,
}  # fmt: skip
SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
# A fragment often leaves its imports out.
USUAL = {"np": "numpy", "sp": "scipy", "ct": "control", "ctl": "control", "plt": "matplotlib.pyplot"}
USUAL |= dict.fromkeys(("signal", "sig", "sg", "sps", "ss"), "scipy.signal")
USUAL |= {name: name for name in ("numpy", "scipy", "math", "cmath", "control")}
# Their functions leave their arguments as they are, save those in CHANGERS.
LIBRARIES = {"numpy", "scipy", "math", "cmath", "control", "matplotlib", "pylab", "IPython", "pandas"}
LIBRARIES |= {"sympy", "seaborn", "plotly", "librosa", "soundfile", "sounddevice"}
LIBRARIES |= {"time", "json", "csv", "pprint"}
CHANGERS = {"put", "place", "putmask", "copyto", "shuffle", "at", "fill_diagonal", "put_along_axis"}
READERS = {"print", "display", "str", "repr", "format", "type", "isinstance", "input", "open", "sorted"}
READERS |= {"map", "plot", "stem", "scatter", "semilogx", "write", "join", "all", "any", "index", "count"}
# An argument past the last input is written to.
UFUNCS = {name: each for name, each in vars(np).items() if isinstance(each, np.ufunc)}
MAX_INTEGER_BITS = 1024
# What a script does to the text that `input` gives.
TEXT_METHODS = {"split", "strip", "lower", "upper"}
# These hand on the very lists that they are given.
SHARERS = {"zip", "enumerate", "reversed", "len"}


@dataclass(frozen=True)
class Imported:
    """A module or something in one, by its dotted name."""

    path: str


def _owner(value: Any) -> Any:
    """A slice of an array shares its numbers."""
    return value.base if isinstance(value, np.ndarray) and value.base is not None else value


def _unless_unknown(value: Any) -> Any:
    """Return the value or, for a tuple with an unknown part, that part."""
    parts = value if isinstance(value, tuple) else ()
    return next((part for part in parts if isinstance(part, Unknown)), value)


def _may_change_arguments(path: str, given: list[Argument], named: dict[str, Argument]) -> bool:
    module, _, name = path.rpartition(".")
    if (
        "out" in named
        or name in CHANGERS
        or (name in UFUNCS and module != "math" and len(given) > UFUNCS[name].nin)
    ):
        return True
    return module.partition(".")[0] not in LIBRARIES and path not in FUNCTIONS and name not in READERS


class Python(Interpreter):
    def __init__(self, body: list[ast.stmt], dialogue: Dialogue) -> None:
        super().__init__(body, dialogue)
        # By identity. Each value is kept, so that no other takes its place.
        self.spoiled: dict[int, tuple[Any, Unknown]] = {}
        self.starred: list[str] = []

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
        spoiled = self.spoiled.get(id(_owner(value)))
        return spoiled[1] if spoiled else value

    def plain(self, value: Any) -> Any:
        """A copy of the lists, once it is sure that they hold only data, and not too much."""
        room = MAX_SIZE

        def copied(part: Any, depth: int) -> Any:
            nonlocal room
            part = known(self.current(part))
            room -= part.size if isinstance(part, np.ndarray) else len(part) if isinstance(part, range) else 1
            check_size(MAX_SIZE - room)
            if isinstance(part, list | tuple) and depth < MAX_DEPTH:
                return type(part)(copied(each, depth + 1) for each in part)
            if isinstance(part, Imported) and (name := part.path.rpartition(".")[2]) in TYPES:
                return TYPES[name]
            if isinstance(part, Imported):
                raise Unfollowed(f"{part.path} is never given a value")
            if isinstance(part, Function | list | tuple | dict):
                raise Unfollowed("it is given something other than numbers")
            return part

        try:
            return copied(value, 0)
        finally:
            self.spend((MAX_SIZE - max(room, 0)) // (NUMBERS_A_STEP if isinstance(value, np.ndarray) else 8))

    def settled(self, value: Any) -> Any:
        return self.attempt(self.plain, value)

    def items(self, value: Any) -> Sequence[Any]:
        value = known(self.current(value))
        return value if isinstance(value, list | tuple) else list(self.plain(value))

    def truth(self, value: Any) -> bool:
        return bool(self.plain(value))

    # Expressions.

    def imported(self, path: str) -> Any:
        module, _, name = path.rpartition(".")
        return CONSTANTS[name] if module in MODULES and name in CONSTANTS else Imported(path)

    def name(self, name: str) -> Any:
        if variable := self.find(name):
            self.trail |= variable.trail
            return self.current(variable.value)
        if name == "__name__":
            return "__main__"
        if name in USUAL:
            return Imported(USUAL[name])
        # The last `from … import *` decides what sqrt or max is, and one of the user's own may hold anything.
        for module in reversed(self.starred):
            if module not in MODULES and module.partition(".")[0] not in LIBRARIES:
                return Imported(f"{module}.{name}")
            if f"{module}.{name}" in OWN:
                return Imported(f"{module}.{name}")
            if module in ("numpy", "pylab") and name in FUNCTIONS and name not in OWN:
                break
        return self.imported(name)

    def listed(self, nodes: list[ast.expr]) -> list[Any]:
        values: list[Any] = []
        for node in nodes:
            values += (
                self.items(self.value(node.value)) if isinstance(node, ast.Starred) else [self.value(node)]
            )
            check_size(len(values))
        return values

    def expression(self, node: ast.expr, outputs: int) -> Any:
        match node:
            case ast.Constant():
                return node.value
            case ast.Name():
                return self.name(node.id)
            case ast.Call():
                return self.call(node)
            case ast.List():
                return self.listed(node.elts)
            case ast.Tuple():
                return tuple(self.listed(node.elts))
            case ast.BinOp():
                return self.operate(node.op, self.value(node.left), self.value(node.right))
            case ast.UnaryOp():
                value = self.plain(self.value(node.operand))
                if isinstance(value, System) and isinstance(node.op, ast.USub):
                    return systems.combined("*", -1, value)
                return OPERATORS[type(node.op)](value)
            case ast.Compare():
                values = self.listed([node.left, *node.comparators])
                results = [self.operate(op, *values[k : k + 2]) for k, op in enumerate(node.ops)]
                return results[0] if len(results) == 1 else all(results)
            case ast.BoolOp():
                for part in node.values:
                    if self.truth(value := self.value(part)) == isinstance(node.op, ast.Or):
                        break
                return value
            case ast.IfExp() if not isinstance(test := self.value(node.test), Unknown):
                return self.value(node.body if self.truth(test) else node.orelse)
            case ast.Attribute():
                return self.attribute(self.value(node.value), node.attr)
            case ast.Subscript():
                return self.part(self.value(node.value), self.value(node.slice))
            case ast.Slice():
                parts = node.lower, node.upper, node.step
                return slice(*(self.plain(self.value(part)) if part else None for part in parts))
            case ast.Dict() if all(node.keys):
                keys = self.plain(self.listed([key for key in node.keys if key]))
                return dict(zip(keys, self.listed(node.values), strict=True))
            case ast.ListComp() | ast.GeneratorExp():
                return self.comprehension(node)
            case ast.Lambda():
                return self.function(node)
            case ast.JoinedStr():
                return Unknown(self.line, "it is formatted text", harmless=True)
        reason = self.unknown("this kind of expression is not followed")
        self.give_up([node], reason)
        self.abandon(node, reason)
        return reason

    def comprehension(self, node: ast.ListComp | ast.GeneratorExp) -> Any:
        """It runs as the loops that it stands for."""
        results: list[Any] = []
        scopes, line = self.scopes, self.line
        append = ast.Call(ast.Attribute(ast.Name("@list"), "append"), [node.elt], [])
        body: ast.stmt = ast.Expr(append, lineno=line)
        for clause in reversed(node.generators):
            for test in reversed(clause.ifs):
                body = ast.If(test, [body], [], lineno=line)
            body = ast.For(clause.target, clause.iter, [body], [], lineno=line)
        trail, self.scopes = self.trail, (*scopes, {"@list": Variable(results, 0)})
        try:
            self.run([body])
            self.trail = trail
            return self.name("@list")
        finally:
            self.scopes = scopes

    def operate(self, op: ast.AST, left: Any, right: Any) -> Any:
        if type(op) not in OPERATORS:
            raise Unfollowed("this operator is not known")
        left, right = known(self.current(left)), known(self.current(right))
        if isinstance(left, System) or isinstance(right, System):
            self.spend(SYSTEM_STEPS)
            return systems.combined(SIGNS.get(type(op), "operator"), self.plain(left), self.plain(right))
        lists = [each for each in (left, right) if isinstance(each, list | tuple | str | bytes)]
        if lists and not any(isinstance(each, np.ndarray) for each in (left, right)):
            if isinstance(op, ast.Mod) or isinstance(left, Imported) or isinstance(right, Imported):
                return Unknown(self.line, "it is not a number", harmless=True)
            times = [each for each in (left, right) if isinstance(each, int | np.integer)]
            check_size(size := sum(map(len, lists)), *times[: isinstance(op, ast.Mult)])
            self.spend(size // NUMBERS_A_STEP)
            compared = (left, right) if isinstance(op, ast.operator) else self.plain((left, right))
            return OPERATORS[type(op)](*compared)
        left, right = self.plain(left), self.plain(right)
        if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
            check_size(*np.broadcast_shapes(np.shape(left), np.shape(right)))
        elif (
            isinstance(op, ast.Pow)
            and isinstance(left, int)
            and left.bit_length() * right.real > MAX_INTEGER_BITS
        ):
            left = float(left)
        result = OPERATORS[type(op)](left, right)
        return float(result) if isinstance(result, int) and result.bit_length() > MAX_INTEGER_BITS else result

    def attribute(self, value: Any, name: str) -> Any:
        if isinstance(known(value), Imported):
            return self.imported(f"{value.path}.{name}")
        if name in ("real", "imag", "T", "size", "shape", "ndim") and not isinstance(value, Function):
            return getattr(value, name)
        raise Unfollowed(f".{name} is not known")

    def part(self, value: Any, index: Any) -> Any:
        if isinstance(value, Imported) and value.path in ("numpy.r_", "r_"):
            parts = self.plain(index) if isinstance(index, tuple) else [self.plain(index)]
            return np.concatenate([np.atleast_1d(part) * 1 for part in parts])
        if not isinstance(known(value), list | tuple | dict | np.ndarray | range):
            raise Unfollowed("it takes a part of what is not a list")
        index = self.plain(index)
        if isinstance(value, np.ndarray):
            picks = index if isinstance(index, tuple) else (index,)
            check_size(*map(np.size, picks), value[:1].size if value.ndim > 1 and np.ndim(picks[0]) else 1)
        return self.current(value[index])

    # Calls.

    def call(self, node: ast.Call) -> Any:
        if called(node) == BROKEN:
            return self.unread(node.args[0].value)  # type: ignore[attr-defined]
        if self.is_builtin(node, "eval") and len(node.args) == 1 and self.is_builtin(node.args[0], "input"):
            return self.typed_value(known(self.value(node.args[0])))
        method = node.func.attr if isinstance(node.func, ast.Attribute) else ""
        owner = self.traced(node.func.value if isinstance(node.func, ast.Attribute) else node.func)
        given: list[Argument] = []
        for each in node.args:
            variable = self.traced(each.value if isinstance(each, ast.Starred) else each)
            parts = (
                self.attempt(self.items, variable.value)
                if isinstance(each, ast.Starred)
                else [variable.value]
            )
            names = ",".join(getattr(part, "id", "") for part in getattr(each, "elts", [each]))
            for part in [parts] if isinstance(parts, Unknown) else parts:
                given.append(
                    Argument(Variable(part, variable.trail), "" if isinstance(each, ast.List) else names)
                )
        named = {
            each.arg or "**": Argument(self.traced(each.value), base_name(each.value))
            for each in node.keywords
        }
        if isinstance(owner.value, Imported):
            return self.library(".".join(filter(None, (owner.value.path, method))), given, named)
        if isinstance(owner.value, Function) and not method:
            return self.own(owner.value, given, named)
        if isinstance(owner.value, System) and method:
            return self.library(f"control.{method}", [Argument(owner, base_name(node.func)), *given], named)
        if isinstance(owner.value, Unknown):
            if not (owner.value.harmless or method in READERS):
                self.hand_over(method or base_name(node.func), given, named)
            return owner.value
        values = [each.value for each in given]
        if method in METHODS:
            values, options = self.plain([owner.value, *values]), self.options(named)
            check_form(method, values, options)
            return applied(method, METHODS[method], *values, **options)
        if method in TEXT_METHODS and isinstance(owner.value, str) and not named:
            return applied(method, getattr(owner.value, method), *self.plain(values))
        if method in ("items", "keys", "values") and isinstance(owner.value, dict):
            return list(getattr(owner.value, method)())
        if method in LIST_CHANGES and isinstance(owner.value, list):
            return self.change(node.func, owner.value, lambda: self.list_change(owner.value, method, values))
        reason = Unknown(self.line, f"{method} is not known", harmless=True)
        if method not in READERS:
            self.spoil(owner.value, reason)
        return reason

    def is_builtin(self, node: ast.expr, name: str) -> bool:
        is_call = isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == name
        return is_call and not self.find(name)

    def typed_value(self, text: str) -> Any:
        """Return what eval(input()) gives. The answer is worked out as any other expression is."""
        match parse_python(text):
            case [ast.Expr(value=typed)] if called(typed) != BROKEN:
                return self.value(typed)
        raise Unfollowed(f"the answer {quoted(text)} is no Python value, such as 0.25 or [1, 2, 1]")

    def list_change(self, values: list[Any], method: str, given: list[Any]) -> Any:
        if method == "extend":
            given = [list(self.items(*given))]
            check_size(len(values) + len(given[0]))
        elif method != "append":
            given[:1] = self.plain(given[:1])
        return getattr(values, method)(*given)

    def change(self, target: ast.expr, value: Any, work: Any) -> Any:
        """Change a list or an array in place, unless it is in doubt whether the script does, or how."""
        result = self.guess or self.attempt(work)
        if isinstance(result, Unknown):
            self.spoil(value, result)
        for scope in reversed(self.scopes):
            if variable := scope.get(name := base_name(target)):
                trail = variable.trail | self.trail | 1 << self.line
                # In a branch that may not run, the list is spoiled, and its name stays as it is.
                scope[name] = variable if self.guess else Variable(variable.value, trail)
                break
        return result

    def options(self, named: dict[str, Argument]) -> dict[str, Any]:
        options = {key: self.plain(each.value) for key, each in named.items()}
        if isinstance(dtype := options.get("dtype"), str):
            options["dtype"] = TYPES[dtype]
        return options

    def hand_over(self, name: str, given: list[Argument], named: dict[str, Argument]) -> Unknown:
        reason = self.unknown(f"{name} is not a known function")
        for each in (*given, *named.values()):
            self.spoil(
                each.value, self.unknown(f"{name}, which is not known, may change {each.name or 'it'}")
            )
        return reason

    def library(self, path: str, given: list[Argument], named: dict[str, Argument]) -> Any:
        module, _, name = path.rpartition(".")
        if path in ("input", "raw_input"):
            return self.answer(given[0].value if given else "")
        if path == "map" and len(given) == 2 and (convert := self.settled(given[0].value)) in (int, float):
            return [applied("map", convert, each) for each in self.plain(given[1].value)]
        if name in PYTHON_USES and (module in MODULES or name == "zplane"):
            self.record_use(name, given, named)
        elif path in ("exec", "eval", "globals", "locals", "vars", "setattr"):
            self.lose_all("code that is not followed may change it")
        elif _may_change_arguments(path, given, named):
            return self.hand_over(name if module in MODULES else path, given, named)
        function = OWN.get(path) or (FUNCTIONS.get(name) if module in MODULES else None)
        if not function:
            return Unknown(self.line, f"what {name} gives is not known", harmless=True)
        return self.known_function(path, function, given, named)

    def known_function(
        self, path: str, function: Known, given: list[Argument], named: dict[str, Argument]
    ) -> Any:
        name = path.rpartition(".")[2]
        values = [
            each.value if name in SHARERS and isinstance(each.value, list | tuple) else self.plain(each.value)
            for each in given
        ]
        options = self.options(named)
        check_form(path, values, options)
        result = applied(name, function, *values, **options)
        if isinstance(result, Made):
            outputs = self.designed(result)
            return outputs if len(outputs) > 1 else outputs[0]
        self.spend(SYSTEM_STEPS if isinstance(result, System) else self.cost(name, values))
        if isinstance(result, np.ndarray) and result.dtype.kind not in "biufc":
            raise Unfollowed("it makes an array of something other than numbers")
        return result

    def record_use(self, name: str, given: list[Argument], named: dict[str, Argument]) -> None:
        parts, options = list(map(self.argument, given)), {key: self.argument(named[key]) for key in named}
        try:
            # What takes a system object may share its name with something else, as zeros does.
            if PYTHON_USES[name] != "system":
                values = [_unless_unknown(each.value) for each in parts]
                check_form(name, values, {key: _unless_unknown(options[key].value) for key in options})
            self.uses += applied(name, python_uses, name, parts, options, self.line)
        except Unfollowed as stop:
            self.uses.append(refused_use(name, stop.cause, self.line))

    def argument(self, given: Argument) -> Argument:
        value = given.value
        value = tuple(map(self.settled, value)) if isinstance(value, tuple) else self.settled(value)
        return Argument(Variable(value, given.variable.trail), given.name)

    def own(self, function: Function, given: list[Argument], named: dict[str, Argument]) -> Any:
        node = function.node
        names = [each.arg for each in (*node.args.posonlyargs, *node.args.args)]
        scope = {name: each.variable for name, each in (*zip(names, given, strict=False), *named.items())}
        missing = {*names} - scope.keys() - function.defaults.keys()
        odd = (
            node.args.vararg
            or node.args.kwarg
            or node.args.kwonlyargs
            or node.decorator_list
            or "**" in named
        )
        if odd or missing:
            self.abandon(node, reason := self.hand_over(node.name, given, named))
            return reason
        return self.enter(function, scope)

    # Statements.

    def assign_part(self, target: ast.expr, value: Any) -> None:
        if not isinstance(target, ast.Subscript):
            if not isinstance(self.name(base_name(target)), Imported):
                raise Unfollowed("this kind of assignment is not followed")
            return
        whole, index = self.value(target.value), self.value(target.slice)

        def store() -> None:
            whole[self.plain(index)] = self.plain(value) if spreads else value
            check_size(len(whole))

        spreads = isinstance(whole, np.ndarray) or isinstance(index, slice)
        if isinstance(whole, list | dict | np.ndarray):
            self.change(target, whole, store)
        elif isinstance(whole, Unknown):
            raise Unfollowed(whole)

    def update(self, node: ast.AugAssign) -> None:
        before, given = self.value(node.target), self.value(node.value)
        after = self.attempt(self.operate, node.op, before, given)

        def store() -> None:
            if isinstance(before, np.ndarray):
                np.copyto(before, known(after), casting="same_kind")
            else:
                before[:] = [*before, *self.items(given)] if isinstance(node.op, ast.Add) else known(after)

        if isinstance(before, list | np.ndarray):
            self.change(node.target, before, store)
        self.assign(node.target, before if isinstance(before, list | np.ndarray) else after)

    def simple_statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr():
                value = self.value(node.value)
                # This is how python-control prints a system.
                if called(node.value) == "TransferFunction":
                    self.set("TransferFunction(…)", value)
            case ast.AugAssign():
                self.update(node)
            case ast.AnnAssign():
                if node.value:
                    self.assignment(ast.Assign([node.target], node.value))
            case ast.Import():
                for each in node.names:
                    path = each.name if each.asname else each.name.partition(".")[0]
                    self.scopes[-1][each.asname or path] = Variable(Imported(path), 0)
            case ast.ImportFrom():
                for each in node.names:
                    self.starred += [node.module or "."] * (each.name == "*")
                    value = self.imported(f"{node.module}.{each.name}")
                    self.scopes[-1][each.asname or each.name] = Variable(value, 0)
            case ast.With():
                self.give_up(node.items, Unknown(self.line, "it comes from a file", harmless=True))
                self.run(node.body)
            case ast.Assert() | ast.Raise():
                pass
            case _:
                reason = self.unknown(
                    f"this {type(node).__name__.lower().removesuffix('def')} is not followed"
                )
                self.give_up([] if isinstance(node, ast.ClassDef) else [node], reason)
                self.abandon(node, reason)
                if name := getattr(node, "name", ""):
                    self.set(name, reason)
