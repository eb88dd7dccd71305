"""A real server and a real browser, for tests and benchmarks."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx

ROOT = Path(__file__).parents[1]
START_SECONDS = 60
# A name that is not localhost, so that the page is as insecure as it is in a classroom.
PLAIN_HOST = "classroom.test"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for_port(port, process):
    deadline = time.monotonic() + START_SECONDS
    while True:
        assert process.poll() is None, f"{process.args} ended with {process.returncode}"
        assert time.monotonic() < deadline, f"{process.args} did not start"
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)


@contextlib.contextmanager
def running(port, *command, env=None):
    """Another program, from when it listens on `port`."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | (env or {})) as process:
        try:
            wait_for_port(port, process)
            yield
        finally:
            process.terminate()


class Server:
    def __init__(
        self, *arguments, command=(sys.executable, str(ROOT / "app.py")), port=None, env=None, cwd=None
    ):
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}/"
        self.plain_url = f"http://{PLAIN_HOST}:{self.port}/"
        self.command = [*command, *arguments, "--port", str(self.port), "--no-browser"]
        self.options = {"env": os.environ | (env or {}), "cwd": cwd, "stdout": subprocess.DEVNULL}

    def start(self):
        self.process = subprocess.Popen(self.command, **self.options)
        try:
            wait_for_port(self.port, self.process)
            httpx.get(self.url, timeout=START_SECONDS, trust_env=False).raise_for_status()
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self):
        self.process.terminate()
        self.process.wait(20)

    __enter__ = start

    def __exit__(self, *_):
        self.stop()


def find_program(*names):
    """Return the path of the first of these programs that is installed, or None."""
    for name in names:
        if path := shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin"):
            return path
    return None


def program(*names):
    path = find_program(*names)
    assert path, f"{names[0]} is not installed; `make test-long` installs it"
    return path


def launch(playwright, *flags, profile=None, **context_options):
    """A browser or, given a folder for its profile, a context that keeps its caches there."""
    # With no path, Playwright takes the Chromium that it fetched, and fails if there is none.
    path = find_program(os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    rules = f"--host-resolver-rules=MAP {PLAIN_HOST} 127.0.0.1"
    options = {"executable_path": path, "args": [rules, "--no-proxy-server", *flags]}
    if profile:
        return playwright.chromium.launch_persistent_context(profile, **options, **context_options)
    return playwright.chromium.launch(**options)
