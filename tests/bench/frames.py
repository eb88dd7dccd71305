"""The server's work for one frame of the default view, from request text to answer text."""

import json
import time
import timeit
import tracemalloc
from functools import partial

import numpy as np
from scipy import signal

from components.model.snapshot import Snapshot
from components.server.frames import FrameRequest, PreparedRequest
from components.server.live import PLACES
from components.server.wire import envelope, pack_frame
from dsp import Filter, FilterError, partial_fractions
from tests.bench.filters import HANDLE, of_order
from tests.views import document

CURVES = ["plane", "magnitude", "phase", "impulse"]
VIEWS = [*CURVES, "verdict", "description", "transfer", "equation", "boxes"]
# For a move, where the yardstick takes YARDSTICK_MS.
TARGET_MS, YARDSTICK_MS = {8: 0.25, 64: 0.3, 512: 0.6}, 0.95
MOVES = 20


def moves():
    """The dragged pair, on its way round a circle that passes near the unit circle."""
    poles = [HANDLE + 0.2 + 0.22 * np.exp(2j * np.pi * step / MOVES) for step in range(MOVES)]
    return [json.dumps([(pole.real, pole.imag), (pole.real, -pole.imag)]) for pole in poles]


def reply(scene):
    frame = scene.frame()
    return envelope(1, *pack_frame(frame)) if scene.request.rough else envelope(1, frame)


def measured(order):
    """Milliseconds for a frame at rest, for a move and for the yardstick, timed turn about."""
    state, texts = document(of_order(order)), moves()
    # As the page sends it.
    at_rest = {"document": state.model_dump(exclude_defaults=True), "views": VIEWS}
    holding = {
        "rough": True,
        "held": {"poles": [0, 1]},
        "between": CURVES,
        "time_span": Snapshot(state).time_span,
    }
    picked_up = PreparedRequest(FrameRequest(**at_rest | holding))
    picked_up.frame()

    def whole(text=json.dumps(at_rest)):  # noqa: B008
        return reply(PreparedRequest(FrameRequest.model_validate_json(text)))

    def moving():
        return [reply(picked_up.moved(PLACES.validate_json(text))) for text in texts]

    # A shared machine's speed can halve from second to second.
    yardstick = partial(signal.zpk2sos, *of_order(8).to_zpk())
    turns = [
        [timeit.timeit(work, number=3) / 3 for work in (whole, moving, yardstick)]
        for _ in range(7 + 400 // order)
    ]
    tracemalloc.start()
    size = len(whole())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return *1000 * np.median(turns, axis=0) / (1, MOVES, 1), size, np.mean(list(map(len, moving()))), peak


def run():
    for order, target in TARGET_MS.items():
        with np.errstate(all="ignore"):
            at_rest, move, yardstick, size, move_size, peak = measured(order)
        scaled = move * YARDSTICK_MS / yardstick
        figures = (
            f"a move {move:.3f} ms ({scaled:.3f} by the yardstick of {yardstick:.2f}), "
            f"{move_size / 1e3:.1f} kB; "
        )
        figures += f"at rest {at_rest:.1f} ms, {size / 1e3:.0f} kB, {peak / 1e6:.1f} MB at most"
        yield f"frame, order {order}", figures, scaled <= target
    doubled = Filter(poles=np.repeat(0.9973 * np.exp(2j * np.pi * np.arange(256) / 256), 2))
    seconds = min(timeit.repeat(partial(partial_fractions, doubled), number=1, repeat=3))
    yield "fractions, 256 double poles", f"{seconds:.3f} s", seconds < 0.25
    start = time.perf_counter()
    try:
        Filter.from_ba(np.ones(1026))
    except FilterError:
        ms = 1000 * (time.perf_counter() - start)
        yield "1,025 zeros", f"refused in {ms:.2f} ms", ms < 10
