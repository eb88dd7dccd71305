"""Convert a goal's conditions to and from what an author types, and propose them from the screen.

A typed condition has text, with units, in every field: {"measure": "peak_at", "near": "2 kHz", …}. A matter
is one of the editor's answers to "What matters about this solution?".
"""

import math
from contextlib import suppress
from functools import lru_cache
from typing import Any, Literal

from pydantic import TypeAdapter, ValidationError

from dsp import FilterError
from dsp.analysis import measures
from dsp.errors import quoted
from dsp.notation.quantities import read_quantity

from ..model.document import Document, refusal
from ..model.link import filter_link
from ..model.snapshot import Snapshot
from .goals import VERDICT, Condition
from .measures import FREQUENCY, MEASURES

Typed = dict[str, str]
BOUNDS = ("near", "within", "above", "below")
NUMBERS = ("at", *BOUNDS)
# No more conditions than this are drawn while a goal is being written.
MAX_SKETCHED = 8
Matter = Literal[
    "peak_at", "peak_db", "notch_at", "corner", "magnitude_db", "magnitude_error", "pitch", "fade",
    "overshoot", "impulse_error", "verdict", "probe_at", "letter",
]  # fmt: skip
MATTERS: dict[Matter, str] = {
    "peak_at": "The peak is here",
    "peak_db": "The peak is this high",
    "notch_at": "The notch is here",
    "corner": "The corner is here",
    "magnitude_db": "The magnitude at the probe is this",
    "magnitude_error": "The magnitude has this shape",
    "pitch": "It rings at this pitch",
    "fade": "It fades this slowly",
    "overshoot": "It overshoots no more than this",
    "impulse_error": "The impulse response has this shape",
    "verdict": "It is this stable",
    "probe_at": "The probe is here",
    "letter": "The letters have these values",
}
# Tolerances that a finger can meet on a phone.
WITHIN_FREQUENCY = 0.02  # of Nyquist
WITHIN_DB = 1.5
WITHIN_PERCENT = 2.0  # of overshoot
WITHIN_DECAY = 0.2  # of the time to fade
WITHIN_RANGE = 0.025  # of a letter's range
# The greatest distance from a target's shape: in dB, and in percent.
LIKENESS = {"magnitude_error": 1.5, "impulse_error": 15.0}


def frequency_fields(measure: str) -> tuple[str, ...]:
    """Return the fields of a condition that hold frequencies."""
    kind = MEASURES.get(measure, VERDICT)
    if kind.takes == "band":
        return ("at",)
    return BOUNDS if kind.unit == FREQUENCY else ()


def _read_number(text: str, key: str, fs: float, *, is_frequency: bool) -> float:
    """Read one typed number. A frequency with no unit is a fraction of Nyquist, as in a lesson's file."""
    value = read_quantity(text, key, "frequency" if is_frequency else "plain", fs=fs, nyquist=1)
    if is_frequency and abs(value) > 1:
        raise FilterError(
            f"{key}: {quoted(text.strip())} is past Nyquist, which is π, 180° or {fs / 2:g} Hz. "
            "Write the unit that you mean."
        )
    return value


def read_condition(typed: Typed, fs: float) -> dict[str, Any]:
    """Return the fields as a lesson's file holds them, or raise FilterError if they make no condition."""
    fields: dict[str, Any] = {key: text.strip() for key, text in typed.items() if text.strip()}
    frequencies = frequency_fields(fields.get("measure", ""))
    for key in NUMBERS:
        if key in fields:
            parts = fields[key].split(" to ")
            values = [_read_number(part, key, fs, is_frequency=key in frequencies) for part in parts]
            fields[key] = values if len(values) > 1 else values[0]
    try:
        Condition.model_validate(fields)
    except ValidationError as error:
        raise FilterError(refusal(error).removeprefix("The message: ")) from None
    return fields


@lru_cache(maxsize=32)
def read_sketch(sketch: str, fs: float) -> tuple[Condition, ...]:
    """Return the conditions that can be read so far, from a JSON list of typed ones."""
    conditions = []
    with suppress(ValidationError):
        for typed in TypeAdapter(list[Typed]).validate_json(sketch or "[]")[:MAX_SKETCHED]:
            with suppress(FilterError):
                conditions.append(Condition.model_validate(read_condition(typed, fs)))
    return tuple(conditions)


def _frequency_text(share: float, document: Document) -> str:
    """Return a fraction of Nyquist in the page's unit, as in 0.25π, 0.125 fs or 2000 Hz."""
    if document.unit == "hz":
        return f"{share * document.fs / 2:.12g} Hz"
    return f"{share:.12g}π" if document.unit == "pi" else f"{share / 2:.12g} fs"


def as_typed(condition: Condition, document: Document) -> Typed:
    """Return the condition's fields as text, with frequencies in the document's unit."""
    typed = {}
    frequencies = frequency_fields(condition.measure)
    for key, value in condition.model_dump(exclude_defaults=True).items():
        parts = value if isinstance(value, tuple) else (value,)
        if key in frequencies:
            typed[key] = " to ".join(_frequency_text(part, document) for part in parts)
        elif key in NUMBERS:
            typed[key] = " to ".join(str(part).removesuffix(".0") for part in parts)
        else:
            typed[key] = value
    return typed


def _round_briefly(value: float) -> float:
    """Return the value with at most three decimals, and at most three significant digits."""
    return float(f"{round(value, 3):.3g}")


def _letter_conditions(snapshot: Snapshot) -> list[Condition]:
    """Return a condition for each letter, that it be near its present value."""
    if not snapshot.resolved:
        raise FilterError("This filter has no letters.")
    return [
        Condition(
            measure="letter",
            name=each.name,
            near=each.value,
            within=0 if each.kind == "count" else _round_briefly(WITHIN_RANGE * (each.high - each.low)),
        )
        for each in snapshot.resolved.letters
    ]


def _near_present(matter: Matter, snapshot: Snapshot) -> Condition:
    """Return the condition that this measure be about what it is on screen."""
    at = abs(snapshot.document.probe_at) if matter == "magnitude_db" else None
    if matter in ("magnitude_db", "probe_at") and not snapshot.document.probe:
        raise FilterError("Turn on the probe first, under Explain, and put it at the frequency that matters.")
    value = float(Condition(measure=matter, at=at, near=0).values(snapshot)[0])
    if matter == "magnitude_db" and value < -measures.FLOOR_DB:
        # The depth of a null cannot be matched by hand.
        return Condition(measure=matter, at=at, below=-measures.FLOOR_DB)
    if not math.isfinite(value):
        raise FilterError(f"{MEASURES[matter].title}: the filter on screen has none. Move the roots first.")
    if matter == "overshoot":
        return Condition(measure=matter, below=_round_briefly(value + WITHIN_PERCENT))
    within = {FREQUENCY: WITHIN_FREQUENCY, " dB": WITHIN_DB}.get(MEASURES[matter].unit, WITHIN_DECAY * value)
    return Condition(measure=matter, at=at, near=_round_briefly(value), within=_round_briefly(within))


def propose_conditions(matter: Matter, snapshot: Snapshot) -> list[Condition]:
    """Return conditions that the screen meets as it is, with tolerances that a finger can meet."""
    if matter == "verdict":
        return [Condition(measure=matter, be=snapshot.stability.verdict)]
    if matter == "letter":
        return _letter_conditions(snapshot)
    if matter != "probe_at" and not (snapshot.stable and snapshot.ring.causal):
        raise FilterError("Only a stable, causal filter can be the solution of such a goal.")
    if matter in LIKENESS:
        return [Condition(measure=matter, like=filter_link(snapshot.filter), below=LIKENESS[matter])]
    return [_near_present(matter, snapshot)]
