"""Listen: the sound bar, and what the browser needs to play. assets/sound/ plays it."""

import base64
import math
from typing import Annotated

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from dsp import Filter, FilterError, frequency_response
from dsp.signals import sound

from .. import ui
from ..model.snapshot import Snapshot
from ..registry import Payload, action, view

SOURCES = {
    "noise": "Noise", "buzz": "Buzz", "sweep": "Sweep", "tone": "Tone at the probe", "loop": "Tune",
    "file": "Your own file",
}  # fmt: skip


def button() -> Component:
    label = [ui.icon("play"), ui.icon("pause"), html.Span("Listen")]
    return ui.button(label, id="listen", command="listen", className="player", **ui.aria(pressed="false"))


def layout() -> Component:
    volume = ui.Native("input", type="range", id="volume", min=0, max=1, step=0.05, defaultValue=0.5)
    return ui.box(
        "bar wrap sound",
        ui.choice("source", "Source", SOURCES),
        ui.frequency("probe_at", "Tone", "source=tone", min=0),
        ui.button("Choose…", command="choose:sound-file", when="source=file", className="outlined"),
        ui.Native("input", type="file", id="sound-file", accept="audio/*", hidden=True),
        ui.toggle("bypass", "Bypass"),
        ui.labelled("Volume", volume),
        html.Span(id="sound-status", className="aside", role="status"),
        id="sound",
        hidden=True,
        **ui.data(view=playback, painter="sound"),
    )


@view
def playback(snapshot: Snapshot) -> Payload:
    """Return what the page needs to play the filter: the rate, the sections, and a line of status.

    The filter is None, and the sound muted, if it cannot be played.
    """
    document = snapshot.document
    rate = sound.playable_rate(document.fs)
    status = "" if abs(rate - document.fs) < 1 else f"Played at {rate / 1000:g} kHz, not at fs."
    broadband = document.source == "noise"
    try:
        if document.bypass:
            plan = sound.playback(Filter(), frequency_response(Filter()))
        elif not snapshot.ring.causal:
            raise FilterError("the chosen region is not causal")
        else:
            plan = sound.playback(snapshot.filter, snapshot.response, broadband=broadband)
    except FilterError as error:
        return {"rate": rate, "filter": None, "status": f"Muted: {error}."}
    turned_down = round(-20 * math.log10(plan.trim))
    if turned_down > 0:
        status += f" Turned down {turned_down} dB."
    noise_rms = sound.NOISE_RMS if broadband else None
    return {"rate": rate, "filter": plan._asdict(), "status": status.strip(), "noise": noise_rms}


@action
def sound_source(
    _snapshot: Snapshot,
    name: sound.Loop,
    rate: Annotated[int, Field(ge=sound.LOWEST_RATE, le=sound.HIGHEST_RATE)],
) -> Payload:
    """Return a built-in sound at that rate, as 16-bit samples in base64."""
    samples = np.rint(sound.source(name, rate) * np.iinfo(np.int16).max).astype("<i2")
    return {"samples": base64.b64encode(samples.tobytes()).decode()}
