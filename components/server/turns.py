"""Frames take turns on the event loop, so that under load other requests are served between them.

A frame is the curves for one position of a drag. Another request may be a student's vote, or a page to load.
"""

import asyncio
import time
from functools import lru_cache

# Frames may keep the loop for this many seconds at a stretch.
STRETCH = 0.004


class Turns:
    """A queue of frames. After each stretch of them, the event loop gets a turn for its other work."""

    def __init__(self) -> None:
        self._queue = asyncio.Lock()
        self._began: float | None = None

    @staticmethod
    def of_this_loop() -> "Turns":
        return _turns_of(asyncio.get_running_loop())

    def _end_stretch(self) -> None:
        self._began = None

    def _begin_or_continue_stretch(self) -> bool:
        """Return whether the present stretch has time left. If none is under way, begin one."""
        if self._began is None:
            self._began = time.monotonic()
            # `_end_stretch` runs on the loop's next pass, after it has looked at its sockets.
            asyncio.get_running_loop().call_soon(self._end_stretch)
        return time.monotonic() - self._began < STRETCH

    async def wait(self) -> None:
        """Return at once while the loop has time and nobody waits. Otherwise return in order of arrival."""
        async with self._queue:
            if not self._begin_or_continue_stretch():
                # The lock is held during this sleep, so that later frames queue up behind this one.
                await asyncio.sleep(0)


@lru_cache(maxsize=1)
def _turns_of(_loop: asyncio.AbstractEventLoop) -> Turns:
    """Return the one queue of that loop. The argument is only the cache's key."""
    return Turns()
