"""Expand H in partial fractions, working from its roots and not from its coefficients."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.signal import sosfilt
from scipy.special import binom

from ..constants import COINCIDENT, DUST, EPSILON, MAX_RADIUS, Array
from ..display import typeset
from ..errors import FilterError
from ..filter import Filter
from ..polynomials.conjugates import stacks
from ..polynomials.dust import without_dust, without_stray_parts


class Term(NamedTuple):
    """One partial fraction: residue / (1 − pole/ζ)^order.

    Examples
    --------
    >>> partial_fractions(Filter(poles=[0.5])).terms
    (Term(pole=(0.5+0j), order=1, residue=(1+0j)),)
    """

    pole: complex
    order: int
    residue: complex

    def sequence(self, n: Array, *, causal: bool = True) -> Array:
        """Return its inverse transform at the times n: right-sided, or left-sided if not `causal`."""
        active = n >= 0 if causal else n <= -self.order
        times = n[active]
        binomials = binom(times + self.order - 1 if causal else -times - 1, self.order - 1)
        values = np.zeros(len(n), dtype=complex)
        with np.errstate(all="ignore"):
            sign = 1 if causal else (-1) ** self.order
            values[active] = sign * self.residue * binomials * np.exp(times * np.log(complex(self.pole)))
        return values


@dataclass(frozen=True)
class PartialFractions:
    """What `partial_fractions` returns: H(ζ) = Σ direct[k]·ζ^(−k) + Σ terms.

    Attributes
    ----------
    direct : ndarray
        In rising powers of 1/ζ; empty if there are more poles than zeros and delays.
    terms : tuple of Term

    Examples
    --------
    >>> partial_fractions(Filter(zeros=[-1])).direct
    array([1., 1.])
    """

    direct: Array
    terms: tuple[Term, ...]
    # What they add up to, which says how many digits they must be printed with.
    _whole: Filter | None = field(default=None, repr=False, compare=False)

    def _repr_latex_(self) -> str | None:
        return typeset(self)


def _terms(f: Filter, pole: complex, count: int) -> list[Term]:
    """Return the fractions of a pole that is repeated `count` times.

    With u = 1 − pole/ζ, H is u^(−count) times the rest. So the residues are the first coefficients of the
    rest as a power series in u. Each other root's factor is linear in u: its value at the pole, times
    1 + slope·u.
    """
    others = f.poles[np.abs(f.poles - pole) > COINCIDENT]
    zero_factors, pole_factors = (pole - f.zeros) / pole, (pole - others) / pole
    scale = f.gain * np.exp(np.log(zero_factors).sum() - np.log(pole_factors).sum() - f.delay * np.log(pole))
    # The delay's factor is (1 − u)^delay.
    series = scale * binom(f.delay, np.arange(count)) * (-1.0) ** np.arange(count)
    sections = max(len(f.zeros), len(others))
    if count > 1 and sections:
        # To multiply or divide a series by 1 + slope·u is to run it through a first-order section.
        rows = np.tile(np.array([1, 0, 0, 1, 0, 0], complex), (sections, 1))
        rows[: len(f.zeros), 1] = f.zeros / (pole - f.zeros)
        rows[: len(others), 4] = others / (pole - others)
        unfiltered = series
        series = sosfilt(rows, unfiltered)
        # A coefficient that is tiny beside the largest numbers that were added to make it is zero.
        added = np.abs(rows[:, [1, 4]]).max() * np.abs(series[:-1]) + np.abs(unfiltered[1:])
        series[1:][np.abs(series[1:]) < DUST * added] = 0
    series = without_stray_parts(series)
    if f.is_real and abs(pole.imag) <= COINCIDENT:
        series = series.real
    return [
        Term(pole, order, complex(series[-order])) for order in range(1, count + 1) if series[-order] != 0
    ]


def _direct_part(f: Filter) -> Array:
    """Return the polynomial part of H: the quotient of long division from the highest power of 1/ζ down.

    That is the first samples, backwards, of the filter whose b and a are reversed.
    """
    length = len(f.zeros) + f.delay - len(f.poles) + 1
    if length <= 0:
        return np.zeros(0)
    if not len(f.poles):
        return f.to_ba()[0]
    lead = f.gain * np.exp(np.log(-f.zeros).sum() - np.log(-f.poles).sum())
    reversed_filter = Filter(1 / f.zeros, 1 / f.poles)
    impulse = np.eye(1, length)[0]
    quotient = without_dust(lead * sosfilt(reversed_filter.to_sos(), impulse), f.order)[::-1]
    return quotient.real if f.is_real else quotient


def _without_trivial_roots(f: Filter) -> Filter:
    """Return the filter without the roots that cancel, or that lie at the origin and so are a factor of 1."""
    f = f.reduced
    return f.replace(
        zeros=f.zeros[np.abs(f.zeros) > 1 / MAX_RADIUS],
        poles=without_stray_parts(f.poles[np.abs(f.poles) > COINCIDENT], 4 * EPSILON),
    )


def partial_fractions(f: Filter) -> PartialFractions:
    """Split H(ζ) into Σ direct[k]·ζ^(−k) + Σ residue / (1 − pole/ζ)^order.

    Parameters
    ----------
    f : Filter

    Returns
    -------
    PartialFractions
        One term for each order of each pole that is neither cancelled nor at the origin.

    Examples
    --------
    >>> parts = partial_fractions(Filter([-1], [0.5]))
    >>> parts.direct.round(9), round(parts.terms[0].residue.real, 9)
    (array([-2.]), 3.0)
    """
    f = _without_trivial_roots(f)
    with np.errstate(all="ignore"):
        terms = tuple(term for pole, count in stacks(f.poles) for term in _terms(f, pole, count))
        direct = _direct_part(f)
    if not (np.isfinite(direct).all() and np.isfinite([term.residue for term in terms]).all()):
        raise FilterError("The partial fractions of this filter are too large to write down.")
    return PartialFractions(direct, terms, f)


def real_terms(terms: tuple[Term, ...]) -> list[tuple[Term, bool]]:
    """Return a real filter's terms, each conjugate pair once, and whether each stands for a pair."""
    return [(term, term.pole.imag > COINCIDENT) for term in terms if term.pole.imag >= -COINCIDENT]


def mode(f: Filter, pole: complex, n: Array, *, causal: bool = True) -> tuple[Array, Array]:
    """Return one pole's share of h[n] at the times n, and the envelope of that share.

    In a real filter the share of the pole's conjugate is included.
    """
    undelayed = _without_trivial_roots(f).replace(delay=0)
    count = int(np.count_nonzero(np.abs(undelayed.poles - pole) <= COINCIDENT))
    if not count:
        raise FilterError("That pole is cancelled or at the origin, so it has no mode.")
    values = np.zeros(len(n), complex)
    for term in _terms(undelayed, pole, count):
        values += term.sequence(n - f.delay, causal=causal)
    if f.is_real and abs(pole.imag) > COINCIDENT:
        return 2 * values.real, 2 * np.abs(values)
    return values, np.abs(values)
