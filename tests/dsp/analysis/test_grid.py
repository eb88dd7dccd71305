"""A frequency grid is fine enough that straight lines between its points look like the curve."""

import numpy as np
import pytest
from pytest import approx

from dsp import Filter, frequency_response
from dsp.analysis.grid import frequency_grid, lowest_frequency
from dsp.design.classic import pair


@pytest.mark.parametrize("f", [Filter(), Filter(pair(1, 3.14), [0.9999, -0.9999j])])
@pytest.mark.parametrize("rough", [False, True])
def test_it_rises_from_one_end_of_the_axis_to_the_other(f, rough):
    for options, first in (
        ({}, 0),
        ({"two_sided": True}, -np.pi),
        ({"logarithmic": True}, lowest_frequency(f)),
    ):
        omega = frequency_grid(f, rough=rough, **options)
        assert (omega[0], omega[-1]) == (first, np.pi)
        assert np.diff(omega).min() > 0 and np.diff(omega).max() <= np.pi / (90 if rough else 300)


@pytest.mark.parametrize("radius", [0.9, 0.97, 0.999, 0.999999, 1.001])
@pytest.mark.parametrize("angle", [1.0, -2.0, np.pi])
@pytest.mark.parametrize(("rough", "error_db"), [(False, 0.55), (True, 2.1)])
def test_both_flanks_of_a_peak_are_drawn_truly(radius, angle, rough, error_db):
    f = Filter(poles=[radius * np.exp(1j * angle)])
    drawn = frequency_response(f, frequency_grid(f, two_sided=True, rough=rough))
    offsets = np.geomspace(1e-8, 1, 400)
    omega = np.angle(np.exp(1j * (angle + np.concatenate([offsets, -offsets]))))
    line = np.interp(omega, drawn.omega, drawn.magnitude_db)
    assert line == approx(frequency_response(f, omega).magnitude_db, abs=error_db)
    # A sharp peak has a point at its very top. A blunt one makes do with the even points.
    missed_db = 1e-6 if radius > 0.95 else 0.1
    assert drawn.magnitude_db.max() == approx(-20 * np.log10(abs(1 - radius)), abs=missed_db)


def test_a_zero_on_the_circle_has_a_point_close_on_each_side():
    omega = frequency_grid(Filter(pair(1, 1.0)))
    place = np.abs(omega - 1).argmin()
    assert omega[place - 1 : place + 2] == approx([1, 1, 1], abs=1e-7)


def test_a_long_filter_gets_points_for_every_lobe_and_not_many_more():
    omega = frequency_grid(Filter.from_ba(np.ones(201)))
    assert np.diff(omega).max() <= 2 * np.pi / 201 / 9 and len(omega) < 1500


@pytest.mark.parametrize(("pole", "nyquists"), [(0.5, 1e-3), (1, 1e-3), (0.999, 1e-5), (1 - 1e-6, 1e-8)])
def test_a_logarithmic_axis_starts_a_decade_below_the_lowest_corner(pole, nyquists):
    assert lowest_frequency(Filter(poles=[pole])) / np.pi == approx(nyquists)


def test_a_real_filter_s_peak_is_found_at_the_negative_frequency_too():
    assert np.abs(frequency_grid(Filter(poles=pair(0.9999, 1.0)), two_sided=True) + 1).min() < 1e-12
