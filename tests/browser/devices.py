"""The laptops and phones of the browser tests. They are kept from test to test, since loading a page is slow.

A first load takes twice as long as one with Plotly's compiled code in the cache, and that takes ten times as
long as following a link in a page that is already open.
"""

from tests.explorer import Explorer
from tests.harness import launch

# Whether a link would replace all that a test has left, apart from undo history and a lesson's progress.
IS_AS_NEW = """async () => {
  const { moving } = await import("./assets/core/state.mjs");
  const leftOpen = "dialog[open], details.menu[open], #listen[aria-pressed=true], #app.stale";
  const stored = Object.keys({ ...localStorage, ...sessionStorage });
  const harmless = ["zetaplane-progress", "zetaplane-before-lesson"];
  return !moving() && !document.querySelector(leftOpen) && stored.every((key) => harmless.includes(key));
}"""


class Device:
    """A browser that keeps its caches, and perhaps a page that an earlier test of the same file left open."""

    def __init__(self, playwright, profile, options):
        self.context = launch(playwright, profile=profile, **options)
        self.spare = None

    def take_spare(self):
        spare, self.spare = self.spare, None
        return spare

    def close_spare(self):
        if spare := self.take_spare():
            spare.page.close()

    def give_back(self, app: Explorer, url: str):
        """Keep the page for the next test if it is still at `url` and as new, and close it otherwise."""
        page = app.page
        if not page.is_closed() and page.url.partition("#")[0] == url and page.evaluate(IS_AS_NEW):
            self.spare = app
        else:
            page.close()


class Devices:
    """Each device is started when it is first asked for."""

    def __init__(self, playwright, make_folder):
        self.playwright = playwright
        self.make_folder = make_folder
        self.started = {}

    def free(self, options, in_use):
        """Return a device with these options of Playwright's that is not among those in use."""
        alike = self.started.setdefault(repr(sorted(options.items())), [])
        for device in alike:
            if device not in in_use:
                return device
        alike.append(Device(self.playwright, self.make_folder("profile"), options))
        return alike[-1]

    def close_spares(self):
        for alike in self.started.values():
            for device in alike:
                device.close_spare()
