"""Refuse other sites' pages and oversized bodies before anything reads them."""

import contextlib
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse
from starlette.status import WS_1008_POLICY_VIOLATION
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketDisconnect

# Room for 1 MB of input in base64, with the document beside it.
MAX_BODY = 2 * 1024 * 1024


class Guard:
    """ASGI middleware that checks the origin and the size of every request but a GET or a HEAD."""

    def __init__(self, app: ASGIApp, public_url: str = "") -> None:
        self.app = app
        self.public_host = urlsplit(public_url).netloc

    def _is_cross_origin(self, headers: Headers) -> bool:
        # Programs other than browsers send no origin, and no page can speak through them.
        origin = headers.get("origin")
        if origin is None:
            return False
        host = origin.partition("://")[2]
        return not host or host not in (headers.get("host"), self.public_host)

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        """Return the HTTP status and the reason with which to refuse the request, or None to let it in."""
        if scope["type"] == "lifespan" or scope.get("method") in ("GET", "HEAD"):
            return None
        headers = Headers(scope=scope)
        if self._is_cross_origin(headers):
            return 403, "This request comes from another site's page."
        if "transfer-encoding" in headers:
            return 411, "A request must state its length."
        if int(headers.get("content-length", 0)) > MAX_BODY:
            return 413, f"The request is past the limit of {MAX_BODY // 2**20} MB."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope)
        if refusal is None:
            # A page closed in mid-request is routine.
            with contextlib.suppress(WebSocketDisconnect, ClientDisconnect):
                await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": WS_1008_POLICY_VIOLATION})
        else:
            status, reason = refusal
            await JSONResponse({"error": reason}, status)(scope, receive, send)
