"""Compress the page's scripts and styles once, not for every student."""

import asyncio
import gzip
import hashlib
from collections.abc import Callable
from functools import lru_cache

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

STATIC = ("/_dash-component-suites/", "/_dash-layout", "/assets/")


class Compressed:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        # Keyed by content, so that made-up addresses cannot grow it and an edited file is never stale.
        self.slot: Callable[[bytes], list[bytes]] = lru_cache(maxsize=256)(lambda _digest: [])
        self.lock = asyncio.Lock()

    async def _packed(self, body: bytes) -> bytes:
        slot = self.slot(hashlib.sha1(body, usedforsecurity=False).digest())
        if not slot:
            async with self.lock:
                if not slot:
                    slot.append(await asyncio.to_thread(gzip.compress, body, 6))
        return slot[0]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or not scope["path"].startswith(STATIC):
            return await self.app(scope, receive, send)
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        await self.app(scope, receive, collect)
        start, body = messages[0], b"".join(message.get("body", b"") for message in messages[1:])
        headers = MutableHeaders(scope=start)
        # Imported modules carry no version in their address, so they must be checked on each load.
        headers.setdefault("Cache-Control", "no-cache")
        headers.add_vary_header("Accept-Encoding")
        if start["status"] == 200 and "gzip" in Headers(scope=scope).get("accept-encoding", ""):
            body = await self._packed(body)
            headers.update({"Content-Encoding": "gzip", "Content-Length": str(len(body))})
        await send(start)
        return await send({"type": "http.response.body", "body": body})
