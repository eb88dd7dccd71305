"""Drag a pole in circles with real pointer events."""

import re
import sys
import time
from typing import NamedTuple
from urllib.parse import quote

import numpy as np
from playwright.sync_api import sync_playwright

from tests.bench.filters import HANDLE, link, of_order
from tests.bench.limits import ONE_LINE
from tests.bench.tab import Tab, measuring_browser
from tests.harness import ROOT, Server
from tests.relay import Relay

SECONDS, WARM_UP = 5, 1
RADIUS_PX = 35
MOUSE_HZ = 125


class Case(NamedTuple):
    """`share` is of the limit page's rate, and `lag` is in ms over its median lag."""

    order: int
    share: float
    lag: float = np.inf
    settings: str = ""
    click: str = ""
    trip: float = 0.0
    slider: str = ""


# Forty frames a second, where the limit is sixty.
FORTY = 2 / 3
# Both are of order 8, with a pole at the handle.
_FIXED = "(1 + 0.81z^-2)(1 - 1.2z^-1 + 0.72z^-2)(1 + 1.2z^-1 + 0.72z^-2)"
FORMULA = "&letters=r:0.5,θ:0.9273&formula=" + quote(
    f"(1 - 2cos(θ) z^-1 + z^-2)(1 + z^-6)/((1 - 2r cos(θ) z^-1 + r^2 z^-2){_FIXED})"
)
LOOP = "&letters=K:0:-0.3:0.3&formula=" + quote(f"(1 + z^-8)/((1 - 0.6z^-1 + 0.25z^-2){_FIXED} + K z^-3)")
CASES = {
    "order 8": Case(8, 0.9, 8),
    "order 64": Case(64, 0.85),
    "order 256": Case(256, 0.6),
    "round trip of 100 ms": Case(8, 0.75, 125, trip=0.1),
    "probe, heat map, stages": Case(8, FORTY, settings="&probe=1&heat=1&stages=1"),
    "Structure": Case(8, FORTY, settings="&tab=structure&structure=cascade&clock=9"),
    "sound on": Case(8, FORTY, click="#listen"),
    "Signals": Case(8, FORTY, settings="&tab=signals"),
    "lesson open": Case(8, FORTY, settings="&lesson=notch&step=3"),
    "mask": Case(8, FORTY, settings="&panel=design&mask=1"),
    "s-plane": Case(8, FORTY, settings="&tab=sampling&mapping=bilinear"),
    "fixed point": Case(8, FORTY, settings="&tab=structure&fixed=1&structure=cascade"),
    "a root of a formula": Case(8, FORTY, settings=FORMULA),
    "a root of a formula with one letter": Case(8, FORTY, settings=LOOP),
    "a letter's slider": Case(8, FORTY, settings=FORMULA, slider='[data-letter="θ"]'),
    "Surface": Case(8, 0.5, settings="&tab=surface"),
}


def circle(tab, x, y, seconds=SECONDS):
    """Returns changed frames a second, and the median and the 95th percentile of the lag in ms.

    Events go straight to the browser at a mouse's rate, whether or not the page keeps up.
    """

    def send(kind, turn=0.0):
        tab.mouse(kind, x + RADIUS_PX * np.sin(turn), y + RADIUS_PX * (np.cos(turn) - 1))

    send("mousePressed")
    for duration in (WARM_UP, seconds):
        tab.evaluate("meter.reset()")
        start = time.monotonic()
        while (elapsed := time.monotonic() - start) < duration:
            send("mouseMoved", 2 * np.pi * elapsed)
            time.sleep(1 / MOUSE_HZ - elapsed % (1 / MOUSE_HZ))
    meter = tab.evaluate("({...meter, tasks: 0, ms: performance.now() - meter.start})")
    send("mouseReleased")
    assert meter["frames"] and not tab.errors, tab.errors
    return 1000 * meter["frames"] / meter["ms"], np.percentile(meter["lags"] or [np.nan], [50, 95])


def thumb(tab, slider):
    tab.wait_for(f"document.querySelector('{slider}')")
    box = tab.evaluate(f"document.querySelector('{slider}').getBoundingClientRect().toJSON()")
    return box["x"] + box["width"] / 3, box["y"] + box["height"] / 2


def baseline(browser):
    command = (sys.executable, "-m", "tests.bench.baseline")
    with Server(command=command, cwd=ROOT) as server, Tab(browser) as tab:
        return circle(tab.open(server.url, "document.querySelector('#impulse .point')"), 300, 400)[0]


def run(only=""):
    with Server() as server, sync_playwright() as playwright:
        browser = measuring_browser(playwright)
        with Tab(browser) as tab:
            best, least = circle(tab.open(ONE_LINE, "window.meter"), 300, 400)
        yield "limit page", f"{best:.1f} frames/s, median {least[0]:.0f} ms, p95 {least[1]:.0f} ms", True
        for label, case in CASES.items():
            if not re.search(only, label):
                continue
            with Tab(browser) as tab, Relay(server.port, case.trip) as relay:
                tab.open((relay if case.trip else server).url + link(of_order(case.order)) + case.settings)
                if case.click:
                    tab.click(case.click)
                    tab.wait_for(f"document.querySelector('{case.click}[aria-pressed=true]')")
                rate, lag = circle(tab, *(thumb(tab, case.slider) if case.slider else tab.pixel(HANDLE)))
                size = tab.evaluate("meter.bytes / meter.answers")
            figures = (
                f"{rate:.1f} frames/s ({rate / best:.2f}), median {lag[0]:.0f} ms "
                f"(+{lag[0] - least[0]:.1f}), p95 {lag[1]:.0f} ms, {size / 1e3:.1f} kB"
            )
            yield f"drag, {label}", figures, rate >= case.share * best and lag[0] <= least[0] + case.lag
        if not only:
            yield "callback returns figures", f"{baseline(browser):.1f} frames/s", True
