"""Compress the page's scripts and styles once, not for every student."""

import asyncio
import gzip
import hashlib
from collections.abc import Callable
from functools import lru_cache

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .loading import PLOTLY

# Chrome then compiles the whole file as it arrives, off the page's thread.
COMPILE_HINT = b"//# allFunctionsCalledOnLoad\n"
STATIC = ("/_dash-component-suites/", "/_dash-layout", "/assets/", "/bundle/")


class CompressionMiddleware:
    """ASGI middleware that gzips static files, keeps the result, and sets their caching headers."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        # For a body's digest, this gives a list that is empty at first, and then holds the gzipped body.
        # It is keyed by content, so that made-up addresses cannot grow it and an edited file is never stale.
        self.slot: Callable[[bytes], list[bytes]] = lru_cache(maxsize=256)(lambda _digest: [])
        self.lock = asyncio.Lock()

    async def _gzip(self, body: bytes) -> bytes:
        """Return the body gzipped. If many ask at once, one compresses it and the others wait."""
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
        start = messages[0]
        body = b"".join(message.get("body", b"") for message in messages[1:])
        headers = MutableHeaders(scope=start)
        # An address with ?m=… changes whenever its file does.
        versioned = start["status"] == 200 and scope["query_string"].startswith(b"m=")
        headers.setdefault("Cache-Control", "max-age=31536000, immutable" if versioned else "no-cache")
        if start["status"] == 200 and scope["path"].endswith(PLOTLY):
            body = COMPILE_HINT + body
            headers["Content-Length"] = str(len(body))
        headers.add_vary_header("Accept-Encoding")
        if start["status"] == 200 and "gzip" in Headers(scope=scope).get("accept-encoding", ""):
            body = await self._gzip(body)
            headers.update({"Content-Encoding": "gzip", "Content-Length": str(len(body))})
        await send(start)
        return await send({"type": "http.response.body", "body": body})
