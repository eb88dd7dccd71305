"""The forms in which a known function may be called. A call in any other form is refused, never guessed at.

matlab_signatures.py and python_signatures.py hold the tables. A form lists the parameters in order:

    number            an argument of that kind; KINDS has them all
    'low|high'        one of these words
    list|[]           either kind
    number?           it may be left out
    fs=number         Python may also pass it by this name
    *                 what follows is passed by name only
    ...               anything more, which does not bear on the result
    2,3 ->            at the start, in MATLAB: the counts of outputs that this form has
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .systems import System
from .values import NUMERIC_KINDS, Unfollowed, Unknown


def _shape(value: Any) -> tuple[int, ...] | None:
    """Return the shape of a number or an array of them, and None for anything else."""
    if isinstance(value, str | bytes | System | None):
        return None
    try:
        array = np.asarray(value)
    except ValueError:
        return None
    return array.shape if array.dtype.kind in NUMERIC_KINDS else None


def _numeric(test: Callable[[tuple[int, ...]], bool]) -> Callable[[Any], bool]:
    """Return a test that a value is numbers, in a shape that passes the given test."""
    return lambda value: (shape := _shape(value)) is not None and test(shape)


def _is_list(shape: tuple[int, ...]) -> bool:
    return sum(length > 1 for length in shape) <= 1


KINDS: dict[str, Callable[[Any], bool]] = {
    "any": lambda _: True,
    "text": lambda value: isinstance(value, str),
    "system": lambda value: isinstance(value, System),
    "None": lambda value: value is None,
    "tuple": lambda value: isinstance(value, tuple | list),
    "array": _numeric(lambda _: True),
    "filled": _numeric(all),
    "several": _numeric(lambda shape: math.prod(shape) > 1),
    "real": lambda value: _shape(value) is not None and np.isrealobj(value),
    "[]": _numeric(lambda shape: not all(shape)),
    "number": _numeric(lambda shape: all(length == 1 for length in shape)),
    "pair": _numeric(lambda shape: _is_list(shape) and 2 in shape),
    "list": _numeric(_is_list),
    "row": _numeric(lambda shape: shape[0] <= 1),
    "column": _numeric(lambda shape: shape[1] <= 1),
    "sections": _numeric(lambda shape: shape[-1:] == (6,) and len(shape) <= 2),
}


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str
    optional: bool
    by_position: bool

    def takes(self, value: Any) -> bool:
        """Return whether the value is of this kind. An unknown one is, and is refused later if it matters."""
        if isinstance(value, Unknown):
            return True
        if self.kind.startswith("'"):
            return isinstance(value, str) and value.lower() in self.kind.strip("'").lower().split("|")
        return any(KINDS[kind](value) for kind in self.kind.split("|"))


@dataclass(frozen=True)
class Signature:
    parameters: tuple[Parameter, ...]
    takes_more: bool
    outputs: tuple[int, ...]

    @classmethod
    def read(cls, form: str) -> "Signature":
        """Parse a form in the notation above, such as "b=list a=list? ..."."""
        outputs, _, rest = form.rpartition("->")
        parameters, by_position = [], True
        for word in rest.split():
            if word == "*":
                by_position = False
            elif word != "...":
                name, _, kind = word.removesuffix("?").rpartition("=")
                parameters.append(Parameter(name, kind, word.endswith("?"), by_position))
        counts = tuple(int(count) for count in outputs.split(",") if count)
        return cls(tuple(parameters), rest.endswith("..."), counts)

    def fits_matlab(self, values: Sequence[Any], outputs: int) -> bool:
        """Return whether a MATLAB call fits. Its optional arguments go by kind, so any may be left out."""
        if self.outputs and max(outputs, 1) not in self.outputs:
            return False
        used = 0
        for parameter in self.parameters:
            if used < len(values) and parameter.takes(values[used]):
                used += 1
            elif not parameter.optional:
                return False
        return used == len(values) or self.takes_more

    def fits_python(self, values: Sequence[Any], named: Mapping[str, Any]) -> bool:
        """Return whether a Python call with these positional and keyword arguments fits."""
        places = [parameter for parameter in self.parameters if parameter.by_position]
        is_extra = len(values) > len(places) or named.keys() - {each.name for each in self.parameters}
        if is_extra and not self.takes_more:
            return False
        for index, parameter in enumerate(self.parameters):
            if parameter.by_position and index < len(values):
                fits = parameter.takes(values[index]) and parameter.name not in named
            elif parameter.name in named:
                fits = parameter.takes(named[parameter.name])
            else:
                fits = parameter.optional
            if not fits:
                return False
        return True


Table = dict[str, tuple[Signature, ...]]


def table(forms: Mapping[str, str | Sequence[str]]) -> Table:
    """Return each function's signatures. A key names one function, or several that have the same forms."""
    return {
        name: tuple(map(Signature.read, [listed] if isinstance(listed, str) else listed))
        for names, listed in forms.items()
        for name in names.split()
    }


def _describe(value: Any) -> str:
    """Return the kind of an argument in words, such as "a number" or "3 numbers"."""
    if isinstance(value, str):
        return f"'{value[:20]}'"
    if isinstance(value, System):
        return "a system"
    shape = _shape(value)
    if shape is None:
        return "…"
    if not _is_list(shape):
        return "a table"
    count = math.prod(shape)
    return "a number" if count == 1 else f"{count} numbers"


def unknown_form(name: str, values: Sequence[Any], named: Mapping[str, Any], outputs: int = 1) -> Unfollowed:
    """Return the refusal of a call, which shows its form: fir1(a number, 2 numbers, 'low')."""
    arguments = [*map(_describe, values), *(f"{key}={_describe(value)}" for key, value in named.items())]
    results = f", with {outputs} outputs" if outputs > 1 else ""
    return Unfollowed(f"{name} is not known in the form {name}({', '.join(arguments[:8])}){results}")
