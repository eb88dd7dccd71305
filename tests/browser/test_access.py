"""WCAG 2.2 AA, as far as a machine can tell."""

import pytest

from tests.harness import ROOT

AUDIT = """async () => {
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
  const { violations } = await axe.run({ runOnly: tags, resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 120)}`));
}"""
LINKS = [
    "probe=1&stages=1&modes=1&quantise=1&heat=1&pin=poles%3D0.9&selected=pole0",
    "panel=design&poles=1.1&probe=1&probe_r=1.2",
    "tab=signals&signal=sequence&walk=1",
    "tab=structure",
    "tab=surface",
    "tab=structure&fixed=1",
    "panel=design&mask=1",
    "tab=sampling&poles=0.9",
    "tab=sampling&lab=rates",
    "tab=sampling&lab=converter",
    "panel=lessons",
    "panel=write",
    "problem=1/(z-0.5)",
    "lesson=notch&step=3",
    "challenge=choose&answer=1",
]


@pytest.mark.parametrize(("theme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
@pytest.mark.long
def test_axe_finds_nothing_in_any_tab_panel_or_dialog(visit, theme, size):
    app, found = visit(size=size, color_scheme=theme), {}
    app.page.add_script_tag(path=ROOT / "node_modules/axe-core/axe.min.js")

    def audit(name):
        found.update(dict.fromkeys(app.settle().page.evaluate(AUDIT), name))

    audit("first view")
    for name in ("Examples", "Explain", "Settings"):
        app.menu(name)
        audit(name)
        app.page.keyboard.press("Escape")
    for name in ("Open", "Share", "Help", "In full"):
        app.click(name)
        if name == "Open":
            app.page.fill("#open-text", "b0=1, a1=0.5")
            app.says("#open-preview", "Which")
        audit(name)
        app.page.keyboard.press("Escape")
    for link in LINKS:
        app.follow(link)
        audit(link)
    app.follow("zoom=1").click("Listen").present()
    audit("Present")
    assert found == {}


@pytest.mark.parametrize("size", [(683, 384), (320, 568)])
@pytest.mark.long
def test_at_200_percent_zoom_nothing_runs_off_the_side(visit, size):
    app = visit(size=size)
    for link in LINKS:
        app.follow(link)
        assert app.settle().page.evaluate("document.documentElement.scrollWidth") <= size[0], link
