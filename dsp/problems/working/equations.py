"""Difference equations as polynomials in 1/z, and the system that they describe."""

from typing import Any, NamedTuple

import sympy as sp

from ...errors import FilterError
from ...notation import tree
from ..algebra.numbers import Number, key
from ..algebra.polynomials import MAX_POLES, MAX_TERMS, Polynomial, coefficients_of, roots_of
from ..algebra.ratios import Ratio
from ..algebra.values import N, Symbolic, Z
from ..algebra.writing import over, scaled
from ..sheets import givens
from ..sheets.facts import NOT_LINEAR, is_linear
from ..sheets.givens import Givens, sequence_name, transform_name
from ..sheets.subjects import Subject, roles_in
from .checks import PROBES, confirm_zero
from .desk import Desk, Samples, Transformed, WrittenStep
from .regions import EVERYWHERE, in_region


class Recursion(NamedTuple):
    """Σ a[i]·y[n − i] = Σ b[j]·x[n − j] + forcing(n). As it was typed, its latest y is y[n + lead]."""

    a: Polynomial
    b: dict[int, Number]
    forcing: Any = sp.S.Zero
    output: str = "y"
    input: str = "x"
    lead: int = 0

    @property
    def feedback(self) -> Ratio:
        """The ratio 1/A(z)."""
        return Ratio.of((1 / self.a[0],), roots_of(self.a[::-1]))

    @property
    def feedforward(self) -> Ratio:
        """The polynomial B(z). In an equation with no input, the right-hand side counts as the input."""
        terms = self.b or {self.lead: sp.S.One}
        return sum((Ratio.of((value,), (), lag) for lag, value in terms.items()), Ratio())


def _signal_names(facts: Givens) -> list[str]:
    """Return the signals that the equations relate. u is the unit step, unless it can be one of them."""
    nodes = [node for equation in facts.all(givens.Equation) for node in equation.nodes]
    names = dict.fromkeys(sequence_name(each.name) for each in tree.samples(*nodes))
    roles, leads = roles_in(facts), [equation.lead for equation in facts.all(givens.Equation)]
    u_is_a_signal = (roles.input == "u" or "u" in leads) and all(is_linear(node, {"u"}) for node in nodes)
    return [name for name in names if name != "δ" and (name != "u" or u_is_a_signal)]


def _transform_sample(symbol: Any, index: Any) -> Any:
    """Return the transform of a signal at an index such as n − 2: its symbol times z^-2."""
    lead = sp.expand(index - N)
    if not lead.is_Integer:
        raise FilterError(NOT_LINEAR if lead.has(N) else "Each shift in an equation must be a whole number.")
    if abs(lead) > MAX_TERMS:
        raise FilterError(f"A shift is past the limit of {MAX_TERMS}.")
    return symbol * Z**lead


def _transform_equations(facts: Givens, evaluator: Symbolic) -> tuple[list[Any], dict[str, Any]]:
    """Return each equation's left side minus its right side, transformed, and the symbol of each signal."""
    symbols = {name: sp.Dummy(name) for name in _signal_names(facts)}
    evaluator.signals = {
        name: lambda index, symbol=symbol: _transform_sample(symbol, index)
        for name, symbol in symbols.items()
    }
    evaluator.signals |= {
        transform_name(name): lambda _, symbol=symbol: symbol for name, symbol in symbols.items()
    }
    # q is the shift operator of control texts.
    evaluator.at(q=Z)
    residuals = [evaluator.of(each.left) - evaluator.of(each.right) for each in facts.all(givens.Equation)]
    return residuals, symbols


def sides(facts: Givens, evaluator: Symbolic) -> tuple[Any, Any, Any]:
    """Return A(z), B(z) and the forcing of A·Y = B·X + forcing. Other signals are eliminated."""
    residuals, symbols = _transform_equations(facts, evaluator)
    roles = roles_in(facts)
    output, source = symbols[roles.output], symbols.get(roles.input or "", sp.Dummy())
    unknowns = [symbol for symbol in symbols.values() if symbol != source]
    if len(unknowns) != len(residuals):
        raise FilterError("Give one input, x, and one equation for each other signal.")
    forcings = [-rest.xreplace(dict.fromkeys(symbols.values(), sp.S.Zero)) for rest in residuals]
    if len(residuals) == 1:
        return sp.diff(residuals[0], output), -sp.diff(residuals[0], source), forcings[0]
    solutions = sp.solve(residuals, unknowns, dict=True)
    if any(forcings) or len(solutions) != 1 or solutions[0].get(output, output).has(*unknowns):
        raise FilterError("These equations do not fix the output by the input alone.")
    top, bottom = sp.fraction(sp.together(sp.diff(solutions[0][output], source)))
    latest = Z ** sp.degree(sp.expand(bottom), Z)
    return bottom / latest, top / latest, sp.S.Zero


def _by_lag(side: Any) -> dict[int, Number]:
    """Return the coefficient of each power of 1/z."""
    if side.has(N):
        raise FilterError(NOT_LINEAR)
    if side == 0:
        return {}
    top, bottom = (coefficients_of(each, Z) for each in sp.fraction(sp.together(side)))
    if any(bottom[:-1]):
        raise FilterError("Clear the fractions in z from the equation, or give it as H(z).")
    return {
        len(bottom) - 1 - power: each / bottom[-1]
        for power, each in reversed(list(enumerate(top)))
        if each != 0
    }


def recursion_of(desk: Desk) -> Recursion:
    """Return the given equations as one recursion, whose first coefficient is positive."""
    left, right, forcing = sides(desk.givens, desk.exact())
    ys, xs = _by_lag(left), _by_lag(right)
    roles = roles_in(desk.givens)
    if not ys or max(ys) - min(ys) > MAX_POLES:
        raise FilterError(
            f"The equation must have {roles.output} in it, and an order within the limit of {MAX_POLES}."
        )
    lead = -min(ys)
    sign = 1 if key(ys[-lead]).real > 0 else -1
    a = tuple(sign * ys.get(lag - lead, sp.S.Zero) for lag in range(max(ys) + lead + 1))
    b = {lag + lead: sign * value for lag, value in xs.items()}
    spare_name = "v" if roles.output == "x" else "x"
    source = roles.input if b and roles.input else spare_name
    return Recursion(a, b, sign * forcing.subs(N, N - lead), roles.output, source, lead)


def recursion_for(system: Transformed) -> Recursion:
    """Return the difference equation of a system that is given in another way."""
    ratio = system.ratio
    return Recursion(ratio.bottom, dict(enumerate(ratio.top, ratio.shift)))


def _single_equation(desk: Desk) -> givens.Equation | None:
    """Return the equation if it is a single one in samples, which can be tried as it was typed."""
    equations = desk.givens.all(givens.Equation)
    if len(equations) != 1 or "q" in tree.letters(*equations[0].nodes):
        return None
    if any(tree.is_transform(each.name) for each in tree.samples(*equations[0].nodes)):
        return None
    return equations[0]


def confirm_equation(desk: Desk, recursion: Recursion, y: Samples, x: Samples, times: list[int]) -> None:
    """Check that y and x obey the equation as it was typed, with its latest y at each of those times."""
    if equation := _single_equation(desk):
        signals = {recursion.input: x, recursion.output: y} if recursion.b else {recursion.output: y}
        evaluator = desk.numeric(
            {name: lambda n, signal=signal: signal(int(n)) for name, signal in signals.items()}
        )
        for n in times:
            evaluator.at(n=n - recursion.lead)
            # y(n) − y(n) adds nothing, but it scales the tolerance where both sides are 0.
            confirm_zero([evaluator.of(equation.left), -evaluator.of(equation.right), y(n), -y(n)])


def _transforming_steps(desk: Desk, recursion: Recursion) -> list[WrittenStep]:
    """Return the steps from the difference equation to H(z)."""
    write, lead = desk.write, recursion.lead
    output, source = (f"{transform_name(name)}(z)" for name in (recursion.output, recursion.input))
    forward = recursion.feedforward
    left, right = write.polynomial(recursion.a, -lead), write.polynomial(forward.top, forward.shift - lead)
    steps = []
    if len(desk.givens.all(givens.Equation)) > 1:
        steps.append(
            WrittenStep(
                "Substitute one equation into the other, until only the input and the output are left.",
                equation_text(desk, recursion),
            )
        )
    sentence = "Transform both sides, from rest: a delay of m samples becomes a factor z⁻ᵐ."
    if not recursion.b:
        sentence += f" Call the right-hand side {recursion.input}[{desk.index}]."
    line = " = ".join(scaled(side, label) for side, label in ((left, output), (right, source)))
    return [
        *steps,
        WrittenStep(sentence, line),
        WrittenStep("Divide the output by the input.", f"H(z) = {output}/{source} = {over(right, left)}"),
    ]


def equation_text(desk: Desk, recursion: Recursion) -> str:
    """Return the equation solved for its latest output."""
    write, a = desk.write, recursion.a
    terms = [(-each / a[0], f"{recursion.output}[{write.time(lag)}]") for lag, each in enumerate(a) if lag]
    terms += [(each / a[0], f"{recursion.input}[{write.time(lag)}]") for lag, each in recursion.b.items()]
    return f"{recursion.output}[{desk.index}] = {write.total(terms)}"


def system_of_equations(desk: Desk, subject: Subject) -> Transformed:
    """Return the transfer function of the given equations, in the region that the subject asks for."""
    recursion = recursion_of(desk)
    if recursion.b and recursion.forcing != 0:
        raise FilterError("A term has neither the input nor the output in it, so the system is not linear.")
    ratio = recursion.feedforward * recursion.feedback
    if recursion.b:
        # The input z^n must come out as H(z)·z^n.
        z = PROBES[0]
        confirm_equation(desk, recursion, lambda n: ratio.at(z) * z**n, lambda n: z**n, [0, 1])
    found = Transformed(
        "h", ratio, EVERYWHERE, tuple(_transforming_steps(desk, recursion)), in_z=recursion.lead > 0
    )
    return in_region(desk, found, subject.regions)
