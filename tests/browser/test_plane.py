import numpy as np
import pytest
from playwright.sync_api import expect
from pytest import approx

PAIR = "#poles=0.6+0.5j,0.6-0.5j"
PIXEL = 0.006


def test_everything_follows_while_the_button_is_down(visit):
    app = visit(PAIR)
    before = {name: app.curve(name)[1] for name in ("magnitude", "phase", "impulse")}
    app.verdict_is("stable")
    app.press(0.6 + 0.5j)
    app.move(0.8 + 0.8j)
    app.verdict_is("unstable")
    pole = app.roots("pole")[0]
    assert pole == approx(0.8 + 0.8j, abs=PIXEL)
    a = [1, -2 * pole.real, abs(pole) ** 2]
    assert app.coefficients("a") == approx(a, rel=1e-5)
    app.says("#stability", f"Unstable: a pole at radius {abs(pole):.3g}")
    x, level = app.curve("magnitude")

    def truth(x):
        return -20 * np.log10(np.abs(np.polyval(a, np.exp(1j * np.pi * x))))

    # In motion a curve comes at a screen's precision, and at rest in full.
    assert level == approx(truth(x), abs=np.ptp(level) / 1000)
    for name, old in before.items():
        assert not np.array_equal(app.curve(name)[1], old)
        assert app.page.is_visible(f"#{name} canvas")
        inked = "c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
        assert app.page.eval_on_selector(f"#{name} canvas", inked)
    app.shows_no_nan()
    app.page.mouse.up()
    x, final = app.curve("magnitude")
    assert final == approx(truth(x), abs=1e-3)
    assert app.page.eval_on_selector("#magnitude .settled", "graph => graph.data[0].y") == approx(final)
    assert not app.page.is_visible("#magnitude canvas")


def test_a_handle_is_large_and_does_not_jump(visit):
    app = visit(PAIR)
    assert app.page.locator("[data-root]").first.bounding_box()["width"] >= 44
    app.drag(0.68 + 0.5j, 0.48 + 0.5j)
    assert app.roots("pole")[0] == approx(0.4 + 0.5j, abs=PIXEL)


def test_touch_drags_and_pinches(visit):
    app = visit(PAIR, size=(390, 844), has_touch=True, is_mobile=True)
    app.touch(np.linspace(0.6 + 0.5j, -0.3 + 0.4j, 6))
    assert app.roots("pole") == approx([-0.3 + 0.4j, -0.3 - 0.4j], abs=2 * PIXEL)
    app.touch([0.3, 0.35, 0.4], [0.9, 0.95, 1.0 + 0.2j])
    assert app.doc["zoom"] > 1


def test_keyboard_alone_adds_moves_and_deletes(visit):
    app = visit("#gain=1")
    for key in ("p", "ArrowRight", "ArrowRight", "Shift+ArrowUp"):
        app.page.keyboard.press(key)
    assert app.filter.poles == approx([0.02 + 0.601j, 0.02 - 0.601j])
    app.says("#spoken", "pole at radius 0.601, angle 88.1 degrees")
    app.page.keyboard.press("Delete")
    assert app.roots("pole") == []


def test_a_pair_merges_parts_and_pairs_again_at_the_same_order(visit):
    app = visit(PAIR).drag(0.6 + 0.5j, 0.5 + 0.005j)
    assert app.roots("pole") == approx([0.5, 0.5], abs=PIXEL)
    app.says("#plane", "×2")
    app.drag(0.5, -0.4)
    assert sorted(app.filter.poles.real) == approx([-0.4, 0.5], abs=PIXEL)
    app.drag(-0.4, 0.5).drag(0.5, 0.5 + 0.3j)
    assert np.sort(app.filter.poles) == approx([0.5 - 0.3j, 0.5 + 0.3j], abs=PIXEL)


def test_a_root_placed_on_the_axis_is_single(visit):
    app = visit("#gain=1").click("Add zero").drag(-0.5 + 0.01j)
    assert app.filter.zeros == approx([-0.5], abs=PIXEL)


def test_snapping_and_the_key_that_suspends_it(visit):
    app = visit(PAIR).drag(0.6 + 0.5j, 0.985 * np.exp(1j))
    app.verdict_is("marginal")
    app.page.keyboard.down("Alt")
    app.drag(np.exp(1j), 0.5, 0.985 * np.exp(1j))
    app.verdict_is("stable")


@pytest.mark.parametrize(("key", "kept"), [("r", np.angle), ("a", abs)])
def test_radius_or_angle_only(visit, key, kept):
    app = visit(PAIR)
    app.page.keyboard.down(key)
    pole = app.drag(0.6 + 0.5j, 0.1 + 0.4j).roots("pole")[0]
    assert pole != approx(0.6 + 0.5j, abs=0.1)
    assert kept(pole) == approx(kept(0.6 + 0.5j))


def test_typed_position(visit):
    app = (
        visit(PAIR).drag(0.6 + 0.5j).type("[data-coordinate=r]", "0.9").type("[data-coordinate=angle]", "45")
    )
    assert app.coefficients("a") == approx([1, -1.272792, 0.81], abs=1e-5)


def test_without_mirror_the_views_are_complex(visit):
    app = visit(PAIR).click("Mirror").drag(0.6 + 0.5j, 0.7j)
    assert app.roots("pole")[1] == 0.6 - 0.5j
    assert app.curve("magnitude")[0][[0, -1]] == approx([-1, 1])
    assert [trace["name"] for trace in app.figure("impulse")["traces"][-2:]] == ["real", "imaginary"]


def test_a_far_root_leaves_a_marker_that_brings_it_into_view(visit):
    app = visit("#zeros=5")
    app.page.click(".handle.away")
    assert app.page.locator(".handle.away").count() == 0
    circle = app.page.locator("#plane .circle").bounding_box()
    assert circle["width"] == approx(circle["height"], abs=0.1)


def test_one_drag_is_one_undo_step_and_reload_keeps_everything(visit):
    app = visit(PAIR, fresh=True).drag(0.6 + 0.5j, 0.2 + 0.2j, -0.5 + 0.5j)
    dragged = app.filter
    assert app.click("Undo").roots("pole") == [0.6 + 0.5j, 0.6 - 0.5j]
    assert app.page.is_disabled("#undo")
    assert app.click("Redo").filter == dragged
    before = app.choose("unit", "hz").doc
    app.page.reload()
    assert app.ready().doc == before | {"selected": ""}


def test_a_root_s_angle_is_shown_and_typed_in_the_chosen_unit(visit):
    app, angle = visit("#poles=0.5j,-0.5j&selected=pole0"), "[data-coordinate=angle]"
    for unit, shown, eighth in (
        ("pi", "0.500π", "0.25"),
        ("hz", "4000 Hz", "2000"),
        ("cycles", "0.2500 fs", "0.125"),
    ):
        expect(app.choose("unit", unit).page.locator(angle)).to_have_value(shown)
        assert np.angle(app.type(angle, eighth).filter.poles[0], deg=True) == approx(45)
        assert app.type(angle, "90°").filter.poles[0] == 0.5j
    assert app.type(angle, "400").says("#error", "more than a whole turn").filter.poles[0] == 0.5j
    assert app.type(angle, "60").says("#notice", "read as 60°").filter.poles[0].real == approx(0.25)
