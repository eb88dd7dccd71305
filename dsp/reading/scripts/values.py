"""What a script's variables hold, and the limits on working them out.

A value is plain data, a `Function` of the script's own, or an `Unknown`. To "follow" code is to work out what
it does. Code that cannot be followed raises `Unfollowed`, and its result is then an `Unknown`.
"""

import ast
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from ...constants import Array
from ...errors import FilterError

# The most numbers in one array. No filter needs more, and a longer signal may as well be unknown.
MAX_SIZE = 50_000
# The most multiplications in one convolution or matrix product.
MAX_PRODUCTS = 20_000_000
# How deep calls, or lists within lists, may nest.
MAX_DEPTH = 8
# Past this order, b and a of a recursive design overflow or mean nothing.
MAX_ORDER = 128
# How some values describe a filter: "b" is FIR taps, "ba" is b and a in powers of 1/z, "powers" is the same
# in powers of z, "zp" is roots with no gain, "system" is a transfer-function object, and "analog" is in s.
Form = Literal["b", "ba", "powers", "sos", "zp", "zpk", "system", "analog"]
# The kinds of numpy dtype that hold numbers: boolean, signed, unsigned, float and complex.
NUMERIC_KINDS = "biufc"


@dataclass(frozen=True)
class Unknown:
    """A value that was not worked out.

    A `harmless` one came from a library, and calling it changes no list. An `asked` one waits for the
    user's answer to `input`.
    """

    line: int
    cause: str
    harmless: bool = False
    asked: bool = False


class Unfollowed(Exception):
    """Raised to make the current expression unknown. It holds the cause, or the unknown value to blame."""

    def __init__(self, cause: str | Unknown) -> None:
        self.cause = cause


class Variable(NamedTuple):
    """A value and its `trail`: the lines that it came through, as an integer with bit n set for line n."""

    value: Any
    trail: int


Scope = dict[str, Variable]


@dataclass(frozen=True, eq=False)
class Function:
    """A function that the script defines. Of the `outer` scopes, the last is the nearest."""

    node: ast.FunctionDef
    outer: tuple[Scope, ...]
    defaults: dict[str, Variable]


class DesignResult(NamedTuple):
    """What a design call returns: its outputs, what they stand for, and what was assumed."""

    values: tuple[Any, ...]
    form: Form | None = None
    note: str = ""
    fs: Any = None


# What numpy and scipy raise where the script itself would fail.
FAULTS = (ArithmeticError, ValueError, TypeError, LookupError, AttributeError, RuntimeError)


def describe_failure(error: Exception, subject: str = "it") -> str:
    """Return why a step fails, in our words. Python's own would speak of our code, and not of the script."""
    if isinstance(error, FilterError):
        return f"{subject} fails: {str(error)[:1].lower()}{str(error)[1:].removesuffix('.')}"
    if isinstance(error, ZeroDivisionError):
        return f"{subject} fails, since it divides by zero"
    if isinstance(error, OverflowError):
        return f"{subject} fails, since a number grows too large"
    if isinstance(error, IndexError) and subject == "it":
        return "it fails, since an index lies past the end"
    return f"{subject} fails, since the sizes or the values that it is given do not suit it"


def call_known(name: str, function: Callable[..., Any], /, *values: Any, **options: Any) -> Any:
    """Return what a known function gives. If it fails, the refusal names it."""
    try:
        return function(*values, **options)
    except RecursionError:
        raise
    except FAULTS as error:
        raise Unfollowed(describe_failure(error, name)) from None


def check_edges(name: str, edges: Any, nyquist: float = 1.0) -> None:
    """Refuse the commonest slip in a design: a frequency in the wrong unit."""
    for edge in flat(edges).real.tolist():
        if not 0 < edge < nyquist:
            raise Unfollowed(f"{name} needs frequencies between 0 and Nyquist, {nyquist:g}, and has {edge:g}")


def require_known(value: Any) -> Any:
    """Return the value, or raise `Unfollowed` if it is unknown."""
    if isinstance(value, Unknown):
        raise Unfollowed(value)
    return value


def check_size(*lengths: Any, limit: int = MAX_SIZE) -> None:
    """Raise `Unfollowed` if an array with these lengths would hold more numbers than the limit."""
    if not math.prod(max(float(length), 1) for length in lengths) <= limit:
        raise Unfollowed(f"it needs more numbers than the limit of {limit:,}")


def real_if_possible(array: Array) -> Array:
    return array.real if array.dtype.kind == "c" and not array.imag.any() else array


def flat(value: Any) -> Array:
    """Return the numbers of a row, a column or a scalar, as a one-dimensional array."""
    array = np.asarray(require_known(value))
    if array.dtype.kind not in NUMERIC_KINDS or sum(length > 1 for length in array.shape) > 1:
        raise Unfollowed("it needs one list of numbers")
    return real_if_possible(array.ravel() * 1.0)


def scalar(value: Any) -> Any:
    if len(values := flat(value)) != 1:
        raise Unfollowed(f"it needs one number where there are {len(values)}")
    return values.item()


def whole_number(value: Any, limit: int = MAX_SIZE) -> int:
    if (number := scalar(value)) % 1:
        raise Unfollowed(f"it needs a whole number, not {number:g}")
    check_size(number, limit=limit)
    return int(number)


def function_table(module: Any, names: str, prefix: str = "") -> dict[str, Any]:
    """Return a table of the module's functions with these names, which spaces separate."""
    return {prefix + name: getattr(module, name) for name in names.split()}
