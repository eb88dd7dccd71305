"""The page's other costs: loading, resting, a slow network, sound's delay, and a long drag."""

import asyncio
import contextlib
import threading
import time

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from tests.harness import Server, free_port

from .drag import circle, measuring_browser, metered
from .filters import HANDLE, link, of_order

DELAY, LONG_DRAG = 0.1, 600
TIME_HANDLE = """
window.handleLags = [];
addEventListener("pointermove", (event) => {
  const handle = document.querySelector(".handle.selected")?.transform.baseVal[0].matrix;
  if (!event.buttons || !handle) return;
  window.corner ??= document.querySelector("#plane").getBoundingClientRect();
  handleLags.push(Math.hypot(corner.left + handle.e - event.clientX, corner.top + handle.f - event.clientY));
});"""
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


def first_load(browser, server):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    start = time.monotonic()
    page.goto(server.url, wait_until="commit")
    page.wait_for_selector("[data-root]")
    seconds = time.monotonic() - start
    page.wait_for_selector("#impulse .point")
    whole = time.monotonic() - start
    size = (
        page.evaluate("performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)")
        / 1e6
    )
    page.close()
    figures = f"{size:.2f} MB, draggable after {seconds:.1f} s, Plotly's axes after {whole:.1f} s"
    return "first load", figures, size <= 2.5 and seconds <= 3


def metric(page, name):
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable")

    def read():
        return next(
            each["value"]
            for each in session.send("Performance.getMetrics")["metrics"]
            if each["name"] == name
        )

    return session, read


def idle(browser, server):
    page = metered(browser, server.url).page
    page.wait_for_timeout(2000)
    _, busy = metric(page, "TaskDuration")
    before, sent = busy(), page.evaluate("meter.sent")
    time.sleep(10)
    ms, sent = 1000 * (busy() - before), page.evaluate("meter.sent") - sent
    page.close()
    return "idle for 10 s", f"{ms:.0f} ms of main thread, {sent} frames", ms < 50 and not sent


@contextlib.contextmanager
def slow_proxy(target):
    """Adds DELAY to each round trip."""
    port, loop = free_port(), asyncio.new_event_loop()

    async def relay(reader, writer):
        with contextlib.suppress(ConnectionError):
            while data := await reader.read(1 << 20):
                loop.call_later(DELAY / 2, writer.write, data)
        loop.call_later(DELAY, writer.close)

    async def accept(reader, writer):
        back, forth = await asyncio.open_connection("127.0.0.1", target)
        await asyncio.gather(relay(reader, forth), relay(back, writer))

    threading.Thread(target=loop.run_forever, daemon=True).start()
    proxy = asyncio.run_coroutine_threadsafe(asyncio.start_server(accept, "127.0.0.1", port), loop).result()
    yield f"http://127.0.0.1:{port}/"
    loop.call_soon_threadsafe(proxy.close)


def slow_network(browser, server):
    with slow_proxy(server.port) as url:
        app = metered(browser, url + link(of_order(8)) + "&snap=0")
        app.page.evaluate(TIME_HANDLE)
        rate, lag = circle(app.page, *app.pixel(HANDLE), seconds=10)
        behind = np.max(app.page.evaluate("handleLags.slice(10)"))
        app.page.close()
    # A move waits for the request in flight and then for its own: two round trips, however long the drag.
    figures = f"handle at most {behind:.1f} px behind; {rate:.1f} frames/s, p95 {lag:.0f} ms"
    return "100 ms of network delay", figures, behind < 1 and lag < 3000 * DELAY


def sound(browser, server):
    app = metered(browser, server.url + link(of_order(8)))
    app.page.evaluate(f"async () => {{ {TIME_SOUND} }}")
    app.click("Listen").page.wait_for_timeout(1000)
    circle(app.page, *app.pixel(HANDLE))
    median, worst = np.percentile(np.sum(app.page.evaluate("soundLags.slice(20, -2)"), axis=1), [50, 95])
    app.page.close()
    return "pointer to sound", f"median {median:.0f} ms, p95 {worst:.0f} ms, before the device", worst <= 100


def long_drag(browser, server):
    app = metered(browser, server.url + link(of_order(8)))
    (session, heap), (_, nodes) = metric(app.page, "JSHeapUsedSize"), metric(app.page, "Nodes")
    marks = []
    for _ in range(10):
        pole = complex(*app.doc["poles"][0])
        circle(app.page, *app.pixel(pole), seconds=LONG_DRAG / 10 - 1)
        app.settle().page.evaluate("meter.lags = []")
        session.send("HeapProfiler.collectGarbage")
        marks.append((heap() / 1e6, nodes(), psutil.Process(server.process.pid).memory_info().rss / 1e6))
    app.page.close()
    early, late = marks[1], marks[-1]
    names = ("heap {:.1f} → {:.1f} MB", "nodes {:.0f} → {:.0f}", "server {:.0f} → {:.0f} MB")
    figures = ", ".join(name.format(*pair) for name, *pair in zip(names, early, late, strict=True))
    return "drag, minute 2 → 10", figures, bool(np.all(np.subtract(late, early) < (2, 100, 5)))


def run(only=""):
    with Server() as server, sync_playwright() as playwright:
        browser = measuring_browser(playwright)
        for part in (first_load, idle, slow_network, sound, long_drag):
            if only in part.__name__:
                yield part(browser, server)
