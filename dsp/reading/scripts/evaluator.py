"""Work out a script's values, statement by statement. python.py and matlab.py add each language's rules.

Nothing is executed: a call is looked up in a table, and whatever is not there gives an unknown value.
state.py explains "step", "trail" and "spoil".
"""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .dialogue import Dialogue
from .recurrences import Loop, indexed_outputs
from .state import NUMBERS_A_STEP, ScriptState
from .syntax import base_name, called_name, leaves
from .uses import NO_FILTER_OUT, Design, Handover
from .values import MAX_DEPTH, Function, Scope, Unknown, Variable

# Once the script has taken this many steps, no loop or function is followed.
FOLLOWED_STEPS = 120_000
# The most steps that one loop may take.
LOOP_STEPS = 50_000
# What a loop's iterator gives once it has run out.
_END = object()


class Jump(Exception):
    """A break, a continue or a return on its way out."""

    def __init__(self, node: ast.stmt, value: Any = None) -> None:
        self.node, self.value = node, value


class Interpreter(ScriptState):
    """Runs the statements that both languages have: assignments, branches, loops and functions."""

    def __init__(self, body: list[ast.stmt], dialogue: Dialogue) -> None:
        super().__init__(body, dialogue)
        self.call_depth = 0
        # After a branch on an unknown test, these hold the reason for each doubt. They are otherwise None.
        # The script may not run the current code at all:
        self.may_not_run: Unknown | None = None
        # It may have met a break or a continue of the current loop:
        self.may_have_broken: Unknown | None = None
        # It may have returned from the current function:
        self.may_have_returned: Unknown | None = None
        # The last statement like `y = filter(b, a, y)`, the y that it left, and its place in `uses`.
        self.last_pass: tuple[ast.Assign | None, Variable | None, int] = None, None, 0
        self.uncalled: dict[ast.FunctionDef, Function] = {}

    # What each language supplies.

    def expression(self, node: ast.expr, outputs: int) -> Any:
        """Return the value of an expression, of which the script wants this many outputs."""
        raise NotImplementedError

    def simple_statement(self, node: ast.stmt) -> None:
        """Run a statement of a kind that `statement` does not handle."""
        raise NotImplementedError

    def assign_part(self, target: ast.expr, value: Any) -> None:
        """Assign to an element, a slice or a field."""
        raise NotImplementedError

    def plain_or_unknown(self, value: Any) -> Any:
        """Return the value as plain data, or an unknown value if it is not that."""
        return value

    def items(self, value: Any) -> Sequence[Any]:
        """Return what a `for` loop over the value would go through."""
        raise NotImplementedError

    def truth(self, value: Any) -> bool:
        """Return whether an `if` takes the value as true."""
        raise NotImplementedError

    # Values.

    def value(self, node: ast.expr, outputs: int = 1) -> Any:
        """Return the value of an expression, which is an `Unknown` if it cannot be worked out."""
        value = self.attempt(self.expression, node, outputs)
        self.spend(1 + (value.size // NUMBERS_A_STEP if isinstance(value, np.ndarray) else 0))
        return value

    def trace(self, node: ast.expr) -> Variable:
        """Return the value of an expression, with the trail of that expression alone."""
        before, self.trail = self.trail, 0
        variable = Variable(self.value(node), self.trail)
        self.trail |= before
        return variable

    def assign(self, target: ast.expr, value: Any) -> None:
        """Assign to a name, to a tuple of targets, or to a part of a variable."""
        if isinstance(target, ast.Name):
            self.set(target.id, value)
        elif isinstance(target, ast.Tuple | ast.List):
            parts = value if isinstance(value, tuple) else self.attempt(self.items, value)
            if not isinstance(parts, Unknown) and len(parts) != len(target.elts):
                parts = self.unknown(f"it gives {len(parts)} values for {len(target.elts)} names")
            for index, each in enumerate(target.elts):
                self.assign(each, parts if isinstance(parts, Unknown) else parts[index])
        else:
            outcome = self.attempt(self.assign_part, target, value)
            if isinstance(outcome, Unknown):
                self.forget(base_name(target), outcome, in_place=True)

    # Statements.

    def run(self, body: Iterable[ast.stmt]) -> None:
        for node in body:
            self.line, self.trail = node.lineno, 0
            self.spend(1)
            self.statement(node)

    def statement(self, node: ast.stmt) -> None:
        """Run one statement. Those that the two languages share are handled here."""
        match node:
            case ast.Assign():
                self.assignment(node)
            case ast.If():
                test = self.attempt(self.truth, self.value(node.test))
                if isinstance(test, Unknown):
                    self.run_doubtful([node.body, node.orelse], self.blame("a branch", test))
                else:
                    self.run(node.body if test else node.orelse)
            case ast.For() | ast.While():
                self.loop(node)
            case ast.Try():
                reason = self.unknown("it is not known whether this try fails")
                self.run([*node.body, *node.orelse])
                self.forget_assigned(node.handlers, reason)
                self.run(node.finalbody)
            case ast.FunctionDef():
                self.define(node.name, self.uncalled.setdefault(node, self.function(node)))
            case ast.Return():
                raise Jump(node, self.value(node.value) if node.value else None)
            case ast.Break() | ast.Continue():
                raise Jump(node)
            case ast.Global() | ast.Nonlocal() | ast.Pass():
                pass
            case _:
                self.simple_statement(node)

    def assignment(self, node: ast.Assign) -> None:
        """Run an assignment, and record it if it is a design, an unknown call, or a pass of a cascade."""
        names = tuple(base_name(each) for each in leaves(node.targets[0]))
        uses_before = len(self.uses)
        before = self.find(names[0] if names else "")
        self.last_design = None
        value = self.value(node.value, len(names))
        self.record_design_names(value, names)
        if isinstance(value, Unknown) and isinstance(node.value, ast.Call):
            self.record_handover(node.value, names)
        for target in node.targets:
            self.assign(target, value)
        arguments = node.value.args[1:] if isinstance(node.value, ast.Call) else []
        signals = [getattr(each, "id", "") for each in arguments]
        if len(self.uses) == uses_before + 1 and len(names) == 1 and names[0] in signals:
            self.extend_cascade(node, before, self.find(names[0]))

    def record_design_names(self, value: Any, names: tuple[str, ...]) -> None:
        """Record the variables that a value goes to, if it comes straight from a design call."""
        design = self.last_design
        if design and design.form and (value is design.values or value is design.values[0]):
            self.designs.append(Design(design.form, names, self.scopes[-1], self.line, design.fs))

    def record_handover(self, call: ast.Call, results: tuple[str, ...]) -> None:
        """Keep a call whose result is unknown. If it took the filter, it may have returned another."""
        name = called_name(call)
        is_function = name.isidentifier() and not (isinstance(call.func, ast.Name) and self.holds_data(name))
        if is_function and name not in NO_FILTER_OUT:
            given = [*call.args, *(keyword.value for keyword in call.keywords)]
            taken = frozenset(each.id for each in given if isinstance(each, ast.Name))
            self.handovers.append(Handover(name, taken, results, self.line, self.trail))

    def holds_data(self, name: str) -> bool:
        variable = self.find(name)
        return variable is not None and isinstance(variable.value, np.ndarray)

    def extend_cascade(self, node: ast.Assign, before: Variable | None, after: Variable | None) -> None:
        """Join repeated passes through `y = filter(b, a, y)` into one use, which is their cascade.

        `before` and `after` are y on either side of this pass.
        """
        last_node, last_output, last_place = self.last_pass
        if before and last_node is node and last_output is before:
            last = self.uses.pop(last_place)
            self.uses[-1] = replace(self.uses[-1], earlier=(*last.earlier, replace(last, earlier=())))
        self.last_pass = node, after, len(self.uses) - 1

    def blame(self, what: str, unknown: Unknown) -> Unknown:
        """Return the reason that `what`, a branch or a loop, is not followed: it rests on this unknown."""
        if "is not followed" in unknown.cause:
            return unknown
        cause = f"{what} is not followed, since on line {unknown.line} {unknown.cause}"
        return Unknown(self.line, cause, asked=unknown.asked)

    def run_doubtful(self, branches: list[list[ast.stmt]], reason: Unknown) -> None:
        """Run every branch, for the filters that it uses. What any of them changes is then unknown."""
        scope, outer_doubt = self.scopes[-1], self.may_not_run
        before = dict(scope)
        changed = set()
        self.may_not_run = reason
        for branch in filter(None, branches):
            self.spend(len(before) // 10)
            try:
                self.run(branch)
            except Jump as jump:
                if isinstance(jump.node, ast.Return):
                    self.may_have_returned = reason
                else:
                    self.may_have_broken = reason
            changed |= {
                name for name in scope.keys() | before.keys() if scope.get(name) is not before.get(name)
            }
            scope.clear()
            scope.update(before)
        self.may_not_run = outer_doubt
        for name in changed:
            self.set(name, reason)

    def find_equations(self, node: ast.For) -> None:
        """Record the difference equations that a loop spells out."""
        loop = Loop(node, self.trace_plain)
        self.spend(len(loop.nodes) // 4)
        # One of the script's own functions may change a coefficient as the loop goes.
        found = [self.find(called_name(each)) for each in loop.nodes]
        # Looking for the equation would also ask for each input once more.
        asks = any(called_name(each) in ("input", "raw_input") for each in loop.nodes)
        if not (asks or any(each and isinstance(each.value, Function) for each in found)):
            self.equations += loop.equations()

    def trace_plain(self, node: ast.expr) -> Variable:
        value, trail = self.trace(node)
        return Variable(self.plain_or_unknown(value), trail)

    def loop(self, node: ast.For | ast.While) -> None:
        """Run a loop. If it cannot be followed to its end, all that it assigns to is unknown."""
        if isinstance(node, ast.For) and indexed_outputs(node):
            self.find_equations(node)
        outer_doubt = self.may_have_broken
        self.may_have_broken = None
        if reason := self.attempt(self.run_passes, node):
            self.line = node.lineno
            reason = self.blame("a loop", reason)
            self.forget_assigned([node], reason)
            self.run_doubtful([node.body, node.orelse], reason)
        self.may_have_broken = outer_doubt

    def run_passes(self, node: ast.For | ast.While) -> Unknown | None:
        """Run a loop pass by pass. Return None at its end, or else the reason for stopping early."""
        items = iter(self.items(self.value(node.iter))) if isinstance(node, ast.For) else iter(())
        trail = self.trail
        limit = min(self.steps + LOOP_STEPS, FOLLOWED_STEPS)
        while not self.may_have_broken:
            self.line, self.trail = node.lineno, trail
            if self.steps > limit:
                return self.unknown(f"this loop is not followed past the limit of {LOOP_STEPS:,} steps")
            if not self.start_pass(node, items):
                self.run(node.orelse)
                return None
            try:
                self.run(node.body)
            except Jump as jump:
                if isinstance(jump.node, ast.Return):
                    # If the loop may have been left before this return, the return is in doubt too.
                    self.may_have_returned = self.may_have_broken or self.may_have_returned
                    raise
                if isinstance(jump.node, ast.Break):
                    break
        return self.may_have_broken

    def start_pass(self, node: ast.For | ast.While, items: Iterator[Any]) -> bool:
        """Test a while's condition, or assign a for's next item. Return whether there is another pass."""
        if isinstance(node, ast.While):
            return self.truth(self.value(node.test))
        item = next(items, _END)
        if item is _END:
            return False
        self.assign(node.target, item)
        return True

    # The script's own functions.

    def define(self, name: str, function: Function) -> None:
        self.set(name, function)

    def function(self, node: ast.FunctionDef | ast.Lambda) -> Function:
        """Return the function that a def or a lambda makes, with its defaults worked out."""
        # The defaults belong to the last parameters, so the two are paired from the end.
        names = [each.arg for each in reversed(node.args.args)]
        defaults = dict(zip(names, map(self.trace, node.args.defaults[::-1]), strict=False))
        if isinstance(node, ast.Lambda):
            body: list[ast.stmt] = [ast.Return(node.body, lineno=self.line)]
            node = ast.FunctionDef("a function", node.args, body, [], None, lineno=self.line)
        return Function(node, self.scopes, defaults)

    def enter(self, function: Function, given: Scope, result: Callable[[], Any] = lambda: None) -> Any:
        """Run a function's body and return its value. `result` reads that, if no `return` gave it."""
        node = function.node
        self.uncalled.pop(node, None)
        if self.call_depth >= MAX_DEPTH or self.steps > FOLLOWED_STEPS:
            reason = self.unknown(f"{node.name} is not followed past the limit of steps")
            self.skip_unfollowed(node, reason)
            for variable in given.values():
                self.spoil(variable.value, reason)
            return reason
        scopes, line, trail = self.scopes, self.line, self.trail
        doubts = self.may_have_broken, self.may_have_returned
        self.scopes = (*function.outer, function.defaults | given)
        self.may_have_broken = self.may_have_returned = None
        self.call_depth += 1
        try:
            value = None
            try:
                self.run(node.body)
            except Jump as jump:
                value = jump.value
            value = result() if value is None else value
            if doubt := self.may_have_returned:
                self.forget_assigned(node.body, doubt)
            return doubt or value
        finally:
            self.scopes, self.line = scopes, line
            self.trail |= trail
            self.may_have_broken, self.may_have_returned = doubts
            self.call_depth -= 1

    def work_out(self) -> None:
        """Run the script and then, while it has used no filter, the functions that it never called."""
        with suppress(Jump):
            self.run(self.body)
        for node, function in sorted(self.uncalled.items(), key=lambda each: each[0].lineno):
            if node in self.uncalled and not any(use.is_direct for use in self.uses):
                given = {
                    each.arg: Variable(Unknown(node.lineno, f"{node.name} is never given its {each.arg}"), 0)
                    for each in node.args.args
                    if each.arg not in function.defaults
                }
                self.enter(function, given)
