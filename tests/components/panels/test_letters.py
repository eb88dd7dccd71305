"""Formulas with letters, from a text or a link to the roots on the plane."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from components.lessons.files import read_lesson
from components.lessons.goals import Condition
from components.model.opening import opened_changes, read_source
from components.model.snapshot import Snapshot
from components.panels.examples import FAMILIES
from dsp import FilterError, read_filter
from dsp.reading import Dialogue
from tests.views import after, document, show

RESONATOR = "formula=1/(1 - 2r cos(θ) z^-1 + r^2 z^-2)&letters=r:0.9,θ:0.8"


def opened(text):
    return document("", **opened_changes(read_source(text, dialogue=Dialogue(has_sliders=True))))


def pulled(shown, selected, target):
    """Go on as the page does, until the letters stay as they are."""
    shown = shown.model_copy(update={"selected": selected, "pull": (target.real, target.imag)})
    for _ in range(20):
        changes = Snapshot(shown).resolved.changes
        if changes["letters"] == shown.letters:
            return shown
        shown = shown.model_copy(update=changes)
    raise AssertionError("The letters never settle.")


@pytest.mark.parametrize(
    ("text", "sliders"),
    [
        ("y(n) = x(n) + p y(n−1)", {"p": (0.6, -1.2, 1.2, False)}),
        ("1 − 2r cos θ z⁻¹ + r² z⁻²", {"r": (0.9, 0, 1.2, False), "θ": (0.8, 0, np.pi, False)}),
        ("y[n] = x[n] - x[n-M]", {"M": (4, 1, 16, True)}),
        ("H(z) = 1/(1 - a z^-1), 0 < a < 0.5", {"a": (0.3, 0, 0.5, False)}),
        ("H(z) = 1/(1 - b z^-1), b = a^2, a = 0.9", {"a": (0.9, -1.2, 1.2, False)}),
    ],
)
def test_each_letter_gets_a_start_and_a_range_of_its_kind(text, sliders):
    found = {
        each["name"]: (each["value"], each["low"], each["high"], each["whole"])
        for each in show("sliders", opened(text))["sliders"]
    }
    assert found == sliders


def test_a_filter_is_numbers_so_read_filter_refuses_a_free_letter():
    with pytest.raises(FilterError, match="“p” is not a number"):
        read_filter("y[n] = x[n] + p y[n-1]")


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("formula=a b c d f g m z^-1", "limit is 6"),
        ("formula=1/(1 - z^-N)&letters=N:65", "limited to 64 poles"),
        ("formula=1/(1 - z^-N)&letters=N:2.5", "must be whole"),
        ("formula=1/a&letters=a:0", "divides by zero"),
        ("formula=1/(1 - p z^-1)&letters=p", "should read p:0.9"),
        ("formula=1/(1 - p z^-1)&letters=p:1:2:0", "must run upwards"),
        ("formula=1/(1 - p z^-1", "formula"),
    ],
)
def test_a_bad_formula_is_refused_with_its_cause(link, cause):
    with pytest.raises(FilterError, match=cause):
        document(link)


@pytest.mark.parametrize("name", FAMILIES)
def test_each_family_among_the_examples_opens_stable_with_its_sliders(name):
    shown = after("load_example", "", name=name)
    assert (
        Snapshot(shown).stable
        and show("sliders", shown)["sliders"]
        and "<math" in show("formula_in_letters", shown)
    )


@given(st.floats(0.1, 1.15), st.floats(0.05, 3.09))
def test_a_resonator_s_pole_goes_wherever_it_is_pulled(radius, angle):
    shown = document(RESONATOR)
    upper = f"pole{np.argmax([im for _, im in shown.poles])}"
    shown = pulled(shown, upper, radius * np.exp(1j * angle))
    assert complex(*shown.poles[int(upper[4:])]) == approx(radius * np.exp(1j * angle), abs=1e-3)


def test_a_pulled_pole_of_a_comb_stays_on_its_own_ray():
    shown = document("formula=y[n] = x[n] + g y[n-N]&letters=g:0.6,N:8")
    index = int(np.argmax([re for re, _ in shown.poles]))
    shown = pulled(shown, f"pole{index}", 0.8 * np.exp(0.7j))
    assert complex(*shown.poles[index]) == approx(0.8 * np.cos(0.7), abs=2e-3) and "N:8" in shown.letters


def test_the_slider_in_hand_shows_where_the_filter_is_stable_and_the_plane_its_paths():
    shown = document(RESONATOR, letter="r")
    radius, angle = show("sliders", shown)["sliders"]
    assert radius["stable"] == [approx((0, 1), abs=1e-3)] and angle["stable"] is None
    ends = [complex(*mark["points"][-1]) for mark in show("plane", shown)["marks"]]
    assert np.sort_complex(ends) == approx(1.2 * np.exp([-0.8j, 0.8j]), abs=1e-3)


def test_a_goal_can_be_about_a_letter():
    goal = Condition(measure="letter", name="theta", near=0.8, within=0.05)
    assert goal.check(Snapshot(document(RESONATOR)))[:3] == ("θ: 0.75 to 0.85", "0.8", True)
    assert not goal.check(Snapshot(document("poles=0.5"))).met


def test_a_lesson_step_carries_its_formula_and_its_solution_sets_one_letter():
    block = f"link: '#{RESONATOR}'\ngoal: [{{measure: letter, name: r, below: 0.5}}]\nsolution: letters=r:0.4"
    text = f"---\nformat: 1\ntitle: T\n---\n## Shrink\n```yaml\n{block}\nhint: Slide r.\n```\nGo."
    (step,) = read_lesson(text.encode()).steps
    start, end = Snapshot(document("", **step.setup)), Snapshot(document("", **step.setup | step.solution))
    assert [step.goal[0].check(each).met for each in (start, end)] == [False, True]
    assert np.sort_complex(end.filter.poles) == approx(0.4 * np.exp([-0.8j, 0.8j]))
