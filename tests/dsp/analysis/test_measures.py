"""The numbers that goals are set on, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsp import Filter, FilterError
from dsp.analysis.fading import fade
from dsp.analysis.geometry import level_db, value_at
from dsp.analysis.measures import at_frequencies, at_index, band_grid, characteristic, distance_to_target
from dsp.constants import DB_LIMIT
from dsp.design.classic import design, pair

NAN, INF = math.nan, math.inf
RESONATOR = Filter(poles=pair(0.9, 1.0))


@pytest.mark.parametrize(
    ("f", "name", "value"),
    [
        # 0.9⁴³ is 0.0108, and 0.9⁴⁴ is 0.0097.
        (Filter(poles=[0.9]), "fade", 44),
        (Filter(poles=[1]), "fade", INF),
        (Filter(poles=[1.5]), "fade", INF),
        (Filter(poles=[0.9], gain=0), "fade", INF),
        (Filter(poles=[0.9, 0.2]), "decay", math.log(0.01) / math.log(0.9)),
        (Filter(poles=[1.5]), "decay", INF),
        (Filter(zeros=[0.5]), "decay", 0),
        (Filter(poles=[*pair(0.9, 1.0), *pair(0.5, 2.0)]), "pitch", 1),
        (Filter(zeros=[0.5]), "pitch", NAN),
        (RESONATOR, "peak_at", math.acos(1.81 / 1.8 * math.cos(1))),
        (RESONATOR, "peak_db", -20 * math.log10(0.19 * math.sin(1))),
        (Filter(gain=0), "peak_db", -DB_LIMIT),
        (Filter(zeros=pair(1, 2.0)), "notch_at", 2),
        (Filter(zeros=pair(0.7, 2.0)), "notch_at", NAN),
        (design("butterworth", corner=0.3), "corner", 0.3 * np.pi),
        (RESONATOR, "corner", NAN),
        (Filter(delay=1), "corner", NAN),
        # The step response is 3, 1.5, 2.25, … and ends at 2.
        (Filter(poles=[-0.5], gain=3), "overshoot", 50),
        (Filter(poles=[-0.5], gain=-3), "overshoot", 50),
        (Filter(poles=[0.5]), "overshoot", 0),
        (Filter(zeros=[1]), "overshoot", NAN),
        (Filter(poles=[0.5j]), "imaginary", 0.5),
        (Filter(poles=[-0.8]), "lowest_h", -0.8),
        (Filter([0.5, 0.2, 0], [0.3]), "zeros", 2),
        (Filter([0.5, 0.2], [0.3, 0]), "poles", 1),
    ],
)
def test_a_characteristic(f, name, value):
    assert characteristic(f, name) == approx(value, abs=2e-4, nan_ok=True)


def test_a_sample_or_a_coefficient_by_its_index():
    f = Filter.from_ba([2, 3], [1, -0.5])
    assert [at_index(f, "b", index) for index in (-1, 0, 1, 2)] == approx([0, 2, 3, 0])
    assert [at_index(f, "a", index) for index in (0, 1)] == approx([1, -0.5])
    assert [at_index(f, "h", index) for index in (-1, 0, 1)] == approx([0, 2, 4])
    assert at_index(Filter(poles=[2]), "h", -1, roc=1) == approx(-0.5)


def test_a_band_has_its_ends_first_and_misses_no_peak():
    sharp = Filter(poles=[0.9999 * np.exp(-1j)])
    omega = band_grid(sharp, -2, 0.5)
    assert omega[:2].tolist() == [-2, 0.5] and omega[2:].min() > -2 and omega[2:].max() < 0.5
    assert at_frequencies(sharp, "magnitude_db", -2, 0.5).max() == approx(80)
    assert at_frequencies(Filter(delay=3), "phase", np.pi / 2, np.pi / 2) == approx([90, 90])


def test_the_distance_between_two_filters():
    half = Filter(poles=[0.5])
    assert distance_to_target(half.replace(gain=1.25), "impulse_error", half) == approx(25)
    assert distance_to_target(half.replace(gain=2), "magnitude_error", half) == approx(20 * math.log10(2))
    # All that is over 30 dB below the target's peak counts as 30 dB below.
    assert distance_to_target(Filter(gain=1e-5), "magnitude_error", Filter(gain=10)) == approx(30)
    with pytest.raises(FilterError, match="all zero"):
        distance_to_target(half, "impulse_error", Filter(gain=0))


@pytest.mark.parametrize(("pole", "lowest"), [(0.5, 0), (-0.5j, -np.pi)])
def test_the_distance_is_over_the_whole_axis_that_the_filter_needs(pole, lowest):
    level = -20 * np.log10(np.abs(1 - pole * np.exp(-1j * np.linspace(lowest, np.pi, 5000))))
    distance = distance_to_target(Filter(poles=[pole]), "magnitude_error", Filter())
    assert distance == approx(np.sqrt(np.mean(level**2)), rel=0.01)


def last_loud_sample(f, length):
    sizes = np.abs(signal.sosfilt(f.to_sos(), np.eye(1, length)[0]))
    return np.flatnonzero(sizes >= 0.01 * sizes.max())[-1]


@pytest.mark.parametrize(
    "f",
    [
        Filter.from_ba([1, 2, 3], [1]),
        Filter(poles=[0.95] * 4, delay=7),
        design("elliptic", order=6, corner=0.05),
        # A slow mode that is too faint to matter.
        Filter([0.999899], [0.9999, 0.5], delay=5),
    ],
)
def test_a_short_fade_is_counted_to_the_sample(f):
    assert fade(f) == (last_loud_sample(f, 50_000) + 1, False)


@pytest.mark.parametrize("poles", [[0.9999], [0.9999, 0.9999], pair(0.9998, 0.3), [-0.99995, 0.5]])
def test_a_long_fade_is_given_to_two_figures(poles):
    samples, rough = fade(Filter(poles=poles))
    assert rough and samples == approx(last_loud_sample(Filter(poles=poles), 200_000), rel=0.03)
    assert samples == float(f"{samples:.2g}")


def test_h_at_a_root_itself():
    f = Filter([0.5], [0.25j])
    assert value_at(f, 0.5) == 0
    with pytest.raises(FilterError, match="on a pole"):
        value_at(f, 0.25j)
    at_zero, at_pole = level_db(f, np.array([0.5, 0]), np.array([0, 0.25]))
    assert at_zero < -1000 and at_pole > 1000
