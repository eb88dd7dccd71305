"""Assemble the Dash app, and serve it."""

import argparse
import io
import mimetypes
import os
import sys
import threading
import webbrowser
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from dash import Dash, LocalSharedStorage
from dash.development.base_component import Component
from dash.exceptions import InvalidConfig
from fastapi import FastAPI
from starlette.types import ASGIApp

from dsp import FilterError

from . import page
from .classroom import door, routes
from .classroom.rooms import Rooms
from .lessons import library
from .model.document import Document
from .model.link import read_link
from .model.opening import opened_changes
from .server import command, live, loading, network, workers
from .server.compression import CompressionMiddleware
from .server.guard import Guard
from .server.options import Options

# Inside the package once it is installed, and beside it in a checkout.
ASSETS = next(path for folder in Path(__file__).parents[:2] if (path := folder / "assets").is_dir())


def _storage(options: Options) -> dict[str, Any]:
    """Return Dash's argument for the storage that workers share, unless DASH_SHARED_STORAGE chooses one.

    The namespace holds the port, which keeps two servers on one machine apart.
    """
    if os.environ.get("DASH_SHARED_STORAGE", "").strip().lower() not in ("", "local", "none"):
        return {}
    return {"shared_storage": LocalSharedStorage(namespace=f"zetaplane-{options.port or os.getpid()}")}


def create_dash(options: Options | None = None, *, cards: Sequence[Component] = ()) -> Dash:
    """Return the whole explorer as a Dash app, to which callbacks of your own can be added.

    Parameters
    ----------
    options : Options, optional
        What the command line would set.
    cards : sequence of Dash components
        Shown beside the Response plots.

    Returns
    -------
    dash.Dash
        Its store ``document`` holds the link's keys whenever nothing is moving, with each complex
        number as ``[re, im]``. A dict of such keys, written to the store ``changes``, is applied.

    Examples
    --------
    >>> from dash import html
    >>> create_dash(cards=[html.P("Mine")]).title
    'Zetaplane'
    """
    options = options or Options()
    prefix = network.path_prefix(options.address)
    # Windows may know no type for modules, and browsers refuse a module without one.
    mimetypes.add_type("text/javascript", ".mjs")
    # FastAPI's own documentation pages would load from another host.
    server = FastAPI(openapi_url=None)
    server.include_router(live.router)
    server.include_router(loading.router(ASSETS))
    server.include_router(routes.router(Rooms(lambda: dash.shared_storage)))
    server.include_router(door.router(options))
    dash: Dash = loading.EagerDash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Zetaplane",
        update_title=None,
        index_string=page.INDEX,
        requests_pathname_prefix=prefix,
        assets_folder=str(ASSETS),
        assets_ignore=loading.NOT_LINKED,
        **_storage(options),
    )
    library.load(options.lessons)
    dash.layout = page.layout(options, cards)
    page.register_callbacks(dash)
    # The middleware that is added last sees a request first.
    server.add_middleware(CompressionMiddleware)
    server.add_middleware(live.LiveSocket)
    server.add_middleware(Guard, public_url=options.address)
    server.add_middleware(network.PrefixMiddleware, prefix=prefix)
    return dash


def create_app(options: Options | None = None) -> ASGIApp:
    """Return the explorer for any ASGI server: ``uvicorn --factory zetaplane:create_app``.

    Examples
    --------
    >>> callable(create_app())
    True
    """
    return create_dash(options).server


def _serve(arguments: argparse.Namespace) -> None:
    """Open the port, print its address, and serve the app until it is stopped."""
    first = read_link("")
    if arguments.file:
        changes = opened_changes(command.read_file(arguments.file), arguments.file.strip("-"))
        first = Document.model_validate(changes)
    host = arguments.host or ("0.0.0.0" if arguments.classroom else "127.0.0.1")
    listeners = workers.worker_listeners(network.listen(host, arguments.port), arguments.workers)
    listener = listeners[0]
    port = listener.getsockname()[1]
    address = arguments.public_url or network.room_address(listener)
    options = Options(first, tuple(arguments.lessons), address, port, arguments.workers)
    # Made here even for several workers, so that a mistake is reported once, and at once.
    app = create_app(options)
    for fault in library.FAULTS:
        print(f"zetaplane: {fault}", file=sys.stderr)
    local = network.local_address(host, port)
    print(f"Zetaplane is at {local} (Ctrl+C stops it)", flush=True)
    if address:
        print(f"Students open {address}", flush=True)
    elif arguments.classroom:
        print("No network was found for students to use.", flush=True)
    if not arguments.no_browser:
        threading.Thread(target=webbrowser.open, args=[local], daemon=True).start()
    if arguments.workers > 1:
        workers.run_several(partial(create_app, options), listeners)
    else:
        workers.run(app, listener)


def main() -> None:
    """Run the command line: show a filter, solve a problem, or serve the app."""
    arguments = command.parse()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console with a legacy code page has no ζ.
        sys.stdout.reconfigure(errors="replace")
    try:
        if arguments.command == "show":
            print(command.show_output(command.read_file(arguments.file), arguments.format), end="")
        elif arguments.command == "solve":
            print(command.solve_output(arguments.problem, latex=arguments.latex))
        else:
            _serve(arguments)
    except (FilterError, InvalidConfig, ImportError) as error:
        sys.exit(f"zetaplane: {' '.join(str(error).split())}")
