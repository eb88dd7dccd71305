"""The biquads of equalisers, by the formulas of Robert Bristow-Johnson's Audio EQ Cookbook."""

import math
from typing import Literal

from ..errors import FilterError, LimitError
from ..filter import Filter

Shape = Literal["peak", "low shelf", "high shelf", "low-pass", "high-pass", "band-pass", "notch", "all-pass"]
MAX_GAIN_DB = 200


def amplitude(gain_db: float) -> float:
    """Return the gain as a plain factor: 20 dB gives 10."""
    if not abs(gain_db) <= MAX_GAIN_DB:
        raise LimitError(f"A gain of {gain_db:g} dB is past the limit of {MAX_GAIN_DB} dB.")
    return 10 ** (gain_db / 20)


def angle_of(frequency: float, fs: float) -> float:
    """Return a frequency in Hz as radians a sample."""
    if not 0 < frequency < fs / 2:
        raise FilterError(f"{frequency:g} Hz is not between 0 and half the sample rate of {fs:g} Hz.")
    return 2 * math.pi * frequency / fs


def q_of_octaves(octaves: float, angle: float) -> float:
    """Return the Q of a band that is so many octaves wide, and centred on `angle` in radians a sample."""
    return 1 / (2 * math.sinh(math.log(2) / 2 * octaves * angle / math.sin(angle)))


def q_of_slope(db_an_octave: float, gain_db: float) -> float:
    """Return the Q of a shelf with that slope. At 12 dB an octave it is the steepest with no overshoot."""
    level = amplitude(gain_db / 2)
    return 1 / math.sqrt((level + 1 / level) * (12 / db_an_octave - 1) + 2)


def _bilinear(quadratic: tuple[float, float, float], k: float) -> list[float]:
    """Return the coefficients in 1/ζ of a quadratic in s = k·(1 − 1/ζ)/(1 + 1/ζ), times (1 + 1/ζ)²."""
    c2, c1, c0 = quadratic
    return [c2 * k * k + c1 * k + c0, 2 * (c0 - c2 * k * k), c2 * k * k - c1 * k + c0]


def biquad(shape: Shape, angle: float, q: float, gain_db: float = 0) -> Filter:
    """Return the second-order filter of that shape, centred on `angle` in radians a sample.

    It is the bilinear transform of an analog prototype that is centred on s = j. Only the peak and the
    shelves use `gain_db`.
    """
    if not q > 0:
        raise FilterError(f"Q must be above 0, not {q:g}.")
    # The cookbook calls this A.
    level = amplitude(gain_db / 2)
    damping = 1 / q
    knee = math.sqrt(level) * damping
    resonance = (1, damping, 1)
    # The coefficients of s², s and 1.
    numerator, denominator = {
        "peak": ((1, level * damping, 1), (1, damping / level, 1)),
        "low shelf": ((level, level * knee, level**2), (level, knee, 1)),
        "high shelf": ((level**2, level * knee, level), (1, knee, level)),
        "low-pass": ((0, 0, 1), resonance),
        "high-pass": ((1, 0, 0), resonance),
        "band-pass": ((0, damping, 0), resonance),
        "notch": ((1, 0, 1), resonance),
        "all-pass": ((1, -damping, 1), resonance),
    }[shape]
    k = 1 / math.tan(angle / 2)
    return Filter.from_ba(_bilinear(numerator, k), _bilinear(denominator, k))
