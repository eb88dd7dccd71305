"""The widget in a real JupyterLab: on a laptop, and under a hub's path through jupyter-server-proxy."""

import sys

import nbformat
import pytest
from playwright.sync_api import expect

from tests.harness import free_port, running

pytestmark = pytest.mark.long

CELLS = [
    "import zetaplane\nw = zetaplane.explore('H(z) = z/(z - 0.5)', height=360)\nw",
    "print('pole', 'left' if w.filter.poles[0].real < 0.2 else 'right')",
    "w.filter = ([1], [1, 0.75])",
    "v = zetaplane.explore('y[n] = x[n] + p y[n-1]', height=420)\nv",
    "print('p is', v.letters['p'], 'at', v.filter.poles[0].real); v.letters = {'p': -0.25}",
]
FORGED = "postMessage({filter: {zeros: [], poles: [[0.9, 0]], gain: [1, 0], delay: 0}}, '*')"


@pytest.mark.parametrize("prefix", ["/", "/user/ann@uni.edu/"], ids=["laptop", "hub"])
def test_a_drag_in_a_cell_is_read_in_python_and_the_reverse(browser, tmp_path, prefix):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    notebook.metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "try.ipynb")
    port = free_port()
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=test",
        f"--ServerApp.root_dir={tmp_path}", f"--ServerApp.base_url={prefix}", "--log-level=ERROR",
        "--LabApp.news_url=", "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]  # fmt: skip
    env = {"HOME": str(tmp_path)} | ({"JUPYTERHUB_SERVICE_PREFIX": prefix} if prefix != "/" else {})
    with (
        running(port, sys.executable, "-m", "jupyterlab", *options, env=env),
        browser.new_context(viewport={"width": 1366, "height": 1000}) as context,
    ):
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.goto(f"http://127.0.0.1:{port}{prefix}lab/tree/try.ipynb?token=test")
        page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()

        def run(index):
            page.locator(".jp-Cell .cm-content").nth(index).click()
            page.keyboard.press("Control+Enter")

        run(0)
        frame = page.frame_locator("iframe[title=Zetaplane]")
        pole = frame.locator("[data-root=pole]")
        pole.hover()
        box = pole.bounding_box()
        page.mouse.down()
        page.mouse.move(box["x"] - 40, box["y"] + box["height"] / 2, steps=5)
        page.mouse.up()
        expect(frame.locator("#app")).not_to_have_attribute("data-busy", "")
        page.evaluate(FORGED)
        run(1)
        expect(page.locator(".jp-OutputArea-output").nth(1)).to_contain_text("pole left")
        run(2)
        expect(pole).to_have_attribute("data-re", "-0.75")
        assert ("/proxy/" in page.get_attribute("iframe[title=Zetaplane]", "src")) == (prefix != "/")

        run(3)
        frame = page.frame_locator("iframe[title=Zetaplane]").last
        frame.locator("[data-letter=p]").press("ArrowRight")
        expect(frame.locator("[data-root=pole]")).to_have_attribute("data-re", "0.61")
        expect(frame.locator("#app")).not_to_have_attribute("data-busy", "")
        run(4)
        expect(page.locator(".jp-OutputArea-output").last).to_contain_text("p is 0.61 at 0.61")
        expect(frame.locator("[data-root=pole]")).to_have_attribute("data-re", "-0.25")
        expect(frame.locator("[data-letter=p]")).to_have_value("-0.25")
