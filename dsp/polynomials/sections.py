"""Group roots into first- and second-order sections.

A "group" is the indices of the one or two roots in a section's numerator or denominator. A "pairing" lists
the sections, each as its group of zeros and its group of poles. Either group may be empty.
"""

import numpy as np

from ..constants import EPSILON, Array
from .balance import balanced_order
from .conjugates import mirror_indices

Group = tuple[int, ...]
# With so few sections, any order keeps enough digits.
FEW_SECTIONS = 4


def root_groups(roots: Array, *, real: bool) -> list[Group]:
    """Return the indices of the roots two by two, conjugates together, in the order they are listed."""
    mirrors = mirror_indices(roots) if real else list(range(len(roots)))
    groups: list[Group] = []
    singles: list[int] = []
    for index, mirror in enumerate(mirrors):
        if mirror is not None and mirror > index:
            groups.append((index, mirror))
        elif mirror == index and singles and singles[-1] == index - 1 and roots[index - 1] == roots[index]:
            # A pair that has just met on the real axis stays one section.
            groups.append((singles.pop(), index))
        elif mirror == index:
            singles.append(index)
    groups += [tuple(singles[start : start + 2]) for start in range(0, len(singles), 2)]
    return sorted(groups)


def _group_places(roots: Array, groups: list[Group], *, real: bool) -> list[complex]:
    """Return one root to stand for each group. For a real filter it is taken above the real axis."""
    values = roots.tolist()
    places = [values[group[0]] for group in groups]
    return [complex(place.real, abs(place.imag)) for place in places] if real else places


def _padded(roots: Array, groups: list[Group]) -> Array:
    """Return a row of two roots for each group. A root that is missing is 0, which is a factor of 1."""
    values = roots.tolist()
    return np.array([[*(values[index] for index in group), 0, 0][:2] for group in groups], dtype=complex)


def _nearest_pairs(zeros: Array, poles: Array, *, real: bool) -> list[tuple[Group, Group]]:
    """Give each group of poles, sharpest first, the nearest group of zeros that is still free."""
    zero_groups, pole_groups = root_groups(zeros, real=real), root_groups(poles, real=real)
    zero_places, pole_places = (
        _group_places(zeros, zero_groups, real=real),
        _group_places(poles, pole_groups, real=real),
    )
    sharpest_first = sorted(range(len(pole_groups)), key=lambda pole: abs(abs(pole_places[pole]) - 1))
    spare = list(range(len(zero_groups)))
    partners = {}
    for pole in sharpest_first[: len(spare)]:
        gaps = [abs(pole_places[pole] - zero_places[zero]) for zero in spare]
        partners[pole] = zero_groups[spare.pop(gaps.index(min(gaps)))]
    recursive = [(partners.get(pole, ()), group) for pole, group in enumerate(pole_groups)]
    return [*((zero_groups[zero], ()) for zero in spare), *recursive]


def quiet_pairing(zeros: Array, poles: Array, *, real: bool) -> list[tuple[Group, Group]]:
    """Return the sections, as indices of (zeros, poles), in an order that keeps rounding noise small.

    Each pole shares a section with the zeros nearest to it, so that no section has a peak that a later
    one must undo. balance.py explains the order.
    """
    pairs = _nearest_pairs(zeros, poles, real=real)
    if len(pairs) <= FEW_SECTIONS:
        return pairs
    zero_rows = _padded(zeros, [group for group, _ in pairs])
    pole_rows = _padded(poles, [group for _, group in pairs])
    return [pairs[index] for index in balanced_order(zero_rows, pole_rows, real=real)]


def _quadratic(roots: list[complex], group: Group) -> list[complex]:
    """Return the three coefficients of the polynomial that has the group's roots and starts with 1."""
    first, second = [*(roots[index] for index in group), 0.0, 0.0][:2]
    # The pair at ±90° has a real part of 6e-17, if it came from a cosine.
    linear = first + second
    return [1.0, -linear if abs(linear) > 8 * EPSILON * abs(first) else 0.0, first * second]


def section_rows(zeros: Array, poles: Array, pairing: list[tuple[Group, Group]], *, real: bool) -> Array:
    """Return a row b0 b1 b2 1 a1 a2 for each section, with b0 = 1. With no roots there is still one row."""
    zero_list, pole_list = zeros.tolist(), poles.tolist()
    rows = np.array(
        [_quadratic(zero_list, top) + _quadratic(pole_list, bottom) for top, bottom in pairing or [((), ())]],
        dtype=complex,
    )
    # Adding zero turns −0.0 into 0.0.
    return (rows.real if real else rows) + 0.0


def with_delay(rows: Array, delay: int) -> Array:
    """Return the sections delayed: first by shifting numerators that have room, then by further sections."""
    rows = rows.copy()
    if not delay:
        return rows
    for row in rows:
        while delay and row[2] == 0:
            row[:3] = 0.0, row[0], row[1]
            delay -= 1
    extra = [[0, 0, 1, 1, 0, 0]] * (delay // 2)
    if delay % 2:
        extra.append([0, 1, 0, 1, 0, 0])
    return np.vstack([rows, extra]) if extra else rows
