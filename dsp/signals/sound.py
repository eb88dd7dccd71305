"""What Listen plays: the sources, and the filter made ready for a loudspeaker."""

from typing import Literal, NamedTuple

import numpy as np

from ..analysis.regions import ring_at
from ..analysis.response import FrequencyResponse
from ..analysis.running import decay_time
from ..analysis.stability import stability
from ..constants import Array
from ..errors import FilterError
from ..filter import Filter

Loop = Literal["noise", "buzz", "sweep", "loop"]
# Every browser must accept the sample rates between these.
LOWEST_RATE = 8000
HIGHEST_RATE = 96000
# This is played in place of any other rate.
SUBSTITUTE_RATE = 16000
# A filter may make a source this many times louder before it is turned down.
HEADROOM = 3.0
# Noise is clipped at ±1, which is four standard deviations of this.
NOISE_RMS = 0.25
BUZZ_HZ = 110
# A new filter first runs on the sound just past, until its start from rest has faded to this share.
WARM = 1e-3
# The tune's notes, in semitones above its lowest, which has this pitch.
TUNE_HZ = 220
MELODY = (0, 7, 12, 16, 14, 12, 7, 9, 5, 9, 12, 17, 16, 12, 7, 4)


class Playback(NamedTuple):
    """What the page needs to play a filter: it runs the `sections` and the `delay`, times `gain`.

    `trim` is the factor, already in the gain, by which a loud filter was turned down. `warm_up` is the number
    of samples that the filter must run before it is heard.
    """

    sections: Array
    delay: int
    gain: float
    trim: float
    warm_up: int


def playable_rate(fs: float) -> int:
    return round(fs) if LOWEST_RATE <= fs <= HIGHEST_RATE else SUBSTITUTE_RATE


def playback(f: Filter, response: FrequencyResponse, *, broadband: bool = False) -> Playback:
    """Return the filter made ready to play, or refuse one that is not stable or not real.

    Its loudness is the peak of its magnitude or, for a `broadband` source, the RMS.
    """
    if (verdict := stability(f).verdict) != "stable":
        raise FilterError(f"the filter is {'only marginally stable' if verdict == 'marginal' else verdict}")
    if not f.reduced.is_real:
        raise FilterError("the filter is complex, and sound is real")
    f = f.reduced
    loudness = float(response.magnitude.max())
    if broadband and loudness:
        power = np.trapezoid((response.magnitude / loudness) ** 2, response.omega) / np.ptp(response.omega)
        loudness *= float(np.sqrt(power))
    trim = HEADROOM / max(loudness, HEADROOM)
    warm_up = len(f.zeros) + len(f.poles) + round(1.5 * decay_time(ring_at(f, None).inner, WARM))
    return Playback(f.replace(gain=1.0, delay=0).to_sos(), f.delay, f.gain.real * trim, trim, warm_up)


def _sawtooth(pitch: float, t: Array, rate: int, most: int) -> Array:
    """Return a sawtooth of at most `most` harmonics, none at or past Nyquist. `t` is in seconds."""
    count = min(most, int(0.499 * rate / pitch))
    return sum((np.sin(2 * np.pi * k * pitch * t) / k for k in range(1, count + 1)), np.zeros(len(t)))


def _tune(rate: int, noise: Array) -> Array:
    """Return the melody at four beats a second, over a kick drum and a hi-hat that take turns."""
    t = np.arange(rate // 4) / rate
    # Each beat fades in over 3 ms and out over 20 ms, so that the joins do not click.
    envelope = np.minimum(t / 0.003, 1) * np.minimum(t[::-1] / 0.02, 1)
    # The kick is a tone that falls from 140 Hz to 50 Hz, and the hi-hat is a burst of high-passed noise.
    kick = np.sin(2 * np.pi * (50 * t + 3 * (1 - np.exp(-30 * t)))) * np.exp(-14 * t)
    hat = 0.6 * np.diff(noise[: len(t) + 1]) * np.exp(-45 * t)
    beats = []
    for beat, semitones in enumerate(MELODY):
        note = _sawtooth(TUNE_HZ * 2 ** (semitones / 12), t, rate, most=24) * np.exp(-7 * t)
        drum = hat if beat % 2 else 1.5 * kick
        beats.append(note + drum)
    return (np.array(beats) * envelope).ravel()


def _buzz(rate: int) -> Array:
    """Return one second of a sawtooth, made from its spectrum so that nothing aliases."""
    spectrum = np.zeros(rate // 2 + 1, complex)
    partials = np.arange(BUZZ_HZ, rate // 2, BUZZ_HZ)
    spectrum[partials] = 1j / partials
    return np.fft.irfft(spectrum, rate)


def _sweep(rate: int) -> Array:
    """Return five seconds of a tone that rises from 40 Hz to just under Nyquist, with 50 ms fades."""
    t = np.arange(5 * rate) / rate
    frequency = np.geomspace(40, 0.49 * rate, len(t))
    envelope = np.minimum(np.minimum(t, t[::-1]) / 0.05, 1)
    return np.sin(2 * np.pi * np.cumsum(frequency) / rate) * envelope


def source(name: Loop, rate: int) -> Array:
    """Return a few seconds of that sound, within ±1. They join up when they are repeated."""
    noise = np.random.default_rng(0).standard_normal(4 * rate)
    if name == "noise":
        return np.clip(NOISE_RMS * noise, -1, 1)
    if name == "buzz":
        samples = _buzz(rate)
    elif name == "sweep":
        samples = _sweep(rate)
    else:
        samples = _tune(rate, noise)
    return samples / np.abs(samples).max()
