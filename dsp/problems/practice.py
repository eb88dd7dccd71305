"""Fresh problems with tidy numbers. A kind, a level and a seed always give the same one.

Each maker takes dice and a level from 1 to 3, and returns the givens as text. Links depend on the order in
which it rolls the dice.
"""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Literal

ProblemKind = Literal["transform", "inverse", "response", "convolution", "loop", "analog"]
# Each of these is posed in words, about a system or a signal. The name is that of the question.
QuestionKind = Literal[
    "transfer_function", "difference_equation", "poles_zeros", "region", "all_inverses", "impulse_response",
    "step_response", "steady_state", "transient", "samples", "value", "initial_value", "final_value",
    "energy", "frequency_response", "magnitude", "stable", "causal", "linear_phase", "minimum_phase",
    "fir_or_iir", "filter_type", "closed_loop",
]  # fmt: skip
PracticeKind = Literal[ProblemKind, QuestionKind]
# No two have the same radius, so there is a ring between any two poles.
RADII = (Fraction(1, 4), Fraction(1, 3), Fraction(1, 2), Fraction(2, 3), Fraction(3, 4))
WEIGHTS = (1, 1, 2, 3, -1, -2)
# A coefficient, and the text that it multiplies.
Term = tuple[Fraction | int, str]


class _Dice:
    """Random choices, all made from `random()`, which alone stays the same from one Python to the next."""

    def __init__(self, seed: str) -> None:
        self.roll = random.Random(seed).random

    def whole(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, both included."""
        return low + int(self.roll() * (high - low + 1))

    def weight(self) -> int:
        return WEIGHTS[self.whole(0, len(WEIGHTS) - 1)]

    def poles(self, count: int) -> list[Fraction]:
        """Return real poles of different radii, the smallest first. Most are positive."""
        shuffled = sorted(RADII, key=lambda _: self.roll())
        return [radius if self.roll() < 0.7 else -radius for radius in sorted(shuffled[:count])]


def _product(size: Fraction, rest: str) -> str:
    """Return a term without its sign: "2 x[n]", "(1/2)x[n]", "x[n]" or "2"."""
    if not rest:
        return str(size)
    if size == 1:
        return rest
    return f"{size} {rest}" if size.denominator == 1 else f"({size}){rest}"


def _sum(*terms: Term) -> str:
    """Return the sum of the terms that are not 0."""
    text = ""
    for value, rest in terms:
        if not value:
            continue
        if text:
            text += " - " if value < 0 else " + "
        elif value < 0:
            text = "-"
        text += _product(abs(Fraction(value)), rest)
    return text


def _in_z(*coefficients: Fraction | int) -> str:
    """Return the polynomial in z^-1 with those coefficients."""
    return _sum(*((value, f"z^-{power}" if power else "") for power, value in enumerate(coefficients)))


def _factor(root: Fraction | int) -> str:
    return f"({_sum((1, 'z'), (-root, ''))})"


def _transform(dice: _Dice, level: int) -> str:
    """Return a sequence: one power at level 1, one of two forms at level 2, or one of three at level 3."""
    p, q = dice.poles(2)
    first = (dice.weight(), f"({p})^n u[n]")
    if level == 1:
        return f"x[n] = {_sum(first)}"
    delay = dice.whole(1, 3)
    forms = [
        [(1, f"({p})^(n-{delay}) u[n-{delay}]")],
        [first, (dice.weight(), f"({q})^n u[n]")],
        [(dice.weight(), f"n ({p})^n u[n]")],
        [first, (dice.weight(), f"({1 / q})^n u[-n-1]")],
        [(dice.weight(), f"({abs(p)})^n cos(πn/{dice.whole(2, 4)}) u[n]")],
    ]
    choice = dice.whole(0, 1) if level == 2 else dice.whole(2, 4)
    return f"x[n] = {_sum(*forms[choice])}"


def _inverse(dice: _Dice, level: int) -> str:
    """Return a transform with its region: with one pole, with two and causal, or with two and two-sided."""
    p, q = dice.poles(2)
    if level == 1:
        weight = dice.weight()
        relation = ">" if dice.roll() < 0.7 else "<"
        return f"X(z) = {weight}/({_in_z(1, -p)}), |z| {relation} {abs(p)}"
    if level == 2:
        region = f"|z| > {abs(q)}"
    else:
        q = 1 / q
        region = f"{abs(p)} < |z| < {abs(q)}"
    # These are the residues of p and q, so that the partial fractions are whole.
    first, second = dice.whole(1, 3), dice.whole(1, 2)
    return f"X(z) = ({_in_z(first + second, -first * q - second * p)})/({_in_z(1, -p - q, p * q)}), {region}"


def _response(dice: _Dice, level: int) -> str:
    """Return a difference equation with its input and its initial conditions, which are 0 at level 1."""
    p, q, r = dice.poles(3)
    a: tuple[Fraction | int, ...] = (1, -p) if level < 3 else (1, -p - q, p * q)
    left = _sum(*((value, f"y[n-{lag}]" if lag else "y[n]") for lag, value in enumerate(a)))
    source = _sum((dice.weight(), f"({r})^n u[n]" if level == 2 else "u[n]"))
    conditions = "".join(f"; y[-{lag}] = {dice.weight() if level > 1 else 0}" for lag in range(1, len(a)))
    return f"{left} = x[n]; x[n] = {source}{conditions}"


def _convolution(dice: _Dice, level: int) -> str:
    p, q = dice.poles(2)
    if level == 1:
        length = dice.whole(3, 4)
        x = ", ".join(str(dice.weight()) for _ in range(length))
        h = ", ".join(str(dice.weight()) for _ in range(3))
        return f"x[n] = {{{x}}}; h[n] = {{{h}}}"
    source = f"({q})^n u[n]" if level == 2 else f"u[n] - u[n-{dice.whole(5, 9)}]"
    return f"x[n] = {source}; h[n] = {_sum((dice.weight(), f'({p})^n u[n]'))}"


def _loop(dice: _Dice, level: int) -> str:
    """Return an open loop with a gain K: with one pole, with two, or with a zero and an integrator."""
    p, q = dice.poles(2)
    gain = _sum((dice.whole(1, 2), "K"))
    if level == 1:
        return f"G(z) = {gain}/{_factor(p)}"
    if level == 2:
        return f"G(z) = {gain}/({_factor(q)}{_factor(p)})"
    return f"G(z) = {gain}{_factor(-abs(q))}/({_factor(1)}{_factor(p)})"


def _analog(dice: _Dice, level: int) -> str:
    first = dice.whole(1, 3)
    bottom = f"(s + {first})" if level < 3 else f"((s + {first})(s + {first + dice.whole(1, 2)}))"
    methods = ("impulse invariance", "zoh", "bilinear")
    method = "bilinear" if level == 1 else methods[dice.whole(0, level - 1)]
    return f"H(s) = {dice.whole(1, 4)}/{bottom}; T = {Fraction(1, dice.whole(1, 4))}; {method}"


def _equation(dice: _Dice, level: int) -> str:
    """Return a stable system: with one pole, with a zero too, or with two poles."""
    p, q, zero = dice.poles(3)
    feedback = [p] if level < 3 else [p + q, -p * q]
    terms: list[Term] = [(value, f"y[n-{lag}]") for lag, value in enumerate(feedback, 1)]
    terms.append((abs(dice.weight()), "x[n]"))
    if level > 1:
        terms.append((-zero, "x[n-1]"))
    return f"y[n] = {_sum(*terms)}"


def _system(dice: _Dice, level: int) -> str:
    p, q, zero = dice.poles(3)
    top = _in_z(1, -zero) if level > 1 else str(dice.weight())
    return f"H(z) = ({top})/({_in_z(1, -p) if level < 3 else _in_z(1, -p - q, p * q)})"


def _any_system(dice: _Dice, level: int) -> str:
    """Return a system whose roots may lie on either side of the circle, and that may be FIR."""
    roots = [root if dice.roll() < 0.7 else 1 / root for root in dice.poles(3)]
    if dice.roll() < 0.4:
        first = dice.weight()
        middle = [dice.weight()] * min(level, 2)
        # Most are symmetric, and so have linear phase.
        last = first if dice.roll() < 0.6 else dice.weight()
        return f"H(z) = {_in_z(first, *middle, last)}"
    bottom = _in_z(1, -roots[0]) if level == 1 else _in_z(1, -roots[0] - roots[1], roots[0] * roots[1])
    return f"H(z) = ({_in_z(1, -roots[2])})/({bottom})"


def _in_a_region(dice: _Dice, level: int) -> str:
    return _inverse(dice, level if dice.roll() < 0.5 else 1).replace("X(z)", "H(z)")


def _driven(dice: _Dice, level: int) -> str:
    """Return a first-order system whose input is a step or a cosine."""
    source = "u[n]" if level == 1 else f"cos(πn/{dice.whole(1, 2)}) u[n]"
    return f"{_equation(dice, min(level, 2))}; x[n] = {_sum((dice.whole(1, 5), source))}"


def _open_loop(dice: _Dice, level: int) -> str:
    """Return the open loop of `_loop` with K = 1, and with that factor 1 left out."""
    return _loop(dice, level).replace("2 K", "2").replace("K", "1").replace("1(", "(")


Maker = Callable[[_Dice, int], str]
# For each kind: its title, what makes its givens, and the words that ask its question.
_KINDS: dict[PracticeKind, tuple[str, Maker, str]] = {
    "transform": ("z-transform", _transform, ""),
    "inverse": ("Inverse", _inverse, ""),
    "response": ("Difference equation", _response, ""),
    "convolution": ("Convolution", _convolution, ""),
    "loop": ("Stable gains", _loop, ""),
    "analog": ("H(s) to H(z)", _analog, ""),
    "transfer_function": ("Transfer function", _equation, "Find the transfer function."),
    "difference_equation": ("H(z) to its equation", _system, "Find the difference equation."),
    "poles_zeros": ("Poles and zeros", _equation, "Find the poles and zeros."),
    "region": ("Region of convergence", _transform, "Find the region of convergence."),
    "all_inverses": ("Every inverse", _system, "Find all the sequences."),
    "impulse_response": ("Impulse response", _equation, "Find the impulse response."),
    "step_response": ("Step response", _equation, "Find the step response."),
    "steady_state": ("Steady state", _driven, "Find the steady-state response."),
    "transient": ("Transient", _driven, "Find the transient response."),
    "samples": ("First samples", _system, "Find the first four samples."),
    "value": ("One sample", _equation, "Find h[3]."),
    "initial_value": ("Initial value", _system, "Find the initial value."),
    "final_value": ("Final value", _equation, "Find the final value of the step response."),
    "energy": ("Energy", _transform, "Find the energy."),
    "frequency_response": ("Frequency response", _equation, "Find the frequency response."),
    "magnitude": ("Magnitude response", _equation, "Find the magnitude response."),
    "stable": ("Stable?", _any_system, "Is it stable?"),
    "causal": ("Causal?", _in_a_region, "Is it causal?"),
    "linear_phase": ("Linear phase?", _any_system, "Does it have linear phase?"),
    "minimum_phase": ("Minimum phase?", _any_system, "Is it minimum phase?"),
    "fir_or_iir": ("FIR or IIR?", _any_system, "Is it FIR or IIR?"),
    "filter_type": ("Type of filter", _equation, "What type of filter is it?"),
    "closed_loop": ("Closed loop", _open_loop, "Find the closed-loop transfer function."),
}
PRACTICE_TITLES = {kind: title for kind, (title, _, _) in _KINDS.items()}


def practice_problem(kind: PracticeKind, level: int, seed: int) -> str:
    """Return the text of a problem. Levels run from 1 to 3."""
    _, make, request = _KINDS[kind]
    givens = make(_Dice(f"{kind} {level} {seed}"), level)
    return f"{givens}. {request}" if request else givens
