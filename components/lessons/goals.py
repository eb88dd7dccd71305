"""A goal is a list of conditions on how the filter behaves. It is data, never code."""

import math
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from dsp.analysis.digits import digits_apart
from dsp.analysis.measures import band_grid
from dsp.analysis.stability import Verdict
from dsp.constants import MAX_DELAY, Array
from dsp.errors import quoted
from dsp.notation.spelling import respell

from ..drawing.svg import numeral
from ..model.document import MAX_LINK, Message
from ..model.snapshot import Snapshot, snapshot_of_link
from .measures import FREQUENCY, MEASURES, Measure, Where

# The one measure that is no number.
VERDICT = Measure("Verdict", "", lambda *_: math.nan)
VERDICT_ADVICE = {
    "stable": "The region of convergence must hold the circle.",
    "marginal": "The outermost pole must lie on the circle.",
    "unstable": "A pole must lie further out.",
}
# A level in dB beyond this is a null or a pole on the circle, and is shown as infinite.
INFINITE_DB = 250
# A frequency or an index.
Place = Annotated[float, Field(ge=-MAX_DELAY, le=MAX_DELAY)]


class Check(NamedTuple):
    """How one condition stands: what is `wanted` and what the filter has `now`, both in words.

    `closeness` runs from 0 to 1, for a score. `advice` says which way to go, if it is not met.
    """

    wanted: str
    now: str
    met: bool
    closeness: float
    advice: str = ""


class Condition(Message):
    """A demand that a measure be `near` a value, `above` or `below` one, or that the verdict `be` so.

    Bounds are inclusive. `at`, `like` or `name` says which value is meant, for the measures that need it.
    `say` is shown in place of a target that is the answer.
    """

    measure: str = Field(max_length=40)
    at: Place | tuple[Place, Place] | None = None
    like: str = Field(default="", max_length=MAX_LINK)
    name: str = Field(default="", max_length=10)
    above: float | None = None
    below: float | None = None
    near: float | None = None
    within: float = Field(default=0.0, ge=0)
    be: Verdict | None = None
    say: str = Field(default="", max_length=120)

    @field_validator("measure")
    @classmethod
    def _check_measure(cls, name: str) -> str:
        if name != "verdict" and name not in MEASURES:
            raise ValueError(f"{quoted(name)} is not a known measure")
        return name

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        """Refuse a condition that lacks a field that its measure needs, or has one that it does not take."""
        wanted = {
            "at": self.kind.takes in ("band", "index"),
            "like": self.kind.takes == "like",
            "be": self.measure == "verdict",
            "name": self.kind.takes == "name",
        }
        for key, needed in wanted.items():
            is_given = getattr(self, key) not in (None, "")
            if needed != is_given:
                raise ValueError(f"{self.measure} {'needs' if needed else 'takes no'} “{key}”")
        has_target = self.near is not None
        has_limit = self.above is not None or self.below is not None
        if not self.be and has_target == has_limit:
            raise ValueError("fill in “near” and “within”, or else “above” or “below”")
        if self.kind.takes == "band" and not -1 <= self.band[0] <= self.band[1] <= 1:
            raise ValueError("at is a fraction of Nyquist, or two in rising order")
        if self.measure == "a" and self.near is None:
            raise ValueError("a takes near and within, since its sign follows a setting")
        if self.like:
            # It is read only so that a bad link is refused now.
            snapshot_of_link(self.like)
        return self

    @property
    def kind(self) -> Measure:
        return MEASURES.get(self.measure, VERDICT)

    @property
    def band(self) -> tuple[float, float]:
        """`at` as a pair. A single place is both its ends."""
        return self.at if isinstance(self.at, tuple) else (self.at or 0.0, self.at or 0.0)

    @property
    def bounds(self) -> tuple[float, float]:
        if self.near is not None:
            return self.near - self.within, self.near + self.within
        low = -math.inf if self.above is None else self.above
        high = math.inf if self.below is None else self.below
        return low, high

    def values(self, snapshot: Snapshot) -> Array:
        """Return the measure now: one value, or those over its band."""
        return np.atleast_1d(self.kind.read(snapshot, Where(self.band, self.like, self.name))).astype(float)

    def _is_negated(self, snapshot: Snapshot) -> bool:
        """Return whether this is a feedback coefficient that the reader sees with the opposite sign."""
        return self.measure == "a" and snapshot.document.sign == "oppenheim"

    def _text(self, snapshot: Snapshot, value: float, *others: float) -> str:
        """Return a value with its unit, and with enough digits to tell it from the `others`."""
        unit = self.kind.unit
        if math.isnan(value):
            return "none"
        if math.isinf(value) or (unit == " dB" and abs(value) > INFINITE_DB):
            return "−∞" if value < 0 else "∞"
        if self._is_negated(snapshot):
            value = -value
        if unit == FREQUENCY:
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
        if self._is_negated(snapshot):
            low, high = high, low
        if math.isfinite(high - low):
            first, last = self._text(snapshot, low, high), self._text(snapshot, high, low)
            unit = last.partition("\N{NO-BREAK SPACE}")[2]
            return f"{first.removesuffix(unit).strip()} to {last}"
        word, bound = ("least", low) if math.isfinite(low) else ("most", high)
        return f"at {word} {self._text(snapshot, bound)}"

    def subject(self, snapshot: Snapshot) -> str:
        """Return what is measured, such as "Magnitude at 2 kHz"."""
        name = self.kind.title
        low, high = self.band
        if self.measure == "letter":
            name = respell(self.name)
        elif self.kind.takes == "index":
            name += f"({low:g})" if self._is_negated(snapshot) else f"[{low:g}]"
        elif self.kind.takes == "band":
            first, last = (snapshot.frequency_text(np.pi * end) for end in self.band)
            name += f" at {first}" if low == high else f" from {first} to {last}"
        return name

    def wanted(self, snapshot: Snapshot) -> str:
        """Return what is asked for, as a learner reads it."""
        if self.say or self.be:
            return self.say or str(self.be).title()
        subject = self.subject(snapshot)
        return subject + (" " if subject.endswith(" in") else ": ") + self.limits(snapshot)

    def _advice(self, snapshot: Snapshot, worst: float, index: int) -> str:
        """Say which way to go, and for a band, where. `index` is the place of the `worst` value."""
        if math.isnan(worst):
            return "This filter has none yet."
        is_over = worst > self.bounds[1]
        if self._is_negated(snapshot):
            is_over = not is_over
        if_under, if_over = self.kind.advice
        advice = if_over if is_over else if_under
        low, high = self.band
        if self.kind.takes == "band" and high > low:
            omega = band_grid(snapshot.filter, np.pi * low, np.pi * high)[index]
            return advice.replace(":", f" at {snapshot.frequency_text(float(omega))}:") + " there."
        return advice + "."

    def check(self, snapshot: Snapshot) -> Check:
        """Return how the condition stands. Over a band, the value that misses by most decides."""
        if self.be:
            verdict, wanted = snapshot.stability.verdict, self.wanted(snapshot)
            if verdict == self.be:
                return Check(wanted, "", True, 1.0)
            return Check(wanted, verdict, False, 0.0, VERDICT_ADVICE[self.be])
        values = self.values(snapshot)
        low, high = self.bounds
        # How far each value lies outside the bounds. Inside them, this is negative.
        misses = np.nan_to_num(np.fmax(low - values, values - high), nan=math.inf)
        index = int(misses.argmax())
        miss, worst = float(misses[index]), float(values[index])
        wanted = self.wanted(snapshot)
        if miss <= 0 and not math.isnan(worst):
            return Check(wanted, self._text(snapshot, worst), True, 1.0)
        scale = self.within or min(abs(low), abs(high)) or 1.0
        closeness = 1 / (1 + max(miss, 0) / scale) if math.isfinite(worst) else 0.0
        # The digits that tell it from a secret target would hint at that target.
        now = self._text(snapshot, worst) if self.say else self._text(snapshot, worst, low, high)
        return Check(wanted, now, False, closeness, self._advice(snapshot, worst, index))


def checks(goal: tuple[Condition, ...], snapshot: Snapshot) -> list[Check]:
    """Return how each of a goal's conditions stands.

    A goal about the filter gets one more, failed, check if the filter is not causal and stable, unless the
    goal asks for a verdict itself.
    """
    results = [condition.check(snapshot) for condition in goal]
    about_filter = any(not condition.kind.setting for condition in goal)
    if about_filter and not any(condition.be for condition in goal):
        if not snapshot.ring.causal:
            results.append(Check("Causal", "", False, 0.0, "Choose the region outside every pole."))
        elif not snapshot.stable:
            results.append(Check("Stable", "", False, 0.0, "Bring every pole inside the circle."))
    return results
