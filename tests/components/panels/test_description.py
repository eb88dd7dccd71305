import math
import re

import pytest
from pytest import approx

from components.lessons.goals import Condition
from components.model.snapshot import Snapshot
from components.panels.examples import EXAMPLES
from dsp import Filter
from dsp.design.classic import IIR_FAMILIES, design
from tests.views import after, document, show, words

SAID = {
    "One pole at 0.9": "An IIR low-pass, 3 dB down at 0.0336π; minimum phase. "
    "It fades to 1\xa0% in 44 samples.",
    "Delay": "A pure delay of 1 sample.",
    "Differencer": "An FIR high-pass, 3 dB down at 0.5π; linear phase. Its response lasts 2 samples.",
    "Resonator": "An IIR filter with a peak at 0.248π; minimum phase.",
    "Notch": "An IIR notch at 0.25π.",
    "Boxcar of order 6": "An FIR low-pass, 3 dB down at 0.128π; linear phase. Its response lasts 7 samples.",
    "Gaussian": "An FIR low-pass, 3 dB down at 0.166π; linear phase.",
    "Four-pole Butterworth": "An IIR low-pass, 3 dB down at 0.2π.",
    "All-pass": "An IIR all-pass.",
    "Comb": "An IIR comb with a tooth every 0.25π; minimum phase.",
    "Oscillator": "An IIR filter. It rings for ever.",
    "Twelve bits": "An IIR low-pass",
    "Two-sided": "It is not causal.",
    "Unstable": "An IIR filter. A pole outside the circle makes its response grow without bound.",
    "Vowel “ah”": "minimum phase",
    "Vowel “ee”": "minimum phase",
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example(name):
    assert SAID[name] in words("description", after("load_example", "", name=name))


@pytest.mark.parametrize("band", ["lowpass", "highpass", "bandpass", "bandstop"])
@pytest.mark.parametrize("family", [*IIR_FAMILIES, "window", "equiripple"])
def test_every_family_and_band(family, band):
    recursive = family in IIR_FAMILIES
    said = words(
        "description", design(family, band=band, order=4 if recursive else 48, corner=0.3, upper=0.6)
    )
    assert said.startswith(f"An {'IIR' if recursive else 'FIR'} {band[:-4]}-{band[-4:]}")
    assert ("linear phase" in said) != recursive
    if family in ("butterworth", "bessel"):
        assert list(map(float, re.findall(r"([\d.]+)π", said))) == approx([0.3, 0.6][: 1 + ("band" in band)])


@pytest.mark.parametrize(
    ("family", "said"),
    [
        ("notch", "notch at 0.3π"),
        ("resonator", "peak at 0.3π"),
        ("comb", "every 0.2π"),
        ("boxcar", "low-pass"),
    ],
)
def test_the_other_families(family, said):
    assert said in words("description", design(family, order=10, corner=0.3))


@pytest.mark.parametrize("source", ["zeros=0.1", "zeros=-0.2&poles=0.2", "poles=0.9j", "poles=0.9,-0.89"])
def test_no_label_is_guessed(source):
    assert not re.search("low-pass|high-pass|comb|notch|all-pass", words("description", source))


def test_a_cancellation_is_named():
    assert "a zero cancels a pole" in words("description", Filter([1, -1], [1]))


@pytest.mark.parametrize("pole", [0.9, 0.995, 0.999])
def test_every_digit_of_a_corner_is_right(pole):
    corner = 2 * math.asin((1 - pole) / (2 * math.sqrt(pole))) * 16000 / (2 * math.pi)
    assert f"at {corner:.4g} Hz" in words("description", f"poles={pole}&unit=hz")


def test_a_verdict_allows_for_cancelled_poles():
    assert "feedback cancels" in show("verdict", "b=1,0,-1&a=1,-1")["reason"]
    assert show("verdict", "poles=0.3,0.9&zeros=0.9")["reason"] == "uncancelled poles within radius 0.3"


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (
            "zeros=exp(j*pi/4),exp(-j*pi/4)&poles=0.2+0.4j,0.2-0.4j",
            "An IIR notch at 0.25π, 9.3 dB higher on one side.",
        ),
        ("zeros=exp(j*pi/4),exp(-j*pi/4)", "An FIR notch at 0.25π, 15 dB higher on one side;"),
        ("zeros=j,-j", "An FIR notch at 0.5π;"),
        ("b=1,1,1", "An FIR low-pass"),
        ("zeros=exp(0.05j*pi),exp(-0.05j*pi)", "An FIR high-pass"),
    ],
)
def test_a_lone_pair_of_zeros_is_a_notch_if_the_curve_recovers_on_both_sides(source, said):
    assert said in words("description", source)


@pytest.mark.parametrize("order", [2, 3, 4, 7])
@pytest.mark.parametrize("family", ["elliptic", "chebyshev1"])
@pytest.mark.parametrize(
    ("band", "said"),
    [
        ("lowpass", "low-pass up to 0.3π"),
        ("highpass", "high-pass from 0.3π"),
        ("bandpass", "band-pass from 0.3π to 0.6π"),
        ("bandstop", "band-stop from 0.3π to 0.6π"),
    ],
)
def test_deep_ripple_makes_no_peak(family, order, band, said):
    f = design(family, band=band, order=order, corner=0.3, upper=0.6, ripple=4, attenuation=20)
    assert f"An IIR {said}, with 4 dB of ripple" in words("description", f)


def test_the_caption_does_not_contradict_a_run_in_fixed_point():
    assert "In exact arithmetic it fades" in words("description", "poles=-0.75&tab=structure&fixed=1")


@pytest.mark.parametrize("source", ["poles=0.7+0.3j,0.7-0.3j", "poles=0.9,0.9", "poles=0.896&zeros=0.5"])
def test_a_goal_and_the_caption_give_one_time_to_fade(source):
    now = Condition(measure="fade", above=1).check(Snapshot(document(source))).now
    assert now.replace("\xa0", " ") in words("description", source)
