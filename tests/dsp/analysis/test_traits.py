"""What kind of filter this is, with its frequencies to the four digits that the caption prints."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsp import Filter, frequency_response
from dsp.analysis.traits import has_linear_phase, has_minimum_phase, shape
from dsp.design.classic import pair


def scipy_design(*arguments, design=signal.butter):
    return Filter.from_zpk(*design(*arguments, output="zpk"))


def ring(radius, count, turn=0.0):
    return Filter(poles=radius * np.exp(2j * np.pi * (np.arange(count) + turn) / count)).tidied()


def shape_of(f):
    return shape(f, frequency_response(f))


@pytest.mark.parametrize(
    ("f", "name", "nyquists"),
    [
        (scipy_design(4, 0.3), "low-pass", [0.3]),
        (scipy_design(1, 0.002), "low-pass", [0.002]),
        (scipy_design(3, 0.7, "highpass"), "high-pass", [0.7]),
        (scipy_design(3, [0.2, 0.45], "bandpass"), "band-pass", [0.2, 0.45]),
        (scipy_design(3, [0.2, 0.45], "bandstop"), "band-stop", [0.2, 0.45]),
        (Filter(poles=pair(0.9, 1.0)), "peak", [np.arccos(1.81 / 1.8 * np.cos(1)) / np.pi]),
        (Filter(pair(1, 1.0), pair(0.9, 1.0)), "notch", [1 / np.pi]),
        (Filter(pair(1, np.pi / 2)), "notch", [0.5]),
        # DC is 2 dB above Nyquist, which is too little for a smoother.
        (Filter(pair(1, 1.69)), "notch", [1.69 / np.pi]),
        (Filter.from_ba([1, 1, 1]), "low-pass", [np.arccos((3 / 2**0.5 - 1) / 2) / np.pi]),
        (ring(0.95, 8), "comb", [0.25]),
        (ring(0.95, 8, turn=0.5), "comb", [0.25]),
        (ring(0.95, 7), "comb", [2 / 7]),
        (Filter([2], [0.5]), "all-pass", []),
    ],
)
def test_the_name_and_the_frequencies(f, name, nyquists):
    found = shape_of(f)
    assert found.name == name and np.array(found.frequencies) / np.pi == approx(nyquists, rel=1e-4)
    assert found.ripple_db == 0


@pytest.mark.parametrize(
    "f",
    [
        Filter(gain=0),
        # It is flat to 0.2 dB, but no all-pass.
        Filter([0.01]),
        Filter(poles=[0.9j]),
        # A shelf of 7 dB stops nothing.
        Filter([0.6], [0.8]),
        Filter(pair(0.8, 1.0), pair(0.6, 1.0)),
        Filter(poles=[*pair(0.97, 0.5), *pair(0.97, 0.9), *pair(0.97, 2.5)]),
    ],
)
def test_no_name_is_guessed(f):
    assert shape_of(f) is None


@pytest.mark.parametrize("band", ["lowpass", "highpass"])
def test_a_band_with_deep_ripple_ends_where_its_ripple_does(band):
    found = shape_of(scipy_design(5, 5, 0.4, band, design=signal.cheby1))
    assert found.name.replace("-", "") == band and found.ripple_db == approx(5, abs=0.01)
    assert found.frequencies == approx([0.4 * np.pi], rel=1e-4)


def test_a_notch_says_if_its_sides_differ():
    level, tilted = Filter(pair(1, 1.0), pair(0.9, 1.0)), Filter(pair(1, 1.0))
    assert shape_of(level).tilt_db == 0
    assert shape_of(tilted).tilt_db == approx(20 * np.log10((1 + np.cos(1)) / (1 - np.cos(1))))


@pytest.mark.parametrize(
    ("f", "linear", "minimum"),
    [
        (Filter([0.5, 2]), True, False),
        (Filter([1], delay=3), True, False),
        (Filter([0.5j, 2j, 0]), True, False),
        (Filter([np.exp(1j)]), True, False),
        (Filter([0.5, 2.000001]), False, False),
        (Filter([0.5]), False, True),
        (Filter([0.5], delay=1), False, False),
        (Filter([-1], [0.5]), False, False),
        (Filter([2, 0.5], [2]), False, True),
        (Filter(poles=[1.5]), False, False),
    ],
)
def test_linear_and_minimum_phase(f, linear, minimum):
    assert (has_linear_phase(f), has_minimum_phase(f)) == (linear, minimum)
