import re

import numpy as np
import pytest
from pytest import approx

from components.lessons import files, library
from components.lessons.goals import checks
from components.lessons.panel import is_met
from components.lessons.prose import render_markdown
from components.model.snapshot import Snapshot
from dsp import Filter, FilterError
from dsp.design.classic import pair
from tests.harness import ROOT
from tests.views import after, document, show, words

STEPS = {
    f"lesson={name}&step={number}": step
    for name, lesson in library.LESSONS.items()
    for number, step in enumerate(lesson.steps, 1)
}


def test_every_lesson_loads_and_every_syllabus_row_has_one():
    assert library.FAULTS == []
    assert {row for lesson in library.LESSONS.values() for row in lesson.syllabus} == set(range(1, 22))


@pytest.mark.parametrize("link", [link for link, step in STEPS.items() if step.goal])
def test_a_task_starts_unmet_and_its_solution_meets_it(link):
    start = after("open_link", "", link=link)
    assert STEPS[link].hint and not show("task", start)["met"]
    assert show("task", after("solution", start))["met"], show("task", after("solution", start))


@pytest.mark.parametrize("link", [link for link, step in STEPS.items() if step.choices])
def test_a_question_explains_each_choice(link):
    start, step = after("open_link", "", link=link), STEPS[link]
    assert not show("task", start)["met"] and 'class="why' not in show("step_text", start)
    for index, choice in enumerate(step.choices):
        answered = after("choose", start, index=index)
        assert is_met(step, Snapshot(answered)) == choice.right
        assert render_markdown(choice.why, inline=True) in show("step_text", answered)
        assert answered.model_copy(update={"answer": -1}) != start


def test_the_text_follows_the_notation():
    for link in STEPS:
        assert "ζ" not in words("step_text", link, symbol="z") + words("step_links", link, symbol="z")
    assert "follows Oppenheim" in words("step_text", "lesson=one-pole&step=5&sign=oppenheim")
    assert after("open_link", "symbol=z&theme=dark", link="lesson=pairs").symbol == "z"


def test_any_filter_that_behaves_so_meets_a_goal():
    goal = STEPS["lesson=one-pole&step=3"].goal
    for f, met in (
        (Filter(poles=[-0.896]), True),
        (Filter([0.3], pair(0.896, 1)), True),
        (Filter(poles=[1 / 0.896]), False),
    ):
        assert all(check.met for check in checks(goal, Snapshot(document(f)))) == met


SAMPLE = (ROOT / "tests/data/released/lesson-1.md").read_text("utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_released_lesson_still_opens(encoding):
    lesson = files.read_lesson(SAMPLE.replace("\n", "\r\n").encode(encoding))
    guess, task = lesson.steps
    assert [choice.right for choice in guess.choices] == [False, True] and guess.then["poles"] == ((-0.8, 0),)
    assert task.goal[0].bounds == approx((-np.inf, -3)) and task.setup["poles"] == ((0.8, 0),)


@pytest.mark.parametrize(
    ("old", "new", "report"),
    [
        ("format: 1", "format: 2", "header: format"),
        ("- [x]", "- [ ]", "step 1, “Guess first”: a question needs"),
        ("poles=0.8", "poles=O.8", "step 1, “Guess first”: poles, entry 1"),
        ("magnitude_db", "loudness", "step 2, “Now do it”: “loudness” is not a known measure"),
        ("at: 0, ", "", "needs “at”"),
        ("hint:", "hnit:", "“hnit” is not a known key"),
        ("hint: ", "hint: so: ", "holds a colon"),
        ("$p^n$", "$\\frak{p}\\oops$", "cannot be typeset"),
        ("hint: ", "hint: !!python/object/apply:os.getcwd []\ndone: ", "hint"),
    ],
)
def test_a_mistake_names_file_step_and_cause_and_spares_the_rest(tmp_path, old, new, report):
    (tmp_path / "bad.md").write_text(SAMPLE.replace(old, new, 1), "utf-8")
    (tmp_path / "good.md").write_text(SAMPLE, "utf-8")
    lessons, (fault,) = files.read_folders([tmp_path])
    assert list(lessons) == ["good"] and fault.startswith("bad.md: ") and report in fault


def test_no_break_spaces_hide_nothing():
    assert files.read_lesson(SAMPLE.replace(" ", "\xa0").encode()) == files.read_lesson(SAMPLE.encode())


def test_a_legacy_code_page_is_refused_and_not_garbled():
    with pytest.raises(FilterError, match="line 22 is not UTF-8"):
        files.read_lesson(SAMPLE.replace("Now do it", "Полюс").encode("cp1251", "replace"))


def test_an_author_s_markup_stays_text():
    html = render_markdown(
        r"<script>x</script> $\text{<img src=x>} \href{javascript:x}{y}$ [a](javascript:x) ![b](//c/d)"
    )
    assert not re.search(r"<script|<img|href=.javascript", html)


def test_a_missing_lesson_is_named():
    with pytest.raises(FilterError, match="no lesson named “nope”"):
        after("open_link", "", link="lesson=nope")
