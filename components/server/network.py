"""Where the server listens, and the addresses that it has."""

import ipaddress
import os
import socket
from urllib.parse import unquote, urlsplit

from starlette.types import ASGIApp, Receive, Scope, Send

from dsp import FilterError

BACKLOG = 2048
# The hosts that mean every interface, each with its loopback address.
LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}
# Connecting a UDP socket to one of these sends nothing, but shows which of our addresses has a route to it.
# The private ones serve on a network with no way out.
PROBE_ADDRESSES = ("192.0.2.1", "192.168.0.1", "192.168.1.1", "10.0.0.1", "172.20.10.1")


def listen(host: str, port: int) -> socket.socket:
    """Return a listening socket, or raise FilterError with the cause."""
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=BACKLOG
        )
    except (OSError, OverflowError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else error
        raise FilterError(
            f"cannot listen on {host} port {port}: {cause}. Choose another with --port or --host."
        ) from None


def _url(host: str, port: int) -> str:
    if ":" in host:
        host = f"[{host}]"
    return f"http://{host}:{port}/"


def local_address(host: str, port: int) -> str:
    """Return the URL at which a browser on this machine reaches a server that listens there."""
    return _url(LOOPBACK_OF.get(host, host), port)


def _routed_host() -> str:
    """Return the address from which this machine reaches its network. It may be loopback."""
    for address in PROBE_ADDRESSES:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            if probe.connect_ex((address, 9)) == 0:
                return str(probe.getsockname()[0])
    try:
        return socket.gethostbyname(socket.gethostname())
    except OSError:
        return "127.0.0.1"


def own_host() -> str:
    """Return this machine's address on the room's network, or "" if it is on none."""
    host = _routed_host()
    return "" if ipaddress.ip_address(host).is_loopback else host


def room_address(listener: socket.socket) -> str:
    """Return the URL at which other devices reach the server, or "" if they cannot."""
    host, port = listener.getsockname()[:2]
    host = _routed_host() if host in LOOPBACK_OF else host
    return "" if ipaddress.ip_address(host).is_loopback else _url(host, port)


def path_prefix(address: str) -> str:
    return urlsplit(address).path or "/"


class PrefixMiddleware:
    """ASGI middleware that strips the public path from a request that has it, so a proxy may do so or not."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self.app, self.prefix = app, unquote(prefix)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path", "").startswith(self.prefix):
            scope = {**scope, "path": scope["path"][len(self.prefix) - 1 :]}
        await self.app(scope, receive, send)
