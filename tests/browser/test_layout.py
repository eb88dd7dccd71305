"""The plane, the plot in question and the task are on screen together, at every size that a class brings."""

from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from components.panels.solve import EXAMPLES
from dsp.design.classic import design
from tests import views  # noqa: F401 (loads the lessons)
from tests.bench.filters import link


def script(name):
    """The function in that file, without its first line of comment."""
    return Path(__file__).with_name(name).read_text("utf-8").partition("\n")[2].rstrip(";\n")


FAULTS = script("layout.js")
SIZES = [(390, 844), (844, 390), (1024, 768), (1366, 768), (1920, 1080)]
EMBEDS = [(760, 480), (560, 400)]
TABS = [
    "selected=pole0",
    "probe=1&stages=1&modes=1&quantise=1&pin=poles%3D0.9&unit=hz",
    "poles=1.1&zeros=1.1&mirror=0",
    "tab=signals&signal=sequence&walk=1",
    "tab=structure&structure=cascade&" + link(design("butterworth", order=8, corner=0.03))[1:],
    "tab=surface",
    "tab=structure&fixed=1",
    "tab=sampling",
    "tab=sampling&poles=0.9",
    "tab=sampling&lab=rates",
    "tab=sampling&lab=converter",
]
PANELS = [
    *(f"panel={name}" for name in ("design", "lessons", "solve", "write", "present")),
    "panel=design&probe=1",
    "panel=design&poles=-0.688-0.688j&mirror=0&selected=pole0",
    "panel=design&mask=1&band=bandpass",
    "formula=" + quote("g (1 - 2cos(θ) z^-1 + z^-2)/(1 - 2r cos(θ) z^-1 + r^2 z^-2)"),
    *(f"problem={quote(text)}" for text in EXAMPLES.values()),
    *(f"challenge={kind}" for kind in ("magnitude", "impulse", "choose", "mask")),
]
EXPLORED = [f"lesson={name}&step=2&explore=1" for name in ("tones", "notch", "structures", "s-plane")]


def faults_in(app, links, checks=(FAULTS,)):
    found = {}
    for each in links:
        app.follow(each)
        if each.startswith("problem"):
            app.page.wait_for_selector(".picture p")
        app.drawn()
        for check in checks:
            for fault in app.page.evaluate(check):
                found.setdefault(fault, each)
    return found


@pytest.mark.parametrize("size", SIZES, ids=str)
@pytest.mark.long
def test_every_tab_and_panel(visit, size):
    phone = {"has_touch": True, "is_mobile": True} if min(size) < 500 else {}
    assert faults_in(visit(size=size, **phone), [*TABS, *PANELS, *EXPLORED]) == {}


@pytest.mark.parametrize("size", EMBEDS, ids=str)
@pytest.mark.long
def test_an_embed_has_the_magnitude_a_reset_and_a_way_out(visit, size):
    app = visit("#poles=0.5&embed=1", size=size).drag(0.5, -0.5)
    assert app.page.is_visible("#magnitude") and "embed" not in app.page.get_attribute("#full-page", "href")
    assert "poles=-0.5" in app.page.get_attribute("#full-page", "href")
    assert app.click("Reset").filter.poles == [0.5]
    assert faults_in(app, [f"{each}&embed=1" for each in (*TABS, "lesson=notch")]) == {}


def test_a_phone_shows_one_plot_and_turns_to_the_others(visit):
    app = visit("#poles=0.8&watch=impulse", size=(390, 844))
    assert app.page.is_visible("#impulse") and not app.page.is_visible("#magnitude")
    app.click("Magnitude ›")
    assert app.page.is_visible("#magnitude")


def test_a_phone_has_one_row_of_header_and_the_hint(visit):
    app = visit(size=(390, 844), has_touch=True, is_mobile=True, fresh=True)
    expect(app.page.locator("#hint")).to_be_in_viewport(ratio=1)
    assert app.page.locator(".toolbar").bounding_box()["height"] < 50
    app.click("Design")
    assert app.doc["panel"] == "design" and app.page.locator(".toolbar").bounding_box()["height"] < 50
    for part in ("From a specification", "Select a root on the plane"):
        app.page.locator(".side-design").get_by_text(part).scroll_into_view_if_needed()
        for name in ("Put it on the plane", "Close Design"):
            expect(app.page.get_by_role("button", name=name)).to_be_in_viewport(ratio=0.95)


def test_a_phone_shows_the_output_with_the_input(visit):
    app = visit("#poles=0.5&tab=signals&signal=pulse", size=(390, 844))
    assert app.page.is_visible("#signal_out")
    drawn = {trace["name"]: trace["y"][:2] for trace in app.figure("signal_out")["traces"]}
    assert drawn == {"input": [1, 0], "output": [1, 0.5]}


def test_a_phone_brings_the_verdict_on_a_choice_into_view(visit):
    app = visit("#lesson=tones&step=6", size=(390, 844), has_touch=True, is_mobile=True).click("A 4")
    expect(app.page.locator(".why.wrong")).to_be_in_viewport(ratio=1)


def test_the_whole_explain_menu_can_be_reached_on_a_phone(visit):
    app = visit("#poles=0.5", size=(390, 844), has_touch=True, is_mobile=True).menu("Explain")
    app.page.locator(".tab-head .sheet > *").last.tap()
    assert app.settle().doc["pin"]
