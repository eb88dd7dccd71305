"""The live path on a slow or a thin line. What is counted is order and queues, never speed."""

import time

import numpy as np
import pytest
from pytest import approx

from tests.browser.test_classroom import NO_SOCKETS
from tests.relay import Relay

# h[1] is the pole, so each painting of the impulse response says which position it shows.
RECORD = """(() => {
  const plot = m.plots.get("impulse"), draw = plot.draw.bind(plot);
  window.painted = [];
  plot.draw = () => { painted.push(plot.figure.traces.at(-1).y[1]); draw(); };
})()"""


def sweep(app, steps=120):
    app.module("plots/plot", RECORD)
    (x, y), (end, _) = app.pixel(-0.8), app.pixel(0.8)
    app.press(-0.8)
    for across in np.linspace(x, end, steps):
        app.page.mouse.move(across, y)
        time.sleep(0.01)
    app.page.mouse.up()
    painted = np.array(app.settle().page.evaluate("painted"))
    # Moving frames are in steps of a 2,048th of the axis.
    assert np.diff(painted).min() > -0.002 and painted[-1] == approx(app.filter.poles[0].real, abs=1e-6)
    return painted


@pytest.mark.parametrize("script", ["", NO_SOCKETS], ids=["socket", "post"])
@pytest.mark.long
def test_on_a_slow_line_several_requests_are_under_way_and_frames_keep_their_order(visit, server, script):
    with Relay(server.port) as relay:
        app = visit("#poles=-0.8&snap=0", url=relay.url, before=lambda page: page.add_init_script(script))
        relay.delay, started = 0.4, time.monotonic()
        painted = sweep(app, 200)
        assert len(set(painted.round(3))) > 1.5 * (time.monotonic() - started) / relay.delay
        app.page.goto("about:blank")


@pytest.mark.parametrize("script", ["", NO_SOCKETS], ids=["socket", "post"])
@pytest.mark.long
def test_on_a_thin_line_no_queue_grows(visit, server, script):
    with Relay(server.port) as relay:
        app = visit("#poles=-0.8&snap=0", url=relay.url, before=lambda page: page.add_init_script(script))
        relay.rate = 20_000
        sweep(app, 200)
        # A handful of moving frames, and the one at full precision. Unpaced, it would be a hundred.
        assert relay.longest_queue * relay.rate < 30_000
        app.page.goto("about:blank")


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_a_moving_curve_is_the_settled_one_to_a_pixel_and_keeps_its_notch(visit, scale):
    app = visit("#zeros=0.6+0.8j,0.6-0.8j&poles=0.597+0.796j,0.597-0.796j,-0.5&snap=0&axis=" + scale)
    app.press(-0.5)
    app.move(-0.7)
    x, y = app.curve("magnitude")
    app.page.mouse.up()
    fine_x, fine_y = app.curve("magnitude")
    assert len(x) < len(fine_x) * 0.6 and x[y.argmin()] == approx(fine_x[fine_y.argmin()], abs=1 / 4096)
    shown = fine_y > -3
    assert y.min() < -200 and np.interp(fine_x, x, y)[shown] == approx(fine_y[shown], abs=0.3)


def test_a_second_visit_comes_from_the_cache(visit):
    app = visit(cold=True)
    app.page.goto(app.page.url.replace("#", "?again#"))
    fetched = (
        "performance.getEntriesByType('resource').filter(each => each.transferSize).map(each => each.name)"
    )
    assert [
        name for name in app.ready().page.evaluate(fetched) if name.partition("?")[0].endswith(("js", "css"))
    ] == []
