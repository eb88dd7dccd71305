"""A filter's curves in the scales and units that the document asks for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dsp import Filter, impulse_response, step_response
from dsp.analysis.grid import EVEN_POINTS, ROUGH_POINTS, frequency_grid
from dsp.analysis.response import FrequencyResponse, wrapped
from dsp.constants import Array
from dsp.polynomials.dust import without_dust

from ..model.snapshot import Snapshot
from .figures import HUGE, Axis, Trace, axis, bulk, decibel_axis, line, span, stems

# A rise of phase between neighbouring points that can only be a wrap.
WRAP = 1.5 * np.pi
BESIDE_DC = 0.02
# A peak of group delay this many times the size of the rest of the curve is left to run off the axis.
SPIKE = 30.0


class Companion(NamedTuple):
    """Another filter's response, drawn beside the main one. Without `phase`, only its magnitude."""

    response: FrequencyResponse
    style: str
    name: str = ""
    phase: bool = True


@lru_cache(maxsize=128)
def _response_from(f: Filter, lowest: float, even_points: int) -> FrequencyResponse:
    """Kept, since a pin, a target and all stages but one hold still during a drag."""
    omega = frequency_grid(f, two_sided=lowest < 0, logarithmic=lowest > 0, even_points=even_points)
    # A logarithmic axis starts where the main filter needs it to, which may be lower.
    return FrequencyResponse(f, np.append(lowest, omega) if lowest < omega[0] else omega)


def companion(
    snapshot: Snapshot, f: Filter, style: str, name: str = "", even_points: int = EVEN_POINTS
) -> Companion:
    """On its own grid, since its sharp points are not the main filter's."""
    even_points = min(even_points, ROUGH_POINTS) if snapshot.rough else even_points
    return Companion(_response_from(f, float(snapshot.response.omega[0]), even_points), style, name)


def frequency_axis(snapshot: Snapshot, omega: Array | None = None) -> Axis:
    omega, nyquist = snapshot.response.omega if omega is None else omega, snapshot.nyquist
    ends = [float(omega[end]) * (nyquist / np.pi) for end in (0, -1)]
    marks = [(k * nyquist / 4, text) for k, text in snapshot.eighths.items() if k >= 0 or ends[0] < 0]
    return axis(
        ends, snapshot.unit, log=snapshot.document.axis == "log" and ends[0] > 0, exact=True, marks=marks
    )


def magnitude_line(snapshot: Snapshot, response: FrequencyResponse, style: str, name: str = "") -> Trace:
    level = response.magnitude_db if snapshot.document.magnitude == "db" else response.magnitude
    return line(snapshot.frequencies(response.omega), level, style, name)


def magnitude_axis(snapshot: Snapshot, lines: list[Trace]) -> Axis:
    if snapshot.document.magnitude == "db":
        return decibel_axis(lines)
    tops = [
        top if (top := trace["y"].max()) < HUGE else 2 * bulk(trace["x"], trace["y"])[1] for trace in lines
    ]
    return axis(span(np.array(tops), zero=True))


def phase_line(snapshot: Snapshot, response: FrequencyResponse, style: str, name: str = "") -> Trace:
    x = snapshot.frequencies(response.omega)
    if snapshot.document.phase == "delay":
        return line(x, response.group_delay.round(10), style, name)
    if snapshot.document.phase == "phase_delay":
        delay = response.phase_delay
        return line(x, np.where(np.isfinite(delay), delay, np.nan).round(10), style, name)
    if snapshot.document.phase == "unwrapped":
        return line(x, np.degrees(response.phase), style, name)
    phase = wrapped(response.phase)
    # A wrap is an artefact, so it is a gap. The step at a zero on the circle is real, and stays a line.
    wraps = (np.abs(phase[1:] - phase[:-1]) > WRAP).nonzero()[0] + 1
    if len(wraps):
        twice = np.sort(np.concatenate([np.arange(len(x)), wraps]))
        x, phase = x[twice], phase[twice]
        phase[wraps + np.arange(len(wraps))] = np.nan
    return line(x, np.degrees(phase), style, name)


def _delay_body(delay: Trace, *, logarithmic: bool) -> Array:
    """Return the lowest and highest group delay to show: all of it, but for a spike that dwarfs the rest.

    A root at a distance d from the circle makes a spike of 1/d samples that is only d wide.
    """
    low, high = bulk(np.log(delay["x"]) if logarithmic else delay["x"], delay["y"])
    reach = SPIKE * max(abs(low), abs(high), 1.0)
    lowest, highest = float(delay["y"].min()), float(delay["y"].max())
    margin = (high - low) / 2
    return np.array(
        [lowest if lowest >= -reach else low - margin, highest if highest <= reach else high + margin]
    )


def spike_note(snapshot: Snapshot, delay: Trace, shown: list[float]) -> str:
    """Return a label for the tallest spike above the range that is shown, and for the deepest below it."""
    x, y = delay["x"], delay["y"]
    ends = [int(y.argmax())] if y.max() > shown[1] else []
    if y.min() < shown[0]:
        ends.append(int(y.argmin()))
    spikes = [
        f"{_samples_text(float(y[end]))} samples at "
        f"{snapshot.frequency_text(float(x[end]) * np.pi / snapshot.nyquist)}"
        for end in ends
    ]
    return f"A narrow spike reaches {', and another '.join(spikes)}" if spikes else ""


def _samples_text(delay: float) -> str:
    """Return the delay to three figures, as in −70,100."""
    return f"{float(f'{delay:.3g}'):,.12g}".replace("-", "−")


def phase_axis(snapshot: Snapshot, lines: list[Trace]) -> Axis:
    values = [trace["y"] for trace in lines]
    if snapshot.document.phase == "delay":
        logarithmic = frequency_axis(snapshot)["log"]
        bodies = [_delay_body(trace, logarithmic=logarithmic) for trace in lines]
        return axis(span(*bodies, least=2.0, zero=True))
    if snapshot.document.phase == "phase_delay":
        # It may run off to infinity beside DC.
        away = [trace["y"][np.abs(trace["x"]) > BESIDE_DC * snapshot.nyquist] for trace in lines]
        return axis(span(*away, least=2.0, zero=True))
    if snapshot.document.phase == "unwrapped":
        return axis(span(*values, least=90.0), "°", step=45)
    return axis([-200, 200], "°", exact=True, step=90)


def times(snapshot: Snapshot) -> Array:
    start, count = snapshot.time_span
    return np.arange(start, start + count)


def time_response(snapshot: Snapshot, f: Filter, roc: float | None = None) -> Array:
    if f is snapshot.filter and snapshot.document.time == "impulse":
        return snapshot.impulse
    if f is snapshot.filter and snapshot.joined:
        return np.cumsum(snapshot.impulse)
    start, count = snapshot.time_span
    respond = impulse_response if snapshot.document.time == "impulse" else step_response
    return without_dust(respond(f, count, roc=roc, start=start), f.order)


def complex_stems(n: Array, values: Array, both_parts: bool, name: str = "") -> list[Trace]:
    if not both_parts:
        return [stems(n, values.real, "main", name)]
    return [stems(n, values.real, "main", "real"), stems(n, values.imag, "second", "imaginary")]
