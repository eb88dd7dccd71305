"""Run a filter's structure in whole numbers, as a small processor does.

Each signal value and each coefficient is an integer, which counts steps of 2^−fraction_bits.
"""

from numbers import Integral
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from ..constants import Array
from ..errors import FilterError, quoted
from ..filter import Filter
from ..polynomials.arguments import as_numbers
from .forms import Form, check_form
from .rounding import stored_steps, to_steps

Rounding = Literal["round", "truncate"]
Overflow = Literal["wrap", "saturate"]
# A float has this many bits after its leading one.
MAX_BITS = 52
# With this many more bits for the signal, the products' rounding no longer shows.
GUARD_BITS = 40
TOO_LARGE = "A number has grown past the limit of a float."


class Arithmetic(NamedTuple):
    """How a processor rounds and overflows.

    Sums are kept within ±2^integer_bits, if that is given. Truncation is towards −∞.
    """

    fraction_bits: int
    integer_bits: int | None = None
    rounding: Rounding = "round"
    overflow: Overflow = "wrap"


def _integers(steps: Array) -> list[int]:
    return [int(step) for step in steps.tolist()]


class Processor:
    """A filter in one structure, with fixed-point arithmetic, that is run one sample at a time.

    `blocks` holds b and −a for each section, or for the whole filter if it is not a cascade. `state` is what
    each block's delays hold. `overflows` counts the sums that have not fitted.
    """

    def __init__(self, f: Filter, form: Form, arithmetic: Arithmetic) -> None:
        if not f.is_real:
            raise FilterError("Fixed point is run for real filters.")
        check_form(f, form)
        self.form = form
        self.arithmetic = arithmetic
        self.overflows = 0
        bits = arithmetic.fraction_bits
        self.limit = None if arithmetic.integer_bits is None else 1 << (arithmetic.integer_bits + bits)
        self.blocks = []
        for b, a in stored_steps(f, form, bits):
            size = max(len(b), len(a))
            # The feedback is stored with the sign that it is added with. Both sides get the same length.
            self.blocks.append([_integers(np.pad(side, (0, size - len(side)))) for side in (b, -a)])
        # Direct form I has a delay line for its inputs, and another for its outputs.
        lines = 2 if form in ("taps", "direct1") else 1
        self.state = [[0] * (lines * (len(b) - 1)) for b, _ in self.blocks]

    def _products(self, weights: list[int], values: list[int]) -> list[int]:
        """Return each weight times its value, rounded or truncated back to whole steps."""
        bits = self.arithmetic.fraction_bits
        exact = map(int.__mul__, weights, values)
        if self.arithmetic.rounding == "truncate" or not bits:
            return [product >> bits for product in exact]
        # A shift rounds down. Adding a little under a half to a negative product sends its ties away from 0.
        half = 1 << (bits - 1)
        return [(product + (half - 1 if product < 0 else half)) >> bits for product in exact]

    def _fit(self, total: int) -> int:
        """Return a sum as the processor holds it: saturated or wrapped, and counted, if it overflows."""
        limit = self.limit
        if limit is None or -limit <= total < limit:
            return total
        self.overflows += 1
        if self.arithmetic.overflow == "saturate":
            return limit - 1 if total > 0 else -limit
        return (total + limit) % (2 * limit) - limit

    # Each of the next three takes one block's input x, and returns its output and its next state.

    def _direct1(self, b: list[int], feedback: list[int], state: list[int], x: int) -> tuple[int, list[int]]:
        order = len(b) - 1
        inputs, outputs = [x, *state[:order]], state[order:]
        y = self._fit(sum(self._products(b, inputs)) + sum(self._products(feedback[1:], outputs)))
        return y, inputs[:order] + [y, *outputs][:order]

    def _direct2(self, b: list[int], feedback: list[int], state: list[int], x: int) -> tuple[int, list[int]]:
        w = self._fit(x + sum(self._products(feedback[1:], state)))
        line = [w, *state]
        return self._fit(sum(self._products(b, line))), line[:-1]

    def _transposed(
        self, b: list[int], feedback: list[int], state: list[int], x: int
    ) -> tuple[int, list[int]]:
        from_input = self._products(b, [x] * len(b))
        from_delays = [*state, 0]
        y = self._fit(from_input[0] + from_delays[0])
        from_output = self._products(feedback[1:], [y] * len(state))
        adders = zip(from_input[1:], from_output, from_delays[1:], strict=True)
        return y, [self._fit(sum(terms)) for terms in adders]

    def clock(self, x: int) -> int:
        """Take one input sample through every block, and return the output sample."""
        if self.form == "transposed":
            step = self._transposed
        elif self.form in ("taps", "direct1"):
            step = self._direct1
        else:
            step = self._direct2
        x = self._fit(x)
        for index, (b, feedback) in enumerate(self.blocks):
            x, self.state[index] = step(b, feedback, self.state[index], x)
        return x

    def run(self, x: Array, *, guard: int = 0) -> Array:
        """Return the output for a signal, both as floats. `guard` gives the signal more fraction bits."""
        bits = self.arithmetic.fraction_bits
        counts = _integers(to_steps(x, bits))
        try:
            return np.array([self.clock(count << guard) / (1 << (bits + guard)) for count in counts])
        except OverflowError:
            raise FilterError(TOO_LARGE) from None


class Cycle(NamedTuple):
    """A limit cycle: what goes on for ever once the input has stopped. A period of 0 is silence."""

    period: int
    peak: float
    overflows: bool


def cycle_after(f: Filter, form: Form, arithmetic: Arithmetic, x: Array, longest: int) -> Cycle | None:
    """Return the cycle that follows the input x, or None if no state repeats within `longest` samples."""
    processor = Processor(f, form, arithmetic)
    processor.run(x)
    # For each state: when it was met, and the count of overflows then.
    seen: dict[object, tuple[int, int]] = {}
    outputs: list[int] = []
    for n in range(longest):
        state = tuple(map(tuple, processor.state))
        if state in seen:
            start, overflows = seen[state]
            peak = max(map(abs, outputs[start:])) / 2**arithmetic.fraction_bits
            period = n - start if peak else 0
            return Cycle(period, peak, processor.overflows > overflows)
        seen[state] = n, processor.overflows
        outputs.append(processor.clock(0))
    return None


def noise_power(f: Filter, form: Form, arithmetic: Arithmetic, x: Array) -> float:
    """Return the mean square of the noise that rounding the products adds to the output.

    The rounding of the coefficients, and overflow, are left out.
    """
    unlimited = arithmetic._replace(integer_bits=None)
    rough, fine = (Processor(f, form, unlimited).run(x, guard=guard) for guard in (0, GUARD_BITS))
    return float(np.mean((rough - fine) ** 2))


def run_fixed_point(
    f: Filter,
    x: ArrayLike,
    fraction_bits: int,
    *,
    form: Form = "direct1",
    rounding: Rounding = "round",
    integer_bits: int | None = None,
    overflow: Overflow = "wrap",
) -> Array:
    """Return the output of a structure in which every number is a multiple of 2^−fraction_bits.

    The input and the coefficients are rounded half away from zero, and each product as `rounding` says.

    Parameters
    ----------
    f : Filter
    x : array of float
    fraction_bits : int
    form : str
        "direct1", "direct2", "transposed", "cascade" or "taps".
    rounding : str
        "round" is half away from zero, and "truncate" towards −∞.
    integer_bits : int, optional
        Each finished sum, and the input, must lie within ±2^integer_bits. By default there is no limit.
    overflow : str
        What one outside does: "wrap" or "saturate".

    Examples
    --------
    >>> (16 * run_fixed_point(Filter(poles=[-0.75]), [15 / 16] + [0] * 9, fraction_bits=4)).tolist()
    [15.0, -11.0, 8.0, -6.0, 5.0, -4.0, 3.0, -2.0, 2.0, -2.0]
    """
    for name, value, kind in (
        ("form", form, Form),
        ("rounding", rounding, Rounding),
        ("overflow", overflow, Overflow),
    ):
        if value not in get_args(kind):
            raise FilterError(f"{name}: {quoted(value)} is none of {', '.join(get_args(kind))}.")
    for name, bits in (("fraction_bits", fraction_bits), ("integer_bits", integer_bits or 0)):
        if not (isinstance(bits, Integral) and 0 <= bits <= MAX_BITS):
            raise FilterError(f"{name} must be a whole number from 0 to {MAX_BITS}, not {quoted(bits)}.")
    signal = as_numbers(x, "x")
    if np.iscomplexobj(signal):
        raise FilterError("x must be real.")
    whole = None if integer_bits is None else int(integer_bits)
    return Processor(f, form, Arithmetic(int(fraction_bits), whole, rounding, overflow)).run(signal)
