"""Start the solver's process, send it requests, and stop it if it takes too long. worker.py is its other end.

Algebra can take any time and any memory, so it needs a process that can be stopped. That also keeps SymPy,
and its hold on the interpreter, out of the caller's process.
"""

import atexit
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import FilterError
from .results import Request

# The limit for a request. With the second or two that a start takes, this is within ten.
SECONDS = 7
# The limit for a start, which is only meant to catch one that hangs.
START_SECONDS = 120
TOO_LONG = f"This takes longer to work out than the limit of {SECONDS} seconds. Try a smaller problem."
# The seconds that are left of a shared limit, in a list so that each request can take from them.
_time_left: ContextVar[list[float] | None] = ContextVar("time_left", default=None)


@cache
def adapter(kind: Any) -> Any:
    """Return what turns JSON's lists and dictionaries into a value of that type."""
    from pydantic import TypeAdapter

    return TypeAdapter(kind)


class Solver:
    """The solver's process, which starts on first use. Callers take turns."""

    def __init__(self) -> None:
        self.turn = threading.Lock()
        self.child: subprocess.Popen[str] | None = None
        atexit.register(self.stop)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forget)

    def _forget(self) -> None:
        """Start afresh in a forked copy, which must not use its parent's process or lock."""
        self.turn, self.child = threading.Lock(), None

    def _start(self) -> None:
        """Start the process, and wait for the line that says that it is ready."""
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        self.child = subprocess.Popen(
            # -P leaves out the working folder, where a student's own dsp.py may lie.
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"},
        )
        if not self._read_line(START_SECONDS):
            raise FilterError("The solver did not start. Is SymPy installed?")

    def _read_line(self, seconds: float) -> str:
        """Return the process's next line. If none comes in time, stop the process and return ""."""
        assert self.child and self.child.stdout
        timer = threading.Timer(seconds, self.child.kill)
        timer.start()
        line = ""
        try:
            line = self.child.stdout.readline()
        finally:
            timer.cancel()
            # After Ctrl+C too, or the next caller would get this answer.
            if not line:
                self.stop()
        return line

    def stop(self) -> None:
        if child := self.child:
            self.child = None
            child.kill()
            child.communicate()

    def warm(self) -> None:
        """Start the process if it is not running."""
        with self.turn:
            if not self.child or self.child.poll() is not None:
                self._start()

    @contextmanager
    def time_limit(self) -> Iterator[None]:
        """Let the requests that are made inside share the time that one would have."""
        token = _time_left.set([SECONDS])
        try:
            yield
        finally:
            _time_left.reset(token)

    def ask(self, request: Request, result: Any) -> Any:
        """Return the answer to a request, as a value of the type `result`."""
        left = _time_left.get() or [SECONDS]
        if left[0] < 0:
            raise FilterError(TOO_LONG)
        self.warm()
        with self.turn:
            if not self.child:
                self._start()
            assert self.child and self.child.stdin
            print(json.dumps(asdict(request)), file=self.child.stdin, flush=True)
            started = time.monotonic()
            reply = json.loads(self._read_line(left[0]) or "{}")
            left[0] -= time.monotonic() - started
        if "result" not in reply:
            raise FilterError(reply.get("error", TOO_LONG))
        return adapter(result).validate_python(reply["result"])


SOLVER = Solver()
