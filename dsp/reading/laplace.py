"""An analog filter, typed as H(s)."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import FilterError, quoted
from ..notation.definitions import defined_letters, values_of
from ..notation.filters import FormulaEvaluator
from ..notation.statements import UnreadStatement, Words, pieces
from ..notation.tree import Name, Node, Quotient, Sample, Statement, letters
from ..signals.mappings import Analog

METHOD = re.compile(r"bi-?linear|tustin|\bzoh|\bhold|invarian\w+|matched|pre-?warp", re.I)
# If both T and fs are given, fs and 1/T may differ by this share, for rounding.
SAME_RATE = 1e-9


class AnalogReading(NamedTuple):
    """What `read_analog` returns. The filter's unit of time is the sample interval, 1/fs."""

    analog: Analog
    fs: float
    notes: tuple[str, ...]


def _is_label(node: Node) -> bool:
    """Return whether one side of an equation only names the filter, as H(s) and Y(s)/X(s) do."""
    parts = (node.top, node.bottom) if isinstance(node, Quotient) else (node,)
    return all(
        isinstance(part, Name) or (isinstance(part, Sample) and part.argument == Name("s")) for part in parts
    )


def _is_formula(node: Node) -> bool:
    """Return whether a node is a function of s, and not a mention, as in "Lab 3: sample H(s)"."""
    return not isinstance(node, Sample) and "s" in letters(node)


def _statements(text: str) -> list[Statement]:
    """Return the formulas and definitions in a text. Refuse one that names a method of sampling."""
    found = pieces(text)
    statements = []
    for piece in found:
        if isinstance(piece, UnreadStatement):
            raise FilterError(piece.reason)
        if isinstance(piece, Words) and (method := METHOD.search(piece.text)):
            raise FilterError(f"Choose {quoted(method[0])} from the menu, and type only H(s) and T or fs.")
        if isinstance(piece, Statement) and (
            len(found) == 1 or piece.relations or _is_formula(piece.sides[0])
        ):
            statements.append(piece)
    return statements


def _rate(evaluator: FormulaEvaluator, usual: float) -> float:
    """Return the sample rate that the text gives as T or fs, or else the usual one."""
    given = {name: evaluator.number(Name(name)) for name in ("T", "f_s") if name in evaluator.values}
    for name, value in given.items():
        if value.imag or not value.real > 0:
            raise FilterError(f"{name.replace('_', '')} must be above 0.")
    rates = [value.real if name == "f_s" else 1 / value.real for name, value in given.items()]
    if rates and max(rates) > min(rates) * (1 + SAME_RATE):
        raise FilterError("T and fs do not agree. Give one of them.")
    return rates[0] if rates else usual


def read_analog(text: str, fs: float) -> AnalogReading:
    """Read H(s), with s in radians a second. The rate is `fs`, unless the text gives T or fs."""
    statements = _statements(text)
    formulas = [each for each in statements if not defined_letters(each)]
    if len(formulas) != 1 or not all(map(_is_label, formulas[0].sides[:-1])):
        raise FilterError("Give one H(s), such as H(s) = 2/(s + 2), and perhaps T or fs.")
    evaluator = FormulaEvaluator(values_of(statements), "s")
    ratio = evaluator.ratio(formulas[0].sides[-1])
    fs = _rate(evaluator, fs)
    f = replace(ratio, delay=0).filter()
    if not (f.is_real and f.gain):
        raise FilterError("H(s) must be real, and not 0.")
    # A Filter does not list its roots at 0. This counts the zeros there or, if negative, the poles.
    origin = f.origin - ratio.delay
    zeros = np.append(f.zeros, np.zeros(max(origin, 0)))
    poles = np.append(f.poles, np.zeros(max(-origin, 0)))
    analog = Analog(zeros, poles, f.gain.real)
    return AnalogReading(analog.scale_frequency(1 / fs), fs, formulas[0].notes)
