"""Take the README's still pictures: `make pictures`."""

import cmath
import random
from pathlib import Path

import httpx
from playwright.sync_api import sync_playwright

from tests.explorer import Explorer
from tests.harness import Server, launch

HERE = Path(__file__).parent

with Server() as server, sync_playwright() as playwright:
    page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
    app = Explorer(page).open(server.url + "#problem=G(z) = K(z + 1/2)/((z - 1)(z - 1/4))")
    for _ in range(4):
        page.click("#solution .step:not([open]) > summary:visible")
    page.locator(".side-solve").evaluate("panel => panel.scrollTo(0, 0)")
    app.settle().page.screenshot(path=HERE / "solve.png")

    app.follow("lesson=pairs&step=3").present().click("Ask the class").says("#head-count", "answered")
    question, dice = page.evaluate("JSON.parse(localStorage['zetaplane-lead']).question.id"), random.Random(1)
    # Made-up answers, scattered round the right one.
    for device in range(24):
        pole = cmath.rect(dice.uniform(0.82, 0.95), dice.gauss(cmath.pi / 2, 0.1))
        answer = {"poles": [[pole.real, pole.imag], [pole.real, -pole.imag]]}
        vote = {
            "code": app.room,
            "device": f"{device:016x}",
            "question": question,
            "turn": 1,
            "document": answer,
        }
        httpx.post(server.url + "room/vote", json=vote, trust_env=False)
    app.click("Reveal answers").page.wait_for_selector(".mark-bold-poles")
    app.settle().page.screenshot(path=HERE / "teach.png")
