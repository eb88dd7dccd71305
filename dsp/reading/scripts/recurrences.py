"""Find the difference equations that a loop spells out, such as y[n] = 0.5 * y[n - 1] + x[n].

The "counter" is the loop's variable, n. The "steady" statements are those that every pass runs once the first
few samples are past.
"""

import ast
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from operator import eq, ge, gt, le, lt, ne, or_
from typing import Any

import numpy as np

from ...constants import MAX_DELAY, Array
from .syntax import LIST_CHANGES, base_name, called_name, targets, walk
from .uses import Use
from .values import Unfollowed, Unknown, Variable, check_size, scalar

# A linear expression. Each sample's coefficient is under its signal and its offset from the counter:
# 0.5 * y[n - 1] is {("y", -1): 0.5}. The constant term is under ONE, and that of n itself under COUNTER.
Terms = dict[tuple[str, int], complex]
ONE = ("1", 0)
COUNTER = ("@counter", 0)
# Each assignment as it stands in the loop, and with any += written out.
Statements = dict[ast.stmt, ast.Assign]
SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
SIGNS |= {ast.UAdd: "unary+", ast.USub: "unary-"}
SIGNS |= {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "~="}
COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "==": eq, "~=": ne}
MAX_OUTPUTS = 12


class _NoEquation(Exception):
    """The statement is not linear, or changes with time."""


def _names(node: ast.AST) -> set[str]:
    return {each.id for each in walk([node]) if isinstance(each, ast.Name)}


def _operation(node: ast.expr) -> tuple[str, list[ast.expr]]:
    """Return the operator and its operands, in either language. The operator is "" if there is none."""
    match node:
        case ast.BinOp():
            return SIGNS.get(type(node.op), "?"), [node.left, node.right]
        case ast.UnaryOp():
            return SIGNS.get(type(node.op), "?"), [node.operand]
        case ast.Compare(left, [op], [right]):
            return SIGNS.get(type(op), "?"), [left, right]
        case ast.Call(ast.Name(name), operands) if name.startswith("@"):
            return name.lstrip("@."), operands
    return "", []


def _counts_by_one(values: ast.expr) -> bool:
    """Return whether a loop goes over a range with a step of 1."""
    if called_name(values) not in ("@:", "range", "arange") or getattr(values, "keywords", None):
        return False
    bounds = getattr(values, "args", [])
    if len(bounds) != 3:
        return True
    # MATLAB writes start:step:stop, and Python range(start, stop, step).
    step = bounds[1] if called_name(values) == "@:" else bounds[2]
    return getattr(step, "value", None) == 1


def _scale(terms: Terms, factor: complex) -> Terms:
    return {key: factor * value for key, value in terms.items()}


def _sum(left: Terms, right: Terms) -> Terms:
    return {key: left.get(key, 0) + right.get(key, 0) for key in left | right}


def _linear_result(sign: str, operands: list[Terms]) -> Terms:
    """Return the result of an operator, which must be linear: a factor or a divisor is a constant."""
    match sign, operands:
        case "unary+" | "unary-", [only]:
            return _scale(only, -1 if sign == "unary-" else 1)
        case "+" | "-", [left, right]:
            return _sum(left, _scale(right, -1 if sign == "-" else 1))
        case "*", [left, right] if left.keys() == {ONE}:
            return _scale(right, left[ONE])
        case "*", [left, right] if right.keys() == {ONE}:
            return _scale(left, right[ONE])
        case "/", [left, right] if right.keys() == {ONE} and right[ONE]:
            return {key: value / right[ONE] for key, value in left.items()}
    raise _NoEquation


def _as_assignment(node: ast.Assign | ast.AugAssign) -> ast.Assign:
    """Return an assignment with any += written out: `y += x` becomes `y = y + x`."""
    if isinstance(node, ast.Assign):
        return node
    return ast.Assign([node.target], ast.BinOp(node.target, node.op, node.value), lineno=node.lineno)


def indexed_outputs(loop: ast.For) -> set[str]:
    """Return the names of the lists of which a statement in the loop sets an element."""
    statements = walk(loop.body, ast.stmt)
    return {
        base_name(each) for node in statements for each in targets(node) if not isinstance(each, ast.Name)
    }


class Loop:
    """A loop to search for equations. `evaluate` gives the value of an expression as the loop begins."""

    def __init__(self, node: ast.For, evaluate: Callable[[ast.expr], Variable]) -> None:
        self.node = node
        self.evaluate = evaluate
        # The lines that the coefficients came through, with bit n set for line n.
        self.trail = 0
        self.counter = base_name(node.target)
        self.nodes = walk(node.body)
        self.changed = {base_name(target) for each in self.nodes for target in targets(each)}
        # A method may change its list.
        self.changed |= {base_name(each) for each in self.nodes if called_name(each) in LIST_CHANGES}
        self.assignments = [
            (each, _names(each)) for each in self.nodes if isinstance(each, ast.Assign | ast.AugAssign)
        ]

    def sample(self, node: ast.expr) -> tuple[str, int]:
        """Return the signal of a sample and its offset from the counter: y[n - 1] gives ("y", -1)."""
        match node:
            case ast.Subscript(ast.Name(name), index) | ast.Call(ast.Name(name), [index]):
                place = self.terms(index)
                offset = place.pop(ONE, 0)
                if place == {COUNTER: 1} and offset == int(offset.real):
                    return name, int(offset.real)
        raise _NoEquation

    def terms(self, node: ast.expr) -> Terms:
        """Return an expression as a sum of terms. Whatever the loop does not change is a constant."""
        if _names(node).isdisjoint({self.counter, *self.changed}):
            value, trail = self.evaluate(node)
            self.trail |= trail
            if isinstance(value, list | np.ndarray) and np.size(value) != 1:
                raise _NoEquation
            return {ONE: scalar(value)}
        if getattr(node, "id", "") == self.counter:
            return {COUNTER: 1}
        sign, operands = _operation(node)
        if not sign:
            return {self.sample(node): 1}
        return _linear_result(sign, [self.terms(each) for each in operands])

    def terms_by_delay(self, statement: ast.Assign) -> Terms:
        """Return the right side, with each sample under its delay from the sample that is assigned."""
        _, now = self.sample(statement.targets[0])
        terms = self.terms(statement.value)
        if terms.pop(ONE, 0) or COUNTER in terms:
            raise _NoEquation
        return {(name, now - offset): value for (name, offset), value in terms.items()}

    def holds_at_last(self, test: ast.expr) -> bool:
        """Return whether a comparison of the counter with a bound holds once the first samples are past."""
        sign, sides = _operation(test)
        if sign not in COMPARISONS:
            raise _NoEquation
        left, right = map(self.terms, sides)
        if {*left, *right} - {ONE} != {COUNTER}:
            raise _NoEquation
        # In the end, the side that grows faster is the larger.
        slope = (left.get(COUNTER, 0) - right.get(COUNTER, 0)).real
        if not slope:
            raise _NoEquation
        return COMPARISONS[sign](1 if slope > 0 else -1, 0)

    def steady_statements(self, body: list[ast.stmt], statements: Statements) -> list[ast.Assign]:
        """Return those of the statements that every late pass through the body runs."""
        found = []
        for node in body:
            if node in statements:
                found.append(statements[node])
            elif not statements.keys().isdisjoint(walk([node], ast.stmt)):
                if not isinstance(node, ast.If):
                    raise _NoEquation
                found += self.steady_statements(
                    node.body if self.holds_at_last(node.test) else node.orelse, statements
                )
        return found

    def equation(self, output: str, steady: list[ast.Assign], statements: Statements) -> Terms:
        """Return the right side of the output's equation, which the steady statements build up.

        The other statements, which start the filter, may hold only terms of that same equation.
        """
        total: Terms = {}
        for statement in steady:
            terms = self.terms_by_delay(statement)
            # `y[n] = y[n] + …` keeps what the statement before it left, so there must be one.
            kept = terms.pop((output, 0), 0)
            if kept and not total:
                raise _NoEquation
            total = _sum(terms, _scale(total, kept)) if kept else terms
        parts = [self.terms_by_delay(each) for each in statements.values() if each not in steady]
        places = {self.sample(each.targets[0]) for each in steady}
        if len(places) > 1 or any(not part.items() <= total.items() for part in parts):
            raise _NoEquation
        return total

    def coefficients(self, output: str, equation: Terms) -> tuple[Array, Array]:
        """Return b and a of an equation, which must have one input that the loop leaves alone."""
        inputs, delays = {name for name, _ in equation} - {output}, [delay for _, delay in equation]
        # One term alone only scales or moves a list.
        is_filter = len(inputs) == 1 and len(equation) > 1 and min(delays) >= 0
        if not is_filter or inputs & self.changed:
            raise _NoEquation
        check_size(max(delays), limit=MAX_DELAY)
        (source,) = inputs
        b = [equation.get((source, k), 0) for k in range(max(delays) + 1)]
        feedback = [-equation.get((output, k), 0) for k in range(1, max(delays) + 1)]
        return np.array(b), np.array([1, *feedback])

    def use(self, output: str) -> Use:
        """Return the filter that gives this output. If a coefficient is unknown, so are its values."""
        statements: Statements = {
            node: _as_assignment(node) for node, names in self.assignments if output in names
        }
        steady = self.steady_statements(self.node.body, statements)
        self.trail = 0
        written = [target for each in statements.values() for target in each.targets]
        # Anything else that the output goes into is a further stage, or feedback.
        if not steady or any(
            base_name(each) != output or self.counter not in _names(each) for each in written
        ):
            raise _NoEquation
        line = steady[-1].lineno
        try:
            values: tuple[Any, ...] = self.coefficients(output, self.equation(output, steady, statements))
        except Unfollowed as stop:
            # Without a sample of its own output in it, it may be any signal.
            if output not in _names(steady[-1].value):
                raise
            values = (stop.cause if isinstance(stop.cause, Unknown) else Unknown(line, stop.cause),)
        trail = reduce(or_, (1 << each.lineno for each in steady), self.trail)
        return Use("ba", values, line, (f"the equation for {output}",), trail)

    def equations(self) -> Iterator[Use]:
        """Yield a filter for each list that the loop fills by a difference equation."""
        jumps = any(isinstance(each, ast.Break | ast.Continue) for each in self.nodes)
        if _counts_by_one(self.node.iter) and self.counter not in self.changed and not jumps:
            for output in sorted(indexed_outputs(self.node))[:MAX_OUTPUTS]:
                with suppress(_NoEquation, Unfollowed, ArithmeticError, ValueError):
                    yield self.use(output)
