"""A move's frame, by the short way, against the whole frame of the same filter."""

import cmath
import json

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from components.model.document import Document, points_of
from components.model.drag import KEPT_DRAGS, Held, _rest, rest_of
from components.model.snapshot import Snapshot
from components.registry import VIEWS
from components.server.frames import FrameRequest, PreparedRequest
from components.server.wire import HEAD
from dsp import Filter
from dsp.analysis.response import FrequencyResponse
from tests.strategies import filters

PLOTS = ["magnitude", "phase", "impulse"]
# A plot is at most about a thousand pixels high, and a decibel axis shows 20 dB or more.
PIXEL, PIXEL_DB = 1e-3, 0.02
# A peak may fall between two points of a moving curve, and be cut by less than its line: 2 px in 400.
LINE_WIDTH = 0.005
# The depth below the peak that an axis can show.
SHOWN_DB = 140

radii = st.sampled_from([0, 0.3, 0.6, 0.95, 0.999, 0.99999, 1, 1.00001, 1.001, 1.4]) | st.floats(0.01, 1.5)
# Sixteenths of π are where the other roots are, so the root in hand lands on them.
angles = st.integers(0, 16).map(lambda k: k * np.pi / 16) | st.floats(0.001, 3.14)
places = st.builds(cmath.rect, radii, angles)
choices = st.fixed_dictionaries(
    {
        "hold": st.sampled_from(["fixed", "dc", "nyquist", "peak"]),
        "axis": st.sampled_from(["linear", "log"]),
        "mirror": st.booleans(),
    }
)
PLAIN = {"hold": "fixed", "axis": "linear", "mirror": True}


def dragged(rest, kind, place, chosen):
    """Return the scene of a move to that place, of a root or a pair that is added to the rest."""
    roots = {"zeros": list(rest.zeros), "poles": list(rest.poles)}
    start, end = [0.2 + 0.1j], [place]
    if chosen["mirror"]:
        start, end = [0.2 + 0.1j, 0.2 - 0.1j], [place, place.conjugate()]
    roots[kind] = start + roots[kind]
    points = {name: points_of(np.array(each, complex)) for name, each in roots.items()}
    document = Document(**points, gain=(rest.gain.real, 0), delay=rest.delay, **chosen)
    held = {kind: list(range(len(start)))}
    scene = PreparedRequest(
        FrameRequest(document=document, views=PLOTS, between=PLOTS, held=held, rough=True, time_span=(0, 64))
    )
    scene.frame()
    return scene.moved(points_of(np.array(end)))


@pytest.fixture(autouse=True)
def _overflow_is_no_fault():
    with np.errstate(all="ignore"):
        yield


@settings(max_examples=300)
@given(filters(), st.sampled_from(["zeros", "poles"]), places, choices)
@example(Filter([-1], [0.5]), "poles", cmath.rect(0.99999, 0.7), PLAIN | {"hold": "peak"})
@example(Filter([-1], [0.5]), "zeros", cmath.rect(1, 0.7), PLAIN | {"hold": "dc"})
@example(Filter([], [-0.9j]), "zeros", 0.5j, PLAIN | {"hold": "peak", "axis": "log"})
def test_a_moving_frame_is_the_whole_frame_to_a_pixel(rest, kind, place, chosen):
    moving = dragged(rest, kind, place, chosen).snapshot
    whole = Snapshot(moving.document, moving.held_span)
    assert moving.stable == whole.stable
    assert moving.is_complex == whole.is_complex
    assert moving.notes == whole.notes
    assert 20 * np.log10(abs(moving.filter.gain / whole.filter.gain)) == approx(0, abs=PIXEL_DB)
    assert moving.impulse == approx(whole.impulse, abs=5 * PIXEL * np.abs(whole.impulse).max())

    drawn, omega = moving.response, moving.response.omega
    assert omega[[0, -1]] == approx(whole.response.omega[[0, -1]])
    if np.abs(np.abs(whole.filter.poles) - 1).min(initial=1) > 1e-6:
        low, high = VIEWS["magnitude"](whole)["y"]["range"]
        line_width = (high - low) * LINE_WIDTH
        assert drawn.magnitude_db.max() == approx(whole.response.magnitude_db.max(), abs=line_width)
    true = FrequencyResponse(whole.filter, omega)
    # At a root on the circle, the level has no end and the phase jumps.
    roots = np.concatenate([whole.filter.zeros, whole.filter.poles])
    clear = np.abs(np.exp(1j * omega)[:, None] - roots).min(axis=1) > 1e-7
    shown = clear & (true.magnitude_db > true.magnitude_db[clear].max() - SHOWN_DB)
    assert drawn.magnitude_db[shown] == approx(true.magnitude_db[shown], abs=PIXEL_DB)
    assert drawn.phase[clear] == approx(true.phase[clear], abs=PIXEL)
    assert drawn.group_delay[clear] == approx(true.group_delay[clear], rel=PIXEL, abs=PIXEL)


def test_the_short_way_is_taken_across_the_circle_but_not_onto_another_root():
    rest = Filter([0.5j, -0.5j], [0.8])
    for radius in (0.9, 1, 1.1):
        assert dragged(rest, "poles", cmath.rect(radius, 1), PLAIN).snapshot.joined
    assert not dragged(rest, "poles", 0.5j, PLAIN).snapshot.joined


def test_what_is_kept_of_drags_is_bounded():
    for number in range(KEPT_DRAGS + 5):
        rest_of(Document(poles=[(0.5, 0), (number / 1000, 0)]), Held(poles=[0]))
    assert _rest.cache_info().currsize == KEPT_DRAGS


def request_at(pole, **more):
    document = {"zeros": [[-1, 0]], "poles": [pole, [0.3, 0]], "hold": "dc"}
    request = {"document": document, "views": PLOTS, "between": PLOTS, "held": {"poles": [0]}}
    return request | {"rough": True, "time_span": [0, 32]} | more


def opened(reply):
    """Return a reply's JSON, but for the time that it took, and its samples."""
    end = HEAD.size + HEAD.unpack_from(reply)[1]
    return json.loads(reply[HEAD.size : end]) | {"ms": 0}, reply[end:]


def test_a_move_is_answered_as_its_whole_request_is_on_a_server_that_has_kept_nothing(client):
    with client.websocket_connect("/live") as channel:
        channel.send_text(f"1{json.dumps(request_at([0.5, 0]))}")
        channel.receive_bytes()
        channel.send_text("2[[0.9, 0]]")
        moved = opened(channel.receive_bytes())
    _rest.cache_clear()
    posted = client.post("/live", content=f"2{json.dumps(request_at([0.9, 0], curves_only=True))}")
    assert moved == opened(posted.content)
    assert all(list(view) == ["curves"] for view in moved[0]["views"].values())


@pytest.mark.parametrize(
    ("before", "move", "named"),
    [
        (request_at([0.5, 0], held=None), "[[0.9, 0]]", "holds some roots"),
        (request_at([0.5, 0], held={"poles": [2]}), "[[0.9, 0]]", "held.poles"),
        (request_at([0.5, 0], held={"poles": [0, 0]}), "[[0.9, 0], [0.9, 0]]", "held.poles"),
        (request_at([0.5, 0]), "[[0.9, 0], [0.1, 0]]", "one place for each"),
        (request_at([0.5, 0]), "[[1e999, 0]]", "finite"),
    ],
)
def test_a_bad_move_is_refused_with_its_reason(client, before, move, named):
    with client.websocket_connect("/live") as channel:
        channel.send_text(f"1{json.dumps(before)}")
        channel.receive_bytes()
        channel.send_text(f"2{move}")
        assert named in opened(channel.receive_bytes())[0]["error"]
