"""The live channel: frames by WebSocket or by POST, and actions by POST.

A message is a number and then a `FrameRequest`. On a socket it may instead be a number and a move, which is a
list of places for the roots that the last request held. That is short for the same request with the roots
there, asking only for the curves of the views in its `between`.
"""

import asyncio
import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Annotated, Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np
from fastapi import APIRouter, Request, Response
from pydantic import Field, TypeAdapter, ValidationError
from starlette.types import ASGIApp, Receive, Scope, Send

from dsp import FilterError

from ..model.document import Document, Message, refusal
from ..model.drag import MOST_HELD
from ..model.snapshot import Snapshot
from ..registry import ACTIONS, Payload
from .frames import FrameRequest, PreparedRequest
from .turns import Turns
from .wire import encode, envelope, packed

MAX_FRAME_REQUEST = 256 * 1024
# Few threads, since each takes turns at the interpreter with everybody's quick frames.
HEAVY_FRAMES, ACTIONS_LANE = ThreadPoolExecutor(1), ThreadPoolExecutor(2)
NUMBER = re.compile(r"[0-9]{1,9}")
Coordinate = Annotated[float, Field(allow_inf_nan=False)]
PLACES = TypeAdapter(Annotated[list[tuple[Coordinate, Coordinate]], Field(max_length=2 * MOST_HELD)])
Result = TypeVar("Result")

router = APIRouter()
_posting: "WeakValueDictionary[str | None, Caller]" = WeakValueDictionary()


class ActionRequest(Message):
    document: Document
    arguments: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies it)


def result_or_error(work: Callable[[], Any]) -> Any:
    """Return what the work returns or, if it refuses, the reason."""
    try:
        with np.errstate(all="ignore"):
            return work()
    except (FilterError, ValidationError) as error:
        return {"error": refusal(error)}


async def in_background(work: Callable[[], Result], lane: ThreadPoolExecutor = HEAVY_FRAMES) -> Result:
    return await asyncio.get_running_loop().run_in_executor(lane, work)


async def compute_frame(scene: PreparedRequest) -> Payload:
    """A small frame is quicker than a hop to a thread. A large one would hold up everybody else's."""
    if scene.is_quick:
        return result_or_error(scene.frame)
    return await in_background(lambda: result_or_error(scene.frame))


class Caller:
    """One page. It may send faster than it is answered, and only its newest message is worked on."""

    def __init__(self) -> None:
        self.newest: tuple[int, str] | None = None
        self.arrived = 0.0
        # The last request, which a move refers to: as it came, and once it has been read.
        self.request = "{}"
        self.scene: PreparedRequest | None = None

    def receive(self, number: int, message: str) -> None:
        if self.newest and number < self.newest[0]:
            return
        self.newest, self.arrived = (number, message), time.monotonic()
        if not message.startswith("["):
            self.request, self.scene = message, None

    def _read(self, message: str) -> PreparedRequest:
        if max(len(message), len(self.request)) > MAX_FRAME_REQUEST:
            raise FilterError(f"The message is past the limit of {MAX_FRAME_REQUEST // 1024} kB.")
        self.scene = self.scene or PreparedRequest(FrameRequest.model_validate_json(self.request))
        return self.scene.moved(PLACES.validate_json(message)) if message.startswith("[") else self.scene

    async def reply(self) -> bytes:
        """Return the newest message's frame in an envelope or, if it has no number, as JSON."""
        await Turns.of_this_loop().wait()
        (number, message), self.newest, arrived = self.newest or (0, "{}"), None, self.arrived
        scene = result_or_error(lambda: self._read(message))
        frame = await compute_frame(scene) if isinstance(scene, PreparedRequest) else scene
        if not number:
            return encode(frame)
        if "error" in frame or not scene.request.rough:
            return envelope(number, frame)
        frame["ms"] = round(1000 * (time.monotonic() - arrived))
        return envelope(number, *packed(frame))


def _numbered(message: str) -> tuple[int, str]:
    found = NUMBER.match(message)
    return (int(found[0]), message[found.end() :]) if found else (0, message)


def json_response(body: bytes) -> Response:
    """Always 200: a refusal is an answer, and an error status would litter the browser's console."""
    return Response(body, media_type="application/json", headers={"Cache-Control": "no-store"})


async def _serve_socket(receive: Receive, send: Send) -> None:
    await receive()
    await send({"type": "websocket.accept"})
    caller, asked = Caller(), asyncio.Event()

    async def keep_replying() -> None:
        while await asked.wait():
            reply = await caller.reply()
            if not caller.newest:
                asked.clear()
            # The socket may go at any moment, and the loop below sees to that.
            with suppress(OSError, RuntimeError):
                await send({"type": "websocket.send", "bytes": reply})

    sender = asyncio.create_task(keep_replying())
    try:
        while (message := await receive())["type"] == "websocket.receive":
            number, text = _numbered(
                message.get("text") or (message.get("bytes") or b"").decode(errors="replace")
            )
            caller.receive(number, text)
            if number:
                asked.set()
                continue
            reply = await caller.reply()
            with suppress(OSError, RuntimeError):
                await send({"type": "websocket.send", "text": reply.decode()})
    finally:
        sender.cancel()


class LiveSocket:
    """Serves the socket at /live ahead of the router, whose layers every message would pass through."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and scope["path"].removeprefix(scope.get("root_path", "")) == "/live":
            await _serve_socket(receive, send)
        else:
            await self.app(scope, receive, send)


@router.post("/live")
async def live_post(request: Request) -> Response:
    """Of the requests that wait with one `page` in their address, the first is answered for the newest."""
    number, message = _numbered((await request.body()).decode(errors="replace"))
    page = request.query_params.get("page") if number else None
    if (caller := _posting.get(page)) and caller.newest:
        caller.receive(number, message)
        return Response(status_code=204)
    caller = Caller()
    caller.receive(number, message)
    _posting.update({page: caller} if page else {})
    reply = await caller.reply()
    return Response(reply, media_type="application/octet-stream") if number else json_response(reply)


@router.post("/action/{name}")
async def act(name: str, request: Request) -> Response:
    body = await request.body()

    def work() -> Payload:
        if name not in ACTIONS:
            raise FilterError("There is no such action. Reload the page.")
        parsed = ActionRequest.model_validate_json(body)
        return ACTIONS[name](Snapshot(parsed.document), **parsed.arguments)

    return json_response(await in_background(lambda: encode(result_or_error(work)), ACTIONS_LANE))
