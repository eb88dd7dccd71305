"""Keys for a sequence, for its first samples, and for all the sequences that share a transform."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ...notation.tree import NumberList, letters, samples
from ..algebra.ratios import Ratio, inverse
from ..algebra.sequences import ExactRing, Sequence
from ..results import Mark
from ..sheets.givens import Piece
from ..working.checks import times_around
from .keys import RIGHT, ROUNDED, Comparison, Function, Key, Marker, digest, ends_agree, format_number, worst
from .numbers import numbers_in
from .reading import one_reply, replies_in

# A sample this far out catches an answer that only differs in the long run.
FAR_SAMPLE = 61
# On each side of a break, twice as many samples as the true sequence's order are compared, and these too.
SPARE_SAMPLES = 10
# The rounding of a printed answer is measured this far on each side of a break.
DRIFT_REACH = 24
# Answers that agree at these n are grouped as one.
GROUPING_TIMES = range(-20, 40)


def _breaks(marker: Marker, pieces: tuple[Piece, ...]) -> set[int]:
    """Return the breaks of a typed sequence: each n at which it may change its formula."""
    evaluator, breaks = marker.numeric(), {0}
    for piece in pieces:
        breaks |= {end for end in evaluator.span(piece.bounds) if end is not None}
        if isinstance(piece.formula, NumberList):
            breaks |= {evaluator.start(piece) + k for k in range(len(piece.formula.entries))}
    for gate in samples(*(piece.formula for piece in pieces)):
        # A step or a pulse changes where its argument, which is linear in n, is 0.
        at_0, at_1 = (evaluator.at(n=n).of(gate.argument) for n in (0, 1))
        if at_0 != at_1:
            breaks.add(int((at_0 / (at_0 - at_1)).real))
    return breaks


@dataclass(frozen=True)
class SequenceKey(Key):
    """A sequence. With `from_zero`, only n ≥ 0 counts.

    `others` are the other regions of its transform, each in words and with what it takes to invert there.
    """

    sequence: Sequence
    from_zero: bool = False
    others: tuple[tuple[str, Ratio, ExactRing], ...] = ()

    def filter_times(self, times: Iterable[int]) -> list[int]:
        """Return those of the times that count."""
        return [n for n in times if n >= 0 or not self.from_zero]

    def slips(self, marker: Marker, comparison: Comparison) -> dict[str, Function]:
        """Return the usual mistakes, each in words and as the sequence that it would give."""
        n = marker.index
        true = self.sequence.at
        first = self.sequence.breaks[0]
        slips: dict[str, Function] = {
            "It is one sample late.": lambda at: true(at - 1),
            "It is one sample early.": lambda at: true(at + 1),
            **comparison.multiples(true),
            "Every other sample has the wrong sign: check the sign of a pole.": lambda at: (
                (-1) ** at * true(at)
            ),
        }
        if all(mode.right for mode in self.sequence.modes):
            missing = (
                f"It is right from {n} = {first} on, but not 0 before: a step such as u[{n}] is missing."
            )
            slips[missing] = lambda at: true(at) if at >= first else comparison.values[at]
        for words, ratio, ring in self.others:
            slips[f"That is the sequence for the wrong region, {words}."] = inverse(ratio, ring).at
        return slips

    def mark_pieces(self, marker: Marker, pieces: tuple[Piece, ...]) -> Mark:
        """Mark a typed sequence by its samples around every break, and by one far out on each side."""
        breaks = _breaks(marker, pieces) | {*self.sequence.breaks}
        times = [
            *times_around(breaks, 2 * self.sequence.order + SPARE_SAMPLES),
            max(breaks) + FAR_SAMPLE,
            min(breaks) - FAR_SAMPLE,
        ]
        given = marker.typed(
            [piece.formula for piece in pieces], lambda numeric, n: numeric.at(n=n).sequence(pieces)
        )
        comparison = Comparison(given, self.filter_times(times))
        agreement, place = comparison.against(self.sequence.at)
        if agreement != "different":
            return marker.verdict(agreement)
        return comparison.wrong(marker.index, place, self.sequence.at, self.slips(marker, comparison))

    def mark(self, marker: Marker, text: str) -> Mark:
        reply, n = one_reply(text), marker.index
        if not reply or letters(*(piece.formula for piece in reply.pieces)) & {"z", "s"}:
            return Mark(False, f"The answer is one sequence, such as (1/2)^{n} u[{n}] or {{↑1, 2, 3}}.")
        return self.mark_pieces(marker, reply.pieces)

    def meaning(self, marker: Marker, text: str) -> str:
        reply = one_reply(text)
        if not reply:
            return ""
        return digest(
            marker.numeric().at(n=n).sequence(reply.pieces) for n in self.filter_times(GROUPING_TIMES)
        )

    def drift(self, marker: Marker, printed: str) -> float:
        reply, evaluator = one_reply(printed), marker.numeric()
        assert reply
        times = self.filter_times(times_around(self.sequence.breaks, DRIFT_REACH))
        pairs = [(evaluator.at(n=n).sequence(reply.pieces), self.sequence.at(n)) for n in times]
        size = max(abs(true) for _, true in pairs) or 1
        return float(max(abs(given - true) for given, true in pairs) / size)


@dataclass(frozen=True)
class SamplesKey(Key):
    """A list from n = 0, of any length."""

    sequence: Sequence

    def mark(self, marker: Marker, text: str) -> Mark:
        given = [each.value for each in numbers_in(marker, re.sub(r"\.\.\.|…|↑|\\[lc]?dots", "", text))]
        if not given:
            return Mark(
                False, f"The answer is a list of samples from {marker.index} = 0 on, such as 1, 2, 3."
            )
        agreements = [each.agreement(self.sequence.at(n)) for n, each in enumerate(given)]
        if "different" not in agreements:
            return marker.verdict(worst(agreements))
        n = agreements.index("different")
        return Mark(
            False,
            f"At {marker.index} = {n} yours is {format_number(given[n].at(0))}, and it should be "
            f"{format_number(self.sequence.at(n))}.",
        )


@dataclass(frozen=True)
class InversesKey(Key):
    """Each region with its sequence, in any order. `regions` are those in words."""

    inverses: tuple[tuple[ExactRing, Sequence], ...]
    regions: tuple[str, ...]

    def mark(self, marker: Marker, text: str) -> Mark:
        replies = replies_in(text)
        if not all(reply.pieces and (reply.region or len(self.inverses) == 1) for reply in replies):
            return Mark(False, "Give each sequence with its region, as in … for |z| > 2; … for |z| < 2.")
        marks = {}
        for pieces, region in replies:
            ends = marker.ends(region, 0)
            places = [
                place
                for place, (ring, _) in enumerate(self.inverses)
                if ends_agree(ends, ring.edges) != "different"
            ]
            if not places:
                return Mark(
                    False, "One of the regions is wrong. Poles lie on the edges of each, and none inside."
                )
            place = places[0]
            _, sequence = self.inverses[place]
            mark = SequenceKey(sequence).mark_pieces(marker, pieces)
            if not mark.right:
                return Mark(False, f"For {self.regions[place]}: {mark.reason}")
            marks[place] = mark
        if len(marks) < len(self.inverses):
            return Mark(False, f"That is right so far, but there are {len(self.inverses)} regions.")
        return ROUNDED if ROUNDED in marks.values() else RIGHT

    def drift(self, marker: Marker, printed: str) -> float:
        lines = printed.split("; ")
        return max(
            SequenceKey(sequence).drift(marker, line)
            for (_, sequence), line in zip(self.inverses, lines, strict=True)
        )
