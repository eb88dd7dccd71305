"""Turn what people have in a notebook into a document: lists, text, scipy and python-control systems."""

from typing import Any

import numpy as np
from pydantic import ValidationError
from scipy import signal

from dsp import Filter, FilterError, Reading
from dsp.reading import Dialogue
from dsp.structures.state_space import from_state_space

from ..model.document import Document, refusal
from ..model.formula import formula_changes
from ..model.link import FIRST_VIEW
from ..model.opening import opened_changes, read_source

ANALOG = "This system is in continuous time. Sample it first, or type its H(s) under Sampling."
KINDS = "Give a Filter, (b, a), rows of sections, a scipy dlti, a python-control system, or text."


def _rate(interval: Any) -> float | None:
    """Return the sample rate for a system's `dt`. scipy and python-control write True if it is not given."""
    return None if interval is True else 1 / interval


def _in_powers_of_z(numerator: Any, denominator: Any) -> Filter:
    """Return the filter of two lists in falling powers of z, in which a shorter numerator means a delay."""
    numerator, denominator = (np.trim_zeros(np.atleast_1d(side), "f") for side in (numerator, denominator))
    if numerator.ndim != 1:
        raise FilterError("Give a system with one input and one output.")
    if len(numerator) > len(denominator):
        raise FilterError("With more zeros than poles, the system is not causal.")
    return Filter.from_ba(np.pad(numerator, (len(denominator) - len(numerator), 0)), denominator)


def _from_scipy(system: signal.dlti) -> Filter:
    if isinstance(system, signal.ZerosPolesGain):
        return Filter.from_zpk(system.zeros, system.poles, system.gain)
    if isinstance(system, signal.StateSpace):
        return from_state_space(system.A, system.B, system.C, system.D)
    return _in_powers_of_z(system.num, system.den)


def _from_control(system: Any) -> Filter:
    """Return the filter of a python-control system, known by its shape so that it need not be installed."""
    if not system.dt:
        raise FilterError(ANALOG)
    if not system.issiso():
        raise FilterError("Give a system with one input and one output.")
    if hasattr(system, "A"):
        return from_state_space(system.A, system.B, system.C, system.D)
    if hasattr(system, "num"):
        return _in_powers_of_z(system.num[0][0], system.den[0][0])
    raise FilterError(KINDS)


def _are_sections(rows: Any) -> bool:
    """Return whether these are rows of second-order sections, with six numbers each.

    Two such rows could also be b and a. They count as sections if both have a0 = 1 in their fourth place.
    """
    if not (len(rows) and all(np.ndim(row) == 1 and len(row) == 6 for row in rows)):
        return False
    return len(rows) != 2 or all(row[3] == 1 for row in rows)


def _from_lists(lists: Any) -> Filter:
    """Return the filter of rows of sections, or of (b, a). A tuple of two is always (b, a), as in scipy."""
    is_pair = len(lists) == 2
    if _are_sections(lists) and not (is_pair and isinstance(lists, tuple)):
        return Filter.from_sos(lists)
    # Two plain numbers could as well be two taps.
    if not is_pair or all(map(np.isscalar, lists)):
        raise FilterError(KINDS)
    return Filter.from_ba(*lists)


def reading_of(system: Any) -> Reading:
    """Return the filter, with any sample rate or formula, of anything that `explore` takes."""
    if system is None:
        return Reading(FIRST_VIEW)
    if isinstance(system, Filter):
        return Reading(system)
    if isinstance(system, str | bytes):
        return read_source(system, dialogue=Dialogue(has_sliders=True))
    if isinstance(system, signal.lti):
        raise FilterError(ANALOG)
    if isinstance(system, signal.dlti):
        return Reading(_from_scipy(system), fs=_rate(system.dt))
    if hasattr(system, "dt") and hasattr(system, "issiso"):
        return Reading(_from_control(system), fs=_rate(system.dt))
    if isinstance(system, tuple | list) or (isinstance(system, np.ndarray) and system.ndim == 2):
        return Reading(_from_lists(system))
    raise FilterError(KINDS)


def document_of(system: Any, settings: dict[str, Any]) -> Document:
    """Return the document that shows the system with those settings."""
    try:
        document = Document.model_validate(opened_changes(reading_of(system)) | settings)
        if not document.formula:
            return document
        # The settings may have changed the letters, so the roots are worked out again.
        return Document.model_validate(
            document.model_dump() | formula_changes(document.formula, document.letters)
        )
    except ValidationError as error:
        raise FilterError(refusal(error)) from None
