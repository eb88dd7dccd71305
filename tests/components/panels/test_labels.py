"""The views that the lessons use say what they show."""

import numpy as np
import pytest
from pytest import approx

from dsp import FilterError, impulse_response
from tests.views import after, document, show, words

TWINS = [
    "poles=0.9&hold=dc",
    "poles=0.5,0.5&zeros=0.2&fs=44100",
    "poles=0.6+0.6j,0.6-0.6j&zeros=j,-j&mapping=bilinear&warp=0.3",
    "poles=1,1.2&zeros=1.5&mapping=bilinear&fs=2",
    "poles=0.7+0.3j,0.7-0.3j&delay=1&mapping=impulse",
]


@pytest.mark.parametrize("link", TWINS)
def test_the_h_of_s_in_the_box_is_the_filter_s_twin(link):
    before = document(link)
    typed_back = after("type_analog", before, text=show("analog_text", before))
    h, wanted = (impulse_response(each.filter(), 20) for each in (typed_back, before))
    assert h / np.abs(h).max() == approx(wanted / np.abs(wanted).max(), abs=1e-4)


def test_h_of_s_is_in_radians_a_second():
    assert show("analog_text", "poles=exp(-1/4)&hold=dc&fs=8") == "2/(s + 2)"
    assert words("analog_formula", "poles=exp(-1/4)&hold=dc&fs=8") == "H(s)=2s+2"
    assert show("analog_text", "poles=-0.5") == ""


def test_prewarp_is_shown_and_typed_in_the_page_s_unit():
    warped = after("type_warp", "poles=0.5&mapping=bilinear&unit=hz", text="2000")
    assert warped.warp == 0.25 and show("warp_text", warped) == "2 kHz"
    with pytest.raises(FilterError, match=r"Prewarp at: give a frequency from 0 to 7\.6 kHz"):
        after("type_warp", warped, text="9 kHz")


def test_the_s_plane_shades_its_stable_half_and_names_its_axes():
    figure = show("s_plane", "poles=0.5")
    assert [(zone["x"], zone["label"]) for zone in figure["zones"]] == [([None, 0], "stable half")]
    assert "per sample" in figure["x"]["title"] and "rad/sample" in figure["y"]["title"]


@pytest.mark.parametrize(("scale", "floor", "ceiling"), [("db", -2, -40), ("linear", 0.7943, 0.01)])
def test_a_mask_shades_what_it_forbids_at_the_right_heights(scale, floor, ceiling):
    zones = show("magnitude", f"mask=1&band=highpass&ripple=2&magnitude={scale}")["zones"]
    labelled = {zone["label"]: (zone["x"], zone["y"]) for zone in zones}
    assert labelled["ripple 2 dB"] == ([0.3, 1], [None, approx(floor, abs=1e-4)])
    assert labelled["attenuation 40 dB"] == ([0, 0.2], [approx(ceiling), None])
    assert labelled[""] == ([0.3, 1], [0 if scale == "db" else 1, None])


def test_the_surface_marks_the_roots_that_lie_under_it():
    roots = show("surface", "zeros=-1,1.3,0.2&poles=0.2,0.5&cut=1")["roots"]
    assert roots == {"zeros": [[-1, 0]], "poles": [[0, 0], [0.5, 0]]}
