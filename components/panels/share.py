"""Share: the link, code, data and figures. assets/panels/share.mjs copies, and saves the figures."""

import base64
import re
from functools import partial
from typing import Annotated, Any

import segno
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from pydantic import Field

from dsp import FilterError, exports

from .. import ui
from ..model.document import MAX_TITLE
from ..model.snapshot import Snapshot
from ..registry import Payload, action
from ..server.callbacks import DOCUMENT, in_thread, snapshot_of

LANGUAGES = {"python": "Python", "matlab": "MATLAB, Octave", "c": "C", "latex": "LaTeX"}
FILES = {"json": "Filter, JSON", "frequency": "Frequency response, CSV", "time": "Time responses, CSV"}
ENDINGS = {
    "python": ".py", "matlab": ".m", "c": ".c", "latex": ".tex", "json": ".json",
    "frequency": "-frequency.csv", "time": "-time.csv",
}  # fmt: skip
# Past this many bytes the QR code is too fine for a phone to read from a screen.
MAX_QR = 1200
LOCAL_HOST = re.compile(r"//(127\.|localhost|\[::1)")
LOCAL = "This address works on this computer only. For others, start zetaplane --classroom."


def button() -> Component:
    return ui.button("Share", command="share", id="share")


def _button(label: str, command: str) -> Component:
    return ui.button(label, command=command, className="outlined")


def _download(label: str, kind: str) -> Component:
    return html.Button(label, id=f"download-{kind}", type="button", className="outlined")


def layout() -> Component:
    link = ui.box(
        "stack",
        ui.labelled(
            "Title", ui.text_input(className="wide", maxLength=MAX_TITLE, **ui.data(setting="title"))
        ),
        ui.labelled("Link", ui.text_input(id="share-link", className="wide", readOnly=True)),
        ui.box(
            "bar wrap",
            _button("Copy link", "copy-link"),
            _button("Copy embed link", "copy-link:&embed=1"),
            _button("Copy <iframe>", "copy-embed"),
        ),
        html.P(id="share-note", className="aside"),
    )
    code = ui.box(
        "bar wrap",
        html.H3("Code"),
        ui.select("Language", LANGUAGES, id="share-language"),
        _button("Copy code", "copy-code"),
        _download("Download code", "code"),
    )
    data = ui.box("bar wrap", html.H3("Data"), *(_download(label, key) for key, label in FILES.items()))
    figures = ui.box(
        "bar wrap",
        html.H3("Figure"),
        ui.select("Figure", {}, id="share-figure"),
        _button("SVG", "figure:svg"),
        _button("PNG", "figure:png"),
        html.Span("Other tabs offer their own.", className="aside"),
    )
    top = ui.box("with-qr", link, html.Img(id="share-qr", alt="The link as a QR code", className="qr"))
    listing = html.Pre(id="share-code", tabIndex=0)
    body = ui.box("stack", top, code, listing, data, figures)
    # The language is a native list, since dcc's own fail the accessibility audit.
    stores = [dcc.Store(id="shared-link"), dcc.Store(id="shared-language", data="python")]
    return ui.dialog("share-box", "Share", body, *stores, dcc.Download(id="download"))


def _qr_image(text: str) -> str:
    """Return the text's QR code, as the data URL of an SVG."""
    if len(text.encode()) > MAX_QR:
        raise FilterError("This link is too long for a QR code. Copy it, or save the filter as JSON.")
    svg = segno.make_qr(text, error="l").svg_inline(border=3, light="#fff", omitsize=True)
    document = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    return "data:image/svg+xml;base64," + base64.b64encode(document.encode()).decode()


@action
def qr_code(_snapshot: Snapshot, text: Annotated[str, Field(max_length=200_000)]) -> Payload:
    """Return a QR code for the page to show, such as that of a room's link."""
    return {"image": _qr_image(text)}


def _export_text(snapshot: Snapshot, kind: str) -> str:
    """Return the filter as code in a language, or as one of FILES. `kind` is a key of ENDINGS."""
    f, document = snapshot.filter, snapshot.document
    if kind == "json":
        return exports.filter_file(f, document.fs, document.title)
    if kind == "frequency":
        return exports.frequency_table(f, document.fs, document.title)
    if kind == "time":
        return exports.time_table(f, snapshot.time_span, snapshot.roc, document.title)
    if kind == "latex":
        return exports.latex(f, "z" if document.symbol == "z" else r"\zeta")
    snapshot.require_causal("Code")
    return exports.LANGUAGES[kind](f)


def _link_parts(link: str) -> tuple[Any, bool, str]:
    """Return the link's QR code, whether to hide that, and the note under the link."""
    try:
        image = _qr_image(link)
    except FilterError as error:
        return no_update, True, str(error)
    return image, False, LOCAL if LOCAL_HOST.search(link) else ""


def _code(language: str, _link: str, document: dict[str, Any]) -> str:
    """Return the filter's code, or the reason that there is none. A new link triggers it, but is not read."""
    try:
        return _export_text(snapshot_of(document), language)
    except FilterError as error:
        return str(error)


def _file_stem(title: str) -> str:
    """Return a file name that can also name a script: "2nd-order notch!" gives "nd_order_notch"."""
    words = re.sub(r"[\W_]+", "_", title)
    stem = re.sub(r"^[_\d]+|_$", "", words)
    # Not "filter": in MATLAB a script of that name would hide the function that it calls.
    return "my_filter" if stem.lower() in ("", "filter") else stem


def _file(language: str, document: dict[str, Any], _clicks: list[int]) -> tuple[Any, Any]:
    """Return the download for the button that was pressed, or else a note that says why there is none."""
    pressed = str(ctx.triggered_id).removeprefix("download-")
    kind = language if pressed == "code" else pressed
    try:
        text = _export_text(snapshot_of(document), kind)
    except FilterError as error:
        return no_update, str(error)
    title, ending = document["title"], ENDINGS[kind]
    if title and ending.endswith("csv"):
        # The byte-order mark tells a spreadsheet that the title is in UTF-8.
        text = "\ufeff" + text
    return dcc.send_string(text, _file_stem(title) + ending), no_update


def register(app: Dash) -> None:
    """Add the callbacks that fill in the QR code and the listing, and that send the downloads."""
    link = Input("shared-link", "data")
    note = Output("share-note", "children", allow_duplicate=True)
    clicks = [Input(f"download-{kind}", "n_clicks") for kind in ("code", *FILES)]
    callback = partial(app.callback, prevent_initial_call=True)
    on_link = callback(Output("share-qr", "src"), Output("share-qr", "hidden"), note, link)
    on_link(in_thread(_link_parts))
    on_language = callback(Output("share-code", "children"), Input("shared-language", "data"), link, DOCUMENT)
    on_language(in_thread(_code))
    on_download = callback(
        output=[Output("download", "data"), note], inputs=[State("shared-language", "data"), DOCUMENT, clicks]
    )
    on_download(in_thread(_file))
