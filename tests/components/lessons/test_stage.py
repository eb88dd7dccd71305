"""What a step puts on its stage when its file does not say, and how its goal is drawn."""

import pytest
from pytest import approx

from components.lessons import drafts
from components.lessons.carried import lesson_link
from components.lessons.conditions import MATTERS, read_condition
from components.lessons.goals import Condition
from components.model.snapshot import Snapshot
from components.registry import ACTIONS
from dsp import FilterError
from tests.views import after, document, show

CHOICES = "- [x] Yes\n  So.\n- [ ] No\n  Not so.\n"


def opened(block, text=""):
    lesson = f"---\nformat: 1\ntitle: T\n---\n\n## S\n\n```yaml\n{block}\n```\n\nWords.\n\n{text}"
    return after("open_link", "", link=lesson_link(lesson))


def goal(link, condition, solution=""):
    return opened(f"link: {link}\ngoal:\n  - {{{condition}}}\nsolution: {solution}")


@pytest.mark.parametrize(
    ("link", "condition", "solution", "stage"),
    [
        ("poles=0.5&zeros=0.1", "measure: decay, above: 9", "poles=0.9", "impulse poles"),
        ("poles=0.5&zeros=0.1", "measure: peak_db, below: 0", "zeros=0.7", "magnitude zeros"),
        ("poles=0.5&watch=phase", "measure: decay, above: 9", "poles=0.9", "phase poles"),
        ("poles=0.5", "measure: verdict, be: marginal", "poles=1", "magnitude poles snap"),
        ("zeros=", "measure: phase, at: 0.25, near: -45", "delay=1", "phase delay"),
        ("zeros=", "measure: decay, above: 9", "poles=0.9", "impulse poles zeros add"),
        ("poles=0.5&hold=dc", "measure: decay, above: 9", "", "impulse poles zeros add gain snap"),
        ("poles=0.5&probe=1", "measure: probe_at, near: 1", "probe_at=1", "magnitude arrows probe_at probe"),
        ("poles=0.5&tab=structure", "measure: clock, above: 2", "", "diagram clock snap"),
        ("formula=1/(1-p/z)", "measure: decay, above: 30", "letters=p:0.95", "impulse letters poles zeros"),
    ],
)
def test_the_view_and_the_tools_follow_from_the_goal(link, condition, solution, stage):
    assert set(goal(link, condition, solution).stage.split()) == {*stage.split(), "verdict"}


def test_a_question_holds_everything_still_and_then_follows_what_changes():
    asked = opened("link: poles=0.9\nthen: tab=sampling", CHOICES)
    assert asked.stage == "magnitude snap"
    assert after("choose", asked, index=1).stage.split() == ["twin_magnitude", "verdict", "poles", "snap"]
    assert after("choose", document(asked, poll=True), index=0).stage == asked.stage


def test_nothing_stands_in_for_a_hidden_plot():
    assert opened("link: poles=0.9&stages=1&hide_phase=1\nthen: hide_phase=0", CHOICES).stage == "phase snap"
    assert opened("link: poles=0.9&tab=signals&hide_impulse=1", CHOICES).stage == "snap"


def test_a_step_may_name_its_own_parts():
    assert opened("link: poles=0.9\nshow: transfer, phase\ntouch: a").stage == "transfer phase verdict a snap"
    with pytest.raises(FilterError, match=r"touch: “phase” is not one of"):
        opened("touch: phase")


def test_a_narrow_band_is_not_squeezed_by_the_rest_of_the_curve():
    start = goal("zeros=-1,-1&hold=dc", "measure: magnitude_db, at: [0, 0.5], above: -1, below: 1")
    figure, explored = show("magnitude", start), show("magnitude", start, explore=True)
    low, high = figure["y"]["range"]
    assert low < -1 and 1 < high <= low + 24.001 and explored["y"]["range"][0] < -50
    assert [(zone["kind"], zone["x"], zone["y"]) for zone in figure["zones"]] == [
        ("forbidden", [0, 0.5], [None, -1]),
        ("forbidden", [0, 0.5], [1, None]),
    ]
    assert show("magnitude", start, magnitude="linear", unit="hz")["zones"][1] == {
        "kind": "forbidden", "x": [0, 4000], "y": [approx(1.122, abs=1e-3), None], "label": "",
    }  # fmt: skip


def test_a_secret_target_is_drawn_only_once_it_is_revealed():
    start = goal("poles=0.5", "measure: peak_at, near: 0.5, within: 0.1, say: There")
    assert show("magnitude", start)["zones"] == []
    assert show("magnitude", start, revealed=True)["zones"][0]["x"] == approx([0.4, 0.6])


@pytest.mark.parametrize(
    ("link", "condition", "wanted", "advice"),
    [
        (
            "poles=0.5",
            {"measure": "decay", "near": 42, "within": 4},
            "38 to 46 samples",
            "Too short: lengthen it.",
        ),
        (
            "poles=0.5",
            {"measure": "magnitude_db", "at": (0.5, 1), "above": -2},
            "at least −2 dB",
            "Too low at π: raise it there.",
        ),
        (
            "poles=0.5",
            {"measure": "a", "at": 1, "near": -0.9, "within": 0.05},
            "−0.95 to −0.85",
            "Too high: lower it.",
        ),
        (
            "poles=0.5&sign=oppenheim",
            {"measure": "a", "at": 1, "near": -0.9, "within": 0.05},
            "0.85 to 0.95",
            "Too low: raise it.",
        ),
        ("poles=0.5", {"measure": "notch_at", "near": 0.5}, "0.5π", "This filter has none yet."),
    ],
)
def test_an_unmet_condition_says_what_is_needed_and_which_way_to_go(link, condition, wanted, advice):
    check = Condition(**condition).check(Snapshot(document(link)))
    assert check.wanted.replace("\xa0", " ").endswith(wanted) and check.advice == advice


SOLVED = {
    "corner": "poles=0.8",
    "letter": "formula=1/(1 - p z^-1)&letters=p:0.7",
    "overshoot": "poles=0.5+0.5j,0.5-0.5j",
}


@pytest.mark.parametrize("unit", ["pi", "cycles", "hz"])
@pytest.mark.parametrize("matter", MATTERS)
def test_what_matters_is_filled_in_so_that_the_screen_meets_it(matter, unit):
    link = SOLVED.get(matter, "poles=0.6+0.6j,0.6-0.6j&zeros=j,-j&probe=1")
    snapshot = Snapshot(document(link, unit=unit, fs=44100))
    (typed,) = ACTIONS["propose_goal"](snapshot, matter=matter)["conditions"]
    condition = Condition(**read_condition(typed, 44100))
    assert condition.check(snapshot).met
    assert not condition.check(Snapshot(document("poles=-1.1&probe_at=0.9"))).met or matter == "overshoot"
    if matter == "pitch":
        assert typed["near"] == {"pi": "0.25π", "cycles": "0.125 fs", "hz": "5512.5 Hz"}[unit]


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"measure": "peak_at"}, "condition 1: fill in “near” and “within”"),
        ({"measure": "peak_at", "near": "90"}, "“90” is past Nyquist"),
        ({"measure": "phase", "at": "9 kHz", "below": "3"}, "which is π, 180° or 8000 Hz"),
    ],
)
def test_a_condition_that_cannot_be_met_is_refused_with_its_place(typed, reason):
    with pytest.raises(FilterError, match=reason):
        drafts.lesson_text(drafts.Draft(steps=[drafts.DraftStep(asks="goal", goal=[typed])]))
