"""The convolution of sequences: by the table of shifted copies if they are short, and else by transforms."""

from dataclasses import replace
from functools import reduce
from operator import mul

from ..algebra.numbers import Number, is_zero, mp, tidy
from ..algebra.ratios import for_fractions
from ..algebra.sequences import Sequence
from .checks import confirm_recursion
from .desk import Desk, Samples, Transformed, WrittenStep, notes_of, steps_of
from .regions import overlap, with_region

# The most rows and columns of a table that can still be read.
MOST_ROWS = 8
MOST_COLUMNS = 14


def _by_table(
    desk: Desk, name: str, first: Transformed, second: Transformed
) -> tuple[Sequence, WrittenStep] | None:
    """Return the convolution and its table, or None if that would be endless or too large."""
    write, n = desk.write, desk.index
    first_times, second_times = first.sequence.support, second.sequence.support
    if not (first_times and second_times) or first.known is None:
        return None
    if len(first_times) > MOST_ROWS or len(first_times) + len(second_times) > MOST_COLUMNS:
        return None
    times = range(first_times[0] + second_times[0], first_times[-1] + second_times[-1] + 1)
    table = [(n, *map(str, times))]
    pulses: list[tuple[int, Number]] = []
    for lag in first_times:
        if not is_zero(weight := first.sequence.exactly(lag)):
            copy = {lag + time: tidy(weight * second.sequence.exactly(time)) for time in second_times}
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


def _steps_before_table(desk: Desk, name: str, first: Transformed, second: Transformed) -> list[WrittenStep]:
    """Return the steps that find both sequences, list their samples, and state the convolution sum."""
    n = desk.index
    steps: list[WrittenStep] = []
    for each in (first, second):
        steps += each.all_steps if each.known is None else each.known_steps
    for each in (first, second):
        if len(each.sequence.pulses) > 1:
            sentence = f"These are the samples of {each.name}; the arrow marks {n} = 0."
            steps.append(WrittenStep(sentence, f"{each.name}[{n}] = {desk.write.listed(each.sequence)}"))
    rule = f"{name}[{n}] = sum_{{m=-∞}}^{{∞}} {first.name}[m] {second.name}[{n} - m]"
    return [*steps, WrittenStep("Convolution is this sum, over all m.", rule)]


def _by_transforms(desk: Desk, name: str, factors: list[Transformed]) -> Transformed:
    """Return the product of the factors' transforms, in the overlap of their regions."""
    ratio = reduce(mul, (each.ratio for each in factors))
    # A factor that is given as a sequence has no say in whether powers of z or of 1/z are used.
    in_z = all(each.in_z for each in factors if each.known is None) and any(each.in_z for each in factors)
    ring = overlap(desk, ratio, (each.ring for each in factors))
    found = Transformed(name, ratio, ring, notes=notes_of(factors), in_z=in_z)
    labels = " ".join(each.label for each in factors)
    line = f"{found.label} = {labels} = {desk.write.ratio(for_fractions(ratio), in_z=in_z)}"
    step = WrittenStep("Convolution in time is a product of transforms.", line)
    found = replace(found, steps=(*steps_of(factors), step))
    return with_region(desk, found, ring, "Its region takes in the overlap of theirs.", is_factored=True)


def convolve(desk: Desk, name: str, factors: list[Transformed]) -> Transformed:
    """Return the transform of the factors' convolution, and for two short ones also the sequence by table."""
    found = _by_transforms(desk, name, factors)
    if len(factors) > 2:
        return found
    ratio = found.ratio
    if direct_sum := _by_summing(*factors):
        confirm_recursion(direct_sum, ratio, [ratio.shift])
    by_table = _by_table(desk, name, *factors)
    if by_table is None:
        return found
    sequence, table = by_table
    confirm_recursion(sequence.at, ratio, [ratio.shift])
    steps = (*_steps_before_table(desk, name, *factors), table)
    return replace(found, known=sequence, known_steps=steps, is_list=any(each.is_list for each in factors))
