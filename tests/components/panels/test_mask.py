"""A mask: what it accepts, where it is drawn, and how its corners are dragged."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from components.model.snapshot import Snapshot
from components.registry import ACTIONS
from dsp import Filter, FilterError, design_to_mask
from tests.views import after, curve, document, show, words

LOW_PASS = {"mask": True, "edge1": 0.2, "edge2": 0.4, "ripple": 1, "attenuation": 40}
BAND_PASS = LOW_PASS | {"band": "bandpass", "edge3": 0.6, "edge4": 0.7}


def elliptic(ripple=1, attenuation=40, edge=0.2):
    return Filter.from_zpk(*signal.ellip(5, ripple, attenuation, edge, output="zpk"))


@pytest.mark.parametrize(
    ("f", "verdict"),
    [
        (elliptic(), "Met by the filter on the plane, of order 5."),
        (elliptic(ripple=1.5), "Broken by 0.5 dB at 0."),
        (elliptic(ripple=1.002), "Broken by 0.002 dB at 0.2π."),
        (elliptic(attenuation=38), "Broken by 2 dB"),
        (elliptic() * Filter(gain=10 ** (0.25 / 20)), "Broken by 0.25 dB"),
        # The droop is at the very edge of the pass band.
        (elliptic(edge=0.199), "at 0.2π."),
        (elliptic() * Filter(zeros=[1]), "Broken without limit at 0."),
        (elliptic() * Filter([1 / 1.5], [1.5], 1.5), "Only a stable, causal filter can meet it."),
    ],
)
def test_the_verdict(f, verdict):
    assert verdict in words("mask_verdict", f, **LOW_PASS)


def test_an_edge_between_two_points_of_the_curve_is_checked_too():
    # This filter's magnitude falls steadily, and is 3.01 dB down just at the edge.
    f = Filter.from_zpk(*signal.butter(1, 0.2013, output="zpk"))
    settings = LOW_PASS | {"edge1": 0.2013, "edge2": 0.99, "ripple": 3, "attenuation": 20}
    assert "Broken by 0.0103 dB" in words("mask_verdict", f, **settings)


def test_a_complex_filter_is_checked_at_negative_frequencies_too():
    spike = Filter([0.99 * np.exp(-2j)], [0.99999 * np.exp(-2j)])
    assert "at −0.637π" in words("mask_verdict", elliptic(0.5, 45) * spike * Filter(gain=0.98), **LOW_PASS)


def test_only_the_stretch_that_breaks_the_mask_is_marked():
    x, y = curve("magnitude", elliptic(edge=0.15), "broken", **LOW_PASS)
    assert (x[np.isfinite(y)].min(), x[np.isfinite(y)].max()) == approx((0.15, 0.2), abs=0.005)
    assert "broken" not in [trace["name"] for trace in show("magnitude", elliptic(), **LOW_PASS)["traces"]]


@pytest.mark.parametrize(
    ("settings", "nyquist", "heights"),
    [({}, 1, (0, -1, -40)), ({"magnitude": "linear", "unit": "hz"}, 8000, (1, 0.891251, 0.01))],
)
def test_the_shading_and_the_grips_are_at_the_mask_s_heights(settings, nyquist, heights):
    figure, (top, floor, ceiling) = show("magnitude", "", **BAND_PASS, **settings), heights
    assert [[*zone["x"], *zone["y"], zone["label"]] for zone in figure["zones"]] == [
        approx([0, 0.2 * nyquist, ceiling, None, "attenuation 40 dB"]),
        approx([0.4 * nyquist, 0.6 * nyquist, top, None, ""]),
        approx([0.4 * nyquist, 0.6 * nyquist, None, floor, "ripple 1 dB"]),
        approx([0.7 * nyquist, nyquist, ceiling, None, "attenuation 40 dB"]),
    ]
    grips = figure["handles"]
    assert [grip["x"] / nyquist for grip in grips] == approx([0.2, 0.4, 0.6, 0.7])
    assert [grip["y"] for grip in grips] == approx([ceiling, floor, floor, ceiling])
    assert [grip["label"].split()[0] for grip in grips] == ["Stop", "Pass", "Pass", "Stop"]
    assert not show("phase", "", **BAND_PASS).get("zones")


def test_a_grip_is_named_with_its_frequency():
    assert show("magnitude", "", **LOW_PASS, unit="hz")["handles"][0]["label"] == "Pass edge at 1.6 kHz"


@pytest.mark.parametrize(
    ("settings", "name", "x", "y", "edge", "attenuation"),
    [
        ({}, "edge1", 0.25049, -20, 0.25, 40),
        ({}, "edge1", 0.9, 0, 0.396, 40),
        ({}, "edge2", 0.5, -55.4, 0.5, 55),
        ({}, "edge2", 0.1, 10, 0.204, 2),
        ({}, "edge2", 2, -999, 0.996, 240),
        ({"magnitude": "linear", "unit": "hz"}, "edge2", 4000, 0.1, 0.5, 20),
        ({"magnitude": "linear"}, "edge2", 0.5, -0.2, 0.5, 120),
    ],
)
def test_a_dragged_corner_stays_between_its_neighbours(settings, name, x, y, edge, attenuation):
    dragged = after("drag_edge", document("", **LOW_PASS, **settings), name=name, x=x, y=y)
    assert (getattr(dragged, name), dragged.attenuation) == (edge, attenuation)
    assert "Met" in words("mask_verdict", dragged)


def test_a_low_pass_has_no_third_corner():
    with pytest.raises(FilterError, match="no such edge"):
        after("drag_edge", document("", **LOW_PASS), name="edge3", x=0.5, y=0)


def test_the_orders_of_each_family():
    def orders(quick, **settings):
        return ACTIONS["mask_orders"](Snapshot(document("", **LOW_PASS | settings)), quick=quick)["orders"]

    assert orders(True)["butter"] == str(signal.buttord(0.2, 0.4, 1, 40)[0]) and orders(True)["kaiser"] == "…"
    assert orders(False)["kaiser"] == f"≤ {design_to_mask('kaiser', 0.2, 0.4, 1, 40).order}"
    assert orders(False, edge2=0.204)["kaiser"] == "–"


def test_on_a_stage_the_axis_is_scaled_to_the_mask():
    staged = document(
        "zeros=-1,-1,-1", **LOW_PASS, stage="magnitude", lesson="specification", panel="lessons"
    )
    assert show("magnitude", staged)["y"]["range"] == approx([-56, 6])
    for settings in ({"explore": True}, {"magnitude": "linear"}):
        assert show("magnitude", staged, **settings)["y"]["range"] != approx([-56, 6])
    assert show("phase", staged)["y"]["range"] != approx([-56, 6])
