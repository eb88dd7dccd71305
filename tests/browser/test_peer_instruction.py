"""A class votes, discusses and votes again. No student's page shows the key before the reveal."""

import csv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from components.lessons.carried import lesson_link
from tests.browser.test_classroom import present
from tests.browser.test_stage import PHONE
from tests.harness import ROOT

LECTURE = (ROOT / "tests/data/lecture.md").read_text("utf-8")
# Anything that would give the key away, from the moment that the page starts to load.
WATCH_FOR_THE_KEY = """
const telling = ".choices :is(.right, .wrong), .why, .key, .checks .met, .checks em:not(:empty), [data-go], "
  + "[data-command=show-me], [data-action=solution], .mark-bold-poles, .mark-fine-poles";
new MutationObserver(() => {
  const found = document.querySelector(telling)?.outerHTML ??
  document.body?.textContent.match(/SECRET.{9}/)?.[0]; if (found) sessionStorage.leaked ??= found;
}).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
"""
CIRCLE = "document.querySelector('#plane .circle').getBoundingClientRect().height"


def choose(right):
    return lambda app: app.page.locator(".choices button").nth(int(right)).click()


def drag(right):
    def answer(app):
        app.drag(app.filter.poles[0], -0.6 if right else 0.7).says("#follow-status", "Not sent")
        app.click("Send my answer")

    return answer


def type_in(right):
    def answer(app):
        app.page.fill("#step-answer input", "z/(z - 1/2)" if right else "z/(z + 1/2)")
        app.click("Send my answer")

    return answer


def has_seen_nothing(*students):
    for student in students:
        student.page.reload()
        student.ready().says("#follow-status", "Answer sent")
        assert student.page.evaluate("sessionStorage.leaked") is None


def click_forward(app):
    app.page.keyboard.press("PageDown")
    return app.settle()


@pytest.mark.parametrize(
    ("step", "answer", "reason", "mark"),
    [
        (1, choose, "odd powers", "Right."),
        (2, drag, "SECRET done", "Done."),
        (3, type_in, "The answer", "Right."),
    ],
    ids=["choice", "goal", "problem"],
)
@pytest.mark.long
def test_a_lecture_with_two_rounds(visit, step, answer, reason, mark):
    size = (1920, 1080) if step == 1 else (1024, 768)
    teacher = visit(f"#{lesson_link(LECTURE)}&step={step}", size=size)
    link = present(teacher)
    teacher.page.keyboard.press("f")
    ann, ben = (
        visit(url=link, before=lambda page: page.add_init_script(WATCH_FOR_THE_KEY), **device)
        for device in (PHONE, {})
    )
    for student in (ann, ben):
        student.says(".step", f"step {step} of 3")
    if answer is choose:
        answer(True)(ann)
        ann.says("#follow-status", "Not sent: the question is not open")
    elif answer is drag:
        ann.drag(0.5, -0.6).click("Undo")
    else:
        ann.type("#step-answer input", "z/(z - 1/2)")

    click_forward(teacher)
    for student, right in ((ann, False), (ben, True)):
        answer(right)(student.says("#follow-status", "Your answer, please"))
        student.says("#follow-status", "Answer sent")
    teacher.says("#head-count", "2 answered")
    assert teacher.page.is_hidden("#results")

    click_forward(teacher).says("#results", "2 answers" if answer is drag else "50 %")
    assert teacher.page.locator("#results :is(.right, .missed), .key, .mark-bold-poles").count() == 0
    has_seen_nothing(ann, ben)

    click_forward(teacher)
    for student in (ann, ben):
        student.says("#follow-status", "Vote again")
    assert teacher.page.is_hidden("#results")
    answer(True)(ann)
    answer(True)(ben) if answer is choose else ben.click("Send my answer")
    teacher.says("#head-count", "2 answered in vote 2")
    has_seen_nothing(ann, ben)

    click_forward(teacher).says("#results .right", "vote 1 50 % 1vote 2 100 % 2")
    expect(teacher.says(".step .key", reason).page.locator(".step .key")).to_be_in_viewport(ratio=0.99)
    for student in (ann, ben):
        student.says(".step", mark).says("#follow-status", "Yours was counted")
        assert student.page.evaluate("sessionStorage.leaked")
    ann.page.reload()
    ann.ready().says(".step", mark)
    if step < 3:
        click_forward(teacher)
        ann.says(".step", f"step {step + 1} of 3")


@pytest.mark.parametrize("size", [(1024, 768), (1920, 1080)], ids=str)
@pytest.mark.long
def test_the_class_s_roots_fill_half_of_the_wall_and_keep_their_shapes(visit, size):
    teacher = visit(f"#{lesson_link(LECTURE)}&step=2", size=size)
    students = [visit(url=link) for link in [present(teacher)] * 2]
    teacher.page.keyboard.press("f")
    teacher.click("Ask the class")
    for student, right in zip(students, (True, False), strict=True):
        drag(right)(student.says("#follow-status", "Your answer, please"))
    teacher.says("#head-count", "2 answered")
    for button, shape in (("Show the votes", "poles"), ("Reveal answers", "bold-poles")):
        teacher.click(button).page.wait_for_selector(f"#plane .mark-{shape}")
        assert teacher.drawn().page.evaluate(CIRCLE) >= size[1] / 2
    read = "marks => marks.map(m => [m.getAttribute('d').includes('a'), m.getBBox().height])"
    right, wrong = (teacher.page.eval_on_selector_all(f"[class*=mark-{w}]", read) for w in ("bold", "fine"))
    assert [is_ring for is_ring, _ in right] == [is_ring for is_ring, _ in wrong] == [True, False]
    assert all(bold[1] > 1.5 * fine[1] for bold, fine in zip(right, wrong, strict=True))


def test_the_first_split_can_be_kept_from_the_class(visit):
    teacher = visit(f"#{lesson_link(LECTURE)}")
    student = visit(url=present(teacher))
    teacher.page.get_by_label("shows the votes").uncheck()
    click_forward(teacher)
    choose(False)(student.says("#follow-status", "Your answer, please"))
    teacher.says("#head-count", "1 answered").click("Present")
    assert teacher.page.is_hidden("#split .results") and teacher.page.is_hidden(".tabs")
    teacher.page.click("#split summary")
    teacher.says("#split", "fades faster100 %")
    click_forward(teacher).says("#head-count", "in vote 2")
    assert teacher.page.is_hidden("#results") and teacher.page.get_attribute("#split", "open") is None
    choose(True)(student.says("#follow-status", "Vote again"))
    teacher.says("#head-count", "1 answered in vote 2").click("Show the votes")
    teacher.says("#results", "It alternatesvote 1 0 % 0vote 2 100 % 1")
    with teacher.click("Reveal answers").click("Present").page.expect_download() as saving:
        teacher.click("Download the tallies")
    rows = csv.DictReader(Path(saving.value.path()).read_text("utf-8-sig").splitlines())
    assert [row["round"] + row["right"] + row["count"] for row in rows] == ["101", "110", "200", "211"]


def test_work_that_was_not_sent_is_never_called_done(visit):
    teacher = visit(f"#{lesson_link(LECTURE)}&step=2")
    student = visit(url=present(teacher))
    teacher.click("Ask the class")
    drag(False)(student.says("#follow-status", "Your answer, please"))
    student.says("#follow-status", "Answer sent. You can").drag(0.7, -0.6)
    student.says("#follow-status", "not your last change")
    teacher.click("Ask again")
    student.says("#follow-status", "Not sent yet")
    teacher.click("Reveal answers")
    for _ in ("at first", "after a reload"):
        student.says("#follow-status", "None came from you").says("#task", "Not sent. This would have met")
        assert "Done." not in student.page.inner_text(".step")
        student.page.reload()
        student.ready()


def test_a_student_who_tries_the_step_on_the_wall_goes_on_with_the_class(visit):
    teacher = visit(f"#{lesson_link(LECTURE)}&step=2")
    student = visit(url=present(teacher))
    student.says(".step", "Bring DC").drag(0.5, -0.6)
    teacher.click("Close Present").click("Next", "link")
    student.says(".step", "Find the transform").says("#follow-status", "Following")
