"""The walks that open the manual's pages. A test runs them, and so does `make pictures`."""

import cmath
import time

import httpx
from playwright.sync_api import expect

EXERCISE = "y[n] = x[n] + 0.8y[n-1]. (a) Find H(z). (b) Find the step response."


def _pick(app, name, option):
    app.page.get_by_role("combobox", name=name, exact=True).select_option(label=option)
    app.settle()


def remove_a_whistle(app):
    """The walk of docs/using.md, up to where the sound starts."""
    _pick(app, "Frequency unit", "Hz")
    app.drag(cmath.rect(1, 0.75 * cmath.pi), 1j, cmath.rect(1, 0.26 * cmath.pi))
    app.type("[data-coordinate=angle]", "2 kHz")
    app.drag(cmath.rect(0.85, 0.25 * cmath.pi))
    app.type("[data-coordinate=r]", "0.95")
    _pick(app, "What the gain holds", "holds DC at 0 dB")


def answer(app, question, text):
    """Type an answer to one of Solve's questions, and return that question's box."""
    box = app.page.locator(f"[data-question={question}]:visible")
    box.get_by_role("textbox").fill(text)
    box.get_by_role("button", name="Check my answer").click()
    return box


def work_an_exercise(app):
    """The walk of docs/solving.md, up to the wrong answer."""
    app.click("Solve").type("#problem", EXERCISE).says(".picture", "The plane shows the system")
    expect(answer(app, "transfer_function", "z/(z - 0.8)")).to_contain_text("Right.")
    expect(answer(app, "step_response", "(0.8)^n u[n]")).to_contain_text("At n = 1")


def _send_vote(url, ballot):
    """A real student learns of a question from the server. A made-up one may be early, and tries again."""
    for _ in range(100):
        reply = httpx.post(url + "room/vote", json=ballot, trust_env=False, timeout=60).json()
        if "error" not in reply:
            return
        time.sleep(0.2)
    raise AssertionError(reply["error"])


def send_votes(teacher, url, documents):
    """Send one made-up student's answer to the teacher's question for each document."""
    question = teacher.page.evaluate("JSON.parse(localStorage['zetaplane-lead']).question.id")
    for device, document in enumerate(documents):
        ballot = {"code": teacher.room, "device": f"{device:016x}", "question": question, "turn": 1}
        _send_vote(url, ballot | {"document": document})


def vote(teacher, url, documents):
    """Send the whole class's answers, and wait until all are counted."""
    send_votes(teacher, url, documents)
    teacher.says("#head-count", f"{len(documents)} answered")


def ask_a_class(app, url):
    """The walk of docs/teaching.md, up to the reveal, with 20 made-up students."""
    app.click("Lessons").page.click("a[data-lesson=one-pole]")
    for _ in range(3):
        app.settle().click("Next", "link")
    app.says(".stack.step", "The other side").present().click("Ask the class").says("#head-count", "answered")
    vote(app, url, [{"answer": choice} for choice in [0] * 7 + [1] * 4 + [2] * 9])
    app.click("Show the votes").says("#results", "45 %").click("Ask again").says(
        "#head-count", " 0 answered in vote 2"
    )
    vote(app, url, [{"answer": choice} for choice in [0] * 2 + [1] + [2] * 17])
    app.click("Reveal answers").says("#results .right", "85 %")
