"""Where a goal is drawn on the plots, and the axis that it is given."""

import numpy as np
import pytest
from pytest import approx

from tests.components.lessons.test_stage import goal
from tests.views import curve, show

WANTED, FORBIDDEN, ALL = "wanted", "forbidden", [None, None]


@pytest.mark.parametrize(
    ("link", "condition", "plot", "zones"),
    [
        ("unit=hz", "measure: notch_at, near: 0.5, within: 0.25", "magnitude",
         [(WANTED, [2000, 6000], ALL, "notch here")]),
        ("", "measure: peak_db, near: 6, within: 1", "magnitude", [(WANTED, ALL, [5, 7], "peak here")]),
        ("", "measure: magnitude_db, at: 0.5, near: 6, within: 1", "magnitude",
         [(WANTED, [0.5, 0.5], [5, 7], "")]),
        ("", "measure: magnitude_db, at: 0.5, below: -25", "magnitude",
         [(FORBIDDEN, [0.5, 0.5], [-25, None], "at most −25\xa0dB")]),
        ("", "measure: magnitude_db, at: 0.5, above: 3", "magnitude",
         [(FORBIDDEN, [0.5, 0.5], [None, 3], "")]),
        ("magnitude=linear", "measure: magnitude_db, at: [0.5, 1], below: -20", "magnitude",
         [(FORBIDDEN, [0.5, 1], [0.1, None], "")]),
        ("magnitude=linear", "measure: magnitude, at: [0, 0.5], above: 2", "magnitude",
         [(FORBIDDEN, [0, 0.5], [None, 2], "")]),
        ("", "measure: magnitude, at: [0, 0.5], above: 2", "magnitude", []),
        ("", "measure: phase, at: 0.5, near: 90, within: 5", "magnitude", []),
        ("", "measure: phase, at: 0.5, near: 90, within: 5", "phase", [(WANTED, [0.5, 0.5], [85, 95], "")]),
        # Three samples of delay are −270° at π/2, which wraps to 90°.
        ("delay=3&phase=unwrapped", "measure: phase, at: 0.5, near: 90, within: 5", "phase",
         [(WANTED, [0.5, 0.5], [-275, -265], "")]),
        ("phase=delay", "measure: phase, at: 0.5, near: 90, within: 5", "phase", []),
        ("phase=delay", "measure: group_delay, at: [0, 1], below: 4", "phase",
         [(FORBIDDEN, [0, 1], [4, None], "")]),
        ("", "measure: h, at: 3, near: 0.5, within: 0.25", "impulse", [(WANTED, [3, 3], [0.25, 0.75], "")]),
        ("", "measure: fade, near: 40, within: 5", "impulse", [(WANTED, [35, 45], ALL, "down to 1 % here")]),
        ("time=step", "measure: fade, near: 40, within: 5", "impulse", []),
        ("time=step", "measure: overshoot, below: 10", "impulse", [(FORBIDDEN, ALL, [2.2, None], "")]),
        ("time=step&gain=0.25", "measure: overshoot, below: 10", "impulse",
         [(FORBIDDEN, ALL, [0.55, None], "")]),
        ("time=step&gain=-1", "measure: overshoot, below: 10", "impulse",
         [(FORBIDDEN, ALL, [None, -2.2], "")]),
    ],
)  # fmt: skip
def test_the_zones_of_a_condition(link, condition, plot, zones):
    drawn = show(plot, goal(f"poles=0.5&{link}", condition))["zones"]
    assert [(zone["kind"], zone["x"], zone["y"], zone["label"]) for zone in drawn] == [
        (kind, approx(x), approx(y), label) for kind, x, y, label in zones
    ]


def axis(link, conditions, plot="magnitude", **settings):
    return show(plot, goal(link, "}\n  - {".join(conditions)), **settings)["y"]["range"]


BAND = "measure: magnitude_db, at: [0, 0.5], above: -1, below: 1"


def test_a_band_s_axis_is_twelve_gaps_at_most_and_holds_still():
    low, high = axis("zeros=-1,-1&hold=dc", [BAND])
    assert high - low == approx(24) and low < -3 and high >= 3
    assert axis("zeros=-1,-1&hold=dc", [BAND], poles=[(0.99, 0)]) == [low, high]


def test_the_axis_holds_every_band_s_bounds_with_a_margin():
    assert axis("poles=0.1", [BAND, "measure: magnitude_db, at: [0.7, 1], below: -59"]) == approx([-65, 7])


def test_the_axis_makes_room_for_a_bound_at_one_frequency():
    low, high = axis("poles=0.1", [BAND, "measure: magnitude_db, at: 1, near: 9, within: 0.1"])
    assert low <= -3 and high == approx(11.1)


@pytest.mark.parametrize(
    "condition", ["at: 0.5, near: 0, within: 0.1", "at: [0, 0.5], below: 1", "at: [0, 0.5], near: 0"]
)
def test_a_goal_with_no_gap_along_a_band_leaves_the_axis_to_the_curve(condition):
    low, high = axis("zeros=-1,-1&hold=dc", [f"measure: magnitude_db, {condition}"])
    assert -200 < low < -50 and 0 <= high < 20


def test_a_band_of_group_delay_is_scaled_alike():
    band = "measure: group_delay, at: [0.5, 1], above: -0.5, below: 0"
    low, high = axis("poles=0.95&phase=delay", [band], "phase")
    assert high - low == approx(6) and low <= -1


def test_a_filter_to_be_matched_is_drawn_on_the_plot_that_is_compared():
    start = goal("poles=0.2", "measure: impulse_error, like: poles=-0.5, below: 9")
    n, h = curve("impulse", start, "target")
    assert h == approx((-0.5) ** n, abs=1e-6)
    assert "target" not in [trace["name"] for trace in show("magnitude", start)["traces"]]
    start = goal("poles=0.2", "measure: magnitude_error, like: poles=-0.5, below: 1")
    assert curve("magnitude", start, "target")[1][-1] == approx(20 * np.log10(2))
    assert "target" not in [trace["name"] for trace in show("phase", start)["traces"]]
