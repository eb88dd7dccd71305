"""Draw block diagrams. A ladder has one rung for each coefficient, and a delay between rungs."""

from itertools import pairwise

import numpy as np

from dsp.analysis.digits import USUAL
from dsp.constants import Array
from dsp.structures.forms import Block, Form

from ...drawing import svg
from ...drawing.svg import SUBSCRIPTS, numeral

PITCH, ADDER, DELAY_HEIGHT = 62, 9, 22
TOP, LEAD, DIGIT_WIDTH = 34, 72, 8
MOST_RUNGS, MOST_TAPS, MOST_SECTIONS = 6, 7, 4
# Which indices are drawn, in order. None stands for those left out.
Shown = list[int | None]


def _shown(count: int, most: int) -> Shown:
    return list(range(count)) if count <= most else [*range(most - 2), None, count - 1]


class Diagram:
    def __init__(
        self, symbol: str, digits: tuple[int, int], *, added: bool, wide: bool, in_a_row: int = 2
    ) -> None:
        """`digits`: for b and a. `added`: Oppenheim and Schafer's sign. `wide`: for complex numbers.

        `in_a_row`: how many sections of a cascade stand side by side.
        """
        self.in_a_row = in_a_row
        self.symbol, self.digits, self.added = symbol, digits, added
        self.span, self.register_width = (250, 170) if wide else (170, 106)
        self.span += DIGIT_WIDTH * (max(digits) - USUAL + wide) * (1 + wide)
        self.parts: list[str] = []
        # Drawn after the wires, which they cover.
        self.symbols: list[str] = []

    def adder(self, x: float, y: float) -> None:
        self.symbols += [
            svg.circle(x, y, ADDER, "part"),
            svg.line((x - 5, y), (x + 5, y)),
            svg.line((x, y - 5), (x, y + 5)),
        ]

    def dot(self, x: float, y: float) -> None:
        self.symbols.append(svg.circle(x, y, 2.2, "wire solid"))

    def multiplier(self, x: float, y: float, heading: complex) -> None:
        corners = [complex(x, y) + heading * corner for corner in (9, -7 + 8j, -7 - 8j)]
        self.symbols.append(svg.line(*((z.real, z.imag) for z in corners), kind="part", closed=True))

    def delay(self, x: float, y: float, value: complex) -> None:
        left = x - self.register_width / 2
        self.symbols += [
            svg.box(x, y, self.register_width, DELAY_HEIGHT, "part holding" if value else "part"),
            svg.text(left + 5, y, f"{self.symbol}⁻¹", "start"),
            svg.text(left + self.register_width - 5, y, numeral(value), "end value", data_register=""),
        ]

    def label(self, k: int, feedback: bool) -> str:
        if feedback and self.added:
            return f"a({k})"
        return ("−a" if feedback else "b") + str(k).translate(SUBSCRIPTS)

    def rung(self, source: float, target: float, y: float, near: float, name: str, value: complex) -> None:
        """A multiplier from `source` to `target`, set away from the delays at `near`."""
        far = source + target - near
        x = far + np.sign(near - far) * (self.span - self.register_width / 2) / 2
        self.parts.append(svg.line((source, y), (target, y)))
        self.multiplier(x, y, np.sign(target - source))
        self.symbols.append(svg.text(x, y - 19, f"{name} = {numeral(value, self.digits[name[0] != 'b'])}"))

    def riser(self, x: float, levels: dict[int | None, float], first: int, last: int) -> None:
        """A vertical wire between two rungs, broken where rungs are left out."""
        top, bottom, gap = levels[first], levels.get(last, levels.get(None, 0)), levels.get(None, -1)
        if not top < gap <= bottom:
            self.parts.append(svg.line((x, top), (x, bottom)))
            return
        self.parts += [svg.line((x, top), (x, gap - 13)), svg.text(x, gap, "⋮")]
        if bottom > gap:
            self.parts.append(svg.line((x, gap + 13), (x, bottom)))

    @staticmethod
    def levels(count: int, top: float) -> dict[int | None, float]:
        """The height of each rung. The gap takes less room than a rung."""
        shown = _shown(count, MOST_RUNGS)
        steps = [PITCH / 2 if k is None else PITCH for k in shown[1:]]
        return dict(zip(shown, (top + np.cumsum([0, *steps])).tolist(), strict=True))

    def delay_line(
        self, x: float, levels: dict[int | None, float], held: Array, *, upwards: bool = False
    ) -> None:
        if not len(held):
            return
        self.riser(x, levels, 0, len(held))
        for k, y in levels.items():
            if k and k <= len(held):
                middle = y - PITCH / 2 + (0 if k - 1 in levels else 4)
                self.delay(x, middle, held[k - 1])
                side = 1 if upwards else -1
                edge = middle + side * DELAY_HEIGHT / 2
                self.parts.append(svg.arrow((x, edge + side * 7), (x, edge)))

    def gather(
        self,
        line: float,
        sums: float,
        levels: dict[int | None, float],
        weights: Array,
        length: int,
        feedback: bool,
    ) -> None:
        """Rungs from a delay line of that length to a column of adders."""
        used = [k for k in np.flatnonzero(weights).tolist() if k or not feedback]
        if not used:
            return
        self.riser(sums, levels, 0, used[-1])
        for k in [0] * feedback + used:
            if (y := levels.get(k)) is None:
                continue
            if k or not feedback:
                self.rung(
                    line, sums, y, line, self.label(k, feedback), -weights[k] if feedback else weights[k]
                )
            if k < length:
                self.dot(line, y)
            if k < used[-1]:
                self.adder(sums, y)
                entry = -1 if feedback and not k else np.sign(line - sums)
                self.parts.append(svg.arrow((sums, y + 2 * ADDER), (sums, y + ADDER)))
                self.parts.append(svg.arrow((sums + entry * 2 * ADDER, y), (sums + entry * ADDER, y)))

    def direct1(self, block: Block, x: float, y: float) -> tuple[float, float]:
        """Each form runs from x at the height y, and returns its right and lower edges."""
        b, a, held = block
        levels = self.levels(max(len(b), len(a)), y)
        self.delay_line(x, levels, held[: len(b) - 1])
        self.gather(x, x + self.span, levels, b, len(b) - 1, False)
        right = x + self.span
        if len(a) > 1:
            right += 50 + self.span
            self.parts.append(svg.line((x + self.span, y), (right, y)))
            self.delay_line(right, levels, held[len(b) - 1 :])
            self.gather(right, right - self.span, levels, a, len(a) - 1, True)
        return right, max(levels.values())

    def direct2(self, block: Block, x: float, y: float) -> tuple[float, float]:
        b, a, held = block
        levels, middle = self.levels(len(held) + 1, y), x + (self.span if len(a) > 1 else 20)
        self.parts.append(svg.line((x, y), (middle, y)))
        self.delay_line(middle, levels, held)
        self.gather(middle, x, levels, a, len(held), True)
        self.gather(middle, middle + self.span, levels, b, len(held), False)
        return middle + self.span, max(levels.values())

    def transposed(self, block: Block, x: float, y: float) -> tuple[float, float]:
        b, a, held = block
        levels, middle = self.levels(len(held) + 1, y), x + self.span
        right = middle + (self.span if len(a) > 1 else 20)
        self.parts.append(svg.line((middle, y), (right, y)))
        self.delay_line(middle, levels, held, upwards=True)
        inputs: dict[int, list[int]] = {}
        for bus, side, weights in ((x, -1, b), (right, 1, np.append(0, -a[1:]))):
            used = np.flatnonzero(weights).tolist()
            if not used:
                continue
            self.riser(bus, levels, 0, used[-1])
            for k in (k for k in used if k in levels):
                self.rung(bus, middle, levels[k], middle, self.label(k, side > 0), weights[k])
                inputs.setdefault(k, []).append(side)
            for k in {0, *used} & levels.keys() - {used[-1]}:
                self.dot(bus, levels[k])
        for k, sides in inputs.items():
            if len(sides) + (k < len(held)) > 1:
                self.adder(middle, levels[k])
                for side in sides:
                    self.parts.append(
                        svg.arrow((middle + side * 2 * ADDER, levels[k]), (middle + side * ADDER, levels[k]))
                    )
        return right, max(levels.values())

    def taps(self, block: Block, x: float, y: float) -> tuple[float, float]:
        b, _, held = block
        shown, pitch, floor = (
            _shown(len(b), MOST_TAPS),
            self.register_width + 24 + DIGIT_WIDTH * (self.digits[0] - USUAL),
            y + 2.2 * PITCH,
        )
        steps = [pitch / 3 if k is None else pitch for k in shown[1:]]
        places = dict(zip(shown, (x + np.cumsum([0, *steps])).tolist(), strict=True))
        first = int(np.flatnonzero(b).min(initial=len(b) - 1))
        for (before, left), (k, right) in pairwise(places.items()):
            ends = left + 12 * (before is None), right - 12 * (k is None)
            rows = [y, floor] if places.get(first, places.get(None, 0)) <= left else [y]
            self.parts += [svg.line((ends[0], row), (ends[1], row)) for row in rows]
            if k is None:
                self.parts += [svg.text(right, row, "⋯") for row in rows]
            else:
                self.delay(sum(ends) / 2, y, held[k - 1])
        for k, at in places.items():
            if k is None or not b[k]:
                continue
            self.parts.append(
                svg.arrow((at, y), (at, floor - ADDER)) if k > first else svg.line((at, y), (at, floor))
            )
            self.multiplier(at, y + PITCH, 1j)
            self.symbols.append(svg.text(at + 12, y + PITCH - 8, self.label(k, False), "start"))
            self.symbols.append(svg.text(at + 12, y + PITCH + 10, numeral(b[k], self.digits[0]), "start"))
            if k < len(b) - 1:
                self.dot(at, y)
            if k > first:
                self.adder(at, floor)
        return max(places.values()), floor

    def cascade(self, blocks: list[Block], x: float, y: float) -> tuple[float, float, tuple[float, float]]:
        """Return the right edge, the foot, and where the signal leaves."""
        end, width, floor = (x, y), x, y
        for slot, index in enumerate(_shown(len(blocks), MOST_SECTIONS)):
            start = (end[0] + 60, y) if slot % self.in_a_row else (x, y)
            if slot % self.in_a_row:
                self.parts.append(svg.line(end, start))
            elif slot:
                y, turn = floor + 70, floor + 22
                start, right = (x, y), end[0] + 24
                self.parts.append(
                    svg.line(end, (right, end[1]), (right, turn), (x - 56, turn), (x - 56, y), start)
                )
            if index is None:
                end = (start[0] + 2 * self.span, y)
                self.parts.append(
                    svg.text(start[0] + self.span, y, f"⋯ {len(blocks) - MOST_SECTIONS + 1} more sections ⋯")
                )
                self.parts += [
                    svg.line((edge, y), (edge + side * 70, y)) for edge, side in ((start[0], 1), (end[0], -1))
                ]
                continue
            right, bottom = self.direct2(blocks[index], *start)
            end, width, floor = (right, y), max(width, right), max(floor, bottom)
        return width, floor, end

    def draw(self, form: Form, blocks: list[Block], ends: list[tuple[str, complex]], title: str) -> str:
        """`ends` names the input and the output, with their values."""
        left = LEAD + self.register_width / 2 - 30
        if form == "cascade":
            width, floor, (x, y) = self.cascade(blocks, left, TOP)
        else:
            width, floor = getattr(self, form)(blocks[0], left, TOP)
            x, y = width, floor if form == "taps" else TOP
        right = width + left
        self.parts += [svg.line((4, TOP), (left, TOP)), svg.arrow((x, y), (right, y))]
        for (name, value), at, height, side in zip(ends, (4, right), (TOP, y), ("start", "end"), strict=True):
            self.symbols.append(svg.text(at, height - 26, name, side))
            self.symbols.append(
                svg.text(at, height - 11, numeral(value), f"{side} value", data_signal=name[0])
            )
        return svg.drawing(right + 4, floor + 16, title, *self.parts, *self.symbols)
