"""The key for the range of a letter in which a system is stable."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise

from ...errors import FilterError, quoted
from ...notation.ranges import Bound, range_of
from ...notation.spelling import respell
from ..algebra.numbers import mp
from ..results import Mark
from .keys import Key, Marker, digest, ends_agree, format_number, worst
from .reading import statements_in

# An answer which says that no value is stable.
NONE = re.compile(
    r"(?:there (?:is|are) )?(?:no|none|never|∅|\{ ?\}|empty)\b.*|∅|(?:always )?unstable.*", re.I
)


@dataclass(frozen=True)
class RangeKey(Key):
    """Open intervals of a letter. It `is_limited` if only some of its values are asked about."""

    letter: str
    intervals: tuple[tuple[float, float], ...]
    is_limited: bool

    def ranges(self, text: str) -> list[list[Bound]]:
        """Return the bounds of each typed range, as in "K < 0 or 1 < K < 2" or "K ∈ (0, 2)"."""
        letter = self.letter
        text = respell(text).strip(" ;.")
        if letter == "K":
            text = text.replace("k", "K")
        if NONE.fullmatch(text):
            return []
        ranges = []
        text = re.sub(rf"{letter} ?(?:∈|in\b) ?", "", text)
        for part in re.split(r"\bor\b|∪|;", text):
            # The interval (0, 2) becomes 0 < K < 2.
            part = re.sub(r"^ ?\(([^,]*),([^,]*)\) ?$", rf"\1 < {letter} < \2", part)
            chains = [range_of(each) for each in statements_in(part)]
            if not chains or not all(chain and chain.subject == letter for chain in chains):
                raise FilterError(
                    f"{quoted(part)} is no range. Write 0 < {letter} < 1, with “or” between two, or "
                    f"“no {letter}”."
                )
            ranges.append([bound for chain in chains if chain for bound in chain.bounds])
        return ranges

    def counterexample(self, given: list[tuple[float, float]]) -> Mark:
        """Return the mark that names a value at which the typed ranges are wrong."""
        finite = {end for span in (*self.intervals, *given) for end in span if math.isfinite(end)}
        ends = sorted(finite) or [0]
        between = [(low + high) / 2 for low, high in pairwise(ends)]
        for value in (ends[0] - 1, *between, ends[-1] + 1, *ends):
            is_stable = any(low < value < high for low, high in self.intervals)
            if is_stable == any(low < value < high for low, high in given):
                continue
            where = f"At {self.letter} = {format_number(mp.mpf(value))} it is"
            if not is_stable:
                proviso = ", or that value is not asked about" if self.is_limited else ""
                return Mark(False, f"{where} not stable{proviso}.")
            hint = f" {self.letter} may be negative too." if value < 0 else ""
            return Mark(False, f"{where} stable, and your range leaves it out.{hint}")
        return Mark(False, "The ranges overlap. Give each one once.")

    def mark(self, marker: Marker, text: str) -> Mark:
        ranges = self.ranges(text)
        given = [marker.ends(bounds, -math.inf) for bounds in ranges]
        given.sort(key=lambda ends: ends[0].at(0).real)
        is_same_count = len(given) == len(self.intervals)
        agreement = worst(map(ends_agree, given, self.intervals)) if is_same_count else "different"
        if agreement == "different":
            return self.counterexample(
                [(float(low.at(0).real), float(high.at(0).real)) for low, high in given]
            )
        if any(relation in "≤≥=" for bounds in ranges for relation, _ in bounds) and not self.is_limited:
            return Mark(
                False, "The ends are right, but there a pole is on the circle, which is not stable. Use <."
            )
        return marker.verdict(agreement)

    def meaning(self, marker: Marker, text: str) -> str:
        return digest(
            sorted(end.at(0).real for bounds in self.ranges(text) for end in marker.ends(bounds, -math.inf))
        )
