"""The live channel: frames by WebSocket or by POST, and actions by POST.

A message is a sequence number and then a `FrameRequest` in JSON. On a socket it may instead be a number and a
move: a JSON list of new places for the roots that the last request held, as in `7[[0.5,0.1],[0.5,-0.1]]`.
A move is short for that request with the roots there, asking only for the curves of its `between` views.

A numbered message is answered in binary, as wire.py describes. One with no number is answered in JSON.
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
from .wire import encode, envelope, pack_frame

MAX_FRAME_REQUEST = 256 * 1024
# Slow frames and actions get few threads, since each competes for the GIL with everybody's quick frames.
FRAME_EXECUTOR = ThreadPoolExecutor(1)
ACTION_EXECUTOR = ThreadPoolExecutor(2)
SEQUENCE_NUMBER = re.compile(r"[0-9]{1,9}")
Coordinate = Annotated[float, Field(allow_inf_nan=False)]
PLACES = TypeAdapter(Annotated[list[tuple[Coordinate, Coordinate]], Field(max_length=2 * MOST_HELD)])
Result = TypeVar("Result")

router = APIRouter()
# The clients that have a POST under way, by the id of their page.
_post_clients: "WeakValueDictionary[str | None, Client]" = WeakValueDictionary()


class ActionRequest(Message):
    document: Document
    arguments: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies it)


def result_or_error(work: Callable[[], Any]) -> Any:
    """Return what the work returns or, if it refuses its input, `{"error": reason}`."""
    try:
        with np.errstate(all="ignore"):
            return work()
    except (FilterError, ValidationError) as error:
        return {"error": refusal(error)}


async def run_in_executor(
    work: Callable[[], Result], executor: ThreadPoolExecutor = FRAME_EXECUTOR
) -> Result:
    return await asyncio.get_running_loop().run_in_executor(executor, work)


async def compute_frame(prepared: PreparedRequest) -> Payload:
    """Compute a quick frame on the event loop, and a slow one in a thread.

    A quick frame takes less time than the switch to a thread. A slow one would block every other client.
    """
    if prepared.is_quick:
        return result_or_error(prepared.frame)
    return await run_in_executor(lambda: result_or_error(prepared.frame))


class Client:
    """One browser page. It may send faster than it is answered, so only its newest message is kept."""

    def __init__(self) -> None:
        # The sequence number and the text of the message that awaits a reply.
        self.pending: tuple[int, str] | None = None
        self.received_at = 0.0
        # The last whole request, which a move refers to: as it came, and once it has been parsed.
        self.request_text = "{}"
        self.prepared: PreparedRequest | None = None

    def receive(self, number: int, message: str) -> None:
        """Make this the pending message, unless a later one is already pending."""
        if self.pending and number < self.pending[0]:
            return
        self.pending = (number, message)
        self.received_at = time.monotonic()
        if not message.startswith("["):
            self.request_text, self.prepared = message, None

    def _parse(self, message: str) -> PreparedRequest:
        """Return the request that the message stands for. A message that starts with "[" is a move."""
        if max(len(message), len(self.request_text)) > MAX_FRAME_REQUEST:
            raise FilterError(f"The message is past the limit of {MAX_FRAME_REQUEST // 1024} kB.")
        self.prepared = self.prepared or PreparedRequest(FrameRequest.model_validate_json(self.request_text))
        if message.startswith("["):
            return self.prepared.moved(PLACES.validate_json(message))
        return self.prepared

    async def reply(self) -> bytes:
        """Return the pending message's frame in an envelope or, if it has no number, as JSON."""
        await Turns.of_this_loop().wait()
        number, message = self.pending or (0, "{}")
        self.pending = None
        # The next message may arrive while this frame is computed.
        received_at = self.received_at
        parsed = result_or_error(lambda: self._parse(message))
        frame = await compute_frame(parsed) if isinstance(parsed, PreparedRequest) else parsed
        if not number:
            return encode(frame)
        if "error" in frame or not parsed.request.rough:
            return envelope(number, frame)
        frame["ms"] = round(1000 * (time.monotonic() - received_at))
        return envelope(number, *pack_frame(frame))


def _split_number(message: str) -> tuple[int, str]:
    """Split off the sequence number, which is 0 if there is none: "12{}" gives (12, "{}")."""
    found = SEQUENCE_NUMBER.match(message)
    return (int(found[0]), message[found.end() :]) if found else (0, message)


def json_response(body: bytes) -> Response:
    """Return the JSON with status 200, even for a refusal: an error would litter the browser's console."""
    return Response(body, media_type="application/json", headers={"Cache-Control": "no-store"})


async def _serve_socket(receive: Receive, send: Send) -> None:
    """Accept a WebSocket, and serve it until it closes. One loop reads messages while another replies."""
    await receive()
    await send({"type": "websocket.accept"})
    client = Client()
    has_pending = asyncio.Event()

    async def send_replies() -> None:
        while await has_pending.wait():
            reply = await client.reply()
            if not client.pending:
                has_pending.clear()
            # The socket may go at any moment, and the loop below sees to that.
            with suppress(OSError, RuntimeError):
                await send({"type": "websocket.send", "bytes": reply})

    sender = asyncio.create_task(send_replies())
    try:
        while (message := await receive())["type"] == "websocket.receive":
            number, text = _split_number(
                message.get("text") or (message.get("bytes") or b"").decode(errors="replace")
            )
            client.receive(number, text)
            if number:
                has_pending.set()
                continue
            reply = await client.reply()
            with suppress(OSError, RuntimeError):
                await send({"type": "websocket.send", "text": reply.decode()})
    finally:
        sender.cancel()


class LiveSocket:
    """ASGI middleware that serves the socket at /live, so that its messages skip the router's layers."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and scope["path"].removeprefix(scope.get("root_path", "")) == "/live":
            await _serve_socket(receive, send)
        else:
            await self.app(scope, receive, send)


@router.post("/live")
async def live_post(request: Request) -> Response:
    """Answer a request for a frame, for a page that cannot use a WebSocket.

    If an earlier POST from the same `page` is still waiting, that one will answer this message in place of
    its own, and this one gets an empty 204.
    """
    number, message = _split_number((await request.body()).decode(errors="replace"))
    page = request.query_params.get("page") if number else None
    client = _post_clients.get(page)
    if client and client.pending:
        client.receive(number, message)
        return Response(status_code=204)
    client = Client()
    client.receive(number, message)
    if page:
        _post_clients[page] = client
    reply = await client.reply()
    return Response(reply, media_type="application/octet-stream") if number else json_response(reply)


@router.post("/action/{name}")
async def run_action(name: str, request: Request) -> Response:
    """Run the named action in a thread, and return its result or its refusal as JSON."""
    body = await request.body()

    def work() -> Payload:
        if name not in ACTIONS:
            raise FilterError("There is no such action. Reload the page.")
        parsed = ActionRequest.model_validate_json(body)
        return ACTIONS[name](Snapshot(parsed.document), **parsed.arguments)

    return json_response(await run_in_executor(lambda: encode(result_or_error(work)), ACTION_EXECUTOR))
