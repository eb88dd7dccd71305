"""Run a filter as its block diagram does, one sample at a time, to show what each delay holds.

Each form has a step function. It takes b, a, what the delays hold and an input sample, and returns the output
sample and what the delays hold next.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from ..constants import Array
from ..errors import FilterError
from ..filter import Filter
from ..polynomials.dust import column_totals, total
from .stages import stages

Form = Literal["taps", "direct1", "direct2", "transposed", "cascade"]


class Block(NamedTuple):
    """One ladder of a diagram, with what its delays held while the last sample was worked out.

    Direct form I lists the past inputs and then the past outputs; the others list from the top down.
    """

    b: Array
    a: Array
    registers: Array


class Run(NamedTuple):
    blocks: list[Block]
    output: Array


def check_form(f: Filter, form: Form) -> None:
    """Refuse a filter that cannot be built in that form."""
    if form == "taps" and f.poles.any():
        raise FilterError("A tapped delay line has no feedback, so it cannot have poles off the origin.")


def _push(line: Array, value: complex) -> Array:
    """Return the delay line one sample later: the value goes in at the front, and the oldest drops out."""
    return np.append(value, line)[: len(line)]


def _direct1(b: Array, a: Array, held: Array, x: complex) -> tuple[complex, Array]:
    inputs, outputs = held[: len(b) - 1], held[len(b) - 1 :]
    y = total(np.concatenate([b * np.append(x, inputs), -a[1:] * outputs]))
    return y, np.append(_push(inputs, x), _push(outputs, y))


def _direct2(b: Array, a: Array, held: Array, x: complex) -> tuple[complex, Array]:
    w = total(np.append(x, -a[1:] * held[: len(a) - 1]))
    return total(b * np.append(w, held[: len(b) - 1])), _push(held, w)


def _transposed(b: Array, a: Array, held: Array, x: complex) -> tuple[complex, Array]:
    # Each column is an adder. The rows are what it gets from a delay, from the input and from the output.
    terms = np.zeros((3, len(held) + 1), held.dtype)
    terms[0, :-1] = held
    terms[1, : len(b)] = b * x
    y = total(terms[:, 0])
    terms[2, : len(a)] = -a * y
    return y, column_totals(terms)[1:]


STEPS: dict[Form, Callable[[Array, Array, Array, complex], tuple[complex, Array]]] = {
    "taps": _direct1,
    "direct1": _direct1,
    "direct2": _direct2,
    "transposed": _transposed,
    "cascade": _direct2,
}


def _without_trailing_zeros(coefficients: Array) -> Array:
    return coefficients[: np.flatnonzero(coefficients).max(initial=0) + 1]


def run(f: Filter, form: Form, signal: Array) -> Run:
    """Clock a signal of one sample or more through the structure, from rest. Nothing is cancelled first."""
    check_form(f, form)
    step = STEPS[form]
    blocks = []
    for part in stages(f) if form == "cascade" else [f]:
        b, a = map(_without_trailing_zeros, part.to_ba())
        delays = len(b) + len(a) - 2 if step is _direct1 else max(len(b), len(a)) - 1
        held = following = np.zeros(delays, np.result_type(b, a, signal))
        output = np.zeros(len(signal), held.dtype)
        for n, x in enumerate(signal):
            held = following
            output[n], following = step(b, a, held, x)
        blocks.append(Block(b, a, held))
        signal = output
    return Run(blocks, signal)
