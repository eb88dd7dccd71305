"""The transfer function of one statement: H(z) = …, a function of z alone, or a difference equation."""

from collections.abc import Callable
from functools import partial

from ..errors import FilterError, quoted
from ..notation.filters import PLAIN, FormulaEvaluator, Value
from ..notation.ratio import FactoredRatio, constant
from ..notation.tree import Name, Negative, Node, Quotient, Sample, Statement, Sum, is_transform, samples

# The output and the input of a difference equation. In control texts, u is the input.
SIGNAL_PAIRS = [("y", "x"), ("Y", "X"), ("h", "δ"), ("y", "δ"), ("y", "u"), ("Y", "U")]


def is_name(side: Node) -> bool:
    """Return whether one side of an equation only names the filter, as H, H(z) and Y(z)/X(z) do."""
    parts = (side.top, side.bottom) if isinstance(side, Quotient) else (side,)
    return all(
        isinstance(part, Name) or (isinstance(part, Sample) and is_transform(part.name)) for part in parts
    )


def _from_equation(parts: Value) -> FactoredRatio:
    """Return the filter of an equation whose terms have all been moved to one side."""
    if parts.get(PLAIN, constant(0)).gain:
        raise FilterError("A term has neither x nor y in it, so the equation is not linear.")
    signals = {name for name, part in parts.items() if name != PLAIN and part.gain}
    for output, source in SIGNAL_PAIRS:
        if signals == {output, source}:
            return constant(-1) * parts[source] * parts[output] ** -1
    if len(signals) > 1:
        raise FilterError(f"The equation has {', '.join(sorted(signals))} in it. Give one in x and y alone.")
    missing = "input x" if signals & {"y", "Y", "h"} else "output y"
    raise FilterError(f"The equation has no {missing}[n] in it.")


def _is_function(statement: Statement) -> bool:
    """Return whether the statement gives a function of z, and not an equation between signals."""
    *lefts, right = statement.sides
    return not samples(right) and (not lefts or is_name(lefts[0]))


def _function_ratio(statement: Statement, evaluator: FormulaEvaluator) -> FactoredRatio:
    *lefts, right = statement.sides
    ratio = evaluator.ratio(right)
    if ratio.is_constant and not all(map(is_name, lefts)):
        raise FilterError("Its last part is a plain number. Give the formula alone.")
    is_upside_down = [each.name for each in samples(*lefts[:1])] == ["X", "Y"]
    return ratio**-1 if is_upside_down else ratio


def _equation_ratio(statement: Statement, evaluator: FormulaEvaluator) -> FactoredRatio:
    if len(statement.sides) != 2:
        raise FilterError("Give H(z) = …, or a difference equation with one = in it.")
    left, right = statement.sides
    return _from_equation(evaluator.value(Sum((left, Negative(right)))))


def ratio_reader(statement: Statement) -> Callable[[FormulaEvaluator], FactoredRatio]:
    """Return what works out the statement's transfer function, for any values of its letters."""
    if statement.relations and not statement.is_equality:
        raise FilterError(f"{quoted(statement.text)} is not understood. A region reads 0.5 < |z| < 2.")
    return partial(_function_ratio if _is_function(statement) else _equation_ratio, statement)


def formula_sides(statement: Statement) -> tuple[Node, ...]:
    """Return the sides that are worked out. The H of "H = z/(z − 1)" is only a name."""
    return statement.sides[-1:] if _is_function(statement) else statement.sides
