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

# A value may miss its bounds by this share of its size, or of 1, since plots have 32-bit numbers.
SLACK = 1e-5
# A number with its decimals and its unit, as in 27.9° or −5.6.
ROUNDED = re.compile(r"[-−]?\d+(?:\.(?P<decimals>\d+))?(?P<unit>.*)")
# A number in prose. "3 dB down" may stand for −3.
NUMERAL = re.compile(r"(?P<sign>[-−]?)(?P<digits>\d+(?:\.\d+)?)(?P<down> dB down)?")
# The 2 of x^2 or ζ^{-2}, of b_2, and of y[n-2] belongs to the formula's shape, and is no figure.
INDEX = re.compile(r"[_^]\{[^}.]*\}|[_^]\d|\[-?n[-+]\d+\]")
NUMBER_WORDS = {
    "three": "3", "four": "4", "five": "5", "six": "6", "seven": "7", "eight": "8", "nine": "9", "ten": "10",
    "eleven": "11", "twelve": "12",
}  # fmt: skip


def _typed_conditions(claim: Claim) -> Iterator[dict[str, str]]:
    """Yield the claim as typed conditions.

    `are` gives one for each of its values. `about` allows half of its last digit: 27.9° is within 0.05°.
    """
    fields = claim.model_dump(exclude_defaults=True, exclude={"when", "plot", "curve", "are", "about"})
    if claim.are:
        first = int(claim.at or 0)
        for index, value in enumerate(claim.are.split(), first):
            yield fields | {"at": str(index), "near": value}
    elif claim.about:
        number = ROUNDED.fullmatch(claim.about)
        if not number:
            raise FilterError(f"about: {quoted(claim.about)} is not a rounded number, such as 27.9°.")
        half_digit = "0." + "0" * len(number["decimals"] or "") + "5"
        yield fields | {"near": claim.about, "within": half_digit + number["unit"]}
    else:
        yield fields


def _read_number(text: str) -> float:
    return read_quantity(text, "claim", "plain", fs=1, nyquist=1)


def _curve(claim: Claim, snapshot: Snapshot) -> tuple[Array, Array]:
    """Return x and y of the plot's last curve whose name starts with the claim's `curve`, which may be ""."""
    traces = VIEWS[claim.plot](snapshot)["traces"]
    named = [trace for trace in traces if trace["name"].startswith(claim.curve)]
    if not named:
        raise FilterError(f"{claim.plot} has no curve named {quoted(claim.curve)}.")
    return named[-1]["x"].astype(float), named[-1]["y"].astype(float)


def _drawn_values(x: Array, y: Array, at: str) -> Array:
    """Return a curve's height at a place or over a span. With no place, return where it is highest."""
    if not at:
        return x[[np.nanargmax(y)]]
    ends = [_read_number(end) for end in at.split(" to ")]
    if min(ends) < x.min() - 1 or max(ends) > x.max() + 1:
        raise FilterError(f"the plot does not reach {at}.")
    return np.append(np.interp(ends, x, y), y[(x > ends[0]) & (x < ends[-1])])


def _bounds(typed: dict[str, str]) -> tuple[float, float]:
    if "near" in typed:
        near, within = _read_number(typed["near"]), _read_number(typed.get("within", "0"))
        return near - within, near + within
    if not {"above", "below"} & typed.keys():
        raise FilterError("give near, about, are, above or below.")
    low = _read_number(typed["above"]) if "above" in typed else -np.inf
    high = _read_number(typed["below"]) if "below" in typed else np.inf
    return low, high


def _first_outside(values: Array, low: float, high: float) -> str:
    """Return the first value that is not within the bounds, or nothing."""
    slack = SLACK * np.maximum(1, np.abs(np.nan_to_num(values, posinf=0, neginf=0)))
    missed = values[~((values >= low - slack) & (values <= high + slack))]
    return f"{missed[0]:.6g}" if len(missed) else ""


def _counterexample(claim: Claim, typed: dict[str, str], snapshot: Snapshot) -> str:
    """Return the value that breaks one of the claim's typed conditions, or nothing if that holds."""
    if claim.plot:
        x, y = _curve(claim, snapshot)
        return _first_outside(_drawn_values(x, y, typed.get("at", "")), *_bounds(typed))
    condition = Condition(**read_condition(typed, snapshot.document.fs))
    if condition.be:
        return "" if condition.check(snapshot).met else snapshot.stability.verdict
    return _first_outside(condition.values(snapshot), *condition.bounds)


def _found_instead(claim: Claim, snapshot: Snapshot) -> str:
    """Return what the page has in place of the claim, or nothing if the claim holds."""
    if claim.readout:
        untagged = re.sub("<[^>]*>", " ", VIEWS[claim.readout](snapshot))
        words = " ".join(unescape(untagged).split())
        return "" if claim.says in words else f"“{words}”"
    for typed in _typed_conditions(claim):
        if found := _counterexample(claim, typed, snapshot):
            return found
    return ""


def false_claims(step: LessonStep) -> list[str]:
    """Return each claim that does not hold, with what the page has instead."""
    faults = []
    # `claims` are about the opening state, and `then_claims` about that with the answer's keys laid over it.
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


def _numbers_in(text: str) -> Iterator[tuple[str, str]]:
    """Yield each number of the prose, and its sign. That is "" for plus, and "?" where it cannot be told."""
    # What is between backticks shows how to type, and is not said of the filter.
    text = re.sub("`[^`]*`", "", text)
    for place, part in enumerate(re.split(r"\$+", text)):
        in_formula = place % 2 == 1
        # Nearly every formula has its own 0, 1 and 2.
        exempt = ("0", "1", "2") if in_formula else ("0", "1")
        for number in NUMERAL.finditer(INDEX.sub(" ", part) if in_formula else part):
            if number["digits"] not in exempt:
                sign = "?" if in_formula or number["down"] else number["sign"].replace("−", "-")
                yield number["digits"], sign
        for word in re.findall(r"\w+", part.lower()):
            if word in NUMBER_WORDS:
                yield NUMBER_WORDS[word], "?"


def _claimed_numbers(step: LessonStep) -> set[tuple[str, str]]:
    """Return the digits and the sign of each number in a step's claims, its goal and its problem."""
    sources: list[str] = []
    for claim in (*step.claims, *step.then_claims):
        sources += claim.model_dump().values()
    for condition in step.goal:
        sources += [f"{number:g}" for number in (*condition.bounds, *condition.band) if np.isfinite(number)]
    claimed = {
        (each["digits"], each["sign"].replace("−", "-")) for each in NUMERAL.finditer(" ".join(sources))
    }
    # A problem's numbers count with either sign.
    for each in NUMERAL.finditer(step.problem):
        claimed |= {(each["digits"], ""), (each["digits"], "-")}
    return claimed | {(digits, "?") for digits, _ in claimed}


def unclaimed_numbers(step: LessonStep) -> list[str]:
    """Return the numbers in a step's words that none of its claims, its goal or its problem has."""
    claimed = _claimed_numbers(step)
    texts = [step.text, step.hint, step.done]
    for choice in step.choices:
        texts += [choice.text, choice.why]
    missing = [number for text in texts for number in _numbers_in(text) if number not in claimed]
    return list(dict.fromkeys(sign.strip("?") + digits for digits, sign in missing))
