"""Run the app under uvicorn, in this process or in several."""

import contextlib
import gc
import multiprocessing
import signal
import socket
import sys
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import Any

import uvicorn
from starlette.types import ASGIApp

from .guard import MAX_BODY
from .network import BACKLOG

# How long a thread with slow work may keep the interpreter from the quick frames, in seconds.
SWITCH_INTERVAL = 0.0005


def uvicorn_config(app: ASGIApp, **more: Any) -> uvicorn.Config:
    sockets: dict[str, Any] = {"ws_max_size": MAX_BODY, "ws_per_message_deflate": False}
    return uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=1, **sockets, **more)


def run(app: ASGIApp, listener: socket.socket, workers: int = 1) -> None:
    """Serve as one of that many workers.

    On Windows, uvicorn needs the count to choose an event loop that can accept from a shared socket.
    """
    sys.setswitchinterval(SWITCH_INTERVAL)
    # Or each full collection would walk every imported module, in the middle of a drag.
    gc.freeze()
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(uvicorn_config(app, workers=workers)).run([listener])


def _work(create: Callable[[], ASGIApp], listener: socket.socket, workers: int) -> None:
    run(create(), listener, workers)


def worker_listeners(listener: socket.socket, count: int) -> list[socket.socket]:
    """Return a listening socket for each worker: its own on Linux, and elsewhere the same one.

    Workers that share one socket race for connections, and one may win a whole class. Linux deals connections
    out evenly to sockets that share a port.
    """
    if count == 1 or sys.platform != "linux":
        return [listener] * count
    place, family = listener.getsockname(), listener.family
    listener.close()
    return [
        socket.create_server(place, family=family, backlog=BACKLOG, reuse_port=True) for _ in range(count)
    ]


def run_several(create: Callable[[], ASGIApp], listeners: list[socket.socket]) -> None:
    """Run a worker process for each listener. If one dies all stop, so that a supervisor can start afresh."""
    context = multiprocessing.get_context("spawn")
    workers = [context.Process(target=_work, args=(create, each, len(listeners))) for each in listeners]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        for worker in workers:
            worker.start()
        wait([worker.sentinel for worker in workers])
        sys.exit("zetaplane: a worker has stopped.")
    except KeyboardInterrupt:
        pass
    finally:
        for child in multiprocessing.active_children():
            child.terminate()
            child.join()
