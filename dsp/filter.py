"""The filter as one immutable value, and its conversions from and to coefficients and sections.

ζ is a point of the complex plane, which most books call z.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .constants import COINCIDENT, EPSILON, Array
from .display import typeset
from .errors import FilterError, LimitError
from .lazy import cached_property
from .polynomials.arguments import (
    as_delay,
    as_exact,
    as_gain,
    as_numbers,
    as_roots,
    check_sections,
    trim_coefficients,
)
from .polynomials.conjugates import is_mirrored, symmetrised
from .polynomials.dust import without_stray_parts
from .polynomials.expansion import expand
from .polynomials.repeated import merging_changes_response
from .polynomials.roots import exact_roots, float_roots
from .polynomials.sections import quiet_pairing, section_rows, with_delay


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
            zeros=as_roots(zeros, "zeros"),
            poles=as_roots(poles, "poles"),
            gain=as_gain(gain),
            delay=as_delay(delay),
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Filter is immutable; use replace({name}=…).")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A Filter is immutable.")

    def _key(self) -> tuple[object, ...]:
        """Return what two equal filters share. The order in which roots are listed does not count."""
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
        """Return the cascade: one filter after the other."""
        if not isinstance(other, Filter):
            return NotImplemented
        zeros, poles = np.append(self.zeros, other.zeros), np.append(self.poles, other.poles)
        return Filter(zeros, poles, self.gain * other.gain, self.delay + other.delay)

    def replace(self, **changes: Any) -> Filter:
        """Return a copy with some of zeros, poles, gain and delay changed.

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
        """The number of zeros at the origin beyond those listed. A negative number counts poles."""
        return len(self.poles) - len(self.zeros) - self.delay

    @cached_property
    def cancelled(self) -> tuple[list[int], list[int]]:
        """The indices of the zeros, and of the poles, that cancel. The kth of each list coincide."""
        zeros: list[int] = []
        poles: list[int] = []
        close = np.abs(self.poles[:, None] - self.zeros) <= COINCIDENT
        for pole in dict.fromkeys(close.nonzero()[0].tolist()):
            if close[pole].any():
                zeros.append(int(close[pole].argmax()))
                poles.append(pole)
                # A zero cancels only one pole.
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
        """Return the same filter with exact conjugates, and its roots listed section by section."""
        pairing = quiet_pairing(self.zeros, self.poles, real=self.is_real)
        # Whole sections first, so that the kth pair of zeros belongs with the kth pair of poles.
        pairing.sort(key=lambda section: (-min(map(len, section)), -sum(map(len, section))))
        zeros = self.zeros[[index for group, _ in pairing for index in group]]
        poles = self.poles[[index for _, group in pairing for index in group]]
        zeros, poles = (without_stray_parts(symmetrised(roots), 4 * EPSILON) for roots in (zeros, poles))
        return Filter(zeros, poles, self._clean_gain, self.delay)

    @property
    def _clean_gain(self) -> complex:
        """The gain, without the tiny imaginary part that rounding may leave in a real filter."""
        return self.gain.real if self.is_real else self.gain

    @classmethod
    def from_ba(cls, b: ArrayLike, a: ArrayLike = (1.0,)) -> Filter:
        """Return the filter with these coefficients, as `scipy.signal.lfilter` reads them.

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
        delay, float_taps, float_feedback = trim_coefficients(b, a)
        taps = as_exact(b)[delay : delay + len(float_taps)]
        feedback = as_exact(a)[: len(float_feedback)]
        try:
            gain = taps[0] / feedback[0]
        except OverflowError:
            raise LimitError("The gain, b[0] over a[0], is past the limit of a float.") from None
        zeros, poles = exact_roots(taps), exact_roots(feedback)
        has_repeated_zeros = len(set(zeros.tolist())) < len(zeros)
        if len(poles) and has_repeated_zeros and merging_changes_response(float_taps, zeros, poles):
            zeros = exact_roots(taps, merge=False)
        return cls(zeros, poles, gain, delay)

    @classmethod
    def from_sos(cls, sos: ArrayLike) -> Filter:
        """Return the filter that is this cascade of sections, as `scipy.signal.sosfilt` reads them.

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
        check_sections(sos)
        cascade = cls()
        for number, row in enumerate(np.array(sos, dtype=object, ndmin=2), 1):
            try:
                cascade *= cls.from_ba(row[:3], row[3:])
            except FilterError as error:
                raise error.at(f"Section {number}") from None
        return cascade

    @classmethod
    def from_zpk(cls, z: ArrayLike, p: ArrayLike, k: complex) -> Filter:
        """Return the filter with these roots in powers of ζ, as `scipy.signal.freqz_zpk` reads them.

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
        """Return the coefficients of H(ζ) = (b[0] + b[1]/ζ + …) / (1 + a[1]/ζ + …).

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
            taps = self._clean_gain * expand(self.zeros, real=self.is_real)
        b = np.concatenate([np.zeros(self.delay), taps])
        a = expand(self.poles, real=self.is_real)
        # Adding zero turns −0.0 into 0.0.
        return b + 0.0, a + 0.0

    def to_sos(self) -> Array:
        """Return the sections of H(ζ) = Π (b0 + b1/ζ + b2/ζ²) / (1 + a1/ζ + a2/ζ²).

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
        rows[0, :3] = [self._clean_gain * tap for tap in rows[0, :3].tolist()]
        return rows

    def to_zpk(self) -> tuple[Array, Array, complex]:
        """Return the parts of H(ζ) = k · Π(ζ − z) / Π(ζ − p).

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
        zeros = np.append(zeros, np.zeros(max(origin, 0)))
        poles = np.append(poles, np.zeros(max(-origin, 0)))
        return zeros, poles, self._clean_gain


def from_computed(b: ArrayLike, a: ArrayLike = (1.0,)) -> Filter:
    """Return the filter with these coefficients, as `Filter.from_ba` does, but in floats alone.

    That is quick enough for a drag, and suits coefficients that were computed rather than typed.
    """
    delay, taps, feedback = trim_coefficients(b, a)
    zeros = float_roots(taps) if len(taps) > 1 else ()
    return Filter(zeros, float_roots(feedback), taps[0].item() / feedback[0].item(), delay)


def unchecked(zeros: Array, poles: Array, gain: complex, delay: int, **known: Any) -> Filter:
    """Return a Filter without checking or copying its parts, which saves time in a drag.

    `known` gives the values of cached properties, as in `is_real=True`.
    """
    f = object.__new__(Filter)
    zeros.flags.writeable = poles.flags.writeable = False
    vars(f).update(zeros=zeros, poles=poles, gain=gain, delay=delay, **known)
    return f
