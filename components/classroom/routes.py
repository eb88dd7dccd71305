"""Leading, following and voting, over HTTP and WebSocket."""

import asyncio
import base64
import contextlib
import gzip
import hashlib
import hmac
import secrets
import time
from collections.abc import Awaitable, Callable
from typing import TypeVar

import numpy as np
import orjson
from fastapi import APIRouter, Request, Response, WebSocket
from pydantic import ValidationError

from dsp import FilterError

from ..lessons.library import current_step, has_step
from ..lessons.panel import step_help, step_links, step_reason, step_text, task
from ..model.document import HIDING_KEYS, STEP_KEYS, Document, Message, refusal
from ..registry import Payload
from ..server.frames import PreparedRequest
from ..server.live import HEAVY_FRAMES, compute_frame, in_background, json_response
from ..server.solving import SOLVER_LANE
from ..server.wire import encode, envelope, packed
from .answers import judged
from .messages import ACKS_PER_SECOND, MAX_MESSAGE, Follow, Lead, Vote
from .room import POLL, PRESENCE, Room
from .rooms import Rooms, code_of

# Packets that may be on their way to one follower. A slower one skips to the newest.
UNSEEN = 4
STEP_VIEWS = {view.__name__ for view in (step_text, step_reason, task, step_help, step_links)}
# What a student who is on their own must know of the instructor's step.
SHOWN_KEYS = {*STEP_KEYS, "prompt", "poll"} - {"written"}
Model = TypeVar("Model", bound=Message)


def _parsed(model: type[Model], body: bytes | str) -> Model:
    if len(body) > MAX_MESSAGE:
        raise FilterError(f"The message is past the limit of {MAX_MESSAGE // 1024} kB.")
    return model.model_validate_json(body)


def _reason(error: Exception) -> bytes:
    if isinstance(error, FilterError | ValidationError):
        return encode({"error": refusal(error)})
    return encode({"error": f"The shared storage is not answering ({type(error).__name__})."})


def _for_the_class(document: Document) -> Document:
    """Return the instructor's document as followers get it.

    Its step is not marked for them until it is revealed, or the instructor has answered it on the wall.
    """
    withheld = has_step(document) and not document.revealed and document.answer < 0
    return document.model_copy(update={"panel": "", "poll": document.poll or withheld})


async def _state(lead: Lead) -> Payload:
    """The frame is computed, and packed, once for the whole class."""
    question = lead.question.model_dump(mode="json", exclude_defaults=True) if lead.question else None
    agenda: Payload = {"question": question, "ended": lead.end}
    marks: Payload = {"version": secrets.token_hex(4)}
    content: Payload = {"moving": lead.moving}
    samples = b""
    if request := lead.frame:
        document = _for_the_class(request.document)
        views = request.views | (STEP_VIEWS if has_step(document) and lead.moved is None else set())
        # Whole figures, since a follower may have skipped any packet.
        wanted = request.model_copy(update={"document": document, "views": views, "curves_only": False})
        frame = await compute_frame(PreparedRequest(wanted))
        content["frame"], samples = packed(frame) if request.rough else (frame, b"")
        if lead.moved is None:
            content["document"] = document.model_dump(exclude_defaults=True)
            # The instructor may look at something else while the class works.
            is_elsewhere = lead.question and not (lead.question.revealed or request.document.poll)
            hiding = lead.question.document if lead.question and is_elsewhere else document
            agenda["hidden"] = hiding.model_dump(include=set(HIDING_KEYS))
            agenda["shown"] = document.model_dump(include=SHOWN_KEYS, exclude_defaults=True)
        else:
            content["changes"] = document.model_dump(include=set(lead.moved))
    if "changes" not in content:
        digest = hashlib.sha256(orjson.dumps(agenda, option=orjson.OPT_SORT_KEYS)).hexdigest()[:12]
        marks |= agenda | {"agenda": digest}
    packet = gzip.compress(envelope(0, content | marks, samples), 6)
    return marks | {"term": lead.term, "packet": base64.b64encode(packet).decode()}


def _receipt(room: Room, vote: Vote) -> str:
    """Its key follows from the instructor's secret, so it outlasts a restart."""
    signed = vote.model_dump_json(exclude={"receipt"})
    return hmac.new(room.holder.encode(), signed.encode(), "sha256").hexdigest()[:32]


class Follower:
    """One socket. It is sent the newest packet whenever it has room for one."""

    def __init__(self, socket: WebSocket, room: Room, wish: Follow) -> None:
        self.socket, self.room, self.wish = socket, room, wish
        self.sent, self.caught_up = 0, asyncio.Event()

    async def _send(self) -> None:
        after = base = ""
        # The socket may go at any moment, and `serve` sees to that.
        with contextlib.suppress(Exception):
            try:
                while True:
                    while self.sent - self.wish.seen >= UNSEEN:
                        self.caught_up.clear()
                        await self.caught_up.wait()
                    data, version = await self.room.news(after, base, alone=self.wish.alone)
                    after, base = self.room.agenda if self.wish.alone else version, self.room.base.version
                    self.sent += 1
                    await self.socket.send_bytes(gzip.decompress(data) if self.wish.plain else data)
            except FilterError:
                await self.socket.close()

    async def _beat(self) -> None:
        """A page cannot see a socket's own pings, and must be able to tell a quiet room from a dead line."""
        with contextlib.suppress(Exception):
            while True:
                await self.socket.send_text(encode({"away": self.room.away}).decode())
                await asyncio.sleep(POLL)

    async def serve(self) -> None:
        room, device = self.room, self.wish.device
        room.admit(device)
        room.sockets[device] += 1
        room.waiting += 1
        sender, heart = asyncio.create_task(self._send()), asyncio.create_task(self._beat())
        try:
            while (message := await self.socket.receive())["type"] == "websocket.receive":
                before, self.wish = self.wish, _parsed(Follow, message.get("text") or "")
                self.caught_up.set()
                if before.alone != self.wish.alone:
                    sender.cancel()
                    sender = asyncio.create_task(self._send())
                await asyncio.sleep(1 / ACKS_PER_SECOND)
        finally:
            sender.cancel()
            heart.cancel()
            room.waiting -= 1
            room.sockets[device] -= 1
            if not room.sockets[device]:
                del room.sockets[device]


def router(rooms: Rooms) -> APIRouter:
    routes = APIRouter(prefix="/room")

    def post(model: type[Model]) -> Callable[[Callable[[Model], Awaitable[Payload | Response]]], None]:
        def register(handler: Callable[[Model], Awaitable[Payload | Response]]) -> None:
            async def endpoint(request: Request) -> Response:
                body = await request.body()
                try:
                    answer = await handler(_parsed(model, body))
                # Each storage backend has its own errors.
                except Exception as error:
                    return json_response(_reason(error))
                return answer if isinstance(answer, Response) else json_response(encode(answer))

            routes.post(f"/{handler.__name__}")(endpoint)

        return register

    @post(Message)
    async def new(_: Message) -> Payload:
        secret = secrets.token_hex(16)
        return {"secret": secret, "code": (await rooms.lead(code_of(secret), secret)).code}

    @post(Lead)
    async def lead(message: Lead) -> Payload:
        room = await rooms.lead(message.code, message.secret)
        if message.term < room.term:
            raise FilterError("Another tab leads this room.")
        if message.frame or message.end:
            await room.publish(await _state(message), keep=message.moved is None)
        if message.end:
            # It lingers, so that a follower between two polls still hears of the end.
            await room.storage.aset(room.key, room.holder, PRESENCE)
        return room.status()

    @post(Vote)
    async def vote(message: Vote) -> Payload:
        room = await rooms.find(message.code)
        receipt = _receipt(room, message)
        in_time = hmac.compare_digest(receipt.encode(), message.receipt.encode())
        question = room.open_question(message.device, message.question, in_time=in_time)

        def is_news() -> bool:
            return room.votes.get(message.device, {"turn": -1})["turn"] < message.turn

        if is_news():
            step = await in_background(lambda: current_step(question.document))
            judge = np.errstate(all="ignore")(lambda: judged(question, message.document))
            kept = await in_background(judge, SOLVER_LANE if step.problem else HEAVY_FRAMES)
            if is_news() and room.question and room.question.id == question.id:
                room.votes[message.device] = kept | {"turn": message.turn}
        return {"receipt": receipt}

    @post(Follow)
    async def follow(wish: Follow) -> Payload | Response:
        room = await rooms.find(wish.code)
        room.admit(wish.device)
        room.polling[wish.device] = time.monotonic() + PRESENCE
        room.waiting += 1
        try:
            packet = await asyncio.wait_for(room.news(wish.after, wish.base, alone=wish.alone), POLL)
        except TimeoutError:
            return {"away": room.away}
        finally:
            room.waiting -= 1
        return Response(
            packet.gzipped, media_type="application/octet-stream", headers={"Content-Encoding": "gzip"}
        )

    @routes.websocket("/follow")
    async def follow_socket(socket: WebSocket) -> None:
        await socket.accept()
        try:
            first = await asyncio.wait_for(socket.receive(), PRESENCE)
            wish = _parsed(Follow, first.get("text") or "")
            await Follower(socket, await rooms.find(wish.code), wish).serve()
        except Exception as error:
            with contextlib.suppress(RuntimeError):
                await socket.send_text(_reason(error).decode())
                await socket.close()

    return routes
