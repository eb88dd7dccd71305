"""Regions of convergence, and the sequences and verdicts that go with them."""

import math

import numpy as np
import pytest
from pytest import approx

from dsp import Filter, FilterError, Term, impulse_response, partial_fractions, stability, step_response
from dsp.analysis.regions import has_pole_at_origin, ring_at, ring_key, rings
from dsp.analysis.sequences import natural_span
from dsp.constants import MAX_LENGTH
from dsp.design.classic import pair

THREE_RINGS = Filter([3], [0.5j, -0.5j, 2, 3, 0])


def test_each_ring_is_keyed_by_the_poles_outside_it():
    assert rings(THREE_RINGS) == {0: (2, math.inf), 1: (0.5, 2), 3: (0, 0.5)}
    for key, ring in rings(THREE_RINGS).items():
        assert ring_at(THREE_RINGS, ring.radius) == ring and ring_key(THREE_RINGS, ring.radius) == key
    assert ring_key(THREE_RINGS, None) == 0 and ring_at(THREE_RINGS, 0) == (0, 0.5)


@pytest.mark.parametrize(
    ("work", "reason"),
    [
        (lambda: ring_at(THREE_RINGS, 2), "passes through a pole"),
        (lambda: ring_at(THREE_RINGS, -0.5), "zero or more"),
        (lambda: ring_at(THREE_RINGS, math.nan), "zero or more"),
        (lambda: impulse_response(Filter(), -1), "length must be a whole number"),
        (lambda: impulse_response(Filter(), 2.5), "length must be a whole number"),
        (lambda: impulse_response(Filter(), MAX_LENGTH + 1), "length must be a whole number"),
        (lambda: impulse_response(Filter(), 1, start=-MAX_LENGTH - 1), "start = .* is past the limit"),
        (lambda: step_response(Filter(poles=[1]), roc=0.5), "does not die away into the past"),
        (lambda: partial_fractions(Filter(poles=[1e-3], delay=400)), "too large to write down"),
    ],
)
def test_a_refusal_gives_its_reason(work, reason):
    with pytest.raises(FilterError, match=reason):
        work()


@pytest.mark.parametrize(
    ("f", "has"),
    [
        (Filter(), False),
        (Filter(poles=[0.5]), False),
        (Filter(poles=[0.5], delay=1), False),
        (Filter(poles=[0.5], delay=2), True),
        (Filter([0.5], [0]), True),
        (Filter(delay=1, gain=0), False),
    ],
)
def test_a_pole_at_the_origin_follows_from_the_counts(f, has):
    assert has_pole_at_origin(f) is has


@pytest.mark.parametrize(
    ("f", "roc", "verdict", "reason"),
    [
        (Filter([2]), None, "stable", "no feedback, so h[n] ends"),
        (Filter([0.5], [0.5]), None, "stable", "the feedback cancels, so h[n] ends"),
        (Filter(poles=[0.8761]), None, "stable", "all poles within radius 0.877"),
        (Filter([0.9], [0.9, 0.5]), None, "stable", "uncancelled poles within radius 0.5"),
        (THREE_RINGS, 1, "stable", "the chosen region holds the circle"),
        (THREE_RINGS, 0.1, "unstable", "the chosen region misses the circle"),
        (Filter(poles=[2, 3]), 2.5, "unstable", "the chosen region misses the circle"),
        (THREE_RINGS, None, "unstable", "a pole at radius 2"),
        (Filter(poles=[1, 1]), None, "unstable", "a repeated pole on the circle"),
        (Filter(poles=[1, -1, 0.5, 0.5]), None, "marginal", "a pole on the circle"),
        (Filter(poles=[1]), 0.5, "marginal", "a pole on the circle"),
    ],
)
def test_the_verdict_and_its_reason(f, roc, verdict, reason):
    found = stability(f, roc=roc)
    assert (found.verdict, found.reason) == (verdict, reason)
    assert bool(found.warning) == (f is THREE_RINGS)


@pytest.mark.parametrize(("radius", "fate"), [(0.99, ""), (1, "drift."), (1.01, "blow up.")])
def test_a_hidden_mode_is_named_by_its_fate(radius, fate):
    assert stability(Filter([radius], [radius])).warning.rpartition("would ")[2] == fate


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("causal", [True, False])
def test_a_term_s_sequence_sums_to_its_fraction(order, causal):
    n, pole, z = np.arange(-200, 200), 0.9j, 2 if causal else 0.4
    h = Term(pole, order, 3).sequence(n, causal=causal)
    assert h @ z ** -n.astype(float) == approx(3 / (1 - pole / z) ** order)


@pytest.mark.parametrize(
    ("f", "roc"),
    [
        (Filter([0.3, -4], [0.5, 0.5, 2, 2], 3, delay=2), 1),
        (Filter([0.2], [2, 3]), 2.5),
        (Filter([5, 0], [0.2, 0.3j]), 0.25),
        # These rings are too narrow for their tails to be run.
        (Filter([0.3], [1 - 1e-7, -1 - 1e-7, 0.5], delay=1), 1),
        (Filter([0.3, 4], [0.8 - 1e-7, -0.8 - 1e-7, 0.5, 2]), 0.8),
    ],
)
def test_a_two_sided_response_is_the_sum_of_its_modes(f, roc):
    n, parts = np.arange(-12, 12), partial_fractions(f)
    h = sum(term.sequence(n, causal=abs(term.pole) < roc) for term in parts.terms)
    h[12 : 12 + len(parts.direct)] += parts.direct
    assert impulse_response(f, len(n), roc=roc, start=-12) == approx(h, rel=1e-7, abs=1e-9)


def test_a_step_response_sums_from_the_far_past():
    half = Filter(poles=[0.5])
    assert step_response(half, 2, start=2) == approx([1.75, 1.875])
    assert step_response(half, 3, start=-1) == approx([0, 1, 1.5])
    # h[n] is −2ⁿ for n < 0.
    assert step_response(Filter(poles=[2]), 4, roc=0.5, start=-2) == approx([-0.5, -1, -1, -1])


@pytest.mark.parametrize(
    "poles", [[0.9], [0.9] * 2, [0.9] * 5, [0.9, 0.91, 0.89], pair(0.99, 2.0), [0.98, 0.2]]
)
def test_the_default_length_shows_the_response_settle_and_little_more(poles):
    sizes = np.abs(impulse_response(Filter(poles=poles, delay=30)))
    assert sizes[-3:].max() < 3e-3 * sizes.max() < sizes[len(sizes) * 6 // 10 :].max()


@pytest.mark.parametrize(
    ("f", "roc", "first", "last"),
    [
        (Filter(), None, 0, 16),
        (Filter.from_ba(np.ones(31)), None, 0, 32),
        (Filter(poles=[1]), None, 0, 66),
        # Three periods of 100 samples.
        (Filter(poles=pair(1, 2 * np.pi / 100)), None, 0, 302),
        (Filter(poles=[0.999999]), None, 0, 16386),
        # 0.9⁶⁶ is the first power under 0.1 %.
        (Filter(poles=[1 / 0.9]), 1, -66, 16),
    ],
)
def test_the_default_span(f, roc, first, last):
    start, count = natural_span(f, roc=roc)
    assert start == first and start + count == approx(last, abs=1)
    assert len(impulse_response(f, roc=roc, start=3)) == start + count - 3
