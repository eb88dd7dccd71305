"""Assemble Zetaplane. `main` is the `zetaplane` command."""

import os

# A frame is many tiny products. BLAS threads only spin beside them, on cores that the browser needs.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import argparse
import contextlib
import mimetypes
import socket
import sys
import threading
import webbrowser
from pathlib import Path

import uvicorn
from dash import Dash
from fastapi import FastAPI
from starlette.types import ASGIApp

from components import page
from components.server import live
from components.server.compression import Compressed
from components.server.guard import MAX_BODY, Guard

DEFAULT_PORT = 8050


def create_app() -> ASGIApp:
    # Windows may know no type for modules, and browsers refuse a module without one.
    mimetypes.add_type("text/javascript", ".mjs")
    # FastAPI's own documentation pages would load from another host.
    server = FastAPI(openapi_url=None)
    server.include_router(live.router)
    dash = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Zetaplane",
        update_title=None,
        index_string=page.INDEX,
        assets_folder=str(Path(__file__).parent / "assets"),
        # main.mjs imports the other modules. If Dash loaded them too, each would run twice.
        assets_ignore=r"^(?!main\.mjs$).*\.mjs$",
    )
    dash.layout = page.layout()
    return Guard(Compressed(server))


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
        )
    except (OSError, OverflowError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else error
        sys.exit(
            f"zetaplane: cannot listen on {host} port {port}: {cause}. Choose another with --port or --host."
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="zetaplane", description="Learn poles and zeros by dragging them.")
    parser.add_argument(
        "--port", type=int, default=DEFAULT_PORT, help="default %(default)s; 0 picks a free one"
    )
    parser.add_argument("--host", default="127.0.0.1", help="default %(default)s: this computer only")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    options = parser.parse_args()
    listener = _listen(options.host, options.port)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(options.host, options.host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
    config = uvicorn.Config(
        create_app(),
        log_level="warning",
        ws_max_size=MAX_BODY,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=1,
    )
    print(f"Zetaplane is at {address} (Ctrl+C stops it)", flush=True)
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


if __name__ == "__main__":
    main()
