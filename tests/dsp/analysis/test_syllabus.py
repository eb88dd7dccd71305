"""Arrows, sums, stages and structures all arrive at the same H."""

from functools import reduce
from operator import mul

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsp import Filter, FilterError, frequency_response, impulse_response, step_response
from dsp.analysis.geometry import ArrowResponse, arrows, level_db, partial_sums, value_at
from dsp.analysis.response import peak
from dsp.design.classic import boxcar, design, gaussian, pair
from dsp.signals.phasors import measures, rotate_phasor
from dsp.structures.forms import run
from dsp.structures.stages import stages


def random_filter(seed, *, fir=False):
    """Real for even seeds; with single roots, pairs and a delay."""
    rng = np.random.default_rng(seed)

    def roots(reach):
        pairs = [pair(rng.uniform(0.1, reach), rng.uniform(0, np.pi)) for _ in range(rng.integers(4))]
        singles = rng.uniform(-reach, reach, rng.integers(3)) * (1j if seed % 2 else 1)
        return [*np.ravel(pairs), *singles]

    return Filter(roots(1.4), [] if fir else roots(0.95), rng.normal(), rng.integers(4))


def by_polynomials(f, zeta):
    b, a = f.to_ba()
    return np.polyval(b[::-1], 1 / zeta) / np.polyval(a[::-1], 1 / zeta)


@pytest.mark.parametrize("seed", range(20))
def test_row_9_the_arrows_multiply_to_h(seed):
    f, zeta = random_filter(seed), (0.6 + seed / 20) * np.exp(1j * seed)
    drawn = np.prod([(each.length * np.exp(1j * each.angle)) ** each.power for each in arrows(f, zeta)])
    assert f.gain * drawn == approx(by_polynomials(f, zeta)) == value_at(f, zeta)
    level = level_db(f, np.array([zeta.real]), np.array([[zeta.imag]]))
    assert level.item() == approx(20 * np.log10(abs(by_polynomials(f, zeta))))


def test_row_9_a_damped_pair_peaks_below_its_angle():
    assert np.degrees(peak(Filter(poles=pair(0.5, np.pi / 4)))[0]) == approx(27.9, abs=0.05)


@pytest.mark.parametrize("power", [1, -1])
def test_a_share_is_that_of_the_arrow(power):
    omega = np.linspace(0, 3, 7)
    assert ArrowResponse(0.3 + 1.2j, power, omega).h == approx((np.exp(1j * omega) - 0.3 - 1.2j) ** power)


def test_row_7_the_sums_settle_inside_the_region_only():
    weighted, sums = partial_sums(Filter(poles=[1.1]), 1.2, 400)
    assert weighted[400:] == approx((1.1 / 1.2) ** np.arange(401))
    assert sums[-1] == approx(12)
    assert abs(partial_sums(Filter(poles=[1.1]), 1.05, 400)[1][-1]) > 1e8


def test_two_sided_sums_settle_on_h():
    f, zeta = Filter([0.3], [0.5, 2], delay=2), 1.2 * np.exp(0.7j)
    assert partial_sums(f, zeta, 100, roc=1.0)[1][-1] == approx(by_polynomials(f, zeta))


@pytest.mark.parametrize("omega", [0, 2 * np.pi / 8, np.pi])
def test_row_1_measures_are_those_of_the_real_signal(omega):
    x = rotate_phasor(3j * np.exp(1j * np.pi / 4), omega, np.arange(64)).real
    assert measures(3j * np.exp(1j * np.pi / 4), omega) == approx(
        (np.abs(x).max(), np.sqrt(np.mean(x**2)), np.ptp(x), np.mean(x**2))
    )


def test_row_1_rms_and_lead():
    assert measures(2, 0.3).rms == approx(2 / np.sqrt(2))
    n = np.arange(16)
    assert rotate_phasor(1j, np.pi / 4, n).real == approx(rotate_phasor(1, np.pi / 4, n + 2).real)


@pytest.mark.parametrize("form", ["taps", "direct1", "direct2", "transposed", "cascade"])
@pytest.mark.parametrize("seed", range(20))
def test_row_15_every_structure_equals_lfilter(form, seed):
    f, x = random_filter(seed, fir=form == "taps"), np.random.default_rng(seed).normal(size=40)
    assert run(f, form, x).output == approx(signal.lfilter(*f.to_ba(), x), rel=1e-9, abs=1e-9)


def test_row_15_memory():
    biquad, x = Filter(pair(1, 2), pair(0.9, 1)), np.arange(5.0)
    held = {form: run(biquad, form, x).blocks[0].registers for form in ("direct1", "direct2", "transposed")}
    assert [len(registers) for registers in held.values()] == [4, 2, 2]
    assert held["transposed"] == approx(signal.lfilter(*biquad.to_ba(), x[:-1], zi=[0, 0])[1])
    with pytest.raises(FilterError, match="no feedback"):
        run(biquad, "taps", x)


@pytest.mark.parametrize("seed", range(10))
def test_stages_multiply_to_the_filter(seed):
    f = random_filter(seed)
    assert impulse_response(reduce(mul, stages(f)), 30) == approx(impulse_response(f, 30))


def test_stages_keep_their_roots_when_poles_pass_each_other():
    for angle in np.linspace(0, np.pi, 9):
        first = stages(Filter(pair(1, 1) + pair(1, 2), pair(0.9, angle) + pair(0.8, 1.5)))[0]
        assert (first.zeros, first.poles) == (approx(pair(1, 1)), approx(pair(0.9, angle)))


def test_row_16_butterworth_in_stages():
    parts = stages(design("butterworth", order=4, corner=0.2))
    assert sorted(abs(part.poles[0]) for part in parts) == approx([0.544188, 0.795449], abs=1e-6)
    corner = [frequency_response(part, [0.2 * np.pi]) for part in parts]
    assert sum(each.magnitude_db[0] for each in corner) == approx(-3.0103, abs=1e-4)
    assert sum(each.phase[0] for each in corner) == approx(-np.pi)


def test_row_17_steep_sides_ring():
    assert step_response(design("butterworth")).max() == approx(1.119, abs=5e-4)
    assert [step_response(f).max() for f in (boxcar(6), gaussian(12, 1.6))] == approx([1, 1])
