"""Open a server that listens on loopback to the room's network, at a click and with no restart.

A proxy can make any request look local, but it forwards only the port that it was given. So the page is
sent to knock at a second port on loopback, which only a browser on this machine can reach.
"""

import asyncio
import contextlib
import secrets
from typing import Any

import uvicorn
from fastapi import APIRouter, Request

from dsp import FilterError

from ..server import network, workers
from ..server.options import Options

KNOCK_SECONDS = 10
PROXY_HEADERS = {"forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip", "via"}
ELSEWHERE = "Only someone at the server’s own machine can open it. Or start it with zetaplane --classroom."


class SecondServer(uvicorn.Server):
    """A second server in the same process, which listens on the room's network."""

    def capture_signals(self) -> Any:
        """Leave signals to the first server. This one ends with it."""
        return contextlib.nullcontext()


class Door:
    """The way in from the room's network. `address` is empty until it is open, and `fault` may say why."""

    def __init__(self, options: Options) -> None:
        self.port = options.port
        self.address = options.address
        self.fault = ""
        self.can_open = bool(options.port) and options.workers == 1
        self.knock_server: asyncio.Server | None = None

    def _open(self, app: Any) -> None:
        """Serve the app on this machine's network address too, at the same port."""
        host = network.own_host()
        if not host:
            raise FilterError("This computer is on no network.")
        listener = network.listen(host, self.port)
        self.serving = asyncio.create_task(
            SecondServer(workers.uvicorn_config(app, lifespan="off")).serve([listener])
        )
        self.address = network.local_address(host, self.port)

    async def where_to_knock(self, request: Request) -> str:
        """Listen briefly on a spare loopback port, and return the URL at which a POST opens the door.

        Raise FilterError unless the request seems to come straight from this machine.
        """
        is_local = request.client and request.client.host in ("127.0.0.1", "::1")
        if not (self.can_open and is_local and request.url.hostname in ("127.0.0.1", "localhost", "::1")):
            raise FilterError(ELSEWHERE)
        if PROXY_HEADERS.intersection(request.headers):
            raise FilterError(ELSEWHERE)
        token = secrets.token_hex(16)

        async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            with (
                contextlib.closing(writer),
                contextlib.suppress(OSError, EOFError, asyncio.LimitOverrunError),
            ):
                head = await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), KNOCK_SECONDS)
                try:
                    if head.startswith(f"POST /{token} ".encode()) and not self.address:
                        self._open(request.app)
                except FilterError as error:
                    self.fault = str(error)
                writer.write(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")

        if self.knock_server:
            self.knock_server.close()
        self.knock_server = await asyncio.start_server(answer, "127.0.0.1", 0)
        asyncio.get_running_loop().call_later(KNOCK_SECONDS, self.knock_server.close)
        return f"http://127.0.0.1:{self.knock_server.sockets[0].getsockname()[1]}/{token}"


def router(options: Options) -> APIRouter:
    """Return the routes by which the page learns where to knock, and then the address that was opened."""
    routes, door = APIRouter(prefix="/room"), Door(options)

    @routes.post("/door")
    async def knock(request: Request) -> dict[str, str]:
        try:
            return {"knock": await door.where_to_knock(request)}
        except FilterError as error:
            return {"error": str(error)}

    @routes.post("/address")
    async def address() -> dict[str, str]:
        return {"address": door.address, "error": "" if door.address else door.fault or ELSEWHERE}

    return routes
