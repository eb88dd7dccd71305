"""From what a script did to the filter that it means: the one it uses, or else designs, or else names."""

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
from .values import Form, Scope, Unfollowed, Unknown, check_size, failure, flat

# Finding the roots is most of the work, so the count of filters and the sum of their orders are bounded.
MAX_FILTERS, MAX_TOTAL_ORDER = 12, 3 * MAX_ROOTS
# Two forms of one filter agree to this share of the peak, and a rounded copy of it does not.
SAME = 1e-7
ANALOG = "This is an analog filter, in s. Give a digital one: tf needs a sample time, and a design no 's'."


def _reading(use: Use) -> Reading:
    if use.earlier:
        check_size(len(use.earlier), limit=MAX_ROOTS + MAX_DELAY)
        f = reduce(mul, (_reading(each).filter for each in (*use.earlier, replace(use, earlier=()))))
        return Reading(f).noting(f"The {len(use.earlier) + 1} passes of line {use.line} are one cascade.")
    values = use.values
    for value in values:
        for part in value if isinstance(value, tuple) else (value,):
            if isinstance(part, Unknown):
                raise Unfollowed(part)
    if use.form == "analog":
        raise FilterError(ANALOG)
    if isinstance(system := values[0], System):
        return Reading(system.ratio.filter(), fs=1 / system.period if system.period > 0 else None)
    if use.form == "sos":
        rows = np.atleast_2d(np.asarray(values[0]))
        if rows.ndim != 2 or rows.dtype.kind not in "iufc":
            raise Unfollowed("sections must be a table of numbers")
        return arrays.from_sections(rows.tolist(), flat(values[1]).tolist() if values[1:] else None)
    lists = [flat(value).tolist() for value in values]
    if not all(lists[:2]) and use.form in ("b", "ba", "powers"):
        raise Unfollowed("a list of coefficients is empty")
    match use.form, len(lists):
        case ("b", _) | ("ba", 1):
            return arrays.from_taps(lists[0])
        case "ba", _:
            return arrays.from_ba(*lists[:2])
        case "powers", 2:
            if len(lists[0]) > len(lists[1]) and use.is_direct:
                raise FilterError("in powers of z, a numerator longer than the denominator is not causal.")
            delay = len(lists[1]) - len(lists[0])
            note = f"{use.function} takes powers of z, so the shorter numerator is a delay of {delay}."
            return arrays.from_powers_of_z(*lists).noting(note * (delay > 0))
        case "zp" | "zpk", _:
            return arrays.from_roots(dict(zip("zpk", ([each] for each in lists), strict=False)))
    raise Unfollowed(f"{use.function} is not given a filter")


def _is_number(value: Any) -> bool:
    return not isinstance(value, Unknown) and np.size(value) == 1


def _lines(trail: int) -> list[int]:
    return [line for line, bit in enumerate(reversed(bin(trail))) if bit == "1"]


def _spans(lines: list[int]) -> str:
    starts, stops = (sorted({*lines} - {line + step for line in lines}) for step in (1, -1))
    spans = [
        str(start) if start == stop else f"{start}–{stop}" for start, stop in zip(starts, stops, strict=True)
    ]
    return f"line{'s' * (len(lines) > 1)} {', '.join(spans[:12])}{'…' * (len(spans) > 12)}"


def _label(use: Use) -> str:
    names = " and ".join(name for name in use.names if name.strip(",~"))
    return f"{names or f'the filter of {use.function}'} on line {use.line}"


def _rate(*given: Any) -> float | None:
    """A rate of 1, 2 or 2π only sets the units."""
    for each in given:
        if isinstance(each, int | float | np.ndarray | np.number) and np.size(each) == 1:
            rate = float(np.real(np.ravel(each)[0]))
            if 2 < rate <= 1e12 and not math.isclose(rate, 2 * math.pi):
                return rate
    return None


def _named_rate(scope: Scope) -> float | None:
    """Beside a pass edge fp, fs is as often the stop edge. A rate is at least twice every frequency."""
    values = {name: _rate(value) or 0 for name, (value, _) in scope.items() if re.match("[fFsS]", name)}
    rate = max((values[name] for name in values if re.fullmatch(arrays.ROLES["fs"], name, re.I)), default=0)
    has_edges = any(re.fullmatch("f_?p[12]?", name, re.I) for name in values)
    crowded = any(rate != value > rate / 2 for name, value in values.items() if name[0] in "fF")
    return None if has_edges and crowded else rate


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


class Findings:
    def __init__(self, evaluator: Interpreter) -> None:
        self.evaluator = evaluator
        self.scope = evaluator.scopes[0]

    def named(self, form: Form, names: tuple[str, ...], scope: Scope, line: int = 0, fs: Any = None) -> Use:
        """What these variables hold at the end."""
        values, trail = tuple(self.evaluator.settled(scope[name].value) for name in names), 0
        for name in names:
            trail |= scope[name].trail
        return Use(form, values, line or trail.bit_length() - 1, names, trail, fs)

    def designed(self) -> list[Use]:
        latest = {(design.names, id(design.scope)): design for design in self.evaluator.designs}
        uses = [
            self.named(form, names[:2] if form == "ba" else names, scope, line, fs)
            for form, names, scope, line, fs in latest.values()
            if scope.keys() >= {*names} and (len(names) > 1 or form in ("b", "sos", "analog"))
        ]
        for name, (value, _) in self.scope.items():
            if isinstance(value, System) and name not in ("z", "s"):
                uses.append(self.named("system" if value.period else "analog", (name,), self.scope))
        return uses

    def by_name(self) -> list[Use]:
        """b and a, b_low and a_low, and so on. Failing those, sections, roots or taps."""
        groups: dict[str, dict[str, str]] = {}
        for name, (value, _) in self.scope.items():
            is_list = isinstance(value, Unknown) or (
                isinstance(value, list | np.ndarray) and np.size(value) > 1
            )
            if key := arrays.role(name, is_list=is_list):
                key = name if name in ("h", "H") else key
                qualifier = arrays.QUALIFIED.fullmatch(name.lower())
                group = name.lower().replace(qualifier[1] or qualifier[2], "", 1) if qualifier else ""
                group += "n" * (name.lower().startswith(("num", "den"))) + "U" * name.isupper()
                groups.setdefault(group, {})[key] = name
        # A, B, C and D are the matrices of a state-space model.
        if self.scope.keys() >= {*"ABCD"}:
            groups.pop("U", None)
        forms: list[tuple[Form, tuple[str, ...]]] = [
            ("ba", ("b", "a")), ("sos", ("sos", "k")), ("sos", ("sos",)), ("zpk", ("z", "p", "k")),
            ("zp", ("z", "p")), ("b", ("b",)), ("b", ("h",)),
        ]  # fmt: skip
        for form, keys in forms:
            found = [
                tuple(group[key] for key in keys) for group in groups.values() if group.keys() >= {*keys}
            ]
            uses = [self.named(form, names, self.scope) for names in found]
            # Two plain numbers that happen to be called b and a are no filter.
            if uses := [use for use in uses if form == "zpk" or not all(map(_is_number, use.values))]:
                return uses
        name = groups.get("", {}).get("a", "")
        if name and np.size(self.scope[name].value) > 1:
            use = self.named("ba", (name,), self.scope)
            return [replace(use, values=(1, *use.values))]
        return []

    def candidates(self) -> list[Use]:
        uses = self.evaluator.uses
        if direct := [use for use in uses if use.is_direct]:
            return [self.with_gain(use) if use.form == "zp" else use for use in direct]
        indirect = [*uses, *self.designed()]
        analog = [use for use in indirect if use.form == "analog"]
        # The lists of an analog design, and those that it was made from, are no digital filter.
        digital = [
            use
            for use in indirect
            if use.form != "analog" and not any(use.trail & each.trail == use.trail for each in analog)
        ]
        equations = self.evaluator.equations
        if not digital:
            # Lists that go into an equation mean what it makes of them, whatever their names.
            named = [use for use in self.by_name() if not any(use.trail & each.trail for each in equations)]
            return equations + named if equations else analog[:1] or named
        last = max(use.line for use in digital)
        later = [use for use in self.by_name() if use.line > last and use.form in ("b", "ba")]
        return digital + equations + later

    def with_gain(self, plotted: Use) -> Use:
        """zplane(z, p) shows no gain, so any other form of the filter with those roots is taken."""
        others = [
            use for use in (*self.evaluator.uses, *self.designed(), *self.by_name()) if use.form != "zp"
        ]
        for use in others[:MAX_FILTERS]:
            try:
                f, shown = _reading(use).filter, Filter(*map(flat, plotted.values))  # type: ignore[arg-type]
            except (Unfollowed, FilterError):
                continue
            if agree(f.replace(gain=1, delay=0), shown, 1e-4):
                return use
        return plotted

    def handovers(self, use: Use) -> list[Handover]:
        return [handover for handover in self.evaluator.handovers if handover.takes(use)]

    def successors(self, use: Use) -> list[str]:
        """Return a fault for each unknown call that gives as many lists as it takes from an unused filter.

        After `[bh, ah] = iirlp2hp(b, a, …)`, the filter that the script is about is likely bh and ah.
        """
        if use.function and use.is_direct:
            return []
        return [
            _may_return_another(each) for each in self.handovers(use) if len(each.results) >= len(use.names)
        ]

    def noted(self, use: Use, reading: Reading) -> Reading:
        lines = _lines(use.trail)
        designs = [design for design in self.evaluator.designs if design.line in lines]
        rates = map(_named_rate, (*(design.scope for design in designs[-1:]), self.scope))
        where = f", as {use.function} uses it on line {use.line}" if use.function else ""
        notes = [
            f"The filter comes from {_spans(lines)}{where}.",
            *(note for line in lines for note in self.evaluator.notes.get(line, ())),
            *(f"Line {line} cannot be read, and was passed over." for line in self.evaluator.passed_over[:3]),
            *map(_may_return_another, self.handovers(use)[:3]),
            "filtfilt runs it forwards and then backwards. This is one pass." * ("filtfilt" in use.function),
        ]
        fs = _rate(use.fs, reading.fs, *(design.fs for design in designs), *rates)
        return Reading(reading.filter, fs=fs).noting(*notes, *reading.notes)

    def distinct(self) -> Iterator[Use]:
        seen = set()
        for use in self.candidates():
            key = (
                use.form,
                *(
                    np.asarray(each).tobytes() if isinstance(each, np.ndarray) else repr(each)
                    for each in (*use.values, _rate(use.fs))
                ),
            )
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
        return f"Line {use.line}: {failure(error, 'the filter')}."

    def nothing_found(self) -> FilterError:
        calls = [
            f"Line {each.line}: what {each.function} gives is not known." for each in self.evaluator.handovers
        ]
        advice = "Use one, as in freqz(b, a), or name the lists b and a."
        return FilterError(" ".join(["No filter was found in this script.", *calls[-2:], advice]))

    def reading(self) -> Reading:
        found: dict[str, Reading] = {}
        faults: list[str] = []
        for count, use in enumerate(self.distinct()):
            if count == 4 * MAX_FILTERS or len(found) == MAX_FILTERS or self.order(found) > MAX_TOTAL_ORDER:
                faults.append(f"More filters, from line {use.line} on, are past the limit.")
                break
            try:
                reading = self.noted(use, _reading(use))
            except (Unfollowed, ValueError) as error:
                faults.append(self.fault(use, error))
            else:
                faults += self.successors(use)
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

    @staticmethod
    def order(found: dict[str, Reading]) -> int:
        return sum(reading.filter.order for reading in found.values())
