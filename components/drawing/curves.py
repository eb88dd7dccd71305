"""A filter's curves in the scales and units that the document asks for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dsp import Filter, impulse_response, step_response
from dsp.analysis.grid import EVEN_POINTS, ROUGH_POINTS, frequency_grid
from dsp.analysis.response import FrequencyResponse, wrap_phase
from dsp.constants import Array
from dsp.polynomials.dust import without_dust

from ..model.snapshot import Snapshot
from .figures import HUGE, Axis, Trace, axis, bulk, decibel_axis, line, span, stems

# A rise of phase between neighbouring points that can only be a wrap.
WRAP = 1.5 * np.pi
# The phase delay may run off to infinity near DC, so its axis ignores all below this share of Nyquist.
BESIDE_DC = 0.02
# Delays are rounded to this many decimals, so that a constant delay is drawn flat.
DELAY_DECIMALS = 10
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
    """Return the filter's response on a grid that reaches down to the frequency `lowest`.

    The sign of `lowest` tells the kind of axis: negative for two-sided, positive for logarithmic.
    It is cached, since a pinned filter, a target and all stages but one hold still during a drag.
    """
    omega = frequency_grid(f, two_sided=lowest < 0, logarithmic=lowest > 0, even_points=even_points)
    # A logarithmic axis starts where the main filter needs it to, which may be lower.
    return FrequencyResponse(f, np.append(lowest, omega) if lowest < omega[0] else omega)


def companion(
    snapshot: Snapshot, f: Filter, style: str, name: str = "", even_points: int = EVEN_POINTS
) -> Companion:
    """Return another filter's response, on a grid of its own that resolves its own peaks and notches."""
    even_points = min(even_points, ROUGH_POINTS) if snapshot.rough else even_points
    return Companion(_response_from(f, float(snapshot.response.omega[0]), even_points), style, name)


def frequency_axis(snapshot: Snapshot, omega: Array | None = None) -> Axis:
    """Return the axis that spans `omega`, or the main response's frequencies, in the chosen unit."""
    if omega is None:
        omega = snapshot.response.omega
    nyquist = snapshot.nyquist
    ends = [float(omega[end]) * (nyquist / np.pi) for end in (0, -1)]
    marks = [(k * nyquist / 4, text) for k, text in snapshot.eighths.items() if k >= 0 or ends[0] < 0]
    is_log = snapshot.document.axis == "log" and ends[0] > 0
    return axis(ends, snapshot.unit, log=is_log, exact=True, marks=marks)


def magnitude_line(snapshot: Snapshot, response: FrequencyResponse, style: str, name: str = "") -> Trace:
    level = response.magnitude_db if snapshot.document.magnitude == "db" else response.magnitude
    return line(snapshot.frequencies(response.omega), level, style, name)


def magnitude_axis(snapshot: Snapshot, lines: list[Trace]) -> Axis:
    """Return the y axis for those magnitudes. An infinite peak runs off its top."""
    if snapshot.document.magnitude == "db":
        return decibel_axis(lines)
    tops = []
    for trace in lines:
        peak = trace["y"].max()
        tops.append(peak if peak < HUGE else 2 * bulk(trace["x"], trace["y"])[1])
    return axis(span(np.array(tops), zero=True))


def phase_line(snapshot: Snapshot, response: FrequencyResponse, style: str, name: str = "") -> Trace:
    """Return the chosen view of the phase: a delay in samples, or the phase itself in degrees."""
    x = snapshot.frequencies(response.omega)
    if snapshot.document.phase == "delay":
        return line(x, response.group_delay.round(DELAY_DECIMALS), style, name)
    if snapshot.document.phase == "phase_delay":
        delay = response.phase_delay
        return line(x, np.where(np.isfinite(delay), delay, np.nan).round(DELAY_DECIMALS), style, name)
    if snapshot.document.phase == "unwrapped":
        return line(x, np.degrees(response.phase), style, name)
    phase = wrap_phase(response.phase)
    # A wrap is an artefact, so it is a gap. The step at a zero on the circle is real, and stays a line.
    wraps = (np.abs(phase[1:] - phase[:-1]) > WRAP).nonzero()[0] + 1
    if len(wraps):
        # Repeat the point after each wrap, and turn the first copy into the gap.
        indices = np.sort(np.concatenate([np.arange(len(x)), wraps]))
        x, phase = x[indices], phase[indices]
        phase[wraps + np.arange(len(wraps))] = np.nan
    return line(x, np.degrees(phase), style, name)


def _delay_range(delay: Trace, *, logarithmic: bool) -> Array:
    """Return the lowest and highest group delay to show: all of it, but for a spike that dwarfs the rest.

    A root at a distance d from the circle makes a spike of 1/d samples that is only d wide.
    """
    low, high = bulk(np.log(delay["x"]) if logarithmic else delay["x"], delay["y"])
    reach = SPIKE * max(abs(low), abs(high), 1.0)
    lowest, highest = float(delay["y"].min()), float(delay["y"].max())
    margin = (high - low) / 2
    bottom = lowest if lowest >= -reach else low - margin
    top = highest if highest <= reach else high + margin
    return np.array([bottom, top])


def spike_note(snapshot: Snapshot, delay: Trace, shown: list[float]) -> str:
    """Return a label for the tallest spike above the range that is shown, and for the deepest below it."""
    x, y = delay["x"], delay["y"]
    tips = []
    if y.max() > shown[1]:
        tips.append(int(y.argmax()))
    if y.min() < shown[0]:
        tips.append(int(y.argmin()))
    spikes = []
    for tip in tips:
        frequency = snapshot.frequency_text(float(x[tip]) * np.pi / snapshot.nyquist)
        spikes.append(f"{_samples_text(float(y[tip]))} samples at {frequency}")
    return f"A narrow spike reaches {', and another '.join(spikes)}" if spikes else ""


def _samples_text(delay: float) -> str:
    """Return the delay to three figures, as in −70,100."""
    rounded = float(f"{delay:.3g}")
    return f"{rounded:,.12g}".replace("-", "−")


def phase_axis(snapshot: Snapshot, lines: list[Trace]) -> Axis:
    """Return the y axis for those lines of `phase_line`."""
    values = [trace["y"] for trace in lines]
    if snapshot.document.phase == "delay":
        logarithmic = frequency_axis(snapshot)["log"]
        ranges = [_delay_range(trace, logarithmic=logarithmic) for trace in lines]
        return axis(span(*ranges, least=2.0, zero=True))
    if snapshot.document.phase == "phase_delay":
        away_from_dc = [trace["y"][np.abs(trace["x"]) > BESIDE_DC * snapshot.nyquist] for trace in lines]
        return axis(span(*away_from_dc, least=2.0, zero=True))
    if snapshot.document.phase == "unwrapped":
        return axis(span(*values, least=90.0), "°", step=45)
    return axis([-200, 200], "°", exact=True, step=90)


def times(snapshot: Snapshot) -> Array:
    """Return the sample numbers n along the time axis."""
    start, count = snapshot.time_span
    return np.arange(start, start + count)


def time_response(snapshot: Snapshot, f: Filter, roc: float | None = None) -> Array:
    """Return the filter's impulse or step response, whichever is chosen, along the time axis."""
    if f is snapshot.filter and snapshot.document.time == "impulse":
        return snapshot.impulse
    # In a drag, the step response is summed from the impulse response, which is cheap to update.
    if f is snapshot.filter and snapshot.joined:
        return np.cumsum(snapshot.impulse)
    start, count = snapshot.time_span
    respond = impulse_response if snapshot.document.time == "impulse" else step_response
    return without_dust(respond(f, count, roc=roc, start=start), f.order)


def complex_stems(n: Array, values: Array, both_parts: bool, name: str = "") -> list[Trace]:
    """Return stems for the real part and, with `both_parts`, for the imaginary part too."""
    if not both_parts:
        return [stems(n, values.real, "main", name)]
    return [stems(n, values.real, "main", "real"), stems(n, values.imag, "second", "imaginary")]
