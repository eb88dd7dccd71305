"""Numbers that say how a filter behaves, on which lessons and challenges set their goals."""

import math
from typing import Literal

import numpy as np

from ..constants import COINCIDENT, Array
from ..errors import FilterError
from ..filter import Filter
from .fading import FADED, fade
from .grid import frequency_grid
from .regions import ring_at
from .response import FrequencyResponse, frequency_response, peak, wrap_phase
from .running import decay_time
from .sequences import impulse_response, step_response
from .traits import shape

AtFrequency = Literal["magnitude_db", "magnitude", "phase", "group_delay"]
AtIndex = Literal["h", "b", "a"]
Characteristic = Literal[
    "fade",
    "decay",
    "pitch",
    "peak_at",
    "peak_db",
    "notch_at",
    "corner",
    "overshoot",
    "imaginary",
    "lowest_h",
    "poles",
    "zeros",
]
Distance = Literal["magnitude_error", "impulse_error"]
# A distance ignores what lies this far below the target's peak: a notch's depth cannot be matched by hand.
FLOOR_DB = 30.0
# A dip is a notch if it lies this far below the typical level.
NOTCH_DB = 15.0


def band_grid(f: Filter, low: float, high: float) -> Array:
    """Return frequencies from `low` to `high` that miss no peak of the filter. The ends come first."""
    omega = np.array([low, high])
    if high > low:
        grid = frequency_grid(f, two_sided=low < 0)
        omega = np.append(omega, grid[(grid > low) & (grid < high)])
    return omega


def at_frequencies(f: Filter, name: AtFrequency, low: float, high: float) -> Array:
    """Return the measure on the band's grid. Phase is in degrees, wrapped."""
    response = FrequencyResponse(f, band_grid(f, low, high))
    return np.degrees(wrap_phase(response.phase)) if name == "phase" else getattr(response, name)


def at_index(f: Filter, name: AtIndex, index: int, roc: float | None = None) -> float:
    """Return the real part of h[index], b[index] or a[index]. The coefficients have scipy's sign."""
    if name == "h":
        return float(impulse_response(f, 1, roc=roc, start=index)[0].real)
    b, a = f.to_ba()
    coefficients = a if name == "a" else b
    return float(coefficients[index].real) if 0 <= index < len(coefficients) else 0.0


def _fade_samples(f: Filter) -> float:
    """Return the samples that h[n] takes to fade, which is infinite if it does not."""
    faded = fade(f) if ring_at(f, None).inner < 1 and f.gain else None
    return faded.samples if faded else math.inf


def _decay_samples(f: Filter) -> float:
    """Return the samples that the slowest mode takes to fade, which is infinite if it does not."""
    radius = ring_at(f, None).inner
    return decay_time(radius, FADED) if radius < 1 else math.inf


def _pitch(f: Filter) -> float:
    """Return the angle of the outermost pole."""
    poles = f.reduced.poles
    return abs(float(np.angle(poles[np.abs(poles).argmax()]))) if poles.any() else math.nan


def _notch_frequency(f: Filter) -> float:
    response = frequency_response(f)
    level = response.magnitude_db
    typical = np.median(FrequencyResponse(f, np.linspace(0, np.pi, 33)).magnitude_db)
    return abs(float(response.omega[level.argmin()])) if level.min() < typical - NOTCH_DB else math.nan


def _corner_frequency(f: Filter) -> float:
    found = shape(f, frequency_response(f))
    return found.frequencies[0] if found and found.name in ("low-pass", "high-pass") else math.nan


def _overshoot_percent(f: Filter) -> float:
    """Return how far the step response goes past its final value."""
    final = frequency_response(f, [0.0]).h[0].real
    return max(100 * float((step_response(f).real / final).max() - 1), 0.0) if final else math.nan


def characteristic(f: Filter, name: Characteristic) -> float:
    """Return the figure of that name, or NaN if the filter has none. Frequencies are in radians a sample."""
    match name:
        case "fade":
            return _fade_samples(f)
        case "decay":
            return _decay_samples(f)
        case "pitch":
            return _pitch(f)
        case "peak_at" | "peak_db":
            frequency, level = peak(f)
            return level if name == "peak_db" else frequency
        case "notch_at":
            return _notch_frequency(f)
        case "corner":
            return _corner_frequency(f)
        case "overshoot":
            return _overshoot_percent(f)
        case "imaginary":
            return float(np.abs(impulse_response(f).imag).max())
        case "lowest_h":
            return float(impulse_response(f).real.min())
        case "poles" | "zeros":
            return float(np.count_nonzero(np.abs(getattr(f, name)) > COINCIDENT))


def distance_to_target(f: Filter, name: Distance, target: Filter) -> float:
    """Return the RMS distance from a target: in dB for the magnitude, and in percent for h[n]."""
    if name == "impulse_error":
        length = max(len(impulse_response(each)) for each in (f, target))
        h, wanted = (impulse_response(each, length) for each in (f, target))
        if not wanted.any():
            raise FilterError("The target's impulse response is all zero.")
        return 100 * float(np.linalg.norm(h - wanted) / np.linalg.norm(wanted))
    omega = np.linspace(0 if f.is_real and target.is_real else -np.pi, np.pi, 512)
    level, wanted = (FrequencyResponse(each, omega).magnitude_db for each in (f, target))
    floor = wanted.max() - FLOOR_DB
    return float(np.sqrt(np.mean((np.maximum(level, floor) - np.maximum(wanted, floor)) ** 2)))
