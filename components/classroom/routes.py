"""The routes under /room: opening, leading, following and voting, over HTTP and WebSocket.

The instructor leads, by posting each new state. A student's page follows, by a socket or by long polling, and
is sent packets, which packets.py builds.
"""

import asyncio
import contextlib
import gzip
import hmac
import secrets
import time
from collections.abc import Awaitable, Callable
from typing import TypeVar

import numpy as np
from fastapi import APIRouter, Request, Response, WebSocket
from pydantic import ValidationError

from dsp import FilterError

from ..lessons.library import current_step
from ..model.document import Message, refusal
from ..registry import Payload
from ..server.live import FRAME_EXECUTOR, json_response, run_in_executor
from ..server.solving import SOLVER_EXECUTOR
from ..server.wire import encode
from .answers import judge_vote
from .messages import ACKS_PER_SECOND, MAX_MESSAGE, Follow, Lead, Vote
from .packets import build_state
from .room import POLL_SECONDS, PRESENCE_SECONDS, Room
from .rooms import Rooms, code_of

# Packets that may be on their way to one follower. A slower one skips to the newest.
MAX_UNACKNOWLEDGED = 4
Model = TypeVar("Model", bound=Message)


def _parse(model: type[Model], body: bytes | str) -> Model:
    if len(body) > MAX_MESSAGE:
        raise FilterError(f"The message is past the limit of {MAX_MESSAGE // 1024} kB.")
    return model.model_validate_json(body)


def _error_json(error: Exception) -> bytes:
    """Return the error as JSON. Any error but a refusal is taken to come from the shared storage."""
    if isinstance(error, FilterError | ValidationError):
        return encode({"error": refusal(error)})
    return encode({"error": f"The shared storage is not answering ({type(error).__name__})."})


def _receipt(room: Room, vote: Vote) -> str:
    """Return the vote's signature. Its key follows from the instructor's secret, so it outlasts a restart."""
    signed = vote.model_dump_json(exclude={"receipt"})
    return hmac.new(room.secret_hash.encode(), signed.encode(), "sha256").hexdigest()[:32]


class Follower:
    """One student's socket. It is sent the newest packet whenever fewer than UNSEEN are unacknowledged."""

    def __init__(self, socket: WebSocket, room: Room, request: Follow) -> None:
        self.socket = socket
        self.room = room
        # The page's latest message. It sends one to acknowledge packets, or to stop or resume following.
        self.request = request
        self.sent = 0
        self.acknowledged = asyncio.Event()

    async def _send_packets(self) -> None:
        """Keep sending packets, and close the socket once the room has closed."""
        after = base = ""
        # The socket may go at any moment, and `serve` sees to that.
        with contextlib.suppress(Exception):
            try:
                while True:
                    while self.sent - self.request.seen >= MAX_UNACKNOWLEDGED:
                        self.acknowledged.clear()
                        await self.acknowledged.wait()
                    data, version = await self.room.next_packet(after, base, alone=self.request.alone)
                    after = self.room.agenda if self.request.alone else version
                    base = self.room.base.version
                    self.sent += 1
                    await self.socket.send_bytes(gzip.decompress(data) if self.request.plain else data)
            except FilterError:
                await self.socket.close()

    async def _send_heartbeats(self) -> None:
        """Keep sending whether the instructor is away.

        A page cannot see a socket's own pings, and must be able to tell a quiet room from a dead line.
        """
        with contextlib.suppress(Exception):
            while True:
                await self.socket.send_text(encode({"away": self.room.away}).decode())
                await asyncio.sleep(POLL_SECONDS)

    async def serve(self) -> None:
        """Count the student as present, and read the page's messages until the socket closes."""
        room, device = self.room, self.request.device
        room.admit(device)
        room.sockets[device] += 1
        room.waiting += 1
        sender = asyncio.create_task(self._send_packets())
        heartbeat = asyncio.create_task(self._send_heartbeats())
        try:
            while (message := await self.socket.receive())["type"] == "websocket.receive":
                was_alone = self.request.alone
                self.request = _parse(Follow, message.get("text") or "")
                self.acknowledged.set()
                if self.request.alone != was_alone:
                    sender.cancel()
                    sender = asyncio.create_task(self._send_packets())
                await asyncio.sleep(1 / ACKS_PER_SECOND)
        finally:
            sender.cancel()
            heartbeat.cancel()
            room.waiting -= 1
            room.sockets[device] -= 1
            if not room.sockets[device]:
                del room.sockets[device]


async def _new(rooms: Rooms, _message: Message) -> Payload:
    """Open a room, and return its code and the secret with which to lead it."""
    secret = secrets.token_hex(16)
    room = await rooms.lead(code_of(secret), secret)
    return {"secret": secret, "code": room.code}


async def _lead(rooms: Rooms, message: Lead) -> Payload:
    """Publish the instructor's new state, if there is one, and return the room's status."""
    room = await rooms.lead(message.code, message.secret)
    if message.term < room.term:
        raise FilterError("Another tab leads this room.")
    if message.frame or message.end:
        await room.publish(await build_state(message), keep=message.moved is None)
    if message.end:
        # The room lingers, so that a follower between two polls still hears of the end.
        await room.storage.aset(room.key, room.secret_hash, PRESENCE_SECONDS)
    return room.status()


async def _vote(rooms: Rooms, vote: Vote) -> Payload:
    """Judge and keep a vote, unless the device has sent a later one. Return its receipt."""
    room = await rooms.find(vote.code)
    receipt = _receipt(room, vote)
    in_time = hmac.compare_digest(receipt.encode(), vote.receipt.encode())
    question = room.admit_vote(vote.device, vote.question, in_time=in_time)

    def is_latest() -> bool:
        return vote.device not in room.votes or room.votes[vote.device]["turn"] < vote.turn

    def judge() -> Payload:
        with np.errstate(all="ignore"):
            return judge_vote(question, vote.document)

    if is_latest():
        step = await run_in_executor(lambda: current_step(question.document))
        result = await run_in_executor(judge, SOLVER_EXECUTOR if step.problem else FRAME_EXECUTOR)
        # A later vote, or another question, may have come during the wait.
        if is_latest() and room.question and room.question.id == question.id:
            room.votes[vote.device] = result | {"turn": vote.turn}
    return {"receipt": receipt}


async def _follow(rooms: Rooms, request: Follow) -> Payload | Response:
    """Answer a long poll with the next packet. If none comes in time, say whether the instructor is away."""
    room = await rooms.find(request.code)
    room.admit(request.device)
    room.polling[request.device] = time.monotonic() + PRESENCE_SECONDS
    room.waiting += 1
    try:
        packet = await asyncio.wait_for(
            room.next_packet(request.after, request.base, alone=request.alone), POLL_SECONDS
        )
    except TimeoutError:
        return {"away": room.away}
    finally:
        room.waiting -= 1
    return Response(
        packet.gzipped, media_type="application/octet-stream", headers={"Content-Encoding": "gzip"}
    )


def router(rooms: Rooms) -> APIRouter:
    """Return the routes that serve those rooms."""
    routes = APIRouter(prefix="/room")

    def add_post(
        path: str, model: type[Model], handler: Callable[[Rooms, Model], Awaitable[Payload | Response]]
    ) -> None:
        @routes.post(path)
        async def endpoint(request: Request) -> Response:
            body = await request.body()
            try:
                answer = await handler(rooms, _parse(model, body))
            # Each storage backend has its own errors.
            except Exception as error:
                return json_response(_error_json(error))
            return answer if isinstance(answer, Response) else json_response(encode(answer))

    add_post("/new", Message, _new)
    add_post("/lead", Lead, _lead)
    add_post("/vote", Vote, _vote)
    add_post("/follow", Follow, _follow)

    @routes.websocket("/follow")
    async def follow_socket(socket: WebSocket) -> None:
        await socket.accept()
        try:
            first = await asyncio.wait_for(socket.receive(), PRESENCE_SECONDS)
            request = _parse(Follow, first.get("text") or "")
            await Follower(socket, await rooms.find(request.code), request).serve()
        except Exception as error:
            with contextlib.suppress(RuntimeError):
                await socket.send_text(_error_json(error).decode())
                await socket.close()

    return routes
