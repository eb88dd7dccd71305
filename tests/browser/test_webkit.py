"""The main paths in WebKit, Safari's engine, over WebDriver."""

import os
import signal
import subprocess
import time

import httpx
import pytest
from pytest import approx

from tests.harness import free_port, program, wait_for_port

pytestmark = pytest.mark.long

PATIENCE = 60
ENTER, RIGHT = "\ue007", "\ue014"


class WebKit:
    def __init__(self, client):
        self.client, self.path = client, "/session"
        self.path += "/" + self.call("", capabilities={})["sessionId"]
        self.call("/window/rect", width=1366, height=840)

    def call(self, path, **body):
        answer = self.client.post(self.path + path, json=body)
        assert answer.is_success, answer.text
        return answer.json()["value"]

    def until(self, expression):
        """Its value, once that is truthy."""
        script = f"try {{ return {expression} }} catch {{ return null }}"
        deadline = time.monotonic() + PATIENCE
        while not (value := self.call("/execute/sync", script=script, args=[])):
            assert time.monotonic() < deadline, f"never true: {expression}"
            time.sleep(0.1)
        return value

    def open(self, url):
        for address in ("about:blank", url):
            self.call("/url", url=address)
        self.until("!!document.querySelector('[data-root]')")

    def centre(self, selector):
        box = self.until(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")
        return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)

    def mouse(self, *steps):
        """Each step is a place to move to, "Down" or "Up"."""
        actions = [
            {"type": f"pointer{step}", "button": 0}
            if isinstance(step, str)
            else {"type": "pointerMove", "x": step[0], "y": step[1], "duration": 50}
            for step in steps
        ]
        self.call("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": actions}])

    def keys(self, text):
        actions = [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")]
        self.call("/actions", actions=[{"type": "key", "id": "keys", "actions": actions}])

    def says(self, selector, text):
        self.until(f"document.querySelector({selector!r}).textContent.includes({text!r})")

    def pole(self):
        return self.until("+document.querySelector('[data-root=pole]').dataset.re")


@pytest.fixture(scope="module")
def webkit(tmp_path_factory):
    port, home = free_port(), str(tmp_path_factory.mktemp("home"))
    command = [
        program("xvfb-run"),
        "-a",
        "-s",
        "-screen 0 1400x900x24",
        program("WebKitWebDriver"),
        f"--port={port}",
    ]
    env = os.environ | {"HOME": home, "no_proxy": "127.0.0.1", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    # In a group of its own, so that the screen and the browser end with it.
    with subprocess.Popen(command, env=env, start_new_session=True, stderr=subprocess.DEVNULL) as driver:
        try:
            wait_for_port(port, driver)
            with httpx.Client(
                base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE, trust_env=False
            ) as client:
                yield WebKit(client)
        finally:
            os.killpg(driver.pid, signal.SIGTERM)


def test_a_drag_in_a_lesson(webkit, server):
    webkit.open(server.url + "#lesson=stability")
    x, y = webkit.centre("[data-root=pole]")
    webkit.mouse((x, y), "Down", (x + 20, y), (x + 35, y))
    webkit.says("#stability", "Unstable")
    webkit.says("#task", "Done.")
    webkit.mouse("Up")
    webkit.until("!!document.querySelector('#impulse .trace')")
    assert (
        webkit.until("getComputedStyle(document.querySelector('.board')).backgroundColor")
        == "rgb(255, 255, 255)"
    )


def test_the_address_keeps_up_with_a_held_key(webkit, server):
    webkit.open(server.url + "#poles=-0.7")
    webkit.mouse(webkit.centre("[data-root=pole]"), "Down", "Up")
    webkit.keys(RIGHT * 130)
    webkit.until("location.hash.includes('poles=0.6&')")


def test_solve(webkit, server):
    webkit.open(server.url + "#panel=solve&poles=0.1")
    webkit.mouse(webkit.centre("#problem"), "Down", "Up")
    webkit.keys("z/(z-0.25)" + ENTER)
    webkit.says(".picture", "region of X(z)")
    assert (
        webkit.pole() == 0.25
        and webkit.until("document.querySelector('#problem-preview mfrac').clientHeight") > 25
    )


def test_following(webkit, visit, server):
    lead = visit("#poles=0.5").present()
    webkit.open(f"{server.url}?join={lead.room}")
    lead.drag(0.5, 0.2, -0.6)
    webkit.until("+document.querySelector('[data-root=pole]').dataset.re < -0.55")
    webkit.says("#follow-status", "Following")
    assert webkit.pole() == approx(-0.6, abs=0.06)
