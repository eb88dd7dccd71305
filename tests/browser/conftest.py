from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.devices import Devices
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
def all_devices(playwright, tmp_path_factory):
    return Devices(playwright, tmp_path_factory.mktemp)


@pytest.fixture(scope="module")
def devices(all_devices):
    """Pages are shared only within one file, whose tests always run in the same order."""
    yield all_devices
    all_devices.close_spares()


def load(context, url, link, size, before):
    """Open a new page with nothing stored."""
    context.set_default_timeout(PATIENCE_MS)
    app = Explorer(context.new_page())
    app.page.set_viewport_size(size)
    origin = urljoin(url, "/").removesuffix("/")
    session = context.new_cdp_session(app.page)
    session.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "local_storage"})
    if before:
        before(app.page)
    return app.open(url + link)


def reuse(app, link, size):
    """Take an open page to the link, by way of another that closes whatever the last test opened."""
    app.page.set_viewport_size(size)
    app.page.mouse.move(0, 0)
    app.follow("delay=9").page.evaluate("localStorage.clear(); sessionStorage.clear()")
    return app.follow(link.removeprefix("#")).drawn()


@pytest.fixture
def visit(request, browser, devices, server):
    """Opens a page on a device of its own. The test fails if any page logs an error.

    The page may be one that an earlier test has used, unless the test asks for a `fresh` one, gives its own
    `url`, or does something `before` it loads. A `cold` page is also on a device with empty caches.
    """
    opened, lent, cold_contexts = [], {}, []
    failures_before = request.session.testsfailed

    def open_page(link="", *, url=None, size=(1366, 768), before=None, fresh=False, cold=False, **options):
        viewport = {"width": size[0], "height": size[1]}
        if cold:
            cold_contexts.append(browser.new_context(**options))
            opened.append(load(cold_contexts[-1], url or server.url, link, viewport, before))
            return opened[-1]
        device = devices.free(options, in_use=lent)
        is_shared = not (fresh or url or before or link.startswith("?"))
        if is_shared and device.spare:
            app = reuse(device.take_spare(), link, viewport)
        else:
            device.close_spare()
            app = load(device.context, url or server.url, link, viewport, before)
        opened.append(app)
        lent[device] = app, is_shared
        return app

    yield open_page
    errors = [error for app in opened for error in app.errors]
    has_passed = not errors and request.session.testsfailed == failures_before
    for device, (app, is_shared) in lent.items():
        if is_shared and has_passed:
            device.give_back(app, server.url)
        else:
            app.page.close()
    for context in cold_contexts:
        context.close()
    assert errors == []
