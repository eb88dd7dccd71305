"""CamillaDSP's configuration: named filters, and a pipeline that says which of them each channel passes."""

import re
from functools import cache, partial
from typing import Any

from ...design.cookbook import Shape, amplitude, angle_of, biquad, q_of_octaves, q_of_slope
from ...errors import FilterError, LimitError, quoted
from ...filter import Filter
from ..result import AmbiguousInput, Reading

# The YAML parser is slow, and no configuration that fits on the plane is longer.
MAX_SIZE = 60_000
# The most filters in a pipeline, channels in one of its steps, and poles in a crossover.
MAX_STEPS = 600
MAX_CHANNELS = 64
MAX_ORDER = 64
# A delay this near to a whole number of samples is one, but for rounding.
WHOLE_SAMPLES = 1e-9
SHAPES: dict[str, Shape] = {
    "Peaking": "peak", "Lowshelf": "low shelf", "Highshelf": "high shelf", "Lowpass": "low-pass",
    "Highpass": "high-pass", "Bandpass": "band-pass", "Notch": "notch", "Allpass": "all-pass",
}  # fmt: skip
CROSSOVER = re.compile(r"(Butterworth|LinkwitzRiley)(Low|High)pass|(Low|High)passFO")


def _band(shape: Shape, given: dict[str, Any], fs: float) -> Filter:
    """Return a cookbook biquad, whose width is given as a slope, a bandwidth or a Q."""
    angle = angle_of(float(given.pop("freq")), fs)
    gain = float(given.pop("gain")) if shape == "peak" or "shelf" in shape else 0
    if "slope" in given:
        return biquad(shape, angle, q_of_slope(float(given.pop("slope")), gain), gain)
    q = q_of_octaves(float(given.pop("bandwidth")), angle) if "bandwidth" in given else float(given.pop("q"))
    return biquad(shape, angle, q, gain)


def _crossover(name: re.Match[str], given: dict[str, Any], fs: float) -> Filter:
    """Return a Butterworth filter, of the first order for "FO". Linkwitz–Riley is two of half the order."""
    from scipy.signal import butter

    family, band = name[1], name[2] or name[3]
    order = int(given.pop("order")) if family else 1
    passes = 2 if family == "LinkwitzRiley" else 1
    if not 0 < order <= MAX_ORDER or order % passes:
        raise LimitError(f"An order of {order} is odd, or past the limit of {MAX_ORDER}.")
    f = Filter(*butter(order // passes, float(given.pop("freq")), band, output="zpk", fs=fs))
    return f * f if passes == 2 else f


def _gain(given: dict[str, Any]) -> Filter:
    level = float(given.pop("gain"))
    to_linear = {"dB": amplitude, "linear": float}[given.pop("scale", "dB")]
    level = to_linear(level)
    if given.pop("inverted", False):
        level = -level
    if given.pop("mute", False):
        level *= 0
    return Filter(gain=level)


def _coefficients(given: dict[str, Any], key: str) -> list[float]:
    """Return a or b of a difference equation. One that is missing or empty is [1]."""
    return [float(each) for each in given.pop(key, None) or [1]]


def _stage(kind: str, given: dict[str, Any], fs: float) -> Filter:
    """Return one filter. Each parameter that is understood is taken out of `given`, so the rest show."""
    match kind, given.pop("type", ""):
        case "Gain", _:
            return _gain(given)
        case "Biquad", "Free":
            values = [float(given.pop(key)) for key in ("b0", "b1", "b2", "a1", "a2")]
            return Filter.from_ba(values[:3], [1, *values[3:]])
        case "Biquad", shape if shape in SHAPES:
            return _band(SHAPES[shape], given, fs)
        case (("Biquad" | "BiquadCombo"), name) if found := CROSSOVER.fullmatch(name):
            return _crossover(found, given, fs)
        case "DiffEq", _:
            return Filter.from_ba(_coefficients(given, "b"), _coefficients(given, "a"))
        case "Conv", "Values":
            return Filter.from_ba([float(each) for each in given.pop("values")])
        case "Delay", _ if not given.pop("subsample", 0):
            samples = float(given.pop("delay")) * {"ms": fs / 1000, "samples": 1}[given.pop("unit", "ms")]
            if abs(samples - round(samples)) < WHOLE_SAMPLES:
                return Filter(delay=round(samples))
    raise FilterError(f"This kind of {quoted(kind)} is not known.")


def _filter_named(name: str, filters: dict[str, Any], fs: float) -> Filter:
    """Return the filter with this name. Refuse it if any of its parameters is not understood."""
    try:
        given = {key: value for key, value in filters[name]["parameters"].items() if value is not None}
        f = _stage(filters[name]["type"], given, fs)
        if given:
            raise FilterError(f"Its {quoted(next(iter(given)))} is not understood.")
    except KeyError as error:
        raise FilterError(
            f"Filter {quoted(name)}: {quoted(error.args[0])} is missing or not known."
        ) from None
    except FilterError as error:
        raise FilterError(f"Filter {quoted(name)}: {error}") from None
    return f


def _channels_of(step: dict[str, Any]) -> list[Any] | None:
    """Return the channels that a step of the pipeline filters, or None for all of them."""
    return [step["channel"]] if "channel" in step else step.get("channels")


def _chain_of(channel: int, steps: list[dict[str, Any]]) -> list[str]:
    """Return the names of the filters that one channel passes, in order."""
    names: list[str] = []
    for step in steps:
        channels = _channels_of(step)
        if channels is None or channel in channels:
            names += step["names"]
    return names


def _chains(pipeline: list[dict[str, Any]]) -> tuple[dict[str, list[str]], str]:
    """Return the names of the filters that each channel passes, and a note."""
    steps = [step for step in pipeline if not step.get("bypassed")]
    kinds = [step["type"] for step in steps]
    # Every step that is no filter must be a mixer, and come first.
    mixers = len(kinds) - kinds.count("Filter")
    if any(kind != "Mixer" for kind in kinds[:mixers]):
        raise FilterError("The pipeline has a mixer or a processor after a filter, which is not followed.")
    steps = steps[mixers:]
    channels: set[int] = set()
    for step in steps:
        channels.update(map(int, (_channels_of(step) or [])[:MAX_CHANNELS]))
    if sum(len(step["names"]) for step in steps) > MAX_STEPS:
        raise LimitError(f"The pipeline is past the limit of {MAX_STEPS} filters.")
    chains = {f"channel {channel}": _chain_of(channel, steps) for channel in sorted(channels) or [0]}
    return chains, "The mixer ahead of the filters was left out, with any gain that it has." if mixers else ""


def _configuration(fields: dict[str, Any]) -> Reading:
    """Return the filter of a configuration. If its channels differ, each is offered."""
    stated = (fields.get("devices") or {}).get("samplerate")
    fs = float(stated or 48_000)
    rate_note = "" if stated else "There is no sample rate, so 48 kHz was taken."
    filters = fields["filters"]
    chains = {"the filters": list(filters)[:MAX_STEPS]}
    note = "There is no pipeline, so every filter was taken."
    if fields.get("pipeline"):
        chains, note = _chains(fields["pipeline"])
    filter_named = cache(partial(_filter_named, filters=filters, fs=fs))
    # Channels with the same chain are read once, under the label of the first.
    labels = {tuple(names): label for label, names in reversed(chains.items())}
    readings = {}
    for names, label in labels.items():
        f = Filter()
        for name in names:
            f *= filter_named(name)
        readings[label] = Reading(f, fs=fs).noting(note, rate_note)
    if len(readings) > 1:
        raise AmbiguousInput(dict(sorted(readings.items())))
    label, reading = readings.popitem()
    return reading.noting(f"This is {label}. Any others are alike." if len(chains) > 1 else "")


def read_camilla(text: str) -> Reading | None:
    """Return the filter in a CamillaDSP configuration, or None for any other text."""
    if not (re.search(r"^filters:", text, re.M) and re.search(r"^[ \t]{1,40}parameters:", text, re.M)):
        return None
    import yaml

    if len(text) > MAX_SIZE or re.search(r"<< ?:", text):
        raise LimitError(f"This YAML merges mappings, or is past the limit of {MAX_SIZE // 1000} kB.")
    try:
        return _configuration(yaml.safe_load(text))
    except FilterError:
        raise
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"Line {mark.line + 1} of this" if mark else "This"
        raise FilterError(f"{place} YAML cannot be read. Check its indentation, brackets and tags.") from None
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise FilterError(
            "This is not laid out as CamillaDSP’s configuration is, with devices, filters and a pipeline."
        ) from None
