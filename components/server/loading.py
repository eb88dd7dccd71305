"""Serve all the page's modules as one bundle, and all its styles as another.

A browser asks one host for six files at a time. With a hundred modules, that alone would cost seventeen round
trips. Each bundle's address changes with its content, so that a browser may keep it.
"""

import hashlib
import json
import posixpath
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

import plotly
from dash import Dash
from fastapi import APIRouter, Response

PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js"
# The assets that Dash must not link, since they come in the bundles: every style, and every module but main.
NOT_LINKED = r"^(?!main\.mjs$).*\.(mjs|css)$"
# An import's line with a relative path: `import { a } from "../core/dom.mjs";` or `} from "./b.mjs";`.
# The groups are what comes before the path, and the path.
IMPORT = re.compile(r"""^((?:import|\}) (?:.* )?)"(\.{1,2}/[\w./-]+\.mjs)";$""", re.M)
# The script of the modules' bundle. It makes each source a module of its own, and maps that module's address
# to it. A browser with no import maps ignores the map, and fetches the files one by one.
INSTALL = """{
  const imports = {};
  for (const [name, source] of Object.entries(%s)) {
    const blob = new Blob([`${source}\\n//# sourceURL=assets/${name}`], { type: "text/javascript" });
    imports[`./assets/${name}`] = imports[`zetaplane/${name}`] = URL.createObjectURL(blob);
  }
  const map = Object.assign(document.createElement("script"), { type: "importmap" });
  map.textContent = JSON.stringify({ imports });
  document.currentScript.after(map);
}
"""
Stamps = tuple[tuple[Path, int], ...]


def _stamps(folder: Path, suffix: str) -> Stamps:
    """Return each file with the time of its last change, so that an edit shows at the next reload."""
    return tuple((path, path.stat().st_mtime_ns) for path in sorted(folder.rglob(f"*{suffix}")))


def _with_mapped_imports(name: str, source: str) -> str:
    """Return a module's source with each relative import turned into a name in the import map.

    In plane/a.mjs, "../core/dom.mjs" becomes "zetaplane/core/dom.mjs". A module that is made from text has no
    address for a path to be relative to.
    """

    def map_import(found: re.Match[str]) -> str:
        start, relative_path = found.groups()
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), relative_path))
        return f'{start}"zetaplane/{path}";'

    return IMPORT.sub(map_import, source)


@lru_cache(maxsize=2)
def _modules(folder: Path, stamps: Stamps) -> bytes:
    names = [path.relative_to(folder).as_posix() for path, _ in stamps if path != folder / "main.mjs"]
    sources = {name: _with_mapped_imports(name, (folder / name).read_text("utf-8")) for name in names}
    return (INSTALL % json.dumps(sources)).encode()


@lru_cache(maxsize=2)
def _styles(stamps: Stamps) -> bytes:
    return b"\n".join(path.read_bytes() for path, _ in stamps)


def _module_bundle(folder: Path) -> bytes:
    return _modules(folder, _stamps(folder, ".mjs"))


def _style_bundle(folder: Path) -> bytes:
    return _styles(_stamps(folder, ".css"))


def _fingerprint(bundle: bytes) -> str:
    return hashlib.sha1(bundle, usedforsecurity=False).hexdigest()[:12]


def router(folder: Path) -> APIRouter:
    """Return the routes that serve the two bundles of that folder of assets."""
    routes = APIRouter(prefix="/bundle")

    @routes.get("/modules.js")
    async def modules() -> Response:
        return Response(_module_bundle(folder), media_type="text/javascript")

    @routes.get("/styles.css")
    async def styles() -> Response:
        return Response(_style_bundle(folder), media_type="text/css")

    return routes


class EagerDash(Dash):
    """A Dash app whose page asks at once, in its head, for the bundles, Plotly and the layout."""

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        folder = Path(self.config.assets_folder)
        modules = _fingerprint(_module_bundle(folder))
        styles = _fingerprint(_style_bundle(folder))
        head = [
            f'<link rel="stylesheet" href="bundle/styles.css?m={styles}">',
            f'<script id="plotly" async src="{PLOTLY}?m={plotly.__version__}"></script>',
            f'<script src="bundle/modules.js?m={modules}"></script>',
            # Dash would ask for these only once its own scripts have run.
            *(
                f'<link rel="preload" as="fetch" crossorigin href="{name}">'
                for name in ("_dash-layout", "_dash-dependencies")
            ),
        ]
        return super().interpolate_index(**(parts | {"css": parts["css"] + "".join(head)}))
