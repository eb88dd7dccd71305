"""The main paths in Firefox, driven over WebDriver BiDi, since Playwright needs a build of its own."""

import itertools
import json
import time

import pytest
from pytest import approx
from websockets.sync.client import connect

from tests.bench.filters import link
from tests.browser.test_sound import NOTCH, TAP, decibels
from tests.harness import free_port, program, running

pytestmark = pytest.mark.long

PATIENCE = 40


class Firefox:
    def __init__(self, socket):
        self.socket, self.ids = socket, itertools.count()
        self.call("session.new", capabilities={})
        self.context = self.call("browsingContext.create", type="tab")["context"]
        self.call(
            "browsingContext.setViewport", context=self.context, viewport={"width": 1366, "height": 768}
        )

    def call(self, method, **params):
        self.socket.send(json.dumps({"id": (number := next(self.ids)), "method": method, "params": params}))
        while (answer := json.loads(self.socket.recv(PATIENCE))).get("id") != number:
            pass
        assert answer["type"] == "success", answer
        return answer["result"]

    def until(self, expression):
        """Its value, once that is truthy."""
        script = f"(async () => JSON.stringify(await ({expression})))().catch(() => 'null')"
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            result = self.call(
                "script.evaluate", expression=script, target={"context": self.context}, awaitPromise=True
            )
            if value := json.loads(result["result"].get("value", "null")):
                return value
            time.sleep(0.1)
        raise AssertionError(f"never true: {expression}")

    def open(self, url):
        for address in ("about:blank", url):
            self.call("browsingContext.navigate", context=self.context, url=address, wait="complete")
        self.until("!!document.querySelector('#impulse .trace')")

    def centre(self, selector):
        box = self.until(f"document.querySelector({selector!r}).getBoundingClientRect()")
        return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)

    def mouse(self, *steps):
        """Each step is a place to move to, "Down" or "Up"."""
        actions = [
            {"type": f"pointer{step}", "button": 0}
            if isinstance(step, str)
            else {"type": "pointerMove", "x": step[0], "y": step[1], "duration": 100}
            for step in steps
        ]
        self.call(
            "input.performActions",
            context=self.context,
            actions=[{"type": "pointer", "id": "mouse", "actions": actions}],
        )

    def says(self, selector, text):
        self.until(f"document.querySelector({selector!r}).textContent.includes({text!r})")


@pytest.fixture(scope="module")
def sound_device(tmp_path_factory):
    """The address of a silent loudspeaker. Firefox's audio clock stands still without one."""
    port, home = free_port(), str(tmp_path_factory.mktemp("pulse"))
    modules = ["null-sink", f"native-protocol-tcp auth-anonymous=1 listen=127.0.0.1 port={port}"]
    options = ["-n", "--exit-idle-time=-1", *(f"--load=module-{module}" for module in modules)]
    with running(port, program("pulseaudio"), *options, env={"HOME": home, "XDG_RUNTIME_DIR": home}):
        yield f"tcp:127.0.0.1:{port}"


@pytest.fixture(scope="module")
def firefox(tmp_path_factory, sound_device):
    port, profile = free_port(), tmp_path_factory.mktemp("profile")
    options = ["--headless", "--profile", profile, "--remote-debugging-port", str(port)]
    with (
        running(port, program("firefox-esr", "firefox"), *options, env={"PULSE_SERVER": sound_device}),
        connect(f"ws://127.0.0.1:{port}/session", proxy=None, max_size=None) as socket,
    ):
        yield Firefox(socket)


def test_a_drag_in_a_lesson_changes_everything_before_release(firefox, server):
    firefox.open(server.url + "#lesson=stability&explore=1")
    x, y = firefox.centre("[data-root=pole]")
    firefox.mouse((x, y), "Down", (x + 20, y), (x + 35, y))
    firefox.says("#stability", "Unstable")
    firefox.says("#task", "Done.")
    pole = firefox.until("+document.querySelector('[data-root=pole]').dataset.re")
    firefox.until(f"Math.abs(+document.querySelector('#coeff-a').value.split(',')[1] + {pole}) < 1e-4")
    assert pole == approx(1.12, abs=0.05) and firefox.until("!!document.querySelector('#magnitude.live')")
    firefox.mouse("Up")
    firefox.until("!document.querySelector('.graph.live')")


def test_a_notch_takes_out_its_tone(firefox, server):
    firefox.open(server.url + link(NOTCH) + "&source=tone&probe_at=0.25&bypass=1")
    firefox.until(f"(() => {{ {TAP}; return true; }})()")
    peak = "Math.max(...heard().slice(-4000))"
    firefox.mouse(firefox.centre("#listen"), "Down", "Up")
    firefox.until(f"{peak} > 10 ** (-30 / 20)")
    dry = firefox.until(peak)
    assert decibels(dry) < -18
    firefox.mouse(firefox.centre("[data-setting=bypass]"), "Down", "Up")
    firefox.until(f"{peak} < {dry / 100}")
    firefox.mouse("Down", "Up")
    firefox.until(f"{peak} > {dry / 2}")
