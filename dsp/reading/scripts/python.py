"""Python's names, expressions and simple statements.

The interpreter for Python has three layers. This is the top one. python_calls.py is under it, and under that
python_values.py, which has the operators and keeps track of lists that change in place.
"""

import ast
from typing import Any

import numpy as np

from .dialogue import Dialogue
from .python_calls import LIBRARIES, PythonCalls
from .python_functions import FUNCTIONS, MODULES, OWN
from .python_values import Imported, import_path
from .syntax import base_name, called_name
from .values import Unfollowed, Unknown, Variable, check_size, require_known

# A fragment often leaves its imports out.
USUAL_IMPORTS = {"np": "numpy", "sp": "scipy", "ct": "control", "ctl": "control", "plt": "matplotlib.pyplot"}
USUAL_IMPORTS |= dict.fromkeys(("signal", "sig", "sg", "sps", "ss"), "scipy.signal")
USUAL_IMPORTS |= {name: name for name in ("numpy", "scipy", "math", "cmath", "control")}


class Python(PythonCalls):
    def __init__(self, body: list[ast.stmt], dialogue: Dialogue) -> None:
        super().__init__(body, dialogue)
        # The module of each `from … import *`, in order.
        self.starred: list[str] = []

    # Expressions.

    def look_up(self, name: str) -> Any:
        """Return the value of a name. One that the script never set is taken as imported or built in."""
        if variable := self.find(name):
            self.trail |= variable.trail
            return self.current(variable.value)
        if name == "__name__":
            return "__main__"
        if name in USUAL_IMPORTS:
            return Imported(USUAL_IMPORTS[name])
        # The last `from … import *` decides what sqrt or max is. A module of the user's may hold anything.
        for module in reversed(self.starred):
            is_users = module not in MODULES and module.partition(".")[0] not in LIBRARIES
            if is_users or f"{module}.{name}" in OWN:
                return Imported(f"{module}.{name}")
            if module in ("numpy", "pylab") and name in FUNCTIONS and name not in OWN:
                break
        return import_path(name)

    def values_of(self, nodes: list[ast.expr]) -> list[Any]:
        """Return the values of several expressions, with any `*values` spread out."""
        values: list[Any] = []
        for node in nodes:
            if isinstance(node, ast.Starred):
                values += self.items(self.value(node.value))
            else:
                values.append(self.value(node))
            check_size(len(values))
        return values

    def expression(self, node: ast.expr, outputs: int) -> Any:
        match node:
            case ast.Constant():
                return node.value
            case ast.Name():
                return self.look_up(node.id)
            case ast.Call():
                return self.call(node)
            case ast.BinOp():
                return self.binary(node.op, self.value(node.left), self.value(node.right))
            case ast.UnaryOp():
                return self.unary(node.op, self.value(node.operand))
            case ast.Compare():
                return self.compare(node)
            case ast.BoolOp():
                return self.short_circuit(node)
            case ast.IfExp():
                test = self.value(node.test)
                if isinstance(test, Unknown):
                    return self.skip_expression(node)
                return self.value(node.body if self.truth(test) else node.orelse)
            case ast.Attribute():
                return self.attribute(self.value(node.value), node.attr)
            case ast.Subscript():
                return self.subscript(self.value(node.value), self.value(node.slice))
        return self.construct(node)

    def construct(self, node: ast.expr) -> Any:
        """Return the list, tuple, slice, dictionary or function that an expression writes out."""
        match node:
            case ast.List():
                return self.values_of(node.elts)
            case ast.Tuple():
                return tuple(self.values_of(node.elts))
            case ast.Slice():
                parts = node.lower, node.upper, node.step
                return slice(*(self.plain(self.value(part)) if part else None for part in parts))
            # A key of None stands for `**other`, which is not followed.
            case ast.Dict() if all(node.keys):
                keys = self.plain(self.values_of([key for key in node.keys if key]))
                return dict(zip(keys, self.values_of(node.values), strict=True))
            case ast.ListComp() | ast.GeneratorExp():
                return self.comprehension(node)
            case ast.Lambda():
                return self.function(node)
            case ast.JoinedStr():
                return Unknown(self.line, "it is formatted text", harmless=True)
        return self.skip_expression(node)

    def skip_expression(self, node: ast.expr) -> Unknown:
        reason = self.unknown("this kind of expression is not followed")
        self.forget_assigned([node], reason)
        self.skip_unfollowed(node, reason)
        return reason

    def compare(self, node: ast.Compare) -> Any:
        values = self.values_of([node.left, *node.comparators])
        results = [self.binary(op, values[k], values[k + 1]) for k, op in enumerate(node.ops)]
        return results[0] if len(results) == 1 else all(results)

    def short_circuit(self, node: ast.BoolOp) -> Any:
        """Return the first true operand of `or`, the first false one of `and`, or else the last one."""
        stops_at = isinstance(node.op, ast.Or)
        for operand in node.values:
            value = self.value(operand)
            if self.truth(value) == stops_at:
                break
        return value

    def comprehension(self, node: ast.ListComp | ast.GeneratorExp) -> Any:
        """Return a comprehension's list, by running it as loops that append to a hidden variable."""
        scopes, line, trail = self.scopes, self.line, self.trail
        append = ast.Call(ast.Attribute(ast.Name("@list"), "append"), [node.elt], [])
        body: ast.stmt = ast.Expr(append, lineno=line)
        for clause in reversed(node.generators):
            for test in reversed(clause.ifs):
                body = ast.If(test, [body], [], lineno=line)
            body = ast.For(clause.target, clause.iter, [body], [], lineno=line)
        self.scopes = (*scopes, {"@list": Variable([], 0)})
        try:
            self.run([body])
            self.trail = trail
            return self.look_up("@list")
        finally:
            self.scopes = scopes

    # Statements.

    def assign_part(self, target: ast.expr, value: Any) -> None:
        """Run `x[index] = value`, which changes x in place."""
        if not isinstance(target, ast.Subscript):
            # Setting something in a library, such as plt.rcParams, does not bear on the filter.
            if not isinstance(self.look_up(base_name(target)), Imported):
                raise Unfollowed("this kind of assignment is not followed")
            return
        container, index = self.value(target.value), self.value(target.slice)

        def store() -> None:
            # An array or a slice takes the numbers, where an item of a list takes the very object.
            copies = isinstance(container, np.ndarray) or isinstance(index, slice)
            container[self.plain(index)] = self.plain(value) if copies else value
            check_size(len(container))

        if isinstance(container, list | dict | np.ndarray):
            self.change_in_place(target, container, store)
        elif isinstance(container, Unknown):
            raise Unfollowed(container)

    def augmented_assignment(self, node: ast.AugAssign) -> None:
        """Run a statement such as `x += y`, which changes a list or an array in place."""
        before, given = self.value(node.target), self.value(node.value)
        after = self.attempt(self.binary, node.op, before, given)

        def store() -> None:
            if isinstance(before, np.ndarray):
                np.copyto(before, require_known(after), casting="same_kind")
            elif isinstance(node.op, ast.Add):
                before[:] = [*before, *self.items(given)]
            else:
                before[:] = require_known(after)

        if isinstance(before, list | np.ndarray):
            self.change_in_place(node.target, before, store)
            self.assign(node.target, before)
        else:
            self.assign(node.target, after)

    def import_names(self, node: ast.Import | ast.ImportFrom) -> None:
        for each in node.names:
            if isinstance(node, ast.Import):
                # `import scipy.signal` sets the name scipy.
                path = each.name if each.asname else each.name.partition(".")[0]
                self.scopes[-1][each.asname or path] = Variable(Imported(path), 0)
            else:
                if each.name == "*":
                    self.starred.append(node.module or ".")
                value = import_path(f"{node.module}.{each.name}")
                self.scopes[-1][each.asname or each.name] = Variable(value, 0)

    def simple_statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr():
                value = self.value(node.value)
                # This is how python-control prints a system.
                if called_name(node.value) == "TransferFunction":
                    self.set("TransferFunction(…)", value)
            case ast.AugAssign():
                self.augmented_assignment(node)
            case ast.AnnAssign():
                if node.value:
                    self.assignment(ast.Assign([node.target], node.value))
            case ast.Import() | ast.ImportFrom():
                self.import_names(node)
            case ast.With():
                self.forget_assigned(node.items, Unknown(self.line, "it comes from a file", harmless=True))
                self.run(node.body)
            case ast.Assert() | ast.Raise():
                pass
            case _:
                kind = type(node).__name__.lower().removesuffix("def")
                reason = self.unknown(f"this {kind} is not followed")
                if not isinstance(node, ast.ClassDef):
                    self.forget_assigned([node], reason)
                self.skip_unfollowed(node, reason)
                if name := getattr(node, "name", ""):
                    self.set(name, reason)
