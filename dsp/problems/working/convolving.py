"""The convolution of sequences: by the table of shifted copies if they are short, and else by transforms."""

from dataclasses import replace
from functools import reduce
from operator import mul

from ..algebra.numbers import Number, is_zero, mp, tidy
from ..algebra.ratios import for_fractions
from ..algebra.sequences import Sequence
from .checks import confirm_recursion
from .desk import Desk, Samples, Transformed, WrittenStep, notes_of, steps_of
from .regions import located, overlap

# The most rows and columns of a table that can still be read.
MOST_ROWS, MOST_COLUMNS = 8, 14


def _by_table(
    desk: Desk, name: str, first: Transformed, second: Transformed
) -> tuple[Sequence, WrittenStep] | None:
    """Return the convolution and its table, or None if that would be endless or too large."""
    write, n = desk.write, desk.index
    rows, other = first.sequence.support, second.sequence.support
    if (
        not (rows and other)
        or first.known is None
        or len(rows) > MOST_ROWS
        or len(rows) + len(other) > MOST_COLUMNS
    ):
        return None
    times = range(rows[0] + other[0], rows[-1] + other[-1] + 1)
    table = [(n, *map(str, times))]
    pulses: list[tuple[int, Number]] = []
    for lag in rows:
        if not is_zero(weight := first.sequence.exactly(lag)):
            copy = {lag + time: tidy(weight * second.sequence.exactly(time)) for time in other}
            head = f"{first.name}[{lag}] {second.name}[{write.time(lag)}]"
            table.append((head, *(write.number(copy[time]) if time in copy else "" for time in times)))
            pulses += copy.items()
    total = Sequence.of(pulses=pulses)
    table.append((f"{name}[{n}]", *(write.number(total.exactly(time)) for time in times)))
    sentence = (
        f"Each sample of {first.name} starts a copy of {second.name}, scaled by that sample. Add the columns."
    )
    return total, WrittenStep(sentence, table=tuple(table))


def _by_summing(first: Transformed, second: Transformed) -> Samples | None:
    """Return the convolution sum itself, where it has only finitely many terms."""
    if not (first.ring.outer.is_infinite and second.ring.outer.is_infinite):
        return None
    start, other = first.ratio.shift, second.ratio.shift
    return lambda n: mp.fsum(first.sample(k) * second.sample(n - k) for k in range(start, n - other + 1))


def convolved(desk: Desk, name: str, factors: list[Transformed]) -> Transformed:
    ratio = reduce(mul, (each.ratio for each in factors))
    in_z = all(each.in_z for each in factors if each.known is None) and any(each.in_z for each in factors)
    found = Transformed(
        name, ratio, overlap(desk, ratio, (each.ring for each in factors)), notes=notes_of(factors), in_z=in_z
    )
    product = (
        f"{found.label} = {' '.join(each.label for each in factors)} = "
        f"{desk.write.ratio(for_fractions(ratio), in_z=in_z)}"
    )
    found = replace(
        found,
        steps=(*steps_of(factors), WrittenStep("Convolution in time is a product of transforms.", product)),
    )
    found = located(desk, found, found.ring, "Its region takes in the overlap of theirs.", is_factored=True)
    if len(factors) > 2:
        return found
    if summed := _by_summing(*factors):
        confirm_recursion(summed, ratio, [ratio.shift])
    if tabled := _by_table(desk, name, *factors):
        confirm_recursion(tabled[0].at, ratio, [ratio.shift])
        earlier = tuple(
            step for each in factors for step in (each.all_steps if each.known is None else each.known_steps)
        )
        taps = [
            WrittenStep(
                f"These are the samples of {each.name}; the arrow marks {desk.index} = 0.",
                f"{each.name}[{desk.index}] = {desk.write.listed(each.sequence)}",
            )
            for each in factors
            if len(each.sequence.pulses) > 1
        ]
        rule = WrittenStep(
            "Convolution is this sum, over all m.",
            f"{name}[{desk.index}] = sum_{{m=-∞}}^{{∞}} {factors[0].name}[m] "
            f"{factors[1].name}[{desk.index} - m]",
        )
        is_list = any(each.is_list for each in factors)
        found = replace(
            found, known=tabled[0], known_steps=(*earlier, *taps, rule, tabled[1]), is_list=is_list
        )
    return found
