"""A dragged filter's responses, from the rest and the roots in hand, against those of the whole filter."""

import numpy as np
import pytest
from pytest import approx

from dsp import Filter, frequency_response, impulse_response
from dsp.analysis.grid import frequency_grid
from dsp.analysis.response import peak
from dsp.analysis.split import Rest
from dsp.design.classic import pair

# The first two zeros and the first two poles are the ones that are dragged.
START = Filter([*pair(0.5, 2.0), -0.3, 1.4], [*pair(0.5, 1.0), *pair(0.8, 2.5)], gain=-2, delay=1)


@pytest.fixture(autouse=True)
def infinities_are_expected():
    """As in a frame, where a root on the circle gives an infinite level."""
    with np.errstate(all="ignore"):
        yield


def dragged(zeros=(), poles=(), start=START, two_sided=False, logarithmic=False):
    held = list(range(len(zeros))), list(range(len(poles)))
    return Rest(start, held, two_sided=two_sided, logarithmic=logarithmic).joined(list(zeros), list(poles))


@pytest.mark.parametrize(
    "move",
    [
        {"poles": pair(0.6, 0.5)},
        {"poles": pair(0.9999, 0.5)},
        {"poles": pair(1.01, 2.0)},
        {"zeros": pair(0.99, 3.0)},
        {"zeros": pair(1, 1.0)},
        {"zeros": [1, -1]},
        {"zeros": pair(1.5, 0.3), "logarithmic": True},
        {"zeros": [1, 3], "two_sided": True},
        {"zeros": pair(1, 1.0), "poles": pair(0.95, 1.0)},
        {"zeros": [0.7j], "poles": [-0.999j], "two_sided": True},
        {"poles": [0, 0.5]},
        {"zeros": [0.1], "poles": pair(0.99, 1.0), "two_sided": True},
    ],
)
def test_every_response_is_that_of_the_whole_filter(move):
    joined = dragged(**move)
    f = Filter(joined.filter.zeros, joined.filter.poles, START.gain, START.delay)
    for kind in ("zeros", "poles"):
        moved = list(move.get(kind, ()))
        assert getattr(f, kind).tolist() == moved + getattr(START, kind)[len(moved) :].tolist()
    whole = frequency_response(f, joined.omega)
    assert np.diff(joined.omega).min() > 0 and joined.filter.is_real == f.is_real
    assert joined.magnitude == approx(whole.magnitude, rel=1e-6, abs=1e-12)
    assert joined.phase == approx(whole.phase, abs=1e-6)
    assert joined.group_delay == approx(whole.group_delay, rel=1e-6, abs=1e-6)
    assert joined.impulse(60) == approx(impulse_response(f, 60), abs=1e-9)
    assert joined.ring == (approx(np.abs(f.poles).max()), np.inf)


@pytest.mark.parametrize(
    "start",
    [Filter([2] * 12, pair(0.5, 1.0)), Filter([0.9], pair(0.5, 1.0), gain=-1)],
    ids=["many turns", "rising from π"],
)
def test_the_phase_has_the_whole_filter_s_turns(start):
    joined = dragged(poles=pair(0.999, 2.5), start=start)
    assert joined.phase == approx(frequency_response(joined.filter, joined.omega).phase)


@pytest.mark.parametrize("radius", [0.85, 0.99, 0.9999])
def test_the_grid_is_as_rough_as_that_of_a_whole_moving_frame(radius):
    joined = dragged(poles=pair(radius, 0.5))
    assert joined.omega == approx(frequency_grid(joined.filter, rough=True))


@pytest.mark.parametrize("place", ["dc", "nyquist", "peak"])
def test_a_held_gain_is_0_db_at_its_place(place):
    joined = dragged(poles=pair(0.9, 0.5))
    assert joined.hold(place)
    omega = {"dc": 0, "nyquist": np.pi, "peak": peak(joined.filter)[0]}[place]
    assert frequency_response(joined.filter, [omega]).magnitude_db == approx([0], abs=0.01)
    assert joined.magnitude_db == approx(frequency_response(joined.filter, joined.omega).magnitude_db)
    assert joined.impulse(40) == approx(impulse_response(joined.filter, 40), abs=1e-12)


def test_a_gain_cannot_be_held_at_a_zero_or_at_a_peak_that_the_axis_may_lack():
    assert not dragged(zeros=[1, 0.5]).hold("dc") and not dragged(zeros=[-1, 0.5]).hold("nyquist")
    assert not dragged(poles=pair(0.9, 0.5), logarithmic=True).hold("peak")


@pytest.mark.parametrize(
    "move",
    [
        {"poles": [-0.3, 0.1]},
        {"zeros": pair(0.8, 2.5)},
        {"zeros": [0.2, 0.3], "poles": [0.1, 0.2]},
        {"zeros": [0.1, 1e7]},
        {"zeros": [0.5j]},
        {"poles": [0.999, 0.1], "logarithmic": True},
        {"poles": [0.1], "start": Filter([0.4], [0.2, 0.4])},
        {"poles": [0.1], "start": Filter([], [0.2], gain=0)},
    ],
    ids=[
        "onto a zero",
        "onto a pole",
        "onto each other",
        "far",
        "complex",
        "near DC",
        "cancelled",
        "no gain",
    ],
)
def test_it_gives_up_where_the_rest_no_longer_serves(move):
    assert dragged(**move) is None


def test_rounding_errors_are_not_magnified_by_a_pole_that_comes_to_hide_behind_a_zero():
    joined = dragged(poles=[1.5 + 1e-8], start=Filter([1.5, 0.1, -0.7], [0.2, 0.9]))
    assert joined.impulse(40) == approx(impulse_response(joined.filter, 40), rel=1e-4)


def test_many_roots_do_not_overflow_at_a_sharp_peak():
    far = 30 * np.exp(2j * np.pi * (np.arange(220) + 0.5) / 220)
    start = Filter(far, pair(0.5, 1.0), gain=1e-300).tidied()
    joined = dragged(poles=pair(0.9999, 0.5), start=start)
    assert joined.magnitude_db == approx(frequency_response(joined.filter, joined.omega).magnitude_db)


def test_rounding_errors_are_not_magnified_by_zeros_that_take_away_nearly_all_of_the_rest():
    # The rest's response reaches 1e14, and the zeros bring it back to about 1.
    start = Filter([0.1] * 4, [1 - 1e-7] * 4 + [0.5])
    joined = dragged(zeros=[1] * 4, start=start)
    assert joined.impulse(40_000) == approx(impulse_response(joined.filter, 40_000), abs=1e-4)
