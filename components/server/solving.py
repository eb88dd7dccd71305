"""The queue for the solver. It has a thread of its own, so that no drag or click waits behind a problem."""

from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from functools import wraps
from typing import Any, TypeVar

from .callbacks import in_thread

MAX_WAITING = 400
# What callers show to someone who is turned away.
BUSY = "Many people are solving at once. Try again in a moment."
SOLVER_EXECUTOR = ThreadPoolExecutor(1)
Result = TypeVar("Result")
# One ticket for each call that is waiting or running. Only their number matters.
_waiting: set[object] = set()


def in_solver_queue(work: Callable[..., Result], turned_away: Any) -> Callable[..., Awaitable[Result]]:
    """Return the work as an async callback that waits for the solver's thread, in order of arrival.

    If the queue is full, the callback returns `turned_away` at once.
    """
    threaded = in_thread(work, SOLVER_EXECUTOR)

    @wraps(work)
    async def in_turn(*values: Any) -> Result:
        if len(_waiting) >= MAX_WAITING:
            return turned_away
        ticket = object()
        _waiting.add(ticket)
        try:
            return await threaded(*values)
        finally:
            _waiting.remove(ticket)

    return in_turn
