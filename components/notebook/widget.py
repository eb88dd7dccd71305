"""The embedded page as a notebook widget.

In the browser, widget.mjs runs in the notebook and talks to assets/panels/embed.mjs in the page.
"""

import os
import threading
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import anywidget
import traitlets
import uvicorn

from dsp import Filter, FilterError
from dsp.notation.letters import values_by_name
from dsp.reading.families import family_of

from ..application import create_app
from ..model.document import FILTER_KEYS, Document, filter_changes
from ..model.formula import resolve_formula
from ..model.link import filter_link
from ..server import network, workers
from ..server.options import Options
from .systems import document_of


@cache
def _address() -> str:
    """Start the one server that all cells share, and return its address. Its thread ends with the kernel."""
    listener = network.listen("127.0.0.1", 0)
    port = listener.getsockname()[1]
    # On a hub the browser is on another machine, and comes through jupyter-server-proxy, as it does for Dash.
    hub = os.environ.get("JUPYTERHUB_SERVICE_PREFIX")
    path = f"{hub.rstrip('/')}/proxy/{port}/" if hub else ""
    config = workers.uvicorn_config(
        create_app(Options(address=path, port=port)), log_config=None, loop="asyncio"
    )
    threading.Thread(target=uvicorn.Server(config).run, args=[[listener]], daemon=True).start()
    return path or network.local_address("127.0.0.1", port)


def _to_json(f: Filter, _widget: object) -> dict[str, Any]:
    return {key: value for key, value in filter_changes(f).items() if key in FILTER_KEYS}


def _from_json(fields: dict[str, Any], _widget: object) -> Filter:
    return Document.model_validate(fields).filter()


class AnyFilter(traitlets.TraitType):
    """A trait that accepts whatever `explore` takes, and holds it as a Filter."""

    def validate(self, _widget: object, value: Any) -> Filter:
        return document_of(value, {}).filter()


class Explorer(anywidget.AnyWidget):
    """The widget that `explore` returns. Its filter, formula and letters are kept in step with the page.

    ipywidgets sets `_property_lock` while it applies a change from the page. Such a change is consistent
    already, so the methods below act only on assignments in the kernel.
    """

    _esm = Path(__file__).with_name("widget.mjs").read_text("utf-8")
    filter = AnyFilter(Filter()).tag(sync=True, to_json=_to_json, from_json=_from_json)
    formula = traitlets.Unicode().tag(sync=True)
    letters = traitlets.Dict(traitlets.Float(), key_trait=traitlets.Unicode()).tag(sync=True)
    height = traitlets.Int().tag(sync=True)
    _page = traitlets.Unicode().tag(sync=True)

    def __init__(self, system: Any, height: int, settings: dict[str, Any]) -> None:
        document = document_of(system, {"embed": True} | settings)
        other_keys = document.model_dump(exclude_defaults=True, exclude={*FILTER_KEYS, "roc"})
        link = filter_link(document.filter(), document.roc)
        link += "".join(f"&{key}={quote(str(value))}" for key, value in other_keys.items())
        values = dict(values_by_name(resolve_formula(document).letters)) if document.formula else {}
        page = f"{_address()}?notebook#{link}"
        super().__init__(
            filter=document.filter(), formula=document.formula, letters=values, height=height, _page=page
        )

    @traitlets.validate("letters")
    def _complete_letters(self, proposal: Any) -> dict[str, float]:
        """Return a value for every letter. One that is left out stays as it was."""
        if not self.formula or self._property_lock:
            return proposal["value"]
        family = family_of(self.formula)
        unknown = proposal["value"].keys() - values_by_name(family.letters).keys()
        if unknown:
            raise FilterError(f"The formula has no letter {min(unknown)}.")
        values = self.letters | proposal["value"]
        # This raises FilterError if the values give no filter.
        family.filter(values)
        return values

    @traitlets.observe("letters")
    def _follow_letters(self, _change: Any) -> None:
        if self.formula and not self._property_lock:
            self.filter = family_of(self.formula).filter(self.letters)

    @traitlets.observe("filter")
    def _leave_formula(self, _change: Any) -> None:
        """Drop the formula when a filter that it does not give is assigned in the kernel."""
        if not (self.formula and self.letters) or self._property_lock:
            return
        if self.filter != family_of(self.formula).filter(self.letters):
            self.formula, self.letters = "", {}
