"""Typed numbers and formulas are exact until their roots are found."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import mpmath
import numpy as np
import pytest
from pytest import approx

from dsp import Filter, FilterError, frequency_response, read_filter, stability
from tests.harness import ROOT


def typed(roots):
    """Every digit of the polynomial with these roots."""
    factors = [np.array([1, -Decimal(root)]) for root in roots.split()]
    return ", ".join(map(str, reduce(np.convolve, factors)))


@pytest.mark.parametrize(
    "roots",
    [
        "1 .9999 .9999 .9999 .9999",
        "1 .9999 .999 .99 .995 .98 .97",
        "-1 -.99999 -.9999",
        "1 1 .999",
        ".9 .9000001",
        ".99 " * 12,
    ],
)
def test_decimals_have_their_own_roots(roots):
    poles = read_filter(f"b = [1]\na = [{typed(roots)}]").filter.poles
    assert np.sort(poles) == approx(sorted(map(float, roots.split())), abs=1e-13)


@pytest.mark.parametrize("kind", [float, Decimal, Fraction])
def test_the_api_takes_short_decimals_as_they_are_written(kind):
    a = map(kind, ["1", "-2.9989", "2.9978001", "-0.9989001"])
    assert stability(Filter.from_ba([1], a)).verdict == "marginal"


@pytest.mark.parametrize("scale", [1, 7**-5, np.pi])
def test_a_scaled_cascade_of_boxcars_keeps_its_stacks(scale):
    zeros = Filter.from_ba(scale * reduce(np.convolve, [np.ones(7)] * 5)).zeros
    assert len(set(zeros.tolist())) == 6 and np.abs(zeros) == approx(1, abs=1e-14)


SUMS = {
    "2 - (0.01/(1-0.99z^-1))^8": lambda z: 2 - (1 / (100 - 99 / z)) ** 8,
    "1 - (0.001/(1-0.999z^-1))^24": lambda z: 1 - (1 / (1000 - 999 / z)) ** 24,
    "1 - ((1-exp(-0.01))/(1-exp(-0.01)z^-1))^9": lambda z: (
        1 - (mpmath.expm1(-0.01) / (mpmath.exp(-0.01) / z - 1)) ** 9
    ),
    "1 + (0.01/(1-0.99j z^-1))^8": lambda z: 1 + (1 / (100 - 99j / z)) ** 8,
    "(1/3)/(1-z^-1/3) + (2/3)/(1-z^-1/3)^2": lambda z: 1 / (3 - 1 / z) + 6 / (3 - 1 / z) ** 2,
}


@pytest.mark.parametrize("text", SUMS)
@mpmath.workdps(50)
def test_sums_are_the_filter_that_was_typed(text):
    omega = np.append(np.geomspace(3e-4, 3, 20), np.pi / 2 + 0.003)
    wanted = [complex(SUMS[text](mpmath.expj(each))) for each in omega]
    assert frequency_response(read_filter(text).filter, omega).h == approx(wanted, rel=1e-8)


@pytest.mark.parametrize(
    "text",
    [
        "(1 - exp(-j*2*pi*3/16) z^-1)/(1 - 2cos(2*pi*3/16) z^-1 + z^-2)",
        "1/(1 - (4/3)z^-1 + (1/3)z^-2)",
        "1/(1 - 1.4142z^-1 + z^-2)",
        "z = [0, 0]\np = [exp(j*pi/5), exp(-j*pi/5)]",
    ],
)
def test_an_exact_formula_gets_no_note_on_digits(text):
    reading = read_filter(text)
    assert stability(reading.filter).verdict == "marginal" and "digits" not in " ".join(reading.notes)


def test_functions_leave_no_dust():
    assert read_filter(
        "cos(pi/2) + sin(3pi) z^-1 + (sqrt(2)sqrt(2) - 2) z^-2 + 2cos(pi/3) z^-3"
    ).filter == Filter(delay=3)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1 - (0.5/(1 - 0.123456789z^-1))^500", "limit of what is worked exactly"),
        ("1 + (0.999^999 + z^-1)^512", "limit of what is worked exactly"),
        ("1 + 1e400z^-1", "limit of a float"),
    ],
)
def test_what_cannot_be_worked_exactly_is_refused(text, reason):
    with pytest.raises(FilterError, match=reason):
        read_filter(text)


def test_exact_arithmetic_is_not_loaded_to_start_or_to_drag():
    code = """import sys
from tests.views import show
from components.registry import VIEWS
[show(name, "quantise=1&bits=3&poles=0.9,0.9,0.9,1&signal=sequence&sequence=1/3") for name in VIEWS]
assert "flint" not in sys.modules"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
