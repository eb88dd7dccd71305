"""Make puzzles to practise on, each from a level of 1 to 3 and a seed.

A seed must give the same puzzle in every release, since links hold it. So the numbers here, and the order in
which random ones are drawn, must not change.
"""

import math
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np

from ..analysis.measures import at_frequencies, distance_to_target
from ..analysis.response import FrequencyResponse
from ..analysis.sequences import impulse_response
from ..constants import Array
from ..filter import Filter
from .classic import design, pair
from .gain import normalised

# A response matches its target if their RMS distance is within this.
MAGNITUDE_MATCH_DB = 1.0
IMPULSE_MATCH_PERCENT = 12.0
# A sketch of a magnitude shows this range below the peak, on this many points.
SKETCH_DB = 36.0
SKETCH_POINTS = 121
# A sketch of h[n] shows this many samples.
SKETCH_SAMPLES = 20
# Two sketches, each of height 1, must differ this much somewhere, and this much on average.
PLAINLY_APART = 0.3
APART_ON_AVERAGE = 0.08
# The angles of a puzzle's roots are at least this fraction of Nyquist apart, so that each shows by itself.
ANGLE_GAP = 0.15
# The radii that roots are drawn from: poles that ring clearly, and zeros that make true notches.
POLE_RADII = (0.72, 0.9)
ON_THE_CIRCLE = (1.0, 1.0)
# The low-pass puzzle is set at a sample rate for speech. The other specifications remove mains hum.
SPEECH_RATE = 16000.0
MAINS_HZ = 50


class MaskSegment(NamedTuple):
    """Between two fractions of Nyquist, the magnitude must stay `above` and `below` levels in dB."""

    low: float
    high: float
    above: float | None
    below: float | None


def _between(dice: Random, low: float, high: float) -> float:
    """Return a random number to three decimals. It uses random(), which alone Python promises to keep."""
    return round(low + (high - low) * dice.random(), 3)


def _random_pairs(dice: Random, count: int, radii: tuple[float, float], taken: list[float]) -> list[complex]:
    """Return `count` random pairs, whose angles keep clear of those `taken` and are added to that list."""
    roots: list[complex] = []
    while len(roots) < 2 * count:
        angle = _between(dice, 0.1, 0.9)
        if all(abs(angle - other) > ANGLE_GAP for other in taken):
            taken.append(angle)
            roots += pair(_between(dice, *radii), np.pi * angle)
    return roots


def _random_filter(dice: Random, pole_pairs: int, zero_pairs: int, zero_radii: tuple[float, float]) -> Filter:
    taken: list[float] = []
    poles = _random_pairs(dice, pole_pairs, POLE_RADII, taken)
    return Filter(_random_pairs(dice, zero_pairs, zero_radii, taken), poles)


def _near_origin(count: int, first_angle: float) -> list[complex]:
    """Return small roots: pairs fanned out from that fraction of Nyquist, then any odd one, real."""
    roots = []
    for k in range(count // 2):
        roots += pair(0.3, np.pi * (first_angle + 0.25 * k))
    if count % 2:
        roots.append(0.2)
    return roots


def _blank(f: Filter) -> Filter:
    """Return a filter to start from. It has as many roots as `f`, near the origin, where they do little."""
    return Filter(_near_origin(len(f.zeros), 0.6), _near_origin(len(f.poles), 0.2))


def _match_target(dice: Random, level: int, *, impulse: bool) -> Filter:
    if not impulse:
        return _random_filter(dice, max(level - 1, 1), min(level - 1, 1), ON_THE_CIRCLE)
    if level == 1:
        radius = _between(dice, 0.55, 0.92)
        return Filter(poles=[radius if dice.random() < 0.5 else -radius])
    return _random_filter(dice, 1, level - 2, (0.6, 1.0))


def match(level: int, seed: int, *, impulse: bool) -> tuple[Filter, Filter]:
    """Return a filter to start from, and a target whose h[n] or magnitude is to be matched.

    Targets are drawn until one is well away from its start. A magnitude to match has its peak at 0 dB.
    """
    dice = Random(f"match {impulse} {level} {seed}")
    while True:
        target = _match_target(dice, level, impulse=impulse)
        start = _blank(target)
        if impulse:
            is_far = distance_to_target(start, "impulse_error", target) > 2 * IMPULSE_MATCH_PERCENT
        else:
            start, target = normalised(start, "peak"), normalised(target, "peak")
            is_far = distance_to_target(start, "magnitude_error", target) > 2 * MAGNITUDE_MATCH_DB
        if is_far:
            return start, target


def sketch(f: Filter, *, impulse: bool) -> Array:
    """Return h[n] or the magnitude as a small picture shows it, with heights from 0 to 1."""
    if impulse:
        h = impulse_response(f, SKETCH_SAMPLES)
        return 0.5 + h / (2 * np.abs(h).max())
    level = FrequencyResponse(f, np.linspace(0, np.pi, SKETCH_POINTS)).magnitude_db
    return np.maximum(1 + (level - level.max()) / SKETCH_DB, 0)


def multiple_choice(level: int, seed: int) -> tuple[list[Filter], int, bool]:
    """Return four filters that look plainly different, the index of the answer, and whether h[n] is shown.

    Where h[n] is not shown, the magnitude is.
    """
    dice = Random(f"line-up {level} {seed}")
    impulse = level == 2
    pole_pairs, zero_pairs = (2, 1) if level == 3 else (1, 0)
    while True:
        answer = _random_filter(dice, pole_pairs, zero_pairs, ON_THE_CIRCLE)
        # The usual slips: the wrong end of the axis, and poles taken for zeros.
        mirrored = Filter(-answer.zeros, -answer.poles)
        swapped = Filter(answer.poles / np.abs(answer.poles), 0.85 * answer.zeros)
        filters = [answer, mirrored, swapped, _random_filter(dice, 1, zero_pairs, ON_THE_CIRCLE)]
        sketches = [sketch(f, impulse=impulse) for f in filters]
        gaps = [np.abs(a - b) for a, b in combinations(sketches, 2)]
        if all(gap.max() > PLAINLY_APART and gap.mean() > APART_ON_AVERAGE for gap in gaps):
            # Shuffle them.
            filters.sort(key=lambda _: dice.random())
            return filters, filters.index(answer), impulse


def _low_pass_puzzle(dice: Random) -> tuple[Filter, list[MaskSegment], float]:
    """Return a second-order low-pass, its mask and the sample rate."""
    corner = round(_between(dice, 0.15, 0.45), 2)
    solution = normalised(design("chebyshev2", order=2, corner=corner + 0.3, attenuation=22), "dc")
    # The pass band ends at the last hundredth of Nyquist up to which the solution droops by under 0.8 dB.
    pass_edge = max(
        end
        for end in np.arange(1, 100) / 100
        if at_frequencies(solution, "magnitude_db", 0.0, np.pi * end).min() > -0.8
    )
    pass_band = MaskSegment(0, float(pass_edge), above=-1.5, below=1.5)
    stop_band = MaskSegment(round(corner + 0.33, 2), 1, above=None, below=-18)
    return solution, [pass_band, stop_band], SPEECH_RATE


def _hum_puzzle(dice: Random, *, third_harmonic: bool) -> tuple[Filter, list[MaskSegment], float]:
    """Return notches that remove mains hum, their mask and the sample rate."""
    if third_harmonic:
        harmonics, fs = [1, 3], 20.0 * math.floor(_between(dice, 20, 26))
    else:
        harmonics, fs = [1], 20.0 * math.floor(_between(dice, 8, 21))
    # As fractions of Nyquist.
    tones = [2 * MAINS_HZ * harmonic / fs for harmonic in harmonics]
    zeros = np.ravel([pair(1, np.pi * tone) for tone in tones])
    solution = Filter(zeros, 0.95 * zeros)
    # Each tone must be 20 dB down, and all that is further than 0.08 from a tone must be within 1 dB.
    edges = [0.0, *(round(tone + side * 0.08, 3) for tone in tones for side in (-1, 1)), 1.0]
    bands = [MaskSegment(tone, tone, None, -20) for tone in tones]
    bands += [MaskSegment(low, high, -1, 1) for low, high in zip(edges[::2], edges[1::2], strict=True)]
    return normalised(solution, "dc"), bands, fs


def specification(level: int, seed: int) -> tuple[Filter, Filter, list[MaskSegment], float]:
    """Return a filter to start from, a solution, the mask to meet, and the sample rate in Hz.

    The mask is drawn around the solution, with some slack.
    """
    dice = Random(f"specification {level} {seed}")
    if level == 2:
        solution, bands, fs = _low_pass_puzzle(dice)
    else:
        solution, bands, fs = _hum_puzzle(dice, third_harmonic=level == 3)
    return normalised(_blank(solution), "dc"), solution, bands, fs
