"""A browser tab that nothing watches, driven over the DevTools protocol.

Playwright copies every WebSocket message out of its pages, at a cost that no user's page pays.
"""

import itertools
import json
import time
from pathlib import Path

from websockets.sync.client import connect

from tests.harness import START_SECONDS, free_port, launch

DEBUG_PORT = free_port()
SCREEN = {"width": 1366, "height": 768}
POLL_SECONDS, SETTLE_SECONDS = 0.02, 2


def measuring_browser(playwright):
    """A session with the browser itself, from which tabs are opened."""
    return launch(playwright, f"--remote-debugging-port={DEBUG_PORT}").new_browser_cdp_session()


def is_error(event):
    """Whatever the console shows as one: thrown, logged by a script, or a failed load."""
    params = event.get("params", {})
    level = params.get("entry", {}).get("level") or params.get("type")
    return event.get("method") == "Runtime.exceptionThrown" or level == "error"


class Tab:
    """With an empty cache, and meter.js in it."""

    def __init__(self, browser):
        self.browser, self.ids, self.errors = browser, itertools.count(), []
        context = browser.send("Target.createBrowserContext")
        self.target = browser.send("Target.createTarget", {"url": "about:blank", **SCREEN, **context})
        address = f"ws://127.0.0.1:{DEBUG_PORT}/devtools/page/{self.target['targetId']}"
        self.socket = connect(address, proxy=None, max_queue=None, max_size=None, ping_interval=None)
        self.call("Emulation.setDeviceMetricsOverride", **SCREEN, deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        for domain in ("Page", "Runtime", "Log"):
            self.call(f"{domain}.enable")
        meter = Path(__file__).with_name("meter.js").read_text()
        self.call("Page.addScriptToEvaluateOnNewDocument", source=meter)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()
        self.browser.send("Target.closeTarget", self.target)

    def post(self, method, **params):
        """Without waiting for the page."""
        number = next(self.ids)
        self.socket.send(json.dumps({"id": number, "method": method, "params": params}))
        return number

    def call(self, method, **params):
        number = self.post(method, **params)
        while (answer := json.loads(self.socket.recv(START_SECONDS))).get("id") != number:
            self.errors += [answer] * is_error(answer)
        assert "error" not in answer, answer
        return answer["result"]

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def wait_for(self, condition):
        deadline = time.monotonic() + START_SECONDS
        while not self.evaluate(f"Boolean({condition})"):
            assert time.monotonic() < deadline, f"{condition} did not come true"
            time.sleep(POLL_SECONDS)

    def open(self, url, ready="window.Plotly"):
        """Returns once the page is ready and has had time to draw."""
        self.call("Page.navigate", url=url)
        self.wait_for(ready)
        time.sleep(SETTLE_SECONDS)
        return self

    def mouse(self, kind, x, y):
        self.post("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", buttons=1, clickCount=1)

    def box(self, selector):
        return self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")

    def click(self, selector):
        box = self.box(selector)
        for kind in ("mousePressed", "mouseReleased"):
            self.mouse(kind, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def pixel(self, point):
        place = [point.real, point.imag]
        x, y = self.evaluate(f"import('./assets/plane/viewport.mjs').then(m => m.toScreen({place}))")
        box = self.box("#plane")
        return box["x"] + x, box["y"] + y

    def metric(self, name):
        self.call("Performance.enable")
        metrics = self.call("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == name)
