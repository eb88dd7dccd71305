"""Draw block diagrams as SVG. All sizes are pixels, and y grows downwards.

The direct and transposed forms are ladders. Rung k is a level wire through the multiplier of coefficient k,
a riser is an upright wire between rungs, and a delay lies between each rung and the next. A long diagram
leaves out some rungs, taps or sections before its last, and shows a gap in their place.
"""

from itertools import pairwise

import numpy as np

from dsp.analysis.digits import USUAL
from dsp.constants import Array
from dsp.structures.forms import Block, Form

from ...drawing import svg
from ...drawing.svg import SUBSCRIPTS, Point, numeral

# From one rung to the next.
PITCH = 62
ADDER_RADIUS = 9
DELAY_HEIGHT = 22
DIGIT_WIDTH = 8
# The height of the input wire, and the room left for its label.
TOP = 34
LEAD = 72
MOST_RUNGS, MOST_TAPS, MOST_SECTIONS = 6, 7, 4
# The y of each rung, or the x of each tap, by its index. The key None has the place of the gap.
Places = dict[int | None, float]


def _shown(count: int, most: int) -> list[int | None]:
    """Return the indices to draw, with None for the gap: 5 of 9 gives [0, 1, 2, None, 8]."""
    return list(range(count)) if count <= most else [*range(most - 2), None, count - 1]


def _places(shown: list[int | None], start: float, pitch: float, gap_pitch: float) -> Places:
    """Return the place of each index, `pitch` after the one before. The gap is only `gap_pitch` after it."""
    steps = [gap_pitch if k is None else pitch for k in shown[1:]]
    return dict(zip(shown, (start + np.cumsum([0, *steps])).tolist(), strict=True))


def _rung_levels(count: int, top: float) -> Places:
    return _places(_shown(count, MOST_RUNGS), top, PITCH, PITCH / 2)


class Diagram:
    """One drawing, which `draw` builds up and returns.

    `digits` are those for b and for a. `added` chooses Oppenheim and Schafer's names for the feedback, and
    `wide` makes room for complex numbers. A cascade has `in_a_row` sections side by side.

    The method of each form draws it with its input at x, y, and returns its right and lower edges.
    """

    def __init__(
        self, symbol: str, digits: tuple[int, int], *, added: bool, wide: bool, in_a_row: int = 2
    ) -> None:
        self.symbol = symbol
        self.b_digits, self.a_digits = digits
        self.added = added
        self.in_a_row = in_a_row
        extra_digits = max(digits) - USUAL
        if wide:
            self.rung_length = 250 + 2 * DIGIT_WIDTH * (extra_digits + 1)
            self.delay_width = 170
        else:
            self.rung_length = 170 + DIGIT_WIDTH * extra_digits
            self.delay_width = 106
        self.wires: list[str] = []
        # These are drawn after the wires, which they cover.
        self.symbols: list[str] = []

    def adder(self, x: float, y: float) -> None:
        self.symbols += [
            svg.circle(x, y, ADDER_RADIUS, "part"),
            svg.line((x - 5, y), (x + 5, y)),
            svg.line((x, y - 5), (x, y + 5)),
        ]

    def arrow_into_adder(self, x: float, y: float, side: float) -> None:
        """Draw an arrowhead that enters the adder at x, y from its left (side −1) or its right (side 1)."""
        self.wires.append(svg.arrow((x + side * 2 * ADDER_RADIUS, y), (x + side * ADDER_RADIUS, y)))

    def junction(self, x: float, y: float) -> None:
        self.symbols.append(svg.circle(x, y, 2.2, "wire solid"))

    def multiplier(self, x: float, y: float, heading: complex) -> None:
        """Draw a triangle that points right if `heading` is 1, left if it is −1, and down if it is 1j."""
        corners = [complex(x, y) + heading * corner for corner in (9, -7 + 8j, -7 - 8j)]
        self.symbols.append(svg.line(*((z.real, z.imag) for z in corners), kind="part", closed=True))

    def delay(self, x: float, y: float, value: complex) -> None:
        """Draw a delay's box, with the value that it holds."""
        left = x - self.delay_width / 2
        self.symbols += [
            svg.box(x, y, self.delay_width, DELAY_HEIGHT, "part holding" if value else "part"),
            svg.text(left + 5, y, f"{self.symbol}⁻¹", "start"),
            svg.text(left + self.delay_width - 5, y, numeral(value), "end value", data_register=""),
        ]

    def coefficient_name(self, k: int, *, feedback: bool) -> str:
        if feedback and self.added:
            return f"a({k})"
        return ("−a" if feedback else "b") + str(k).translate(SUBSCRIPTS)

    def rung_label(self, k: int, value: complex, *, feedback: bool) -> str:
        digits = self.a_digits if feedback else self.b_digits
        return f"{self.coefficient_name(k, feedback=feedback)} = {numeral(value, digits)}"

    def rung(self, source: float, target: float, y: float, delays_x: float, label: str) -> None:
        """Draw a rung from x = `source` to `target`. Its multiplier keeps clear of the delays' end."""
        far_end = source + target - delays_x
        free_length = self.rung_length - self.delay_width / 2
        x = far_end + np.sign(delays_x - far_end) * free_length / 2
        self.wires.append(svg.line((source, y), (target, y)))
        self.multiplier(x, y, np.sign(target - source))
        self.symbols.append(svg.text(x, y - 19, label))

    def riser(self, x: float, levels: Places, last: int) -> None:
        """Draw a wire from the top rung down to rung `last`. It breaks at the gap, or ends there."""
        top = levels[0]
        gap = levels.get(None)
        bottom = levels[last] if last in levels else levels[None]
        if gap is None or bottom < gap:
            self.wires.append(svg.line((x, top), (x, bottom)))
            return
        self.wires += [svg.line((x, top), (x, gap - 13)), svg.text(x, gap, "⋮")]
        if bottom > gap:
            self.wires.append(svg.line((x, gap + 13), (x, bottom)))

    def delay_line(self, x: float, levels: Places, held: Array, *, upwards: bool = False) -> None:
        """Draw a riser with a delay above each rung but the first. The delays hold the values `held`."""
        if not len(held):
            return
        self.riser(x, levels, len(held))
        entry_side = 1 if upwards else -1
        for k, y in levels.items():
            if not k or k > len(held):
                continue
            middle = y - PITCH / 2
            if k - 1 not in levels:
                # Keep clear of the dots in the gap.
                middle += 4
            self.delay(x, middle, held[k - 1])
            edge = middle + entry_side * DELAY_HEIGHT / 2
            self.wires.append(svg.arrow((x, edge + entry_side * 7), (x, edge)))

    def weighted_sum(
        self, delays_x: float, adders_x: float, levels: Places, weights: Array, delays: int, *, feedback: bool
    ) -> None:
        """Draw a rung for each weight that is not 0, from a line of that many delays to a column of adders.

        For `feedback` the weights are a. The top level then has no multiplier: the input enters its adder.
        """
        used = np.flatnonzero(weights).tolist()
        if feedback:
            used = [k for k in used if k > 0]
        if not used:
            return
        last = used[-1]
        self.riser(adders_x, levels, last)
        for k in [0, *used] if feedback else used:
            if k not in levels:
                continue
            y = levels[k]
            is_input = feedback and k == 0
            if not is_input:
                value = -weights[k] if feedback else weights[k]
                self.rung(delays_x, adders_x, y, delays_x, self.rung_label(k, value, feedback=feedback))
            if k < delays:
                self.junction(delays_x, y)
            if k < last:
                self.adder(adders_x, y)
                self.wires.append(svg.arrow((adders_x, y + 2 * ADDER_RADIUS), (adders_x, y + ADDER_RADIUS)))
                self.arrow_into_adder(adders_x, y, -1 if is_input else np.sign(delays_x - adders_x))

    def direct1(self, block: Block, x: float, y: float) -> Point:
        """Draw direct form I: a line of past inputs on the left, and one of past outputs on the right."""
        b, a, held = block
        levels = _rung_levels(max(len(b), len(a)), y)
        self.delay_line(x, levels, held[: len(b) - 1])
        self.weighted_sum(x, x + self.rung_length, levels, b, len(b) - 1, feedback=False)
        right = x + self.rung_length
        if len(a) > 1:
            right += 50 + self.rung_length
            self.wires.append(svg.line((x + self.rung_length, y), (right, y)))
            self.delay_line(right, levels, held[len(b) - 1 :])
            self.weighted_sum(right, right - self.rung_length, levels, a, len(a) - 1, feedback=True)
        return right, max(levels.values())

    def direct2(self, block: Block, x: float, y: float) -> Point:
        """Draw direct form II: one delay line, with the feedback on its left and b on its right."""
        b, a, held = block
        levels = _rung_levels(len(held) + 1, y)
        middle = x + (self.rung_length if len(a) > 1 else 20)
        self.wires.append(svg.line((x, y), (middle, y)))
        self.delay_line(middle, levels, held)
        self.weighted_sum(middle, x, levels, a, len(held), feedback=True)
        self.weighted_sum(middle, middle + self.rung_length, levels, b, len(held), feedback=False)
        return middle + self.rung_length, max(levels.values())

    def fan_out(
        self, x: float, delays_x: float, levels: Places, weights: Array, *, feedback: bool
    ) -> list[int]:
        """Draw a riser at x that feeds a rung for each weight that is not 0, and return the rungs drawn."""
        used = np.flatnonzero(weights).tolist()
        if not used:
            return []
        self.riser(x, levels, used[-1])
        drawn = [k for k in used if k in levels]
        for k in drawn:
            self.rung(x, delays_x, levels[k], delays_x, self.rung_label(k, weights[k], feedback=feedback))
        # The riser branches at its top and at each rung, except the last, into which it turns.
        for k in {0, *used} & (levels.keys() - {used[-1]}):
            self.junction(x, levels[k])
        return drawn

    def transposed(self, block: Block, x: float, y: float) -> Point:
        """Draw transposed direct form II: rungs from the input and the output add into one delay line."""
        b, a, held = block
        levels = _rung_levels(len(held) + 1, y)
        middle = x + self.rung_length
        right = middle + (self.rung_length if len(a) > 1 else 20)
        self.wires.append(svg.line((middle, y), (right, y)))
        self.delay_line(middle, levels, held, upwards=True)
        # At each level, the sides from which rungs reach the delay line: −1 is the left, and 1 the right.
        sides_at = {k: [-1] for k in self.fan_out(x, middle, levels, b, feedback=False)}
        for k in self.fan_out(right, middle, levels, np.append(0, -a[1:]), feedback=True):
            sides_at.setdefault(k, []).append(1)
        for k, sides in sides_at.items():
            has_delay_below = k < len(held)
            if len(sides) > 1 or has_delay_below:
                self.adder(middle, levels[k])
                for side in sides:
                    self.arrow_into_adder(middle, levels[k], side)
        return right, max(levels.values())

    def tap_rails(self, places: Places, held: Array, first: int, y: float, floor: float) -> None:
        """Draw the row of delays at the height y and, from tap `first` on, the wire of sums at `floor`."""
        sums_start = places[first] if first in places else places[None]
        for (before, left), (k, right) in pairwise(places.items()):
            # The wires stop short of the gap on both sides.
            start = left + 12 if before is None else left
            end = right - 12 if k is None else right
            rows = [y, floor] if sums_start <= left else [y]
            self.wires += [svg.line((start, row), (end, row)) for row in rows]
            if k is None:
                self.wires += [svg.text(right, row, "⋯") for row in rows]
            else:
                self.delay((start + end) / 2, y, held[k - 1])

    def taps(self, block: Block, x: float, y: float) -> Point:
        """Draw a tapped delay line: delays along the top, and a multiplier down from each tap to the sums."""
        b, _, held = block
        pitch = self.delay_width + 24 + DIGIT_WIDTH * (self.b_digits - USUAL)
        places = _places(_shown(len(b), MOST_TAPS), x, pitch, pitch / 3)
        floor = y + 2.2 * PITCH
        # The first tap that is not 0 starts the sum, and so has no adder.
        first = int(np.flatnonzero(b).min(initial=len(b) - 1))
        self.tap_rails(places, held, first, y, floor)
        for k, tap_x in places.items():
            if k is None or not b[k]:
                continue
            if k > first:
                self.wires.append(svg.arrow((tap_x, y), (tap_x, floor - ADDER_RADIUS)))
            else:
                self.wires.append(svg.line((tap_x, y), (tap_x, floor)))
            self.multiplier(tap_x, y + PITCH, 1j)
            self.symbols += [
                svg.text(tap_x + 12, y + PITCH - 8, self.coefficient_name(k, feedback=False), "start"),
                svg.text(tap_x + 12, y + PITCH + 10, numeral(b[k], self.b_digits), "start"),
            ]
            if k < len(b) - 1:
                self.junction(tap_x, y)
            if k > first:
                self.adder(tap_x, floor)
        return max(places.values()), floor

    def omitted_sections(self, count: int, x: float, y: float) -> float:
        """Draw the words that stand for the sections left out of a cascade, and return their right edge."""
        right = x + 2 * self.rung_length
        self.wires += [
            svg.text(x + self.rung_length, y, f"⋯ {count} more sections ⋯"),
            svg.line((x, y), (x + 70, y)),
            svg.line((right, y), (right - 70, y)),
        ]
        return right

    def cascade(self, blocks: list[Block], x: float, y: float) -> tuple[float, float, Point]:
        """Draw rows of sections in direct form II. Return the right and lower edges, and the output."""
        output = (x, y)
        width, floor = x, y
        for slot, index in enumerate(_shown(len(blocks), MOST_SECTIONS)):
            if slot == 0:
                start = (x, y)
            elif slot % self.in_a_row:
                start = (output[0] + 60, y)
                self.wires.append(svg.line(output, start))
            else:
                # The wire runs back under the row that is full, to the start of a new one.
                y = floor + 70
                start = (x, y)
                right, under, left = output[0] + 24, floor + 22, x - 56
                corners = [(right, output[1]), (right, under), (left, under), (left, y)]
                self.wires.append(svg.line(output, *corners, start))
            if index is None:
                output = (self.omitted_sections(len(blocks) - MOST_SECTIONS + 1, *start), y)
            else:
                right, bottom = self.direct2(blocks[index], *start)
                output = (right, y)
                width, floor = max(width, right), max(floor, bottom)
        return width, floor, output

    def signal_label(self, x: float, y: float, name: str, value: complex, align: str) -> None:
        self.symbols += [
            svg.text(x, y - 26, name, align),
            svg.text(x, y - 11, numeral(value), f"{align} value", data_signal=name[0]),
        ]

    def draw(self, form: Form, blocks: list[Block], ends: list[tuple[str, complex]], title: str) -> str:
        """Return the SVG of the blocks in that form. `ends` names the input and output, with values."""
        left = LEAD + self.delay_width / 2 - 30
        if form == "cascade":
            width, floor, output = self.cascade(blocks, left, TOP)
        elif form == "taps":
            width, floor = self.taps(blocks[0], left, TOP)
            output = (width, floor)
        else:
            ladder = {"direct1": self.direct1, "direct2": self.direct2, "transposed": self.transposed}[form]
            width, floor = ladder(blocks[0], left, TOP)
            output = (width, TOP)
        right = width + left
        self.wires += [svg.line((4, TOP), (left, TOP)), svg.arrow(output, (right, output[1]))]
        self.signal_label(4, TOP, *ends[0], "start")
        self.signal_label(right, output[1], *ends[1], "end")
        return svg.drawing(right + 4, floor + 16, title, *self.wires, *self.symbols)
