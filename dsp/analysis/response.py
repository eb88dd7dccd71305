"""The frequency response, root by root.

With d = ω − θ, a root at r·e^(jθ) contributes the factor 1 − r·e^(−jd), which is
(1 − r) + 2r·sin²(d/2) + j·r·sin d. Written so, nothing cancels however close the root is to the circle.
"""

import cmath
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..constants import COINCIDENT, DB_LIMIT, EPSILON, Array
from ..errors import FilterError
from ..filter import Filter
from ..lazy import cached_property
from ..polynomials.arguments import as_numbers
from .grid import frequency_grid

# Roots × frequencies worked on at once: small enough to stay in the processor's cache.
BLOCK = 16384
# sin(d/2) below this means that the frequency is the root's own angle.
SAME_ANGLE = 4 * EPSILON
DB_PER_NEPER = 20 / math.log(10)


def _half_angles(angles: Array) -> Array:
    """Return two rows: the sines and the cosines of half of each angle."""
    half = angles / 2
    return np.array([np.sin(half), np.cos(half)])


class FrequencyResponse:
    """What `frequency_response` returns: H(e^(jω)) = magnitude · e^(j·phase).

    Each part is computed when it is first read.

    Attributes
    ----------
    omega : ndarray
        In radians a sample.
    h : ndarray of complex
    magnitude, magnitude_db : ndarray
        |H|, and 20·log₁₀|H|.
    phase : ndarray
        Unwrapped, in radians.
    group_delay : ndarray
        −d(phase)/dω, in samples.

    Examples
    --------
    >>> frequency_response(Filter(delay=3), [1.0]).group_delay
    array([3.])
    """

    def __init__(self, f: Filter, omega: Array) -> None:
        f = f.reduced
        self.omega = omega
        self._filter = f
        # One more frequency, ω = 0, goes last. The phase there fixes the number of whole turns.
        self._omega = np.concatenate([omega, [0.0]])
        self._half_angles = _half_angles(self._omega)
        roots = np.concatenate([f.zeros, f.poles])[:, None]
        radius = np.abs(roots)
        self._radius = np.where(np.abs(radius - 1) <= COINCIDENT, 1.0, radius)
        self._angle = np.angle(roots)
        sine, cosine = _half_angles(self._angle[:, 0])
        # Times the `_half_angles` of the frequencies, these give sin(d/2) and cos(d/2).
        self._to_sine, self._to_cosine = np.array([cosine, -sine]).T, np.array([sine, cosine]).T
        # 1 for a zero, and −1 for a pole.
        self._sign = np.array([1.0] * len(f.zeros) + [-1.0] * len(f.poles))

    def _total(self, share: Callable[[Array, slice], Array]) -> Array:
        """Return the sum of the zeros' shares less the poles' shares, at each frequency of `_omega`.

        `share` is called for one block of frequencies at a time, with sin(d/2) and the block's slice. It
        returns a row for each root, as sin(d/2) has.
        """
        total = np.empty(len(self._omega))
        step = max(BLOCK // max(len(self._sign), 1), 1)
        for start in range(0, len(total), step):
            block = slice(start, start + step)
            total[block] = self._sign @ share(self._to_sine @ self._half_angles[:, block], block)
        return total

    @cached_property
    def magnitude_db(self) -> Array:
        """20·log₁₀|H|. At a zero or a pole on the circle it is −DB_LIMIT or DB_LIMIT."""
        if self._filter.gain == 0:
            return np.full(len(self.omega), -DB_LIMIT)
        squared_gap, four_r = (1 - self._radius) ** 2, 4 * self._radius

        def share(half_sine: Array, _: slice) -> Array:
            squared = squared_gap + four_r * half_sine**2
            squared[squared < SAME_ANGLE**2] = 0.0
            return np.log(squared)

        with np.errstate(divide="ignore", invalid="ignore"):
            level = DB_PER_NEPER / 2 * self._total(share)[:-1] + 20 * math.log10(abs(self._filter.gain))
        return np.minimum(np.maximum(level, -DB_LIMIT), DB_LIMIT)

    @cached_property
    def phase(self) -> Array:
        """Unwrapped phase in radians, in (−π, π] just above ω = 0, whatever frequencies were asked for.

        Each zero on the circle adds a step of π, and each pole there takes one away.
        """
        outside = self._radius > 1
        # Outside the circle the factor is −r·e^(−jd) times the conjugate of the factor for 1/r.
        folded = np.where(outside, 1 / np.maximum(self._radius, 1.0), self._radius)
        gap, two_r = 1 - folded, 2 * folded
        direction = np.where(outside, -1.0, 1.0)
        # At its own angle, a root on the circle steps from −π/2 to π/2. Take the value just above the step,
        # or just below it at ω = π, where the axis ends.
        step_width = np.where(gap == 0, SAME_ANGLE, 0.0)
        on_step = np.where(self._omega < np.pi, np.pi / 2, -np.pi / 2)

        def share(half_sine: Array, block: slice) -> Array:
            half_cosine = self._to_cosine @ self._half_angles[:, block]
            two_r_sine = two_r * half_sine
            # The real part is never negative, so arctan serves, at half the cost of arctan2.
            angle = direction * np.arctan(two_r_sine * half_cosine / (gap + two_r_sine * half_sine))
            np.copyto(angle, on_step[block], where=np.abs(half_sine) < step_width)
            return angle

        # Now the −r·e^(−jd) that was taken out for each root outside: its angle is π + θ − ω.
        winding = np.where(outside[:, 0], self._sign, 0.0)
        with np.errstate(divide="ignore", invalid="ignore"):
            phase = self._total(share) - (winding.sum() + self._filter.delay) * self._omega
        phase += winding @ (np.pi + self._angle[:, 0]) + cmath.phase(self._filter.gain)
        turns = np.ceil((phase[-1] - np.pi - COINCIDENT) / (2 * np.pi))
        return phase[:-1] - 2 * np.pi * turns

    @cached_property
    def group_delay(self) -> Array:
        """−d(phase)/dω in samples. At a root on the circle it is the limit from either side."""
        gap = 1 - self._radius
        # A root on the circle gives exactly 1/2; the 1 only keeps 0/0 out of its row.
        squared_gap = np.where(gap == 0, 1.0, gap**2)
        # A zero's delay is 1/2 + ((r² − 1)/2) / |factor|², and this is (r² − 1)/2.
        excess = -gap * (1 + self._radius) / 2

        def share(half_sine: Array, _: slice) -> Array:
            return 0.5 + excess / (squared_gap + 4 * self._radius * half_sine**2)

        return self._total(share)[:-1] + self._filter.delay

    @cached_property
    def phase_delay(self) -> Array:
        """−phase/ω in samples.

        At ω = 0 it is the limit from above, which is infinite unless the phase is 0.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            delay = -self.phase / (self.omega + 0.0)
        return np.where((self.omega == 0) & (np.abs(self.phase) <= COINCIDENT), self.group_delay, delay)

    @cached_property
    def magnitude(self) -> Array:
        """|H|."""
        return np.where(self.magnitude_db > -DB_LIMIT, np.exp(self.magnitude_db / DB_PER_NEPER), 0.0)

    @cached_property
    def h(self) -> Array:
        """The complex value of H."""
        return self.magnitude * np.exp(1j * self.phase)


def frequency_response(f: Filter, omega: ArrayLike | None = None) -> FrequencyResponse:
    """Return H(e^(jω)) = Σ h[n]·e^(−jωn), worked out root by root.

    Parameters
    ----------
    f : Filter
    omega : array_like, optional
        In radians a sample. The default grid follows the roots, from 0 to π for a real filter and from
        −π to π for a complex one.

    Returns
    -------
    FrequencyResponse

    Examples
    --------
    >>> frequency_response(Filter(poles=[0.9]), [0.0]).magnitude_db.round(2)
    array([20.])
    """
    if omega is None:
        return FrequencyResponse(f, frequency_grid(f, two_sided=not f.is_real))
    frequencies = as_numbers(omega, "omega")
    if np.iscomplexobj(frequencies):
        raise FilterError("omega must be real: frequencies in radians a sample.")
    return FrequencyResponse(f, frequencies)


def wrap_phase(phase: Array) -> Array:
    """Return the phase brought into (−π, π]. Rounding error at π does not flip it to −π."""
    return phase - 2 * np.pi * np.ceil((phase - np.pi - COINCIDENT) / (2 * np.pi))


def peak(f: Filter) -> tuple[float, float]:
    """Return the frequency of the largest magnitude, and that magnitude in dB."""
    response = frequency_response(f)
    # Zoom in twice on the points beside the highest.
    for _ in range(2):
        highest = int(response.magnitude_db.argmax())
        low, centre, high = response.omega[
            np.clip([highest - 1, highest, highest + 1], 0, len(response.omega) - 1)
        ]
        response = FrequencyResponse(f, np.unique(np.append(np.linspace(low, high, 32), centre)))
    highest = int(response.magnitude_db.argmax())
    return float(response.omega[highest]), float(response.magnitude_db[highest])
