import re

import numpy as np
from pytest import approx
from scipy import signal

from components.model.link import FIRST_VIEW


def test_a_butterworth_numerator_shows_one_fourfold_zero(visit):
    app = visit().type("#coeff-b", ", ".join(map(repr, signal.butter(4, 0.2)[0].tolist())))
    assert app.page.locator("[data-root=zero]").count() == 1
    assert app.roots("zero") == approx([-1] * 4, abs=1e-9)
    app.says("#plane", "×4")


def test_the_inner_region_of_a_pole_at_2(visit):
    app = visit("#poles=2").menu("Explain").click(re.compile("^Modes and convergence"), "checkbox")
    app.page.keyboard.press("Escape")
    app.choose("roc", 1).verdict_is("stable")
    n, h = app.curve("impulse")
    assert h == approx(np.where(n < 0, -(2.0**n), 0))


def test_a_ring_keeps_its_place_until_it_closes(visit):
    app = visit("#poles=0.5,1.2&roc=1").drag(0.5, 0.8)
    app.verdict_is("stable")
    assert app.drag(0.8, 1.2).settle().doc["roc"] == 0
    app.says("#error", "causal again")


def test_roots_follow_a_slider_and_one_undo_returns(visit):
    app = visit().click("Design")
    box = app.page.get_by_role("slider", name="Corner", exact=True).bounding_box()
    app.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + box["height"] / 2, steps=5)
    assert app.coefficients("a") == approx(signal.butter(4, app.doc["corner"])[1], rel=1e-5)
    app.page.mouse.up()
    assert app.settle().click("Undo").filter == FIRST_VIEW


def test_an_impossible_design_is_named_and_the_filter_stays(visit):
    app = visit("#panel=design&corner=0.5").choose("band", "bandpass")
    app.says("#design-fault", "Upper corner")
    assert app.filter == FIRST_VIEW


def test_reflecting_a_pair_keeps_the_magnitude(visit):
    app = visit("#zeros=0.8j,-0.8j&panel=design").drag(0.8j)
    before = app.curve("magnitude")[1][0]
    app.page.get_by_role("button", name="Reflect in the circle").click()
    assert app.filter.zeros == approx([1.25j, -1.25j])
    assert app.curve("magnitude")[1][0] == approx(before)


def test_a_dragged_edge_of_the_mask_raises_the_least_order(visit):
    app = visit("#panel=design").click("From a specification", "checkbox")
    app.says(".families >> nth=0", "Butterworth12Chebyshev I6Chebyshev II6Elliptic4Kaiser FIR")
    app.pull("#magnitude [data-name=edge2]", -35, 25).says("#design-form .why", "Met")
    assert app.filter.order > 4 and app.doc["edge2"] < 0.3 and app.doc["attenuation"] > 40
    app.says("[data-order=ellip]", str(app.filter.order))
    app.drag(app.filter.poles[0], 0.3 + 0.3j).says("#design-form .why", "Broken")


def test_under_the_lock_a_zero_takes_its_reciprocal_along(visit):
    app = visit("#zeros=0.6+0.5j,0.6-0.5j,1j,-1j&panel=design").click("Linear-phase lock")
    b = app.drag(0.6 + 0.5j, -0.7 + 0.4j).drag(1j, 0.3 + 0.3j).filter.to_ba()[0]
    assert len(b) == 7 and b == approx(b[::-1])
    app.says(".description", "linear phase")


def test_the_axis_holds_still_under_a_dragged_corner_of_the_mask(visit):
    app = visit("#panel=design&mask=1").click("Put it on the plane")
    ranges = "m.plots.get('magnitude').ranges"
    before, box = app.module("plots/plot", ranges), app.page.locator("[data-name=edge2]").bounding_box()
    app.page.mouse.move(box["x"] + 10, box["y"] + 10)
    app.page.mouse.down()
    for down in (-40, -80, 20, 60, 200):
        app.page.mouse.move(box["x"] + 40, box["y"] + down, steps=3)
        assert app.settle().module("plots/plot", ranges) == before
    assert app.doc["attenuation"] == approx(-before["y"][0], abs=1)
    app.page.mouse.up()
