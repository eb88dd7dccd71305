"""A goal is a list of conditions on how the filter behaves. It is data, never code."""

import math
from typing import Annotated, Literal, NamedTuple, Self, cast, get_args

import numpy as np
from pydantic import Field, model_validator

from dsp.analysis import measures
from dsp.analysis.digits import digits_apart
from dsp.analysis.stability import Verdict
from dsp.constants import MAX_DELAY, Array
from dsp.notation.letters import values_by_name
from dsp.notation.spelling import respelled

from ..drawing.svg import numeral
from ..model.document import MAX_LINK, Message
from ..model.snapshot import Snapshot, linked

Setting = Literal["probe_at", "probe_r", "clock", "factor", "copies", "analog_tone", "shift", "bits"]
# The words for each measure, and its unit. "f" is a frequency, given as a fraction of Nyquist.
NAMES = {
    "magnitude_db": ("Magnitude", " dB"), "phase": ("Phase", "°"), "group_delay": ("Group delay", " samples"),
    "h": ("h", ""), "b": ("b", ""), "a": ("a", ""),
    "decay": ("Slowest mode’s time to 1 %", " samples"),
    "pitch": ("Pitch", "f"), "peak_at": ("Peak’s frequency", "f"),
    "notch_at": ("Notch’s frequency", "f"),
    "peak_db": ("Peak", " dB"), "corner": ("Corner", "f"), "overshoot": ("Overshoot", " %"),
    "imaginary": ("Imaginary part of h", ""), "poles": ("Poles", ""), "zeros": ("Zeros", ""),
    "magnitude_error": ("Distance from the target", " dB"),
    "impulse_error": ("Distance from the target", " %"),
    "probe_at": ("Probe’s frequency", "f"), "probe_r": ("Probe’s radius", ""), "clock": ("Clock", ""),
    "factor": ("Factor N", ""), "copies": ("Copies", ""), "analog_tone": ("Tone", " fs"),
    "shift": ("Delay", ""), "bits": ("Bits", ""), "letter": ("A letter", ""),
}  # fmt: skip
# What is wrong when a measure is under its bounds, and when it is over them. For most it is RAISE_OR_LOWER.
RAISE_OR_LOWER = ("Too low", "Too high")
FAULTS = {
    "decay": ("Too short", "Too long"),
    "group_delay": ("Too short", "Too long"),
    **dict.fromkeys(("poles", "zeros", "copies", "bits"), ("Too few", "Too many")),
    **dict.fromkeys(("imaginary", "overshoot", "probe_r", "factor"), ("Too small", "Too large")),
    **dict.fromkeys(("magnitude_error", "impulse_error"), ("Too near", "Too far")),
    **dict.fromkeys(("clock", "shift"), ("Too early", "Too late")),
}
REMEDIES = {
    "Too low": "raise it", "Too high": "lower it", "Too short": "lengthen it", "Too long": "shorten it",
    "Too few": "add more", "Too many": "take some away", "Too small": "make it larger",
    "Too large": "make it smaller", "Too near": "move away", "Too far": "bring the curve nearer",
    "Too early": "go on", "Too late": "go back",
}  # fmt: skip
VERDICT_ADVICE = {
    "stable": "The region of convergence must hold the circle.",
    "marginal": "The outermost pole must lie on the circle.",
    "unstable": "A pole must lie further out.",
}
Place = Annotated[float, Field(ge=-MAX_DELAY, le=MAX_DELAY)]


class Check(NamedTuple):
    """`closeness` runs from 0 to 1, for a score. `advice` says which way to go, if it is not met."""

    wanted: str
    now: str
    met: bool
    closeness: float
    advice: str = ""


class Condition(Message):
    """`above` and `below` include their bounds. `say` is shown in place of a target that is the answer."""

    measure: (
        measures.AtFrequency
        | measures.AtIndex
        | measures.Characteristic
        | measures.Distance
        | Setting
        | Literal["verdict", "letter"]
    )
    at: Place | tuple[Place, Place] | None = None
    like: str = Field(default="", max_length=MAX_LINK)
    name: str = Field(default="", max_length=10)
    above: float | None = None
    below: float | None = None
    near: float | None = None
    within: float = Field(default=0.0, ge=0)
    be: Verdict | None = None
    say: str = Field(default="", max_length=120)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        by_frequency = self.measure in get_args(measures.AtFrequency)
        wanted = {
            "at": by_frequency or self.measure in get_args(measures.AtIndex),
            "like": self.measure in get_args(measures.Distance),
            "be": self.measure == "verdict",
            "name": self.measure == "letter",
        }
        for key, needed in wanted.items():
            if needed != (getattr(self, key) not in (None, "")):
                raise ValueError(f"{self.measure} {'needs' if needed else 'takes no'} “{key}”")
        if not self.be and (self.near is None) == (self.above is None and self.below is None):
            raise ValueError("fill in “near” and “within”, or else “above” or “below”")
        if by_frequency and not -1 <= self.band[0] <= self.band[1] <= 1:
            raise ValueError("at is a fraction of Nyquist, or two in rising order")
        if self.measure == "a" and self.near is None:
            raise ValueError("a takes near and within, since its sign follows a setting")
        if self.like:
            linked(self.like)
        return self

    @property
    def is_setting(self) -> bool:
        return self.measure in get_args(Setting)

    @property
    def band(self) -> tuple[float, float]:
        return self.at if isinstance(self.at, tuple) else (self.at or 0.0, self.at or 0.0)

    @property
    def bounds(self) -> tuple[float, float]:
        if self.near is not None:
            return self.near - self.within, self.near + self.within
        return -math.inf if self.above is None else self.above, math.inf if self.below is None else self.below

    def _values(self, snapshot: Snapshot) -> Array | float:
        f, name, (low, high) = snapshot.filter, self.measure, self.band
        if name in get_args(measures.AtFrequency):
            return measures.at_frequencies(f, cast(measures.AtFrequency, name), np.pi * low, np.pi * high)
        if name in get_args(measures.AtIndex):
            return measures.at_index(f, cast(measures.AtIndex, name), int(low), snapshot.roc)
        if self.like:
            return measures.distance_to_target(f, cast(measures.Distance, name), linked(self.like).filter)
        if name == "letter":
            return values_by_name(snapshot.resolved.letters if snapshot.resolved else ()).get(
                respelled(self.name), math.nan
            )
        if name in get_args(Setting):
            return getattr(snapshot.document, name)
        return measures.characteristic(f, cast(measures.Characteristic, name)) / (
            np.pi if NAMES[name][1] == "f" else 1
        )

    def value(self, snapshot: Snapshot) -> float:
        """Return the measure now. Over a band, that is its value at the lower end."""
        return float(np.atleast_1d(self._values(snapshot))[0])

    def _text(self, snapshot: Snapshot, value: float, *others: float) -> str:
        """It never prints like one of the `others`."""
        unit = NAMES[self.measure][1]
        if not math.isfinite(value) or (unit == " dB" and abs(value) > 250):
            return "none" if math.isnan(value) else "−∞" if value < 0 else "∞"
        if self.measure == "a" and snapshot.document.sign == "oppenheim":
            value = -value
        if unit == "f":
            text = snapshot.frequency_text(np.pi * value, *(np.pi * other for other in others))
        elif others:
            text = numeral(round(value, 12), digits_apart([abs(value), *map(abs, others)])) + unit
        else:
            text = numeral(round(value, 4), 3) + unit
        return text.replace(" ", "\N{NO-BREAK SPACE}")

    def limits(self, snapshot: Snapshot) -> str:
        """Return the bounds in words, such as "at most −25 dB"."""
        low, high = self.bounds
        if low == high:
            return self._text(snapshot, low)
        if self.measure == "a" and snapshot.document.sign == "oppenheim":
            low, high = high, low
        if math.isfinite(high - low):
            first, last = self._text(snapshot, low, high), self._text(snapshot, high, low)
            unit = last.partition("\N{NO-BREAK SPACE}")[2]
            return f"{first.removesuffix(unit).strip()} to {last}"
        word, bound = ("least", low) if math.isfinite(low) else ("most", high)
        return f"at {word} {self._text(snapshot, bound)}"

    def _wanted(self, snapshot: Snapshot) -> str:
        name = respelled(self.name) or NAMES[self.measure][0]
        first, last = (snapshot.frequency_text(np.pi * end) for end in self.band)
        if self.measure in get_args(measures.AtIndex):
            added = self.measure == "a" and snapshot.document.sign == "oppenheim"
            name += f"({self.band[0]:g})" if added else f"[{self.band[0]:g}]"
        elif self.at is not None:
            name += f" at {first}" if first == last else f" from {first} to {last}"
        return f"{name}: {self.limits(snapshot)}"

    def _advice(self, snapshot: Snapshot, worst: float, index: int) -> str:
        """Say which way to go, and for a band, where. `index` is the place of the `worst` value."""
        if math.isnan(worst):
            return "This filter has none yet."
        is_over = worst > self.bounds[1]
        if self.measure == "a" and snapshot.document.sign == "oppenheim":
            is_over = not is_over
        fault = FAULTS.get(self.measure, RAISE_OR_LOWER)[is_over]
        low, high = self.band
        if high > low and self.measure in get_args(measures.AtFrequency):
            omega = measures.band_grid(snapshot.filter, np.pi * low, np.pi * high)[index]
            return f"{fault} at {snapshot.frequency_text(float(omega))}: {REMEDIES[fault]} there."
        return f"{fault}: {REMEDIES[fault]}."

    def check(self, snapshot: Snapshot) -> Check:
        if self.be:
            verdict, wanted = snapshot.stability.verdict, self.say or self.be.title()
            if verdict == self.be:
                return Check(wanted, "", True, 1.0)
            return Check(wanted, verdict, False, 0.0, VERDICT_ADVICE[self.be])
        values, (low, high) = np.atleast_1d(self._values(snapshot)), self.bounds
        misses = np.nan_to_num(np.fmax(low - values, values - high), nan=math.inf)
        index = int(misses.argmax())
        miss, worst = float(misses[index]), float(values[index])
        wanted = self.say or self._wanted(snapshot)
        if miss <= 0 and not math.isnan(worst):
            return Check(wanted, self._text(snapshot, worst), True, 1.0)
        scale = self.within or min(abs(low), abs(high)) or 1.0
        closeness = 1 / (1 + max(miss, 0) / scale) if math.isfinite(worst) else 0.0
        now = self._text(snapshot, worst, *(() if self.say else self.bounds))
        return Check(wanted, now, False, closeness, self._advice(snapshot, worst, index))


def checks(goal: tuple[Condition, ...], snapshot: Snapshot) -> list[Check]:
    """A goal about the filter is never met by one that is not stable, unless it asks for another verdict."""
    results = [condition.check(snapshot) for condition in goal]
    about_filter = any(condition.measure not in ("letter", *get_args(Setting)) for condition in goal)
    if about_filter and not any(condition.be for condition in goal):
        if not snapshot.ring.causal:
            results.append(Check("Causal", "", False, 0.0, "Choose the region outside every pole."))
        elif not snapshot.stable:
            results.append(Check("Stable", "", False, 0.0, "Bring every pole inside the circle."))
    return results
