import ctypes
import itertools
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from dsp import Filter, FilterError, run_fixed_point
from dsp.design.classic import design
from dsp.structures.fixed_point import Arithmetic, cycle_after, noise_power
from dsp.structures.rounding import round_coefficients
from dsp.structures.stages import stages
from tests.harness import program

FORMS = {"direct1": 0, "direct2": 1, "transposed": 2, "cascade": 1}


@pytest.fixture(scope="module")
def c(tmp_path_factory):
    library = tmp_path_factory.mktemp("c") / "fixed.so"
    subprocess.run(
        [program("cc"), "-shared", "-fPIC", "-o", library, Path(__file__).with_name("fixed_point.c")],
        check=True,
    )
    return ctypes.CDLL(library)


def counts(values, bits):
    return (np.sign(values) * np.floor(np.abs(values) * 2**bits + 0.5)).astype(np.int64)


@pytest.mark.parametrize(("form", "truncates", "saturates"), list(itertools.product(FORMS, (0, 1), (0, 1))))
def test_bit_for_bit_with_integer_c(c, form, truncates, saturates):
    for seed in range(12):
        dice = np.random.default_rng(seed)
        f = design("elliptic", order=seed % 5 + 1, corner=dice.uniform(0.1, 0.8))
        bits, whole, x = int(dice.integers(3, 16)), seed % 3, dice.uniform(-1.2, 1.2, 200)
        c.configure(bits, whole, truncates, saturates)
        signal = counts(x, bits)
        for part in stages(f) if form == "cascade" else [f]:
            b, a = (counts(side, bits) for side in part.to_ba())
            c.run(FORMS[form], len(a) - 1, b.ctypes, a.ctypes, len(signal), signal.ctypes)
        options = {"rounding": ("round", "truncate")[truncates], "overflow": ("wrap", "saturate")[saturates]}
        ours = run_fixed_point(f, x, bits, form=form, integer_bits=whole, **options)
        assert (ours * 2**bits).tolist() == signal.tolist()


def test_cycles_are_named():
    pulse = np.array([15 / 16])
    assert cycle_after(Filter(poles=[-0.75]), "direct1", Arithmetic(4), pulse, 99) == (2, 2 / 16, False)
    assert cycle_after(Filter(poles=[-0.4]), "direct1", Arithmetic(4), pulse, 99).period == 0
    ringing = Filter.from_ba([1], [1, -1.25, 0.5])
    wrapped, held = (
        cycle_after(ringing, "direct1", Arithmetic(8, 0, overflow=way), pulse, 600)
        for way in ("wrap", "saturate")
    )
    assert wrapped.overflows and wrapped.peak > 0.5 and not held.overflows and held.peak < 0.05


def test_the_noise_of_one_pole_is_the_textbook_s():
    x = np.random.default_rng(0).uniform(-1, 1, 20_000)
    power = noise_power(Filter(poles=[821 / 1024]), "direct1", Arithmetic(10), x)
    assert power == approx(2.0**-20 / 12 / (1 - (821 / 1024) ** 2), rel=0.05)


@pytest.mark.parametrize("form", ["taps", "direct1", "direct2", "transposed"])
def test_eight_taps_of_an_eighth_all_round_up(form):
    h = run_fixed_point(Filter.from_ba([1 / 8] * 8), np.eye(1, 8)[0], 2, form=form)
    assert (4 * h).tolist() == [1] * 8


@pytest.mark.parametrize("seed", range(30))
def test_every_tie_goes_away_from_zero_in_word_length_too(seed):
    dice = np.random.default_rng(seed)
    b, a = (2 * dice.integers(-9, 9, 2 + seed) + 1) / 32, np.append(1, (2 * dice.integers(-4, 4, 2) + 1) / 32)
    fir, iir = Filter.from_ba(b), Filter.from_ba(b, a)
    assert (16 * run_fixed_point(fir, np.eye(1, len(b))[0], 4)).tolist() == counts(b, 4).tolist()
    for ours, typed in zip(round_coefficients(iir, 4, "direct1").to_ba(), (b, a), strict=True):
        assert 16 * ours == approx(counts(typed, 4), abs=1e-9)


def test_a_number_just_short_of_a_tie_is_no_tie():
    assert run_fixed_point(Filter(gain=0.125 - 1e-12), [1], 2).tolist() == [0]


@pytest.mark.parametrize(
    ("f", "x", "options", "reason"),
    [
        (Filter(poles=[0.5j]), [1], {}, "real filters"),
        (Filter(poles=[0.5]), [1], {"form": "taps"}, "has no feedback"),
        (Filter(), [1j], {}, "x must be real"),
        (Filter(), [1], {"form": "lattice"}, "form: “lattice” is none of"),
        (Filter(), [1], {"rounding": "up"}, "rounding: “up” is none of"),
        (Filter(), [1], {"fraction_bits": 53}, "fraction_bits must be a whole number from 0 to 52"),
        (Filter(), [1], {"fraction_bits": 1.5}, "fraction_bits must be a whole number"),
        (Filter(), [1], {"integer_bits": -1}, "integer_bits must be a whole number"),
        (Filter(), [1e200], {}, "too large for rounding"),
        (Filter(poles=[1000]), np.eye(1, 200)[0], {}, "past the limit of a float"),
    ],
)
def test_a_refusal_gives_its_reason(f, x, options, reason):
    with pytest.raises(FilterError, match=reason):
        run_fixed_point(f, x, **{"fraction_bits": 4} | options)


def test_the_fewest_and_the_most_bits():
    assert run_fixed_point(Filter(poles=[-1], gain=2), [1.5, -0.4, 0], 0).tolist() == [4, -4, 4]
    assert run_fixed_point(Filter(gain=0.5), [2.0**-51], 52).tolist() == [2.0**-52]


@pytest.mark.parametrize(
    ("overflow", "output"), [("wrap", [-1, 0.75, -1, 0.75]), ("saturate", [-1, 0.75, 0.75, -1])]
)
def test_the_ends_of_the_range(overflow, output):
    assert (
        run_fixed_point(Filter(), [-1, 0.75, 1, -1.25], 2, integer_bits=0, overflow=overflow).tolist()
        == output
    )


def test_a_cycle_that_is_longer_than_the_search_is_not_found():
    oscillator, pulse = Filter.from_ba([1], [1, -1, 1]), np.array([0.5])
    assert cycle_after(oscillator, "direct2", Arithmetic(4), pulse, 7) == (6, 0.5, False)
    assert cycle_after(oscillator, "direct2", Arithmetic(4), pulse, 6) is None


def test_complex_coefficients_are_rounded_part_by_part():
    assert round_coefficients(Filter(poles=[0.3 - 0.7j]), 2, "direct1").poles == approx([0.25 - 0.75j])
