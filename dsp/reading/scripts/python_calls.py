"""Calls in a Python script: the middle of the three layers that python.py describes.

Throughout, `given` are a call's positional arguments and `named` its keyword arguments. An unknown function
may change the lists that it is given, so they are spoiled: unknown from then on.
"""

import ast
from typing import Any

import numpy as np

from ...errors import quoted
from .python_functions import FUNCTIONS, METHODS, MODULES, OWN, TYPES
from .python_parser import parse_python
from .python_signatures import check_form
from .python_values import Imported, PythonValues
from .state import cost_of_call
from .syntax import BROKEN, LIST_CHANGES, base_name, called_name
from .systems import SYSTEM_STEPS, System
from .uses import PYTHON_USES, Argument, python_uses, refused_use
from .values import (
    NUMERIC_KINDS,
    DesignResult,
    Function,
    Unfollowed,
    Unknown,
    Variable,
    call_known,
    check_size,
    require_known,
)

# The functions of these libraries leave their arguments as they are, except those in CHANGERS.
LIBRARIES = {"numpy", "scipy", "math", "cmath", "control", "matplotlib", "pylab", "IPython", "pandas"}
LIBRARIES |= {"sympy", "seaborn", "plotly", "librosa", "soundfile", "sounddevice"}
LIBRARIES |= {"time", "json", "csv", "pprint"}
CHANGERS = {"put", "place", "putmask", "copyto", "shuffle", "at", "fill_diagonal", "put_along_axis"}
# Functions and methods that only read their arguments, wherever they come from.
READERS = {"print", "display", "str", "repr", "format", "type", "isinstance", "input", "open", "sorted"}
READERS |= {"map", "plot", "stem", "scatter", "semilogx", "write", "join", "all", "any", "index", "count"}
# One of these writes to any argument past its last input, as in np.add(x, y, x).
UFUNCS = {name: each for name, each in vars(np).items() if isinstance(each, np.ufunc)}
# What a script does to the text that `input` gives.
TEXT_METHODS = {"split", "strip", "lower", "upper"}
# These hand on the very lists that they are given, so they get no copies.
SHARERS = {"zip", "enumerate", "reversed", "len"}


def _unless_unknown(value: Any) -> Any:
    """Return the value or, for a tuple with an unknown part, that part."""
    parts = value if isinstance(value, tuple) else ()
    return next((part for part in parts if isinstance(part, Unknown)), value)


def _may_change_arguments(path: str, given: list[Argument], named: dict[str, Argument]) -> bool:
    module, _, name = path.rpartition(".")
    has_output_argument = name in UFUNCS and module != "math" and len(given) > UFUNCS[name].nin
    if "out" in named or name in CHANGERS or has_output_argument:
        return True
    return module.partition(".")[0] not in LIBRARIES and path not in FUNCTIONS and name not in READERS


def _argument_name(node: ast.expr) -> str:
    """Return "b" for the argument b, "b,a" for the tuple (b, a), and "" for one that has no name."""
    if isinstance(node, ast.Tuple | ast.Set):
        return ",".join(getattr(part, "id", "") for part in node.elts)
    return getattr(node, "id", "")


class PythonCalls(PythonValues):
    def call(self, node: ast.Call) -> Any:
        """Work out what is called and then its arguments, and return the value of the call."""
        if called_name(node) == BROKEN:
            return self.skip_unparsed(node.args[0].value)  # type: ignore[attr-defined]
        if self.is_eval_of_input(node):
            return self.typed_value(require_known(self.value(node.args[0])))
        # In `x.f()` the owner is x and the method is "f". In `f()` the owner is f, and there is no method.
        if isinstance(node.func, ast.Attribute):
            owner, method = self.trace(node.func.value), node.func.attr
        else:
            owner, method = self.trace(node.func), ""
        given: list[Argument] = []
        for each in node.args:
            if isinstance(each, ast.Starred):
                given += self.spread(self.trace(each.value))
            else:
                given.append(Argument(self.trace(each), _argument_name(each)))
        named = {
            each.arg or "**": Argument(self.trace(each.value), base_name(each.value))
            for each in node.keywords
        }
        return self.dispatch(node.func, owner, method, given, named)

    def spread(self, variable: Variable) -> list[Argument]:
        """Return the arguments that `*variable` stands for, or one unknown argument."""
        items = self.attempt(self.items, variable.value)
        parts = [items] if isinstance(items, Unknown) else items
        return [Argument(Variable(part, variable.trail), "") for part in parts]

    def dispatch(
        self,
        callee: ast.expr,
        owner: Variable,
        method: str,
        given: list[Argument],
        named: dict[str, Argument],
    ) -> Any:
        """Make a call by the rules for its owner: a library, a function, a system, an unknown, or data."""
        match owner.value:
            case Imported(path):
                return self.call_library(f"{path}.{method}" if method else path, given, named)
            case Function() if not method:
                return self.call_own(owner.value, given, named)
            case System() if method:
                system = Argument(owner, base_name(callee))
                return self.call_library(f"control.{method}", [system, *given], named)
            case Unknown(harmless=harmless):
                if not (harmless or method in READERS):
                    self.call_unknown(method or base_name(callee), given, named)
                return owner.value
        return self.call_method(callee, owner.value, method, [each.value for each in given], named)

    def options(self, named: dict[str, Argument]) -> dict[str, Any]:
        """Return keyword arguments as plain data, with a dtype such as "float32" turned to the type."""
        options = {key: self.plain(each.value) for key, each in named.items()}
        if isinstance(dtype := options.get("dtype"), str):
            options["dtype"] = TYPES[dtype]
        return options

    def is_builtin(self, node: ast.expr, name: str) -> bool:
        """Return whether the node calls Python's function of that name, and not one of the script's."""
        is_call = isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == name
        return is_call and not self.find(name)

    def is_eval_of_input(self, node: ast.Call) -> bool:
        return (
            self.is_builtin(node, "eval") and len(node.args) == 1 and self.is_builtin(node.args[0], "input")
        )

    def typed_value(self, text: str) -> Any:
        """Return what eval(input()) gives. The answer is worked out as any other expression is."""
        match parse_python(text):
            case [ast.Expr(value=typed)] if called_name(typed) != BROKEN:
                return self.value(typed)
        raise Unfollowed(f"the answer {quoted(text)} is no Python value, such as 0.25 or [1, 2, 1]")

    def call_method(
        self, target: ast.expr, owner: Any, method: str, values: list[Any], named: dict[str, Argument]
    ) -> Any:
        """Call a method of an array, a text, a dictionary or a list."""
        if method in METHODS:
            values, options = self.plain([owner, *values]), self.options(named)
            check_form(method, values, options)
            return call_known(method, METHODS[method], *values, **options)
        if method in TEXT_METHODS and isinstance(owner, str) and not named:
            return call_known(method, getattr(owner, method), *self.plain(values))
        if method in ("items", "keys", "values") and isinstance(owner, dict):
            return list(getattr(owner, method)())
        if method in LIST_CHANGES and isinstance(owner, list):
            return self.change_in_place(target, owner, lambda: self.change_list(owner, method, values))
        reason = Unknown(self.line, f"{method} is not known", harmless=True)
        if method not in READERS:
            self.spoil(owner, reason)
        return reason

    def change_list(self, owner: list[Any], method: str, values: list[Any]) -> Any:
        if method == "extend":
            values = [list(self.items(*values))]
            check_size(len(owner) + len(values[0]))
        elif method != "append":
            # The first argument of insert and pop is an index.
            values[:1] = self.plain(values[:1])
        return getattr(owner, method)(*values)

    def call_own(self, function: Function, given: list[Argument], named: dict[str, Argument]) -> Any:
        """Call one of the script's functions. Only plain parameters, each with a value, are followed."""
        node, parameters = function.node, function.node.args
        names = [each.arg for each in (*parameters.posonlyargs, *parameters.args)]
        arguments = dict(zip(names, given, strict=False)) | named
        missing = set(names) - arguments.keys() - function.defaults.keys()
        has_stars = parameters.vararg or parameters.kwarg or parameters.kwonlyargs or "**" in named
        if has_stars or node.decorator_list or missing:
            reason = self.call_unknown(node.name, given, named)
            self.skip_unfollowed(node, reason)
            return reason
        return self.enter(function, {name: each.variable for name, each in arguments.items()})

    def call_unknown(self, name: str, given: list[Argument], named: dict[str, Argument]) -> Unknown:
        """Spoil the arguments of a function that is not known, and return its unknown result."""
        for each in (*given, *named.values()):
            cause = f"{name}, which is not known, may change {each.name or 'it'}"
            self.spoil(each.value, self.unknown(cause))
        return self.unknown(f"{name} is not a known function")

    def call_library(self, path: str, given: list[Argument], named: dict[str, Argument]) -> Any:
        """Call a built-in or imported function, whose path is like "len" or "scipy.signal.butter"."""
        module, _, name = path.rpartition(".")
        if path in ("input", "raw_input"):
            return self.answer(given[0].value if given else "")
        if (
            path == "map"
            and len(given) == 2
            and (convert := self.plain_or_unknown(given[0].value)) in (int, float)
        ):
            return [call_known("map", convert, each) for each in self.plain(given[1].value)]
        if name in PYTHON_USES and (module in MODULES or name == "zplane"):
            self.record_use(name, given, named)
        elif path in ("exec", "eval", "globals", "locals", "vars", "setattr"):
            self.forget_all("code that is not followed may change it")
        elif _may_change_arguments(path, given, named):
            return self.call_unknown(name if module in MODULES else path, given, named)
        return self.library_result(path, given, named)

    def library_result(self, path: str, given: list[Argument], named: dict[str, Argument]) -> Any:
        """Return what a library's function gives, which is unknown unless the tables have it."""
        module, _, name = path.rpartition(".")
        function = OWN.get(path) or (FUNCTIONS.get(name) if module in MODULES else None)
        if not function:
            return Unknown(self.line, f"what {name} gives is not known", harmless=True)
        values = [
            each.value if name in SHARERS and isinstance(each.value, list | tuple) else self.plain(each.value)
            for each in given
        ]
        options = self.options(named)
        check_form(path, values, options)
        result = call_known(name, function, *values, **options)
        if isinstance(result, DesignResult):
            outputs = self.record_design(result)
            return outputs if len(outputs) > 1 else outputs[0]
        self.spend(SYSTEM_STEPS if isinstance(result, System) else cost_of_call(name, values))
        if isinstance(result, np.ndarray) and result.dtype.kind not in NUMERIC_KINDS:
            raise Unfollowed("it makes an array of something other than numbers")
        return result

    def record_use(self, name: str, given: list[Argument], named: dict[str, Argument]) -> None:
        """Record the filter that a call such as freqz(b, a) is given."""
        given = [self.plain_argument(each) for each in given]
        named = {key: self.plain_argument(each) for key, each in named.items()}
        try:
            # What takes a system object may share its name with something else, as zeros does.
            if PYTHON_USES[name] != "system":
                values = [_unless_unknown(each.value) for each in given]
                check_form(name, values, {key: _unless_unknown(each.value) for key, each in named.items()})
            self.uses += call_known(name, python_uses, name, given, named, self.line)
        except Unfollowed as stop:
            self.uses.append(refused_use(name, stop.cause, self.line))

    def plain_argument(self, given: Argument) -> Argument:
        """Return the argument as plain data or an unknown. Each part of a tuple is treated separately."""
        value = given.value
        value = (
            tuple(map(self.plain_or_unknown, value))
            if isinstance(value, tuple)
            else self.plain_or_unknown(value)
        )
        return Argument(Variable(value, given.variable.trail), given.name)
