"""Decide which filter a script means: the one that it uses, or else designs, or else names.

Each candidate is a `Use`, whether or not a call used it. Its "trail" has bit n set for each line n that its
values came through.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import mul
from typing import Any

import numpy as np

from ...constants import MAX_DELAY, MAX_ROOTS
from ...errors import FilterError
from ...filter import Filter
from .. import arrays
from ..result import AmbiguousInput, Reading, agree
from .evaluator import Interpreter
from .systems import System
from .uses import Handover, Use
from .values import Form, Scope, Unfollowed, Unknown, check_size, describe_failure, flat

# Finding the roots is most of the work, so the count of filters and the sum of their orders are bounded.
MAX_FILTERS = 12
MAX_TOTAL_ORDER = 3 * MAX_ROOTS
# Two forms of one filter agree to this share of the peak, and a rounded copy of it does not.
SAME = 1e-7
# The same share for plotted roots is looser, since they may have been rounded.
SAME_ROOTS = 1e-4
# A note lists at most this many runs of lines.
MAX_SPANS = 12
# The roles of the variables that make up each form of filter, in order of preference.
NAMED_FORMS: list[tuple[Form, tuple[str, ...]]] = [
    ("ba", ("b", "a")), ("sos", ("sos", "k")), ("sos", ("sos",)), ("zpk", ("z", "p", "k")),
    ("zp", ("z", "p")), ("b", ("b",)), ("b", ("h",)),
]  # fmt: skip
ANALOG = "This is an analog filter, in s. Give a digital one: tf needs a sample time, and a design no 's'."


def _reading(use: Use) -> Reading:
    """Return the filter that a use's values describe."""
    if use.earlier:
        check_size(len(use.earlier), limit=MAX_ROOTS + MAX_DELAY)
        passes = (*use.earlier, replace(use, earlier=()))
        f = reduce(mul, (_reading(each).filter for each in passes))
        return Reading(f).noting(f"The {len(passes)} passes of line {use.line} are one cascade.")
    for value in use.values:
        for part in value if isinstance(value, tuple) else (value,):
            if isinstance(part, Unknown):
                raise Unfollowed(part)
    if use.form == "analog":
        raise FilterError(ANALOG)
    if isinstance(system := use.values[0], System):
        return Reading(system.ratio.filter(), fs=1 / system.period if system.period > 0 else None)
    if use.form == "sos":
        return _from_sections(*use.values)
    return _from_lists(use)


def _from_sections(sections: Any, *scales: Any) -> Reading:
    rows = np.atleast_2d(np.asarray(sections))
    if rows.ndim != 2 or rows.dtype.kind not in "iufc":
        raise Unfollowed("sections must be a table of numbers")
    return arrays.from_sections(rows.tolist(), flat(scales[0]).tolist() if scales else None)


def _from_lists(use: Use) -> Reading:
    """Return the filter of a use whose values are lists of coefficients or of roots."""
    lists = [flat(value).tolist() for value in use.values]
    if not all(lists[:2]) and use.form in ("b", "ba", "powers"):
        raise Unfollowed("a list of coefficients is empty")
    match use.form, len(lists):
        case ("b", _) | ("ba", 1):
            return arrays.from_taps(lists[0])
        case "ba", _:
            return arrays.from_ba(*lists[:2])
        case "powers", 2:
            delay = len(lists[1]) - len(lists[0])
            if delay < 0 and use.is_direct:
                raise FilterError("in powers of z, a numerator longer than the denominator is not causal.")
            note = f"{use.function} takes powers of z, so the shorter numerator is a delay of {delay}."
            return arrays.from_powers_of_z(*lists).noting(note if delay > 0 else "")
        case "zp" | "zpk", _:
            return arrays.from_roots({key: [each] for key, each in zip("zpk", lists, strict=False)})
    raise Unfollowed(f"{use.function} is not given a filter")


def _is_number(value: Any) -> bool:
    return not isinstance(value, Unknown) and np.size(value) == 1


def _lines(trail: int) -> list[int]:
    """Return the lines of a trail: 0b1010 gives [1, 3]."""
    return [line for line, bit in enumerate(reversed(bin(trail))) if bit == "1"]


def _spans(lines: list[int]) -> str:
    """Return rising line numbers in words: [1, 3, 4, 5] gives "lines 1, 3–5"."""
    present = set(lines)
    starts = [line for line in lines if line - 1 not in present]
    stops = [line for line in lines if line + 1 not in present]
    spans = [
        str(start) if start == stop else f"{start}–{stop}" for start, stop in zip(starts, stops, strict=True)
    ]
    word = "lines" if len(lines) > 1 else "line"
    more = "…" if len(spans) > MAX_SPANS else ""
    return f"{word} {', '.join(spans[:MAX_SPANS])}{more}"


def _label(use: Use) -> str:
    """Return the name under which a filter is offered, such as "b and a on line 3"."""
    names = " and ".join(name for name in use.names if name.strip(",~"))
    return f"{names or f'the filter of {use.function}'} on line {use.line}"


def _rate(*given: Any) -> float | None:
    """Return the first of these that is a sample rate in hertz. One of 1, 2 or 2π only sets the units."""
    for each in given:
        if isinstance(each, int | float | np.ndarray | np.number) and np.size(each) == 1:
            rate = float(np.real(np.ravel(each)[0]))
            if arrays.is_sample_rate(rate) and not math.isclose(rate, 2 * math.pi):
                return rate
    return None


def _named_rate(scope: Scope) -> float | None:
    """Return the sample rate that a variable such as fs holds, or 0 or None if there is none.

    Beside a pass edge fp, fs is as often the stop edge. It is then a rate only if it is at least twice every
    other frequency.
    """
    values = {name: _rate(value) or 0 for name, (value, _) in scope.items() if re.match("[fFsS]", name)}
    rate = max((values[name] for name in values if re.fullmatch(arrays.ROLES["fs"], name, re.I)), default=0)
    has_edges = any(re.fullmatch("f_?p[12]?", name, re.I) for name in values)
    frequencies = [value for name, value in values.items() if name[0] in "fF" and value != rate]
    return None if has_edges and max(frequencies, default=0) > rate / 2 else rate


def _add(found: dict[str, Reading], label: str, reading: Reading) -> None:
    """Add a reading, unless it is one that has been found already. Then it may still bring the rate."""
    for key, earlier in found.items():
        if agree(earlier.filter, reading.filter, SAME):
            found[key] = replace(earlier, fs=earlier.fs or reading.fs)
            return
    passes = sum(key.startswith(label) for key in found)
    found[f"{label}, pass {passes + 1}" if passes else label] = reading


def _may_return_another(call: Handover) -> str:
    return (
        f"Line {call.line}: {call.function} takes this filter and may return another, which is not "
        "worked out."
    )


def _group_of(name: str) -> str:
    """Return what the variables of one filter have in common, such as "_low" for b_low and a_low.

    An "n" is added for num and den, and a "U" for capitals, so that b pairs with a, and not with den or A.
    """
    lower = name.lower()
    qualifier = arrays.QUALIFIED.fullmatch(lower)
    group = lower.replace(qualifier[1] or qualifier[2], "", 1) if qualifier else ""
    if lower.startswith(("num", "den")):
        group += "n"
    if name.isupper():
        group += "U"
    return group


def _groups(scope: Scope) -> dict[str, dict[str, str]]:
    """Return each group's variables by role, as in {"_low": {"b": "b_low", "a": "a_low"}}."""
    groups: dict[str, dict[str, str]] = {}
    for name, (value, _) in scope.items():
        is_list = isinstance(value, Unknown) or (isinstance(value, list | np.ndarray) and np.size(value) > 1)
        if role := arrays.role(name, is_list=is_list):
            # These may be a response that was worked out from b, so they do not take its place.
            key = name if name in ("h", "H") else role
            groups.setdefault(_group_of(name), {})[key] = name
    # A, B, C and D are the matrices of a state-space model.
    if scope.keys() >= set("ABCD"):
        groups.pop("U", None)
    return groups


def _leads_to(use: Use, others: list[Use]) -> bool:
    """Return whether one of the others came through every line that this use did."""
    return any(use.trail & other.trail == use.trail for other in others)


class Findings:
    """The filters in a script that has been worked out. `reading` gives the conclusion."""

    def __init__(self, evaluator: Interpreter) -> None:
        self.evaluator = evaluator
        self.scope = evaluator.scopes[0]

    def from_variables(
        self, form: Form, names: tuple[str, ...], scope: Scope, line: int = 0, fs: Any = None
    ) -> Use:
        """Return the filter that these variables hold at the end. The line is by default their last."""
        values = tuple(self.evaluator.plain_or_unknown(scope[name].value) for name in names)
        trail = 0
        for name in names:
            trail |= scope[name].trail
        return Use(form, values, line or trail.bit_length() - 1, names, trail, fs)

    def from_designs(self) -> list[Use]:
        """Return the filters that design calls gave, and the transfer-function objects."""
        latest = {(design.names, id(design.scope)): design for design in self.evaluator.designs}
        uses = [
            self.from_variables(form, names[:2] if form == "ba" else names, scope, line, fs)
            for form, names, scope, line, fs in latest.values()
            if scope.keys() >= {*names} and (len(names) > 1 or form in ("b", "sos", "analog"))
        ]
        for name, (value, _) in self.scope.items():
            if isinstance(value, System) and name not in ("z", "s"):
                uses.append(self.from_variables("system" if value.period else "analog", (name,), self.scope))
        return uses

    def by_name(self) -> list[Use]:
        """Return the filters that names suggest: each b and a, or else sections, roots, taps or a lone a."""
        groups = _groups(self.scope)
        for form, roles in NAMED_FORMS:
            uses = [
                self.from_variables(form, tuple(group[role] for role in roles), self.scope)
                for group in groups.values()
                if group.keys() >= set(roles)
            ]
            if form != "zpk":
                # Two plain numbers that happen to be called b and a are no filter.
                uses = [use for use in uses if not all(map(_is_number, use.values))]
            if uses:
                return uses
        name = groups.get("", {}).get("a", "")
        if name and np.size(self.scope[name].value) > 1:
            use = self.from_variables("ba", (name,), self.scope)
            return [replace(use, values=(1, *use.values))]
        return []

    def candidates(self) -> list[Use]:
        """Return the filters that the script runs or plots or, if there are none, those that it makes."""
        direct = [use for use in self.evaluator.uses if use.is_direct]
        if direct:
            return [self.with_gain(use) if use.form == "zp" else use for use in direct]
        return self.unused_candidates()

    def unused_candidates(self) -> list[Use]:
        """Return the filters that are designed, converted, spelt out in a loop, or named after those."""
        indirect = [*self.evaluator.uses, *self.from_designs()]
        analog = [use for use in indirect if use.form == "analog"]
        # The lists of an analog design, and those that it was made from, are no digital filter.
        digital = [use for use in indirect if use.form != "analog" and not _leads_to(use, analog)]
        if not digital:
            return self.undesigned_candidates(analog)
        last = max(use.line for use in digital)
        later = [use for use in self.by_name() if use.line > last and use.form in ("b", "ba")]
        return digital + self.evaluator.equations + later

    def undesigned_candidates(self, analog: list[Use]) -> list[Use]:
        """Return the equations and the named lists. With no equation, an analog design takes their place."""
        equations = self.evaluator.equations
        # Lists that go into an equation mean what it makes of them, whatever their names.
        named = [use for use in self.by_name() if not any(use.trail & each.trail for each in equations)]
        if equations:
            return equations + named
        return analog[:1] or named

    def with_gain(self, plotted: Use) -> Use:
        """Return another form of the filter with the plotted roots, if any: zplane(z, p) has no gain."""
        others = [
            use for use in (*self.evaluator.uses, *self.from_designs(), *self.by_name()) if use.form != "zp"
        ]
        for use in others[:MAX_FILTERS]:
            try:
                f, shown = _reading(use).filter, Filter(*map(flat, plotted.values))  # type: ignore[arg-type]
            except (Unfollowed, FilterError):
                continue
            if agree(f.replace(gain=1, delay=0), shown, SAME_ROOTS):
                return use
        return plotted

    def handovers(self, use: Use) -> list[Handover]:
        """Return the unknown calls that were given this filter."""
        return [handover for handover in self.evaluator.handovers if handover.takes(use)]

    def successor_faults(self, use: Use) -> list[str]:
        """Return a fault for each unknown call that gives as many lists as it takes from an unused filter.

        After `[bh, ah] = iirlp2hp(b, a, …)`, the filter that the script is about is likely bh and ah.
        """
        if use.function and use.is_direct:
            return []
        return [
            _may_return_another(each) for each in self.handovers(use) if len(each.results) >= len(use.names)
        ]

    def annotate(self, use: Use, reading: Reading) -> Reading:
        """Return the reading with its sample rate, and with notes on where in the script it comes from."""
        lines = _lines(use.trail)
        designs = [design for design in self.evaluator.designs if design.line in lines]
        rates = map(_named_rate, (*(design.scope for design in designs[-1:]), self.scope))
        where = f", as {use.function} uses it on line {use.line}" if use.function else ""
        notes = [
            f"The filter comes from {_spans(lines)}{where}.",
            *(note for line in lines for note in self.evaluator.notes.get(line, ())),
            *(
                f"Line {line} cannot be read, and was passed over."
                for line in self.evaluator.unread_lines[:3]
            ),
            *map(_may_return_another, self.handovers(use)[:3]),
        ]
        if "filtfilt" in use.function:
            notes.append("filtfilt runs it forwards and then backwards. This is one pass.")
        fs = _rate(use.fs, reading.fs, *(design.fs for design in designs), *rates)
        return Reading(reading.filter, fs=fs).noting(*notes, *reading.notes)

    def distinct_candidates(self) -> Iterator[Use]:
        """Yield the candidates, without those that repeat an earlier one's form, values and rate."""
        seen = set()
        for use in self.candidates():
            values = (*use.values, _rate(use.fs))
            contents = [each.tobytes() if isinstance(each, np.ndarray) else repr(each) for each in values]
            key = (use.form, *contents)
            if use.earlier or key not in seen:
                seen.add(key)
                yield use

    def fault(self, use: Use, error: Exception) -> str:
        """Return why that filter was not worked out."""
        if isinstance(error, Unfollowed):
            blamed = error.cause if isinstance(error.cause, Unknown) else Unknown(use.line, error.cause)
            self.evaluator.dialogue.waiting |= blamed.asked
            return f"Line {blamed.line}: {blamed.cause}. The filter on line {use.line} depends on it."
        if isinstance(error, FilterError):
            return f"Line {use.line}: {error}"
        return f"Line {use.line}: {describe_failure(error, 'the filter')}."

    def nothing_found(self) -> FilterError:
        calls = [
            f"Line {each.line}: what {each.function} gives is not known." for each in self.evaluator.handovers
        ]
        advice = "Use one, as in freqz(b, a), or name the lists b and a."
        return FilterError(" ".join(["No filter was found in this script.", *calls[-2:], advice]))

    def reading(self) -> Reading:
        """Return the script's one filter. Raise `AmbiguousInput` if it has several, or may have."""
        found: dict[str, Reading] = {}
        faults: list[str] = []
        for count, use in enumerate(self.distinct_candidates()):
            total_order = sum(each.filter.order for each in found.values())
            if count == 4 * MAX_FILTERS or len(found) == MAX_FILTERS or total_order > MAX_TOTAL_ORDER:
                faults.append(f"More filters, from line {use.line} on, are past the limit.")
                break
            try:
                reading = self.annotate(use, _reading(use))
            except (Unfollowed, ValueError) as error:
                faults.append(self.fault(use, error))
            else:
                faults += self.successor_faults(use)
                _add(found, _label(use), reading)
        unread = " ".join(list(dict.fromkeys(faults))[:3])
        if not found:
            raise FilterError(unread) if faults else self.nothing_found()
        if faults:
            raise AmbiguousInput(
                found, f"This script has more than one filter. Not all were worked out. {unread}"
            )
        if len(found) > 1:
            raise AmbiguousInput(found, "This script has more than one filter.")
        return next(iter(found.values()))
