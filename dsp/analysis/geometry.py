"""Evaluate H(ζ) anywhere on the plane.

There are three ways: from the arrows that run from the roots to a point, from the sum Σ h[n]·ζ⁻ⁿ that defines
H, and as a level in dB over a whole grid.
"""

from typing import NamedTuple

import numpy as np

from ..constants import COINCIDENT, DB_LIMIT, Array
from ..errors import FilterError
from ..filter import Filter
from ..lazy import cached_property
from ..polynomials.conjugates import stacks
from .response import FrequencyResponse
from .sequences import impulse_response

# Squared distances multiplied before one logarithm is taken: few enough that nothing overflows on screen.
FACTORS_AT_ONCE = 8


class Arrow(NamedTuple):
    """The vector from a root to the point ζ. `power` counts the zeros there or, if negative, the poles."""

    root: complex
    power: int
    length: float
    angle: float


def arrows(f: Filter, zeta: complex) -> list[Arrow]:
    """Return an arrow from each distinct root, the origin too: H(ζ) = gain · Π (length·e^(j·angle))^power."""
    zeros, poles, _ = f.reduced.to_zpk()
    places = stacks(zeros[zeros != 0])
    places += [(pole, -count) for pole, count in stacks(poles[poles != 0])]
    origin = int(np.count_nonzero(zeros == 0) - np.count_nonzero(poles == 0))
    if origin:
        places.append((0j, origin))
    found = []
    for root, power in places:
        length = abs(zeta - root)
        found.append(Arrow(root, power, length if length > COINCIDENT else 0.0, float(np.angle(zeta - root))))
    return found


def product(factors: list[Arrow]) -> tuple[float, float]:
    """Return the length and the angle of the arrows' product, each arrow raised to its power."""
    powers = np.array([arrow.power for arrow in factors])
    with np.errstate(divide="ignore", over="ignore"):
        size = np.exp(powers @ np.log([arrow.length for arrow in factors]))
    return float(size), float(powers @ [arrow.angle for arrow in factors])


def value_at(f: Filter, zeta: complex) -> complex:
    """Return H(ζ) by its formula, whether or not the sum converges there."""
    size, angle = product(arrows(f, zeta))
    if not np.isfinite(size):
        raise FilterError("The probe is on a pole, where H is infinite.")
    return complex(f.gain * size * np.exp(1j * angle))


class ArrowResponse(FrequencyResponse):
    """The frequency response of one root's arrow: ζ − zero, or 1/(ζ − pole).

    A Filter's factor is 1 − root/ζ, so the arrow has one more factor of ζ. That changes only phase and delay.
    """

    def __init__(self, root: complex, power: int, omega: Array) -> None:
        super().__init__(Filter(zeros=[root]) if power > 0 else Filter(poles=[root]), omega)
        self._power = power

    @cached_property
    def phase(self) -> Array:
        return super().phase + self._power * self.omega

    @cached_property
    def group_delay(self) -> Array:
        return super().group_delay - self._power


def partial_sums(f: Filter, zeta: complex, last: int, *, roc: float | None = None) -> tuple[Array, Array]:
    """Return h[n]·|ζ|⁻ⁿ for n from −last to last, and the sums of h[n]·ζ⁻ⁿ over |n| ≤ 0, 1, …, last."""
    radius, n = abs(zeta), np.arange(-last, last + 1)
    # Scaling the roots keeps a growing h[n] from overflowing before |ζ|⁻ⁿ can tame it.
    f = f.reduced
    scaled = Filter(f.zeros / radius, f.poles / radius, f.gain, f.delay)
    scaled_roc = roc / radius if roc else roc
    weighted = impulse_response(scaled, len(n), roc=scaled_roc, start=-last)
    weighted = np.where(weighted == 0, 0, weighted * np.float64(radius) ** -f.delay)
    terms = weighted * np.exp(-1j * np.angle(zeta) * n)
    # Add the terms at n and −n together. That counts n = 0 twice.
    return weighted, np.cumsum(terms[last:] + terms[last::-1]) - terms[last]


def level_db(f: Filter, x: Array, y: Array) -> Array:
    """Return 20·log₁₀|H(x + jy)|, for arrays x and y that broadcast."""
    f = f.reduced
    tiny = np.finfo(float).tiny
    with np.errstate(all="ignore"):
        total = f.origin * np.log10(x**2 + y**2 + tiny) + 2 * np.log10(abs(f.gain))
        for sign, roots in ((1, f.zeros.tolist()), (-1, f.poles.tolist())):
            for start in range(0, len(roots), FACTORS_AT_ONCE):
                squares = np.ones(total.shape)
                for root in roots[start : start + FACTORS_AT_ONCE]:
                    squares *= (x - root.real) ** 2 + (y - root.imag) ** 2
                total += sign * np.log10(squares + tiny)
    return np.nan_to_num(10 * total).clip(-DB_LIMIT, DB_LIMIT)
