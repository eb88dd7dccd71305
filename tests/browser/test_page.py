import re
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect
from pytest import approx

from components.model.link import FIRST_VIEW
from dsp.design.classic import design
from tests.bench.filters import link
from tests.harness import Server


def test_first_load_is_small_and_local(visit, server):
    requests = []
    visit(cold=True, before=lambda page: page.on("requestfinished", lambda request: requests.append(request)))
    # The page makes its modules from the bundle. They are blobs, which never touch the network.
    requests = [request for request in requests if not request.url.startswith("blob:")]
    assert {urlsplit(request.url).netloc for request in requests} == {urlsplit(server.url).netloc}
    assert sum(request.sizes()["responseBodySize"] for request in requests) < 2_500_000


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080), (390, 844)])
def test_nothing_overflows(visit, size):
    page = visit(size=size).page
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert size[0] < 500 or page.evaluate("document.documentElement.scrollHeight") <= size[1]


def test_editing_one_coefficient_keeps_the_others_exact(visit):
    app = visit("#b=1&a=1,-1.23456789012,0.5")
    app.type("#coeff-a", app.page.input_value("#coeff-a").replace("0.5", "0.6"))
    assert app.filter.to_ba()[1] == approx([1, -1.23456789012, 0.6], abs=1e-13)


def test_a_mistyped_coefficient_is_named_and_the_filter_stays(visit):
    app = visit().type("#coeff-b", "1, oops")
    app.says("#error", "b, entry 2: “oops”")
    assert app.filter == FIRST_VIEW


def test_a_bad_link_is_named(visit):
    app = visit("#poles=0.5,<b>x</b>")
    app.says("#error", "poles, entry 2: “<b>x</b>”")


def test_notation_settings_change_only_the_display(visit):
    app = visit("#poles=0.9").menu("Settings").choose("sign", "oppenheim").choose("symbol", "z")
    assert app.coefficients("a") == approx([0.9])
    assert "ζ" not in app.page.inner_text("main")
    assert app.type("#coeff-a", "0.5").filter.poles == approx([0.5])


def test_held_gain_follows_a_drag(visit):
    app = visit("#poles=0.9").choose("hold", "dc").drag(0.9, 0.5)
    assert app.curve("magnitude")[1][0] == approx(0, abs=1e-5)
    assert app.filter.gain == approx(0.5, abs=0.01)


def test_an_example_says_what_to_notice(visit):
    app = visit().menu("Examples")
    app.page.get_by_text("Oscillator", exact=True).click()
    app.verdict_is("marginal")
    app.says("#notice", "ring for ever")


def test_a_blocked_websocket_falls_back_to_http(visit):
    app = visit(
        "#poles=0.5", before=lambda page: page.route_web_socket("**/live", lambda socket: socket.close())
    )
    app.press(0.5)
    app.move(1.2)
    app.verdict_is("unstable")
    assert app.coefficients("a") == approx([1, -1.2], abs=0.01)


def test_the_page_outlives_the_server(visit):
    with Server() as server:
        app = visit("#poles=0.5", url=server.url)
        server.stop()
        expect(app.page.locator("#offline")).to_be_visible()
        assert app.page.is_visible("#app.stale")
        app.press(0.5)
        app.move(1.2)
        app.page.mouse.up()
        server.start()
        app.verdict_is("unstable")
        expect(app.page.locator("#offline")).to_be_hidden()
        app.page.goto("about:blank")
    app.errors[:] = [error for error in app.errors if "ERR_CONNECTION" not in error]


PAINT_BOTH_WAYS = """{
  const trace = {style: "main", x: [10, 60, 70, 120, 150, 160, 190], y: [80, 20, -900, 50, 50, 5000, 10]};
  const [ours, plain] = [0, 1].map(() => new OffscreenCanvas(200, 100).getContext("2d"));
  m.paintTrace(ours, trace, Number, Number);
  trace.x.forEach((x, index) => plain.lineTo(x, trace.y[index]));
  Object.assign(plain, {lineWidth: 2.25, lineJoin: "bevel"}).stroke();
  return [ours, plain].map((canvas) => [...canvas.getImageData(0, 0, 200, 100).data]);
}"""


def test_the_live_pen_draws_what_a_plain_stroke_does(visit):
    ours, plain = np.array(visit().module("plots/traces", PAINT_BOTH_WAYS))[:, 3::4] / 255
    assert plain[ours > 0.5].min() > 0
    assert ours[plain > 0.9].min() > 0.3
    assert ours.sum() == approx(plain.sum(), rel=0.2)


def test_formulas_rewritten_in_a_drag_are_those_of_a_fresh_page(visit):
    app = visit("#zeros=-1&poles=0.5+0.5j,0.5-0.5j").drag(0.5 + 0.5j, 0.3 + 0.6j, -0.4 + 0.3j, -0.6 + 0.5j)
    formulas = app.page.locator(".coefficients .formula")
    dragged = formulas.all_text_contents()
    app.page.reload()
    app.ready()
    assert len(dragged) == 2
    assert formulas.all_text_contents() == dragged


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080), (390, 844)])
def test_long_formulas_lose_whole_terms_and_keep_their_feedback(visit, size):
    app = visit(link(design("butterworth", order=8)) + "&gain=2.39596e-5&panel=design", size=size)
    for name in ("transfer", "equation"):
        assert app.page.eval_on_selector(f".{name}", "e => e.scrollWidth <= e.clientWidth")
    assert re.search(r"x\[n\].*⋯.*4\.78451y\[n−1\].*⋯", "".join(app.page.inner_text(".equation").split()))
    assert app.page.eval_on_selector("#coeff-gain", "e => e.scrollWidth <= e.clientWidth")


def test_a_zoomed_plot_says_so_and_lets_go_for_an_example(visit):
    app = visit("#poles=0.9")
    box, reset = (
        app.page.locator("#magnitude").bounding_box(),
        app.page.get_by_role("button", name="Reset zoom"),
    )
    for leave in (reset.click, lambda: app.menu("Examples").click(re.compile("^Notch"))):
        app.page.mouse.move(box["x"] + 80, box["y"] + 20)
        app.page.mouse.down()
        app.page.mouse.move(box["x"] + 200, box["y"] + 70, steps=5)
        app.page.mouse.up()
        expect(reset).to_be_visible()
        leave()
        expect(reset).to_be_hidden()
        assert app.module("plots/plot", "m.plots.get('magnitude').ranges.x") == [0, 1]


def test_number_boxes_take_expressions_and_complain_beside_themselves(visit):
    app = visit("#poles=0.5j,-0.5j&selected=pole0&probe=1")
    app.type("[data-coordinate=r]", "1/sqrt(2)").type("[data-coordinate=angle]", "pi/4")
    assert app.filter.poles[0] == approx(0.5 + 0.5j)
    for text, fraction in (("1 kHz", 0.125), ("45°", 0.25), ("0.5π", 0.5), ("3/4", 0.75)):
        assert app.type(".card-probe input[title=Frequency]", text).doc["probe_at"] == fraction
    assert app.type("input[data-setting=length]", "2^5").doc["length"] == 32
    app.type("input[data-setting=length]", "1 kHz").says("#error", "not in kHz")
    box, error = (app.page.locator(each).bounding_box() for each in ("input[data-setting=length]", "#error"))
    assert abs(error["y"] + error["height"] - box["y"]) < 10 and app.doc["length"] == 32


def test_a_change_of_tab_is_no_undo_step(visit):
    app = visit(fresh=True).click("Signals", role="tab")
    expect(app.page.locator("#undo")).to_be_disabled()


def test_an_old_browser_is_told_so(visit):
    app = visit(before=lambda page: page.add_init_script("delete window.MathMLElement"))
    expect(app.page.locator("#too-old")).to_be_visible()
