"""A few hundred things that a user might do, in a seeded order."""

import random

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from components.model.document import FLEETING_KEYS, Document

ACTIONS = 240


def somewhere(dice):
    return complex(dice.uniform(-1.15, 1.15), dice.uniform(-1.15, 1.15))


def drag(app, dice):
    if roots := [
        root for root in app.roots("pole") + app.roots("zero") if max(abs(root.real), abs(root.imag)) < 1.15
    ]:
        app.press(dice.choice(roots))
        app.move(somewhere(dice), steps=2)
        app.page.mouse.up()


def add(app, dice):
    app.click(dice.choice(["Add pole", "Add zero"])).drag(somewhere(dice))


def press(app, dice):
    app.page.locator("#plane").focus()
    app.page.keyboard.press(dice.choice(["Delete", "Delete", "p", "z", "Control+z", "Control+Shift+z"]))


def type_in(app, dice):
    text = dice.choice(["1", "1, -1", "0, 2", "1, 0.5j", "1 -1.8 0.81", "oops", "1, 2, 1", "0"])
    app.type(dice.choice(["#coeff-b", "#coeff-a", "#coeff-gain", "#coeff-delay"]), text)
    # A refused entry stays in its box until it is mended or abandoned.
    app.page.keyboard.press("Escape")


def choose(app, dice):
    select = dice.choice(app.page.locator("select[data-setting]:visible").all())
    select.select_option(index=dice.randrange(select.locator("option").count()))


def tab(app, dice):
    app.click(dice.choice(["Response"] * 3 + ["Signals", "Structure", "Sampling"]), "tab")


def from_a_menu(app, dice):
    app.menu(dice.choice(["Examples", "Explain"]))
    dice.choice(app.page.locator(".menu[open] :is(button, input):visible").all()).click()
    app.page.keyboard.press("Escape")


def toggle(app, dice):
    app.click(dice.choice(["Mirror", "Snap"]))


def assert_agreement(app):
    doc = app.settle().doc
    f = Document.model_validate(doc).filter()
    assert np.sort(app.roots("pole")) == approx(np.sort(f.poles)) and len(app.roots("zero")) == len(f.zeros)
    b, a = f.gain * np.append([0] * f.delay, np.poly(f.zeros)), np.atleast_1d(np.poly(f.poles))
    assert app.coefficients("b") == approx(b, rel=1e-5, abs=1e-9) and app.coefficients("a") == approx(
        a, rel=1e-5, abs=1e-9
    )
    if doc["tab"] == "response" and not doc["roc"] and doc["time"] == "impulse":
        traces = [trace for trace in app.figure("impulse")["traces"] if trace["style"] == "main"]
        expected = signal.lfilter(b, a, np.eye(1, 8)[0]).real[: len(traces[0]["y"])]
        assert traces[0]["y"][:8] == approx(expected, rel=1e-4, abs=1e-6)
    app.shows_no_nan()
    assert app.errors == []


@pytest.mark.long
def test_everything_agrees_throughout_and_undo_returns_to_the_start(visit):
    app, dice = visit(), random.Random(2)
    start = app.doc
    for _ in range(ACTIONS):
        dice.choice([drag, drag, add, press, type_in, choose, tab, from_a_menu, toggle])(app, dice)
        assert_agreement(app)
    app.page.locator("#plane").focus()
    while app.page.is_enabled("#undo"):
        app.page.keyboard.press("Control+z")
    assert {key for key, value in app.settle().doc.items() if value != start[key]} <= set(FLEETING_KEYS)
