"""Assemble Zetaplane. `main` is the `zetaplane` command."""

import os

# A frame is many tiny products. BLAS threads only spin beside them, on cores that the browser needs.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import argparse
import contextlib
import io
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

from components import command, page
from components.document import Document
from components.lessons import library
from components.lessons.files import read_folders
from components.link import read_link
from components.opening import opened_changes
from components.options import Options
from components.server import live
from components.server.compression import Compressed
from components.server.guard import MAX_BODY, Guard
from dsp import FilterError


def create_app(options: Options | None = None) -> ASGIApp:
    options = options or Options()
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
    library.load(options.lessons)
    dash.layout = page.layout(options)
    return Guard(Compressed(server), options.address)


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


def _serve(arguments: argparse.Namespace) -> None:
    first = read_link("")
    if arguments.file:
        changes = opened_changes(command.read_file(arguments.file), arguments.file.strip("-"))
        first = Document.model_validate(changes)
    folders = tuple(arguments.lessons)
    for fault in read_folders(folders)[1]:
        print(f"zetaplane: {fault}", file=sys.stderr)
    host = arguments.host or "127.0.0.1"
    listener = _listen(host, arguments.port)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
    config = uvicorn.Config(
        create_app(Options(first, folders)),
        log_level="warning",
        ws_max_size=MAX_BODY,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=1,
    )
    print(f"Zetaplane is at {address} (Ctrl+C stops it)", flush=True)
    if not arguments.no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def main() -> None:
    arguments = command.parse()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console with a legacy code page has no ζ.
        sys.stdout.reconfigure(errors="replace")
    try:
        if arguments.command == "show":
            print(command.shown(command.read_file(arguments.file), arguments.format), end="")
        else:
            _serve(arguments)
    except FilterError as error:
        sys.exit(f"zetaplane: {error}")


if __name__ == "__main__":
    main()
