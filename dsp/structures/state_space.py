"""From a state-space system to its filter.

The poles are the eigenvalues of A. A sampled system has them all in a tight cluster near 1, where rounding
the coefficients of its transfer function H(ζ) to floats would move them far. So the numerator and the
denominator are formed in exact arithmetic, and their roots are refined against those exact coefficients.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ..constants import EPSILON, Array
from ..errors import FilterError, LimitError
from ..filter import Filter
from ..polynomials.arguments import as_numbers
from ..polynomials.exact import ComplexRational, exact_list
from ..polynomials.roots import exact_roots

# The exact work on a full matrix takes some seconds at this size.
MAX_STATES = 128


def _characteristic(matrix: Array) -> list[Fraction]:
    """Return det(ζI − matrix) in falling powers of ζ, for a matrix of fractions."""
    from flint import fmpq, fmpq_mat

    entries = [fmpq(value.numerator, value.denominator) for value in matrix.ravel()]
    rising = fmpq_mat(len(matrix), len(matrix), entries).charpoly().coeffs()
    return [Fraction(int(value.p), int(value.q)) for value in reversed(rising)]


def _fractions(matrix: Array) -> Array:
    """Return the real matrix with each entry as an exact Fraction."""
    values = [value.re for value in exact_list(matrix.ravel().tolist())]
    return np.array(values, dtype=object).reshape(matrix.shape)


def _first_sample(a: Array, b: Array, c: Array) -> int:
    """Return the first n for which h[n] = C·Aⁿ⁻¹·B is more than what rounding leaves of a zero.

    If there is none, return 1, so that no term is dropped as rounding error.
    """
    state, bound = b, np.abs(b)
    for n in range(1, len(a) + 1):
        if abs((c @ state).item()) > 4 * len(a) * EPSILON * (np.abs(c) @ bound).item():
            return n
        state, bound = a @ state, np.abs(a) @ bound
    return 1


def _roots(coefficients: list[Fraction]) -> Array:
    """Return the roots off the origin. The first coefficient is not zero."""
    last = max(index for index, value in enumerate(coefficients) if value)
    return exact_roots(
        [ComplexRational(value / coefficients[0]) for value in coefficients[: last + 1]], expanded=True
    )


def _as_matrices(*given: ArrayLike) -> list[Array]:
    """Return A, B, C and D as real matrices of the right shapes, or refuse them."""
    a, b, c, d = (as_numbers(each, name, dimensions=2) for each, name in zip(given, "ABCD", strict=True))
    states = len(a) if a.size else 0
    if b.size != states or c.size != states or d.size != 1:
        raise FilterError("Give a system with one input and one output.")
    if a.size != states**2:
        raise FilterError(f"A must be square, not of shape {a.shape}.")
    if any(map(np.iscomplexobj, (a, b, c, d))):
        raise FilterError("A state-space system must be real. Give a complex one by its zeros and poles.")
    if states > MAX_STATES:
        raise LimitError(f"That is {states} states; the limit is {MAX_STATES}.")
    return [a.reshape(states, states), b.reshape(states, 1), c.reshape(1, states), d]


def from_state_space(a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Filter:
    """Return the filter H(ζ) = C·(ζI − A)⁻¹·B + D, of a system with one input and one output."""
    floats = _as_matrices(a, b, c, d)
    exact_a, exact_b, exact_c, exact_d = map(_fractions, floats)
    direct = exact_d.item()
    denominator = _characteristic(exact_a)
    # The numerator is C·adj(ζI − A)·B + D·det(ζI − A). By the matrix determinant lemma, its first term is
    # det(ζI − A + BC) − det(ζI − A).
    with_bc = _characteristic(exact_a - np.outer(exact_b, exact_c))
    numerator = [first - second + direct * second for first, second in zip(with_bc, denominator, strict=True)]
    # The numerator's leading zeros are a delay, and so are leading terms that are only rounding error.
    first = 0 if direct else _first_sample(*floats[:3])
    delay = next((n for n in range(first, len(numerator)) if numerator[n]), None)
    if delay is None:
        return Filter(poles=_roots(denominator), gain=0.0)
    return Filter(_roots(numerator[delay:]), _roots(denominator), float(numerator[delay]), delay)
