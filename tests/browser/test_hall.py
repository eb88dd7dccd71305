"""What goes wrong in a hall loses nothing, and misleads nobody."""

import random
import re
import sys
from contextlib import ExitStack

import httpx
import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser.test_classroom import NO_SOCKETS, has_pole, present, send
from tests.explorer import Explorer
from tests.harness import ROOT, Server
from tests.relay import Relay
from tests.walks import send_votes

GOAL, CHOICE = "#lesson=one-pole&step=3", "#lesson=one-pole&step=4"


def forgive_the_network(*apps):
    for app in apps:
        app.page.goto("about:blank")
        app.errors[:] = [
            error for error in app.errors if "net::ERR" not in error and "WebSocket" not in error
        ]


@pytest.mark.long
def test_work_and_vote_outlast_a_reload_a_closed_panel_and_a_restart(visit):
    with Server() as server:
        teacher = visit(GOAL, url=server.url).present().click("Ask the class")
        student = visit(url=server.url).click("Join")
        student.page.keyboard.type(teacher.room.lower() + "\n")
        student.says("#follow-status", "Your answer")
        send(student, 0.8, 0.896)
        student.drag(0.896, 0.5).page.reload()
        student.ready().says("#follow-status", "Answer sent")
        student.click("Close Lessons").click("Back to the question").says(".step", "Twice as long")
        has_pole(student, 0.5)
        server.stop()
        server.start()
        # Before the student can be back.
        teacher.click("Reveal answers").says("#results", "meet the goal100 % 1")
        student.says("#task", "Done.")
        forgive_the_network(teacher, student)


@pytest.mark.long
def test_a_silent_line_is_noticed_and_the_question_is_not_missed(visit, server):
    teacher = visit(CHOICE).present()
    with Relay(server.port) as relay:
        student = visit(url=f"{relay.url}?join={teacher.room}")
        student.says("#follow-status", "Following")
        student.page.evaluate("""window.said = [];
          new MutationObserver(([{target}]) => said.push(target.textContent))
          .observe(document.querySelector("#follow-status"), {childList: true})""")
        relay.silence()
        teacher.click("Ask the class")
        student.says("#follow-status", "Your answer")
        assert student.page.evaluate("said")[0].startswith("Reconnecting…")
        forgive_the_network(student)


def duplicate(app):
    """A tab that is opened from another gets a copy of its session storage, as a duplicate does."""
    with app.page.expect_popup() as opening:
        app.page.evaluate("window.open(location.href) && 0")
    opening.value.set_viewport_size({"width": 1366, "height": 768})
    return Explorer(opening.value).ready()


@pytest.mark.long
def test_one_tab_leads_and_the_same_browser_resumes(visit):
    teacher = visit(GOAL, cold=True)
    link = present(teacher)
    student = visit(url=link)
    teacher.click("Ask the class")
    student.says("#follow-status", "Your answer")
    send(student, 0.8, 0.896)
    second = duplicate(teacher).drag(0.8, 0.2)
    second.says("#standby", "Another tab leads")
    teacher.says("#head-count", "1 answered")
    second.click("Take over").says("#head-count", "1 answered")
    teacher.says("#standby", "Another tab leads")
    second.page.close(run_before_unload=True)
    student.says("#follow-status", "The instructor is away")
    teacher.page.goto(link.partition("?")[0] + "?fresh")
    # This tab led once, so it takes the room up by itself. Any other is offered it.
    teacher.ready().says("#head-count", "1 answered")
    teacher.page.goto("about:blank")
    third = Explorer(teacher.page.context.new_page()).open(link.partition("?")[0])
    third.click("Resume the room").click("Reveal answers").says("#results", "100 % 1")
    student.says("#follow-status", "The answers are in")
    assert second.errors == third.errors == []


def test_typed_answers_are_grouped_by_meaning(visit, server):
    teacher = visit("#lesson=stability&step=7").present().click("Ask the class")
    student = visit(url=f"{server.url}?join={teacher.room}")
    student.says("#follow-status", "Your answer")
    student.page.fill("#step-answer input", "2^n u[n]")
    send(student)
    typed = ["-2^n u[-n-1]", "-(1/2)^-n, n < 0", "2^n, n >= 0", "2^n u[n]", "<b>"]
    send_votes(teacher, server.url, [{"attempt": text} for text in typed])
    teacher.click("Reveal answers").says("#results", "2nu[n]50 % 3−2nu[−n−1] ✓33 % 2Not readable17 % 1")
    student.says("#step-mark", "wrong region")


@pytest.mark.long
def test_a_click_at_the_server_opens_it_to_the_network(visit):
    # The second loopback address stands for the room's network.
    code = "import app, components.server.network as n; n.own_host = lambda: '127.0.0.2'; app.main()"
    with Server(command=(sys.executable, "-c", code), cwd=ROOT) as server:
        for headers in ({"x-forwarded-for": "192.0.2.9"}, {"host": "dsp.example.edu"}):
            assert "error" in httpx.post(server.url + "room/door", headers=headers, trust_env=False).json()
        # A bare proxy looks local, and its caller cannot knock.
        assert "knock" in httpx.post(server.url + "room/door", trust_env=False).json()
        assert not httpx.post(server.url + "room/address", trust_env=False).json()["address"]
        teacher = visit("#poles=0.25", url=server.url).present().click("Open it to this network")
        teacher.says("#join-link", f"127.0.0.2:{server.port}")
        teacher.says("#room-address", f"Join at 127.0.0.2:{server.port}")
        student = visit(url=teacher.page.inner_text("#join-link"))
        has_pole(student, 0.25)
        forgive_the_network(teacher, student)


@pytest.mark.long
def test_a_lesson_is_written_in_the_page_taken_from_its_link_and_asked(visit):
    author = visit("#poles=0.5", permissions=["clipboard-read", "clipboard-write"])
    author.click("Lessons").click("Write a lesson")
    page = author.page

    def write(selector, text):
        page.locator(selector).click()
        page.keyboard.type(text)

    def step(title, text, asks):
        author.click("Add a step").page.keyboard.type(title)
        write("#draft-step textarea", text)
        page.locator("[data-field=asks]").press_sequentially(asks)

    write("#draft-title", "Mine")
    step("Guess", "Is it <b>stable</b>? $|p| < 1$", "a c")
    for index, (text, why) in enumerate([("Yes", "It is inside."), ("No", "Look again.")]):
        write(f"#draft-choices [data-field=text] >> nth={index}", text)
        write(f"#draft-choices [data-field=why] >> nth={index}", why)
    step("Do", "Make it a high-pass.", "a g")
    author.says("#draft-faults", "Step 2 has no goal yet").drag(0.5, -0.6)
    page.select_option("#draft-matters", label="The peak is here")
    write("#draft-goal [data-field=say]", "A secret")
    author.drag(-0.6, 0.5).click("This is the solution")
    author.says("#draft-faults", "The solution of step 2 misses its goal")
    author.drag(0.5, -0.6).click("This is the solution").says("#draft-faults", "Every step works")
    step("Work", "Transform it.", "a p")
    write("[data-field=problem]", "x[n] = u[n]")
    page.reload()
    author.ready().click("Copy link").page.wait_for_selector("[data-done]")

    student = visit(url=page.evaluate("navigator.clipboard.readText()"))
    student.says(".step", "Is it <b>stable</b>?")
    student.click("A Yes").says(".step .why.right", "It is inside.")
    student.click("Next", "link").says("#task", "A secret")
    student.drag(0.5, -0.5).says("#task", "Done.")
    student.click("Next", "link").type("#step-answer input", "z/(z-1), |z| > 1").says("#step-mark", "Right.")

    link = present(author)
    author.click("Write steps and questions").click("Show step 1").click("Ask the class")
    student.open(link).says("#follow-status", "Your answer")
    for needless in ("#vote", "[data-command='draft:edit']"):
        expect(student.page.locator(needless)).to_be_hidden()
    student.click("B No")
    author.says("#head-count", "1 answered")
    author.click("Reveal answers").says("#results", "A Yes ✓0 % 0B No100 % 1")
    student.says(".step .why.wrong", "Look again.")


def test_a_goal_is_filled_in_from_the_screen_in_the_page_s_unit_and_drawn(visit):
    app = visit("#poles=0.3j,-0.3j&unit=hz&panel=lessons", size=(1600, 768))
    expect(app.page.locator("#write")).to_be_in_viewport(ratio=1)
    app.click("Write a lesson").click("Add a step").page.select_option("[data-field=asks]", "goal")
    app.drag(0.3j, 0.65 + 0.65j).page.select_option("#draft-matters", label="The peak is here")
    app.says("#draft-faults", "Every step works")
    near, within = (app.page.locator(f"#draft-goal [data-field={name}]") for name in ("near", "within"))
    assert float(near.input_value().removesuffix(" Hz")) == approx(2000, abs=40)
    assert within.input_value() == "160 Hz"
    app.type("#draft-goal [data-field=near]", "2100").type("#draft-goal [data-field=within]", "300")
    assert near.input_value() == "2100 Hz" and app.figure("magnitude")["zones"][0]["x"] == approx(
        [1800, 2400]
    )
    expect(app.page.locator("#magnitude .zone.wanted")).to_be_visible()
    app.choose("unit", "pi").type("#draft-goal [data-field=near]", "90")
    app.says("#draft-faults", "condition 1: near: “90π” is past Nyquist")
    app.type("#draft-goal [data-field=near]", "45°").says("#draft-faults", "Every step works")
    assert app.click("Close Write").figure("magnitude")["zones"] == []


@pytest.mark.long
def test_a_seeded_lecture_to_twenty_through_every_mishap(visit, browser):
    dice, votes = random.Random(18), {}
    with Server() as server, ExitStack() as stack:
        teacher = visit(CHOICE, url=server.url, cold=True).present()
        relays = [stack.enter_context(Relay(server.port)) for _ in range(20)]
        pages = []
        for number, relay in enumerate(relays):
            context = stack.enter_context(browser.new_context(viewport={"width": 390, "height": 844}))
            context.set_default_timeout(120_000)
            # Twenty copies of Plotly would take minutes. The page paints without it.
            context.route("**/plotly.min.js*", lambda route: route.abort())
            context.add_init_script(NO_SOCKETS * (number % 5 == 0))
            pages.append(context.new_page())
            pages[-1].goto(f"{relay.url}?join={teacher.room}")

        def all_say(words):
            for page in pages:
                expect(page.locator("#follow-status")).to_contain_text(words, timeout=120_000)

        def mishap():
            number = dice.randrange(20)
            kind = dice.choice(["reload", "drop", "silence"])
            # A reload would wait for ever on a dead connection that the browser has kept.
            relays[number].silence() if kind == "silence" else relays[number].drop()
            if kind == "reload":
                pages[number].reload()

        all_say("Following")
        teacher.click("Ask the class")
        for turn, number in enumerate([*dice.sample(range(20), 20), *dice.sample(range(20), 6)]):
            votes[number] = dice.randrange(3)
            asked = re.compile("Your answer, please|Answer sent|Sending your answer")
            expect(pages[number].locator("#follow-status")).to_have_text(asked, timeout=120_000)
            pages[number].locator(".choices button").nth(votes[number]).click()
            pages[number].wait_for_function(
                f"JSON.parse(sessionStorage['zetaplane-seat']).vote?.document.answer === {votes[number]}",
                polling=100,
            )
            if turn == 8:
                first, teacher = teacher, duplicate(teacher).click("Take over")
            elif turn == 16:
                server.stop()
                server.start()
            elif turn % 2:
                mishap()
        all_say("Answer sent")
        teacher.click("Reveal answers")
        counts = [list(votes.values()).count(choice) for choice in range(3)]
        expect(teacher.page.locator(".tally")).to_have_text(
            [f"{5 * n} % {n}" for n in counts], timeout=120_000
        )
        teacher.click("End question").drag(-0.9, 0.4)
        all_say("Following")
        for page in pages:
            page.wait_for_function(
                "Math.abs(document.querySelector('[data-root]').dataset.re - 0.4) < 0.02", polling=100
            )
            assert Explorer(page).doc["poles"] == [approx(teacher.doc["poles"][0])]
        forgive_the_network(first)


def test_a_step_can_put_a_setting_back_to_its_default(visit):
    app = visit("#poles=0.5&hide_impulse=1&panel=write").click("Add a step").click("Reveal")
    app.page.select_option("[data-field=asks]", "choices")
    for index, text in enumerate(["Yes", "No"]):
        app.page.fill(f"#draft-choices [data-field=text] >> nth={index}", text)
    app.click("After choosing, show this").click("Preview").says(".step", "Yes")
    assert app.doc["hide_impulse"] and not app.click("A Yes").doc["hide_impulse"]


def test_the_clicker_goes_on_from_a_reveal_and_the_tallies_outlast_the_room(visit):
    app = visit(GOAL).present().click("Ask the class").click("Reveal answers")
    app.says("#results", "meet the goal")
    app.page.keyboard.press("PageDown")
    app.says(".step", "The other side")
    expect(app.click("End room").page.locator("#tallies")).to_be_visible()
    assert app.page.is_hidden("#leading")


def test_a_step_that_the_screen_has_left_asks_to_be_updated(visit):
    app = visit("#poles=0.5&panel=write").click("Add a step")
    update = app.page.locator("#draft-update")
    expect(update).to_have_class("outlined")
    app.drag(0.5, -0.5)
    expect(update).to_have_class("primary")
    app.click("Update the step").click("Add a step").drag(-0.5, 0.8).click("Show step 1")
    expect(update).to_have_class("outlined")
    assert app.filter.poles == approx([-0.5], abs=0.02)
