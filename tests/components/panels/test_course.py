import re

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsp import Filter, frequency_response, impulse_response, read_filter
from tests.views import after, curve, document, show, words


def test_a_hum_comb_shows_every_tooth():
    f = read_filter("0.98(1 - z^-960)/(1 - 0.96z^-960)").filter
    assert np.abs(f.poles) == approx(0.96 ** (1 / 960), abs=1e-15) and f.is_real
    level = curve("magnitude", f)[1]
    assert np.count_nonzero(np.diff(np.r_[0, level < -100, 0]) == 1) == 481 and level.max() == approx(
        0, abs=0.01
    )
    h = np.zeros(2000)
    h[[0, 960, 1920]] = 0.98, -0.0392, -0.0392 * 0.96
    assert impulse_response(f, 2000) == approx(h, abs=1e-9)
    assert [np.count_nonzero(side) for side in f.to_ba()] == [2, 2] and "960" in words("transfer", f)
    assert show("boxes", f)["caution"] == "" and show("magnitude", f)["traces"][0]["name"] == "envelope"


def test_phase_delay():
    assert frequency_response(Filter.from_ba([1, 2, 1]), [0, 1, 2]).phase_delay == approx([1, 1, 1])
    omega, h = signal.freqz([1], [1, -0.5], [0.3, 2])
    assert frequency_response(Filter(poles=[0.5]), omega).phase_delay == approx(-np.angle(h) / omega)
    assert frequency_response(Filter([1]), [0]).phase_delay[0] == -np.inf
    assert curve("phase", "delay=3&phase=phase_delay")[1] == approx(3)


@pytest.mark.parametrize("band", ["lowpass", "highpass", "bandpass", "bandstop"])
def test_a_design_meets_the_mask_that_is_drawn_and_a_moved_root_breaks_it(band):
    designed = after("design_filter", f"mask=1&band={band}")
    assert "Met" in words("mask_verdict", designed)
    moved = document(designed, gain=(2 * designed.gain[0], 0))
    assert "Broken by 6.02 dB" in words("mask_verdict", moved)
    assert "broken" in [trace["name"] for trace in show("magnitude", moved)["traces"]]


def test_h_of_s_stays_as_the_method_changes_even_above_nyquist():
    typed = after("type_analog", "", text="25/(s^2 + s + 25); T = 1")
    assert "aliased" in words("twin_words", typed)
    for method in ("impulse", "zoh", "bilinear", "matched"):
        typed = after("map_by", typed, method=method)
        assert [abs(each["y"]) for each in show("s_plane", typed)["handles"]] == approx([24.75**0.5] * 2)


@pytest.mark.parametrize(
    "link", ["", "zeros=", "poles=-0.5", "b=1,1,1,1", "poles=1.1", "poles=0.5j", "delay=2", "gain=0"]
)
@pytest.mark.parametrize("mapping", ["matched", "bilinear", "impulse", "zoh"])
def test_sampling_never_opens_blank(link, mapping):
    for name in ("s_plane", "twin_magnitude", "twin_phase", "twin_impulse"):
        assert show(name, link, mapping=mapping)["traces"]


def test_the_lessons_cycles_are_named():
    assert "Limit cycle: after an impulse the output repeats every 2 samples, reaching 2/16" in words(
        "fixed_words", "poles=-0.75&bits=4&structure=direct1"
    )
    assert "Overflow oscillation" in words("fixed_words", "a=1,-1.25,0.5&structure=direct1&integer_bits=0")


def test_the_noise_of_rounding_is_given_as_a_power_in_db():
    # One rounding adds a twelfth of a step squared, and the pole at p raises that by 1/(1 − p²).
    pole = 821 / 1024
    said = words("fixed_words", f"poles={pole}&bits=10&structure=direct1")
    level = float(re.search(r"or −(\d+) dB", said)[1])
    assert -level == approx(10 * np.log10(2.0**-20 / 12 / (1 - pole**2)), abs=1)


def test_sums_that_do_not_fit_are_counted():
    assert "did not fit" not in words("fixed_words", "poles=0.5&gain=0.5&integer_bits=0")
    assert "1 of the sums did not fit within ±1" in words("fixed_words", "b=2&integer_bits=0")
