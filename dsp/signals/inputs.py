"""Test signals, and their spectra."""

from typing import Literal, NamedTuple

import numpy as np

from ..constants import Array

Waveform = Literal["pulse", "step", "sequence", "tone", "tones", "square", "sweep", "noise"]
# These end, so their transforms exist as plain sums.
FINITE = ("pulse", "sequence", "sweep")
# The sweep lasts this many samples, and rises from DC to this frequency.
SWEEP_SAMPLES = 128
SWEEP_TOP = 0.4 * np.pi
# The spectrum of noise is averaged over SEGMENTS pieces, each of SEGMENT samples.
SEGMENT = 256
SEGMENTS = 8
# A spectrum is drawn no lower than this.
FLOOR_DB = -100.0
# Tones this close are one.
SAME_FREQUENCY = 1e-12
# Each piece of noise is tapered by this window, whose side lobes are under FLOOR_DB.
WINDOW = np.kaiser(SEGMENT, 15)


class Recipe(NamedTuple):
    """The parameters of every kind of signal. Frequencies are in radians a sample."""

    values: tuple[float, ...] = (1.0,)
    omega: float = np.pi / 4
    other_omega: float = np.pi / 2
    period: int = 16
    seed: int = 0
    wrong_sweep: bool = False


def intended_frequency(n: Array) -> Array:
    """Return the frequency that the sweep should have at each time."""
    return SWEEP_TOP * n / SWEEP_SAMPLES


def sweep_phase(n: Array, *, wrong: bool = False) -> Array:
    """Return the sweep's phase, which is the integral of its frequency.

    `wrong` gives a common mistake: the frequency times the time, which sweeps twice as fast.
    """
    return intended_frequency(n) * n * (1.0 if wrong else 0.5)


def measured_frequency(phase: Array) -> Array:
    """Return the change of phase from each sample to the next, between −π and π."""
    arrow = np.exp(1j * phase)
    return np.angle(arrow[1:] * arrow[:-1].conj())


def generate(kind: Waveform, recipe: Recipe, length: int) -> Array:
    """Return x[0] to x[length − 1]. Every signal is zero before n = 0."""
    n = np.arange(length)
    match kind:
        case "pulse" | "sequence":
            return np.append(recipe.values if kind == "sequence" else 1.0, np.zeros(length))[:length]
        case "step":
            return np.ones(length)
        case "tone":
            return np.cos(recipe.omega * n)
        case "tones":
            return np.cos(recipe.omega * n) + np.cos(recipe.other_omega * n)
        case "square":
            return np.where(2 * (n % recipe.period) < recipe.period, 1.0, -1.0)
        case "sweep":
            gate = np.where(n < SWEEP_SAMPLES, 1.0, 0.0)
            return np.cos(sweep_phase(n, wrong=recipe.wrong_sweep)) * gate
        case "noise":
            return np.random.default_rng(recipe.seed).standard_normal(length)


def delayed(x: Array, samples: int) -> Array:
    return np.append(np.zeros(samples), x)[: len(x)]


def decibels(magnitude: Array) -> Array:
    return 20 * np.log10(np.maximum(magnitude, 10 ** (FLOOR_DB / 20)))


def dtft(x: Array, omega: Array) -> Array:
    """Return Σ x[n]·e^(−jωn), for a signal that ends."""
    last = np.flatnonzero(x).max(initial=0)
    return np.polynomial.polynomial.polyval(np.exp(-1j * omega), x[: last + 1])


def lines(kind: Waveform, recipe: Recipe) -> list[tuple[float, complex]]:
    """Return the tones that a periodic signal is made of, each as a frequency from 0 to π and a phasor.

    Any other signal has none.
    """
    match kind:
        case "step":
            return [(0.0, 1)]
        case "tone":
            return [(abs(recipe.omega), 1)]
        case "tones":
            return [(abs(recipe.omega), 1), (abs(recipe.other_omega), 1)]
        case "square":
            period = recipe.period
            harmonics = np.fft.rfft(generate(kind, recipe, period)) / period
            # A cosine is two complex exponentials of half its size. At DC and at Nyquist it is only one.
            return [
                (2 * np.pi * k / period, c * (1 if k in (0, period / 2) else 2))
                for k, c in enumerate(harmonics.tolist())
            ]
    return []


def _spikes(tones: list[tuple[float, complex]]) -> Array:
    """Return rows of (frequency, amplitude), at ±ω for each tone. Tones of one frequency are added first."""
    phasors: dict[float, complex] = {}
    for frequency, phasor in tones:
        key = next((known for known in phasors if abs(known - frequency) < SAME_FREQUENCY), frequency)
        phasors[key] = phasors.get(key, 0) + phasor
    rows = []
    for frequency, phasor in phasors.items():
        rows.append((frequency, abs(phasor)))
        if frequency > 0:
            rows.append((-frequency, abs(phasor)))
    return np.array(rows).reshape(-1, 2)


def line_spectrum(tones: list[tuple[float, complex]], noise: Array, omega: Array) -> tuple[Array, Array]:
    """Return the spectrum of tones over noise, as frequencies and amplitudes. A unit cosine reads 1.

    The tones are exact, each a spike with no width. The noise is measured, at `omega`, under WINDOW.
    """
    spikes = _spikes(tones)
    spikes = spikes[spikes[:, 0] >= omega[0]]
    pieces = noise.reshape(SEGMENTS, SEGMENT) * (2 * WINDOW / WINDOW.sum())
    noise_floor = np.sqrt(np.mean(np.abs(np.fft.rfft(pieces, 2 * SEGMENT)) ** 2, axis=0))
    # Each spike is three points at one frequency: its foot, its top and its foot again.
    frequencies = np.concatenate([omega, spikes[:, 0].repeat(3)])
    sizes = np.interp(np.abs(frequencies), np.linspace(0, np.pi, SEGMENT + 1), noise_floor)
    tops = slice(len(omega) + 1, None, 3)
    sizes[tops] = np.maximum(sizes[tops], spikes[:, 1])
    order = frequencies.argsort(kind="stable")
    return frequencies[order], sizes[order]
