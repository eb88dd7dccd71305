"""Take the still pictures of the README and the manual: `make pictures`."""

import cmath
import random
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests import walks
from tests.explorer import Explorer
from tests.harness import Server, launch


def gather_roots(app: Explorer, url: str) -> None:
    """Ask a class to place a pair of poles, and reveal 24 made-up answers scattered around the right one."""
    app.follow("lesson=pairs&step=3").present().click("Ask the class").says("#head-count", "answered")
    dice = random.Random(1)
    poles = [cmath.rect(dice.uniform(0.82, 0.95), dice.gauss(cmath.pi / 2, 0.1)) for _ in range(24)]
    walks.vote(app, url, [{"poles": [[pole.real, pole.imag], [pole.real, -pole.imag]]} for pole in poles])
    app.click("Reveal answers").page.wait_for_selector(".mark-bold-poles")


def main() -> None:
    with Server() as server, sync_playwright() as playwright:
        pictures: dict[str, Callable[[Explorer], None]] = {
            "notch.png": walks.remove_a_whistle,
            "solve.png": walks.work_an_exercise,
            "vote.png": lambda app: walks.ask_a_class(app, server.url),
            "teach.png": lambda app: gather_roots(app, server.url),
        }
        browser = launch(playwright)
        for name, prepare in pictures.items():
            app = Explorer(browser.new_page(viewport={"width": 1366, "height": 768})).open(server.url)
            prepare(app)
            app.drawn().page.screenshot(path=Path(__file__).with_name(name))
            app.page.close()


if __name__ == "__main__":
    main()
