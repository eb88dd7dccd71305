"""A lesson step has the screen to itself: its text, the plane and what it is about."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from components.lessons.library import LESSONS
from tests.browser.test_layout import FAULTS, faults_in, script
from tests.harness import ROOT

STAGE_FAULTS = script("stage.js")
PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}
STEPS = {
    f"lesson={name}&step={number}": step
    for name, lesson in LESSONS.items()
    for number, step in enumerate(lesson.steps, 1)
}
CHALLENGES = [f"challenge={kind}&level=2" for kind in ("magnitude", "impulse", "choose", "mask")]
RELEASED = "#" + (ROOT / "tests/data/released/lesson-link-1.txt").read_text().strip().split("#")[-1].replace(
    "&step=2", ""
)


def link_to(lesson, title):
    return next(f"#{link}" for link, step in STEPS.items() if f"={lesson}&" in link and step.title == title)


@pytest.mark.parametrize(
    ("size", "projected"),
    [((390, 844), False), ((1024, 768), False), ((1024, 768), True), ((1920, 1080), True)],
    ids=str,
)
@pytest.mark.long
def test_every_step_has_its_stage_before_and_after_the_answer(visit, size, projected):
    app = visit(**(PHONE if size[0] < 500 else {"size": size}), reduced_motion="reduce")
    if projected:
        app.page.keyboard.press("f")
    found = faults_in(app, CHALLENGES, (FAULTS, STAGE_FAULTS))
    for link, step in STEPS.items():
        found |= {f"{fault}: {link}": link for fault in faults_in(app, [link], (FAULTS, STAGE_FAULTS))}
        if step.choices:
            app.page.locator(".choices button").first.click()
        elif step.goal:
            app.click("Show me").says("#task", "Done.")
        else:
            continue
        app.drawn().shows_no_nan()
        for check in (FAULTS, STAGE_FAULTS):
            found |= {f"{fault}: {link}, answered": link for fault in app.page.evaluate(check)}
    assert not found, "\n".join(found)


@pytest.mark.parametrize("size", [(844, 390), (1366, 768), (1920, 1080)], ids=str)
@pytest.mark.long
def test_every_step_fits_the_other_screens(visit, size):
    phone = {"has_touch": True, "is_mobile": True} if min(size) < 500 else {}
    checks = (FAULTS,) if phone else (FAULTS, STAGE_FAULTS)
    assert faults_in(visit(size=size, **phone), STEPS, checks) == {}


def test_only_what_the_task_needs_can_be_touched(visit):
    app = visit(link_to("notch", "Make it narrow"))
    before = app.filter
    place = app.pixel(before.zeros[0])
    app.drag(before.zeros[0], 0.2j).says("#notice", "the zeros stay")
    assert app.pixel(before.zeros[0]) == place
    for key in ("p", "z", "Delete"):
        app.page.keyboard.press(key)
    app.page.focus("[data-root=zero]")
    app.page.keyboard.press("ArrowLeft")
    assert app.filter == before
    app.drag(before.poles[0], 0.665 + 0.665j).says("#task", "Done.")


def test_explore_opens_the_workbench_and_leads_back(visit):
    app = visit(link_to("notch", "Make it narrow"))
    app.click("Explore").drag(app.filter.poles[0], 0.665 + 0.665j).click("Structure", "tab")
    app.page.reload()
    expect(app.ready().page.locator("#diagram")).to_be_visible()
    app.click("Back to the step").says("#task", "Done.")
    assert (
        app.page.is_visible("#magnitude") and app.page.is_hidden(".tabs") and app.figure("magnitude")["zones"]
    )


def test_a_question_gets_its_own_filter_back_from_the_workbench(visit):
    app = visit(RELEASED).click("Explore").drag(0.8, 0.2).click("Back to the step")
    assert app.filter.poles == [0.8]
    app.click("B It alternates").click("Explore").drag(-0.8, 0.2).click("Back to the step")
    assert app.filter.poles == [-0.8]


def test_a_released_lesson_gets_a_stage_and_so_does_its_address(visit):
    app = visit(RELEASED, **PHONE).click("Next", "link")
    assert app.page.evaluate(STAGE_FAULTS) == [] and app.page.is_visible("#magnitude")
    app.touch([0.8, 0, -0.6]).says("#task", "Done.").page.reload()
    assert app.ready().drawn().page.evaluate(STAGE_FAULTS) == []
    assert app.filter.poles == approx([-0.6], abs=0.02)


def test_the_plane_does_not_move_under_the_finger_when_the_goal_is_met(visit):
    app = visit(link_to("notch", "Make it narrow"), **PHONE)
    box = app.page.locator("#plane").bounding_box()
    app.touch([app.filter.poles[0], 0.5 + 0.5j, 0.665 + 0.665j]).says("#task", "Done.")
    assert app.page.locator("#plane").bounding_box() == box


def test_undo_brings_back_the_whole_stage_of_the_step_before(visit):
    app = visit(link_to("notch", "Make it narrow"))
    app.follow(link_to("structures", "A line of delays")).click("Undo")
    assert app.page.is_visible("#magnitude") and app.doc["tab"] == "response"
    app.click("Close Lessons")
    assert all(app.page.is_visible(part) for part in ("#magnitude", "#phase", "#impulse", "#coeff-a"))


def test_projector_mode_survives_a_reload(visit):
    app = visit("#lesson=one-pole", cold=True)
    app.page.keyboard.press("f")
    app.page.wait_for_function("document.fullscreenElement")
    app.page.reload()
    assert app.ready().page.is_hidden(".toolbar")
    app.page.keyboard.press("Escape")
    app.page.reload()
    assert app.ready().page.is_visible(".toolbar")
