"""Map an analog filter H(s) to a digital one H(ζ), and back.

The sample interval is the unit of time. So s is in radians a sample, and s = jω at the frequency ω.

    "bilinear"  substitutes s = c·(ζ − 1)/(ζ + 1). See `bilinear_constant` for c.
    "matched"   moves each pole and zero from s to e^s, and keeps the gain at DC.
    "impulse"   samples the impulse response: h[n] = h(n).
    "zoh"       puts a zero-order hold before H(s), which comes to sampling the step response.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg import expm

from ..analysis.fractions import partial_fractions
from ..analysis.sequences import impulse_response
from ..constants import COINCIDENT, UNSEEN, Array
from ..errors import FilterError
from ..filter import Filter, from_computed
from ..polynomials.conjugates import symmetrised
from ..polynomials.expansion import multiply_out
from ..polynomials.roots import float_roots

Method = Literal["matched", "bilinear", "impulse", "zoh"]
# Sampling a response goes through polynomials, which hold nine digits up to this order.
MAX_SAMPLED = 10
# e^s must stay a radius that a filter can have.
MAX_REAL_PART = 200.0
# A coefficient this small beside the terms that made it is zero.
CANCELLED = 1e-9
TOO_CLOSE = "The poles are too close together for H(s) to be found accurately."
DOES_NOT_APPLY = "This method does not apply: it needs {}. The bilinear transform takes any H(s)."
NO_INVERSE = "No {} maps to this filter: {}. The bilinear transform has an inverse."


def _angle_sum(roots: Array, omega: Array) -> Array:
    """Return the sum of the angles of jω − root at each ω, with no jumps of a whole turn."""
    across = np.where(np.abs(roots.real) <= COINCIDENT, 0, -roots.real)
    up = omega[:, None] - roots.imag
    angle = np.arctan2(up, np.abs(across))
    return np.where(across < 0, np.pi - angle, angle).sum(axis=1)


class Analog(NamedTuple):
    """The analog filter H(s) = gain · Π(s − zeros) / Π(s − poles)."""

    zeros: Array
    poles: Array
    gain: float

    def at(self, s: Array) -> Array:
        """Return H(s) at each of the points. Logarithms are added, since a product could overflow."""
        with np.errstate(divide="ignore", invalid="ignore"):
            log_numerator = np.log(s[:, None] - self.zeros + 0j).sum(axis=1)
            log_denominator = np.log(s[:, None] - self.poles + 0j).sum(axis=1)
            return self.gain * np.exp(log_numerator - log_denominator)

    def phase(self, omega: Array) -> Array:
        """Return the unwrapped phase at s = jω. A zero on that axis adds a step of π."""
        gain_angle = np.pi if self.gain < 0 else 0.0
        return _angle_sum(self.zeros, omega) - _angle_sum(self.poles, omega) + gain_angle

    def scale_frequency(self, factor: float) -> "Analog":
        """Return H(s/factor), in which every frequency is `factor` times as high.

        This also changes units: a factor of 1/fs goes from radians a second to radians a sample.
        """
        return Analog(
            self.zeros * factor,
            self.poles * factor,
            self.gain * factor ** (len(self.poles) - len(self.zeros)),
        )

    def impulse(self, interval: float, count: int) -> Array:
        """Return `count` samples of h(t), at t = 0, interval, 2·interval, …, without any impulse at t = 0.

        They come from a state-space form and the matrix exponential, so poles may repeat.
        """
        order = len(self.poles)
        if len(self.zeros) > order or order > MAX_SAMPLED:
            raise FilterError(f"h(t) is drawn for up to {MAX_SAMPLED} poles, and no more zeros than poles.")
        # The states are 1/(s − p₁), that over (s − p₂), and so on. `step` moves them on by one interval.
        step = expm(interval * (np.diag(self.poles) + np.eye(order, k=-1))) if order else np.eye(0)
        # Dividing the numerator by each pole's factor in turn leaves each state's weight in the output.
        quotient = self.gain * multiply_out(self.zeros)
        weights = []
        for pole in self.poles[::-1]:
            quotient, remainder = np.polydiv(quotient, [1, -pole])
            weights.append(remainder[-1])
        # There is a column for each time, and each round doubles their number.
        states = np.eye(order, 1, dtype=complex)
        while states.shape[1] < count:
            states = np.hstack([states, step @ states])
            step = step @ step
        return (np.array(weights[::-1]) @ states[:, :count]).real


def bilinear_constant(prewarp_frequency: float) -> float:
    """Return the c of s = c·(ζ − 1)/(ζ + 1) that maps this frequency, in radians a sample, to itself."""
    return prewarp_frequency / math.tan(prewarp_frequency / 2) if prewarp_frequency else 2.0


def map_to_z_plane(s: Array, method: Method, prewarp_frequency: float = 0.0) -> Array:
    """Return the points ζ to which the method maps poles at s: (c + s)/(c − s) if bilinear, or else e^s."""
    c = bilinear_constant(prewarp_frequency)
    return (c + s) / (c - s) if method == "bilinear" else np.exp(s)


def discretize(analog: Analog, method: Method, prewarp_frequency: float = 0.0) -> Filter:
    """Return the digital filter that the method makes of an analog one, whose s is in radians a sample.

    `prewarp_frequency` is for the bilinear transform alone. It is the frequency, in radians a sample and
    below π, at which the two responses are to agree exactly. The default of 0 is no prewarping.
    """
    if method == "bilinear":
        return _bilinear(analog, prewarp_frequency)
    if method == "matched":
        return _matched(analog)
    if method == "impulse":
        return _impulse_invariant(analog)
    return _zero_order_hold(analog)


def _bilinear(analog: Analog, prewarp_frequency: float) -> Filter:
    """Return the filter that s = c·(ζ − 1)/(ζ + 1) makes of H(s)."""
    c = bilinear_constant(prewarp_frequency)
    if (np.abs(analog.poles - c) < COINCIDENT).any():
        raise FilterError("A pole of H(s) would land at infinity. Choose another sample rate.")
    # A zero at s = c maps to infinity, which is a delay of one sample.
    ordinary_zeros = analog.zeros[np.abs(analog.zeros - c) >= COINCIDENT]
    delay = len(analog.zeros) - len(ordinary_zeros)
    scale = np.prod(c - ordinary_zeros) * (-2 * c) ** delay / np.prod(c - analog.poles)
    # H(s) has a zero at infinity for each pole more than its zeros, or the reverse. Those map to −1.
    excess_poles = len(analog.poles) - len(analog.zeros)
    zeros = np.append(
        map_to_z_plane(ordinary_zeros, "bilinear", prewarp_frequency), [-1] * max(excess_poles, 0)
    )
    poles = np.append(
        map_to_z_plane(analog.poles, "bilinear", prewarp_frequency), [-1] * max(-excess_poles, 0)
    )
    # A Filter does not list its roots at the origin.
    zeros, poles = zeros[np.abs(zeros) > COINCIDENT], poles[np.abs(poles) > COINCIDENT]
    return Filter(zeros, poles, analog.gain * scale.real, delay)


def _check_exponents(roots: Array) -> None:
    """Refuse roots for which e^s is too large or too small."""
    if np.abs(roots.real).max(initial=0) > MAX_REAL_PART:
        raise FilterError(
            "A root of H(s) is too fast for this sample rate: its image is at 0 or at infinity."
        )


def _dc_ratio(roots: Array) -> complex:
    """Return Π (1 − e^r)/(−r): the matched factors 1 − e^r/ζ over the analog factors s − r, at DC."""
    nonzero = roots[np.abs(roots) > 0]
    return complex(np.prod(np.expm1(nonzero) / nonzero))


def _matched(analog: Analog) -> Filter:
    zeros, poles, gain = analog
    _check_exponents(np.append(zeros, poles))
    return Filter(np.exp(zeros), np.exp(poles), gain * (_dc_ratio(poles) / _dc_ratio(zeros)).real)


def _sample_impulse_response(analog: Analog) -> tuple[Array, Array]:
    """Return the numerator b, and the poles, of the filter whose h[n] is h(n)."""
    poles = np.exp(analog.poles)
    h = analog.impulse(1.0, len(poles))
    a = multiply_out(poles).real
    return np.convolve(h, a)[: len(poles)], poles


def _impulse_invariant(analog: Analog) -> Filter:
    _check_exponents(analog.poles)
    if len(analog.zeros) >= len(analog.poles):
        raise FilterError(DOES_NOT_APPLY.format("more poles than zeros, or h(t) holds an impulse"))
    if len(analog.poles) > MAX_SAMPLED:
        raise FilterError(f"This method is worked for up to {MAX_SAMPLED} poles.")
    b, poles = _sample_impulse_response(analog)
    return from_computed(b).replace(poles=poles)


def _zero_order_hold(analog: Analog) -> Filter:
    _check_exponents(analog.poles)
    if len(analog.zeros) > len(analog.poles):
        raise FilterError(DOES_NOT_APPLY.format("no more zeros than poles"))
    if len(analog.poles) > MAX_SAMPLED - 1:
        raise FilterError(f"This method is worked for up to {MAX_SAMPLED - 1} poles.")
    # The step response is the impulse response of H(s)/s. The hold's 1 − 1/ζ then cancels that last pole.
    b, poles = _sample_impulse_response(analog._replace(poles=np.append(analog.poles, 0j)))
    return from_computed(b).replace(poles=poles[:-1])


def to_analog(f: Filter, method: Method, prewarp_frequency: float = 0.0) -> Analog:
    """Return the H(s) that the method maps to this filter. s and the frequency are in radians a sample.

    Many values of s have the same e^s. The roots returned are those within ±π of the real axis.
    """
    if not (f.is_real and f.gain):
        raise FilterError("Only a real filter, with some gain, has an analog twin.")
    f = f.reduced
    f = f.replace(zeros=f.zeros[f.zeros != 0], poles=f.poles[f.poles != 0])
    if method == "bilinear":
        return _undo_bilinear(f, prewarp_frequency)
    if method == "matched":
        return _undo_matched(f)
    if method == "impulse":
        return _undo_impulse_invariant(f)
    return _undo_zero_order_hold(f)


def _undo_bilinear(f: Filter, prewarp_frequency: float) -> Analog:
    """Return the H(s) that ζ = (c + s)/(c − s) makes of the filter."""
    c = bilinear_constant(prewarp_frequency)
    all_zeros, all_poles, gain = f.to_zpk()
    # A factor ζ − r becomes (1 + r)(s − image)/(c − s). But ζ + 1 becomes 2c/(c − s), with no finite root.
    zeros, poles = (roots[np.abs(roots + 1) > COINCIDENT] for roots in (all_zeros, all_poles))
    net_zeros_at_nyquist = (len(all_zeros) - len(zeros)) - (len(all_poles) - len(poles))
    scale = np.prod(1 + zeros) / np.prod(1 + poles) * (2 * c) ** net_zeros_at_nyquist * (-1) ** f.delay
    zero_images, pole_images = (c * (roots - 1) / (roots + 1) + 0j for roots in (zeros, poles))
    # Each sample of delay leaves one factor c − s over, which is a zero at c.
    return Analog(np.append(zero_images, np.full(f.delay, c)), pole_images, float((gain * scale).real))


def _check_not_negative(roots: Array, kind: str) -> None:
    if ((roots.real < 0) & (np.abs(roots.imag) <= COINCIDENT)).any():
        reason = f"e^s is never negative, and there is a {kind} on the negative axis"
        raise FilterError(NO_INVERSE.format("real H(s)", reason))


def _undo_matched(f: Filter) -> Analog:
    if f.delay:
        raise FilterError("No H(s) maps to this filter: a delay is no ratio of polynomials in s.")
    _check_not_negative(f.zeros, "zero")
    _check_not_negative(f.poles, "pole")
    zeros, poles = np.log(f.zeros), np.log(f.poles)
    return Analog(zeros, poles, float((f.gain * _dc_ratio(zeros) / _dc_ratio(poles)).real))


def _interpolate_modes(f: Filter) -> tuple[Array, Array]:
    """Return the numerator, in falling powers of s, and the poles of the H(s) with h(n) = h[n]."""
    # h[n] is a sum of modes. Each is a polynomial in n, kept here, times its pole to the n.
    modes: dict[complex, Array] = {}
    for term in partial_fractions(f).terms:
        # One term's polynomial is its residue times (n + 1)(n + 2)…/(order − 1)!.
        rising = np.atleast_1d(np.poly(-np.arange(1, term.order))) / math.factorial(term.order - 1)
        modes[term.pole] = np.polyadd(modes.get(term.pole, [0]), term.residue * rising)
    poles = np.log([pole for pole, mode in modes.items() for _ in mode])
    # nᵏ·e^(σn) comes from k!/(s − σ)^(k + 1). Each row is one such fraction, over the common denominator.
    rows = np.zeros((len(poles), len(poles)), complex)
    start = 0
    for mode in modes.values():
        for k, weight in enumerate(mode[::-1]):
            others = np.delete(poles, range(start, start + k + 1))
            rows[start + k, k:] = weight * math.factorial(k) * multiply_out(others)
        start += len(mode)
    numerator = rows.sum(axis=0).real
    return np.where(np.abs(numerator) > CANCELLED * np.abs(rows).sum(axis=0), numerator, 0), poles


def _analog_from_numerator(numerator: Array, poles: Array) -> Analog:
    """Return the H(s) with these poles and this numerator, which is in falling powers of s."""
    numerator = np.trim_zeros(numerator, "f")
    if not len(numerator):
        raise FilterError(TOO_CLOSE)
    trimmed = np.trim_zeros(numerator, "b")
    zeros_at_origin = np.zeros(len(numerator) - len(trimmed), complex)
    zeros = np.append(float_roots(trimmed) if len(trimmed) > 1 else [], zeros_at_origin)
    return Analog(zeros, symmetrised(poles), float(numerator[0]))


def _undo_impulse_invariant(f: Filter) -> Analog:
    """Return the H(s) whose impulse response h(t) passes through the samples h[n]."""
    _check_not_negative(f.poles, "pole")
    if len(f.zeros) + f.delay >= len(f.poles):
        reason = "its numerator is too long for h[n] to be made of sampled exponentials"
        raise FilterError(NO_INVERSE.format("H(s)", reason))
    if len(f.poles) > MAX_SAMPLED:
        raise FilterError(
            f"Impulse invariance is undone for up to {MAX_SAMPLED} poles, and a hold for {MAX_SAMPLED - 1}."
        )
    analog = _analog_from_numerator(*_interpolate_modes(f))
    # Partial fractions lose digits where poles are close, so the result is checked against h[n].
    h = impulse_response(f, 4 * MAX_SAMPLED)
    if not np.abs(analog.impulse(1.0, len(h)) - h).max() <= UNSEEN * np.abs(h).max():
        raise FilterError(TOO_CLOSE)
    return analog


def _undo_zero_order_hold(f: Filter) -> Analog:
    # The filter's step response is the samples of the impulse response of H(s)/s.
    over_s = _undo_impulse_invariant(f * Filter(poles=[1]))
    # Multiply by s: take away the pole at 0 or, if a zero has cancelled that, put the zero back.
    at_origin = np.abs(over_s.poles) <= COINCIDENT
    if at_origin.any():
        return over_s._replace(poles=np.delete(over_s.poles, at_origin.argmax()))
    return over_s._replace(zeros=np.append(over_s.zeros, 0))
