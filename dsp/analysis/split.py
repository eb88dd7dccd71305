"""A filter in a drag, as the few roots in hand and the rest.

The rest's responses are worked out once. Each move then multiplies in the roots in hand, so its cost does
not grow with the square of the order. The result is as fine as a screen can show.
"""

import cmath
import math

import numpy as np
from scipy.signal import lfilter

from ..constants import COINCIDENT, DB_LIMIT, EPSILON, Array
from ..filter import Filter, unchecked
from ..lazy import cached_property
from .grid import LOWEST, around, frequency_grid, grid_spacing
from .regions import Ring, pole_radii
from .response import FrequencyResponse
from .sequences import impulse_response

# A factor smaller than this is a root on the circle, met at its own angle.
VANISHED = 16 * EPSILON
# Further out, the product of a few factors could overflow.
FURTHEST = 1e6
# The rest's samples hold about twelve digits, and the screen needs four of them.
MOST_MAGNIFIED = 1e8
# A logarithmic axis starts lower if a root comes this near to DC.
NEAR_DC = 10 * LOWEST
# To hold the peak, this many of the highest are each looked at on this many points.
RIVAL_PEAKS, SUMMIT_POINTS = 3, 25
# A root in hand, and 1 for a zero or −1 for a pole.
Factor = tuple[complex, int]


class Rest:
    """What stays of a filter while the zeros and the poles at the `held` indices are dragged."""

    def __init__(
        self, f: Filter, held: tuple[list[int], list[int]], *, two_sided: bool, logarithmic: bool
    ) -> None:
        self.whole, self.held, self.logarithmic = f, held, logarithmic
        self.filter = f.replace(zeros=np.delete(f.zeros, held[0]), poles=np.delete(f.poles, held[1]))
        self.two_sided = two_sided
        self.omega = frequency_grid(self.filter, two_sided=two_sided, logarithmic=logarithmic, rough=True)
        self.spacing = grid_spacing(self.filter, rough=True)
        self.inverse = np.exp(-1j * self.omega)
        self.radius = max(pole_radii(self.filter), default=0.0)
        # With ω = 0 last, which fixes the phase's number of turns.
        self.response = FrequencyResponse(self.filter, np.append(self.omega, 0.0))
        level = self.response.magnitude_db
        self.level = np.where(np.abs(level) < DB_LIMIT, level, level * np.inf)
        self._impulse: tuple[Array, float] = np.zeros(0), 0.0

    def impulse(self, length: int) -> tuple[Array, float]:
        """Return the samples, and the largest of their sizes."""
        if len((kept := self._impulse)[0]) != length:
            h = impulse_response(self.filter, length)
            kept = self._impulse = h, float(np.abs(h).max())
        return kept

    def _cancels(self, zeros: list[complex], poles: list[complex]) -> bool:
        if any(abs(zero - pole) <= COINCIDENT for zero in zeros for pole in poles):
            return True
        for roots, others in ((zeros, self.filter.poles), (poles, self.filter.zeros)):
            if roots and len(others) and np.abs(np.subtract.outer(roots, others)).min() <= COINCIDENT:
                return True
        return False

    def _fits(self, zeros: list[complex], poles: list[complex]) -> bool:
        """Whether the rest's grid and responses still serve, with the roots in hand at these places."""
        roots = zeros + poles
        if not self.filter.gain or self.filter.cancelled[0] or max(map(abs, roots)) > FURTHEST:
            return False
        if self.logarithmic and any(COINCIDENT < abs(root - 1) < NEAR_DC for root in roots):
            return False
        return not self._cancels(zeros, poles)

    def joined(self, zeros: list[complex], poles: list[complex]) -> "Joined | None":
        """Return the whole filter, or None where it must be worked out afresh: a root has landed on another,
        say.
        """
        mirrored = _is_mirrored(zeros) and _is_mirrored(poles)
        is_real = mirrored and self.filter.is_real
        if not (is_real or self.two_sided) or not self._fits(zeros, poles):
            return None
        lists = []
        for old, indices, roots in zip(
            (self.whole.zeros, self.whole.poles), self.held, (zeros, poles), strict=True
        ):
            lists.append(old.copy() if roots else old)
            for index, root in zip(indices, roots, strict=True):
                lists[-1][index] = root + 0.0
        known = {"cancelled": ([], []), "is_real": True} if is_real else {"cancelled": ([], [])}
        f = unchecked(lists[0], lists[1], self.whole.gain, self.whole.delay, **known)
        return Joined(self, f, [*((zero, 1) for zero in zeros), *((pole, -1) for pole in poles)])


def _is_mirrored(roots: list[complex]) -> bool:
    return all(roots.count(root) == roots.count(root.conjugate()) for root in roots)


def _on_the_circle(root: complex) -> bool:
    return abs(abs(root) - 1) <= COINCIDENT


def _factor(root: complex, inverse: Array, omega: Array) -> Array:
    """Return 1 − root/z. Where it vanishes, it is the least step to the side that lies within the axis."""
    if not _on_the_circle(root):
        return 1 - root * inverse
    values = 1 - root / abs(root) * inverse
    gone = np.abs(values) < VANISHED
    values[gone] = np.where(omega[gone] < np.pi, 1j, -1j) * EPSILON
    return values


def _turned(root: complex, values: Array, omega: Array) -> Array:
    """Return the angle of a factor's `values`, without jumps of a whole turn."""
    if abs(root) <= 1 + COINCIDENT:
        return np.arctan2(values.imag, values.real)
    # Outside the circle the factor goes round once. What is left without that never has a negative real part.
    winding = math.pi + cmath.phase(root) - omega
    return winding + np.angle(values * np.exp(-1j * winding))


class Joined(FrequencyResponse):
    """The frequency response of the rest times the roots in hand, on a grid that follows both."""

    def __init__(self, rest: Rest, f: Filter, factors: list[Factor]) -> None:
        self.rest, self.filter, self.factors = rest, f, factors
        self.scale = 1.0
        radii = [abs(root) for root, sign in factors if sign < 0 and abs(root) > COINCIDENT]
        self.ring = Ring(max(rest.radius, *radii, 0.0), math.inf)
        self._extra = self._sharp_points()
        self.omega, self._inverse = rest.omega, rest.inverse
        if len(self._extra):
            both = np.concatenate([rest.omega, self._extra])
            self._order = both.argsort(kind="stable")
            self.omega = both[self._order]
            self._inverse = self._merged(rest.inverse, np.exp(-1j * self._extra))

    def _sharp_points(self) -> Array:
        """Return the frequencies that the roots in hand need, and that the rest's grid lacks."""
        rest, lowest = self.rest, self.rest.omega[0]
        shown = [root for root, _ in self.factors if lowest < 0 or root.imag >= 0 or not self.filter.is_real]
        points = {
            at for root in shown for at in around(root, rest.spacing, False, True) if lowest < at < math.pi
        }
        if not points:
            return rest.omega[:0]
        extra = np.array(sorted(points))
        after = rest.omega.searchsorted(extra)
        return extra[np.minimum(rest.omega[after] - extra, extra - rest.omega[after - 1]) > 4 * EPSILON]

    def _merged(self, on_grid: Array, at_extra: Array) -> Array:
        return np.concatenate([on_grid, at_extra])[self._order]

    @cached_property
    def _rest_at_extra(self) -> tuple[Array, Array]:
        """Return the rest's level, and its phase but for whole turns, at the sharp points."""
        f, inverse = self.rest.filter, np.exp(-1j * self._extra)
        top, bottom = ((1 - np.multiply.outer(inverse, roots)).prod(axis=1) for roots in (f.zeros, f.poles))
        h = f.gain * top / bottom
        level = 20 * np.log10(np.abs(h))
        if np.isfinite(level).all():
            return level, np.angle(h) - f.delay * self._extra
        # The product of many roots may overflow where the sum of their logarithms does not.
        exact = FrequencyResponse(f, self._extra)
        return exact.magnitude_db, exact.phase

    @cached_property
    def _values(self) -> list[Array]:
        return [_factor(root, self._inverse, self.omega) for root, _ in self.factors]

    @cached_property
    def _pair(self) -> Array | None:
        """The product of the two factors, in the usual case of a pair inside the circle.

        It saves half the work.
        """
        if len(self.factors) != 2:
            return None
        (first, sign), (second, other_sign) = self.factors
        if sign != other_sign or max(abs(first), abs(second)) >= 1 - COINCIDENT:
            return None
        return self._values[0] * self._values[1]

    @cached_property
    def _level(self) -> Array:
        """In dB, before any scaling. It is infinite at a root on the circle."""
        level = self.rest.level[:-1]
        if len(self._extra):
            level = self._merged(level, self._rest_at_extra[0])
        if self._pair is not None:
            return level + 20 * self.factors[0][1] * np.log10(np.abs(self._pair))
        size: Array | float = 1.0
        for (root, sign), values in zip(self.factors, self._values, strict=True):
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
        whole = self.rest.response.phase
        phase = whole[:-1]
        if len(self._extra):
            # The grid is fine enough to say how many whole turns there are between its points.
            near, exact = np.interp(self._extra, self.rest.omega, phase), self._rest_at_extra[1]
            phase = self._merged(phase, exact + 2 * np.pi * np.rint((near - exact) / (2 * np.pi)))
        # Each angle of such a pair is within a quarter turn, so that of their product is their sum.
        parts = (
            zip(self.factors, self._values, strict=True)
            if self._pair is None
            else [(self.factors[0], self._pair)]
        )
        for (root, sign), values in parts:
            turned = _turned(root, values, self.omega)
            phase = phase + turned if sign > 0 else phase - turned
        if self.omega[0] == 0:
            at_dc = float(phase[0])
        else:
            at_dc = float(whole[-1]) + sum(sign * _turned_at_dc(root) for root, sign in self.factors)
        turns = math.ceil((at_dc - math.pi - COINCIDENT) / math.tau)
        return phase - math.tau * turns if turns else phase

    @cached_property
    def group_delay(self) -> Array:
        delay = self.rest.response.group_delay[:-1]
        if len(self._extra):
            delay = self._merged(delay, FrequencyResponse(self.rest.filter, self._extra).group_delay)
        for (root, sign), values in zip(self.factors, self._values, strict=True):
            excess = 0.0 if _on_the_circle(root) else (abs(root) ** 2 - 1) / 2
            delay = delay + sign * (0.5 + excess / np.abs(values) ** 2)
        return delay

    def level_at(self, place: str) -> float:
        """Return the level in dB at "dc", at "nyquist" or at the "peak", or NaN if it cannot be told."""
        if place == "nyquist":
            return float(self._level[-1])
        if place == "peak":
            # The peak may be at DC or below it, which a logarithmic axis lacks.
            return math.nan if self.rest.logarithmic else _summit(self.filter, self.omega, self._level)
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
        sides: dict[int, list[complex]] = {1: [self.scale], -1: [1.0]}
        magnified = self.scale
        for root, sign in self.factors:
            taps = sides[sign]
            sides[sign] = [now - root * last for now, last in zip([*taps, 0], [0, *taps], strict=True)]
            magnified *= 1 + abs(root) if sign > 0 else min(length, 1 / max(1 - abs(root), EPSILON))
        is_real = self.filter.is_real and self.rest.filter.is_real
        b, a = ([tap.real for tap in taps] if is_real else taps for taps in sides.values())
        # With no feedback, lfilter takes a slow way round.
        samples = lfilter(b, a if len(a) > 1 else [*a, 0.0], h)
        if largest * magnified < MOST_MAGNIFIED * np.abs(samples[: 2 * length // 3 + 1]).max() < math.inf:
            return samples.real if self.filter.is_real else samples
        return impulse_response(self.filter, length)


def _turned_at_dc(root: complex) -> float:
    dc = np.zeros(1)
    return float(_turned(root, _factor(root, np.ones(1, complex), dc), dc)[0])


def _summit(f: Filter, omega: Array, level: Array) -> float:
    """Return the highest level, from a closer look round the highest few of the curve's peaks."""
    padded = np.concatenate([[-np.inf], level, [-np.inf]])
    peaks = np.flatnonzero((level >= padded[:-2]) & (level >= padded[2:]))
    peaks = peaks[level[peaks].argsort()[-RIVAL_PEAKS:]]
    # Two points to each side, since a root's own angle may all but repeat an even point.
    before, after = omega[np.maximum(peaks - 2, 0)], omega[np.minimum(peaks + 2, len(omega) - 1)]
    close = np.linspace(before, after, SUMMIT_POINTS).ravel()
    return float(FrequencyResponse(f, close).magnitude_db.max(initial=level.max()))
