"""Parametric equalisers, as Equalizer APO, AutoEq and REW write them."""

import math
import re

from ...design.cookbook import Shape, amplitude, angle_of, biquad, q_of_octaves, q_of_slope
from ...errors import FilterError, quoted
from ...filter import Filter
from ..result import Reading

RATE = 48_000.0
FILTER = re.compile(r"^[ \t]{0,40}Filter[ \t]{0,9}\d{0,4}[ \t]{0,9}:[ \t]{0,9}(ON|OFF)\b(.*)", re.I | re.M)
NUMBER = r"[-+]?\d{1,9}(?:[.,]\d{1,20})?"
PREAMP = re.compile(rf"Preamp ?: ?({NUMBER}) ?dB", re.I)
# As in "PK Fc 105 Hz Gain -2.5 dB Q 0.7" or "LSC 12 dB Fc 1 kHz Gain 3 dB".
SETTINGS = re.compile(
    rf"""(?P<shape>\w+) (?:[ ](?P<slope>{NUMBER})[ ]?dB)?
    [ ]Fc[ ](?P<frequency>{NUMBER})[ ]?(?P<kilo>k?)Hz
    (?:[ ]Gain[ ](?P<gain>{NUMBER})[ ]?dB)?
    (?:[ ]Q[ ](?P<q>{NUMBER}) | [ ]BW[ ]Oct[ ](?P<octaves>{NUMBER}))?""",
    re.I | re.X,
)
SHAPES: dict[str, Shape] = {
    "PK": "peak", "PEQ": "peak", "LSC": "low shelf", "HSC": "high shelf", "LP": "low-pass", "LPQ": "low-pass",
    "HP": "high-pass", "HPQ": "high-pass", "BP": "band-pass", "NO": "notch", "AP": "all-pass",
}  # fmt: skip
# A command that would change the filter. "Channel: all" would not.
OTHER_COMMAND = re.compile(
    r"(?:Filter ?\d*|Preamp|Include|Convolution|GraphicEQ|Delay|Copy|If|Eval|VSTPlugin|Channel) ?:(?! ?all$)",
    re.I,
)


def _number(text: str | None) -> float | None:
    return None if text is None else float(text.replace(",", "."))


def _quality(settings: re.Match[str], shape: Shape, angle: float, gain: float) -> float:
    """Return a band's Q: as it is given, from its bandwidth or its slope, or else the default."""
    slope, q, octaves = (_number(settings[name]) for name in ("slope", "q", "octaves"))
    if q is not None:
        return q
    if octaves:
        return q_of_octaves(octaves, angle)
    if slope and "shelf" in shape:
        return q_of_slope(slope, gain)
    if shape in ("low-pass", "high-pass"):
        return math.sqrt(0.5)
    raise FilterError(f"A {shape} needs a Q.")


def _band(text: str) -> Filter:
    """Return the biquad for the settings that follow "Filter 1: ON"."""
    settings = SETTINGS.fullmatch(text)
    if not settings or settings["shape"].upper() not in SHAPES:
        raise FilterError(f"{quoted(text, 60)} is not known. These are: {', '.join(SHAPES)}, with Fc and Q.")
    frequency = settings["frequency"]
    if re.fullmatch(r"\d{1,2}[.,]\d{3}", frequency) and not settings["kilo"]:
        raise FilterError(f"{quoted(frequency)} may be thousands of hertz. Write it with no separator.")
    shape = SHAPES[settings["shape"].upper()]
    hertz = (_number(frequency) or 0) * (1000 if settings["kilo"] else 1)
    angle = angle_of(hertz, RATE)
    if settings["gain"] is None and (shape == "peak" or "shelf" in shape):
        raise FilterError(f"A {shape} needs a Gain.")
    gain = _number(settings["gain"]) or 0
    return biquad(shape, angle, _quality(settings, shape, angle, gain), gain)


def read_apo(text: str) -> Reading | None:
    """Return the cascade of an equaliser's preamp and bands, or None for any other text."""
    if not FILTER.search(text):
        return None
    f = Filter()
    off = 0
    for number, given in enumerate(text.split("\n"), 1):
        line = " ".join(given.partition("#")[0].split())
        try:
            if preamp := PREAMP.fullmatch(line):
                f *= Filter(gain=amplitude(float(preamp[1].replace(",", "."))))
            elif band := FILTER.match(line):
                if band[1].upper() == "OFF":
                    off += 1
                elif band[2].strip() != "None":
                    f *= _band(band[2].strip())
            elif OTHER_COMMAND.match(line) or re.search(r"\bFc ?\d", line):
                raise FilterError(f"{quoted(line)} would change the filter, and is not understood.")
        except (ValueError, ArithmeticError) as error:
            cause = error if isinstance(error, FilterError) else "No filter has these settings."
            raise FilterError(f"Line {number}: {cause}") from None
    return Reading(f, fs=RATE).noting(
        "The file gives no sample rate, so 48 kHz was taken. The bands are the Audio EQ Cookbook’s biquads.",
        f"Bands that are OFF were left out: {off}." if off else "",
    )
