import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsp import Filter, FilterError, frequency_response, impulse_response, solve
from dsp.problems.solution import analog_problem
from dsp.reading.laplace import read_analog
from dsp.signals.mappings import Analog, discretize, to_analog

OMEGA = np.linspace(0.01, 3.1, 40)
METHODS = ["matched", "bilinear", "impulse", "zoh"]


def seeded(seed):
    """Every other one has its poles repeated."""
    dice = np.random.default_rng(seed)
    pair = complex(-dice.uniform(0.05, 1), dice.uniform(0.2, 2.8))
    poles = [pair, pair.conjugate(), -dice.uniform(0.1, 2)] * (1 + seed % 2)
    return Analog(dice.uniform(-2, 1, seed % 3) + 0j, np.array(poles), dice.uniform(0.5, 2))


def same(h, wanted):
    return h == approx(wanted, abs=1e-9 * np.abs(wanted).max())


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("method", METHODS)
def test_each_mapping_is_scipy_s_or_its_closed_form_and_can_be_undone(method, seed):
    analog, z = seeded(seed), np.exp(1j * OMEGA)
    f = discretize(analog, method)
    if method == "matched":
        _, shape = signal.freqz(*(np.poly(np.exp(roots)) for roots in analog[:2]), [0, *OMEGA])
        wanted = shape[1:] / shape[0] * signal.freqs_zpk(*analog, [0])[1][0]
    else:
        a, b, c, d, _ = signal.cont2discrete(signal.zpk2ss(*analog), 1, method)
        wanted = [(c @ np.linalg.solve(each * np.eye(len(a)) - a, b) + d).item() for each in z]
    assert same(frequency_response(f, OMEGA).h, wanted)
    assert to_analog(f, method).at(1j * OMEGA) == approx(analog.at(1j * OMEGA), rel=1e-6)


def test_prewarping_holds_one_frequency():
    analog = seeded(2)
    f = discretize(analog, "bilinear", 2.0)
    assert same(frequency_response(f, [2.0]).h, analog.at(np.array([2j])))
    assert same(to_analog(f, "bilinear", 2.0).at(1j * OMEGA), analog.at(1j * OMEGA))


@pytest.mark.parametrize("text", ["1/(s(s + 1))", "s/(s + 2)^2", "(s + 3)/(s^2 + s + 4)"])
@pytest.mark.parametrize("method", ["bilinear", "bilinear; prewarp at 2 rad/s", "zoh", "impulse invariance"])
def test_the_exact_solver_and_the_live_mapping_agree(text, method):
    solution = solve(f"H(s) = {text}; T = 0.5; {method}")
    analog, name, _, warp = analog_problem(solution)
    assert same(read_analog(f"H(s) = {text}; T = 0.5", 8000)[0].at(1j * OMEGA), analog.at(1j * OMEGA))
    assert same(impulse_response(discretize(analog, name, warp), 20), solution.samples(0, 20))


def test_what_has_no_image_or_no_inverse_says_why():
    with pytest.raises(FilterError, match="does not apply"):
        discretize(read_analog("s/(s + 1)", 1)[0], "impulse")
    for f, method, cause in (
        (Filter(poles=[-0.5]), "zoh", "negative axis"),
        (Filter(delay=1), "matched", "delay"),
    ):
        with pytest.raises(FilterError, match=cause):
            to_analog(f, method)
        assert same(
            frequency_response(discretize(to_analog(f, "bilinear"), "bilinear"), OMEGA).h,
            frequency_response(f, OMEGA).h,
        )
