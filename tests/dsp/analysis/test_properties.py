import mpmath
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.signal import freqz_zpk, lfilter, sosfilt

from dsp import Filter, frequency_response, impulse_response, partial_fractions, stability, step_response
from dsp.analysis.fractions import mode
from dsp.analysis.regions import rings
from tests.strategies import assert_close, exact_impulse, exact_value, filters

LENGTH = 40
PULSE = np.eye(1, LENGTH)[0]
# Between the lattice's angles, so never on a zero.
frequencies = st.integers(-15, 15).map(lambda k: (k + 0.37) * np.pi / 16)
two_sided = filters(pole_radii=(0.3, 0.6, 1.25, 2.0))


@given(filters())
def test_round_trips(f):
    h = exact_impulse(f, LENGTH)
    assert_close(impulse_response(f, LENGTH), h)
    assert_close(lfilter(*f.to_ba(), PULSE), h)
    assert_close(sosfilt(f.to_sos(), PULSE), h)
    for again in (Filter.from_ba(*f.to_ba()), Filter.from_sos(f.to_sos()), Filter.from_zpk(*f.to_zpk())):
        assert_close(impulse_response(again, LENGTH), h)


@given(filters(), filters())
def test_cascade_is_convolution(f, g):
    expected = np.convolve(exact_impulse(f, LENGTH), exact_impulse(g, LENGTH))[:LENGTH]
    assert_close(impulse_response(f * g, LENGTH), expected)


@given(filters())
def test_step_is_summed_impulse(f):
    assert_close(step_response(f, LENGTH), np.cumsum(exact_impulse(f, LENGTH)))


@given(filters(), frequencies)
def test_response_and_group_delay(f, omega):
    with mpmath.workdps(40):
        value = exact_value(f, mpmath.expj(omega))
        slope = mpmath.diff(lambda w: mpmath.arg(exact_value(f, mpmath.expj(w)) / value), omega)
    response = frequency_response(f, [omega - 1e-6, omega, omega + 1e-6])
    assert response.h[1] == approx(complex(value), rel=1e-10)
    z, p, k = f.to_zpk()
    assert k * freqz_zpk(z, p, 1, [omega])[1][0] == approx(complex(value), rel=1e-10)
    assert response.group_delay[1] == approx(-float(slope), abs=1e-9)
    assert (response.phase[0] - response.phase[2]) / 2e-6 == approx(-float(slope), abs=1e-6)


@given(filters(), frequencies)
def test_partial_fractions_add_up(f, omega):
    parts, zeta = partial_fractions(f), np.exp(1j * omega)
    addends = [term.residue / (1 - term.pole / zeta) ** term.order for term in parts.terms]
    addends += [value * zeta**-k for k, value in enumerate(parts.direct)]
    assert sum(addends) == approx(
        complex(exact_value(f, mpmath.mpc(zeta))), abs=1e-11 * np.abs(addends).sum()
    )


@given(two_sided)
def test_each_region_gives_the_inverse_transform_along_a_circle_inside_it(f):
    n = np.arange(-8, 9)
    for ring in rings(f).values():
        zeta = ring.radius * np.exp(2j * np.pi * np.arange(512) / 512)
        values = (
            f.gain
            * zeta**-f.delay
            * (1 - f.zeros / zeta[:, None]).prod(1)
            / (1 - f.poles / zeta[:, None]).prod(1)
        )
        weighted = impulse_response(f, len(n), roc=ring.radius, start=-8) * ring.radius ** -n.astype(float)
        assert weighted == approx(np.fft.ifft(values)[n], abs=1e-9 * np.abs(values).max())
        assert (stability(f, roc=ring.radius).verdict == "stable") == (ring.inner < 1 < ring.outer)


@given(filters(real=True))
def test_modes_add_up_once_the_direct_part_is_past(f):
    n = np.arange(10, LENGTH)
    modes = [mode(f, pole, n) for pole in set(f.poles.tolist()) if pole.imag >= 0]
    scale = sum(envelope.max() for _, envelope in modes)
    assert sum(values for values, _ in modes) + 0 * n == approx(
        exact_impulse(f, LENGTH)[10:], abs=1e-10 * scale
    )
