"""Transfer-function objects, as MATLAB's Control Toolbox, python-control and scipy make them.

"Rising" coefficients are those of 1, 1/z, 1/z², …, and "falling" ones go from the highest power of z or s.
"""

from collections import Counter
from dataclasses import dataclass
from functools import reduce
from operator import mul
from typing import Any

import numpy as np

from ...constants import MAX_DELAY, MAX_ROOTS, Array
from ...notation.ratio import FactoredRatio, constant, polynomial
from ...structures.state_space import from_state_space
from .values import Unfollowed, Unknown, check_size, flat, scalar, whole_number

# The period of a digital system with no stated sample time, as MATLAB writes it.
UNSPECIFIED = -1.0
# Sums and products of exact polynomials cost far more than a step.
SYSTEM_STEPS = 100
# More would take longer than a script may.
MAX_SCRIPT_STATES = 32


@dataclass(frozen=True)
class System:
    """A ratio in z, sampled every `period`. With a period of 0 it is analog, and the ratio is in s."""

    ratio: FactoredRatio
    period: float

    def coefficients(self) -> tuple[Array, Array]:
        """Return the numerator and the denominator in falling powers, padded to one length."""
        f = self.ratio.filter()
        b, a = f.to_ba()
        return np.pad(b, (0, max(len(a) - len(b), 0))), np.pad(a, (0, max(len(b) - len(a), 0)))


def period_of(given: Any) -> float:
    """Return the period for a sample time. None is analog. True, [] and an unknown value are UNSPECIFIED."""
    if given is None:
        return 0.0
    if given is True or isinstance(given, Unknown) or np.size(given) == 0:
        return UNSPECIFIED
    return float(scalar(given))


def _rising(coefficients: Any) -> FactoredRatio:
    values = flat(coefficients)
    check_size(len(values), limit=MAX_ROOTS + MAX_DELAY + 1)
    return polynomial(values.tolist())


def from_rising(b: Any, a: Any = 1, period: Any = True) -> System:
    """Return the system whose coefficients are in powers of 1/z."""
    return System(_rising(b) * _rising(a) ** -1, period_of(period))


def from_falling(num: Any, den: Any, period: Any = None) -> System:
    """Return the system whose coefficients are in falling powers of z or s."""
    shift = constant(1, len(flat(den)) - len(flat(num)))
    return System(from_rising(num, den).ratio * shift, period_of(period))


def _product_of_roots(roots: Any) -> FactoredRatio:
    """Return Π(z − root). Each factor is (1 − root/z) times z, which is a delay of −1."""
    factors = (polynomial([1, -root]) * constant(1, -1) for root in flat(roots).tolist())
    return reduce(mul, factors, constant(1))


def from_roots(zeros: Any, poles: Any, gain: Any, period: Any = None) -> System:
    check_size(max(len(flat(zeros)), len(flat(poles))), limit=MAX_ROOTS)
    numerator, denominator = _product_of_roots(zeros), _product_of_roots(poles)
    return System(constant(scalar(gain)) * numerator * denominator**-1, period_of(period))


def variable(letter: str, period: Any = True) -> System:
    """Return z or s itself as a system, as tf('z') does."""
    if letter not in ("z", "s"):
        raise Unfollowed(f"the variable {letter} is not known")
    return System(constant(1, -1), period_of(period) if letter == "z" else 0.0)


def _ratios(*parts: Any) -> tuple[list[FactoredRatio], float]:
    """Return the ratios of some systems and numbers, and the period that the systems share."""
    periods = {part.period for part in parts if isinstance(part, System)}
    if len(periods - {UNSPECIFIED}) > 1 or periods >= {0, UNSPECIFIED}:
        raise Unfollowed("it joins systems with different sample times")
    ratios = [part.ratio if isinstance(part, System) else constant(scalar(part)) for part in parts]
    return ratios, max(periods)


def combine(operator: str, left: Any, right: Any) -> System:
    """Return `left operator right`, where at least one side is a system."""
    (first, second), period = _ratios(left, right)
    match operator:
        case "+":
            return System(first + second, period)
        case "-":
            return System(first + constant(-1) * second, period)
        case "*":
            return System(first * second, period)
        case "/":
            return System(first * second**-1, period)
        case "^" if not isinstance(right, System) and abs(power := whole_number(right)) <= MAX_DELAY:
            return System(first**power, period)
    raise Unfollowed(f"this {operator} is not known for a transfer function")


def feedback(forward: Any, back: Any = 1, sign: Any = -1) -> System:
    """Return the closed loop G / (1 − sign·G·H), with G in the forward path and H in the one back."""
    (g, h, gain), period = _ratios(forward, back, sign)
    closed = g * (constant(1) + constant(-1) * gain * g * h) ** -1
    # The open loop's poles stand above and below the line, and are no roots of the closed one.
    common = Counter(g.bottoms) & Counter(closed.tops)
    tops, bottoms = (tuple((Counter(side) - common).elements()) for side in (closed.tops, closed.bottoms))
    return System(FactoredRatio(closed.gain, closed.delay, tops, bottoms), period)


def from_matrices(a: Any, b: Any, c: Any, d: Any, period: Any = None) -> System:
    """Return the system of a state-space model."""
    check_size(np.size(a), limit=MAX_SCRIPT_STATES**2)
    return from_roots(*from_state_space(*map(np.atleast_2d, (a, b, c, d))).to_zpk(), period)
