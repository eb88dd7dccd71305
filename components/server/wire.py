"""A frame as bytes. assets/core/wire.mjs reads it.

    request's number (uint32) | length of the JSON (uint32) | JSON | floats | steps (int16), all little-endian

At rest all is JSON, at full precision. While things move, an array that is only drawn stands in the JSON as
`{"at": [start, count, origin, step]}`: whole steps, each sent as its difference from the last.
With `"log": true` they are logarithms. A plot that is sent as `{"curves": traces}` has `[start, count]`
into the 32-bit floats for each array, and the frame gives the number of `floats`.
"""

import struct
from typing import Any

import numpy as np
import orjson

from dsp.constants import Array

from ..drawing.figures import Figure

# Steps to an axis: under a third of a pixel on a projector.
ACROSS, UP = 4096, 2048
LARGEST, GAP = 32000, -32768
HEAD = struct.Struct("<II")


def encode(payload: Any) -> bytes:
    """JSON. A NaN in an array becomes null, which the painters leave as a gap."""
    return orjson.dumps(payload, option=orjson.OPT_SERIALIZE_NUMPY)


def envelope(number: int, payload: Any, samples: bytes = b"") -> bytes:
    text = encode(payload)
    # Floats must start at a multiple of four.
    text += b" " * (-len(text) % 4)
    return HEAD.pack(number, len(text)) + text + samples


class Samples:
    """Takes the arrays out of a frame's views."""

    def __init__(self) -> None:
        self.parts: list[Array] = []
        self.count = 0
        self.places: dict[bytes, dict[str, Any]] = {}

    def _add(self, values: Array, low: float, high: float, steps: int) -> dict[str, Any]:
        step = float(f"{(high - low) / steps or 1:.3g}")
        origin = round(low / step) * step
        self.parts.append((values - np.float64(origin)) / step)
        self.count += len(values)
        return {"at": (self.count - len(values), len(values), origin, step)}

    def _across(self, x: Array, figure: Figure) -> Any:
        """Plots share their frequencies."""
        if not len(x):
            return []
        if figure["x"].get("log"):
            low, high = np.log10(figure["x"]["range"]).tolist()
            # Finer, since the top of such an axis is crowded. What is not above 0 lies off its left end.
            return self._add(np.log10(np.maximum(x, np.finfo(x.dtype).tiny)), low, high, 4 * ACROSS) | {
                "log": True
            }
        if (key := x.tobytes()) not in self.places:
            low, high = figure["x"]["range"]
            whole = (
                "prefix" in figure["x"]
                and high - low < LARGEST
                and x[-1] - x[0] == len(x) - 1
                and not x[0] % 1
            )
            self.places[key] = self._add(x, low, high, ACROSS) if not whole else self._add(x, 0, 1, 1)
        return self.places[key]

    def out_of(self, view: Any) -> Any:
        if not isinstance(view, dict):
            return view
        if "traces" in view:
            low, high = view["y"]["range"]
            return view | {
                "traces": [
                    trace | {"x": self._across(trace["x"], view), "y": self._add(trace["y"], low, high, UP)}  # type: ignore[arg-type]
                    for trace in view["traces"]
                ]
            }
        return {
            key: self._drawn(part) if isinstance(part, np.ndarray) else part for key, part in view.items()
        }

    def _drawn(self, values: Array) -> Any:
        if values.dtype != np.float32 or values.ndim != 1 or not len(values):
            return values.tolist()
        return self._add(values, float(values.min()), float(values.max()), UP)

    def __bytes__(self) -> bytes:
        if not self.parts:
            return b""
        steps = np.rint(np.minimum(np.maximum(np.concatenate(self.parts), -LARGEST), LARGEST))
        steps[np.isnan(steps)] = GAP
        whole = steps.astype("<i2")
        # Differences are small, so they compress well. They wrap round, and so does their sum.
        whole[1:] -= whole[:-1].copy()
        return whole.tobytes()


class Floats:
    """Takes the arrays out of plots that are sent as their traces alone. With no axis, they have no step."""

    def __init__(self) -> None:
        self.parts: list[Array] = []
        self.count = 0
        self.places: dict[int, list[int]] = {}

    def add(self, values: Array) -> list[int]:
        """Return where they start, and their number. Plots share their frequencies."""
        if id(values) not in self.places:
            self.places[id(values)] = [self.count, len(values)]
            self.parts.append(values)
            self.count += len(values)
        return self.places[id(values)]

    def __bytes__(self) -> bytes:
        return b"".join([part.astype("<f4", copy=False).tobytes() for part in self.parts])


def packed(frame: dict[str, Any]) -> tuple[dict[str, Any], bytes]:
    """Return a moving frame without its arrays, and those as bytes: any floats first, and then the steps."""
    if "views" not in frame:
        return frame, b""
    floats, samples, views = Floats(), Samples(), {}
    for name, view in frame["views"].items():
        if isinstance(view, dict) and len(view) == 1 and "traces" in view:
            traces = [
                trace | {"x": floats.add(trace["x"]), "y": floats.add(trace["y"])} for trace in view["traces"]
            ]
            views[name] = {"curves": traces}
        else:
            views[name] = samples.out_of(view)
    return frame | {"views": views, "floats": floats.count}, bytes(floats) + bytes(samples)
