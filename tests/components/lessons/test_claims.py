"""What the shipped lessons say is what the page works out."""

import json
import re
from dataclasses import replace

import pytest

from components.lessons import drafts, files, library
from components.lessons.claims import false_claims, unclaimed_numbers
from dsp import FilterError, solve
from tests.harness import ROOT
from tests.views import after

STEPS = {
    f"{name}-{number}": step
    for name, lesson in library.LESSONS.items()
    for number, step in enumerate(lesson.steps, 1)
}


@pytest.mark.parametrize("name", STEPS)
def test_every_claim_holds_and_every_number_has_one(name):
    assert false_claims(STEPS[name]) == []
    assert unclaimed_numbers(STEPS[name]) == []


def spoiled(text):
    """The text once for each of its decimals, with that one a little off."""
    for number in re.finditer(r"\d+\.\d+", re.sub("`[^`]*`", lambda code: " " * len(code[0]), text)):
        yield text[: number.end()] + "7" + text[number.end() :]


@pytest.mark.parametrize("name", STEPS)
def test_a_spoiled_number_in_the_prose_is_noticed(name):
    step = STEPS[name]
    changed = [
        replace(step, **{key: text})
        for key in ("text", "hint", "done")
        for text in spoiled(getattr(step, key))
    ]
    for choice in step.choices:
        changed += [replace(step, choices=(replace(choice, why=why),)) for why in spoiled(choice.why)]
    assert [each for each in changed if not unclaimed_numbers(each)] == []


@pytest.mark.parametrize(
    ("lesson", "old", "new", "fault"),
    [
        ("06-distances", "27.9", "28.9", "about: 28.9°} is false: the page has 0.15"),
        ("03-one-pole", "21", "22", "near: 22} is false: the page has 21"),
        ("03-one-pole", "2.71", "2.72", "is false: the page has 2.71"),
        ("09-structures", "4 delays", "3 delays", "is false: the page has “Direct form I. 4 delays"),
        ("14-specification", "edge2=0.4&b", "edge2=0.4&ripple=1&b", "measure: ripple, near: 3} is false"),
        ("16-fixed-point", "poles=-0.75&gain=1", "poles=-0.45&gain=1", "limit_cycle, near: 2/16} is false"),
        (
            "15-s-plane",
            "curve: digital",
            "curve: other",
            "cannot be checked: twin_impulse has no curve named",
        ),
    ],
)
def test_a_number_spoiled_in_the_prose_and_in_its_claim_alike_is_noticed(lesson, old, new, fault):
    text = (files.BUILT_IN_LESSONS / f"{lesson}.md").read_text("utf-8").replace(old, new)
    assert fault in " ".join(drafts.faults(drafts.draft_of(text.encode())))


@pytest.mark.parametrize(
    ("text", "unclaimed"),
    [
        ("It falls to −5.6 dB in 21 samples.", []),
        ("It rises to 5.6 dB.", ["5.6"]),
        ("It takes seven samples, or $2.5\\,y[n-3]$.", ["7", "2.5"]),
        ("Type `0.3`, for $1/(1 - 2\\zeta^{-4})$.", []),
    ],
)
def test_which_numbers_need_a_claim(text, unclaimed):
    claims = STEPS["one-pole-2"].claims + STEPS["one-pole-3"].claims
    assert unclaimed_numbers(replace(STEPS["one-pole-2"], text=text, claims=claims)) == unclaimed


def test_a_claim_about_nothing_is_refused():
    text = (
        (files.BUILT_IN_LESSONS / "03-one-pole.md")
        .read_text("utf-8")
        .replace("{measure: a, are", "{plot: tabs, are")
    )
    with pytest.raises(FilterError, match=r"step 1.*claims\.0: name a measure, a plot, or a readout"):
        files.read_lesson(text.encode())


@pytest.mark.parametrize("name", library.LESSONS)
def test_a_lesson_asks_predicts_does_and_ends_with_a_problem(name):
    steps = library.LESSONS[name].steps
    assert len(steps) >= 5 and "?" in steps[0].text.partition("\n")[0]
    assert any(step.choices for step in steps) and any(step.goal for step in steps)
    assert steps[-1].text.startswith("- ") and steps[-1].problem
    for step in (step for step in steps if step.problem):
        solution = solve(step.problem)
        assert solution.check(solution.answer).right


def test_every_released_step_still_counts_for_progress():
    released = json.loads((ROOT / "tests/data/released/step-titles-1.json").read_text("utf-8"))
    for name, titles in released.items():
        assert set(titles) <= {
            title for step in library.LESSONS[name].steps for title in (step.title, *step.was)
        }


@pytest.mark.parametrize("name", [name for name, step in STEPS.items() if step.choices])
def test_a_choice_changes_what_is_on_stage(name):
    asked = after("open_link", "", link="lesson={}&step={}".format(*name.rsplit("-", 1)))
    answered = after("choose", asked, index=0)
    assert STEPS[name].then or answered.stage.split()[0] != asked.stage.split()[0]
