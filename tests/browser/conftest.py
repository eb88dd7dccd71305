import pytest
from playwright.sync_api import sync_playwright

from tests.explorer import Explorer
from tests.harness import Server, launch


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def visit(browser, server):
    """Opens a page on its own device. The test fails if any page logs an error."""
    opened = []

    def open_page(link="", *, url=None, size=(1366, 768), before=None, **options):
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        context.set_default_timeout(10_000)
        opened.append(Explorer(context.new_page()))
        if before:
            before(opened[-1].page)
        return opened[-1].open((url or server.url) + link)

    yield open_page
    errors = [error for app in opened for error in app.errors]
    for app in opened:
        app.page.context.close()
    assert errors == []
