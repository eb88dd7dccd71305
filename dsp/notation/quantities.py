"""A number as it is typed into a box, perhaps with its unit: 45°, 0.25π, 1 kHz."""

import math
import re
from typing import Literal

from ..errors import FilterError, quoted
from .numerals import read_number
from .units import UNIT, UNITS, unit_name

Quantity = Literal["plain", "whole", "rate", "angle", "frequency"]
# Besides the usual units, a box takes degrees, k for kHz, and a share of fs.
WITH_UNIT = re.compile(rf"(.*?) ?(°|deg(?:rees)?|k|fs|{UNIT.pattern})?")
BOX_UNITS = {"k": "kHz", "deg": "°", "degrees": "°"}


def _number_and_unit(text: str) -> tuple[str, str]:
    """Return "2" and "kHz" for "2 khz". The unit is a key of UNITS, "°", "fs" or empty."""
    number, typed = WITH_UNIT.fullmatch(" ".join(text.split())).groups("")[:2]  # type: ignore[union-attr]
    usual = UNIT.fullmatch(typed)
    return number, unit_name(usual) if usual else BOX_UNITS.get(typed, typed)


def _in_turns(value: float, unit: str, fs: float) -> float | None:
    """Return an angle, or a frequency's angle in one sample, in whole turns. Other units give None."""
    if unit.endswith("Hz"):
        return value * float(UNITS[unit].scale) / fs
    if unit == "°":
        return value / 360
    if unit == "rad":
        return value / math.tau
    return value if unit == "fs" else None


def read_quantity(text: str, place: str, kind: Quantity, *, fs: float, nyquist: float) -> float:
    """Return an angle in degrees, a rate in Hz, a frequency as a fraction of Nyquist, or a plain number.

    A frequency with no unit is on the scale where Nyquist is `nyquist`. An angle or a frequency with π in it
    is in radians. `place` names the box, and one with dB in its name takes that unit.
    """
    number, unit = _number_and_unit(text)
    value = read_number(number, place)
    if value.imag:
        raise FilterError(f"{place}: {quoted(text)} is not a real number.")
    is_angular = kind in ("angle", "frequency")
    if not unit and is_angular and re.search("pi|π", number):
        unit = "rad"
    if not unit or (unit == "dB" and "dB" in place):
        return value.real / nyquist if kind == "frequency" else value.real
    if kind == "rate" and unit.endswith("Hz"):
        return value.real * float(UNITS[unit].scale)
    turns = _in_turns(value.real, unit, fs)
    if turns is None or not is_angular:
        raise FilterError(f"{place} is not in {unit}.")
    whole_turn = 360 if kind == "angle" else 2
    # Rounding to 15 figures makes π/4 exactly 45°.
    return float(f"{turns * whole_turn:.15g}")
