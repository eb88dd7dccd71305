"""The filter: one immutable value, and its other representations."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from .constants import COINCIDENT, EPSILON, MAX_DELAY, MAX_RADIUS, MAX_ROOTS, Array
from .display import typeset
from .errors import FilterError, LimitError, quoted
from .lazy import cached_property
from .polynomials.conjugates import is_mirrored, symmetrised
from .polynomials.dust import without_stray_parts
from .polynomials.exact import ComplexRational, exact_list
from .polynomials.expansion import expand, multiply_out
from .polynomials.roots import exact_roots, float_roots, trim_taps
from .polynomials.sections import quiet_pairing, section_rows, with_delay

# A change of the response by this share of its peak does not show.
UNSEEN = 1e-6


def _as_complex(values: ArrayLike, name: str, dimensions: int = 1) -> Array:
    try:
        given = np.asarray(list(values) if isinstance(values, Iterator) else values)
        if given.dtype.kind not in "biufcO":
            raise TypeError
        array = np.array(given, dtype=complex, ndmin=dimensions)
    except (TypeError, ValueError, OverflowError):
        raise FilterError(f"{name} must hold numbers, not {quoted(values)}.") from None
    if array.ndim != dimensions:
        shape = "a flat list" if dimensions == 1 else "a table"
        raise FilterError(f"{name} must be {shape} of numbers, not an array of shape {array.shape}.")
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        raise FilterError(f"{name}{place.tolist()} is not a finite number (it is nan or infinite).")
    return array


def as_numbers(values: ArrayLike, name: str, *, dimensions: int = 1) -> Array:
    """A fresh array of finite numbers, real unless one of them is complex."""
    array = _as_complex(values, name, dimensions)
    return array if array.imag.any() else array.real.copy()


def check_count(count: int, name: str) -> None:
    if count > MAX_ROOTS:
        raise LimitError(f"That is {count} {name}; the limit is {MAX_ROOTS}.")


def _as_roots(values: ArrayLike, name: str) -> Array:
    # Adding zero turns −0.0 into 0.0, so that a negative root has the angle π and never −π.
    roots = _as_complex(values, name) + 0.0
    check_count(len(roots), name)
    if max(np.abs(roots).tolist(), default=0.0) > MAX_RADIUS:
        raise LimitError(f"One of the {name} lies past the limit of radius {MAX_RADIUS:g}.")
    roots.flags.writeable = False
    return roots


def _as_gain(gain: ArrayLike) -> complex:
    values: list[complex] = _as_complex(gain, "gain").tolist()
    if len(values) != 1:
        raise FilterError(f"The gain must be one number, not {len(values)}.")
    return values[0] if values[0].imag else values[0].real


def _as_delay(delay: Any) -> int:
    if not isinstance(delay, numbers.Real) or delay % 1 != 0:
        raise FilterError(f"The delay must be a whole number of samples, not {quoted(delay)}.")
    samples = int(cast(int, delay))
    if samples < 0:
        raise FilterError(f"A delay of {samples} needs the future: the filter would not be causal.")
    if samples > MAX_DELAY:
        raise LimitError(f"A delay of {quoted(samples)} is past the limit of {MAX_DELAY} samples.")
    return samples


def _trimmed(b: ArrayLike, a: ArrayLike) -> tuple[int, Array, Array]:
    """The delay, and b and a from the first coefficient that counts to the last."""
    top, bottom = as_numbers(b, "b"), as_numbers(a, "a")
    for name, values in (("b", top), ("a", bottom)):
        if not len(values):
            raise FilterError(f"{name} is empty: it needs at least one coefficient.")
    if bottom[0] == 0:
        raise FilterError("a[0] is zero, so y[n] cannot be solved for: the filter would not be causal.")
    bottom = bottom[: np.flatnonzero(bottom)[-1] + 1]
    delay, taps = trim_taps(top) if top.any() else (0, top[:1])
    check_count(len(taps) - 1, "zeros")
    check_count(len(bottom) - 1, "poles")
    return delay, taps, bottom


def _given(values: ArrayLike) -> list[ComplexRational]:
    return exact_list(np.array(values, dtype=object, ndmin=1).tolist())


@np.errstate(all="ignore")
def _merging_shows(taps: Array, zeros: Array, poles: Array) -> bool:
    """Whether zeros that were taken for repeated ones change the response.

    Close zeros differ from a repeated one by little more than rounding, but poles beside them magnify that.
    """
    error = np.abs(taps[0] * multiply_out(zeros) - taps).sum()
    inverse = np.exp(-1j * np.append(np.angle(poles), np.linspace(0, np.pi, 9)))[:, None]
    top, bottom = (np.abs(1 - inverse * roots).prod(axis=1) for roots in (zeros, poles))
    peak = abs(taps[0]) * (top / bottom).max()
    return bool(error > 2 * EPSILON * np.abs(taps).sum() and error > UNSEEN * peak * bottom.min())


class Filter:
    """A digital filter, as its roots. Immutable.

        H(ζ) = gain · ζ^(−delay) · Π(1 − zeros/ζ) / Π(1 − poles/ζ)

    Parameters
    ----------
    zeros, poles : array_like of complex
        Every root, conjugates too. Those at the origin follow from the counts.
    gain : complex
        A plain factor, not dB. It is the first sample of h[n] that is not zero.
    delay : int
        In samples, zero or more.

    Raises
    ------
    FilterError
        For a number that is not finite, or a filter past the limits.

    Examples
    --------
    >>> Filter(poles=[0.5]) * Filter(zeros=[-1], delay=1)
    Filter(zeros=[-1.0], poles=[0.5], gain=1.0, delay=1)
    """

    zeros: Array
    poles: Array
    gain: complex
    delay: int

    def __init__(
        self, zeros: ArrayLike = (), poles: ArrayLike = (), gain: complex = 1.0, delay: int = 0
    ) -> None:
        vars(self).update(
            zeros=_as_roots(zeros, "zeros"),
            poles=_as_roots(poles, "poles"),
            gain=_as_gain(gain),
            delay=_as_delay(delay),
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Filter is immutable; use replace({name}=…).")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A Filter is immutable.")

    def _key(self) -> tuple[object, ...]:
        zeros, poles = (tuple(np.sort(roots).tolist()) for roots in (self.zeros, self.poles))
        return zeros, poles, self.gain, self.delay

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Filter) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        zeros, poles = (
            [r if r.imag else r.real for r in roots.tolist()] for roots in (self.zeros, self.poles)
        )
        return f"Filter(zeros={zeros}, poles={poles}, gain={self.gain}, delay={self.delay})"

    def _repr_latex_(self) -> str | None:
        return typeset(self)

    def __mul__(self, other: Filter) -> Filter:
        """The cascade: one filter after the other."""
        if not isinstance(other, Filter):
            return NotImplemented
        zeros, poles = np.append(self.zeros, other.zeros), np.append(self.poles, other.poles)
        return Filter(zeros, poles, self.gain * other.gain, self.delay + other.delay)

    def replace(self, **changes: Any) -> Filter:
        """A copy with some of zeros, poles, gain and delay changed.

        Examples
        --------
        >>> Filter(poles=[0.5]).replace(gain=2).gain
        2.0
        """
        parts: dict[str, Any] = {
            "zeros": self.zeros,
            "poles": self.poles,
            "gain": self.gain,
            "delay": self.delay,
        }
        return Filter(**(parts | changes))

    @cached_property
    def is_real(self) -> bool:
        """Whether the coefficients, and so h[n], are real."""
        mirrored = is_mirrored(self.zeros) and is_mirrored(self.poles)
        return mirrored and abs(self.gain.imag) <= COINCIDENT * abs(self.gain)

    @property
    def order(self) -> int:
        return max(len(self.zeros), len(self.poles))

    @property
    def origin(self) -> int:
        """Zeros at the origin beyond those listed; if negative, that many poles."""
        return len(self.poles) - len(self.zeros) - self.delay

    @cached_property
    def cancelled(self) -> tuple[list[int], list[int]]:
        """Indices of the zeros, and of the poles, that coincide one to one."""
        zeros: list[int] = []
        poles: list[int] = []
        close = np.abs(self.poles[:, None] - self.zeros) <= COINCIDENT
        for pole in dict.fromkeys(close.nonzero()[0].tolist()):
            if close[pole].any():
                zeros.append(int(close[pole].argmax()))
                poles.append(pole)
                close[:, zeros[-1]] = False
        return zeros, poles

    @property
    def reduced(self) -> Filter:
        """The same H(ζ) without coinciding poles and zeros."""
        return self._without_cancelled if self.cancelled[0] else self

    @cached_property
    def _without_cancelled(self) -> Filter:
        zeros, poles = self.cancelled
        return self.replace(zeros=np.delete(self.zeros, zeros), poles=np.delete(self.poles, poles))

    def tidied(self) -> Filter:
        """The same filter with exact conjugates, and its roots listed section by section."""
        pairing = quiet_pairing(self.zeros, self.poles, real=self.is_real)
        # Whole sections first, so that the kth pair of zeros belongs with the kth pair of poles.
        pairing.sort(key=lambda section: (-min(map(len, section)), -sum(map(len, section))))
        zeros = self.zeros[[index for group, _ in pairing for index in group]]
        poles = self.poles[[index for _, group in pairing for index in group]]
        zeros, poles = (without_stray_parts(symmetrised(roots), 4 * EPSILON) for roots in (zeros, poles))
        return Filter(zeros, poles, self._scale, self.delay)

    @property
    def _scale(self) -> complex:
        return self.gain.real if self.is_real else self.gain

    @classmethod
    def from_ba(cls, b: ArrayLike, a: ArrayLike = (1.0,)) -> Filter:
        """From coefficients, as `scipy.signal.lfilter` reads them.

            H(ζ) = (b[0] + b[1]/ζ + …) / (a[0] + a[1]/ζ + …)

        Parameters
        ----------
        b, a : array_like
            In rising powers of 1/ζ. Leading zeros in b are a delay; a[0] must not be zero. A float with a
            short decimal, such as 0.9, is taken as exactly that decimal.

        Examples
        --------
        >>> Filter.from_ba([0, 2], [1, -0.5])
        Filter(zeros=[], poles=[0.5], gain=2.0, delay=1)
        """
        b, a = (list(part) if isinstance(part, Iterator) else part for part in (b, a))
        delay, top, bottom = _trimmed(b, a)
        taps, feedback = _given(b)[delay : delay + len(top)], _given(a)[: len(bottom)]
        try:
            gain = taps[0] / feedback[0]
        except OverflowError:
            raise LimitError("The gain, b[0] over a[0], is past the limit of a float.") from None
        zeros, poles = exact_roots(taps), exact_roots(feedback)
        if len(poles) and len(set(zeros.tolist())) < len(zeros) and _merging_shows(top, zeros, poles):
            zeros = exact_roots(taps, merge=False)
        return cls(zeros, poles, gain, delay)

    @classmethod
    def from_sos(cls, sos: ArrayLike) -> Filter:
        """From a cascade of sections, as `scipy.signal.sosfilt` reads them.

            H(ζ) = Π (b0 + b1/ζ + b2/ζ²) / (a0 + a1/ζ + a2/ζ²)

        Parameters
        ----------
        sos : array_like, shape (sections, 6)
            Rows of b0 b1 b2 a0 a1 a2.

        Examples
        --------
        >>> Filter.from_sos([[1, 1, 0, 1, -0.5, 0]])
        Filter(zeros=[-1.0], poles=[0.5], gain=1.0, delay=0)
        """
        sos = list(sos) if isinstance(sos, Iterator) else sos
        rows = as_numbers(sos, "sos", dimensions=2)
        if rows.shape[1] != 6 or not len(rows):
            raise FilterError(f"Sections need rows of six numbers, not an array of shape {rows.shape}.")
        if len(rows) > MAX_ROOTS + MAX_DELAY:
            raise LimitError(f"That is {len(rows)} sections; the limit is {MAX_ROOTS} poles and zeros.")
        for name, part in (("zeros", rows[:, :3] != 0), ("poles", rows[:, 3:] != 0)):
            spans = 2 - part[:, ::-1].argmax(axis=1) - part.argmax(axis=1)
            check_count(int(spans[part.any(axis=1)].sum()), name)
        cascade = cls()
        for number, row in enumerate(np.array(sos, dtype=object, ndmin=2), 1):
            try:
                cascade *= cls.from_ba(row[:3], row[3:])
            except FilterError as error:
                raise error.at(f"Section {number}") from None
        return cascade

    @classmethod
    def from_zpk(cls, z: ArrayLike, p: ArrayLike, k: complex) -> Filter:
        """From roots in powers of ζ, as `scipy.signal.freqz_zpk` reads them.

            H(ζ) = k · Π(ζ − z) / Π(ζ − p)

        Parameters
        ----------
        z, p : array_like of complex
            Each zero fewer than the poles is a delay of one sample. More zeros than poles is refused.
        k : complex
            A plain factor.

        Examples
        --------
        >>> Filter.from_zpk([], [0.5], 2)
        Filter(zeros=[], poles=[0.5], gain=2.0, delay=1)
        """
        zeros, poles = as_numbers(z, "z"), as_numbers(p, "p")
        if len(zeros) > len(poles):
            raise FilterError(
                f"With more zeros ({len(zeros)}) than poles ({len(poles)}) the filter is not causal. "
                f"Add {len(zeros) - len(poles)} poles at 0."
            )
        return cls(zeros[zeros != 0], poles[poles != 0], k, len(poles) - len(zeros))

    def to_ba(self) -> tuple[Array, Array]:
        """The coefficients of H(ζ) = (b[0] + b[1]/ζ + …) / (1 + a[1]/ζ + …).

        Returns
        -------
        b, a : ndarray
            Real for a real filter. A delay is leading zeros in b.

        Examples
        --------
        >>> Filter(poles=[0.5], delay=1).to_ba()
        (array([0., 1.]), array([ 1. , -0.5]))
        """
        with np.errstate(over="ignore", invalid="ignore"):
            taps = self._scale * expand(self.zeros, real=self.is_real)
        return np.concatenate([np.zeros(self.delay), taps]) + 0.0, expand(self.poles, real=self.is_real) + 0.0

    def to_sos(self) -> Array:
        """The sections of H(ζ) = Π (b0 + b1/ζ + b2/ζ²) / (1 + a1/ζ + a2/ζ²).

        Returns
        -------
        ndarray, shape (sections, 6)
            Rows of b0 b1 b2 1 a1 a2, delay included, with the gain in the first.

        Examples
        --------
        >>> Filter([-1], [0.5], 2).to_sos().tolist()
        [[2.0, 2.0, 0.0, 1.0, -0.5, 0.0]]
        """
        pairing = quiet_pairing(self.zeros, self.poles, real=self.is_real)
        rows = section_rows(self.zeros, self.poles, pairing, real=self.is_real)
        rows = with_delay(rows, self.delay)
        rows[0, :3] = [self._scale * tap for tap in rows[0, :3].tolist()]
        return rows

    def to_zpk(self) -> tuple[Array, Array, complex]:
        """The parts of H(ζ) = k · Π(ζ − z) / Π(ζ − p).

        Returns
        -------
        z, p : ndarray of complex
            The roots at the origin included.
        k : complex

        Examples
        --------
        >>> Filter(poles=[0.5]).to_zpk()
        (array([0.+0.j]), array([0.5+0.j]), 1.0)
        """
        zeros, poles = self.zeros[self.zeros != 0], self.poles[self.poles != 0]
        origin = len(poles) - len(zeros) - self.delay
        return np.append(zeros, [0] * origin), np.append(poles, [0] * -origin), self._scale


def from_computed(b: ArrayLike, a: ArrayLike = (1.0,)) -> Filter:
    """`Filter.from_ba` for a drag: in floats alone."""
    delay, taps, bottom = _trimmed(b, a)
    zeros = float_roots(taps) if len(taps) > 1 else ()
    return Filter(zeros, float_roots(bottom), taps[0].item() / bottom[0].item(), delay)


def unchecked(zeros: Array, poles: Array, gain: complex, delay: int, **known: Any) -> Filter:
    """Return a Filter of parts that are known to be sound, for a drag.

    `known` fills in its cached properties.
    """
    f = object.__new__(Filter)
    zeros.flags.writeable = poles.flags.writeable = False
    vars(f).update(zeros=zeros, poles=poles, gain=gain, delay=delay, **known)
    return f
