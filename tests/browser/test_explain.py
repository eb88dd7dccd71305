import re

import numpy as np
import pytest
from pytest import approx


def numbers(app, selector):
    return [float(text.replace("−", "-")) for text in app.page.locator(selector).all_text_contents()]


def test_row_2_the_probe_at_j_reads_a_quarter_of_fs_and_the_markers_are_linked(visit):
    app = visit("#poles=0.5&probe=1&unit=hz&fs=8000").drag(np.exp(0.25j * np.pi), 1.03j)
    app.says(".card-probe", "Arrows to 2 kHz")
    app.says(".card-probe tfoot", "0.8944")
    box = app.page.locator("#phase .probe-cursor").bounding_box()
    assert app.page.locator("#magnitude .probe-cursor").bounding_box()["x"] == box["x"]
    app.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20)
    app.page.mouse.down()
    app.page.mouse.move(1360, box["y"] + 20, steps=4)
    app.page.mouse.up()
    marker = app.settle().page.locator("#probe-marker").bounding_box()
    assert marker["x"] + marker["width"] / 2 == approx(app.pixel(-1)[0], abs=1)


def test_off_the_circle_the_sums_settle_or_run_away(visit):
    app = visit("#poles=0.7&probe=1&probe_at=0").drag(1, 1.3)
    assert app.curve("sums", -2)[1][-1] == approx(1 / (1 - 0.7 / app.doc["probe_r"]), rel=1e-3)
    app.drag(app.doc["probe_r"], 0.4).says("#sums", "never settles")


def test_the_probe_sweeps_until_it_is_stopped(visit):
    app = visit("#probe=1")
    # Not `app.click`: a page in motion need never settle.
    app.page.get_by_role("button", name="Sweep the probe").click()
    app.page.wait_for_function("document.querySelector('[data-setting=probe_at]').value > 0.28")
    assert app.click("Sweep the probe").module("core/state", "m.moving()") is False


@pytest.mark.parametrize(
    ("form", "held"),
    [
        # Worked by hand for y = 2x + 3x₁ + x₂ + 0.5y₁ − 0.25y₂, whose h starts 2, 4, 2.5, 0.25.
        ("direct1", [[1, 0, 2, 0], [0, 1, 4, 2], [0, 0, 2.5, 4]]),
        ("direct2", [[1, 0], [0.5, 1], [0, 0.5]]),
        ("transposed", [[4, 0.5], [2.5, -1], [0.25, -0.625]]),
    ],
)
def test_stepping_a_biquad(visit, form, held):
    app = visit("#b=2,3,1&a=1,-0.5,0.25").click("Structure", "tab").choose("structure", form)
    assert not any(numbers(app, "[data-register]"))
    for registers in held:
        assert numbers(app.click("Step"), "[data-register]") == approx(registers, abs=1e-12)
    assert app.curve("clocked")[1] == approx([2, 4, 2.5, 0.25])


OVERLAPS = """svg => {
  const boxes = [...svg.querySelectorAll("text")].map(t => [t.textContent, t.getBoundingClientRect()]);
  return boxes.flatMap(([name, a], i) => boxes.slice(0, i).filter(([, b]) =>
    a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom).map(() => name));
}"""


@pytest.mark.parametrize(
    "link", ["#", "#b=1,-2.123,3.456,4,5,6,7,8,-9.87e-5&a=1,.1,.2,.3,.1,.2,.1,.2,-.1234&"]
)
def test_no_label_of_a_diagram_overlaps_another(visit, link):
    app = visit(link + "tab=structure&clock=9")
    for form in ("direct1", "direct2", "transposed", "cascade"):
        assert app.choose("structure", form).page.eval_on_selector("#diagram svg", OVERLAPS) == []


def test_a_pin_stays_while_the_filter_moves_and_survives_a_reload(visit):
    app = visit("#poles=0.9").menu("Explain").click(re.compile("^Pin this filter")).drag(0.9, 0.5)
    app.page.reload()
    assert app.ready().curve("magnitude", 0)[1][0] == approx(20)
    assert len(app.click("Unpin").figure("magnitude")["traces"]) == 1


def test_the_heat_map_follows_a_drag(visit):
    app = visit("#poles=0.5&heat=1")
    image = "document.querySelector('.heat').toDataURL()"
    before = app.page.evaluate(image)
    app.press(0.5)
    app.move(-0.5)
    assert app.settle().page.evaluate(image) != before


def test_the_surface_follows_a_drag_from_the_same_viewpoint(visit):
    app = visit("#poles=0.5&tab=surface")
    picture = "document.querySelector('#surface').toDataURL()"
    home = app.module("plots/relief", "m.camera")
    app.page.mouse.move(950, 300)
    app.page.mouse.down()
    app.page.mouse.move(1050, 320, steps=3)
    app.page.mouse.up()
    turned = app.module("plots/relief", "m.camera")
    app.press(0.5)
    app.move(0.4)
    before = app.settle().page.evaluate(picture)
    app.move(-0.8)
    assert app.settle().page.evaluate(picture) != before
    assert app.module("plots/relief", "m.camera") == turned != home
