"""The units that may follow a value."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

Dimension = Literal["time", "rate", "angular rate", "angle", "level"]


class Unit(NamedTuple):
    """`spellings` is a regular expression, and `scale` turns a value into s, Hz, rad/s, rad or dB."""

    spellings: str
    dimension: Dimension
    scale: Fraction = Fraction(1)


_SECOND = "s(?:ec(?:ond)?s?)?"
_PER = " ?(?:/|per) ?"
# Where one spelling starts with another, the longer stands first.
UNITS = {
    "rad/s": Unit(f"rad(?:ians?)?{_PER}{_SECOND}", "angular rate"),
    "rad": Unit(f"rad(?:ians?)?(?:{_PER}sample)?", "angle"),
    "Hz": Unit(f"[hH]z|[hH]ertz|samples?{_PER}{_SECOND}", "rate"),
    "kHz": Unit("[kK][hH]z|kilohertz", "rate", Fraction(10**3)),
    "MHz": Unit("M[hH]z", "rate", Fraction(10**6)),
    "GHz": Unit("G[hH]z", "rate", Fraction(10**9)),
    "ms": Unit(f"m(?:illi)?{_SECOND}", "time", Fraction(1, 10**3)),
    "μs": Unit(f"(?:[μu]|micro){_SECOND}", "time", Fraction(1, 10**6)),
    "s": Unit(_SECOND, "time"),
    "dB": Unit("dB", "level"),
}
_ONE_GROUP_EACH = "|".join(f"({unit.spellings})" for unit in UNITS.values())
# Any unit, unless it is the start of a longer name, or has an argument or a power.
UNIT = re.compile(rf"(?:{_ONE_GROUP_EACH})(?![\w(\[^])")


def unit_name(found: re.Match[str]) -> str:
    """Return the key in UNITS of what UNIT has found."""
    return list(UNITS)[int(found.lastindex or 1) - 1]
