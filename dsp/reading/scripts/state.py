"""What is remembered while a script is worked out: its variables, the filters seen, and the steps spent.

A "step" is a unit of work, of some microseconds. A "trail" is a set of lines, with bit n set for line n.
To "spoil" a list is to mark it as unknown under all its names, since something may have changed it in place.
"""

import ast
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ...errors import LimitError, quoted
from .dialogue import Dialogue
from .syntax import base_name, called_name, targets, walk
from .uses import USE_NAMES, Design, Handover, Use
from .values import FAULTS, DesignResult, Function, Scope, Unfollowed, Unknown, Variable, describe_failure

# Past this many steps the script is refused.
MAX_STEPS = 250_000
# How many numbers of an array take one step, and how many steps a design takes at least.
NUMBERS_A_STEP = 200
DESIGN_STEPS = 500
# The functions that go between roots and coefficients, and those whose work is the product of two lengths.
ROOT_WORK = {"roots", "poly", "tf2zp", "tf2zpk", "tf2sos", "sos2zpk", "sos2tf", "zp2sos", "zpk2sos", "sos2zp"}
PRODUCTS = {"conv", "convolve", "polymul", "polyval", "filter", "lfilter", "impz", "deconv"}
PRODUCTS_A_STEP = 2000


def cost_of_call(name: str, values: Sequence[Any]) -> int:
    """Return an estimate of the steps that a known function takes with these arguments."""
    sizes = [len(each) if isinstance(each, list | tuple) else getattr(each, "size", 1) for each in values]
    longest = max(sizes, default=0)
    if name in ROOT_WORK:
        return 20 + longest**2 // 8
    steps = longest // NUMBERS_A_STEP
    if name in PRODUCTS:
        steps += longest * (sum(sizes) - longest) // PRODUCTS_A_STEP
    return steps


class ScriptState:
    def __init__(self, body: list[ast.stmt], dialogue: Dialogue) -> None:
        self.body = body
        self.dialogue = dialogue
        # The script's own scope comes first, and the innermost last.
        self.scopes: tuple[Scope, ...] = ({},)
        # The line of the current statement, and the trail of all that it has read so far.
        self.line = 0
        self.trail = 0
        self.steps = 0
        # The filters that calls have used, and those that loops spell out as difference equations.
        self.uses: list[Use] = []
        self.equations: list[Use] = []
        self.designs: list[Design] = []
        self.handovers: list[Handover] = []
        self.last_design: DesignResult | None = None
        # Each line's notes for the user. The inner dictionary is an ordered set.
        self.notes: dict[int, dict[str, None]] = {}
        self.unread_lines: list[int] = []
        # A variable that is declared global or nonlocal is unknown throughout.
        self.shared = {
            name: Unknown(node.lineno, f"{name} is shared with a function, which may change it")
            for node in walk(body, ast.stmt | ast.ExceptHandler)
            if isinstance(node, ast.Global | ast.Nonlocal)
            for name in node.names
        }

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise LimitError(f"Line {self.line}: the script is past the limit of {MAX_STEPS:,} steps.")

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

    def record_design(self, design: DesignResult) -> tuple[Any, ...]:
        """Remember the result of a design call, and return its outputs."""
        self.spend(DESIGN_STEPS + max(map(np.size, design.values)) ** 2 // 40)
        self.note(design.note)
        self.last_design = design
        return design.values

    def answer(self, prompt: Any) -> str:
        """Return what the user has typed for a call of `input`."""
        text = self.dialogue.ask(prompt, self.line)
        self.note(f"The input on line {self.line} is {quoted(text)}.")
        return text

    # What is not known.

    def unknown(self, cause: str | Unknown) -> Unknown:
        return Unknown(self.line, cause) if isinstance(cause, str) else cause

    def attempt(self, work: Callable[..., Any], *arguments: Any) -> Any:
        """Return `work(*arguments)`, or an unknown value that says why it failed."""
        try:
            return work(*arguments)
        except Unfollowed as stop:
            return self.unknown(stop.cause)
        except FAULTS as error:
            if self.steps > MAX_STEPS or isinstance(error, RecursionError):
                raise
            return self.unknown(describe_failure(error))

    def spoil(self, value: Any, reason: Unknown) -> None:
        """Mark a value as perhaps changed in place. Only Python has such values, and overrides this."""

    def forget(self, name: str, reason: Unknown, *, in_place: bool) -> None:
        """Make a variable unknown. After a change `in_place`, so are the other names of its list."""
        if in_place and (variable := self.find(name)):
            self.spoil(variable.value, reason)
        self.set(name, reason)

    def forget_all(self, cause: str) -> None:
        """Make all the data in the innermost scope unknown."""
        self.spend(len(self.scopes[-1]) // 10)
        for name, variable in list(self.scopes[-1].items()):
            if not isinstance(variable.value, Function | Unknown):
                self.forget(name, self.unknown(cause), in_place=True)

    def forget_assigned(self, body: Iterable[ast.AST], reason: Unknown) -> None:
        """Make unknown whatever these statements assign to."""
        for node in walk(body):
            self.spend(1)
            for target in targets(node):
                in_place = isinstance(node, ast.AugAssign) or not isinstance(target, ast.Name)
                self.forget(base_name(target), reason, in_place=in_place)

    def skip_unfollowed(self, node: ast.AST, reason: Unknown) -> None:
        """Assume the worst of code that is not followed: it may use a filter, or change lists in place."""
        for part in walk([node]):
            self.spend(1)
            if called_name(part) in USE_NAMES:
                self.uses.append(Use("b", (reason,), self.line))
            changed = [each for each in targets(part) if not isinstance(each, ast.Name)]
            if isinstance(part, ast.Call):
                changed.append(part.func)
            for each in changed:
                if variable := self.find(base_name(each)):
                    self.spoil(variable.value, reason)

    def skip_unparsed(self, text: str) -> Unknown:
        """Assume the worst of a statement that did not parse: it may set what it names, or use a filter."""
        reason = self.unknown(f"{quoted(text)} cannot be read")
        self.unread_lines.append(self.line)
        self.spend(len(text) // 10)
        if not text.startswith("print"):
            # Whatever stands before an = or a method call may be written to.
            *written, _ = re.split(r"=|\.[a-z]+\(", text[:500])
            for name in re.findall(r"[A-Za-z_]\w*", " ".join(written[:9])):
                if self.find(name) or text.startswith((name, "[")):
                    self.forget(name, reason, in_place=True)
        if USE_NAMES.intersection(re.findall(r"(\w{1,20})\(", text)):
            self.uses.append(Use("b", (reason,), self.line))
        return reason
