"""The page's other costs: loading, resting, sound's delay, and a long drag."""

import time

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from tests.bench.drag import circle
from tests.bench.filters import HANDLE, link, of_order
from tests.bench.limits import BARE_PLOTLY
from tests.bench.tab import Tab, measuring_browser
from tests.harness import Server
from tests.relay import Relay

LONG_DRAG = 600
# From a move of the pointer to the middle of the fade into the filter that it made, on the audio clock.
TIME_SOUND = """
window.soundLags = [];
const ramp = AudioParam.prototype.linearRampToValueAtTime;
const { Speaker } = await import("./assets/sound/speaker.mjs");
const change = Speaker.prototype.change;
let context;
Speaker.prototype.change = function () { context = this.context; change.call(this); };
AudioParam.prototype.linearRampToValueAtTime = function (value, end) {
  const ahead = 1000 * (end - context.currentTime) - 12.5;
  if (value) soundLags.push([performance.now() - meter.newestMove, ahead]);
  return ramp.call(this, value, end);
};"""


def first_load(tab, server):
    with Tab(tab.browser) as other:
        bare = other.open(server.url + "assets/native.js", "document.body").evaluate(BARE_PLOTLY)
    tab.open(server.url, "document.querySelector('#impulse .point')")
    size = (
        tab.evaluate("performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)")
        / 1e6
    )
    # The handles are seen once the task that made them is over.
    tasks = tab.evaluate("meter.tasks.map((task) => [task.startTime, task.duration])")
    made = tab.evaluate("meter.handlesAt")
    shown = max([made, *(start + ms for start, ms in tasks if start <= made)]) / 1000
    longest = max((ms for start, ms in tasks if start > made), default=0)
    figures = (
        f"{size:.2f} MB, shown after {shown:.1f} s ({shown / bare:.2f} of "
        f"bare Plotly), then {longest:.0f} ms at most"
    )
    return "first load", figures, size <= 2.5 and shown <= 1.5 * bare and longest <= 250


def slow_start(_tab, server):
    """What a round trip of 100 ms adds to the time until the handles are there, from a cold cache."""
    times = {0.0: [], 0.1: []}
    for trip in [*times] * 3:
        with Tab(_tab.browser) as tab, Relay(server.port, trip) as relay:
            times[trip].append(
                tab.open(relay.url + link(of_order(8)), "meter.handlesAt").evaluate("meter.handlesAt")
            )
    near, far = (np.median(each) / 1000 for each in times.values())
    return "start, round trip of 100 ms", f"handles after {far:.2f} s, against {near:.2f} s", far <= near + 1


def idle(tab, server):
    tab.open(server.url, "document.querySelector('#impulse .point')")
    before, sent = tab.metric("TaskDuration"), tab.evaluate("meter.sent")
    time.sleep(10)
    ms, sent = 1000 * (tab.metric("TaskDuration") - before), tab.evaluate("meter.sent") - sent
    return "idle for 10 s", f"{ms:.0f} ms of main thread, {sent} frames", ms < 50 and not sent


def sound(tab, server):
    tab.open(server.url + link(of_order(8))).evaluate(f"(async () => {{ {TIME_SOUND} }})()")
    tab.click("#listen")
    time.sleep(1)
    circle(tab, *tab.pixel(HANDLE))
    median, worst = np.percentile(np.sum(tab.evaluate("soundLags.slice(20, -2)"), axis=1), [50, 95])
    return "pointer to sound", f"median {median:.0f} ms, p95 {worst:.0f} ms, before the device", worst <= 100


def long_drag(tab, server):
    tab.open(server.url + link(of_order(8)))
    marks = []
    for _ in range(10):
        pole = complex(*tab.evaluate("import('./assets/core/state.mjs').then(m => m.doc.poles[0])"))
        circle(tab, *tab.pixel(pole), seconds=LONG_DRAG / 10 - 1)
        time.sleep(1)
        tab.evaluate("meter.reset()")
        tab.call("HeapProfiler.collectGarbage")
        memory = psutil.Process(server.process.pid).memory_info().rss
        marks.append((tab.metric("JSHeapUsedSize") / 1e6, tab.metric("Nodes"), memory / 1e6))
    early, late = marks[1], marks[-1]
    names = ("heap {:.1f} → {:.1f} MB", "nodes {:.0f} → {:.0f}", "server {:.0f} → {:.0f} MB")
    figures = ", ".join(name.format(*pair) for name, *pair in zip(names, early, late, strict=True))
    return "drag, minute 2 → 10", figures, bool(np.all(np.subtract(late, early) < (2, 100, 5)))


def run(only=""):
    with Server() as server, sync_playwright() as playwright:
        browser = measuring_browser(playwright)
        for part in (first_load, slow_start, idle, sound, long_drag):
            if only in part.__name__:
                with Tab(browser) as tab:
                    yield part(tab, server)
