import pytest
from playwright.sync_api import expect, sync_playwright

from tests.explorer import Explorer
from tests.harness import Server, launch

# How long to wait for the page before failing. Speed is `make bench`'s business.
PATIENCE_MS = 30_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running


@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="package")
def browser(playwright):
    return launch(playwright)


@pytest.fixture(scope="package")
def returning_device(playwright, tmp_path_factory):
    """It keeps Plotly's compiled code from test to test, which halves the time of a visit."""
    return launch(playwright, profile=tmp_path_factory.mktemp("profile"))


@pytest.fixture
def visit(browser, returning_device, server):
    """Opens a page on its own device, with nothing stored. The test fails if any page logs an error."""
    opened = []

    def open_page(link="", *, url=None, size=(1366, 768), before=None, cold=False, **options):
        context = browser.new_context(**options) if cold or options or opened else returning_device
        context.set_default_timeout(PATIENCE_MS)
        page, url = context.new_page(), url or server.url
        opened.append(Explorer(page))
        page.set_viewport_size({"width": size[0], "height": size[1]})
        context.new_cdp_session(page).send(
            "Storage.clearDataForOrigin", {"origin": url, "storageTypes": "local_storage"}
        )
        if before:
            before(page)
        return opened[-1].open(url + link)

    yield open_page
    errors = [error for app in opened for error in app.errors]
    for app in opened:
        (app.page if app.page.context is returning_device else app.page.context).close()
    assert errors == []
