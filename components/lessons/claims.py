"""Check what a step's text claims against what the page works out, and find numbers that nothing claims."""

import re
from collections.abc import Iterator
from html import unescape

import numpy as np

from dsp import FilterError
from dsp.constants import Array
from dsp.errors import quoted
from dsp.notation.quantities import read_quantity

from ..model.document import Document
from ..model.snapshot import Snapshot
from ..registry import VIEWS
from .conditions import read_condition
from .files import document_of
from .goals import Condition
from .steps import Claim, LessonStep

# A claim with `near` and no `within` holds to this share of its size, or of 1. Plots have 32-bit numbers.
EXACT = 1e-5
# A number with its decimals and its unit, as in 27.9° or −5.6.
ROUNDED = re.compile(r"[-−]?\d+(?:\.(?P<decimals>\d+))?(?P<unit>.*)")
NUMERAL = re.compile(r"(?P<sign>[-−]?)(?P<digits>\d+(?:\.\d+)?)(?P<down> dB down)?")
# The 2 of x^2 or ζ^{-2}, of b_2, and of y[n-2] belongs to the formula's shape, and is no figure.
INDEX = re.compile(r"[_^]\{[^}.]*\}|[_^]\d|\[-?n[-+]\d+\]")
WORDS = ("three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")


def _statements(claim: Claim) -> Iterator[dict[str, str]]:
    """Yield the claim as typed conditions.

    `are` gives one for each value, and `about` gives its tolerance.
    """
    fields = claim.model_dump(exclude_defaults=True, exclude={"when", "plot", "curve", "are", "about"})
    if claim.are:
        first = int(claim.at or 0)
        for index, value in enumerate(claim.are.split(), first):
            yield fields | {"at": str(index), "near": value}
    elif claim.about:
        if not (number := ROUNDED.fullmatch(claim.about)):
            raise FilterError(f"about: {quoted(claim.about)} is not a rounded number, such as 27.9°.")
        half_digit = "0." + "0" * len(number["decimals"] or "") + "5"
        yield fields | {"near": claim.about, "within": half_digit + number["unit"]}
    else:
        yield fields


def _number(text: str) -> float:
    return read_quantity(text, "claim", "plain", fs=1, nyquist=1)


def _curve(claim: Claim, snapshot: Snapshot) -> tuple[Array, Array]:
    """Return the named curve of the plot, or else its last one."""
    traces = VIEWS[claim.plot](snapshot)["traces"]
    named = [trace for trace in traces if trace["name"].startswith(claim.curve)]
    if not named:
        raise FilterError(f"{claim.plot} has no curve named {quoted(claim.curve)}.")
    return named[-1]["x"].astype(float), named[-1]["y"].astype(float)


def _drawn_values(x: Array, y: Array, at: str) -> Array:
    """Return a curve's height at a place or over a span. With no place, return where it is highest."""
    if not at:
        return x[[np.nanargmax(y)]]
    ends = [_number(end) for end in at.split(" to ")]
    if min(ends) < x.min() - 1 or max(ends) > x.max() + 1:
        raise FilterError(f"the plot does not reach {at}.")
    return np.append(np.interp(ends, x, y), y[(x > ends[0]) & (x < ends[-1])])


def _bounds(typed: dict[str, str]) -> tuple[float, float]:
    if "near" in typed:
        near, within = _number(typed["near"]), _number(typed.get("within", "0"))
        return near - within, near + within
    if not {"above", "below"} & typed.keys():
        raise FilterError("give near, about, are, above or below.")
    low = _number(typed["above"]) if "above" in typed else -np.inf
    return low, _number(typed["below"]) if "below" in typed else np.inf


def _outside(values: Array, low: float, high: float) -> str:
    """Return the first value that is not within the bounds, or nothing."""
    slack = EXACT * np.maximum(1, np.abs(np.nan_to_num(values, posinf=0, neginf=0)))
    missed = values[~((values >= low - slack) & (values <= high + slack))]
    return f"{missed[0]:.6g}" if len(missed) else ""


def _found_instead(claim: Claim, snapshot: Snapshot) -> str:
    """Return what the page has in place of the claim, or nothing if the claim holds."""
    if claim.readout:
        words = " ".join(unescape(re.sub("<[^>]*>", " ", VIEWS[claim.readout](snapshot))).split())
        return "" if claim.says in words else f"“{words}”"
    for typed in _statements(claim):
        if claim.plot:
            found = _outside(_drawn_values(*_curve(claim, snapshot), typed.get("at", "")), *_bounds(typed))
        elif (condition := Condition(**read_condition(typed, snapshot.document.fs))).be:
            found = "" if condition.check(snapshot).met else snapshot.stability.verdict
        else:
            found = _outside(condition.values(snapshot), *condition.bounds)
        if found:
            return found
    return ""


def false_claims(step: LessonStep) -> list[str]:
    """Return each claim that does not hold, with what the page has instead."""
    faults = []
    for claims, links in ((step.claims, step.links[:1]), (step.then_claims, step.links)):
        for claim in claims:
            said = ", ".join(
                f"{key}: {value}" for key, value in claim.model_dump(exclude_defaults=True).items()
            )
            try:
                with np.errstate(all="ignore"):
                    found = _found_instead(claim, Snapshot(Document(**document_of(*links, claim.when))))
            except (FilterError, ValueError) as error:
                faults.append(f"{{{said}}} cannot be checked: {error}")
                continue
            if found:
                faults.append(f"{{{said}}} is false: the page has {found}")
    return faults


def _figures(text: str) -> Iterator[tuple[str, str]]:
    """Yield each number of the prose, and its sign. That is "" for plus, and "?" where it cannot be told."""
    # What is between backticks shows how to type, and is not said of the filter.
    for place, part in enumerate(re.split(r"\$+", re.sub("`[^`]*`", "", text))):
        in_formula = place % 2 == 1
        for number in NUMERAL.finditer(INDEX.sub(" ", part) if in_formula else part):
            # Nearly every formula has its own 0, 1 and 2.
            if number["digits"] not in (("0", "1", "2") if in_formula else ("0", "1")):
                yield (
                    number["digits"],
                    "?" if in_formula or number["down"] else number["sign"].replace("−", "-"),
                )
        for word in re.findall(rf"\b({'|'.join(WORDS)})\b", part.lower()):
            yield str(WORDS.index(word) + 3), "?"


def unclaimed_numbers(step: LessonStep) -> list[str]:
    """Return the numbers in a step's words that none of its claims, its goal or its problem has."""
    sources = [value for claim in (*step.claims, *step.then_claims) for value in claim.model_dump().values()]
    sources += [
        f"{number:g}" for each in step.goal for number in (*each.bounds, *each.band) if np.isfinite(number)
    ]
    claimed = {
        (each["digits"], each["sign"].replace("−", "-")) for each in NUMERAL.finditer(" ".join(sources))
    }
    claimed |= {(each["digits"], sign) for each in NUMERAL.finditer(step.problem) for sign in ("", "-")}
    claimed |= {(digits, "?") for digits, _ in claimed}
    texts = [
        step.text,
        step.hint,
        step.done,
        *(part for each in step.choices for part in (each.text, each.why)),
    ]
    missing = [figure for text in texts for figure in _figures(text) if figure not in claimed]
    return list(dict.fromkeys(sign.strip("?") + digits for digits, sign in missing))
