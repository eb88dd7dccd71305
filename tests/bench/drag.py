"""Drag a pole in circles with real pointer events."""

import itertools
import json
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import sync_playwright
from websockets.sync.client import connect

from tests.explorer import Explorer
from tests.harness import ROOT, Server, free_port, launch

from .filters import HANDLE, link, of_order

SECONDS, WARM_UP = 5, 1
RADIUS_PX = 35
MOUSE_HZ = 125
DEBUG_PORT = free_port()


class Case(NamedTuple):
    order: int
    least_rate: float
    most_lag: float = np.inf
    settings: str = ""
    click: str = ""


CASES = {
    "order 8": Case(8, 55, 40),
    "order 64": Case(64, 30),
    "probe, heat map, stages": Case(8, 40, settings="&probe=1&heat=1&stages=1"),
    "Structure": Case(8, 40, settings="&tab=structure&structure=cascade&clock=9"),
    "sound on": Case(8, 40, click="#listen"),
    "Signals": Case(8, 40, settings="&tab=signals"),
    "lesson open": Case(8, 40, settings="&lesson=notch&step=3"),
    "Surface": Case(8, 0, settings="&tab=surface"),
}


def circle(page, x, y, seconds=SECONDS):
    """Returns changed frames a second, and the 95th percentile of the lag in ms.

    Events go straight to the browser at a mouse's rate, whether or not the page keeps up.
    """
    target = page.context.new_cdp_session(page).send("Target.getTargetInfo")["targetInfo"]["targetId"]
    with connect(f"ws://127.0.0.1:{DEBUG_PORT}/devtools/page/{target}", proxy=None, max_queue=None) as mouse:
        ids = itertools.count()

        def send(kind, turn=0.0):
            place = {"x": x + RADIUS_PX * np.sin(turn), "y": y + RADIUS_PX * (np.cos(turn) - 1)}
            event = {"type": kind, "button": "left", "buttons": 1, "clickCount": 1, **place}
            mouse.send(json.dumps({"id": next(ids), "method": "Input.dispatchMouseEvent", "params": event}))

        send("mousePressed")
        for duration in (WARM_UP, seconds):
            page.evaluate("meter.frames = 0; meter.lags = []; meter.start = performance.now()")
            start = time.monotonic()
            while (elapsed := time.monotonic() - start) < duration:
                send("mouseMoved", 2 * np.pi * elapsed)
                time.sleep(1 / MOUSE_HZ - elapsed % (1 / MOUSE_HZ))
        meter = page.evaluate("({...meter, ms: performance.now() - meter.start})")
        send("mouseReleased")
    return 1000 * meter["frames"] / meter["ms"], np.percentile(meter["lags"] or [np.nan], 95)


def measuring_browser(playwright):
    return launch(playwright, f"--remote-debugging-port={DEBUG_PORT}")


def metered(browser, url):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(path=Path(__file__).with_name("meter.js"))
    return Explorer(page).open(url)


def baseline(browser):
    with Server(command=(sys.executable, "-m", "tests.bench.baseline"), cwd=ROOT) as server:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.url)
        page.wait_for_selector("#impulse .point")
        rate = circle(page, 300, 400)[0]
        page.close()
    return rate


def run(only=""):
    with Server() as server, sync_playwright() as playwright:
        browser = measuring_browser(playwright)
        for label, case in CASES.items():
            if only not in label:
                continue
            app = metered(browser, server.url + link(of_order(case.order)) + case.settings)
            if case.click:
                app.page.click(case.click)
            app.page.wait_for_timeout(1000)
            surfaces = "Number(document.querySelector('#surface').dataset.drawn ?? 0)"
            before = app.page.evaluate(surfaces)
            rate, lag = circle(app.page, *app.pixel(HANDLE))
            drawn = (app.page.evaluate(surfaces) - before) / (WARM_UP + SECONDS)
            app.page.close()
            met = rate >= case.least_rate and lag <= case.most_lag and not app.errors
            yield (
                f"drag, {label}",
                f"{rate:.1f} frames/s, p95 {lag:.0f} ms" + f", {drawn:.1f} surfaces/s" * bool(drawn),
                met,
            )
            if label == "order 8":
                slow = baseline(browser)
                yield (
                    "callback returns figures",
                    f"{slow:.1f} frames/s; ours is {rate / slow:.1f} times that",
                    True,
                )
