"""Turn an analog transfer-function object into a digital one, as c2d and cont2discrete do."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...constants import Array
from ...notation.ratio import constant
from .systems import System, from_falling, from_rising
from .values import Unfollowed, check_size, scalar

# The most coefficients that the analog denominator may have.
MAX_SAMPLED = 64
# A method with the taps (c₀, c₁) replaces s with (1 − 1/z) / (T·(c₀ + c₁/z)).
SUBSTITUTIONS = {"tustin": (0.5, 0.5), "bilinear": (0.5, 0.5), "euler": (0, 1), "backward_diff": (1, 0)}


def _in_powers_of_s(system: System) -> tuple[Array, Array]:
    """Return the numerator and the denominator, of one length. There may be more zeros than poles."""
    excess = max(-system.ratio.delay, 0)
    num, den = replace(system, ratio=system.ratio * constant(1, excess)).coefficients()
    check_size(len(den) + excess, limit=MAX_SAMPLED)
    num, den = np.pad(num, (0, excess)), np.pad(den, (excess, 0))
    # Whole powers of s that stand both above and below the line are padding.
    length = max(len(np.trim_zeros(num, "b")), len(np.trim_zeros(den, "b")))
    return num[:length], den[:length]


def _substitute(falling: Array, top: Array, bottom: Array) -> Array:
    """Return the polynomial at s = top/bottom, times the power of `bottom` that clears the fractions."""
    result, power = falling[:1], np.ones(1)
    for coefficient in falling[1:]:
        power = np.convolve(power, bottom)
        result = np.convolve(result, top) + coefficient * power
    return result


def discretize(system: System, period: Any, method: str = "zoh", prewarp: float | None = None) -> System:
    """Return the digital system. `prewarp` is the frequency, in rad/s, that Tustin's method keeps."""
    from scipy.signal import cont2discrete

    step, method = scalar(period), method.lower()
    if system.period or not step > 0:
        raise Unfollowed("sampling needs an analog system, and a sample time above 0")
    num, den = _in_powers_of_s(system)
    if method in SUBSTITUTIONS:
        if prewarp and method in ("tustin", "bilinear"):
            step = 2 * math.tan(prewarp * step / 2) / prewarp
        top, bottom = np.array([1.0, -1.0]), step * np.array(SUBSTITUTIONS[method])
        b, a = _substitute(num, top, bottom), _substitute(den, top, bottom)
        return from_rising(b, a, period)
    if not den[0]:
        raise Unfollowed(f"sampling by {method} needs no more zeros than poles")
    b, a, _ = cont2discrete((np.trim_zeros(num, "f"), den), step, method)
    return from_falling(b, a, period)
