"""Every shipped goal is reached by touch on a phone, by a finger that lands a little off."""

import cmath

import pytest

from components.model.document import roots_of
from components.model.snapshot import Snapshot
from dsp.notation.letters import values_by_name
from tests.browser.test_stage import PHONE, STEPS
from tests.views import after

GOALS = [link for link, step in STEPS.items() if step.goal]
# How far from its aim a finger may come to rest, in pixels.
SLIP = 4
# The width of a slider's thumb in Chromium.
THUMB = 16


def slide(app, start, end):
    session = app.page.context.new_cdp_session(app.page)
    for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 0.9), ("touchMove", 1)):
        at = start + share * (end - start)
        session.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": at.real, "y": at.imag}]}
        )
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()
    while app.settle().module("core/state", "m.moving()"):
        pass


def drag(app, start, end, slip):
    start, end = (complex(*app.pixel(point)) for point in (start, end))
    board = app.page.locator("#plane").bounding_box()
    for point in (start, end):
        assert 0 < point.real - board["x"] < board["width"] and 0 < point.imag - board["y"] < board["height"]
    slide(app, start, end + slip)


def set_slider(app, selector, value, slip):
    slider = app.page.locator(f"#exhibits {selector}")
    box = slider.bounding_box()
    low, high, now = slider.evaluate("each => [+each.min, +each.max, +each.value]")

    def place(at):
        return complex(
            box["x"] + THUMB / 2 + (at - low) / (high - low) * (box["width"] - THUMB),
            box["y"] + box["height"] / 2,
        )

    slide(app, place(now), place(value) + slip.real)


def move_roots(app, start, solved, slip):
    for kind in {"zeros", "poles"} & {*start.stage.split()}:
        before, wanted = (
            [root for root in roots_of(getattr(each, kind)) if root.imag >= 0] for each in (start, solved)
        )
        moved = [root for root in before if all(abs(root - other) > 1e-6 for other in wanted)]
        places = [root for root in wanted if all(abs(root - other) > 1e-6 for other in before)]
        for root, place in zip(moved, places, strict=True):
            drag(app, root, place, slip)


def work(app, start, solved, slip):
    """Do by hand what Show me does, with whatever the stage offers."""
    parts = start.stage.split()
    if "letters" in parts:
        for name, value in values_by_name(Snapshot(solved).resolved.letters).items():
            set_slider(app, f"[data-letter='{name}']", value, slip)
    elif "probe" in parts:
        ends = (cmath.rect(each.probe_r, cmath.pi * each.probe_at) for each in (start, solved))
        drag(app, *ends, slip)
    else:
        move_roots(app, start, solved, slip)
    for key in {"probe_r", "bits", "warp", "copies", "analog_tone"} & {*parts}:
        set_slider(app, f"[data-part={key}] [type=range]", getattr(solved, key), slip)
    for _ in range(solved.clock - start.clock):
        app.page.get_by_role("button", name="Step", exact=True).tap()
    if "mirror" in parts:
        app.page.get_by_role("button", name="Mirror").tap()
    if "roc" in parts:
        app.choose("roc", solved.roc)
    if "delay" in parts:
        app.type("#coeff-delay", str(solved.delay))
    if "a" in parts:
        app.type("#coeff-a", ", ".join(f"{value:g}" for value in solved.filter().to_ba()[1]))


@pytest.mark.parametrize("slip", [SLIP, -SLIP, SLIP * 1j, -SLIP * 1j], ids=["right", "left", "down", "up"])
@pytest.mark.long
def test_every_goal_allows_for_a_finger(visit, slip):
    app, missed = visit(**PHONE), {}
    for link in GOALS:
        start = after("open_link", "", link=link)
        work(app.follow(link).drawn(), start, after("solution", start), complex(slip))
        if "Done." not in (said := app.drawn().page.inner_text("#task")):
            missed[link] = said
    assert not missed, "\n".join(f"{link}: {said!r}" for link, said in missed.items())


def test_a_pole_is_dragged_in_the_s_plane_by_a_finger(visit):
    link = next(link for link, step in STEPS.items() if step.title == "Two planes")
    app = visit(**PHONE)

    def pixel(axis, value):
        return app.module("plots/plot", f"m.plots.get('s_plane').toPixel('{axis}')({value})")

    for slip in (SLIP, -SLIP, SLIP * 1j, -SLIP * 1j):
        app.follow(link).drawn()
        corner = app.page.locator("#s_plane").bounding_box()
        start, end = (
            complex(corner["x"] + pixel("x", s.real), corner["y"] + pixel("y", s.imag))
            for s in (-0.6 + 0.785j, -0.12 + 1.571j)
        )
        slide(app, start, end + slip)
        app.says("#task", "Done.")
