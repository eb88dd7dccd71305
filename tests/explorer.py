"""The page as a user handles it."""

import re

import numpy as np
from playwright.sync_api import expect

from components.model.link import read_link

# In one call, since each trip to the browser costs more than most of the waits. Text trails a drag.
SETTLED = """async () => {
  const [actions, frames, { moving }, { pause }, link] = await Promise.all(
    ["actions", "frames", "state", "pace", "link"].map((name) => import(`./assets/core/${name}.mjs`)));
  const busy = () => document.querySelector("#app[data-busy], ._dash-loading-callback");
  const deadline = performance.now() + 30000;
  await actions.actionsDone();
  while (busy() || link.addressIsOwed() || (moving() && frames.textIsOwed())) {
    if (performance.now() > deadline) throw new Error("The page does not settle");
    await pause(2);
  }
  if (moving()) await new Promise(requestAnimationFrame);
}"""
UNDER_MENU = ("Examples", "Design", "Open", "Share", "Present", "Redo", "Settings", "Help")


class Explorer:
    def __init__(self, page):
        self.page = page
        self.errors = []
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))

    def open(self, url):
        self.page.goto(url)
        return self.ready()

    def follow(self, link):
        """Change the address without a reload."""
        wait = "addEventListener('hashchange', () => done(), {once: true})"
        self.page.evaluate(f"link => new Promise(done => {{ {wait}; location.hash = link }})", link)
        return self.settle()

    def ready(self):
        self.page.wait_for_selector("#stability[data-verdict]", state="attached")
        self.page.wait_for_function("window.Plotly")
        return self.settle()

    def module(self, path, expression):
        """Evaluate an expression on `m`, one of the page's own modules."""
        return self.page.evaluate(f"import('./assets/{path}.mjs').then(m => {expression})")

    def settle(self):
        """Wait until the views show the present document."""
        self.page.evaluate(SETTLED)
        return self

    def drawn(self):
        """Plots are drawn, and formulas fitted, once their boxes have been measured."""
        for _ in range(2):
            self.settle().page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        return self

    @property
    def doc(self):
        return self.module("core/state", "m.doc")

    @property
    def filter(self):
        """The filter that the address bar holds."""
        self.settle()
        return read_link(self.page.evaluate("location.hash")).filter()

    def figure(self, name):
        self.settle()
        return self.module("plots/plot", f"m.plots.get('{name}').figure")

    def curve(self, name, index=-1):
        trace = self.figure(name)["traces"][index]
        return np.array(trace["x"], float), np.array(trace["y"], float)

    def coefficients(self, name):
        self.settle()
        return np.array([complex(entry) for entry in self.page.input_value(f"#coeff-{name}").split(",")])

    def roots(self, kind):
        read = "handles => handles.map(({dataset}) => [+dataset.re, +dataset.im, +dataset.count])"
        places = self.page.eval_on_selector_all(f"[data-root={kind}]", read)
        return [complex(re, im) for re, im, count in places for _ in range(count)]

    def pixel(self, point):
        point = complex(point)
        x, y = self.module("plane/viewport", f"m.toScreen([{point.real}, {point.imag}])")
        box = self.page.locator("#plane").bounding_box()
        return box["x"] + x, box["y"] + y

    def move(self, point, steps=6):
        self.page.mouse.move(*self.pixel(point), steps=steps)

    def press(self, point):
        self.move(point, steps=1)
        self.page.mouse.down()

    def drag(self, start, *path):
        self.press(start)
        for point in path:
            self.move(point)
        self.page.mouse.up()
        return self.settle()

    def pull(self, selector, across, down):
        """Drag a handle on a plot, by pixels."""
        box = self.page.locator(selector).bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + across, y + down, steps=5)
        self.page.mouse.up()
        while self.module("core/state", "m.moving()"):
            self.settle()
        return self.settle()

    def touch(self, *paths):
        """One finger for each path of points."""
        session = self.page.context.new_cdp_session(self.page)
        for step, points in enumerate(zip(*paths, strict=True)):
            fingers = [dict(zip("xy", self.pixel(point), strict=True)) for point in points]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return self.settle()

    def type(self, selector, text):
        self.page.fill(selector, text)
        self.page.press(selector, "Enter")
        return self.settle()

    def click(self, name, role="button"):
        self.reach(self.page.get_by_role(role, name=name, exact=isinstance(name, str)), name).click()
        return self.settle()

    def reach(self, control, name):
        """On a phone, part of the toolbar is under Menu."""
        if name in UNDER_MENU and self.page.is_visible("#more") and not control.first.is_visible():
            self.page.click("#more")
        return control

    def menu(self, name):
        summary = self.page.locator(f"summary:text-is('{name}'):visible, summary[title='{name}']")
        self.reach(summary, name).click()
        return self

    def present(self):
        """Open a room."""
        self.click("Present").says("#head-count", "here")
        self.room = self.page.inner_text("#room-code").split()[-1]
        return self

    def choose(self, setting, value):
        self.page.locator(f"select[data-setting={setting}]:visible").select_option(str(value))
        return self.settle()

    def says(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text)
        return self

    def verdict_is(self, verdict):
        expect(self.page.locator("#stability")).to_have_attribute("data-verdict", verdict)
        return self

    def shows_no_nan(self):
        assert not re.search(r"\b(NaN|nan|undefined|Infinity)\b", self.page.inner_text("body"))
        assert not self.page.evaluate(
            "/NaN/.test([...document.querySelectorAll('svg')].map(s => s.innerHTML))"
        )
