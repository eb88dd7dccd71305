"""The walks at the start of the manual's pages lead where the manual says."""

import numpy as np
from playwright.sync_api import expect
from pytest import approx

from dsp import frequency_response
from tests import walks
from tests.harness import ROOT


def test_the_whistle_is_removed_and_the_rest_is_kept(visit):
    app = visit()
    walks.remove_a_whistle(app)
    dc, whistle, nyquist = frequency_response(app.filter, [0, np.pi / 4, np.pi]).magnitude_db
    assert dc == approx(0, abs=1e-6) and whistle < -100 and nyquist == approx(0, abs=0.1)
    app.says(".description", "notch at 2 kHz")


def test_the_exercise_is_marked_and_has_the_answer_that_the_manual_gives(visit):
    app, manual = visit(), (ROOT / "docs/solving.md").read_text("utf-8")
    answer = "5u[n] - 4(0.8)^n u[n]"
    assert walks.EXERCISE in manual and answer in manual
    walks.work_an_exercise(app)
    expect(walks.answer(app, "step_response", answer)).to_contain_text("Right.")


def test_the_class_votes_twice(visit, server):
    app = visit()
    walks.ask_a_class(app, server.url)
    app.says("#results .right", "vote 1 45 %").says("#app", "The powers are")
    app.click("End question").click("End room")
