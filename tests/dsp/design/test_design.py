import numpy as np
import pytest
from hypothesis import given
from pytest import approx
from scipy import signal

from dsp import Filter, FilterError, frequency_response, impulse_response, stability
from dsp.design import transforms
from dsp.design.classic import design, pair
from dsp.structures.rounding import round_coefficients
from tests.strategies import assert_close, filters

OMEGA = np.linspace(0.01, 3.1, 97)
BANDS = {"lowpass": 0.2, "highpass": 0.2, "bandpass": [0.2, 0.4], "bandstop": [0.2, 0.4]}
REFERENCES = {
    "butterworth": lambda *a: signal.butter(6, *a),
    "chebyshev1": lambda *a: signal.cheby1(6, 1, *a),
    "chebyshev2": lambda *a: signal.cheby2(6, 40, *a),
    "elliptic": lambda *a: signal.ellip(6, 1, 40, *a),
    "bessel": lambda *a: signal.bessel(6, *a, norm="mag"),
    "window": lambda edges, band: (signal.firwin(7, edges, pass_zero=band), 1),
}


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("family", REFERENCES)
def test_families_match_scipy(family, band):
    expected = signal.freqz(*REFERENCES[family](BANDS[band], band), OMEGA)[1]
    assert_close(frequency_response(design(family, band=band, order=6), OMEGA).h, expected, 1e-7)


def test_equiripple_matches_scipy():
    taps = signal.remez(41, [0, 0.15, 0.25, 1], [1, 0], fs=2)
    assert_close(impulse_response(design("equiripple", order=40), 41), taps)


@pytest.mark.parametrize(
    ("family", "request_", "field"),
    [
        ("butterworth", {"corner": 1.0}, "Corner"),
        ("bessel", {"band": "bandpass", "upper": 0.1}, "Upper corner"),
        ("elliptic", {"ripple": 3, "attenuation": 2}, "Attenuation"),
        ("window", {"band": "highpass", "order": 5}, "Order"),
        ("equiripple", {"transition": 0.5}, "Transition"),
        ("notch", {"quality": 0.1}, "Q"),
        ("comb", {"feedback": 1}, "Feedback"),
    ],
)
def test_an_impossible_request_names_its_field(family, request_, field):
    with pytest.raises(FilterError, match=f"^{field}:"):
        design(family, **request_)


@given(filters(pole_radii=(0.5, 1.3)))
def test_minimum_phase_keeps_the_magnitude(f):
    g = transforms.minimum_phase(f)
    assert np.abs([0, *g.zeros, *g.poles]).max() <= 1 + 1e-12 and g.delay == 0
    assert frequency_response(g, OMEGA).magnitude == approx(frequency_response(f, OMEGA).magnitude)


def test_all_pass_partners():
    f = transforms.with_all_pass_partners(Filter(poles=pair(0.7, 1)), [0, 1])
    assert frequency_response(f, OMEGA).magnitude == approx(1)


def test_inverse():
    f = Filter([0.5], pair(0.7, 1), 3)
    assert impulse_response(f * transforms.inverse(f), 3) == approx([1, 0, 0])
    with pytest.raises(FilterError, match="delay of 2"):
        transforms.inverse(f.replace(delay=2))


def test_twelve_bits_break_the_direct_form_and_spare_the_sections():
    f = Filter.from_zpk(*signal.ellip(6, 1, 60, 0.1, output="zpk"))
    direct, sections = (round_coefficients(f, 12, form) for form in ("direct2", "cascade"))
    assert np.abs(direct.poles).max() == approx(1.0155, abs=5e-5)
    assert np.abs(sections.poles).max() <= 0.9874
    assert (stability(direct).verdict, stability(sections).verdict) == ("unstable", "stable")
    assert direct.gain == round(f.gain * 2**12) / 2**12
