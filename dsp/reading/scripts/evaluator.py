"""Work out a script's values, statement by statement. python.py and matlab.py add each language's rules.

Nothing is executed: a call is looked up in a table, and whatever is not there gives an unknown value.
"""

import ast
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import LimitError, quoted
from .dialogue import Dialogue
from .recurrences import Loop, indexed_outputs
from .syntax import base_name, called, leaves, targets, walk
from .uses import NO_FILTER_OUT, USE_NAMES, Design, Handover, Use
from .values import FAULTS, MAX_DEPTH, Function, Made, Scope, Unfollowed, Unknown, Variable, failure

# A step takes some microseconds. Past the first count no loop or function is followed.
FOLLOWED_STEPS, MAX_STEPS = 120_000, 250_000
LOOP_STEPS = 50_000
NUMBERS_A_STEP, DESIGN_STEPS = 200, 500
CUBIC = {"roots", "poly", "tf2zp", "tf2zpk", "tf2sos", "sos2zpk", "sos2tf", "zp2sos", "zpk2sos", "sos2zp"}
PRODUCTS = {"conv", "convolve", "polymul", "polyval", "filter", "lfilter", "impz", "deconv"}


class Jump(Exception):
    """A break, a continue or a return on its way out."""

    def __init__(self, node: ast.stmt, value: Any = None) -> None:
        self.node, self.value = node, value


class Interpreter:
    def __init__(self, body: list[ast.stmt], dialogue: Dialogue) -> None:
        self.body, self.dialogue = body, dialogue
        self.scopes: tuple[Scope, ...] = ({},)
        self.line = self.trail = self.steps = self.depth = 0
        # Set while running code that the script may not run, and once a jump may have been taken.
        self.guess: Unknown | None = None
        self.doubts: dict[bool, Unknown] = {}
        self.uses: list[Use] = []
        self.equations: list[Use] = []
        self.designs: list[Design] = []
        self.handovers: list[Handover] = []
        self.notes: dict[int, dict[str, None]] = {}
        self.passed_over: list[int] = []
        self.last_pass: tuple[ast.Assign | None, Variable | None, int] = None, None, 0
        self.made: Made | None = None
        self.uncalled: dict[ast.FunctionDef, Function] = {}
        self.shared = {
            name: Unknown(node.lineno, f"{name} is shared with a function, which may change it")
            for node in walk(body, ast.stmt | ast.ExceptHandler)
            if isinstance(node, ast.Global | ast.Nonlocal)
            for name in node.names
        }

    # What each language supplies.

    def expression(self, node: ast.expr, outputs: int) -> Any:
        raise NotImplementedError

    def simple_statement(self, node: ast.stmt) -> None:
        raise NotImplementedError

    def assign_part(self, target: ast.expr, value: Any) -> None:
        raise NotImplementedError

    def settled(self, value: Any) -> Any:
        """The value as plain data, or an unknown one."""
        return value

    def items(self, value: Any) -> Sequence[Any]:
        raise NotImplementedError

    def truth(self, value: Any) -> bool:
        raise NotImplementedError

    def spoil(self, value: Any, reason: Unknown) -> None:
        """Something may have changed this value in place."""

    # Values.

    def unknown(self, cause: str | Unknown) -> Unknown:
        return Unknown(self.line, cause) if isinstance(cause, str) else cause

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise LimitError(f"Line {self.line}: the script is past the limit of {MAX_STEPS:,} steps.")

    def cost(self, name: str, values: Sequence[Any]) -> int:
        """The steps that a known function takes, beyond one for each few numbers that it gives."""
        sizes = [len(each) if isinstance(each, list | tuple) else getattr(each, "size", 1) for each in values]
        longest = max(sizes, default=0)
        if name in CUBIC:
            return 20 + longest**2 // 8
        return longest // NUMBERS_A_STEP + (
            longest * sum(sorted(sizes)[:-1]) // 2000 if name in PRODUCTS else 0
        )

    def attempt(self, work: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return work(*arguments)
        except Unfollowed as stop:
            return self.unknown(stop.cause)
        except FAULTS as error:
            if self.steps > MAX_STEPS or isinstance(error, RecursionError):
                raise
            return self.unknown(failure(error))

    def value(self, node: ast.expr, outputs: int = 1) -> Any:
        value = self.attempt(self.expression, node, outputs)
        self.spend(1 + (value.size // NUMBERS_A_STEP if isinstance(value, np.ndarray) else 0))
        return value

    def traced(self, node: ast.expr) -> Variable:
        before, self.trail = self.trail, 0
        variable = Variable(self.value(node), self.trail)
        self.trail |= before
        return variable

    def find(self, name: str) -> Variable | None:
        if name in self.shared:
            return Variable(self.shared[name], 0)
        for scope in reversed(self.scopes):
            if name in scope:
                return scope[name]
        return None

    def set(self, name: str, value: Any) -> None:
        self.scopes[-1][name] = Variable(value, self.trail | 1 << self.line)

    def note(self, text: str) -> None:
        self.notes.setdefault(self.line, {})[text] = None

    def designed(self, made: Made) -> tuple[Any, ...]:
        self.spend(DESIGN_STEPS + max(map(np.size, made.values)) ** 2 // 40)
        self.note(made.note)
        self.made = made
        return made.values

    def assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Name):
            self.set(target.id, value)
        elif isinstance(target, ast.Tuple | ast.List):
            parts = value if isinstance(value, tuple) else self.attempt(self.items, value)
            if not isinstance(parts, Unknown) and len(parts) != len(target.elts):
                parts = self.unknown(f"it gives {len(parts)} values for {len(target.elts)} names")
            for index, each in enumerate(target.elts):
                self.assign(each, parts if isinstance(parts, Unknown) else parts[index])
        elif isinstance(reason := self.attempt(self.assign_part, target, value), Unknown):
            self.lose(base_name(target), reason, in_place=True)

    def lose(self, name: str, reason: Unknown, *, in_place: bool) -> None:
        if in_place and (variable := self.find(name)):
            self.spoil(variable.value, reason)
        self.set(name, reason)

    def lose_all(self, cause: str) -> None:
        self.spend(len(self.scopes[-1]) // 10)
        for name, variable in list(self.scopes[-1].items()):
            if not isinstance(variable.value, Function | Unknown):
                self.lose(name, self.unknown(cause), in_place=True)

    def give_up(self, body: Iterable[ast.AST], reason: Unknown) -> None:
        """Whatever these statements assign to is unknown."""
        for node in walk(body):
            self.spend(1)
            for target in targets(node):
                in_place = isinstance(node, ast.AugAssign) or not isinstance(target, ast.Name)
                self.lose(base_name(target), reason, in_place=in_place)

    def unread(self, text: str) -> Unknown:
        """A statement that did not parse may have set what it names, or used a filter."""
        reason = self.unknown(f"{quoted(text)} cannot be read")
        self.passed_over.append(self.line)
        self.spend(len(text) // 10)
        written = [] if text.startswith("print") else re.split(r"=|\.[a-z]+\(", text[:500])[:-1][:9]
        for name in re.findall(r"[A-Za-z_]\w*", " ".join(written)):
            if self.find(name) or text.startswith((name, "[")):
                self.lose(name, reason, in_place=True)
        if USE_NAMES.intersection(re.findall(r"(\w{1,20})\(", text)):
            self.uses.append(Use("b", (reason,), self.line))
        return reason

    # Statements.

    def run(self, body: Iterable[ast.stmt]) -> None:
        for node in body:
            self.line, self.trail = node.lineno, 0
            self.spend(1)
            self.statement(node)

    def statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Assign():
                self.assignment(node)
            case ast.If():
                test = self.attempt(self.truth, self.value(node.test))
                if isinstance(test, Unknown):
                    self.either([node.body, node.orelse], self.because("a branch", test))
                else:
                    self.run(node.body if test else node.orelse)
            case ast.For() | ast.While():
                self.loop(node)
            case ast.Try():
                reason = self.unknown("it is not known whether this try fails")
                self.run([*node.body, *node.orelse])
                self.give_up(node.handlers, reason)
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
        self.made, names = None, [base_name(each) for each in leaves(node.targets[0])]
        count, before = len(self.uses), self.find(names[0] if names else "")
        value = self.value(node.value, len(names))
        made: Made | None = self.made
        if made and made.form and (value is made.values or value is made.values[0]):
            self.designs.append(Design(made.form, tuple(names), self.scopes[-1], self.line, made.fs))
        if isinstance(value, Unknown) and isinstance(node.value, ast.Call):
            self.record_handover(node.value, tuple(names))
        for target in node.targets:
            self.assign(target, value)
        given = node.value.args[1:] if isinstance(node.value, ast.Call) else []
        signals = [getattr(each, "id", "") for each in given]
        if len(self.uses) == count + 1 and len(names) == 1 and names[0] in signals:
            self.chain(node, before, self.find(names[0]))

    def record_handover(self, call: ast.Call, results: tuple[str, ...]) -> None:
        """Keep a call whose result is unknown. If it took the filter, it may have returned another."""
        name = called(call)
        is_function = name.isidentifier() and not (isinstance(call.func, ast.Name) and self.holds_data(name))
        if is_function and name not in NO_FILTER_OUT:
            given = [*call.args, *(keyword.value for keyword in call.keywords)]
            taken = frozenset(each.id for each in given if isinstance(each, ast.Name))
            self.handovers.append(Handover(name, taken, results, self.line, self.trail))

    def holds_data(self, name: str) -> bool:
        variable = self.find(name)
        return variable is not None and isinstance(variable.value, np.ndarray)

    def answer(self, prompt: Any) -> str:
        """Return what the user has typed for a call of `input`."""
        text = self.dialogue.ask(prompt, self.line)
        self.note(f"The input on line {self.line} is {quoted(text)}.")
        return text

    def chain(self, node: ast.Assign, before: Variable | None, after: Variable | None) -> None:
        """Each pass through `y = filter(b, a, y)` adds a section to one cascade."""
        if before and self.last_pass[0] is node and self.last_pass[1] is before:
            last = self.uses.pop(self.last_pass[2])
            self.uses[-1] = replace(self.uses[-1], earlier=(*last.earlier, replace(last, earlier=())))
        self.last_pass = node, after, len(self.uses) - 1

    def because(self, what: str, unknown: Unknown) -> Unknown:
        if "is not followed" in unknown.cause:
            return unknown
        cause = f"{what} is not followed, since on line {unknown.line} {unknown.cause}"
        return Unknown(self.line, cause, asked=unknown.asked)

    def either(self, branches: list[list[ast.stmt]], reason: Unknown) -> None:
        """Run every branch, for the filters that it uses. What any of them changes is then unknown."""
        scope, guess = self.scopes[-1], self.guess
        before, changed = dict(scope), set()
        self.guess = reason
        for branch in filter(None, branches):
            self.spend(len(before) // 10)
            try:
                self.run(branch)
            except Jump as jump:
                self.doubts[isinstance(jump.node, ast.Return)] = reason
            changed |= {
                name for name in scope.keys() | before.keys() if scope.get(name) is not before.get(name)
            }
            scope.clear()
            scope.update(before)
        self.guess = guess
        for name in changed:
            self.set(name, reason)

    def find_equations(self, node: ast.For) -> None:
        loop = Loop(node, self.constant)
        self.spend(len(loop.nodes) // 4)
        # One of the script's own functions may change a coefficient as the loop goes.
        found = [self.find(called(each)) for each in loop.nodes]
        # Looking for the equation would also ask for each input once more.
        asks = any(called(each) in ("input", "raw_input") for each in loop.nodes)
        if not (asks or any(each and isinstance(each.value, Function) for each in found)):
            self.equations += loop.equations()

    def constant(self, node: ast.expr) -> Variable:
        value, trail = self.traced(node)
        return Variable(self.settled(value), trail)

    def loop(self, node: ast.For | ast.While) -> None:
        if isinstance(node, ast.For) and indexed_outputs(node):
            self.find_equations(node)
        outer = self.doubts.pop(False, None)
        if reason := self.attempt(self.follow, node):
            self.line = node.lineno
            reason = self.because("a loop", reason)
            self.give_up([node], reason)
            self.either([node.body, node.orelse], reason)
        self.doubts.pop(False, None)
        if outer:
            self.doubts[False] = outer

    def follow(self, node: ast.For | ast.While) -> Unknown | None:
        """Why the loop was not followed to its end, if it was not."""
        items = iter(self.items(self.value(node.iter))) if isinstance(node, ast.For) else iter(())
        trail, limit = self.trail, min(self.steps + LOOP_STEPS, FOLLOWED_STEPS)
        while False not in self.doubts:
            self.line, self.trail = node.lineno, trail
            if self.steps > limit:
                return self.unknown(f"this loop is not followed past the limit of {LOOP_STEPS:,} steps")
            if isinstance(node, ast.For) and (item := next(items, items)) is not items:
                self.assign(node.target, item)
            elif isinstance(node, ast.For) or not self.truth(self.value(node.test)):
                self.run(node.orelse)
                return None
            try:
                self.run(node.body)
            except Jump as jump:
                if isinstance(jump.node, ast.Return):
                    if False in self.doubts:
                        self.doubts[True] = self.doubts[False]
                    raise
                if isinstance(jump.node, ast.Break):
                    break
        return self.doubts.get(False)

    # The script's own functions.

    def define(self, name: str, function: Function) -> None:
        self.set(name, function)

    def function(self, node: ast.FunctionDef | ast.Lambda) -> Function:
        names = [each.arg for each in node.args.args][::-1]
        defaults = dict(zip(names, map(self.traced, node.args.defaults[::-1]), strict=False))
        if isinstance(node, ast.Lambda):
            body: list[ast.stmt] = [ast.Return(node.body, lineno=self.line)]
            node = ast.FunctionDef("a function", node.args, body, [], None, lineno=self.line)
        return Function(node, self.scopes, defaults)

    def enter(self, function: Function, given: Scope, result: Callable[[], Any] = lambda: None) -> Any:
        """Run a function's body. `result` reads its outputs, if no return gave them."""
        node = function.node
        self.uncalled.pop(node, None)
        if self.depth >= MAX_DEPTH or self.steps > FOLLOWED_STEPS:
            reason = self.unknown(f"{node.name} is not followed past the limit of steps")
            self.abandon(node, reason)
            for variable in given.values():
                self.spoil(variable.value, reason)
            return reason
        saved = self.scopes, self.line, self.trail, self.doubts
        self.scopes, self.doubts = (*function.outer, function.defaults | given), {}
        self.depth += 1
        try:
            value = None
            try:
                self.run(node.body)
            except Jump as jump:
                value = jump.value
            value = result() if value is None else value
            if doubt := self.doubts.get(True):
                self.give_up(node.body, doubt)
            return doubt or value
        finally:
            self.scopes, self.line, self.trail, self.doubts = *saved[:2], saved[2] | self.trail, saved[3]
            self.depth -= 1

    def abandon(self, node: ast.AST, reason: Unknown) -> None:
        """Code that is not followed may use a filter, and may change in place whatever it names."""
        for part in walk([node]):
            self.spend(1)
            if called(part) in USE_NAMES:
                self.uses.append(Use("b", (reason,), self.line))
            changes = [each for each in targets(part) if not isinstance(each, ast.Name)]
            for each in [*changes, *([part.func] if isinstance(part, ast.Call) else [])]:
                if variable := self.find(base_name(each)):
                    self.spoil(variable.value, reason)

    def work_out(self) -> None:
        """The script, and then, if it used no filter, the functions that it never called."""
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
