"""A goal's conditions: when they are met, what they say, and how an author's are filled in."""

import math

import pytest
from pydantic import ValidationError
from pytest import approx

from components.lessons.conditions import as_typed, read_condition, read_sketch
from components.lessons.goals import Condition, checks
from components.model.snapshot import Snapshot
from components.registry import ACTIONS
from dsp import FilterError
from tests.views import document

RINGING = "poles=0.6+0.6j,0.6-0.6j&zeros=j,-j"


def checked(link, **condition):
    check = Condition(**condition).check(Snapshot(document(link)))
    return check._replace(wanted=check.wanted.replace("\xa0", " "), now=check.now.replace("\xa0", " "))


@pytest.mark.parametrize(
    ("link", "condition", "value"),
    [
        ("poles=0.5", {"measure": "magnitude", "at": 1}, 2 / 3),
        ("delay=1", {"measure": "phase", "at": 0.25}, -45),
        ("delay=3", {"measure": "origin_poles"}, 3),
        ("poles=2&roc=1", {"measure": "h", "at": -1}, -0.5),
        (RINGING, {"measure": "pitch"}, 0.25),
        (RINGING, {"measure": "pole_angle", "at": 1}, 0.25),
        (RINGING, {"measure": "zero_radius", "at": 0}, 1),
        ("poles=0.5,-0.7", {"measure": "pole_real", "at": 1}, -0.7),
        ("poles=0.5", {"measure": "pole_real", "at": 1}, math.nan),
        ("poles=0.5", {"measure": "pole_real", "at": -1}, math.nan),
        ("formula=1/(1 - cos(θ)/z)&letters=θ:2", {"measure": "letter", "name": "theta"}, 2),
        ("poles=0.5", {"measure": "letter", "name": "p"}, math.nan),
        ("edge1=0.2&edge2=0.3&ripple=1&attenuation=60", {"measure": "least_order", "name": "ellip"}, 6),
        ("poles=-0.75&bits=4&structure=direct1", {"measure": "limit_cycle"}, 2 / 16),
    ],
)
def test_what_is_measured(link, condition, value):
    assert Condition(**condition, near=0).values(Snapshot(document(link)))[0] == approx(value, nan_ok=True)


@pytest.mark.parametrize(
    ("bounds", "met", "closeness"),
    [
        ({"above": 4}, True, 1),
        ({"below": 4}, True, 1),
        ({"near": 5, "within": 1}, True, 1),
        ({"near": 4}, True, 1),
        # Closeness is a half at one tolerance outside, or where there is none, at the size of the bound.
        ({"near": 7, "within": 1.5}, False, 1 / 2),
        ({"below": 2}, False, 1 / 2),
        ({"above": 5, "below": 9}, False, 5 / 6),
        ({"below": 0}, False, 1 / 5),
        ({"above": 4.001}, False, 4.001 / 4.002),
    ],
)
def test_bounds_are_inclusive_and_a_miss_is_scored_by_its_size(bounds, met, closeness):
    check = checked("delay=4", measure="delay", **bounds)
    assert check.met is met and check.closeness == approx(closeness) and bool(check.advice) is not met


@pytest.mark.parametrize(
    ("link", "condition", "wanted", "now"),
    [
        ("poles=0.5", {"measure": "magnitude_db", "at": 0, "below": -25},
         "Magnitude at 0: at most −25 dB", "6.02 dB"),
        ("poles=0.5&unit=hz", {"measure": "magnitude", "at": (0.25, 1), "above": 0.5, "below": 1.5},
         "Magnitude from 2 kHz to 8 kHz: 0.5 to 1.5", "1.36"),
        ("zeros=-1", {"measure": "magnitude_db", "at": 1, "above": 0}, "Magnitude at π: at least 0 dB", "−∞"),
        ("poles=0.9", {"measure": "fade", "near": 44}, "Fades to 1 % in 44 samples", "44 samples"),
        ("poles=1", {"measure": "fade", "below": 9}, "Fades to 1 % in at most 9 samples", "∞"),
        ("zeros=0.5", {"measure": "pitch", "near": 0.5}, "Pitch: 0.5π", "none"),
        (RINGING, {"measure": "pitch", "near": 0.5, "within": 0.1}, "Pitch: 0.4π to 0.6π", "0.25π"),
        # A miss never prints like the bound that it misses.
        ("poles=0.49996", {"measure": "h", "at": 1, "above": 0.5}, "h[1]: at least 0.5", "0.49996"),
        ("poles=0.49996", {"measure": "h", "at": 1, "above": 0.5, "say": "Half"}, "Half", "0.5"),
        ("poles=0.5", {"measure": "a", "at": 1, "near": -0.9}, "a[1]: −0.9", "−0.5"),
        ("poles=0.5&sign=oppenheim", {"measure": "a", "at": 1, "near": -0.9}, "a(1): 0.9", "0.5"),
        ("zeros=0.5&sign=oppenheim", {"measure": "b", "at": 1, "near": -0.9}, "b[1]: −0.9", "−0.5"),
        ("formula=1/(1 - cos(θ)/z)&letters=θ:2", {"measure": "letter", "name": "theta", "near": 1},
         "θ: 1", "2"),
    ],
)  # fmt: skip
def test_what_a_learner_reads(link, condition, wanted, now):
    assert checked(link, **condition)[:2] == (wanted, now)


def test_a_verdict_is_met_or_not_and_a_missing_figure_scores_nothing():
    assert checked("poles=1", measure="verdict", be="marginal") == ("Marginal", "", True, 1, "")
    assert checked("poles=1", measure="verdict", be="unstable") == (
        "Unstable", "marginal", False, 0, "A pole must lie further out.",
    )  # fmt: skip
    assert checked("zeros=0.5", measure="pitch", near=0.5)[2:4] == (False, 0)


@pytest.mark.parametrize(
    ("link", "goal", "unmet"),
    [
        ("poles=0.5", [{"measure": "poles", "near": 1}], []),
        ("poles=2", [{"measure": "poles", "near": 1}], ["Stable"]),
        ("poles=2&roc=1", [{"measure": "poles", "near": 1}], ["Causal"]),
        ("poles=2", [{"measure": "poles", "near": 1}, {"measure": "verdict", "be": "unstable"}], []),
        ("poles=2", [{"measure": "delay", "near": 0}], []),
        ("poles=2", [{"measure": "delay", "near": 0}, {"measure": "poles", "near": 1}], ["Stable"]),
        ("formula=1/(1 - p/z)&letters=p:1.1", [{"measure": "letter", "name": "p", "above": 1}], []),
        ("poles=2", [{"measure": "least_order", "name": "ellip", "above": 1}], []),
    ],
)
def test_a_goal_about_the_filter_needs_it_stable_and_causal(link, goal, unmet):
    results = checks(tuple(Condition(**each) for each in goal), Snapshot(document(link)))
    assert [(check.wanted, check.closeness) for check in results if not check.met] == [
        (each, 0) for each in unmet
    ]


@pytest.mark.parametrize(
    ("condition", "reason"),
    [
        ({"measure": "beauty", "near": 1}, "“beauty” is not a known measure"),
        ({"measure": "phase", "near": 1}, "phase needs “at”"),
        ({"measure": "fade", "at": 0, "near": 1}, "fade takes no “at”"),
        ({"measure": "verdict"}, "verdict needs “be”"),
        ({"measure": "letter", "near": 1}, "letter needs “name”"),
        ({"measure": "impulse_error", "below": 1}, "impulse_error needs “like”"),
        ({"measure": "impulse_error", "below": 1, "like": "poles=two"}, "“two” is not a number"),
        ({"measure": "fade", "near": 1, "below": 2}, "or else “above” or “below”"),
        ({"measure": "fade", "near": 1, "within": -0.5}, "greater than or equal to 0"),
        ({"measure": "phase", "at": (0.5, 0.2), "near": 1}, "in rising order"),
        ({"measure": "phase", "at": 1.5, "near": 1}, "a fraction of Nyquist"),
        ({"measure": "phase", "at": (-1.5, 0), "near": 1}, "a fraction of Nyquist"),
        ({"measure": "a", "at": 1, "below": 0}, "a takes near and within"),
    ],
)
def test_a_condition_that_makes_no_sense_is_refused(condition, reason):
    with pytest.raises(ValidationError, match=reason):
        Condition(**condition)


def proposed(link, matter):
    conditions = ACTIONS["propose_goal"](Snapshot(document(link)), matter=matter)["conditions"]
    return [{key: text for key, text in each.items() if key != "measure"} for each in conditions]


@pytest.mark.parametrize(
    ("link", "matter", "fields"),
    [
        (RINGING, "notch_at", {"near": "0.5π", "within": "0.02π"}),
        ("poles=0.5", "peak_db", {"near": "6.02", "within": "1.5"}),
        ("poles=0.9", "fade", {"near": "44", "within": "8.8"}),
        ("poles=-0.5", "overshoot", {"below": "52"}),
        ("poles=0.5&probe=1&probe_at=-1", "magnitude_db", {"at": "1π", "near": "-3.52", "within": "1.5"}),
        (f"{RINGING}&probe=1&probe_at=0.5", "magnitude_db", {"at": "0.5π", "below": "-30"}),
        ("poles=2&probe=1&probe_at=0.5&unit=hz", "probe_at", {"near": "4000 Hz", "within": "160 Hz"}),
        ("poles=1", "verdict", {"be": "marginal"}),
        (
            "formula=1/(1 - p/z)&letters=p:0.7:0.5:0.9",
            "letter",
            {"name": "p", "near": "0.7", "within": "0.01"},
        ),
        ("formula=1 - z^-N&letters=N:4", "letter", {"name": "N", "near": "4"}),
    ],
)
def test_a_goal_is_proposed_with_room_for_a_finger(link, matter, fields):
    assert proposed(link, matter) == [fields]


def test_a_shape_is_proposed_with_its_own_tolerance():
    assert [proposed("poles=0.5", f"{plot}_error")[0]["below"] for plot in ("magnitude", "impulse")] == [
        "1.5",
        "15",
    ]


@pytest.mark.parametrize(
    ("link", "matter", "reason"),
    [
        ("poles=0.5", "letter", "has no letters"),
        ("poles=0.5", "magnitude_db", "Turn on the probe first"),
        ("poles=0.5", "notch_at", "the filter on screen has none"),
        ("poles=2", "peak_at", "Only a stable, causal filter"),
        ("poles=2&roc=1", "peak_at", "Only a stable, causal filter"),
    ],
)
def test_a_goal_that_the_screen_cannot_give_is_refused(link, matter, reason):
    with pytest.raises(FilterError, match=reason):
        proposed(link, matter)


def test_typed_frequencies_are_read_in_any_unit_and_shown_in_the_page_s():
    fields = read_condition({"measure": "phase", "at": "-1 to 2 kHz", "near": "90", "say": " "}, 16000)
    assert fields == {"measure": "phase", "at": [-1, 0.25], "near": 90}
    assert as_typed(Condition(**fields), document("unit=cycles"))["at"] == "-0.5 fs to 0.125 fs"


def test_a_half_written_goal_keeps_the_conditions_that_can_be_read():
    sketch = '[{"measure": "fade"}, {"measure": "fade", "near": "9"}]'
    assert read_sketch(sketch, 16000) == (Condition(measure="fade", near=9),)
    assert read_sketch("", 16000) == read_sketch("{", 16000) == ()
