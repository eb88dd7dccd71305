"""How many digits are printed, in cases that can be worked out by hand."""

import numpy as np
import pytest

from dsp import Filter, partial_fractions
from dsp.analysis.digits import Digits, coefficient_digits, digits_apart, fraction_digits, radius_text
from dsp.design.classic import design, pair


@pytest.mark.parametrize(
    ("radius", "others", "text"),
    [
        (0.5, (), "0.5"),
        (0.87654, (), "0.877"),
        (0.98765, (), "0.988"),
        (0.998765, (), "0.99877"),
        (0.99991234, (), "0.9999123"),
        (1 + 1e-10, (), "1"),
        (12.345, (), "12.3"),
        (0.87654, (0.87661,), "0.8765"),
    ],
)
def test_a_radius_shows_its_distance_from_1_and_from_the_others(radius, others, text):
    assert radius_text(radius, *others) == text


@pytest.mark.parametrize(
    ("radius", "text"), [(0.8761, "0.877"), (0.8769, "0.877"), (0.85 + 1e-15, "0.85"), (0.012341, "0.0124")]
)
def test_a_bound_on_the_radius_is_rounded_up(radius, text):
    assert radius_text(radius, upwards=True) == text


@pytest.mark.parametrize(
    ("values", "count"),
    [([1, 2], 3), ([1.001, 5, 1.002], 4), ([1, 1 + 1e-12, np.inf], 3), ([1e-12, 1.00001e-12], 6), ([], 3)],
)
def test_numbers_get_the_digits_that_tell_them_apart(values, count):
    assert digits_apart(values) == count


def test_a_formula_falls_back_to_four_digits_and_a_box_has_room_for_all():
    easy, hard, hopeless = Digits(4, 8), Digits(5, 9), Digits(None, 4)
    assert [each.readable for each in (easy, hard, hopeless)] == [True, False, False]
    assert [each.suffice for each in (easy, hard, hopeless)] == [True, True, False]
    assert [each.in_formula for each in (easy, hard, hopeless)] == [(4, 8), (4, 4), (4, 4)]
    assert [each.at_least(6) for each in (easy, hard, hopeless)] == [(6, 8), (6, 9), (17, 6)]


@pytest.mark.parametrize(
    ("f", "digits"),
    [
        (Filter([0.123456], [0.654321]), (4, 4)),
        # 1 − p is 4.4e-5, and must be right to 2 %: 0.99996 is 9 % out.
        (Filter(poles=[0.999956]), (4, 6)),
        (Filter(poles=[-0.999956j]), (4, 6)),
        # A zero as close to the circle is under −80 dB of the peak, where nobody looks.
        (Filter(zeros=[0.999956]), (4, 4)),
        # A pole beside it lifts the dip into view.
        (Filter([0.99956], [0.9]), (5, 4)),
        (Filter([0.99956], [0.9], gain=1e-6), (5, 4)),
        # Rounding keeps a₂ = 1, and so keeps this pair on the circle.
        (Filter(poles=pair(1, 1.0)), (4, 4)),
        # a = 1, −1.123456, 0.123456 sums to 0 only with every digit.
        (Filter(poles=[1, 0.123456]), (4, 7)),
        (Filter(poles=[1, 1]), (4, 4)),
        (Filter(poles=np.exp(2j * np.pi * np.arange(40) / 40)).tidied(), (4, 4)),
    ],
)
def test_the_digits_of_b_and_a(f, digits):
    assert coefficient_digits(f, [f.to_ba()]) == digits


def test_sections_need_few_digits_where_no_count_serves_one_polynomial():
    f = design("butterworth", order=12, corner=0.01)
    sections = [(row[:3], row[3:]) for row in f.to_sos()]
    assert coefficient_digits(f, [f.to_ba()]).a is None and coefficient_digits(f, sections).readable


@pytest.mark.parametrize(
    ("f", "roc", "digits"),
    [
        (Filter([0.123456], [0.654321]), None, 4),
        (Filter(poles=[0.999956]), None, 6),
        (Filter(poles=[0.5, 1.000044]), 0.9, 7),
        (Filter(poles=pair(1, 1.0)), None, 4),
        # The residues are about ±5e8, and cancel.
        (Filter(poles=[0.512345678, 0.512345678 + 1.1e-9]), None, None),
    ],
)
def test_the_digits_of_a_closed_form(f, roc, digits):
    assert fraction_digits(f, partial_fractions(f), roc) == digits
