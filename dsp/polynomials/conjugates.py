"""Find the conjugate pairs, and the roots that coincide, in a list of roots.

A root's "mirror" is its conjugate. The roots of a real polynomial are mirrored: each has its mirror listed.
"""

import numpy as np

from ..constants import COINCIDENT, Array


def mirror_indices(roots: Array, tolerance: float = COINCIDENT) -> list[int | None]:
    """Return the index of each root's conjugate: its own if it is real, and None if it has none."""
    values: list[complex] = roots.tolist()
    mirrors: list[int | None] = [None] * len(values)
    waiting: dict[complex, list[int]] = {}
    for index, root in enumerate(values):
        if abs(root.imag) <= tolerance * abs(root) / 2:
            mirrors[index] = index
        elif partners := waiting.get(root.conjugate()):
            partner = partners.pop()
            mirrors[index], mirrors[partner] = partner, index
        else:
            waiting.setdefault(root, []).append(index)
    # Roots computed one by one, such as e^(2πjk/N), mirror each other only to rounding error.
    unpaired = [index for index, mirror in enumerate(mirrors) if mirror is None]
    while len(unpaired) > 1:
        index = unpaired.pop()
        gaps = np.abs(roots[unpaired] - values[index].conjugate())
        nearest = int(gaps.argmin())
        if gaps[nearest] <= tolerance * abs(values[index]):
            partner = unpaired.pop(nearest)
            mirrors[index], mirrors[partner] = partner, index
    return mirrors


def is_mirrored(roots: Array) -> bool:
    """Return whether every root has its conjugate in the list."""
    values = roots.tolist()
    # Nearly always the pairs are exact and no root repeats, and this is on the path of a frame.
    distinct = set(values)
    exact = len(distinct) == len(values) and distinct.issuperset(map(complex.conjugate, values))
    return exact or None not in mirror_indices(roots)


def symmetrised(roots: Array, tolerance: float = COINCIDENT) -> Array:
    """Return the roots with near-conjugates made exact, and near-real roots made real."""
    exact = roots.astype(complex)
    for index, mirror in enumerate(mirror_indices(roots, tolerance)):
        if mirror is not None:
            exact[index] = (roots[index] + roots[mirror].conjugate()) / 2
    return exact


def with_conjugates(roots: Array) -> Array:
    """Return the roots, followed by the conjugate of each one that lacks it."""
    lone = [index for index, mirror in enumerate(mirror_indices(roots)) if mirror is None]
    return np.concatenate([symmetrised(roots), roots[lone].conj()])


def stacks(roots: Array) -> list[tuple[complex, int]]:
    """Return the distinct places among the roots, each with the number of roots that coincide there."""
    if not len(roots):
        return []
    # For each root, the index of the first one that coincides with it.
    firsts = (np.abs(roots[:, None] - roots) <= COINCIDENT).argmax(axis=1)
    return [(complex(roots[first]), int(count)) for first, count in enumerate(np.bincount(firsts)) if count]
