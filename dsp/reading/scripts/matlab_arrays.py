"""MATLAB's matrices: always two-dimensional, counted from 1 down the columns, and never changed in place."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...constants import EPSILON, Array
from .values import (
    MAX_PRODUCTS,
    NUMERIC_KINDS,
    Unfollowed,
    check_size,
    real_if_possible,
    require_known,
    scalar,
)

# A range still reaches its end if rounding leaves it short by this share, as in 0:0.1:0.3.
RANGE_SLACK = 4 * EPSILON


class Unordered(np.ndarray):
    """Roots or sections, which MATLAB may list in another order than we do."""


def matrix(value: Any) -> Array:
    """Return a value as a two-dimensional array, which is real if it can be. A list becomes a row."""
    if type(value) is np.ndarray and value.ndim == 2 and value.dtype.kind in "bf":
        return value
    if type(value) is float:
        return np.array(value, ndmin=2)
    array = np.atleast_2d(require_known(value))
    if array.dtype.kind not in NUMERIC_KINDS or array.ndim > 2:
        raise Unfollowed("it is given something other than numbers")
    return array.astype(float) if array.dtype.kind in "iu" else real_if_possible(array)


def numbers(value: Any) -> Array:
    """Return a value as a matrix, with any booleans as 0.0 and 1.0."""
    array = matrix(value)
    return array.astype(float) if array.dtype.kind == "b" else array


def column(values: Any) -> Array:
    return matrix(values).reshape(-1, 1, order="F")


def shaped_like(values: Any, model: Array) -> Array:
    """Return the values as a column if the model has several rows, and else as a row."""
    return column(values) if model.shape[0] > 1 else matrix(values).reshape(1, -1)


def elementwise(function: Callable[..., Any], *values: Any) -> Array:
    arrays = [numbers(value) for value in values]
    if len(arrays) > 1 and arrays[0].size > 1 and arrays[1].size > 1:
        check_size(*np.broadcast_shapes(*(array.shape for array in arrays)))
    return matrix(function(*arrays))


def _power(base: Array, exponent: Array) -> Array:
    """Return the powers. As in MATLAB, a negative base to a fractional power is complex, and not NaN."""
    is_complex = not np.iscomplexobj(exponent) and (base.real < 0).any() and (exponent % 1).any()
    return (base + 0j if is_complex else base) ** exponent


def _matrix_multiply(left: Any, right: Any) -> Array:
    left, right = numbers(left), numbers(right)
    if 1 in (left.size, right.size):
        return matrix(left * right)
    check_size(len(left), right.shape[1])
    check_size(left.size, right.shape[1], limit=MAX_PRODUCTS)
    return matrix(left @ right)


def _matrix_divide(left: Any, right: Any) -> Array:
    if numbers(right).size != 1:
        raise Unfollowed("/ by a list solves equations, which is not followed. For a quotient, write ./")
    return elementwise(operator.truediv, left, right)


def _matrix_power(base: Any, exponent: Any) -> Array:
    if numbers(base).size != 1 or numbers(exponent).size != 1:
        raise Unfollowed("^ of a list is not followed. For each of its numbers, write .^")
    return elementwise(_power, base, exponent)


def _range(*parts: Any) -> Array:
    """Return the row start:stop or start:step:stop."""
    if len(parts) == 2:
        parts = parts[0], 1, parts[1]
    start, step, stop = map(scalar, parts)
    count = max(np.floor((stop - start) / step * (1 + RANGE_SLACK)) + 1, 0) if step else 0
    check_size(count)
    values = start + step * np.arange(count)
    # MATLAB builds a range from both ends, so that one around 0 has a true 0 in its middle.
    if count > 1 and abs(values[-1] - stop) <= RANGE_SLACK * max(abs(start), abs(stop)) and step % 1:
        values = (values + (stop - step * np.arange(count))[::-1]) / 2
    return matrix(values)


def concatenate(axis: int, *values: Any) -> Any:
    """Join matrices one under another (axis 0) or side by side (axis 1). Empty ones are left out."""
    if any(isinstance(value, str) for value in values):
        if len(values) > 1:
            raise Unfollowed("it is text")
        return values[0]
    arrays = [array for array in map(matrix, values) if array.size]
    check_size(sum(array.size for array in arrays))
    if len(arrays) < 2:
        return arrays[0] if arrays else np.zeros((0, 0))
    result = np.concatenate(arrays, axis)
    return result.view(Unordered) if any(isinstance(array, Unordered) for array in arrays) else result


def _case(subject: Any, value: Any) -> Array:
    """Return whether the subject of a switch matches one case."""
    if isinstance(subject, str) or isinstance(value, str):
        return matrix(isinstance(value, type(subject)) and subject == value)
    return matrix(scalar(subject) == scalar(value))


_ELEMENTWISE: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, ".*": operator.mul, "./": operator.truediv, ".^": _power,
    "==": operator.eq, "~=": operator.ne, "unary-": operator.neg, "unary+": operator.pos,
    "unary~": np.logical_not, "&": np.logical_and, "|": np.logical_or,
    "<": lambda x, y: x.real < y.real, ">": lambda x, y: x.real > y.real,
    "<=": lambda x, y: x.real <= y.real, ">=": lambda x, y: x.real >= y.real,
}  # fmt: skip
OPERATORS: dict[str, Callable[..., Any]] = {
    **{sign: partial(elementwise, function) for sign, function in _ELEMENTWISE.items()},
    "*": _matrix_multiply,
    "/": _matrix_divide,
    "^": _matrix_power,
    "'": lambda value: matrix(value).T.conj(),
    ".'": lambda value: matrix(value).T,
    ":": _range,
    "row": partial(concatenate, 1),
    "rows": partial(concatenate, 0),
    "case": _case,
}


def _is_all(index: Any) -> bool:
    return isinstance(index, str) and index == ":"


def _places(index: Any, length: int) -> Array:
    """Return the places, counted from 0, that an index picks: a colon, a mask, or numbers from 1."""
    if _is_all(index):
        return np.arange(length)
    given = matrix(index).ravel("F")
    if given.dtype.kind == "b":
        return np.flatnonzero(given)
    if (given < 1).any() or (given % 1).any():
        raise Unfollowed("an index must be a whole number from 1")
    check_size(given.max(initial=0))
    return given.astype(int) - 1


def _check_order(array: Array, index: Any) -> None:
    """Refuse to pick a root or a section by its number, unless there is only one."""
    has_order = isinstance(array, Unordered) and array.shape not in ((1, 1), (1, 6))
    if has_order and not _is_all(index) and matrix(index).dtype.kind != "b":
        raise Unfollowed("it picks by number among roots or sections, whose order is MATLAB’s own")


def get_part(array: Array, *indices: Any) -> Array:
    """Return `array(indices)`, in the shape that MATLAB gives it."""
    if not indices:
        return array
    _check_order(array, indices[0])
    if len(indices) > 1:
        rows, columns = (_places(index, length) for index, length in zip(indices, array.shape, strict=True))
        check_size(len(rows), len(columns))
        return matrix(array[np.ix_(rows, columns)])
    values = array.ravel("F")[_places(indices[0], array.size)]
    if _is_all(indices[0]):
        return column(values)
    index = matrix(indices[0])
    if 1 in array.shape and array.size > 1 and 1 in index.shape:
        return shaped_like(values, array)
    return column(values) if index.dtype.kind == "b" else matrix(values.reshape(index.shape, order="F"))


def _with_elements(array: Array, places: Array, value: Array) -> Array:
    """Return the array with new values at these places, which count down the columns."""
    values = array.ravel("F").astype(np.result_type(array, value))
    if value.shape == (0, 0):
        return shaped_like(np.delete(values, places), array)
    growth = places.max(initial=-1) + 1 - len(values)
    if growth > 0:
        if min(array.shape) > 1:
            raise Unfollowed("it writes past the end of a matrix")
        values = np.append(values, np.zeros(growth))
    values[places] = value.ravel("F")
    return shaped_like(values, array) if growth > 0 else matrix(values.reshape(array.shape, order="F"))


def with_part(array: Array, indices: list[Any], value: Any) -> Array:
    """Return the array after `array(indices) = value`. It grows as needed, and [] deletes."""
    value = numbers(value)
    _check_order(array, indices[0])
    if len(indices) == 1:
        return _with_elements(array, _places(indices[0], array.size), value)
    lengths = array.shape if array.size else value.shape
    rows, columns = (_places(index, length) for index, length in zip(indices, lengths, strict=True))
    shape = np.maximum(array.shape, [rows.max(initial=-1) + 1, columns.max(initial=-1) + 1])
    check_size(*shape)
    check_size(len(rows), len(columns))
    result = np.zeros(shape, np.result_type(array, value))
    result[: len(array), : array.shape[1]] = array
    is_list = value.size > 1 and 1 in value.shape
    result[np.ix_(rows, columns)] = value.reshape(len(rows), len(columns)) if is_list else value
    return matrix(result)
