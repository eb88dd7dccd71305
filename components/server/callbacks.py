"""Helpers for ordinary Dash callbacks, which do one-off work. assets/core/callbacks.mjs is the other half.

The store `document` holds the document whenever nothing is moving. What a callback puts in `changes` is
applied to it as one undo step, and what it puts in `command` is run as a click on such a button would be.
"""

from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import wraps
from typing import Any, TypeVar

import numpy as np
from dash import ClientsideFunction, Dash, Input, Output, State, dcc
from dash.development.base_component import Component

from ..model.document import Document
from ..model.snapshot import Snapshot
from .live import ACTION_EXECUTOR, run_in_executor

Result = TypeVar("Result")

DOCUMENT = State("document", "data")
CHANGES = Output("changes", "data", allow_duplicate=True)
COMMAND = Output("command", "data", allow_duplicate=True)


def stores() -> list[Component]:
    return [dcc.Store(id=name) for name in ("document", "changes", "command")]


def register(app: Dash) -> None:
    """Have the page act on whatever is written to the stores `changes` and `command`."""
    for function, store in (("change", "changes"), ("run", "command")):
        app.clientside_callback(
            ClientsideFunction("zetaplane", function), Input(store, "data"), prevent_initial_call=True
        )


def snapshot_of(document: dict[str, Any]) -> Snapshot:
    return Snapshot(Document.model_validate(document))


def in_thread(
    callback: Callable[..., Result], executor: ThreadPoolExecutor = ACTION_EXECUTOR
) -> Callable[..., Awaitable[Result]]:
    """Return the callback as an async one that runs in a thread, with numpy's warnings off.

    Dash runs a plain callback on the event loop, where a slow one would stall everybody's drag.
    """
    quiet = np.errstate(all="ignore")(callback)

    @wraps(callback)
    async def threaded(*values: Any) -> Result:
        # `dash.ctx` lives in the context.
        context = copy_context()
        return await run_in_executor(lambda: context.run(quiet, *values), executor)

    return threaded
