"""Arithmetic that gives exactly zero where only "dust" is left: the 1e-16 that rounding leaves of a zero."""

import numpy as np
from scipy.ndimage import maximum_filter1d

from ..constants import DUST, Array

# Angles are added in the hundreds before a residue is made of them, so its parts carry more error than a sum.
STRAY = 50 * DUST


def without_stray_parts(values: Array, share: float = STRAY) -> Array:
    """Return the values with each real or imaginary part zeroed that is under `share` of the whole."""
    if not np.iscomplexobj(values):
        return values
    floor, clean = share * np.abs(values), values.copy()
    for part in (clean.real, clean.imag):
        part[np.abs(part) < floor] = 0.0
    return clean


def without_dust(samples: Array, order: int) -> Array:
    """Return the output of a filter of that order, with its dust set to zero.

    Each sample is made from the few before it, so it is dust if it is tiny beside the largest of those.
    """
    sizes = np.abs(samples)
    if not len(sizes):
        return samples
    # Nearly always no sample is small enough to be dust. This runs in every frame, so stop early.
    if sizes.min() >= DUST * (order + 1) * sizes.max():
        return without_stray_parts(samples)
    recent = maximum_filter1d(sizes, 2 * order + 1, mode="constant", origin=order)
    return without_stray_parts(np.where(sizes < DUST * (order + 1) * recent, 0, samples))


def total(terms: Array) -> complex:
    """Return the sum of the terms, with dust set to zero."""
    value, floor = complex(terms.sum()), DUST * float(np.abs(terms).sum())
    re, im = (0.0 if abs(part) < floor else part for part in (value.real, value.imag))
    return complex(re, im) if np.iscomplexobj(terms) else re


def column_totals(terms: Array) -> Array:
    """Return the sum of each column, with dust set to zero."""
    sums = terms.sum(axis=0)
    return without_stray_parts(np.where(np.abs(sums) < DUST * np.abs(terms).sum(axis=0), 0, sums))


def convolved(first: Array, second: Array) -> Array:
    """Return the convolution, with dust set to zero."""
    product, floor = np.convolve(first, second), DUST * np.convolve(np.abs(first), np.abs(second))
    return without_stray_parts(np.where(np.abs(product) < floor, 0, product))
