"""Work out a filter's responses quickly in a drag, by splitting it into the held roots and the rest.

The "held" roots are the few that are being dragged. `Rest` works out the responses of all the others once. At
each move, `Joined` multiplies in the factors 1 − root/z of the held roots, so the cost of a move does not
grow with the square of the order. The result is as fine as a screen can show.

A "level" is a magnitude in dB, and `inverse` is 1/z = e^(−jω) at each frequency. The "extra" frequencies are
those that a held root's sharp peak or notch needs, beyond the rest's grid.

This is the hot path of a drag, where each numpy call counts.
"""

import cmath
import math

import numpy as np
from scipy.signal import lfilter

from ..constants import COINCIDENT, DB_LIMIT, EPSILON, Array
from ..filter import Filter, unchecked
from ..lazy import cached_property
from .grid import LOWEST, frequencies_around, frequency_grid, grid_spacing
from .regions import Ring, pole_radii
from .response import FrequencyResponse
from .sequences import impulse_response

# A factor smaller than this is a root on the circle, met at its own angle.
VANISHED = 16 * EPSILON
# Further out, the product of a few factors could overflow.
FURTHEST = 1e6
# The rest's samples hold about twelve digits, and the screen needs four of them.
MAX_MAGNIFIED = 1e8
# A logarithmic axis starts lower if a root comes this near to DC.
NEAR_DC = 10 * LOWEST
# To find the true peak, this many of the highest on the grid are looked at more closely,
RIVAL_PEAKS = 3
# each on this many points.
SUMMIT_POINTS = 25
# A held root, and 1 for a zero or −1 for a pole.
Factor = tuple[complex, int]


class Rest:
    """What stays of a filter while the zeros and the poles at the `held` indices are dragged."""

    def __init__(
        self, f: Filter, held: tuple[list[int], list[int]], *, two_sided: bool, logarithmic: bool
    ) -> None:
        self.whole = f
        self.held = held
        self.two_sided = two_sided
        self.logarithmic = logarithmic
        self.filter = f.replace(zeros=np.delete(f.zeros, held[0]), poles=np.delete(f.poles, held[1]))
        self.omega = frequency_grid(self.filter, two_sided=two_sided, logarithmic=logarithmic, rough=True)
        self.spacing = grid_spacing(self.filter, rough=True)
        self.inverse = np.exp(-1j * self.omega)
        self.radius = max(pole_radii(self.filter), default=0.0)
        # The responses have one more frequency, ω = 0, at the end. The grid may lack it.
        self.response = FrequencyResponse(self.filter, np.append(self.omega, 0.0))
        level = self.response.magnitude_db
        # At a root on the circle the level is made truly infinite, so that adding to it changes nothing.
        self.level = np.where(np.abs(level) < DB_LIMIT, level, level * np.inf)
        self._impulse: tuple[Array, float] = np.zeros(0), 0.0

    def impulse(self, length: int) -> tuple[Array, float]:
        """Return h[n], and the largest of its sizes. The last answer is cached."""
        # Read it once, since another thread may replace it.
        cached = self._impulse
        if len(cached[0]) != length:
            h = impulse_response(self.filter, length)
            cached = self._impulse = h, float(np.abs(h).max())
        return cached

    def _cancels(self, zeros: list[complex], poles: list[complex]) -> bool:
        """Return whether a held root, at these places, cancels another held root or one of the rest."""
        if any(abs(zero - pole) <= COINCIDENT for zero in zeros for pole in poles):
            return True
        for roots, others in ((zeros, self.filter.poles), (poles, self.filter.zeros)):
            if roots and len(others) and np.abs(np.subtract.outer(roots, others)).min() <= COINCIDENT:
                return True
        return False

    def _fits(self, zeros: list[complex], poles: list[complex]) -> bool:
        """Return whether the rest's grid and responses still serve, with the held roots at these places."""
        roots = zeros + poles
        if not self.filter.gain or self.filter.cancelled[0] or max(map(abs, roots)) > FURTHEST:
            return False
        if self.logarithmic and any(COINCIDENT < abs(root - 1) < NEAR_DC for root in roots):
            return False
        return not self._cancels(zeros, poles)

    def joined(self, zeros: list[complex], poles: list[complex]) -> "Joined | None":
        """Return the whole filter's response, with the held zeros and poles at these places.

        Return None if it must be worked out afresh, as when one root has landed on another.
        """
        is_real = _is_mirrored(zeros) and _is_mirrored(poles) and self.filter.is_real
        if not (is_real or self.two_sided) or not self._fits(zeros, poles):
            return None
        all_zeros = _move_roots(self.whole.zeros, self.held[0], zeros)
        all_poles = _move_roots(self.whole.poles, self.held[1], poles)
        known = {"cancelled": ([], []), "is_real": True} if is_real else {"cancelled": ([], [])}
        f = unchecked(all_zeros, all_poles, self.whole.gain, self.whole.delay, **known)
        return Joined(self, f, [(zero, 1) for zero in zeros] + [(pole, -1) for pole in poles])


def _move_roots(roots: Array, indices: list[int], places: list[complex]) -> Array:
    """Return the roots with those at `indices` moved to `places`. The given array is not changed."""
    moved = roots.copy() if places else roots
    for index, place in zip(indices, places, strict=True):
        # Adding zero turns −0.0 into 0.0, as a Filter does.
        moved[index] = place + 0.0
    return moved


def _is_mirrored(roots: list[complex]) -> bool:
    """Return whether the roots come in exact conjugate pairs."""
    return all(roots.count(root) == roots.count(root.conjugate()) for root in roots)


def _on_the_circle(root: complex) -> bool:
    return abs(abs(root) - 1) <= COINCIDENT


def _factor(root: complex, inverse: Array, omega: Array) -> Array:
    """Return 1 − root/z at each frequency.

    If the root is on the circle, the factor is zero at the root's own angle, and has no phase there. So it is
    given a tiny value, with the phase from just above that angle, or from just below it at ω = π.
    """
    if not _on_the_circle(root):
        return 1 - root * inverse
    values = 1 - root / abs(root) * inverse
    vanishes = np.abs(values) < VANISHED
    values[vanishes] = np.where(omega[vanishes] < np.pi, 1j, -1j) * EPSILON
    return values


def _factor_angle(root: complex, values: Array, omega: Array) -> Array:
    """Return the angle of a factor's `values`, without jumps of a whole turn."""
    if abs(root) <= 1 + COINCIDENT:
        return np.arctan2(values.imag, values.real)
    # Outside the circle the factor winds once around 0. Without that turn, its real part is never negative.
    winding = math.pi + cmath.phase(root) - omega
    return winding + np.angle(values * np.exp(-1j * winding))


def _factor_angle_at_dc(root: complex) -> float:
    dc = np.zeros(1)
    return float(_factor_angle(root, _factor(root, np.ones(1, complex), dc), dc)[0])


class Joined(FrequencyResponse):
    """The frequency response of the rest times the held roots, on a grid that follows both.

    `filter` is the whole filter, and `ring` its causal region of convergence.
    """

    def __init__(self, rest: Rest, f: Filter, factors: list[Factor]) -> None:
        self.rest = rest
        self.filter = f
        self.factors = factors
        # The factor by which `hold` has changed the gain.
        self.scale = 1.0
        radii = [abs(root) for root, sign in factors if sign < 0 and abs(root) > COINCIDENT]
        self.ring = Ring(max(rest.radius, *radii, 0.0), math.inf)
        self._extra = self._extra_frequencies()
        self.omega, self._inverse = rest.omega, rest.inverse
        if len(self._extra):
            both = np.concatenate([rest.omega, self._extra])
            self._order = both.argsort(kind="stable")
            self.omega = both[self._order]
            self._inverse = self._merge(rest.inverse, np.exp(-1j * self._extra))

    def _extra_frequencies(self) -> Array:
        """Return the frequencies that the held roots need, and that the rest's grid lacks."""
        rest, lowest = self.rest, self.rest.omega[0]
        # On an axis from 0 to π, a real filter's roots below the real axis add nothing.
        shown = [root for root, _ in self.factors if lowest < 0 or root.imag >= 0 or not self.filter.is_real]
        # These are passed by position, so that they share the grid's cache.
        sparse, rough = False, True
        points = {
            omega
            for root in shown
            for omega in frequencies_around(root, rest.spacing, sparse, rough)
            if lowest < omega < math.pi
        }
        if not points:
            return rest.omega[:0]
        extra = np.array(sorted(points))
        after = rest.omega.searchsorted(extra)
        gap_to_grid = np.minimum(rest.omega[after] - extra, extra - rest.omega[after - 1])
        return extra[gap_to_grid > 4 * EPSILON]

    def _merge(self, on_grid: Array, at_extra: Array) -> Array:
        """Return the values on the rest's grid and at the extra frequencies, as one array in order."""
        return np.concatenate([on_grid, at_extra])[self._order]

    @cached_property
    def _rest_at_extra(self) -> tuple[Array, Array]:
        """The rest's level and phase at the extra frequencies. The phase may be out by whole turns."""
        f, inverse = self.rest.filter, np.exp(-1j * self._extra)
        numerator, denominator = (
            (1 - np.multiply.outer(inverse, roots)).prod(axis=1) for roots in (f.zeros, f.poles)
        )
        h = f.gain * numerator / denominator
        level = 20 * np.log10(np.abs(h))
        if np.isfinite(level).all():
            return level, np.angle(h) - f.delay * self._extra
        # The product of many roots may overflow where the sum of their logarithms does not.
        exact = FrequencyResponse(f, self._extra)
        return exact.magnitude_db, exact.phase

    @cached_property
    def _factor_values(self) -> list[Array]:
        """Each held root's factor, at every frequency."""
        return [_factor(root, self._inverse, self.omega) for root, _ in self.factors]

    @cached_property
    def _pair(self) -> Array | None:
        """The product of the two factors, if two zeros or two poles inside the circle are held, or else None.

        That is the usual case, and treating the two as one saves half the work.
        """
        if len(self.factors) != 2:
            return None
        (first, sign), (second, other_sign) = self.factors
        if sign != other_sign or max(abs(first), abs(second)) >= 1 - COINCIDENT:
            return None
        return self._factor_values[0] * self._factor_values[1]

    @cached_property
    def _level(self) -> Array:
        """The level before `scale` is applied. It is infinite at a root on the circle."""
        level = self.rest.level[:-1]
        if len(self._extra):
            level = self._merge(level, self._rest_at_extra[0])
        if self._pair is not None:
            _, sign = self.factors[0]
            return level + 20 * sign * np.log10(np.abs(self._pair))
        size: Array | float = 1.0
        for (root, sign), values in zip(self.factors, self._factor_values, strict=True):
            length = np.abs(values)
            if _on_the_circle(root):
                length[length < VANISHED] = 0.0
            size = size * length if sign > 0 else size / length
        return level + 20 * np.log10(size)

    @cached_property
    def magnitude_db(self) -> Array:
        level = self._level if self.scale == 1 else self._level + 20 * math.log10(self.scale)
        return np.minimum(np.maximum(level, -DB_LIMIT), DB_LIMIT)

    @cached_property
    def phase(self) -> Array:
        """The unwrapped phase, which is in (−π, π] at DC."""
        rest_phase = self.rest.response.phase
        phase = rest_phase[:-1]
        if len(self._extra):
            # The grid is fine enough to say how many whole turns there are between its points.
            near = np.interp(self._extra, self.rest.omega, phase)
            exact = self._rest_at_extra[1]
            phase = self._merge(phase, exact + 2 * np.pi * np.rint((near - exact) / (2 * np.pi)))
        # Each factor of a `_pair` is within a quarter turn of 0, so the angle of their product is their sum.
        parts = (
            zip(self.factors, self._factor_values, strict=True)
            if self._pair is None
            else [(self.factors[0], self._pair)]
        )
        for (root, sign), values in parts:
            angle = _factor_angle(root, values, self.omega)
            phase = phase + angle if sign > 0 else phase - angle
        if self.omega[0] == 0:
            at_dc = float(phase[0])
        else:
            held_at_dc = sum(sign * _factor_angle_at_dc(root) for root, sign in self.factors)
            at_dc = float(rest_phase[-1]) + held_at_dc
        turns = math.ceil((at_dc - math.pi - COINCIDENT) / math.tau)
        return phase - math.tau * turns if turns else phase

    @cached_property
    def group_delay(self) -> Array:
        delay = self.rest.response.group_delay[:-1]
        if len(self._extra):
            delay = self._merge(delay, FrequencyResponse(self.rest.filter, self._extra).group_delay)
        for (root, sign), values in zip(self.factors, self._factor_values, strict=True):
            # A zero's delay is 1/2 + ((r² − 1)/2) / |factor|², and a pole's is minus that.
            excess = 0.0 if _on_the_circle(root) else (abs(root) ** 2 - 1) / 2
            delay = delay + sign * (0.5 + excess / np.abs(values) ** 2)
        return delay

    def level_at(self, place: str) -> float:
        """Return the level in dB at "dc", at "nyquist" or at the "peak", or NaN if it cannot be told."""
        if place == "nyquist":
            return float(self._level[-1])
        if place == "peak":
            # The peak may be at DC or below it, which a logarithmic axis lacks.
            return math.nan if self.rest.logarithmic else _peak_level(self.filter, self.omega, self._level)
        # At DC each factor is 1 − root.
        sizes = [(abs(1 - root), sign) for root, sign in self.factors]
        if any(size <= COINCIDENT for size, _ in sizes):
            return math.nan
        return float(self.rest.level[-1]) + sum(20 * sign * math.log10(size) for size, sign in sizes)

    def hold(self, place: str) -> bool:
        """Scale the filter to 0 dB at that place, before any response is read. Return whether it could be."""
        level = self.level_at(place)
        if not abs(level) < DB_LIMIT / 2:
            return False
        f, self.scale = self.filter, 10 ** (-level / 20)
        known = {name: value for name, value in vars(f).items() if name in ("cancelled", "is_real")}
        self.filter = unchecked(f.zeros, f.poles, f.gain * self.scale, f.delay, **known)
        return True

    def impulse(self, length: int) -> Array:
        """Return h[n], from the rest's own unless that would magnify its rounding errors too much."""
        h, largest = self.rest.impulse(length)
        # The held roots as a small filter, and the most that it can magnify an error in its input.
        b: list[complex] = [self.scale]
        a: list[complex] = [1.0]
        magnified = self.scale
        for root, sign in self.factors:
            if sign > 0:
                b = _times_factor(b, root)
                magnified *= 1 + abs(root)
            else:
                a = _times_factor(a, root)
                magnified *= min(length, 1 / max(1 - abs(root), EPSILON))
        if self.filter.is_real and self.rest.filter.is_real:
            b, a = [tap.real for tap in b], [tap.real for tap in a]
        # lfilter is slower when there is no feedback, so give it a feedback of zero.
        samples = lfilter(b, a if len(a) > 1 else [*a, 0.0], h)
        early_peak = np.abs(samples[: 2 * length // 3 + 1]).max()
        if largest * magnified < MAX_MAGNIFIED * early_peak < math.inf:
            return samples.real if self.filter.is_real else samples
        return impulse_response(self.filter, length)


def _times_factor(taps: list[complex], root: complex) -> list[complex]:
    """Return the coefficients of the polynomial `taps` times 1 − root/z."""
    return [tap - root * previous for tap, previous in zip([*taps, 0], [0, *taps], strict=True)]


def _peak_level(f: Filter, omega: Array, level: Array) -> float:
    """Return the highest level, from a closer look around the highest few of the curve's peaks."""
    padded = np.concatenate([[-np.inf], level, [-np.inf]])
    peaks = np.flatnonzero((level >= padded[:-2]) & (level >= padded[2:]))
    peaks = peaks[level[peaks].argsort()[-RIVAL_PEAKS:]]
    # Two points to each side, since a root's own angle may all but repeat an even point.
    before, after = omega[np.maximum(peaks - 2, 0)], omega[np.minimum(peaks + 2, len(omega) - 1)]
    close = np.linspace(before, after, SUMMIT_POINTS).ravel()
    return float(FrequencyResponse(f, close).magnitude_db.max(initial=level.max()))
