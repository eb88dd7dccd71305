"""Encode a frame as bytes. assets/core/wire.mjs decodes it.

    request's number (uint32) | length of the JSON (uint32) | JSON | floats | steps (int16), all little-endian

At rest all is JSON, at full precision. While things move, arrays that are only drawn are taken out of it:

- Most are rounded to whole steps, so that a value is `origin + step * k`. Each k is sent as its difference
  from the last. The JSON has `{"at": [start, count, origin, step]}` in the array's place, with `"log": true`
  if the values are logarithms.
- A plot that is sent without its axes, as `{"curves": traces}`, has 32-bit floats. The JSON has
  `[start, count]` in each array's place, and the frame gives the total number of `floats`.
"""

import struct
from typing import Any

import numpy as np
import orjson

from dsp.constants import Array

from ..drawing.figures import Figure

# Steps to an axis: under a third of a pixel on a projector.
X_STEPS = 4096
Y_STEPS = 2048
# A value is clipped to this many steps, to fit an int16. The lowest int16 stands for NaN.
MAX_STEPS = 32000
GAP = -32768
HEAD = struct.Struct("<II")


def encode(payload: Any) -> bytes:
    """Return the payload as JSON. A NaN in an array becomes null, which the painters leave as a gap."""
    return orjson.dumps(payload, option=orjson.OPT_SERIALIZE_NUMPY)


def envelope(number: int, payload: Any, samples: bytes = b"") -> bytes:
    """Return a whole binary message: the head, the payload's JSON, and the samples."""
    text = encode(payload)
    # Floats must start at a multiple of four.
    text += b" " * (-len(text) % 4)
    return HEAD.pack(number, len(text)) + text + samples


class Samples:
    """Collects a frame's arrays as whole steps. `bytes()` of it gives them as they are sent."""

    def __init__(self) -> None:
        self.parts: list[Array] = []
        self.count = 0
        self.places: dict[bytes, dict[str, Any]] = {}

    def _add(self, values: Array, low: float, high: float, steps: int) -> dict[str, Any]:
        """Keep the values, with that many steps from `low` to `high`. Return their reference for the JSON."""
        step = float(f"{(high - low) / steps or 1:.3g}")
        origin = round(low / step) * step
        self.parts.append((values - np.float64(origin)) / step)
        self.count += len(values)
        return {"at": (self.count - len(values), len(values), origin, step)}

    def _add_x(self, x: Array, figure: Figure) -> Any:
        """Keep a trace's x values as `_add` does. On a linear axis, those that plots share are kept once."""
        if not len(x):
            return []
        if figure["x"].get("log"):
            low, high = np.log10(figure["x"]["range"]).tolist()
            # Finer, since the top of such an axis is crowded. What is not above 0 lies off its left end.
            logarithms = np.log10(np.maximum(x, np.finfo(x.dtype).tiny))
            return self._add(logarithms, low, high, 4 * X_STEPS) | {"log": True}
        key = x.tobytes()
        if key not in self.places:
            low, high = figure["x"]["range"]
            # A time axis has a prefix, "n = ". Its consecutive whole numbers are sent exactly, in steps of 1.
            is_sample_index = (
                "prefix" in figure["x"]
                and high - low < MAX_STEPS
                and x[-1] - x[0] == len(x) - 1
                and x[0] % 1 == 0
            )
            self.places[key] = self._add(x, 0, 1, 1) if is_sample_index else self._add(x, low, high, X_STEPS)
        return self.places[key]

    def extract(self, view: Any) -> Any:
        """Keep the view's arrays, and return the view with references in their places."""
        if not isinstance(view, dict):
            return view
        if "traces" in view:
            low, high = view["y"]["range"]
            return view | {
                "traces": [
                    trace
                    | {"x": self._add_x(trace["x"], view), "y": self._add(trace["y"], low, high, Y_STEPS)}  # type: ignore[arg-type]
                    for trace in view["traces"]
                ]
            }
        return {
            key: self._add_array(part) if isinstance(part, np.ndarray) else part for key, part in view.items()
        }

    def _add_array(self, values: Array) -> Any:
        """Keep a one-dimensional float32 array, which is only drawn. Return any other as an exact list."""
        if values.dtype != np.float32 or values.ndim != 1 or not len(values):
            return values.tolist()
        return self._add(values, float(values.min()), float(values.max()), Y_STEPS)

    def __bytes__(self) -> bytes:
        if not self.parts:
            return b""
        steps = np.rint(np.minimum(np.maximum(np.concatenate(self.parts), -MAX_STEPS), MAX_STEPS))
        steps[np.isnan(steps)] = GAP
        whole = steps.astype("<i2")
        # Differences are small, so they compress well. They wrap around, and so does their sum.
        whole[1:] -= whole[:-1].copy()
        return whole.tobytes()


class Floats:
    """Collects the arrays of plots that are sent as their traces alone. With no axis, they have no step."""

    def __init__(self) -> None:
        self.parts: list[Array] = []
        self.count = 0
        self.places: dict[int, list[int]] = {}

    def add(self, values: Array) -> list[int]:
        """Keep the values, and return `[start, count]`. An array that plots share is kept once."""
        if id(values) not in self.places:
            self.places[id(values)] = [self.count, len(values)]
            self.parts.append(values)
            self.count += len(values)
        return self.places[id(values)]

    def __bytes__(self) -> bytes:
        return b"".join([part.astype("<f4", copy=False).tobytes() for part in self.parts])


def pack_frame(frame: dict[str, Any]) -> tuple[dict[str, Any], bytes]:
    """Return a moving frame without its arrays, and those as bytes: any floats first, and then the steps."""
    if "views" not in frame:
        return frame, b""
    floats = Floats()
    samples = Samples()
    views = {}
    for name, view in frame["views"].items():
        if isinstance(view, dict) and len(view) == 1 and "traces" in view:
            traces = [
                trace | {"x": floats.add(trace["x"]), "y": floats.add(trace["y"])} for trace in view["traces"]
            ]
            views[name] = {"curves": traces}
        else:
            views[name] = samples.extract(view)
    return frame | {"views": views, "floats": floats.count}, bytes(floats) + bytes(samples)
