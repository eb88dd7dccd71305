import csv
import re
import subprocess
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect
from pytest import approx

from components.lessons.files import read_lesson
from tests.harness import PLAIN_HOST, ROOT, Server, free_port, program, running

PHONE = {"size": (390, 844), "has_touch": True}
NO_SOCKETS = "window.WebSocket = class { constructor() { throw new Error('blocked') } }"


def present(app):
    app.click("Present").says("#head-count", "here")
    return app.page.get_attribute("#join-link", "href")


def has_pole(app, place):
    there = f"h => Math.abs(h.dataset.re - {place}) < 0.02"
    app.page.wait_for_function(
        f"[...document.querySelectorAll('[data-root=pole]')].some({there})", timeout=20_000
    )


def send(app, *drag):
    if drag:
        app.drag(*drag)
    app.click("Send my answer").says("#follow-status", "Answer sent")


@pytest.mark.long
def test_a_lecture(visit):
    port = free_port()
    with Server("--public-url", f"http://{PLAIN_HOST}:{port}", port=port) as server:
        teacher = visit("#poles=0.5", url=server.url)
        link = present(teacher)
        room = teacher.page.evaluate("JSON.parse(localStorage['zetaplane-lead'])")
        assert link == f"{server.plain_url}?join={room['code']}" and room["secret"] not in teacher.page.url
        ann = visit(url=link, **PHONE)
        ben = visit(url=link, before=lambda page: page.add_init_script(NO_SOCKETS))
        teacher.says("#head-count", "2 here")

        asked = []
        ben.page.on("request", lambda request: request.url.endswith("/live") and asked.append(request))
        teacher.press(0.5)
        teacher.move(0.8)
        for student in (ann, ben):
            has_pole(student, 0.8)
            expect(student.page.locator("#coeff-a")).to_have_value(
                teacher.settle().page.input_value("#coeff-a")
            )
            assert student.coefficients("a") == approx(teacher.coefficients("a"), abs=0.02)
        teacher.page.mouse.up()
        assert asked == []

        ann.touch([0.8, 0.2, -0.4]).says("#follow-status", "On your own")
        teacher.drag(0.8, 0.3).click("Hide Magnitude")
        has_pole(ben, 0.3)
        expect(ann.page.locator("#magnitude")).to_be_hidden()
        expect(ben.page.locator(".description")).to_be_hidden()
        has_pole(ann, -0.4)
        has_pole(ann.click("Rejoin"), 0.3)
        teacher.click("Reveal")
        expect(ben.page.locator("#magnitude")).to_be_visible()

        for secret in (room["code"], "0" * 32):
            attempt = httpx.post(
                server.url + "room/lead",
                json={"code": room["code"], "secret": secret, "end": True},
                trust_env=False,
            )
            assert "Only the instructor" in attempt.json()["error"]

        teacher.click("Ask the class").page.keyboard.type("Make it <b>ring</b> at Nyquist")
        teacher.page.select_option("[data-field=asks]", "goal")
        teacher.page.select_option("#draft-matters", "other")
        teacher.page.select_option("#draft-goal [data-field=measure]", "pitch")
        teacher.page.fill("#draft-goal [data-field=near]", "π")
        teacher.click("Ask the class")
        for student in (ann, ben):
            student.says(".step", "Make it <b>ring</b> at Nyquist")
        send(ann, 0.3, 0.6)
        send(ben, 0.3, 0.7)
        ben.drag(0.7, -0.7).click("Send my answer")
        teacher.page.reload()
        teacher.ready().says("#head-count", "2 here, 2 answered")
        assert teacher.page.locator(".mark-bold-poles, .mark-fine-poles").count() == 0

        server.stop()
        ann.says("#follow-status", "Reconnecting")
        server.start()
        for student in (ann, ben):
            student.says("#follow-status", "Answer sent")
        teacher.says("#head-count", "2 here, 2 answered")
        teacher.click("Reveal answers").says("#results", "meet the goal50 %")
        for shape in ("bold-poles", "fine-poles"):
            expect(teacher.page.locator(f".mark-{shape}")).to_have_attribute("d", re.compile("^M[^M]+$"))
        assert {"right", "wrong"} <= {each["style"] for each in teacher.figure("impulse")["traces"]}
        ann.says("#task", "Not met.")
        ben.says("#task", "Done.")
        teacher.click("End question").drag(0.3, -0.2)
        has_pole(ann, -0.2)
        teacher.click("End room")
        ben.says("#notice", "ended the room")
        for app in (teacher, ann, ben):
            app.errors[:] = [error for error in app.errors if "net::ERR" not in error]
            app.page.close()


def test_a_late_joiner_gets_the_present_state(visit):
    student = visit(url=present(visit("#poles=0.25")))
    has_pole(student, 0.25)
    assert student.coefficients("a") == approx([1, -0.25]) and student.curve("impulse")[1][1] == 0.25


def test_a_choice_gathers_as_bars(visit):
    teacher = visit("#lesson=one-pole&step=4")
    link = present(teacher)
    teacher.says(".side-present", "--classroom")
    teacher.click("Ask the class")
    student = visit(url=link)
    student.says("#follow-status", "Your answer")
    student.page.locator(".choices button").nth(2).click()
    teacher.says("#head-count", "1 answered")
    assert student.page.locator(".choices ~ .why").count() == 0
    teacher.click("Reveal answers").says("#results .right", "fades as slowly ✓100 %")
    student.says(".choices ~ .why", "Right.")
    teacher.click("Ask again")
    student.says("#follow-status", "Vote again")
    student.page.locator(".choices button").nth(0).click()
    teacher.says("#head-count", "1 answered")
    teacher.click("Reveal answers").says("#results .right", "vote 1 100 % 1vote 2 0 % 0")
    student.says(".choices ~ .why", "Not quite.")
    student.says(".choices .right", "fades as slowly")
    with teacher.click("Present").page.expect_download() as saving:
        teacher.click("Download the tallies")
    rows = list(csv.DictReader(Path(saving.value.path()).read_text("utf-8-sig").splitlines()))
    assert [row["count"] for row in rows] == list("001100") and rows[2]["right"] == "1"


def follows_and_answers(teacher, student):
    teacher.says("#head-count", "1 here")
    teacher.drag(0.8, 0.5)
    has_pole(student, 0.5)
    teacher.click("Ask the class")
    student.says("#follow-status", "Your answer")
    send(student, 0.5, 0.896)
    teacher.says("#head-count", "1 answered")
    teacher.click("Reveal answers").says("#results", "100 %")
    for app in (teacher, student):
        app.page.close()


@pytest.mark.long
def test_two_servers_share_a_room_through_redis(visit, tmp_path):
    port = free_port()
    shared = {"DASH_SHARED_STORAGE": f"redis://127.0.0.1:{port}"}
    redis = [
        program("redis-server"),
        "--bind",
        "127.0.0.1",
        "--port",
        str(port),
        "--save",
        "",
        "--dir",
        tmp_path,
    ]
    with running(port, *redis), Server(env=shared) as one, Server(env=shared) as other:
        teacher = visit("#lesson=one-pole&step=3", url=one.url)
        follows_and_answers(teacher, visit(url=present(teacher).replace(one.url, other.url)))


@pytest.mark.long
def test_the_documented_nginx_with_two_workers(visit, tmp_path):
    port = free_port()
    public = f"https://{PLAIN_HOST}:{port}/zetaplane/"
    certificate = [
        "-keyout",
        tmp_path / "zetaplane.key",
        "-out",
        tmp_path / "zetaplane.crt",
        "-subj",
        "/CN=test",
    ]
    subprocess.run(
        [program("openssl"), "req", "-x509", "-nodes", "-newkey", "rsa:2048", *certificate],
        check=True,
        capture_output=True,
    )
    with Server("--public-url", public, "--workers", "2") as server:
        site = (ROOT / "docs/nginx.conf").read_text().replace("/etc/ssl", str(tmp_path))
        site = site.replace("listen 443", f"listen 127.0.0.1:{port}").replace(":8050", f":{server.port}")
        temporary = "".join(
            f"{name}_temp_path {tmp_path};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        main = f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}"
        main += f"http {{ access_log off; {temporary}\n{site} }}"
        (tmp_path / "nginx.conf").write_text(main)
        with running(port, program("nginx"), "-e", "stderr", "-c", tmp_path / "nginx.conf"):
            teacher = visit("#lesson=one-pole&step=3", url=public, ignore_https_errors=True)
            link = present(teacher)
            assert link.startswith(public)
            follows_and_answers(teacher, visit(url=link, ignore_https_errors=True))


def test_scenes_saved_in_a_legacy_code_page_are_refused(visit, tmp_path):
    text = (ROOT / "tests/data/released/scenes-1.json").read_text().replace("One", "Pôle")
    app = visit("#panel=write")
    for encoding, place, message in (
        ("cp1252", "#error", "line 5 is not UTF-8"),
        ("utf-16", "#notice", "Added 2"),
    ):
        (tmp_path / "scenes.json").write_text(text, encoding)
        app.page.set_input_files("#draft-file", tmp_path / "scenes.json")
        app.says(place, message)
    assert app.page.get_by_label("Title of step 1").input_value().startswith("Pôle")


def test_scenes_kept_in_the_browser_are_the_first_draft(visit):
    scenes = (ROOT / "tests/data/released/scenes-1.json").read_text()
    app = visit(before=lambda page: page.add_init_script(f"localStorage['zetaplane-scenes'] = {scenes!r}"))
    assert app.click("Lessons").click("Write a lesson").click("Show step 2").filter.poles == [-0.9]


def test_projector_mode_and_the_clicker(visit):
    app = visit("#panel=write", size=(1920, 1080))
    app.page.set_input_files("#draft-file", ROOT / "tests/data/released/scenes-1.json")
    app.says("#notice", "Added 2")
    with app.page.expect_download() as saving:
        app.click("Save the lesson")
    assert len(read_lesson(Path(saving.value.path()).read_bytes()).steps) == 2
    app.page.reload()
    app.ready().present().page.keyboard.press("f")
    app.says("#leading", f"Room {app.room}Closed to the network")
    app.page.keyboard.press("PageDown")
    app.says("#step-title", "One <b>pole</b>")
    sizes = """[...document.querySelectorAll("#app *")]
      .filter(e => e.checkVisibility() && !e.closest("math, .unseen"))
      .filter(e => [...e.childNodes].some(n => n.nodeType === 3 && n.data.trim()))
      .map(e => parseFloat(getComputedStyle(e).fontSize))"""
    assert min(app.settle().page.evaluate(sizes)) >= 24 and app.page.locator(".toolbar").is_hidden()
    assert app.page.evaluate(
        "document.fullscreenElement && document.documentElement.scrollHeight <= innerHeight"
    )
    app.page.keyboard.press("PageDown")
    app.says("#step-title", "Guess")
    app.says("#step-place", "Step 2 of 2")
    assert app.click("Reveal").page.locator("#impulse").bounding_box()["height"] > 550
    app.page.keyboard.press("PageUp")
    has_pole(app, 0.9)
    expect(app.click("Exit (Esc)").page.locator(".toolbar")).to_be_visible()
